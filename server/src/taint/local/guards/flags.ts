/* A failed check may only be noted in a variable, such as `$ok` or `$errors`, which is tested later. */
import type { Block, Expression, Scalar } from '../../../syntax/ir';
import { EMPTY_ARRAY } from '../../domain/arrays';
import { calculate, isTruthy, onlyConstant, truthOf } from '../../domain/scalars';
import { someTaint } from '../../domain/traverse';
import { constant, sameValue, UNKNOWN, type Value } from '../../domain/value';
import { MAX_FLAGGED } from '../../limits';
import { LENGTH } from '../eval/literal-parts';
import type { Frame } from '../frame';
import type { Snapshot } from '../state/state';
import type { Outcomes } from './refinements';

/** What a branch leaves in a variable. Without a scalar, it has added to a list, a text or a count. */
export interface Mark {
  readonly slot: number;
  readonly scalar?: Scalar;
}

/** What other variables are if the mark was not made, for as long as each still has the value `seen`. */
interface Flag {
  readonly mark: Mark;
  readonly unmarked: readonly { readonly slot: number; readonly seen: Value; readonly value: Value }[];
}

/** One way through an `if`. */
export interface Branch {
  readonly body: Block;
  readonly end: Snapshot | undefined;
}

const MAX_MARKS = 4;
const flagsOf = new WeakMap<Value, readonly Flag[]>();

/** Without the state at its end, only the scalars that are written out are known. */
export function marksOf({ body, end }: { readonly body: Block; readonly end?: Snapshot }): Mark[] {
  const marks: Mark[] = [];
  for (const statement of body) {
    const change = statement.op === 'expression' ? statement.value : undefined;
    if (change?.op === 'unary' && change.operator === '++' && change.operand.op === 'variable')
      marks.push({ slot: change.operand.slot });
    if (change?.op !== 'assign') continue;
    const { target, operator, value } = change;
    const variable = target.op === 'index' ? target.base : target;
    if (variable.op !== 'variable') continue;
    const written = value.op === 'literal' && operator === '' && target === variable ? value.value : undefined;
    const scalar = end ? onlyConstant(end[variable.slot] ?? UNKNOWN) : written;
    const grows = target.op === 'index' || (/^[.+]/.test(operator) && value.op === 'literal' && isTruthy(value.value));
    if (grows && scalar === undefined) marks.push({ slot: variable.slot });
    else if (scalar !== undefined)
      marks.push(grows && isTruthy(scalar) ? { slot: variable.slot } : { slot: variable.slot, scalar });
  }
  return marks;
}

function truthOfMark({ scalar }: Mark): boolean {
  return scalar === undefined || isTruthy(scalar);
}

function sameMark(a: Mark, b: Mark): boolean {
  return a.slot === b.slot && truthOfMark(a) === truthOfMark(b);
}

function applyFlag({ unmarked }: Flag, snapshot: Snapshot): void {
  for (const { slot, seen, value } of unmarked) if (snapshot[slot] === seen) snapshot[slot] = value;
}

/** Call before the paths are joined, and call the result after that. */
export function prepareFlags(frame: Frame, paths: readonly Branch[]): (() => void) | undefined {
  const { state, fn } = frame;
  const marks = paths.map((path) => (path.end ? marksOf(path) : []));
  const distinct = marks.flat().filter((mark, at, all) => all.findIndex((other) => sameMark(mark, other)) === at);
  if (distinct.length === 0 || distinct.length > MAX_MARKS) return undefined;
  const pending = distinct.map((first) => {
    let mark = first;
    let others: Snapshot | undefined;
    paths.forEach(({ end }, at) => {
      const own = marks[at]?.find((each) => sameMark(each, first));
      const copy = own ? undefined : end?.slice(0, fn.body.variables.length);
      const held = copy?.[first.slot];
      const earlier = held && flagsOf.get(held)?.find((flag) => sameMark(flag.mark, first));
      const made = own ?? earlier?.mark;
      if (made && made.scalar !== mark.scalar && truthOfMark(first)) mark = { slot: first.slot };
      if (copy && earlier) applyFlag(earlier, copy);
      others = state.merge(others, copy);
    });
    return { mark, others: others ?? [] };
  });
  return () => pending.forEach(({ mark, others }) => noteFlag(frame, mark, others));
}

