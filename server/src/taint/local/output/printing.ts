/* The page that a function prints: how far its markup has got, and the output buffers that catch it. */
import { Type } from '../../../syntax/types';
import { HTML, IN_OTHER_CONTENT, IN_TEXT } from '../../contexts/html';
import { andThen, intoSink, keeping, UNCHANGED, type Flow } from '../../domain/flow';
import { Kind } from '../../domain/kinds';
import { joinAll, modify } from '../../domain/operations';
import { carry } from '../../domain/taint';
import {
  appendText,
  asMarkup,
  asPrefix,
  EMPTY_TEXT,
  NEW_PAGE,
  OTHER_CONTENT,
  stateAfter,
  type Text,
} from '../../domain/text';
import { constant, ofType, textOf, UNKNOWN, type Value } from '../../domain/value';
import type { SinkEvent } from '../../graph/flow-graph';
import { append, EMPTY_STRING, textTaints } from '../eval/strings';
import type { Frame } from '../frame';
import { isCalledOffPage } from '../state/known-request';
import type { Snapshot } from '../state/state';
import { compacted } from '../wires/marks';
import { reachSink } from './sinks';

const NOT_AS_HTML = keeping(Kind.All & ~Kind.Html);
const AS_HTML: Flow = { ...UNCHANGED, kinds: Kind.Html };
const POSITION = 'printed text';
const DEPTH = 'open buffers';
const bufferAt = (depth: number): string => `buffer ${depth}`;

/** A function may be called anywhere in a page, and a script starts one. */
export function initialPrinting({ isScript }: Frame, name: string): Value | undefined {
  if (name === DEPTH) return constant(0);
  return name === POSITION ? textValue(isScript ? NEW_PAGE : EMPTY_TEXT) : undefined;
}

function textValue(text: Text): Value {
  return modify(ofType(Type.String), { text });
}

/** Undefined if nothing has been printed. */
export function printedText({ state }: Frame, snapshot?: Snapshot): Text | undefined {
  if (!state.has(POSITION)) return undefined;
  const slot = state.slot(POSITION);
  return snapshot ? snapshot[slot]?.text : state.isChanged(slot) ? state.get(slot).text : undefined;
}

export function advance({ state }: Frame, text: Text): void {
  const slot = state.slot(POSITION);
  const before = state.get(slot).text ?? EMPTY_TEXT;
  const after = appendText(before, asMarkup(text));
  if (after !== before || !state.isChanged(slot)) state.set(slot, textValue(after));
}

/** Whether the markup so far leaves a tag, a script or the like open. */
export function isOpen(text: Text | undefined): boolean {
  return text !== undefined && stateAfter(text, HTML) !== IN_TEXT;
}

export function isOtherContent(text: Text | undefined): boolean {
  return text !== undefined && stateAfter(text, HTML) === IN_OTHER_CONTENT;
}

export function setContent(frame: Frame, isHtml: boolean, isDownload: boolean): void {
  const { page } = frame;
  if (isHtml && page.sendsDownload && isOtherContent(printedText(frame))) return;
  page.sendsDownload ||= isDownload;
  page.startsPage ||= isHtml;
  advance(frame, isHtml ? NEW_PAGE : OTHER_CONTENT);
}

/** For a value that exists only where the output is no page. */
export function offPage(value: Value): Value {
  return modify(value, { taints: carry(value.taints, NOT_AS_HTML) });
}

/** Markup that is complete by itself is passed over, so that callers need not know it. */
export function advanceByCallee(frame: Frame, text: Text | undefined): void {
  const own = printedText(frame);
  if (text && !isOtherContent(own) && (isOpen(text) || isOpen(own))) advance(frame, text);
}

export function print(frame: Frame, value: Value, event: SinkEvent): void {
  const taints = textTaints(frame, value, event.site);
  if (frame.tracing && !frame.specialisation && !frame.output.printedBefore.has(event.site))
    frame.output.printedBefore.set(event.site, printedText(frame) ?? EMPTY_TEXT);
  for (const { origin, kinds } of taints)
    if (origin.kind === 'parameter' && kinds & Kind.Html) frame.page.printedRaw.add(origin.root);
  if (taints.length > 0)
    sendFlow(frame, (flow) => reachSink(frame, carry(carry(taints, intoSink(Kind.Html)), flow), event));
  catchInBuffer(
    frame,
    frame.note(modify(textValue(textOf(value)), { taints }), { ...event, action: 'through', site: event.site }),
  );
  advance(frame, textOf(value));
}

/** Tells `report` what becomes of text that is printed here: at once and, if it is buffered, again when it is sent. */
export function sendFlow(frame: Frame, report: (flow: Flow) => void): void {
  const position = printedText(frame);
  const [depth, ...otherDepths] = depthsOf(frame);
  const placed = position ? { ...UNCHANGED, contexts: asPrefix(position) } : UNCHANGED;
  const only = (kept: Flow): Flow => andThen(placed, kept, false) ?? kept;
  const isHeld = depth !== undefined && depth > 0 && otherDepths.length === 0;
  const isOffPage = isOtherContent(position) || isCalledOffPage(frame);
  if (!isHeld && !isOffPage) return report(placed);
  report(only(NOT_AS_HTML));
  if (isHeld && !isOffPage)
    frame.page.heldOutput.set(depth, [...(frame.page.heldOutput.get(depth) ?? []), () => report(only(AS_HTML))]);
}

export function isBuffering(frame: Frame): boolean {
  return depthsOf(frame).some(Boolean);
}

function depthsOf({ state }: Frame): readonly number[] {
  return state.has(DEPTH) ? (state.get(state.slot(DEPTH)).constants ?? []).map(Number) : [];
}

export function catchInBuffer(frame: Frame, text: Value): void {
  const { state } = frame;
  for (const depth of depthsOf(frame).filter(Boolean)) {
    const slot = state.slot(bufferAt(depth));
    state.set(slot, compacted(frame, append(frame, state.get(slot), text, 0), 0));
  }
}

export type BufferAction = 'start' | 'read' | 'erase' | 'flush' | 'end';

/** Returns the innermost buffer's text. Only buffers that the function has started itself are followed. */
export function useBuffer(frame: Frame, action: BufferAction): Value {
  const { state } = frame;
  const slot = state.slot(DEPTH);
  const depths = depthsOf(frame);
  const open = depths.filter(Boolean);
  const text = joinAll([ofType(Type.String), ...open.map((depth) => state.get(state.slot(bufferAt(depth))))]);
  const changeDepth = (change: number): void =>
    state.set(
      slot,
      depths.length > 0 ? joinAll(depths.map((depth) => constant(Math.max(0, depth + change)))) : UNKNOWN,
    );
  if (action === 'flush') for (const depth of open) release(frame, depth);
  if (action === 'start' || action === 'end') changeDepth(action === 'start' ? 1 : -1);
  if (action === 'start' || action === 'erase') {
    for (const depth of depthsOf(frame).filter(Boolean)) {
      state.set(state.slot(bufferAt(depth)), EMPTY_STRING);
      if (action === 'start') frame.page.heldOutput.delete(depth);
    }
  }
  return text;
}

/** PHP sends the buffers that are still open when the script ends. */
export function releaseBuffers(frame: Frame): void {
  for (const depth of depthsOf(frame)) for (let each = depth; each > 0; each--) release(frame, each);
}

function release(frame: Frame, depth: number): void {
  // While the text is held, a header can still be sent.
  if (isOtherContent(printedText(frame))) return;
  for (const report of frame.page.heldOutput.get(depth) ?? []) report();
}
