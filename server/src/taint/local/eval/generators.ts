/* A generator is an array of what it yields. Its result, and the function that it runs, are hidden parts. */
import type { ExpressionOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { elementsOf, EMPTY_ARRAY, keysOf, mapOf } from '../../domain/arrays';
import { hiddenPart, withHidden } from '../../domain/hidden';
import { keysWith } from '../../domain/keys';
import { stringsOf } from '../../domain/scalars';
import { constant, join, NOTHING, ofType, UNKNOWN, type Value } from '../../domain/value';
import { cellValue } from '../../graph/cells';
import type { Invocation } from '../calls/arguments';
import { evaluate } from './expressions';
import type { Frame } from '../frame';
import { iterate } from './loops';
import { storeShared } from '../state/shared-state';

const sentKey = keysWith('sent to ');

export function generatorOf({ fn, yielded, returned }: Frame): Value {
  return withHidden(withHidden(join(EMPTY_ARRAY, yielded), 'result', returned), 'generator', constant(fn.id));
}

export function isGenerator(value: Value): boolean {
  return hiddenPart(value, 'generator') !== undefined;
}

export function evaluateYield(frame: Frame, { key, value, delegates, at }: ExpressionOf<'yield'>): Value {
  const keyValue = key ? evaluate(frame, key) : ofType(Type.Int);
  const element = frame.note(value ? evaluate(frame, value) : UNKNOWN, { action: 'returned', site: at });
  frame.yielded = join(frame.yielded, delegates ? mapOf(...iterate(frame, element, at)) : mapOf(keyValue, element));
  return delegates ? join(UNKNOWN, hiddenPart(element, 'result') ?? NOTHING) : cellValue(sentKey(frame.fn.id));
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
