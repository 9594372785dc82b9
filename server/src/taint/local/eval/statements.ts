import type { Block, Expression, Site, Statement, StatementOf } from '../../../syntax/ir';
import { spend } from '../../domain/budget';
import { join, modify } from '../../domain/operations';
import { literalText } from '../../domain/text';
import { constant, NOTHING, type Value } from '../../domain/value';
import { functionsOf } from '../calls/callables';
import { evaluateName } from '../calls/names';
import { checkReturned, noteLeaving } from '../calls/roles';
import type { JumpTarget } from '../control';
import type { Frame } from '../frame';
import { evaluateReturned } from '../guards/checks';
import { test } from '../guards/conditions';
import { meansDebugging } from '../guards/debugging';
import { prepareFlags, type Branch } from '../guards/flags';
import { evaluate } from '../interpreter';
import { afterPrecaution, executeBranch, executeCase } from '../output/content-switches';
import { advance, catchInBuffer, releaseBuffers } from '../output/printing';
import { globalSlot } from '../state/globals';
import { placeOf } from '../state/places';
import { readVariable } from '../state/reads';
import { eitherAliases, originOfPlace, unset } from '../state/references';
import type { Snapshot } from '../state/state';
import { bindStatic } from '../state/statics';
import { refine } from '../state/writes';
import { compacted } from '../wires/marks';
import { applyType, scopeOf } from './declared-types';
import { executeTry } from './exceptions';
import { testCase } from './expressions';
import { loadsOwnLoader } from './includes';
import { executeForeach, executeLoop } from './loops';
import { mayThrow } from './throwing';

export function executeBlock(frame: Frame, block: Block): void {
  const { state } = frame;
  spend(1 + block.length);
  for (const statement of block) {
    if (statement.op === 'label') state.include(frame.control.labels.get(statement.label)?.slice());
    else if (state.live) executeStatement(frame, statement);
    else if (frame.control.labels.size > 0 && statement.op === 'if') enterByLabel(frame, statement);
  }
}

function executeStatement(frame: Frame, statement: Exclude<Statement, { op: 'label' }>): void {
  const { state } = frame;
  switch (statement.op) {
    case 'expression':
      frame.control.discarded = statement.value.at;
      evaluate(frame, statement.value);
      return;
    case 'html':
      catchInBuffer(frame, constant(statement.text));
      return advance(frame, literalText(statement.text));
    case 'if':
      return executeIf(frame, statement);
    case 'loop':
      return executeLoop(frame, statement);
    case 'foreach':
      return executeForeach(frame, statement);
    case 'switch':
      return executeSwitch(frame, statement);
    case 'try':
      return executeTry(frame, statement);
    case 'orphan': {
      const before = state.save();
      executeBlock(frame, statement.body);
      return state.include(before);
    }
    case 'return': {
      const value = evaluateReturned(frame, statement.value ?? { op: 'literal', at: statement.at, value: null });
      if (statement.value && frame.fn.body.returnsReference)
        frame.exits.returnedPlace ??= originOfPlace(frame, statement.value);
      if (statement.value) checkReturned(frame, value, statement.value);
      return returnFrom(frame, value, statement.value?.at ?? statement.at);
    }
    case 'break':
    case 'continue': {
      const target = frame.control.jumps.at(-statement.levels);
      const exit = statement.op === 'break' ? 'broken' : 'continued';
      if (target) target[exit] = state.merge(target[exit], state.take());
      return;
    }
    case 'goto':
      frame.control.labels.set(statement.label, state.merge(frame.control.labels.get(statement.label), state.take()));
      return;
    case 'global':
      return bindGlobal(frame, statement.variable);
    case 'static':
      return bindStatic(frame, statement);
    case 'unset':
      return unset(frame, statement.target);
    case 'assume':
      return assumeType(frame, statement);
    case 'debug':
      return recordDebugRequest(frame, statement);
  }
}

function recordDebugRequest(frame: Frame, { at, slots, method: name }: StatementOf<'debug'>): void {
  const { debugRequests } = frame.output;
  if (frame.specialisation) return;
  for (const slot of slots) {
    const value = join(debugRequests.get(`${at} ${slot}`)?.value ?? NOTHING, readVariable(frame, slot, at));
    debugRequests.set(`${at} ${slot}`, { site: at, name: frame.state.nameOf(slot), value });
  }
  if (name === undefined) return;
  const [method] = functionsOf(frame, constant(name));
  if (method) debugRequests.set(String(at), { site: at, name, value: NOTHING, method });
}

