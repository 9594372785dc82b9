/* Input that is stored under a key that a parameter gives spoils all keys only if some caller does not say which. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { keysWith } from '../domain/keys';
import { isFreshInput } from '../domain/taint';
import { someTaint } from '../domain/traverse';
import { NOTHING, UNKNOWN, type Value } from '../domain/value';
import { Use, type Summary } from '../summary';
import type { Frame } from './frame';

const blindKey = keysWith('called blindly ');
const namedKey = keysWith('called with a key ');

/** `isSpecial`: the callee has been analysed for this call. */
export function noteKeyedCall(frame: Frame, { id }: FunctionSymbol, { decisive }: Summary, isSpecial: boolean): void {
  if (decisive.some(([, use]) => use === Use.Code)) frame.contribute((isSpecial ? namedKey : blindKey)(id), UNKNOWN);
}

/** Call after the key has been noted as decisive. */
export function isLeftToCallers({ fn, world, decisive, specialisation }: Frame, key: Value, value: Value): boolean {
  const isNamedByCaller = key.taints.every(
    ({ origin }) => origin.kind === 'parameter' && decisive.get(origin.holder) === Use.Code,
  );
  return (
    !specialisation &&
    key.taints.length > 0 &&
    isNamedByCaller &&
    someTaint(value, isFreshInput) &&
    world.shared(namedKey(fn.id)) !== NOTHING &&
    world.shared(blindKey(fn.id)) === NOTHING
  );
}
