/* No facts can say what `$callback($x)` or `include $page` does. A caller that knows has the callee analysed anew. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import { Type } from '../../../syntax/types';
import { withPart } from '../../domain/arrays';
import { endingsOf, withEnding } from '../../domain/endings';
import { isHidden } from '../../domain/hidden';
import { sameItems } from '../../domain/lists';
import { join, joinAll, modify, partAt } from '../../domain/operations';
import { BOUND, Origin } from '../../domain/origin';
import { stringsOf } from '../../domain/scalars';
import { isFreshInput, type Taint } from '../../domain/taint';
import { someTaint, withoutTaints } from '../../domain/traverse';
import { constant, input, isInert, NOTHING, UNKNOWN, type Value } from '../../domain/value';
import { isMove, isWildcard, NO_VALUES, Use, USUAL_FACTS, type CallFacts } from '../facts/facts';
import type { Frame } from '../frame';
import { calleeWith, classesOf, constantsOf, isExact, namesOf } from '../given';
import { knownRequest, requestAt } from '../state/known-request';
import type { LocalCallee } from '../wires/graph-builder';
import { aliasedInputs } from './aliased-arguments';
import { callablesOf } from './callables';
import { namesClass, type Inputs } from './inputs';
import { follow } from './instantiate';
import { hasMethod } from './targets';

const REPEATED_PIECE = /(_[a-z]+)\1$|^([a-z]+_)\2/i;
const MAGIC_METHODS = ['__toString', '__get', '__set', 'offsetGet', 'offsetSet', 'getIterator', 'current'];

export function specialise(general: CallFacts, inputs: Inputs): { callee: LocalCallee; facts: CallFacts } | undefined {
  const { frame, call } = inputs;
  const values = decidingValues(general, inputs);
  const aliased = aliasedInputs(inputs, general);
  if (values.size + aliased.size === 0) return undefined;
  const usesRequest =
    someTaint(general.result, isFreshInput) || general.decisive.some(([, use]) => use & Use.RequestKey);
  const keys = general.decisive.flatMap(([root, use]) => (use & Use.RequestKey ? (values.get(root) ?? UNKNOWN) : []));
  const request = usesRequest ? requestAt(frame, knownRequest(frame, call.at), keys, inputs.callee) : NO_VALUES;
  const callee = calleeWith(inputs.callee, { values, aliased, request, isOffPage: false });
  const instance =
    general.isCostly || frame.output.isCoarse ? undefined : frame.nested.instanceFor(frame.world, callee);
  if (!instance) return { callee, facts: { ...general, result: join(general.result, USUAL_FACTS.result) } };
  const { output } = frame;
  for (const [key, value] of instance.contributions) frame.contribute(key, value);
  for (const remark of instance.remarks ?? []) output.remarks.add(remark);
  output.readsRequest ||= instance.readsRequest;
  return { callee: { ...callee, instance }, facts: instance.facts };
}

/** Whether the caller knows a callback, a path or a class that decides what the callee runs. */
export function decidesCode(facts: CallFacts, inputs: Inputs): boolean {
  return (
    decidingValues({ ...facts, decisive: facts.decisive.filter(([, use]) => use & Use.Code) }, inputs, false).size > 0
  );
}

function decidingValues(general: CallFacts, inputs: Inputs, looksForMagic = true): ReadonlyMap<Origin, Value> {
  const { frame, callee, positions } = inputs;
  const valueOf = (origin: Origin): Value =>
    origin.parent ? follow(frame, valueOf(origin.parent), origin.step) : inputs.valueOf(origin);
  let given: Map<Origin, Value> | undefined;
  const give = (root: Origin, value: Value | undefined): void => void (value && (given ??= new Map()).set(root, value));
  const parameterAt = (position: number): Origin => Origin.of('parameter', position);
  // A pattern counts once the callee is analysed anew for something else.
  for (const [root, use] of general.decisive.toSorted(([, a], [, b]) => (b & Use.Code) - (a & Use.Code))) {
    const value = valueOf(root);
    if (extendsOwnName(inputs, value, root)) continue;
    const known =
      (use & Use.Names ? namesOf(value, root) : undefined) ??
      (use & Use.Code ? codeIn(frame, value, root) : undefined) ??
      (use & (Use.Code | Use.Class) ? classIn(value, root, callee) : undefined) ??
      (use & Use.Pattern && (given !== undefined || positions.some((actual) => actual?.value.taints.length))
        ? constantsOf(value)
        : undefined) ??
      (use & Use.Key && !changesWithDepth(inputs, value, root.position) && movesObjects(general, inputs, valueOf)
        ? constantsOf(value)
        : undefined);
    give(root, known);
    if (!known && !root.parent) frame.dependsOn(value, use);
  }
  // A callback that is stored must be known to those who call it later, and so must the name of its event.
  for (const root of general.escaping) {
    if (root.kind !== 'parameter' || inputs.collected(root) || valueOf(root).callables.every(isHidden)) continue;
    give(root, codeIn(frame, valueOf(root), root));
    inputs
      .argumentValues()
      .forEach(
        (value, at) =>
          value.type === Type.String && !given?.has(parameterAt(at)) && give(parameterAt(at), constantsOf(value)),
      );
  }
  // The callee takes an argument of no declared class for an array or a text. An object has methods for that.
  callee.signature.parameters.forEach((parameter, at) => {
    const value = looksForMagic ? positions[at]?.value : undefined;
    if (
      !value?.classes.length ||
      parameter.variadic ||
      namesClass(parameter) ||
      (value.type & ~Type.Inert) !== Type.Object
    )
      return;
    if (MAGIC_METHODS.some((name) => hasMethod(frame, value, name)))
      give(parameterAt(at), given?.get(parameterAt(at)) ?? classesOf(value));
  });
  return given ?? NO_VALUES;
}

