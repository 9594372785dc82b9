/* A loop that leaves at the first bad element has checked them all. */
import type { Block, Body, Expression, ExpressionOf, StatementOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn, statementsIn } from '../../../syntax/walk';
import { elementsOf, mapElements } from '../../domain/arrays';
import { modify } from '../../domain/operations';
import { onlyConstant } from '../../domain/scalars';
import { kindsOf } from '../../domain/taint';
import { flatten } from '../../domain/traverse';
import { NOTHING, ofType, type Value } from '../../domain/value';
import { assignmentsTo, counterOf, isPlain, isSamePlace, LENGTH, rootSlot } from '../eval/literal-parts';
import type { Frame } from '../frame';
import type { Snapshot } from '../state/state';
import { test } from './conditions';
import { marksOf, noteFlag, type Mark } from './flags';
import { narrow } from './narrowing';

export function noteChecked(
  frame: Frame,
  { subject, value, body }: StatementOf<'foreach'>,
  elements: Value,
  survivors: Value,
): void {
  const isChecked = survivors !== NOTHING && isSafer(survivors, elements) && !assignsTo(body, value);
  if (!isChecked || !frame.state.live) return;
  narrow(frame, subject, (old) =>
    modify(
      mapElements(old, () => survivors),
      { type: old.type },
    ),
  );
}

function isSafer(checked: Value, original: Value): boolean {
  const variantsOf = ({ taints }: Value): number =>
    taints.reduce((all, { contexts }) => all | contexts.dangerousInVariants, 0);
  const lost = (kindsOf(original.taints) & ~kindsOf(checked.taints)) | (variantsOf(original) & ~variantsOf(checked));
  return checked.classes.length === 0 && lost !== 0 && !checked.shape;
}

function assignsTo(statements: Block, variable: Expression): boolean {
  return expressionsIn({ statements }).some((each) => {
    if (each.op === 'assign') return isSamePlace(each.target, variable) || each.target.op === 'array';
    return each.op === 'call' && each.names.at(-1) === 'settype';
  });
}

/** The `$list[$i]` of a loop that counts `$i` from 0 to the length of `$list`. Ask before the loop. */
export function countedElement(frame: Frame, loop: StatementOf<'loop'>): ExpressionOf<'index'> | undefined {
  const { test: condition, body } = loop;
  const key = counterOf(loop);
  if (!key || condition?.op !== 'binary' || condition.operator !== '<' || !isSamePlace(condition.operands[0], key))
    return undefined;
  const base = measuredIn(frame.fn.body, condition.operands[1]);
  if (!base || !isPlain(base) || onlyConstant(frame.state.get(key.slot)) !== 0) return undefined;
  const isWritten = (each: Expression): boolean =>
    (each.op === 'assign' && [key.slot, rootSlot(base)].includes(rootSlot(each.target))) ||
    (each.op === 'unary' && each.operator === '++' && isSamePlace(each.operand, key));
  return expressionsIn({ statements: body }).some(isWritten) ? undefined : { op: 'index', at: base.at, base, key };
}

/** What an expression is the length of, also by way of a variable that is assigned once. */
function measuredIn(body: Body, length: Expression | undefined): Expression | undefined {
  if (length?.op === 'call') return LENGTH.test(length.names.at(-1) ?? '') ? length.args?.[0]?.value : undefined;
  if (length?.op !== 'variable') return undefined;
  const [only, ...others] = assignmentsTo(body, length.slot);
  return only?.value.op === 'call' && others.length === 0 ? measuredIn(body, only.value) : undefined;
}

/** `survivors` are the elements, or characters, that have come to the end of a pass. */
export function noteCounted(frame: Frame, list: Expression, survivors: Value | undefined): void {
  if (!survivors || !frame.state.live) return;
  narrow(frame, list, (old) => {
    if (old.classes.length > 0 || !isSafer(survivors, elementsOf(old))) return old;
    const text = ofType(old.type, flatten(survivors));
    return old.type & Type.String
      ? text
      : modify(
          mapElements(old, () => survivors),
          { type: old.type },
        );
  });
}

/** The loop may only note a bad element in a flag, by an `if` that it starts with. */
export function noteFlagged(frame: Frame, loop: StatementOf<'foreach'>, elements: Value): void {
  const { state } = frame;
  const { value, body } = loop;
  const branches = body[0]?.op === 'if' ? body[0].branches : [];
  if (branches.length > 2 || value.op !== 'variable' || elements.taints.length === 0) return;
  for (const marking of branches) {
    const [mark] = marksOf(marking);
    const before = mark && state.save();
    if (!mark || !before) continue;
    state.set(value.slot, elements);
    const survivors = besideBranch(frame, branches, marking)?.[value.slot] ?? NOTHING;
    state.restore(before.slice());
    if (!isSafer(survivors, elements) || !keepsMark(body, marking.body, mark)) continue;
    noteChecked(frame, loop, elements, survivors);
    const checked = state.take() ?? [];
    state.restore(before);
    return noteFlag(frame, mark, checked);
  }
}

type Branch = StatementOf<'if'>['branches'][number];

/** Takes the current state, and returns the one in which the tests lead past a branch. */
function besideBranch(frame: Frame, branches: readonly Branch[], avoided: Branch): Snapshot | undefined {
  const { state } = frame;
  let others: Snapshot | undefined;
  for (const branch of branches) {
    const { whenTrue, whenFalse } = branch.test && state.live ? test(frame, branch.test) : { whenTrue: state.take() };
    if (branch !== avoided) others = state.merge(others, whenTrue);
    state.restore(whenFalse);
  }
  return state.merge(others, state.take());
}

/** Whether the loop neither takes the mark back nor stops early, outside the statements that make it. */
function keepsMark(body: Block, marking: Block, { slot }: Mark): boolean {
  const own = expressionsIn({ statements: marking });
  return (
    assignmentsTo({ statements: body }, slot).every((each) => own.includes(each)) &&
    statementsIn(body).every((each) => (each.op !== 'break' && each.op !== 'goto') || marking.includes(each))
  );
}
