/* A call of a function that has been analysed. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { keeping } from '../domain/flow';
import { Kind } from '../domain/kinds';
import { fieldName, Origin } from '../domain/origin';
import { carry, filterTaints, mapTaints, NO_TAINTS, taintOf } from '../domain/taint';
import { mapTaintsByPath } from '../domain/traverse';
import { isInert, modify, NOTHING, partAt, SHARED_OBJECT, UNKNOWN, type Value } from '../domain/value';
import { argumentInterest, GLOBALS, MARKUP, RECEIVER, RESULT, type Interest } from '../relevance';
import { mapOutputs, type Summary } from '../summary';
import type { Invocation, Positions } from './arguments';
import { forCall } from './call-provisos';
import { referenceKey } from './callables';
import { applyChecks } from './checks';
import { noteEntry } from './entry';
import { mayThrow } from './exceptions';
import { isOutputOf } from './export-summary';
import { noteCalled } from './final-state';
import type { Frame } from './frame';
import { applySuperglobalEffect, relaysWrite, writeGlobal } from './globals';
import { Inputs } from './inputs';
import { Instantiation } from './instantiate';
import { withNamedCallbacks } from './named-callbacks';
import { isPlain } from './narrowing';
import { addFields, writeAnyField, writeField } from './objects';
import { inputPool } from './pooled-values';
import { advanceByCallee, catchInBuffer, isOpen, isOtherContent, printedText, send } from './printing';
import { referencedPlace } from './references';
import { requestCall, withoutRequestWrites } from './request-calls';
import { route } from './routed-objects';
import { noteKeyedCall } from './session-keys';
import { markEscaped, refreshShared, shareTaints, storeShared } from './shared-state';
import { handOver, reachSink, relay } from './sinks';
import { specialise } from './specialise';
import { assign, writeVariable } from './writes';

export function applySummary(frame: Frame, callee: FunctionSymbol, call: Invocation, positions: Positions): Value {
  const general = frame.world.summaryOf(callee, interestOf(frame, callee, call, positions));
  frame.hasCalledOut = true;
  if (!general) return callee === frame.fn ? beforeFirstSummary(frame, positions) : UNKNOWN;
  noteCalled(frame, callee, general);
  noteEntry(frame, callee, general);
  const inputs = new Inputs(frame, callee, call, withNamedCallbacks(frame, callee, general, positions));
  // A conversion to text is asked for far more often than it happens. So only its result counts, unless the object is known.
  if (frame.conversionDepth > 0 && !call.receiver?.objects.some((id) => id !== SHARED_OBJECT))
    return inputs.instantiation().value(forCall(inputs, linked(frame, callee, general)).returned);
  const onRequest = general.wrapsRequest ? requestCall(inputs) : undefined;
  const special = onRequest?.result ? undefined : specialise(frame, callee, general, inputs);
  noteKeyedCall(frame, callee, general, special !== undefined);
  const summary = forCall(inputs, special ?? linked(frame, callee, general));
  const instantiation = inputs.instantiation();
  applySinks(frame, summary, inputs, instantiation);
  for (const [pool, { taints }] of summary.relays) {
    const event = { site: call.at, subject: callee.title, callee };
    for (const taint of taints) relay(frame, pool, instantiation.taints(taint), event);
  }
  advanceByCallee(frame, summary.printed);
  const place = summary.returnedPlace && referencedPlace(inputs, summary.returnedPlace);
  if (place) frame.reference = { at: call.at, place };
  // Everything is read before anything is written: the summary speaks of the state at the call.
  const result = onRequest?.result ?? instantiation.value(summary.returned);
  const thrown = instantiation.value(summary.thrown);
  for (const [root, depth] of summary.escaping) {
    const value = instantiation.resolve(root);
    markEscaped(frame, value, depth + 1);
    // Shared state forgets who the caller was in any case, so the callee is given the sources and stores them itself.
    if (!special) shareTaints(frame, inputPool(callee, root), inputs.kept(root, value));
  }
  for (const [root, depth] of summary.routed) route(frame, instantiation.resolve(root), depth + 1);
  const writes = prepareWrites(frame, onRequest ? withoutRequestWrites(summary) : summary, inputs, instantiation);
  if (onRequest?.write) writes.push(onRequest.write);
  if (summary.checks.size > 0 && !call.isAlternative) writes.push(applyChecks(inputs, summary.checks, instantiation));
  for (const write of writes) write();
  refreshShared(frame);
  if (thrown !== NOTHING) mayThrow(frame, thrown);
  const { kind, isSealed, isStatic, returns } = callee.signature;
  // A method that only throws is usually there to be replaced.
  const isFinal =
    kind === 'function' || (kind === 'method' && (isSealed || isStatic)) || (kind !== 'closure' && summary.exits);
  if ((!summary.returns && isFinal) || returns.type?.bits === Type.None) frame.terminate(summary.exits);
  return summary.returns ? result : UNKNOWN;
}

/** A function that calls itself starts from the best case, also for its references. What it really leaves is added later. */
function beforeFirstSummary(frame: Frame, positions: Positions): Value {
  positions.forEach((actual, position) => {
    if (actual?.expression && frame.fn.signature.parameters[position]?.byReference && isPlain(actual.expression))
      assign(frame, actual.expression, UNKNOWN);
  });
  return UNKNOWN;
}

