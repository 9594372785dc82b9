/* A callback that is given by its name is a mere string or pair, which would be forgotten where it is stored. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { Expression } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';
import { modify, partAt } from '../../domain/operations';
import { onlyConstant } from '../../domain/scalars';
import type { Value } from '../../domain/value';
import type { CallFacts } from '../facts/facts';
import type { Frame } from '../frame';
import { bodyOf } from '../lookups';
import type { Positions } from './arguments';
import { callablesOf, functionsOf } from './callables';

const NAME = /^\\?[a-z_][\w\\]*(?:::\w+)?$/i;

const CALLBACK_PARAMETER = /call|func|handler|listener|^(?:f|fn|cb)$/i;

/** Marks the arguments that name one of the project's functions, and that the callee keeps as a callback. */
export function withNamedCallbacks(
  frame: Frame,
  callee: FunctionSymbol,
  { escaping, fields }: CallFacts,
  positions: Positions,
): Positions {
  if (escaping.length + fields.size === 0) return positions;
  return positions.map((actual, position) => {
    if (!actual || !mayNameCode(actual.value) || functionsOf(frame, actual.value).length === 0) return actual;
    if (!isForCallback(frame, callee, position)) return actual;
    const callables = callablesOf(frame, actual.value).sort((a, b) => (a.target < b.target ? -1 : 1));
    return { ...actual, value: modify(actual.value, { callables }) };
  });
}

export function mayNameCode(value: Value): boolean {
  const name = onlyConstant(value.shape?.known.size === 2 ? partAt(value, '1') : value);
  return value.callables.length === 0 && typeof name === 'string' && NAME.test(name);
}

/** Any word may be a function's name by chance. So the parameter must be named for a callback, or be added to a list. */
function isForCallback(frame: Frame, { id, signature }: FunctionSymbol, slot: number): boolean {
  const isAppended = (each: Expression): boolean =>
    each.op === 'assign' &&
    each.target.op === 'index' &&
    !each.target.key &&
    each.value.op === 'variable' &&
    each.value.slot === slot;
  const name = signature.parameters[slot]?.name;
  return (
    name !== undefined &&
    (CALLBACK_PARAMETER.test(name) || expressionsIn(bodyOf(frame, id) ?? { statements: [] }).some(isAppended))
  );
}