/** `others` is the state that holds if the mark was not made. */
export function noteFlag({ state }: Frame, mark: Mark, others: Snapshot): void {
  const unmarked: Flag['unmarked'][number][] = [];
  for (let slot = 0; slot < others.length && unmarked.length < MAX_FLAGGED; slot++) {
    const value = others[slot];
    if (!value || slot === mark.slot) continue;
    const joined = state.get(slot);
    if (joined !== value && someTaint(joined) && !sameValue(joined, value))
      unmarked.push({ slot, seen: state.watch(slot), value });
  }
  if (unmarked.length === 0) return;
  const held = state.watch(mark.slot);
  const kept = flagsOf.get(held)?.filter((flag) => !sameMark(flag.mark, mark)) ?? [];
  flagsOf.set(held, [...kept, { mark, unmarked }]);
}

/** The variable in `$flag` or `count($flag)`. */
function flagSlot(expression: Expression | undefined): number | undefined {
  const isCount = expression?.op === 'call' && LENGTH.test(expression.names.at(-1) ?? '');
  const subject = isCount ? expression.args?.[0]?.value : expression;
  return subject?.op === 'variable' ? subject.slot : undefined;
}

/** How a condition turns out once the mark is made, if that is sure. */
function outcomeWith(mark: Mark, condition: Expression): boolean | undefined {
  const truth = truthOfMark(mark);
  if (condition.op === 'unary') return condition.operator === 'empty' ? !truth : undefined;
  if (condition.op !== 'binary') return truth;
  const { operator, operands } = condition;
  const [left, right] = operands;
  if (operands.length !== 2 || right?.op !== 'literal') return undefined;
  if (operator === '>') return left?.op === 'call' && right.value === 0 ? truth : undefined;
  if (!/^[=!]==?$/.test(operator)) return undefined;
  const isByTruth = operator.length === 2 && typeof right.value === 'boolean';
  if (isTruthy(right.value) !== truth) return operator.startsWith('!');
  return isByTruth || (left?.op === 'variable' && mark.scalar === right.value) ? operator.startsWith('=') : undefined;
}

/** The flags that a condition tests. Ask before the test, which may narrow the variable. */
export function flagsIn({ state }: Frame, condition: Expression): readonly Flag[] | undefined {
  const slot = testedSlot(condition);
  return slot !== undefined && state.isChanged(slot) ? flagsOf.get(state.get(slot)) : undefined;
}

function testedSlot(condition: Expression): number | undefined {
  return flagSlot(
    condition.op === 'unary' ? condition.operand : condition.op === 'binary' ? condition.operands[0] : condition,
  );
}

/** In the outcome that rules a mark out, the checks have passed. */
export function recallFlags(flags: readonly Flag[], condition: Expression, { whenTrue, whenFalse }: Outcomes): void {
  for (const flag of flags) {
    const marked = outcomeWith(flag.mark, condition);
    const snapshot = marked ? whenFalse : whenTrue;
    if (marked !== undefined && snapshot) applyFlag(flag, snapshot);
  }
}

/** How a test of a local array turns out while nothing has been put into that. */
export function outcomeIfEmpty({ state, isScript, heap }: Frame, condition: Expression): boolean | undefined {
  const { aliases } = heap;
  const slot = testedSlot(condition);
  if (slot === undefined || !state.isChanged(slot) || state.get(slot) !== EMPTY_ARRAY) return undefined;
  if (isScript || aliases.has(slot)) return undefined;
  if (condition.op === 'unary') return condition.operator === 'empty' ? true : undefined;
  if (condition.op !== 'binary') return false;
  const [left, right, ...others] = condition.operands;
  if (left?.op !== 'call' || right?.op !== 'literal' || others.length > 0) return undefined;
  return truthOf(calculate(condition.operator, constant(0), constant(right.value)));
}
