/* What an object of an unknown class keeps of the input that it is given, if it was made in the same function. */
import { hiddenPart, withHidden } from '../../domain/hidden';
import { modify } from '../../domain/operations';
import { isFreshInput, joinTaints, NO_TAINTS, type Taints } from '../../domain/taint';
import { classKey, SHARED_OBJECT, UNKNOWN, type Value } from '../../domain/value';
import type { Invocation } from '../calls/arguments';
import type { Target } from '../calls/targets';
import type { Frame } from '../frame';
import { isDeclared } from '../lookups';
import { placeOf } from './places';
import { refine } from './writes';

/** A setting comes out of its getter, and anything else out of any method. Returns what a getter gives. */
export function exchangeWithReceiver(frame: Frame, { title }: Target, call: Invocation, given: Taints): Taints {
  const { receiver, receiverExpression, at } = call;
  if (!receiver || receiverExpression?.op !== 'variable') return NO_TAINTS;
  const isOwn = receiver.objects.length > 0 && !receiver.objects.includes(SHARED_OBJECT);
  if (!isOwn || receiver.classes.some((entry) => isDeclared(frame, classKey(entry)))) return NO_TAINTS;
  const [, access, setting = ''] = /^([gs]et)([A-Z]\w*)\(\)$/.exec(title) ?? [];
  const taints = given.filter(isFreshInput);
  const keep = (object: Value): Value =>
    access === 'set'
      ? withHidden(object, setting, modify(UNKNOWN, { taints }))
      : modify(object, { taints: joinTaints(object.taints, taints) });
  if (taints.length > 0) refine(frame, placeOf(frame, receiverExpression), keep, at);
  return (access === 'get' ? hiddenPart(receiver, setting)?.taints : undefined) ?? NO_TAINTS;
}
