import { type Argument, type Expression, type ExpressionOf, type Site } from '../ir';
const MAX_LENGTH = 80;
const MAX_COUNT = 1_000_000;

const known = new Map<string, string>();

/** One string object for each name, which saves memory and lets maps find it without comparing characters. */
export function intern(name: string): string {
  if (name.length > MAX_LENGTH) return name;
  const existing = known.get(name);
  if (existing !== undefined) return existing;
  if (known.size >= MAX_COUNT) known.clear();
  // A slice would keep its whole file alive.
  const copy = ` ${name}`.slice(1);
  known.set(copy, copy);
  return copy;
}

const MAX_SHARED_SITE = 1024;
const MAX_SHARED_SLOT = 64;
const variables = new Map<number, ExpressionOf<'variable'>>();
const plainArguments = new WeakMap<Expression, Argument>();

/** A third of all expressions are variables, and most functions number them alike. No two in one function are the same. */
export function variableAt(at: Site, slot: number): ExpressionOf<'variable'> {
  if (at >= MAX_SHARED_SITE || slot >= MAX_SHARED_SLOT) return { op: 'variable', at, slot };
  const key = at * MAX_SHARED_SLOT + slot;
  let variable = variables.get(key);
  if (!variable) {
    variables.set(key, (variable = { op: 'variable', at, slot }));
    plainArguments.set(variable, { value: variable });
  }
  return variable;
}

export function plainArgument(value: Expression): Argument {
  return (value.op === 'variable' ? plainArguments.get(value) : undefined) ?? { value };
}