export function returnFrom(frame: Frame, value: Value, site: Site): void {
  const { state } = frame;
  if (!state.live) return;
  noteLeaving(frame, site);
  frame.exits.returned = compacted(
    frame,
    join(frame.exits.returned, frame.note(value, { action: 'returned', site })),
    site,
  );
  releaseBuffers(frame);
  // A `finally` runs from here too.
  mayThrow(frame, NOTHING);
  frame.exits.atReturn = state.merge(frame.exits.atReturn, state.take());
}

function executeIf(frame: Frame, statement: StatementOf<'if'>): void {
  const { state } = frame;
  const before = frame.heap.aliases;
  let aliases = before;
  const paths: Branch[] = [];
  for (const branch of statement.branches) {
    if (!state.live) break;
    frame.heap.aliases = before;
    const outcomes = branch.test && test(frame, branch.test);
    if (outcomes) state.restore(outcomes.whenTrue);
    const debugging = Number(branch.test !== undefined && meansDebugging(frame, branch.test));
    frame.control.debuggingDepth += debugging;
    if (!loadsOwnLoader(frame, branch)) executeBranch(frame, branch.test, branch.body);
    frame.control.debuggingDepth -= debugging;
    if (state.live) aliases = eitherAliases(before, aliases, frame.heap.aliases);
    paths.push({ body: branch.body, end: state.take() });
    state.restore(outcomes?.whenFalse);
  }
  frame.heap.aliases = aliases;
  afterPrecaution(frame, statement, paths[0]?.end);
  const skipped = state.take();
  const noteFlags = prepareFlags(frame, [...paths, { body: [], end: skipped }]);
  const after = paths.reduce<Snapshot | undefined>((all, { end }) => state.merge(all, end), undefined);
  state.restore(state.merge(skipped, after));
  noteFlags?.();
}

/** `goto` can jump into a branch. */
function enterByLabel(frame: Frame, { branches }: StatementOf<'if'>): void {
  let after: Snapshot | undefined;
  for (const { body } of branches) {
    executeBlock(frame, body);
    after = frame.state.merge(after, frame.state.take());
  }
  frame.state.restore(after);
}

function executeSwitch(frame: Frame, { subject, cases }: StatementOf<'switch'>): void {
  const { state } = frame;
  const value = evaluate(frame, subject);
  const entries = cases.map(({ test: candidate }) => candidate && testCase(frame, subject, value, candidate, false));
  const unmatched = state.take();
  const jumps: JumpTarget = {};
  frame.control.jumps.push(jumps);
  cases.forEach((branch, index) => {
    state.include(branch.test ? entries[index] : unmatched?.slice());
    executeCase(frame, subject, branch.test, branch.body);
  });
  frame.control.jumps.pop();
  state.include(state.merge(jumps.broken, jumps.continued));
  if (cases.every((branch) => branch.test)) state.include(unmatched);
}

function bindGlobal(frame: Frame, variable: Expression): void {
  const { state } = frame;
  const names =
    variable.op === 'variable'
      ? [state.nameOf(variable.slot)]
      : variable.op === 'dynamicVariable'
        ? evaluateName(frame, variable.name)
        : [];
  if (!frame.isScript)
    for (const name of names) frame.setAlias(state.slot(name), { is: 'slot', slot: globalSlot(frame, name) });
}

function assumeType(frame: Frame, { slot, type }: StatementOf<'assume'>): void {
  if (type.classes.length === 0 && !type.element) return;
  const retype = (value: Value): Value => {
    const isKnown = value.classes.length > 0 && value.classes.every((entry) => entry.startsWith('='));
    return isKnown
      ? value
      : applyType(
          frame,
          modify(value, { classes: [], type: value.type | type.bits }),
          { docType: type },
          scopeOf(frame.fn),
        );
  };
  refine(frame, placeOf(frame, { op: 'variable', at: 0, slot }), retype, 0);
}