function interestOf(
  frame: Frame,
  { signature }: FunctionSymbol,
  { at, receiver, bound }: Invocation,
  positions: Positions,
): Interest {
  const last = signature.parameters.length - 1;
  let interest = (frame.discarded === at ? 0 : RESULT) | ((receiver ?? bound) ? RECEIVER : 0);
  if (frame.isScript || (frame.isDetailed && frame.aliases.size > 0)) interest |= GLOBALS;
  if (isOpen(printedText(frame))) interest |= MARKUP;
  positions.forEach((actual, position) => {
    if (actual && !isInert(actual.value))
      interest |= argumentInterest(position, signature.parameters[last]?.variadic ? last : undefined);
  });
  return interest;
}

/** When tracing, marks the callee's own sources with where to look for their history. */
function linked(frame: Frame, fn: FunctionSymbol, summary: Summary): Summary {
  if (!frame.tracing) return summary;
  return mapOutputs(summary, (value, name) =>
    mapTaintsByPath(value, name, (taints, path) =>
      mapTaints(taints, (taint) =>
        taintOf(taint.origin, taint, { from: NO_TAINTS, link: { to: 'summary', fn, path } }),
      ),
    ),
  );
}

function applySinks(frame: Frame, summary: Summary, inputs: Inputs, instantiation: Instantiation): void {
  const { callee, call, positions } = inputs;
  for (const sink of summary.sinks) {
    const { origin } = sink;
    if (origin.kind !== 'parameter' || call.isPublication) {
      const { taints } = instantiation.resolve(origin);
      const isOffPage = origin.kind === 'this' && isOtherContent(printedText(frame));
      const handed = isOffPage ? carry(taints, keeping(Kind.All & ~Kind.Html)) : taints;
      handOver(frame, handed, { site: call.at, subject: callee.title, callee }, sink);
      continue;
    }
    if (inputs.isConvertedByCallee(origin)) continue;
    const collected = inputs.collected(origin);
    for (const position of collected ?? [origin.position]) {
      const actual = positions[position];
      const passed = actual && (collected ? inputs.instantiation(position) : instantiation).taints(sink);
      // A callee that is given back what it took from shared state has looked at that by itself.
      const taints = passed && filterTaints(passed, (taint) => !isOutputOf(callee, taint.origin));
      if (!taints?.length) continue;
      const event = {
        site: actual?.site ?? call.at,
        call: call.at,
        subject: callee.title,
        callee,
        position: origin.position,
      };
      if (!((sink.kinds | sink.escaped) & Kind.Html)) reachSink(frame, taints, event, sink);
      else send(frame, taints, (sent) => reachSink(frame, sent, event, sink));
      if (sink.kinds & Kind.Html) catchInBuffer(frame, instantiation.resolve(origin));
    }
  }
}

function prepareWrites(frame: Frame, summary: Summary, inputs: Inputs, instantiation: Instantiation): (() => void)[] {
  const writes: (() => void)[] = [];
  summary.objects.forEach((fields, index) => {
    const value = instantiation.fields(fields);
    writes.push(() => addFields(frame, instantiation.objectId(index + 1), value));
  });
  for (const [origin, fields] of summary.fields) {
    const object = instantiation.resolve(origin);
    const unnamed = instantiation.value(fields.shape?.rest ?? NOTHING, true);
    if (unnamed !== NOTHING) writes.push(() => writeAnyField(frame, object, unnamed));
    for (const [step, field] of fields.shape?.known ?? []) {
      const value = instantiation.value(field, true);
      writes.push(() =>
        writeField(
          frame,
          object.classes.length > 0 ? object : modify(object, { classes: fields.classes }),
          fieldName(step) ?? step,
          value,
        ),
      );
    }
  }
  for (const [origin, assigned] of summary.assigned) {
    if (origin.kind === 'global' && !relaysWrite(frame, origin.name, assigned)) continue;
    const value = instantiation.value(assigned);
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
  } else if (kind === 'global') writeGlobal(frame, name, value);
  else if (kind === 'superglobal') applySuperglobalEffect(frame, name, value);
  else if (kind === 'variable' || (kind === 'captured' && inputs.sharesVariable(name))) {
    writeVariable(frame, frame.state.slot(name), value, call.at);
  } else if (kind === 'captured') storeShared(frame, referenceKey(inputs.callee, name), value);
}
