/* What `isset`, `empty`, `defined` and a test of truth show of their operands. */
import type { Expression, ExpressionOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { keysOf } from '../../domain/arrays';
import { TEXT } from '../../domain/origin';
import { isFreshInput, project } from '../../domain/taint';
import { ofType, type Value } from '../../domain/value';
import { BOOLEAN, split, type Outcome, type Outcomes, type Refinement } from './conditions';
import { checkedPart } from './derivations';
import { evaluate } from '../eval/expressions';
import type { Frame } from '../frame';
import { isPlain } from './narrowing';
import { evaluateTested } from '../state/reads';

/** A key that an array has is as harmless as the array's keys. */
function keyRefinements(frame: Frame, operand: Expression, outcome: Outcome): Refinement[] {
  if (operand.op !== 'index' || !operand.key || !isPlain(checkedPart(frame, operand.key) ?? operand.key)) return [];
  if (operand.base.op !== 'classConstant' && operand.base.op !== 'constant' && !isPlain(operand.base)) return [];
  const array = evaluate(frame, operand.base);
  if (!(array.type & Type.Array) || array.classes.length > 0) return [];
  const keys = keysOf(array);
  return [
    {
      expression: operand.key,
      [outcome]: (key: Value) =>
        key.taints.length > 0 ? ofType(Type.Int | Type.String, project(keys.taints, TEXT)) : key,
    },
  ];
}

/** For `if (!empty($id) && !is_numeric($id)) exit;`, which leaves only harmless values. */
export function emptied(value: Value): Value {
  return value.classes.length === 0 && value.taints.length > 0 ? ofType(value.type) : value;
}

/** `$argv` or `$_SERVER['argv']`, or a part of it. */
function isCommandLine(frame: Frame, operand: Expression): boolean {
  if (operand.op === 'variable') return frame.state.nameOf(operand.slot) === 'argv';
  if (operand.op !== 'index') return false;
  return (
    (operand.key?.op === 'literal' && operand.key.value === 'argv' && isOfRequest(frame, operand)) ||
    isCommandLine(frame, operand.base)
  );
}

function isOfRequest({ program, state }: Frame, operand: Expression): boolean {
  return (
    operand.op === 'index' &&
    operand.base.op === 'variable' &&
    program.models.superglobals.has(state.nameOf(operand.base.slot))
  );
}

export function testIsset(frame: Frame, condition: ExpressionOf<'binary'>): Outcomes {
  for (const operand of condition.operands) evaluateTested(frame, operand);
  return split(
    frame,
    BOOLEAN,
    undefined,
    condition.operands.flatMap((operand): Refinement[] => [
      ...keyRefinements(frame, operand, 'whenTrue'),
      ...(isCommandLine(frame, operand) ? [{ expression: operand, endsPage: 'whenTrue' } as const] : []),
      ...(condition.operands.length === 1 && isOfRequest(frame, operand)
        ? [{ expression: operand, whenFalse: emptied }]
        : []),
    ]),
  );
}

/** Input that is false is `''` or `'0'`. */
export function truthRefinements(frame: Frame, condition: Expression, value: Value): Refinement[] {
  const isInput = (condition.op === 'variable' || isOfRequest(frame, condition)) && value.taints.some(isFreshInput);
  return isInput ? [{ expression: condition, whenFalse: emptied }] : [];
}

export function testEmpty(frame: Frame, operand: Expression): Outcomes {
  evaluateTested(frame, operand);
  return split(frame, BOOLEAN, undefined, [
    ...keyRefinements(frame, operand, 'whenFalse'),
    ...(operand.op === 'variable' || isOfRequest(frame, operand) ? [{ expression: operand, whenTrue: emptied }] : []),
  ]);
}
