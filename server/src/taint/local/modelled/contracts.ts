/* Applies `@param-taint` and `@return-taint`, which replace what a function's body shows. */
import { Type } from '../../../syntax/types';
import { rawConditions } from '../../domain/arrays';
import { keeping, type Flow } from '../../domain/flow';
import { Kind } from '../../domain/kinds';
import { join, modify } from '../../domain/operations';
import { carry, joinTaints, NO_TAINTS, type Taints } from '../../domain/taint';
import { loosen, mapAllTaints, withoutTaints } from '../../domain/traverse';
import { UNKNOWN, type Value } from '../../domain/value';
import type { Contract } from '../../spec/annotations';
import type { Directives } from '../../spec/directives';
import type { Actual, Invocation, Positions } from '../calls/arguments';
import { passedTaints } from '../calls/passing';
import type { Target } from '../calls/targets';
import type { Frame } from '../frame';
import { narrow } from '../guards/narrowing';
import { addGuards } from '../guards/refinements';
import { checkSink } from '../output/sinks';
import { declaredTaints } from '../wires/sources';

interface Described {
  readonly position: number;
  readonly actual: Actual;
  readonly directives: Directives;
}

/** `infer` makes the call, with the arguments that the contract leaves to the body. */
export function underContract(
  frame: Frame,
  target: Target,
  contract: Contract,
  call: Invocation,
  positions: Positions,
  infer: (from: Positions) => Value,
): Value {
  const { title, annotated, signature } = target;
  const last = (signature?.parameters.length ?? 0) - 1;
  const described = positions.flatMap((actual, position): Described[] => {
    const directives = contract.parameters[position > last && signature?.parameters[last]?.variadic ? last : position];
    return actual && directives ? [{ position, actual, directives }] : [];
  });
  const left = [...positions];
  for (const { position, actual, directives } of described) {
    if (!directives.allowsOverride) left[position] = { value: withoutTaints(actual.value), site: actual.site };
    if (directives.arrayOk && actual.value.type === Type.Array) continue;
    const event = { site: actual.site, call: call.at, subject: title, callee: annotated, position };
    checkSink(frame, actual.value, directives.sinks, event);
    if (directives.sinksConditions) checkSink(frame, rawConditions(actual.value), Kind.Sql, event);
  }
  const inferred = infer(left);
  for (const { actual, directives } of described) {
    // A validator without a result has no other way to refuse.
    const kinds = directives.asserts | (inferred.type === Type.Null ? directives.validates : Kind.None);
    if (kinds && actual.expression && frame.state.live)
      narrow(frame, actual.expression, keepingOnly(Kind.All & ~kinds));
  }
  const validated = described.filter(({ directives }) => directives.validates);
  addGuards(
    frame,
    call,
    positions,
    validated.map(({ position, directives }) => ({
      position,
      whenTrue: keepingOnly(Kind.All & ~directives.validates),
    })),
  );
  return declaredResult(frame, target, contract.returns, described, call, inferred);
}

function keepingOnly(kinds: Kind): (value: Value) => Value {
  return (value) => mapAllTaints(value, (own) => carry(own, keeping(kinds)));
}

function declaredResult(
  frame: Frame,
  target: Target,
  returns: Directives | undefined,
  described: readonly Described[],
  call: Invocation,
  inferred: Value,
): Value {
  let result = returns && !returns.allowsOverride ? loosen(withoutTaints(inferred)) : inferred;
  const declare = (flow: Flow): Taints => declaredTaints(frame, flow, call.at, target.title);
  let taints = returns ? declare({ ...returns.flow, kinds: returns.flow.kinds | returns.adds }) : NO_TAINTS;
  for (const { position, actual, directives } of described) {
    if (directives.flow.escaped & Kind.Html && !directives.adds) result = keepingOnly(Kind.Tainted)(result);
    taints = joinTaints(taints, passedTaints(frame, target, call, actual, directives.flow, position));
    taints = joinTaints(taints, declare(keeping(directives.adds)));
  }
  return taints.length > 0 ? join(result, modify(UNKNOWN, { taints })) : result;
}
