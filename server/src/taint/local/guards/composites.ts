/* A text may be put together before its parts are checked: `$path = "$folder/$name"; if (!valid($name)) exit;`. */
import type { Body, Expression } from '../../../syntax/ir';
import { modify } from '../../domain/operations';
import { NO_TAINTS, type Taints } from '../../domain/taint';
import { someTaint } from '../../domain/traverse';
import type { Value } from '../../domain/value';
import { assignmentsTo, rootSlot } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { placeOf } from '../state/places';
import { read } from '../state/reads';
import { isFixedPlace } from './copies';

export interface Composite {
  /** The places that all its taints came from. */
  readonly parts: readonly Expression[];
  readonly taints: Taints;
}

function mayHoldInput(value: Value): boolean {
  return someTaint(value) || value.classes.length > 0;
}

function piecesOf(part: Expression): Expression[] {
  return part.op === 'concat' ? part.parts.flatMap(piecesOf) : part.op === 'literal' ? [] : [part];
}

/** Call after `variable = expression`. */
export function noteComposite(frame: Frame, variable: Expression, expression: Expression, assigned: Value): void {
  const { state } = frame;
  const { concatenated } = frame.equalities;
  const { aliases } = frame.heap;
  if (variable.op !== 'variable' || expression.op !== 'concat' || concatenated?.at !== expression.at) return;
  const parts = expression.parts.filter((_, at) => mayHoldInput(concatenated.values[at] ?? assigned)).flatMap(piecesOf);
  const isOwn = (part: Expression): boolean => rootSlot(part) !== variable.slot && !aliases.has(rootSlot(part) ?? -1);
  if (parts.length > 0 && parts.every((part) => isFixedPlace(part) && isOwn(part)) && !aliases.has(variable.slot))
    (frame.equalities.composites ??= new Map()).set(variable.slot, { parts, taints: state.get(variable.slot).taints });
}

/** Call when a variable, or anything in it, is written to. */
export function forgetComposites({ equalities }: Frame, slot: number): void {
  const { composites } = equalities;
  for (const [holder, { parts }] of composites ?? [])
    if (parts.some((part) => rootSlot(part) === slot)) composites?.delete(holder);
}

/** What a variable is made from on every path. */
export function currentComposite({ equalities, fn }: Frame, slot: number): Composite | undefined {
  const composite = equalities.composites?.get(slot);
  return composite && isAssignedOnce(fn.body, slot) ? composite : undefined;
}

/** Call after `subject` has been narrowed. */
export function narrowComposites(frame: Frame, subject: Expression): void {
  const { state, fn } = frame;
  const { composites } = frame.equalities;
  const isClean = (part: Expression): boolean => !mayHoldInput(read(frame, placeOf(frame, part), part.at));
  for (const [slot, { parts, taints }] of composites ?? []) {
    if (!parts.some((part) => rootSlot(part) === rootSlot(subject)) || state.get(slot).taints !== taints) continue;
    if (parts.every(isClean) && isAssignedOnce(fn.body, slot))
      state.set(slot, modify(state.get(slot), { taints: NO_TAINTS }));
  }
}

/** Otherwise, another path may have given it other input, which looks the same. */
function isAssignedOnce(body: Body, slot: number): boolean {
  return assignmentsTo(body, slot).length === 1;
}
