/* Matching a call's arguments to a callee's parameters. */
import type { Argument, Expression, Signature, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { definite, elementsOf, isDefinite } from '../../domain/arrays';
import { join, modify, partAt } from '../../domain/operations';
import { isInert, isIntegerKey, NOTHING, shapeOf, type Value } from '../../domain/value';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';

export interface Actual {
  readonly value: Value;
  readonly site: Site;
  /** For writing back to a reference. */
  readonly expression?: Expression;
  readonly name?: string;
  readonly spread?: boolean;
}

export interface Invocation {
  readonly at: Site;
  readonly actuals: readonly Actual[];
  readonly receiver?: Value;
  readonly receiverName?: string;
  readonly receiverExpression?: Expression;
  /** A template's variables, as an array. */
  readonly variables?: Value;
  /** A closure's captured variables. */
  readonly bound?: Value;
  /** Those of them that it holds by reference. */
  readonly references?: readonly string[];
  /** The classes that `static` means in the callee. */
  readonly lateClasses?: readonly string[];
  /** The receiver is the caller's own object. */
  readonly isOnSelf?: boolean;
  /** The callee is not the only one that the call may run. */
  readonly isAlternative?: boolean;
  /** A model or a configuration says what the callee does, which counts for more than its name. */
  readonly isDeclared?: boolean;
  /** The callee subscribes to an event, and so answers for what it does with the arguments. */
  readonly isPublication?: boolean;
  /** Not a call but `echo` or the like, which has no line of its own. */
  readonly isConstruct?: boolean;
}

export type Positions = readonly (Actual | undefined)[];

export function evaluateArguments(frame: Frame, args: readonly Argument[]): Actual[] {
  return args.map(({ value, name, spread }) => ({
    value: evaluate(frame, value),
    site: value.at,
    expression: value,
    name,
    spread,
  }));
}

/** Arguments by position. Those that match no parameter follow the last one. */
export function byPosition(actuals: readonly Actual[], signature: Signature | undefined): Positions {
  if (actuals.every(({ name, spread }) => name === undefined && !spread)) return actuals;
  const parameters = signature?.parameters ?? [];
  const positions: (Actual | undefined)[] = [];
  const place = (actual: Actual, name: string | undefined): void => {
    const position = name === undefined ? -1 : parameters.findIndex((parameter) => parameter.name === name);
    if (position >= 0) positions[position] = actual;
    else if (name === undefined || !signature) positions.push(actual);
    else if (parameters.at(-1)?.variadic) positions[Math.max(positions.length, parameters.length - 1)] = actual;
  };
  for (const actual of actuals) {
    if (!actual.spread) {
      place(actual, actual.name);
      continue;
    }
    const { value, site } = actual;
    const { known, listed, rest } = shapeOf(value);
    if (value.taints.length === 0 && listed === NOTHING && rest === NOTHING && [...known.values()].every(isDefinite)) {
      for (const [key, part] of known) place({ value: part, site }, isIntegerKey(key) ? undefined : key);
      continue;
    }
    const first = positions.length;
    const named = [...known].filter(([key, part]) => !isIntegerKey(key) && !isInert(part));
    for (let position = first; position < Math.max(parameters.length, first + 1); position++) {
      const isLast = position >= parameters.length - 1 && (parameters.at(-1)?.variadic ?? true);
      const element =
        isLast || named.length > 0 ? elementsOf(value) : definite(partAt(value, String(position - first)));
      positions[position] = { value: join(element, modify(NOTHING, { type: Type.Unset, constants: undefined })), site };
    }
  }
  return Array.from(positions);
}
