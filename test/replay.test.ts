import { expect, test } from 'vitest';
import { Guess } from '../server/src/taint/domain/guesses';
import { Kind } from '../server/src/taint/domain/kinds';
import { analyse } from './support/check';
import { replayFaults } from './support/replay';

const flowOf = (code) => analyse({ 'a.php': `<?php ${code}` }).findings[0].flow;
const CALLS = "function get() { return $_GET['a']; } function run($x) { system($x); } run(htmlspecialchars(get()));";

test.each([
  ['source', /starts with/],
  ['sink', /ends with/],
  ['passed', /^parameter in run\(\) follows/],
  ['result', /follows returned in get\(\)/],
])('a trace without its %s step does not replay', (action, fault) => {
  const flow = flowOf(CALLS);
  const events = flow.trace.events.filter((event) => event.action !== action);
  expect(replayFaults(flow)).toEqual([]);
  expect(replayFaults({ ...flow, trace: { ...flow.trace, events } })).toEqual([expect.stringMatching(fault)]);
});

test('a trace does not replay for a kind that it is escaped for', () => {
  const flow = flowOf("echo escapeshellarg($_GET['a']);");
  expect(replayFaults({ ...flow, kind: Kind.Shell })).toEqual([expect.stringContaining('not dangerous')]);
});

test('a trace goes to another function without a call only on a guess', () => {
  const flow = flowOf("function keep() { Store::$a = $_GET['a']; } function show() { echo Store::$a; }");
  expect(replayFaults(flow)).toEqual([]);
  expect(replayFaults({ ...flow, trace: { ...flow.trace, guesses: Guess.None } })).toHaveLength(1);
});
