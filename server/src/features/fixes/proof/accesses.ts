/* What each mention of a variable does to it. */
import type { Expression, ExpressionOf } from '../../../syntax/ir';
import type { Assignment, FunctionCode } from '../function-code';

export type Variable = ExpressionOf<'variable'>;

type Effect =
  | { readonly does: 'read' | 'count' | 'unset' }
  | { readonly does: 'assign'; readonly assignment: Assignment }
  /** It gets an element or a key of an array, by `foreach` or by destructuring. */
  | { readonly does: 'take'; readonly from: Expression; readonly isKey: boolean }
  /** It gets something that cannot be told, as from a call that takes it by reference. */
  | { readonly does: 'overwrite' }
  /** From here on it has a second name. */
  | { readonly does: 'alias' };

export type Access = Effect & {
  readonly variable: Variable;
  /** The variable, or the element of it that is meant. */
  readonly place: Expression;
};

export function accessesTo(code: FunctionCode, slot: number): Access[] {
  return code.mentionsOf(slot).map((variable) => {
    let place: Expression = variable;
    for (let up = code.parentOf(place); up?.op === 'index' && up.base === place; up = code.parentOf(place)) place = up;
    return { ...effectOn(code, place), variable, place };
  });
}

function effectOn(code: FunctionCode, place: Expression): Effect {
  let pattern = place;
  for (let up = code.parentOf(pattern); up?.op === 'array'; up = code.parentOf(pattern)) {
    const item = up.items.find(({ value }) => value === pattern);
    if (!item) return { does: 'read' };
    if (item.byReference) return { does: 'alias' };
    pattern = up;
  }
  const parent = code.parentOf(pattern);
  if (!parent) return effectOfStatement(code, pattern);
  if (parent.op === 'bind') return { does: 'alias' };
  if (parent.op === 'assign' && parent.target === pattern)
    return pattern === place
      ? { does: 'assign', assignment: parent }
      : { does: 'take', from: parent.value, isKey: false };
  if (parent.op === 'unary' && /\+\+|--/.test(parent.operator)) return { does: 'count' };
  return { does: pattern === place && mayTakeReference(code, parent, place) ? 'overwrite' : 'read' };
}

function effectOfStatement(code: FunctionCode, place: Expression): Effect {
  const statement = code.statementOf(place);
  switch (statement?.op) {
    case 'foreach':
      if (statement.byReference && statement.key !== place) return { does: 'alias' };
      if (statement.subject === place) return { does: 'read' };
      return { does: 'take', from: statement.subject, isKey: statement.key === place };
    case 'global':
    case 'static':
      return { does: 'alias' };
    case 'try':
      return { does: 'overwrite' };
    case 'unset':
      return { does: 'unset' };
    default:
      return { does: 'read' };
  }
}

function mayTakeReference(code: FunctionCode, call: Expression, place: Expression): boolean {
  const args = 'args' in call && call.op !== 'construct' ? (call.args ?? []) : [];
  const position = args.findIndex(({ value }) => value === place);
  if (position < 0) return false;
  const name = args[position]?.name;
  const targets = code.targets(call);
  return (
    targets.length === 0 ||
    targets.some(({ signature, model }) => {
      // A model with code of its own may assign to an argument, as `wp_parse_str` does to its second.
      if (!signature) return !model || (position > 0 && model.evaluate !== undefined && code.isStatement(call));
      return signature.parameters.some(
        (each, at) =>
          each.byReference &&
          (name === undefined ? at === position || (each.variadic && at < position) : each.name === name),
      );
    })
  );
}
