/* A getter of input, such as `$request->input('id')`, gives the same each time, so a check of one call holds for the next. */
import type { Argument, Expression } from '../../../syntax/ir';
import { sameFlow } from '../../domain/flow';
import { sameItems } from '../../domain/lists';
import { isFreshInput, sameTaints, type Taint } from '../../domain/taint';
import type { Value } from '../../domain/value';
import type { Port } from '../../graph/flow-graph';
import type { Frame } from '../frame';
import { isRequestVariable } from '../state/known-request';
import type { Change } from './refinements';
import { switchIn } from './switches';

/** The same text for expressions that are written alike, and whose arguments cannot have changed. */
function spelling(frame: Frame, expression: Expression): string | undefined {
  if (expression.op === 'variable') return `$${expression.slot}`;
  if (expression.op === 'literal') return JSON.stringify(expression.value);
  if (expression.op === 'constant') return expression.names.at(-1);
  if (expression.op === 'index')
    return isRequestElement(frame, expression)
      ? `[${spelling(frame, expression.base)} ${spelling(frame, expression.key ?? expression.base)}]`
      : undefined;
  const parts: (string | undefined)[] = [];
  if (expression.op === 'call') parts.push(expression.names.at(-1));
  else if (expression.op === 'methodCall' || expression.op === 'property')
    parts.push(spelling(frame, expression.object), literalName(expression.name));
  else if (expression.op === 'staticCall' || expression.op === 'staticProperty')
    parts.push(literalName(expression.owner), literalName(expression.name));
  else return undefined;
  if ('args' in expression)
    for (const { value } of expression.args ?? [])
      parts.push(value.op !== 'variable' || isGivenName(frame, value) ? spelling(frame, value) : undefined);
  return parts.includes(undefined) ? undefined : `(${parts.join(' ')})`;
}

function isRequestElement(frame: Frame, expression: Expression): boolean {
  if (expression.op !== 'index' || expression.key?.op !== 'literal' || expression.base.op !== 'variable') return false;
  return isRequestVariable(frame, frame.state.nameOf(expression.base.slot));
}

/** For a call such as `clean(trim($_GET['tab']))`. There are many, so only those that are checked get a slot. */
function cleanedKey(frame: Frame, expression: Expression): string | undefined {
  const isCleaned = (each: Expression): boolean =>
    each.op === 'call' && (each.args ?? []).some(({ value }) => isRequestElement(frame, value) || isCleaned(value));
  return isCleaned(expression) ? spelling(frame, expression) : undefined;
}

/** The key under which a check of the expression is kept. */
export function checkedKey(frame: Frame, expression: Expression): string | undefined {
  const own = getterKey(frame, expression);
  const value = frame.values[expression.at];
  const key = own === undefined && value && isFromGetter(value) ? cleanedKey(frame, expression) : undefined;
  if (key === undefined || !value) return own;
  frame.equalities.hasCheckedCalls = true;
  asChecked(frame, key, value);
  return key;
}

/** The key under which the expression may have been checked. */
export function repeatedKey(frame: Frame, expression: Expression): string | undefined {
  const own = getterKey(frame, expression);
  const key = own === undefined && frame.equalities.hasCheckedCalls ? cleanedKey(frame, expression) : undefined;
  return key !== undefined && frame.state.has(`read ${key}`) ? key : own;
}

/** A parameter that still has the caller's value, and is no object or file to read from. */
function isGivenName(frame: Frame, expression: Expression): boolean {
  const position = switchIn(frame, expression);
  return position !== undefined && frame.state.get(position).classes.length === 0;
}

function literalName(name: unknown): string | undefined {
  return typeof name === 'string' ? name : undefined;
}

/** A call that is given no name, such as `readLine()`, may give something else each time. */
export function getterKey(frame: Frame, expression: Expression): string | undefined {
  const isCall = expression.op === 'call' || expression.op === 'methodCall' || expression.op === 'staticCall';
  const isName = ({ value }: Argument): boolean =>
    value.op === 'literal' ? typeof value.value === 'string' : expression.op !== 'call' && isGivenName(frame, value);
  return (isCall && expression.args?.some(isName)) || isAccessor(expression) ? spelling(frame, expression) : undefined;
}

/** As `$form->getSort()` is. */
export function isAccessor(expression: Expression): boolean {
  return (
    expression.op === 'methodCall' &&
    expression.args?.length === 0 &&
    /^get(?!Next|Line$)(?:[A-Z]|$)/.test(literalName(expression.name) ?? '')
  );
}

export function isTaintedText({ taints, classes }: Value): boolean {
  return taints.length > 0 && classes.length === 0;
}

export function isFromGetter(value: Value): boolean {
  return isTaintedText(value) && value.taints.every(isFreshInput);
}

/** What a getter has given, as far as earlier checks have narrowed it. */
export function asChecked(frame: Frame, key: string | undefined, value: Value): Value {
  const { state } = frame;
  if (key === undefined) return value;
  const slot = state.slot(`read ${key}`);
  if (!state.isChanged(slot)) state.setInitial(slot, value);
  // It has been set anew, or is another object's.
  const first = state.initial(slot);
  if (!sameItems(first.taints, value.taints, (a, b) => isSameTaint(frame, a, b))) return value;
  const known = state.get(slot);
  return sameTaints(known.taints, first.taints) ? value : known;
}

/** Two calls of one function give the same if they are wired alike. */
function isSameTaint({ graph }: Frame, a: Taint, b: Taint): boolean {
  const [first, second] = [graph.nodeOf(a.origin)?.call, graph.nodeOf(b.origin)?.call];
  if (!first || !second) return sameTaints([a], [b]);
  const isAlike = (x: Port, y: Port): boolean =>
    sameItems(graph.wiresTo(x), graph.wiresTo(y), (one, other) => sameTaints(one.taints, other.taints));
  return (
    first.callee.key === second.callee.key && sameFlow(a, b) && sameItems(first.arguments, second.arguments, isAlike)
  );
}

/** False if it has given no input. */
export function narrowGetter({ state }: Frame, key: string | undefined, change: Change): boolean {
  if (key === undefined || !state.has(`read ${key}`)) return false;
  const slot = state.slot(`read ${key}`);
  state.set(slot, change(state.get(slot)));
  return true;
}

/** For a property that a model gives. */
export function propertyKey({ classes }: Value, name: string): string {
  return `${classes.join()}->${name}`;
}