/** A counter or a path that recursion makes longer would need an analysis for each level. */
export function changesWithDepth(inputs: Inputs, value: Value, position: number): boolean {
  const { frame, callee, positions } = inputs;
  if (!frame.specialisation) return false;
  if (extendsOwnName(inputs, value, Origin.of('parameter', position))) return true;
  const { constants } = value;
  const op = positions[position]?.expression?.op;
  if (!constants?.length || op === undefined || op === 'literal') return false;
  const given = frame.specialisation.values.get(Origin.of('parameter', position))?.constants;
  return callee === frame.fn ? !given || !sameItems(given, constants) : op === 'binary';
}

/** A `__call` that tries `'get' . ucfirst($name)` would be analysed for `getX`, `getGetX` and so on. */
function extendsOwnName({ frame, callee }: Inputs, value: Value, root: Origin): boolean {
  // By way of other functions, it shows only as a piece that repeats: `type_id_id`.
  if (frame.specialisation && stringsOf(value).some((name) => REPEATED_PIECE.test(name))) return true;
  const given = callee === frame.fn ? frame.specialisation?.values.get(root) : undefined;
  const extend = (name: string, old: string): boolean =>
    old !== '' && name.length > old.length && name.toLowerCase().includes(old.toLowerCase());
  return given !== undefined && stringsOf(value).some((name) => stringsOf(given).some((old) => extend(name, old)));
}

function codeIn(frame: Frame, value: Value, root: Origin): Value | undefined {
  const constants = value.type & (Type.String | Type.Int) ? constantsOf(value) : undefined;
  if (constants) return modify(constants, { callables: value.callables.filter(({ bound }) => isInert(bound)) });
  if (root.parent) return endingsOf(value).length > 0 ? withoutTaints(value) : undefined;
  const callables = value.callables.length > 0 || value.shape?.known.size === 2 ? callablesOf(frame, value) : [];
  if (callables.length === 0)
    return endingsOf(value).length > 0 ? withEnding(UNKNOWN, joinAll(endingsOf(value).map(constant))) : marksOf(value);
  const boundOf = (bound: Value): Value => {
    if (bound === NOTHING) return bound;
    // A pair holds its object as its first element.
    const captured = value.callables.length > 0 ? input(root.extend(BOUND)) : UNKNOWN;
    const { classes } = partAt(bound, 'this');
    const taints =
      value.callables.length > 0
        ? partAt(captured, 'this').taints
        : input(value.shape ? root.extend('0') : root).taints;
    return classes.length > 0
      ? withPart(captured, 'this', modify(UNKNOWN, { type: Type.Object, classes, taints }))
      : captured;
  };
  return modify(UNKNOWN, { callables: callables.map(({ target, bound }) => ({ target, bound: boundOf(bound) })) });
}

/** What models have noted of a value that has no input in it, such as that it is the path of an upload. */
function marksOf(value: Value): Value | undefined {
  const marks = value.callables.filter(({ bound }) => isInert(bound));
  return marks.length > 0 && value.taints.length === 0 ? modify(UNKNOWN, { callables: marks }) : undefined;
}

function classIn(value: Value, root: Origin, callee: FunctionSymbol): Value | undefined {
  const isDeclared = root.kind === 'this' || callee.signature.parameters[root.position]?.type?.classes.length;
  return (isDeclared ? isExact(value) : value.classes.length > 0) ? classesOf(value) : undefined;
}

/** Taint is kept apart by the solver. A key matters here only for what else a container takes or gives. */
function movesObjects(
  { result, fields }: CallFacts,
  { positions }: Inputs,
  valueOf: (origin: Origin) => Value,
): boolean {
  const isTelling = ({ classes, callables }: Value): boolean => classes.length + callables.length > 0;
  const isPicked = (mark: Taint): boolean => {
    const picked = isMove(mark) && mark.origin.steps.some(isWildcard) ? valueOf(mark.origin) : NOTHING;
    return isTelling(picked) || stringsOf(picked).length > 1;
  };
  return (
    result.taints.some(isPicked) || (fields.size > 0 && positions.some((actual) => actual && isTelling(actual.value)))
  );
}
