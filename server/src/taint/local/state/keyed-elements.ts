/* What is known of `$array[$key]` for a key that is not: it holds until either variable is written to. */
import type { Expression } from '../../../syntax/ir';
import { definite, isDefinite } from '../../domain/arrays';
import { UNSET, type Value } from '../../domain/value';
import type { Frame } from '../frame';

interface Path {
  readonly name: string;
  readonly variables: readonly number[];
}

function pathOf(expression: Expression | undefined): Path | undefined {
  if (expression?.op === 'variable') return { name: `$${expression.slot}`, variables: [expression.slot] };
  if (expression?.op === 'literal') return { name: JSON.stringify(expression.value), variables: [] };
  const [base, key] = expression?.op === 'index' ? [pathOf(expression.base), pathOf(expression.key)] : [];
  return base && key && { name: `${base.name} [${key.name}]`, variables: [...base.variables, ...key.variables] };
}

export function hasVariableKey(expression: Expression): boolean {
  return (
    expression.op === 'index' &&
    (expression.key?.op === 'variable' || expression.key?.op === 'index' || hasVariableKey(expression.base))
  );
}

export function knownElement({ state }: Frame, expression: Expression): Value | undefined {
  const name = hasVariableKey(expression) ? pathOf(expression)?.name : undefined;
  const value = name !== undefined && state.has(name) ? state.get(state.slot(name)) : UNSET;
  return isDefinite(value) ? value : undefined;
}

export function setKnownElement(frame: Frame, expression: Expression, value: Value): void {
  const { state } = frame;
  const path = pathOf(expression);
  if (!path || path.variables.some((variable) => frame.heap.aliases.has(variable))) return;
  const slot = state.slot(path.name);
  state.setInitial(slot, UNSET);
  state.set(slot, definite(value));
  const byVariable = (frame.equalities.keyedElements ??= new Map<number, Set<number>>());
  for (const variable of path.variables)
    byVariable.set(variable, (byVariable.get(variable) ?? new Set<number>()).add(slot));
}

/** Call after a write to any slot. */
export function forgetElements({ state, equalities }: Frame, variable: number): void {
  const { keyedElements } = equalities;
  for (const slot of keyedElements?.get(variable) ?? []) state.set(slot, UNSET);
}
