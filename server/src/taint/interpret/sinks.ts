/* Where taint meets a sink: a source is a hit, and an input becomes the callers' concern. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { arrayOf } from '../domain/arrays';
import { keysWith } from '../domain/keys';
import { eachKind, type Kind } from '../domain/kinds';
import type { Origin } from '../domain/origin';
import { TEXT } from '../domain/origin';
import {
  carry,
  dangerOf,
  filterTaints,
  joinTaints,
  keeping,
  mapTaints,
  mergeTaints,
  NO_TAINTS,
  taintOf,
  type Taint,
  type Taints,
} from '../domain/taint';
import { ofType, type Value } from '../domain/value';
import type { Event } from '../trace/cause';
import type { Frame } from './frame';
import { pooledTaints } from './pooled-values';
import { linkedShared } from './shared-state';
import { textTaints } from './strings';

export type SinkEvent = Omit<Event, 'fn' | 'action'>;

const MAX_SINKS = 16;

const incomingKey = keysWith('incoming ');

export function checkSink(frame: Frame, value: Value, kinds: Kind, event: SinkEvent): void {
  const taints = carry(textTaints(frame, value, event.site), keeping(kinds));
  if (taints.length > 0) reachSink(frame, taints, event);
}

/** `onwards` is the callee's input that the taints are passed to, if the sink lies there. */
export function reachSink(frame: Frame, taints: Taints, event: SinkEvent, onwards?: Taint): void {
  if (!frame.state.live) return;
  for (const taint of taints) {
    const arrive = (found: Taints): Taints => withSinkEvent(frame, carry(found, keeping(taint.kinds)), event, onwards);
    if (taint.origin.isSource) {
      recordHit(frame, arrive([taint]), event, false, false);
      continue;
    }
    if (!taint.kinds) continue;
    addSink(frame, withSinkEvent(frame, carry([taint], keeping(taint.kinds)), event, onwards));
    const isOwn = taint.origin.kind === 'this';
    if (taint.origin.kind !== 'parameter') recordHit(frame, arrive(incomingTaints(frame, taint)), event, isOwn, false);
    if (!isCheckedByCallee(taint.origin, onwards))
      recordHit(frame, arrive(pooledTaints(frame, taint)), event, isOwn, true);
  }
}

/** A callee looks at the pool of the properties that it reads by itself. */
function isCheckedByCallee(origin: Origin, onwards: Taint | undefined): boolean {
  if (!onwards) return false;
  return onwards.origin.fieldCount > 0
    ? onwards.origin.lastField === origin.lastField
    : onwards.origin.kind === 'global' && origin.kind === 'global';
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
  let sources = NO_TAINTS;
  for (const taint of taints) {
    if (!taint.kinds) continue;
    if (taint.origin.isSource) sources = joinTaints(sources, [taint]);
    else {
      addSink(frame, withSinkEvent(frame, [taint], event, onwards));
      if (taint.origin.kind !== 'parameter') sources = joinTaints(sources, incomingTaints(frame, taint));
      if (!isCheckedByCallee(taint.origin, onwards)) sources = joinTaints(sources, pooledTaints(frame, taint));
    }
  }
  if (!dangerOf(sources)) return;
  const noted = frame.noteTaints(sources, { ...event, action: 'passed' });
  frame.contribute(incomingKey(event.callee.id), arrayOf(new Map([[onwards.origin.key, ofType(Type.String, noted)]])));
}

/** The sources that reach an input without being passed as an argument. */
export function knownSources(frame: Frame, taint: Taint): Taints {
  return joinTaints(incomingTaints(frame, taint), pooledTaints(frame, taint));
}

/** What callers have handed over for one input. */
function incomingTaints(frame: Frame, taint: Taint): Taints {
  const shape = linkedShared(frame, incomingKey(frame.fn.id)).shape;
  return shape ? carry((shape.known.get(taint.origin.key) ?? shape.rest).taints, taint) : NO_TAINTS;
}

function withSinkEvent(frame: Frame, taints: Taints, event: SinkEvent, onwards: Taint | undefined): Taints {
  if (!frame.tracing) return taints;
  const full: Event = { ...event, fn: frame.fn, action: onwards ? 'passed' : 'sink' };
  return mapTaints(taints, (taint) => taintOf(taint.origin, taint, { from: [taint], event: full, onwards }));
}

function recordHit(
  frame: Frame,
  found: Taints,
  { site, call }: SinkEvent,
  fromOwnProperty: boolean,
  isPooled: boolean,
): void {
  if (found.length === 0) return;
  const { fn, output } = frame;
  for (const kind of eachKind(dangerOf(found))) {
    const key = `${kind} ${site} ${fn.id}`;
    const earlier = output.hits.get(key);
    const taints = filterTaints(found, (taint) => (taint.kinds & kind) !== 0);
    output.hits.set(key, {
      fn,
      site,
      call,
      kind,
      taints: joinTaints(earlier?.taints ?? NO_TAINTS, taints),
      fromOwnProperty: fromOwnProperty || (earlier?.fromOwnProperty ?? false),
      isPooled: isPooled && (earlier?.isPooled ?? true),
    });
  }
}

/** Past the bound, an input's properties are left to their pools, and its other parts count as the whole. */
function addSink(frame: Frame, taints: Taints): void {
  for (const taint of taints) {
    const { origin } = taint;
    const whole = origin.holder.extend(TEXT);
    const isCovered =
      origin !== whole && frame.sinks.some((sink) => sink.origin === whole && (taint.kinds & ~sink.kinds) === 0);
    if (isCovered && !taint.restored) continue;
    const hasRoom = frame.sinks.length < MAX_SINKS || frame.sinks.some((sink) => sink.origin === origin);
    if (hasRoom && (frame.isDetailed || origin.fieldCount === 0)) frame.sinks = mergeTaints(frame.sinks, [taint]);
    else if (origin.fieldCount > 0) frame.keep(origin);
    else frame.sinks = mergeTaints(frame.sinks, [taintOf(origin.root.extend(TEXT), taint, taint.cause)]);
  }
}
