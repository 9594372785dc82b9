/* Parameters that pick a branch, such as `$escape`. The solver has the function analysed for each setting that taint meets. */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { keysWith } from '../../domain/keys';
import { isText, Origin } from '../../domain/origin';
import { onlyConstant } from '../../domain/scalars';
import { constant, ofType, UNKNOWN } from '../../domain/value';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import type { Outcomes } from './refinements';

const truthSlotName = keysWith('truth of ');

/** The position of the parameter that the expression is, if the function has not assigned to it. */
export function switchIn({ fn, equalities }: Frame, expression: Expression | undefined): number | undefined {
  const { assignedParameters } = equalities;
  const parameter = expression?.op === 'variable' ? fn.signature.parameters[expression.slot] : undefined;
  return expression?.op === 'variable' && parameter && !parameter.variadic && !assignedParameters.has(expression.slot)
    ? expression.slot
    : undefined;
}

export function noteSwitch(frame: Frame, expression: Expression | undefined, use = Use.Switch): void {
  const position = switchIn(frame, expression);
  if (position !== undefined) return frame.noteUse(Origin.of('parameter', position), use);
  const value = expression && use !== Use.Type ? frame.values[expression.at] : undefined;
  for (const { origin } of value?.taints ?? []) noteSwitchBehind(frame, origin, use);
}

/** The tested value is made from a parameter, as `strtolower($mode)` is, or is one of its options. */
export function noteSwitchBehind(frame: Frame, { kind, root, steps, position }: Origin, use: Use): void {
  const [key, ...others] = steps.filter((step) => !isText(step));
  if (kind !== 'parameter' || others.length > 0 || frame.fn.signature.parameters[position]?.variadic !== false) return;
  if (key === undefined) return use === Use.Switch ? frame.noteUse(root, use) : undefined;
  if (key.startsWith('\0')) return;
  frame.noteUse(root, Use.Option);
  frame.noteUse(root.extend(key), use);
}

/** A test of whether an element is set, or true. */
export function noteOption(frame: Frame, expression: Expression): void {
  if (switchIn(frame, expression) === undefined) noteSwitch(frame, expression, Use.Option);
}

/** Whether the function is analysed for a caller who has said what some of an array's elements are. */
export function hasOptions({ specialisation }: Frame): boolean {
  for (const { shape, taints } of specialisation?.values.values() ?? []) if (shape && taints.length > 0) return true;
  return false;
}

/** How a test of a parameter's type turns out for what the caller passes, if that is sure. */
export function typeTruth(frame: Frame, expression: Expression | undefined, tested: Type): boolean | undefined {
  const position = switchIn(frame, expression);
  noteSwitch(frame, expression, Use.Type);
  if (position === undefined || !frame.specialisation?.values.has(Origin.of('parameter', position))) return undefined;
  const { type } = frame.state.get(position);
  const possible = (type & ~Type.Unset) | (type & Type.Unset ? Type.Null : Type.None);
  return possible & tested ? (possible & ~tested ? undefined : true) : false;
}

/** A parameter that has turned out to be no text, array or object has no input in it. */
export function afterTypeTest(frame: Frame, expression: Expression | undefined, { whenFalse }: Outcomes): void {
  const position = switchIn(frame, expression);
  const left = position === undefined ? undefined : whenFalse?.[position];
  if (whenFalse && position !== undefined && left && !(left.type & ~Type.Inert))
    whenFalse[position] = ofType(left.type);
}

export function noteTruth(frame: Frame, position: number, { whenTrue, whenFalse }: Outcomes): void {
  const { state } = frame;
  const slot = state.slot(truthSlotName(String(position)));
  state.setInitial(slot, UNKNOWN);
  if (whenTrue) whenTrue[slot] = constant(true);
  if (whenFalse) whenFalse[slot] = constant(false);
}

/** The parameters that have been true on every path that returns, or false on every one, as in an assertion. */
export function neededTruths({ fn, state, exits }: Frame): (readonly [position: number, truth: boolean])[] {
  const { atReturn } = exits;
  return fn.signature.parameters.flatMap((_, position) => {
    const name = truthSlotName(String(position));
    const truth = state.has(name) ? onlyConstant(atReturn?.[state.slot(name)] ?? UNKNOWN) : undefined;
    return typeof truth === 'boolean' ? [[position, truth] as const] : [];
  });
}
