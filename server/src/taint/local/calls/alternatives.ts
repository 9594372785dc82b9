/* A call may run one of several targets, each from the same state. */
import { isHidden } from '../../domain/hidden';
import { NOTHING, type Value } from '../../domain/value';
import { UNKNOWN_CLASS, type Member } from '../../spec/member-index';
import { mayThrow } from '../eval/throwing';
import type { Frame } from '../frame';
import { invoke } from '../interpreter';
import { amendedCall } from '../modelled/amendments';
import type { Invocation } from './arguments';
import type { Target } from './targets';

export function invokeAll(frame: Frame, targets: readonly Target[], call: Invocation): Value {
  const concrete =
    targets.length > 1 ? targets.filter(({ signature, annotated }) => !signature?.isAbstract || annotated) : targets;

  if (frame.tracing && !frame.specialisation)
    frame.output.callees.set(
      call.at,
      targets.flatMap((target) => target.group?.targets ?? target),
    );
  // An earlier pass of a loop may have left its own.
  if (frame.equalities.guard?.at === call.at) frame.equalities.guard = undefined;
  if (!call.isConstruct) mayThrow(frame, NOTHING);
  const each = targets.length > 1 || targets[0]?.group ? { ...call, isAlternative: true } : call;
  return frame.state.either(concrete.length > 0 ? concrete : targets, (target) => invoke(frame, target, each));
}

/** With the amendments for a name. `owners` are its classes or, for a function, the names that it may have. */
export function invokeNamed(
  frame: Frame,
  targets: readonly Target[],
  member: Member,
  name: string,
  owners: () => readonly string[],
  call: Invocation,
): Value {
  const { amendments, onStatements } = frame.program.models;
  const [first] = targets;
  const mayRunSql =
    frame.fn.body.hasStatements ||
    frame.remembers ||
    (call.receiver ?? call.actuals[0]?.value)?.callables.some(isHidden);
  const isAmended = amendments.has(member, name);
  if (!first || !(isAmended || mayRunSql)) return invokeAll(frame, targets, call);
  const classes = isAmended ? [...owners(), ...targets.flatMap(({ signature }) => signature?.className ?? [])] : [];
  const own = isAmended ? amendments.find(member, name, classes) : [];
  const declared = own.length > 0 ? { ...call, isDeclared: true } : call;
  const guessed =
    isAmended && call.receiver?.classes.length === 0 ? amendments.find(member, name, [UNKNOWN_CLASS]) : [];
  return amendedCall(frame, first, [...(mayRunSql ? onStatements : []), ...own, ...guessed], declared, (left) =>
    invokeAll(frame, targets, left),
  );
}
