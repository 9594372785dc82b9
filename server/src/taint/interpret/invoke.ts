/* Applies what is known of one callee: its model, or its annotations and summary, or nothing but its name. */
import type { Signature, Site } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { contractOf, type Contract, type Directives } from '../annotations';
import { rawConditions } from '../domain/arrays';
import { Distance } from '../domain/distance';
import { keeping, THROUGH_UNKNOWN, UNCHANGED, type Flow } from '../domain/flow';
import { Kind } from '../domain/kinds';
import { carry, joinTaints, mapTaints, NO_TAINTS, travel, type Taints } from '../domain/taint';
import { forEachPart, loosen, mapAllTaints, withoutTaints } from '../domain/traverse';
import { join, modify, NOTHING, UNKNOWN, type Value } from '../domain/value';
import { applySummary } from './apply-summary';
import { byPosition, type Actual, type Invocation, type Positions } from './arguments';
import { applyType, scopeOf } from './declared-types';
import { mayThrow } from './exceptions';
import type { Frame } from './frame';
import { applyModel } from './model-call';
import { escapeObjects } from './shared-state';
import { checkSink } from './sinks';
import { declaredTaints } from './sources';
import { textTaints } from './strings';
import type { Target } from './targets';

export function invokeAll(frame: Frame, targets: readonly Target[], call: Invocation): Value {
  const concrete =
    targets.length > 1 ? targets.filter(({ signature, annotated }) => !signature?.isAbstract || annotated) : targets;
  if (frame.tracing && !frame.specialisation) frame.output.callees.set(call.at, targets);
  if (!call.isConstruct) mayThrow(frame, NOTHING);
  const each = targets.length > 1 ? { ...call, isAlternative: true, isOneOfMany: concrete.length > 2 } : call;
  return frame.state.either(concrete.length > 0 ? concrete : targets, (target) => invoke(frame, target, each));
}

function invoke(frame: Frame, target: Target, call: Invocation): Value {
  const { fn, signature, annotated } = target;
  const positions = byPosition(call.actuals, signature);
  if (target.model ?? (signature && !fn)) return applyModel(frame, target, call, positions);
  const contract = annotated && contractOf(annotated.signature);
  const isDescribed = (position: number): boolean =>
    directivesAt(contract, signature, position)?.allowsOverride === false;
  const inferredFrom = contract
    ? positions.map((actual, position) =>
        actual && isDescribed(position) ? { value: withoutTaints(actual.value), site: actual.site } : actual,
      )
    : positions;
  const hasBody = fn && !fn.signature.isAbstract;
  let result = hasBody ? applySummary(frame, fn, call, inferredFrom) : passThrough(frame, target, call, inferredFrom);
  if (contract) result = applyContract(frame, target, contract, call, positions, result);
  if (!fn || !signature) return result;
  return applyType(frame, result, signature.returns, scopeOf(fn, call.lateClasses ?? call.receiver?.classes));
}

/** Unknown code returns whatever it is given, and may keep or change it. */
function passThrough(frame: Frame, target: Target, call: Invocation, positions: Positions): Value {
  let taints = call.receiver
    ? passedTaints(frame, target, call, { value: call.receiver, site: call.at }, UNCHANGED)
    : NO_TAINTS;
  positions.forEach((actual, position) => {
    if (!actual) return;
    // Whether the result is still escaped is not known, and guessing would report double escapes that are none.
    const passed = passedTaints(frame, target, call, actual, THROUGH_UNKNOWN, position);
    // A chain of such guesses would become a finding at every caller.
    taints = joinTaints(
      taints,
      mapTaints(passed, (taint) => (taint.origin.isInput ? travel([taint], Distance.Dispatch)[0] : taint)),
    );
    forEachPart(actual.value, ({ objects }) => escapeObjects(frame, objects));
    if (target.signature?.parameters[position]?.byReference ?? true) loosenArgument(frame, actual);
  });
  return modify(UNKNOWN, { taints });
}

export function loosenArgument({ state, aliases }: Frame, { expression }: Actual): void {
  if (expression?.op !== 'variable' || aliases.has(expression.slot)) return;
  const value = state.get(expression.slot);
  if (value.type & Type.Unset) state.set(expression.slot, join(value, UNKNOWN));
  else if (value.constants ?? value.shape) state.set(expression.slot, loosen(value));
}

export function passedTaints(
  frame: Frame,
  target: Target,
  call: Invocation,
  actual: Actual,
  flow: Flow,
  position?: number,
): Taints {
  const taints = carry(textTaints(frame, actual.value, actual.site), flow);
  const action = flow.escaped ? 'escaped' : 'through';
  return frame.noteTaints(taints, { action, site: call.at, subject: target.title, callee: target.fn, position });
}

function directivesAt(
  contract: Contract | undefined,
  signature: Signature | undefined,
  position: number,
): Directives | undefined {
  const last = (signature?.parameters.length ?? 0) - 1;
  return contract?.parameters[position > last && signature?.parameters[last]?.variadic ? last : position];
}

function applyContract(
  frame: Frame,
  target: Target,
  contract: Contract,
  call: Invocation,
  positions: Positions,
  inferred: Value,
): Value {
  const { returns } = contract;
  const { title, annotated } = target;
  let result = returns && !returns.allowsOverride ? loosen(withoutTaints(inferred)) : inferred;
  const declare = (flow: Flow, site: Site): Taints => declaredTaints(frame, flow, site, title);
  let taints = returns ? declare({ ...returns.flow, kinds: returns.flow.kinds | returns.adds }, call.at) : NO_TAINTS;
  for (const [position, actual] of positions.entries()) {
    const directives = directivesAt(contract, target.signature, position);
    if (!actual || !directives) continue;
    const event = { site: actual.site, call: call.at, subject: title, callee: annotated, position };
    if (!directives.arrayOk || actual.value.type !== Type.Array) {
      checkSink(frame, actual.value, directives.sinks, event);
      if (directives.sinksConditions) checkSink(frame, rawConditions(actual.value), Kind.Sql, event);
    }
    if (directives.flow.escaped & Kind.Html && !directives.adds) {
      result = mapAllTaints(result, (own) => carry(own, keeping(Kind.Tainted)));
    }
    taints = joinTaints(taints, passedTaints(frame, target, call, actual, directives.flow, position));
    taints = joinTaints(taints, declare(keeping(directives.adds), call.at));
  }
  return taints.length > 0 ? join(result, modify(UNKNOWN, { taints })) : result;
}
