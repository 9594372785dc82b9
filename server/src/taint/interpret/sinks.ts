/* Where taint meets a sink: a source or a pool is a hit, and an input becomes the callers' concern. */
import { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { Context } from '../contexts/context';
import { dangerAtSink, intoSink, keeping } from '../domain/flow';
import { Kind } from '../domain/kinds';
import { fieldName, Origin, TEXT } from '../domain/origin';
import {
  carry,
  joinTaints,
  mapTaints,
  mergeTaints,
  NO_TAINTS,
  project,
  taintOf,
  withoutProvisos,
  type Taint,
  type Taints,
} from '../domain/taint';
import { ofType, type Value } from '../domain/value';
import { OWN_SINKS, poolValue } from '../pools';
import type { Event } from '../trace/cause';
import { limitedLike } from './call-provisos';
import { Frame } from './frame';
import { underCurrentMode } from './modes';
import { inPlaceOf, inputPool, pooledTaints } from './pooled-values';
import { isSubscriber, mutedKinds } from './roles';
import { storeShared } from './shared-state';
import { textTaints } from './strings';

export type SinkEvent = Omit<Event, 'fn' | 'action'>;

const MAX_SINKS = 16;
const MAX_RELAYS = 64;

export function checkSink(frame: Frame, value: Value, kinds: Kind, event: SinkEvent, start?: Context): void {
  const taints = carry(textTaints(frame, value, event.site), intoSink(kinds, start));
  if (taints.length > 0) reachSink(frame, taints, event);
}

/** Escaped input that a small function prints is safe here, but may not be where a caller has opened a tag. */
function matters({ isDetailed, isScript }: Frame, taint: Taint): boolean {
  if (dangerAtSink(taint)) return true;
  return (
    taint.origin.kind === 'parameter' &&
    isDetailed &&
    !isScript &&
    (taint.escaped & Kind.Html) !== 0 &&
    (taint.contexts.dangerousIn & Context.Html) !== 0
  );
}

/** `onwards` is the callee's input that the taints are passed to, if the sink lies there. */
export function reachSink(frame: Frame, taints: Taints, event: SinkEvent, onwards?: Taint): void {
  if (!frame.state.live) return;
  const muted = mutedKinds(frame);
  if (muted) recordMuted(frame, carry(taints, keeping(muted)), event, onwards);
  for (const taint of muted ? carry(taints, keeping(Kind.All & ~muted)) : taints) {
    if (!matters(frame, taint)) continue;
    const { origin } = taint;
    const arrived = withSinkEvent(frame, taint, event, onwards);
    const record = (found: Taints, isGuess: boolean): void =>
      recordHit(frame, found, event, origin.kind === 'this', isGuess);
    if (!origin.isInput) {
      if (!onwards || !isReadByCallee(origin, onwards)) record([arrived], !origin.isSource);
      continue;
    }
    // What a large function hands on is seldom the same text, and so is no second escape of it.
    const [relayed] =
      onwards && !frame.isDetailed && taint.kinds & Kind.Escaped ? carry([arrived], keeping(Kind.Tainted)) : [arrived];
    const isFollowed = relayed !== undefined && addSink(frame, relayed);
    if (isFollowed && (origin.kind !== 'parameter' || isSubscriber(frame)))
      record(incomingTaints(frame, arrived), false);
    if (!isCheckedByCallee(origin, onwards)) record(pooledTaints(frame, arrived), true);
  }
}

/** A callee looks at the pool of the properties and globals that it reads by itself. */
function isCheckedByCallee(origin: Origin, onwards: Taint | undefined): boolean {
  if (!onwards) return false;
  return onwards.origin.fieldCount > 0
    ? onwards.origin.lastField === origin.lastField
    : onwards.origin.kind === 'global' && origin.kind === 'global';
}

function isReadByCallee({ kind, name }: Origin, { origin: { lastField } }: Taint): boolean {
  return kind === 'pool' && lastField !== undefined && name.endsWith(`\n${fieldName(lastField)}`);
}

/**
 * For a sink that a callee reaches from something other than an argument: its object, a global, an includer's
 * variable. The finding belongs in the callee, so the sources are handed to it.
 */
export function handOver(
  frame: Frame,
  taints: Taints,
  event: SinkEvent & { callee: FunctionSymbol },
  onwards: Taint,
): void {
  if (!frame.state.live) return;
  const pool = inputPool(event.callee, onwards.origin);
  let handed = NO_TAINTS;
  for (const taint of taints) {
    const { origin } = taint;
    const [arrived] = limitedLike(onwards, carry([taint], onwards));
    if (!arrived || !dangerAtSink(arrived) || isReadByCallee(origin, onwards)) continue;
    if (!origin.isInput) handed = joinTaints(handed, [taint]);
    else if (event.callee.signature.kind === 'script' && !frame.isScript && hasRoomToRelay(frame, pool))
      relay(frame, pool, [taint], event);
    else {
      const isFollowed = addSink(frame, withSinkEvent(frame, arrived, event, onwards));
      if (isFollowed && origin.kind !== 'parameter') handed = joinTaints(handed, incomingTaints(frame, taint));
      if (!isCheckedByCallee(origin, onwards)) handed = joinTaints(handed, pooledTaints(frame, taint));
    }
  }
  addToPool(frame, pool, handed, event);
}

function addToPool(frame: Frame, pool: string, taints: Taints, event: SinkEvent): void {
  if (taints.length > 0)
    frame.flow(pool, ofType(Type.String, frame.noteTaints(taints, { ...event, action: 'passed' })));
}

function hasRoomToRelay({ relays }: Frame, pool: string): boolean {
  return relays.size < MAX_RELAYS || relays.has(pool);
}

/** For taints on their way to an included file. Each caller hands over its own, until one has the sources. */
export function relay(frame: Frame, pool: string, taints: Taints, event: SinkEvent): void {
  if (!frame.state.live) return;
  const inputs = taints.filter(({ origin }) => origin.isInput);
  const known = inputs
    .map((taint) => pooledTaints(frame, taint))
    .reduce(
      joinTaints,
      taints.filter(({ origin }) => !origin.isInput),
    );
  addToPool(frame, pool, known, event);
  if (inputs.length === 0) return;
  if (hasRoomToRelay(frame, pool))
    frame.relays.set(pool, joinTaints(frame.relays.get(pool) ?? NO_TAINTS, mapTaints(inputs, withoutProvisos)));
  else storeShared(frame, pool, ofType(Type.String, inputs));
}

/** The pools that may reach an input without being passed as an argument. */
export function knownSources(frame: Frame, taint: Taint): Taints {
  return joinTaints(incomingTaints(frame, taint), pooledTaints(frame, taint));
}

/** What callers hand over for one input, or for the whole that stands for it among the sinks. */
function incomingTaints(frame: Frame, taint: Taint): Taints {
  const { origin } = taint;
  const listed = [origin, origin.holder.extend(TEXT), origin.root.extend(TEXT)].find((each) =>
    frame.sinks.some((sink) => sink.origin === each),
  );
  return listed ? inPlaceOf(taint, project(poolValue(inputPool(frame.fn, listed)).taints, TEXT)) : NO_TAINTS;
}

function withSinkEvent(frame: Frame, taint: Taint, event: SinkEvent, onwards: Taint | undefined): Taint {
  if (!frame.tracing) return taint;
  return taintOf(taint.origin, taint, {
    from: [taint],
    event: { ...event, fn: frame.fn, action: onwards ? 'passed' : 'sink' },
    onwards,
  });
}

function recordHit(
  frame: Frame,
  taints: Taints,
  { site }: SinkEvent,
  fromOwnProperty: boolean,
  isGuess: boolean,
): void {
  if (taints.length === 0) return;
  if (taints.some(({ origin }) => origin.isSource)) frame.callsToHit = 0;
  frame.flow(OWN_SINKS, ofType(Type.String, taints));
  if (frame.tracing) frame.output.hits.push({ fn: frame.fn, site, taints, fromOwnProperty, isGuess });
}

/** Past the bound, an input's properties are left to their pools, and its other parts count as the whole. */
function addSink(frame: Frame, arrived: Taint): boolean {
  const [taint = arrived] = underCurrentMode(frame, [arrived]);
  const { origin } = taint;
  const whole = origin.holder.extend(TEXT);
  const isCovered =
    origin !== whole &&
    frame.sinks.some(
      (sink) =>
        sink.origin === whole &&
        sink.provisos.length === 0 &&
        (taint.kinds & ~sink.kinds) === 0 &&
        (taint.escaped & ~(sink.kinds | sink.escaped)) === 0 &&
        sink.contexts.or(taint.contexts) === sink.contexts,
    );
  if (isCovered && !taint.restored) return true;
  const hasRoom = frame.sinks.length < MAX_SINKS || frame.sinks.some((sink) => sink.origin === origin);
  // A global's pool is looked at in any case.
  if (origin.isShared && !hasRoom) return false;
  if (origin.fieldCount > 0 && !(hasRoom && frame.isDetailed)) {
    frame.keep(origin);
    return false;
  }
  frame.sinks = mergeTaints(frame.sinks, [hasRoom ? taint : taintOf(origin.root.extend(TEXT), taint, taint.cause)]);
  return true;
}

/** It is no concern of the callers', and is looked at again only if someone asks for unlikely findings. */
function recordMuted(frame: Frame, taints: Taints, event: SinkEvent, onwards: Taint | undefined): void {
  const own = taints.filter((taint) => dangerAtSink(taint) && !taint.origin.isInput);
  frame.output.hasMutedHits ||= own.length > 0;
  if (!frame.tracing || own.length === 0) return;
  const arrived = own.map((taint) => withSinkEvent(frame, taint, event, onwards));
  frame.output.mutedHits.push({
    fn: frame.fn,
    site: event.site,
    taints: arrived,
    fromOwnProperty: false,
    isGuess: false,
  });
}
