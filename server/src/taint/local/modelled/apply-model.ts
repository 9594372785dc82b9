/* Applies a model, or the defaults for a built-in function that has none. */
import type { Signature } from '../../../syntax/ir';
import { parseType, Type, type DeclaredType } from '../../../syntax/types';
import { keeping, UNCHANGED, type Flow } from '../../domain/flow';
import { Kind } from '../../domain/kinds';
import { joinTaints, NO_TAINTS, type Taints } from '../../domain/taint';
import { someTaint } from '../../domain/traverse';
import { ofType, UNKNOWN, type Value } from '../../domain/value';
import type { CallModel, Selector } from '../../spec/model';
import type { Invocation, Positions } from '../calls/arguments';
import { loosenArgument, passedTaints } from '../calls/passing';
import type { Target } from '../calls/targets';
import { applyType } from '../eval/declared-types';
import type { Frame } from '../frame';
import { assume } from '../guards/conditions';
import { subjectsIn } from '../guards/derivations';
import { declaredTaints } from '../wires/sources';
import { ModelCall, RECEIVER_POSITION } from './model-call';

const NO_MODEL: CallModel = {};

export function applyModel(frame: Frame, target: Target, invocation: Invocation, positions: Positions): Value {
  const { model = NO_MODEL, signature } = target;
  // A model uses the results of what it calls at its own site.
  frame.control.discarded = undefined;
  const call = new ModelCall(frame, target, invocation, positions);
  for (const selector in model.sinks) {
    const sink = model.sinks[selector] ?? Kind.None;
    for (const position of select(selector, signature, positions)) {
      call.check(position, sink);
    }
  }
  const guard = model.guard?.(call);
  const expression = guard && positions[guard.position]?.expression;
  positions.forEach((actual, position) => {
    if (actual && signature?.parameters[position]?.byReference) loosenArgument(frame, actual);
  });
  const evaluated = model.evaluate?.(call);
  const result = evaluated ? call.traced(asDeclared(target, evaluated)) : tabulatedResult(call, model);
  if (expression && guard.whenChecked)
    (frame.equalities.derivations ??= new Map()).set(invocation.at, {
      subjects: subjectsIn(expression, guard),
      result,
      whenChecked: guard.whenChecked,
    });
  else if (expression) frame.equalities.guard = { at: invocation.at, refinements: [{ ...guard, expression }] };
  const condition = model.continuesIf === undefined ? undefined : positions[0]?.expression;
  if (condition) assume(frame, condition, model.continuesIf === true);
  if (model.exits) frame.terminate(true);
  return result;
}

/** One entry may stand for all other methods of a class, of which some return no text. */
function asDeclared({ isUnseen, signature }: Target, result: Value): Value {
  const type = isUnseen ? signature?.returns.type : undefined;
  return type && (type.bits & ~Type.Inert) === 0 && someTaint(result) ? ofType(type.bits) : result;
}

function select(selector: Selector, signature: Signature | undefined, positions: Positions): number[] {
  if (selector === 'this') return [RECEIVER_POSITION];
  const named = signature?.parameters.findIndex(({ name }) => name === selector) ?? -1;
  const first = named < 0 ? parseInt(selector, 10) : named;
  if (!selector.endsWith('...') && !signature?.parameters[named]?.variadic)
    return first < positions.length ? [first] : [];
  return [...positions.keys()].slice(first);
}

const types = new Map<string, DeclaredType | undefined>();

function typeNamed(written: string): DeclaredType | undefined {
  if (!types.has(written))
    types.set(
      written,
      parseType(written, (name) => name),
    );
  return types.get(written);
}

function tabulatedResult(call: ModelCall, model: CallModel): Value {
  const { frame, target, invocation } = call;
  const type = model.returns === undefined ? target.signature?.returns.type : typeNamed(model.returns);
  if (type && (type.bits & ~Type.Inert) === 0) return ofType(type.bits || Type.Null);
  if (type?.classes.includes('static') && invocation.receiver) return invocation.receiver;
  let taints = model.source ? call.source(model.source).taints : NO_TAINTS;
  if (model.adds) taints = joinTaints(taints, declaredTaints(frame, keeping(model.adds), invocation.at, target.title));
  taints = joinTaints(taints, passed(call, model));
  const returns = { type, docType: model.returns === undefined ? target.signature?.returns.docType : type };
  const scope = {
    path: frame.fn.path,
    className: target.signature?.className,
    lateClasses: invocation.receiver?.classes,
  };
  return applyType(frame, ofType(UNKNOWN.type, taints), returns, scope);
}

function passed(call: ModelCall, { passes }: CallModel): Taints {
  const { frame, target, invocation, positions } = call;
  let taints = NO_TAINTS;
  const pass = (position: number, flow: Flow): void => {
    const actual = call.actual(position);
    if (actual) taints = joinTaints(taints, passedTaints(frame, target, invocation, actual, flow, position));
  };
  if (passes) {
    for (const [selector, flow] of Object.entries(passes))
      for (const position of select(selector, target.signature, positions)) pass(position, flow);
    return taints;
  }
  for (let position = RECEIVER_POSITION; position < positions.length; position++) {
    const declared = target.signature?.parameters[position]?.type?.bits ?? Type.Any;
    if (declared & ~Type.Inert) pass(position, UNCHANGED);
  }
  return taints;
}
