/* After `if ($download) header('Content-Type: ...')`, what is printed under `if ($download)` is not a page either. */
import type { Block, Body, Expression, ExpressionOf, Scalar, StatementOf } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';
import { keysWith } from '../../domain/keys';
import { isTruthy } from '../../domain/scalars';
import { OTHER_CONTENT } from '../../domain/text';
import { NOTHING, UNKNOWN } from '../../domain/value';
import { globalCell } from '../../graph/cells';
import { ownObject } from '../eval/declared-types';
import { assignmentsTo, isPlain, isSamePlace, rootSlot } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { execute } from '../interpreter';
import { propertyOf } from '../lookups';
import type { Snapshot } from '../state/state';
import { advance, isOtherContent, printedText } from './printing';

const switchKey = keysWith('content switch ');

/** Runs the body of an `if`, and notes whether its test has decided on the content. */
export function executeBranch(frame: Frame, test: Expression | undefined, body: Block): void {
  const { state } = frame;
  const [subject, candidate] = test?.op === 'binary' && /^===?$/.test(test.operator) ? test.operands : [];
  if (subject && candidate) return executeCase(frame, subject, candidate, body);
  // Once a switch is known, its own branch starts as other content, and must still count.
  if (!test || !isPlain(test) || (isOtherContent(printedText(frame)) && !isContentSwitch(frame, test)))
    return execute(frame, body);
  const tested = test.op === 'variable' ? state.get(test.slot) : NOTHING;
  execute(frame, body);
  if (!state.live || !isOtherContent(printedText(frame))) return;
  if (test.op === 'variable') (frame.page.contentSwitches ??= new Map()).set(test.slot, tested);
  for (const each of [test, ...dependentSwitches(frame.fn.body, test)]) {
    const shared = sharedName(frame, each);
    if (shared !== undefined) frame.contribute(switchKey(shared), UNKNOWN);
  }
}

/** The same for a comparison with a literal, in an `if` or a `switch`. */
export function executeCase(frame: Frame, left: Expression, right: Expression | undefined, body: Block): void {
  const wasPage = !isOtherContent(printedText(frame));
  const [subject, literal] = left.op === 'literal' ? [right, left] : [left, right];
  if (!wasPage || literal?.op !== 'literal' || !subject || !isPlain(subject)) return execute(frame, body);
  const breaks = body.at(-1)?.op === 'break';
  execute(frame, breaks ? body.slice(0, -1) : body);
  if (frame.state.live && isOtherContent(printedText(frame)))
    (frame.page.contentChoices ??= []).push({ subject, scalar: literal.value });
  if (breaks) execute(frame, body.slice(-1));
}

/** Whether an earlier comparison of the same has decided on the content, and nothing has been assigned since. */
export function isContentChoice({ page, fn }: Frame, expression: Expression, scalar: Scalar | undefined): boolean {
  return (page.contentChoices ?? []).some(
    ({ subject, scalar: chosen }) =>
      chosen === scalar &&
      subject.at < expression.at &&
      isSamePlace(subject, expression) &&
      assignmentsTo(fn.body, rootSlot(subject) ?? -1).every(({ at }) => at < subject.at),
  );
}

/** The places that are only ever switched on in a block that has just switched `first` on. */
function dependentSwitches(body: Body, first: Expression): Expression[] {
  const isSwitchedOn = (each: Expression): each is ExpressionOf<'assign'> =>
    each.op === 'assign' && each.value.op === 'literal' && each.value.value === true;
  const following = blocksIn(body.statements).flatMap((block) => {
    const at = block.findIndex(
      (each) => each.op === 'expression' && isSwitchedOn(each.value) && isSamePlace(each.value.target, first),
    );
    return at < 0 ? [] : expressionsIn({ statements: block.slice(at + 1) });
  });
  const elsewhere = expressionsIn(body).flatMap((each) =>
    each.op === 'assign' && !following.includes(each) && (each.value.op !== 'literal' || isTruthy(each.value.value))
      ? [each.target]
      : [],
  );
  const targets = following.filter(isSwitchedOn).map(({ target }) => target);
  return targets.filter((target) => !elsewhere.some((other) => isSamePlace(other, target)));
}

function blocksIn(block: Block): Block[] {
  return [
    block,
    ...block.flatMap((each) => (each.op === 'if' ? each.branches.flatMap(({ body }) => blocksIn(body)) : [])),
  ];
}

/** `if (!headers_sent()) header(...)` is a precaution, so the header counts for the path that skips it too. */
export function afterPrecaution(
  frame: Frame,
  { branches: [only, ...others] }: StatementOf<'if'>,
  end: Snapshot | undefined,
): void {
  const asked = only?.test?.op === 'unary' && only.test.operator === '!' ? only.test.operand : undefined;
  if (asked?.op !== 'call' || asked.names.at(-1) !== 'headers_sent' || others.length > 0) return;
  const sent = end ?? frame.exits.atReturn;
  if (sent && frame.state.live && isOtherContent(printedText(frame, sent))) advance(frame, OTHER_CONTENT);
}

export function isContentSwitch(frame: Frame, test: Expression): boolean {
  const { state } = frame;
  const { contentSwitches } = frame.page;
  if (test.op === 'variable' && contentSwitches?.has(test.slot) && !frame.heap.aliases.has(test.slot))
    return contentSwitches.get(test.slot) === state.get(test.slot);
  // Another script's variable of the same name is another variable.
  const shared = frame.isScript ? undefined : sharedName(frame, test);
  return shared !== undefined && frame.world.shared(switchKey(shared)) !== NOTHING;
}

/** For a global, or a property of the function's own object, which other functions can test too. */
function sharedName(frame: Frame, test: Expression): string | undefined {
  const { state } = frame;
  const { aliases } = frame.heap;
  const isNamed = (expression: Expression, name: string): boolean =>
    expression.op === 'variable' && state.nameOf(expression.slot) === name;
  if (test.op === 'variable') {
    if (frame.hasGlobals) return globalCell(state.nameOf(test.slot));
    const place = aliases.get(test.slot);
    return place?.is === 'slot' ? state.nameOf(place.slot) : undefined;
  }
  if (test.op === 'index' && test.key?.op === 'literal' && isNamed(test.base, 'GLOBALS'))
    return globalCell(String(test.key.value));
  if (test.op !== 'property' || typeof test.name !== 'string' || !isNamed(test.object, 'this')) return undefined;
  const [own] = ownObject(frame, UNKNOWN).classes;
  return own === undefined ? undefined : propertyOf(frame, own, test.name).cell;
}
