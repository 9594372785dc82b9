/* A loop's body is run until the state at its head stops growing. */
import type { Block, Site, Statement, StatementOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { elementsOf, EMPTY_ARRAY, isDefinite, keysOf } from '../../domain/arrays';
import { sameItems } from '../../domain/lists';
import { join, joinAll, modify } from '../../domain/operations';
import { REST } from '../../domain/origin';
import { mapShape } from '../../domain/parts';
import { filterTaints } from '../../domain/taint';
import { joinTexts, literalText } from '../../domain/text';
import {
  isIntegerKey,
  makeShape,
  NOTHING,
  ofType,
  sameValue,
  shapeOf,
  textOf,
  UNKNOWN,
  type Value,
} from '../../domain/value';
import { callMethod } from '../calls/dispatch';
import { hasMethod } from '../calls/targets';
import type { JumpTarget } from '../control';
import type { Frame } from '../frame';
import { countedElement, noteChecked, noteCounted, noteFlagged } from '../guards/checking-loops';
import { test } from '../guards/conditions';
import { evaluate, execute } from '../interpreter';
import { knownElement } from '../state/keyed-elements';
import { readAnyProperty } from '../state/objects';
import type { Snapshot } from '../state/state';
import { assign, setVariables } from '../state/writes';
import { countingUpdates, foreachUpdate, replaceElements } from './element-updates';
import { isGenerator } from './generators';
import { empties, extracts, mayCopy, passesOver } from './keyed-loops';
import { isPlain } from './literal-parts';

/** Each pass moves taint one assignment further back. Widening makes real loops settle well before this. */
const USUAL_PASSES = 30;

/** `pass` runs one iteration, and returns the state in which the loop ends instead. */
function repeat(frame: Frame, loop: Statement, pass: (jumps: JumpTarget) => Snapshot | undefined): void {
  const { state } = frame;
  const { loopHeads } = frame.control;
  const jumps: JumpTarget = {};
  let exit: Snapshot | undefined;
  frame.control.jumps.push(jumps);
  frame.control.loopDepth++;
  // An inner loop starts from where it got to last time, so that nesting does not multiply the passes.
  const head = state.merge(state.take(), loopHeads.get(loop)) ?? [];
  let earlier: Snapshot | undefined;
  const beforePass = frame.graph.beforeLoop();
  for (let count = 1; ; count++) {
    beforePass();
    state.restore(head.slice());
    exit = state.merge(exit, pass(jumps));
    if (!grow(frame, head, state.take())) break;
    // A bound can take away what the next pass adds again. Once the head repeats itself, all its states have been run.
    if (earlier && sameItems(earlier, head, sameInSlot)) break;
    if (count % USUAL_PASSES === 0) earlier = head.slice();
  }
  if (--frame.control.loopDepth > 0) loopHeads.set(loop, head);
  else loopHeads.clear();
  frame.control.jumps.pop();
  if (!exit && !jumps.broken) frame.exits.atEnd = state.merge(frame.exits.atEnd, head.slice());
  state.restore(state.merge(exit, jumps.broken));
}

function sameInSlot(a: Value | undefined, b: Value | undefined): boolean {
  return a && b ? sameValue(a, b) : a === b;
}

export function grow({ state }: Frame, head: Snapshot, back: Snapshot | undefined): boolean {
  let grew = false;
  for (let slot = 0; back && slot < back.length; slot++) {
    const next = back[slot];
    const current = head[slot];
    head[slot] = current;
    if (!next || next === current) continue;
    const old = current ?? state.initial(slot);
    const joined = state.unwatched(join(old, next));
    const isSame = sameValue(old, joined);
    head[slot] = isSame ? joined : widen(old, joined);
    grew ||= state.isWatched(old) || (!isSame && !sameValue(old, head[slot] ?? NOTHING));
  }
  return grew;
}

/** Gives up on the constants and list positions that change from one pass to the next. */
function widen(old: Value, next: Value): Value {
  if (old === next || old.type === Type.None || (old.type & ~(Type.Unset | Type.Null)) === 0) return next;
  const constants = next.constants?.length === old.constants?.length ? next.constants : undefined;
  let shape = next.shape;
  if (shape && old.shape && shape !== old.shape) {
    const before = old.shape;
    const parts: Record<string, Value | undefined> = {
      '\0listed': before.listed,
      [REST]: before.rest,
      '\0keys': before.keys,
    };
    const widened = mapShape(shape, (part, step) => widen(before.known.get(step) ?? parts[step] ?? NOTHING, part));
    const added = [...widened.known].filter(([key]) => isIntegerKey(key) && !before.known.has(key));
    const known = new Map([...widened.known].filter(([key]) => !isIntegerKey(key) || before.known.has(key)));
    const listed = joinAll([widened.listed, ...added.map(([, part]) => part)]);
    shape = added.length === 0 ? widened : makeShape(known, listed, widened.rest, join(widened.keys, ofType(Type.Int)));
  }
  return modify(next, { constants, shape });
}

function runBody(frame: Frame, body: Block, jumps: JumpTarget): void {
  execute(frame, body);
  frame.state.include(jumps.continued);
  jumps.continued = undefined;
}

export function executeLoop(frame: Frame, loop: StatementOf<'loop'>): void {
  const { state } = frame;
  const testOnce = (): Snapshot | undefined => {
    if (!loop.test || !state.live) return undefined;
    const { whenTrue, whenFalse } = test(frame, loop.test);
    state.restore(whenTrue);
    return whenFalse;
  };
  const updates = countingUpdates(frame, loop);
  const counted = countedElement(frame, loop);
  if (counted?.key) assign(frame, counted.key, ofType(Type.Int));
  let survivors: Value | undefined = NOTHING;
  repeat(frame, loop, (jumps) => {
    for (const update of updates) update.beginPass();
    const early = loop.testsLast ? undefined : testOnce();
    runBody(frame, loop.body, jumps);
    for (const update of updates) update.endPass(jumps.broken);
    if (counted && survivors && state.live) {
      const known = jumps.broken ? undefined : knownElement(frame, counted);
      survivors = known && join(survivors, known);
    }
    execute(frame, loop.step);
    return loop.testsLast ? testOnce() : early;
  });
  for (const update of updates) update.finish();
  if (counted && survivors !== NOTHING && updates.length === 0) noteCounted(frame, counted.base, survivors);
}

/** The keys and the values that `foreach` gets from an array or an object. */
export function iterate(frame: Frame, subject: Value, site: Site, depth = 0): [Value, Value] {
  if ((subject.classes.length === 0 && subject.objects.length === 0) || isGenerator(subject))
    return [keysOf(subject), elementsOf(subject)];
  const ownTaints =
    subject.type & Type.Array ? subject.taints : filterTaints(subject.taints, ({ origin }) => !origin.isExact);
  let [keys, elements] = [
    keysOf(modify(subject, { taints: ownTaints })),
    elementsOf(modify(subject, { taints: ownTaints })),
  ];
  if (depth < 2 && hasMethod(frame, subject, 'getIterator')) {
    const inner = iterate(frame, callMethod(frame, subject, 'getIterator', [], site), site, depth + 1);
    [keys, elements] = [join(keys, inner[0]), join(elements, inner[1])];
  } else if (hasMethod(frame, subject, 'current')) {
    keys = join(keys, callMethod(frame, subject, 'key', [], site));
    elements = join(elements, callMethod(frame, subject, 'current', [], site));
  } else elements = joinAll([elements, elementsOf(subject), readAnyProperty(frame, subject)]);
  return [keys, elements];
}

export function executeForeach(frame: Frame, loop: StatementOf<'foreach'>): void {
  const { state } = frame;
  const { subject, key, value, byReference } = loop;
  const array = evaluate(frame, subject);
  if (extracts(loop) && array.classes.length === 0) return setVariables(frame, array, true, subject.at);
  const passes = passesOver(frame, loop, array);
  if (passes) return unroll(frame, loop, passes);
  const [anyKeys, elements] = iterate(frame, array, subject.at);
  const keys = key ? withHeaderNames(anyKeys, array) : anyKeys;
  const hasElement = array.type === Type.Array && [...shapeOf(array).known.values()].some(isDefinite);
  let isCutShort = false;
  let survivors = NOTHING;
  if (value.op === 'variable' && byReference) frame.setAlias(value.slot, undefined);
  const update = foreachUpdate(frame, loop, elements);
  const isEmptied = !update && !byReference && array.classes.length === 0 && empties(loop);
  if (isEmptied) assign(frame, subject, EMPTY_ARRAY);
  const copies = mayCopy(loop, array);
  if (copies) frame.control.copying.push({ loop, array, keys, elements });
  repeat(frame, loop, (jumps) => {
    const exhausted = hasElement ? undefined : state.save();
    update?.beginPass();
    // Even the body of a loop over an empty array is checked: the array may be filled in ways that were not seen.
    if (key) assign(frame, key, keys.type === Type.None ? UNKNOWN : keys);
    assign(frame, value, elements.type === Type.None && array.type !== Type.None ? UNKNOWN : elements);
    runBody(frame, loop.body, jumps);
    update?.endPass(jumps.broken);
    if (state.live && byReference && isPlain(value)) survivors = join(survivors, evaluate(frame, value));
    else if (state.live && value.op === 'variable') survivors = join(survivors, state.get(value.slot));
    isCutShort = jumps.broken !== undefined;
    return hasElement ? state.save() : exhausted;
  });
  if (copies) frame.control.copying.pop();
  update?.finish();
  if (byReference) replaceElements(frame, subject, survivors, isCutShort);
  if (isEmptied && isCutShort) assign(frame, subject, join(evaluate(frame, subject), array));
  if (byReference || isEmptied || update || array.classes.length > 0) return;
  if (!isCutShort) noteChecked(frame, loop, elements, survivors);
  noteFlagged(frame, loop, elements);
}

/** One pass for each name, so that `foreach (['a', 'b'] as $name) $_GET[$name] = ...` replaces just those. */
function unroll(frame: Frame, { key, value, body }: StatementOf<'foreach'>, passes: readonly [Value, Value][]): void {
  const jumps: JumpTarget = {};
  frame.control.jumps.push(jumps);
  for (const [name, element] of passes) {
    if (!frame.state.live) break;
    if (key) assign(frame, key, name);
    assign(frame, value, element);
    runBody(frame, body, jumps);
  }
  frame.control.jumps.pop();
  frame.state.include(jumps.broken);
}

/** Among keys that are not all known, the name of a header still tells what the loop does to the page. */
function withHeaderNames(keys: Value, { shape }: Value): Value {
  const names = keys.constants || !shape ? [] : [...shape.known.keys()].filter((name) => /^content-/i.test(name));
  return names.length > 0 ? modify(keys, { text: names.map(literalText).reduce(joinTexts, textOf(keys)) }) : keys;
}
