/* A call of the project's own code, or a dependency's. Its arguments go to ports, and what comes back is a node. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { definite, isDefinite } from '../../domain/arrays';
import { joinFlows, keeping } from '../../domain/flow';
import { Guess } from '../../domain/guesses';
import { Kind } from '../../domain/kinds';
import { join, modify, partAt } from '../../domain/operations';
import { fieldName, Origin, THIS } from '../../domain/origin';
import { filterTaints, isFreshInput } from '../../domain/taint';
import { someTaint, withGuess } from '../../domain/traverse';
import { input, isInert, NOTHING, ofType, SHARED_OBJECT, UNKNOWN, type Value } from '../../domain/value';
import { isCarried } from '../../graph/cells';
import { MAX_OPTIONS } from '../../limits';
import { affordableFacts } from '../coarse';
import { openClauses } from '../eval/exceptions';
import { isShort } from '../eval/keyed-loops';
import { USUAL_FACTS, usualFacts, type CallFacts } from '../facts/facts';
import { noteCalled } from '../facts/final-state';
import {
  argumentInterest,
  IN_ARGUMENT_OBJECTS,
  IN_FRESHNESS,
  IN_GLOBALS,
  IN_MARKUP,
  IN_OBJECTS,
  IN_RECEIVER,
  IN_RESULT,
  OF_METHOD,
  type Interest,
} from '../facts/interest';
import type { Frame } from '../frame';
import { isData } from '../given';
import { applyChecks } from '../guards/checks';
import { switchIn } from '../guards/switches';
import {
  advanceByCallee,
  catchInBuffer,
  isBuffering,
  isOpen,
  isOtherContent,
  printedText,
  sendFlow,
} from '../output/printing';
import { addCarried } from '../state/carried';
import { applySuperglobalEffect, relaysWrite, writeGlobal } from '../state/globals';
import { isCalledOffPage, knownRequest } from '../state/known-request';
import { cellsOfProperty, escapeObjects } from '../state/object-slots';
import { addToFields, isShared, writeField } from '../state/objects';
import { referencedPlace } from '../state/references';
import { markEscaped, refreshShared, storeShared } from '../state/shared-state';
import { assign, writeVariable } from '../state/writes';
import type { LocalCall, LocalCallee } from '../wires/graph-builder';
import { compacted } from '../wires/marks';
import { holdersByPart, holdersIn, wireValue } from '../wires/wiring';
import type { Invocation, Positions } from './arguments';
import { referenceKey } from './callables';
import { Inputs } from './inputs';
import { Instantiation } from './instantiate';
import { mayNameCode, withNamedCallbacks } from './named-callbacks';
import { mutedKinds } from './roles';
import { changesWithDepth, decidesCode, specialise } from './specialise';

/** What it takes for a call to run one of its targets. */
export interface Guesses {
  readonly guess?: Guess;
  readonly ownGuess?: Guess;
}

export function callCallee(
  frame: Frame,
  fn: FunctionSymbol,
  call: Invocation,
  positions: Positions,
  guesses: Guesses = {},
): Value {
  const known = frame.world.factsOf({ key: fn.id, fn }, interestOf(frame, fn, call, positions));
  const general = known ?? (fn === frame.fn || frame.fn.isDependency ? beforeFirstFacts(fn) : usualFacts(fn));
  noteCalled(frame, fn, general);
  const inputs = new Inputs(frame, fn, call, withNamedCallbacks(frame, fn, general, positions));
  // A conversion to text is asked for far more often than it happens. So only its result counts, unless the object is known.
  const isConversion = frame.control.conversionDepth > 0 && !call.receiver?.objects.some((id) => id !== SHARED_OBJECT);
  const special = isConversion ? undefined : specialise(general, inputs);
  const facts = affordableFacts(frame, special?.facts ?? general);
  const site = connectCall(inputs, special?.callee ?? { key: fn.id, fn }, facts, guesses, isConversion);
  if (isConversion) return new Instantiation(inputs, site, facts).result();
  const result = applyFacts(inputs, site, facts);
  const { kind, isSealed, isStatic, returns } = fn.signature;
  // A method that only throws is usually there to be replaced.
  const isFinal =
    kind === 'function' || (kind === 'method' && (isSealed || isStatic)) || (kind !== 'closure' && facts.exits);
  if ((!facts.returns && isFinal) || returns.type?.bits === Type.None) frame.terminate(facts.exits);
  return result;
}

