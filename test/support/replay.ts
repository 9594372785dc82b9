/* Checks that a finding's trace is a way that a value can take. */
import { dangerAtSink } from '../../server/src/taint/domain/flow';
import { Guess } from '../../server/src/taint/domain/guesses';
import { firstStep, flowAlong } from '../../server/src/taint/trace/ways';

const nameOf = ({ action, fn, callee }) => `${action}${callee ? ` ${callee.title}` : ''} in ${fn.title}`;

function follows(before, step, mayJump) {
  const enters = ['passed', 'stored'].includes(before.action) && before.callee === step.fn;
  if (step.action === 'parameter') return enters;
  if (step.action === 'result') return step.callee === before.fn;
  // An object enters its method without a parameter.
  return step.fn === before.fn || enters || mayJump;
}

function passesRequest(last) {
  for (let way = firstStep(last); way; way = way.next)
    if (way.fact.via.is === 'store' && /^_[A-Z]+ in /.test(way.fact.via.from.port.cell)) return true;
  return false;
}

/** What is wrong with the trace of a finding's flow, in words. */
export function replayFaults({ kind, trace: { events, guesses }, inflow }) {
  const faults = [];
  if (events[0].action !== 'source') faults.push(`it starts with ${nameOf(events[0])}`);
  if (events.at(-1).action !== 'sink') faults.push(`it ends with ${nameOf(events.at(-1))}`);
  // Any function may read shared state, and the request that another has rewritten.
  const mayJump =
    (guesses & (Guess.SharedState | Guess.AnyObject | Guess.Stored)) !== 0 || inflow.ways.some(passesRequest);
  events.slice(1).forEach((step, at) => {
    if (!follows(events[at], step, mayJump)) faults.push(`${nameOf(step)} follows ${nameOf(events[at])}`);
  });
  const flows = inflow.ways.map((way) => flowAlong(firstStep(way)));
  if (flows.length === 0 || !flows.every((flow) => flow && dangerAtSink(flow) & kind))
    faults.push('followed from its source, it is not dangerous');
  return faults;
}
