/* A generator is an array of what it yields. Its result, and the function that it runs, are hidden parts. */
import { elementsOf, EMPTY_ARRAY, keysOf } from '../../domain/arrays';
import { hiddenPart, withHidden } from '../../domain/hidden';
import { keysWith } from '../../domain/keys';
import { join } from '../../domain/operations';
import { stringsOf } from '../../domain/scalars';
import { constant, NOTHING, UNKNOWN, type Value } from '../../domain/value';
import type { Invocation } from '../calls/arguments';
import type { Frame } from '../frame';
import { storeShared } from '../state/shared-state';

export const sentKey = keysWith('sent to ');

export function generatorOf({ fn, exits }: Frame): Value {
  const { yielded, returned } = exits;
  return withHidden(withHidden(join(EMPTY_ARRAY, yielded), 'result', returned), 'generator', constant(fn.id));
}

export function isGenerator(value: Value): boolean {
  return hiddenPart(value, 'generator') !== undefined;
}

export function callGenerator(frame: Frame, generator: Value, method: string, { actuals, at }: Invocation): Value {
  const name = method.toLowerCase();
  if (name === 'getreturn') return join(UNKNOWN, hiddenPart(generator, 'result') ?? NOTHING);
  if (name === 'key') return join(UNKNOWN, keysOf(generator));
  const sent = name === 'send' ? actuals[0]?.value : undefined;
  for (const id of stringsOf(hiddenPart(generator, 'generator') ?? NOTHING))
    if (sent)
      storeShared(
        frame,
        sentKey(id),
        frame.note(sent, { action: 'through', site: at, subject: 'Generator::send()' }),
        at,
      );
  return ['current', 'send', 'throw'].includes(name) ? join(UNKNOWN, elementsOf(generator)) : UNKNOWN;
}