/** For many methods at once. Undefined if each must be analysed for this call by itself. */
export function callAll(
  frame: Frame,
  group: LocalCallee,
  call: Invocation,
  positions: Positions,
  guesses: Guesses,
): Value | undefined {
  if (guesses.guess) {
    // Methods that share no more than a name say nothing of the result, which is that of unknown code. They only get input.
    if (positions.some((actual) => actual && someTaint(actual.value)))
      connectCall(
        new Inputs(frame, group.fn, { ...call, receiver: undefined }, positions),
        group,
        USUAL_FACTS,
        guesses,
        false,
      );
    return NOTHING;
  }
  const known = frame.world.factsOf(group, interestOf(frame, group.fn, call, positions));
  const facts = affordableFacts(frame, known ?? usualFacts(group.fn));
  const inputs = new Inputs(frame, group.fn, call, positions);
  if (!frame.output.isCoarse && decidesCode(facts, inputs)) return undefined;
  const site = connectCall(inputs, group, facts, guesses, frame.control.conversionDepth > 0);
  return frame.control.conversionDepth > 0
    ? new Instantiation(inputs, site, facts).result()
    : applyFacts(inputs, site, facts);
}

/** For a function that calls itself, and a library's that may get no second analysis. Its references may hold anything. */
function beforeFirstFacts(fn: FunctionSymbol): CallFacts {
  const references = fn.signature.parameters.flatMap(({ byReference }, at) =>
    byReference ? [Origin.of('parameter', at)] : [],
  );
  return { ...usualFacts(fn), assigned: new Map(references.map((origin) => [origin, USUAL_FACTS.result])) };
}

function interestOf(
  frame: Frame,
  { signature }: FunctionSymbol,
  { at, receiver, bound }: Invocation,
  positions: Positions,
): Interest {
  const last = signature.parameters.length - 1;
  const isOfMethod = signature.kind === 'method' && !signature.isStatic;
  let interest =
    (isOfMethod ? OF_METHOD : 0) |
    (frame.control.discarded === at ? 0 : IN_RESULT) |
    ((receiver ?? bound) ? IN_RECEIVER : 0);
  if (frame.isScript || frame.heap.aliases.size > 0) interest |= IN_GLOBALS;
  if (isOpen(printedText(frame))) interest |= IN_MARKUP;
  if (receiver?.objects.some((id) => id !== SHARED_OBJECT)) interest |= IN_OBJECTS;
  positions.forEach((actual, position) => {
    if (actual && mayNameCode(actual.value)) interest |= IN_ARGUMENT_OBJECTS | argumentInterest(position);
    if (!actual || isInert(actual.value)) return;
    interest |= argumentInterest(position, signature.parameters[last]?.variadic ? last : undefined);
    if (actual.value.shape ?? actual.value.taints.some(({ origin }) => origin.isFollowed && origin.fieldCount === 0))
      interest |= IN_ARGUMENT_OBJECTS;
    if (actual.value.objects.length + actual.value.callables.length > 0) interest |= IN_ARGUMENT_OBJECTS;
    if (actual.value.taints.some(isFreshInput)) interest |= IN_FRESHNESS;
  });
  return interest;
}

const UNSEEN = keeping(Kind.None);

/** Without what cannot decide anything in a callee, since a graph is kept for good. */
function asKnown(value: Value): Value {
  const { shape, taints, classes, constants } = value;
  if (constants ?? (classes.length > 0 || (shape && shape.known.size > 0 && isShort(value, shape.isInert))))
    return value;
  if (shape && value.type === Type.Array && shape.known.size <= MAX_OPTIONS && shape.listed === NOTHING) return value;
  const forwarded = filterTaints(taints, ({ origin }) => origin.isInput && origin.length === 0);
  return forwarded === taints && !shape ? value : ofType(value.type, forwarded);
}

/** A parameter such as `bool $raw` has no taint by which to tell that it is handed on. */
function asForwarded(frame: Frame, value: Value, written: Expression | undefined): Value {
  const position = value.taints.length === 0 && !value.constants && !value.shape ? switchIn(frame, written) : undefined;
  return position === undefined ? value : modify(value, { taints: input(Origin.of('parameter', position)).taints });
}

