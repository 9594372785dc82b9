/* What a test or a call shows of the values in it, for each of its outcomes. */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { ofType, type Value } from '../../domain/value';
import type { Guard } from '../../spec/model';
import type { Invocation, Positions } from '../calls/arguments';
import type { Frame } from '../frame';
import type { Snapshot } from '../state/state';
import { hasOptions } from './switches';

export type Outcome = 'whenTrue' | 'whenFalse';

export interface Refinement extends Omit<Guard, 'position'> {
  readonly expression: Expression;
  /** It is no test of a value: the outcome shows that the output is not a page. */
  readonly endsPage?: Outcome;
}

export interface Outcomes {
  readonly whenTrue: Snapshot | undefined;
  readonly whenFalse: Snapshot | undefined;
  readonly value: Value;
}

export const BOOLEAN = ofType(Type.Bool);

/** Adds to what a call says of its arguments. */
export function addGuards(frame: Frame, { at }: Invocation, positions: Positions, guards: readonly Guard[]): void {
  const added = guards.flatMap((guard) => {
    const expression = positions[guard.position]?.expression;
    return expression ? [{ ...guard, expression }] : [];
  });
  if (added.length > 0)
    frame.equalities.guard = {
      at,
      refinements: [...(frame.equalities.guard?.at === at ? frame.equalities.guard.refinements : []), ...added],
    };
}

export function guardOf({ equalities }: Frame, expression: Expression): readonly Refinement[] {
  const { guard } = equalities;
  const tested = expression.op === 'assign' ? expression.value : expression;
  return guard?.at === tested.at ? guard.refinements : [];
}

/** Top-level variables are globals, which any function may have changed. Constants are settings. */
export function isDecidable(frame: Frame, expression: Expression): boolean {
  if (expression.op === 'binary') return expression.operands.every((operand) => isDecidable(frame, operand));
  if (expression.op === 'call') {
    const [only, ...others] = frame.specialisation ? (expression.args ?? []) : [];
    // What a caller has given stays known through a call such as `strtolower`, and in an array.
    const isOfGiven = only?.value.op === 'variable' && others.length === 0 && isDecidable(frame, only.value);
    return isOfGiven || frame.program.models.functions.get(expression.names.at(-1) ?? '')?.isFixed === true;
  }
  if (expression.op === 'index')
    return expression.key?.op === 'literal' && hasOptions(frame) && isDecidable(frame, expression.base);
  if (expression.op !== 'variable')
    return (
      expression.op === 'literal' ||
      expression.op === 'classConstant' ||
      (expression.op === 'constant' && frame.specialisation !== undefined)
    );
  return !frame.heap.aliases.has(expression.slot) && !(frame.isScript && frame.hasCalledOut);
}

export type Change = (value: Value) => Value;

/** For `if (!empty($id) && !is_numeric($id)) exit;`, which leaves only harmless values. */
export function emptied(value: Value): Value {
  return value.classes.length === 0 && value.taints.length > 0 ? ofType(value.type) : value;
}