function connectCall(
  inputs: Inputs,
  callee: LocalCallee,
  facts: CallFacts,
  guesses: Guesses,
  isSilent: boolean,
): LocalCall {
  const { frame, call } = inputs;
  const { graph } = frame;
  frame.hasCalledOut = true;
  frame.callsMade++;
  const values = inputs
    .argumentValues()
    .map((value, at) =>
      changesWithDepth(inputs, value, at)
        ? ofType(value.type)
        : asKnown(asForwarded(frame, value, inputs.positions[at]?.expression)),
    );
  const receiver = inputs.receiver();
  const request = knownRequest(frame, call.at);
  const isOffPage = isOtherContent(printedText(frame)) || isCalledOffPage(frame);
  const site = graph.at(call.at, callee.key, (): LocalCall => {
    const made = {
      site: call.at,
      callee,
      outputs: [],
      arguments: [],
      clauses: openClauses(frame),
      output: UNSEEN,

      muted: mutedKinds(frame),
      guess: guesses.guess ?? Guess.None,
      ownGuess: guesses.ownGuess ?? Guess.None,
      isPublication: call.isPublication === true,
      values,
      receiver,
      request,
      isOffPage,
      readsInput: false,
    };
    graph.calls.push(made);
    return made;
  });
  if (site.values !== values) {
    // A later pass of a loop.
    site.values = values.map((value, at) => join(site.values[at] ?? NOTHING, value));
    site.receiver = receiver && join(site.receiver ?? NOTHING, receiver);
    site.request = request;
    site.isOffPage &&= isOffPage;
  }
  if (!isSilent) sendFlow(frame, (flow) => (site.output = joinFlows(site.output, flow)));
  inputs.forEachPassed(facts.globals, (root, value, wiring) => {
    if (isInert(value)) return;
    const known = site.arguments.find((port) => port.root === root && port.site === wiring.site);
    const port = known ?? {
      is: 'argument',
      call: site,
      root,
      site: wiring.site,
      holders: [],
      parts: undefined,
      isData: true,
      isObject: wiring.isObject === true,
    };
    if (!known) site.arguments.push(port);
    port.isData &&= !wiring.write && isData(value);
    port.holders = wiring.write ? ['shared'] : holdersIn(frame, value);
    port.parts = wiring.write ? undefined : holdersByPart(frame, value);
    const isDebugging = frame.control.debuggingDepth > 0 && root.kind === 'parameter';
    wireValue(frame, isDebugging ? withGuess(value, Guess.NarrowUse) : value, port, wiring);
  });
  return site;
}

function applyFacts(inputs: Inputs, site: LocalCall, facts: CallFacts): Value {
  const { frame, call } = inputs;
  const instantiation = new Instantiation(inputs, site, facts);
  if (isBuffering(frame) && site.arguments.length > 0) catchInBuffer(frame, instantiation.printed());
  advanceByCallee(frame, facts.printed);
  const place = facts.returnedPlace && referencedPlace(inputs, facts.returnedPlace);
  if (place) frame.heap.reference = { at: call.at, place };
  // Everything is read before anything is written: the facts speak of the state at the call.
  const result = instantiation.result();
  for (const root of facts.escaping) {
    const value = instantiation.resolve(root);
    // A method that shares its object says so itself. All its callers in the class would only repeat that.
    if (root === THIS) escapeObjects(frame, value.objects);
    else markEscaped(frame, value);
  }

  const writes = prepareWrites(inputs, facts, instantiation);
  if (facts.checks.size > 0 && !call.isAlternative) writes.push(applyChecks(inputs, facts.checks, instantiation));
  for (const write of writes) write();
  refreshShared(frame);
  return facts.returns ? result : UNKNOWN;
}

function prepareWrites(inputs: Inputs, facts: CallFacts, instantiation: Instantiation): (() => void)[] {
  const { frame, call } = inputs;
  const writes: (() => void)[] = [];
  for (const [origin, fields] of facts.fields) {
    const resolved = instantiation.resolve(origin);
    const object = resolved.classes.length > 0 ? resolved : modify(resolved, { classes: fields.classes });
    if (fields.taints.length > 0) {
      const unlisted = instantiation.written(origin, modify(UNKNOWN, { taints: fields.taints }));
      writes.push(() => addToFields(frame, object, unlisted, call.at));
    }
    for (const [step, field] of fields.shape?.known ?? []) {
      const place = origin.extend(step);
      const value = instantiation.written(place, isDefinite(field) ? field : join(definite(field), input(place)));
      const name = fieldName(step) ?? step;
      writes.push(() => writeField(frame, object, name, compacted(frame, value, call.at), call.at));
      // Of an interface, only the callee knows the class whose property this is.
      if (someTaint(value) && isShared(frame, object) && cellsOfProperty(frame, object.classes, name).length === 0)
        instantiation.share(origin);
    }
  }
  for (const [origin, assigned] of facts.assigned) {
    if (origin.kind === 'global' && !isCarried(origin.name) && !relaysWrite(frame, origin.name, assigned)) continue;
    const value = instantiation.written(origin, assigned);
    writes.push(() => writeBack(inputs, origin, value));
  }
  return writes;
}

function writeBack(inputs: Inputs, origin: Origin, value: Value): void {
  const { frame, positions, call } = inputs;
  const { kind, name, position } = origin;
  if (kind === 'parameter') {
    const collected = inputs.collected(origin);
    for (const [index, each] of (collected ?? [position]).entries()) {
      const expression = positions[each]?.expression;
      if (expression) assign(frame, expression, collected ? partAt(value, String(index)) : value);
    }
  } else if (kind === 'global') (isCarried(name) ? addCarried : writeGlobal)(frame, name, value);
  else if (kind === 'superglobal') applySuperglobalEffect(frame, name, value);
  else if (kind === 'variable' || (kind === 'captured' && inputs.sharesVariable(name)))
    writeVariable(frame, frame.state.slot(name), value, call.at);
  else if (kind === 'captured') storeShared(frame, referenceKey(inputs.callee, name), value, call.at);
}
