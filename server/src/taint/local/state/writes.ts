/* Writing to places, and narrowing what they hold. */
import type { Expression, ExpressionOf, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import {
  appended,
  definite,
  elementAt,
  EMPTY_ARRAY,
  isDefinite,
  withElement,
  withPart,
  withUnknownKey,
} from '../../domain/arrays';
import { Kind } from '../../domain/kinds';
import { join, modify } from '../../domain/operations';
import { onlyConstant, stringsOf } from '../../domain/scalars';
import { isFreshInput, mapTaints, taintOf, type Taint, type Taints } from '../../domain/taint';
import { mapAllTaints, someTaint } from '../../domain/traverse';
import { constant, isInert, ofType, shapeOf, UNKNOWN, UNSET, type Value } from '../../domain/value';
import { callMagic, callMethod } from '../calls/dispatch';
import { hasMethod } from '../calls/targets';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { forgetComposites } from '../guards/composites';
import { narrowGetter, propertyKey } from '../guards/repeated-reads';
import { evaluate } from '../interpreter';
import { amendedVariable } from '../modelled/amendments';
import { checkSink } from '../output/sinks';
import { compacted } from '../wires/marks';
import { publishIfGlobal } from './globals';
import { forgetElements, hasVariableKey, setKnownElement } from './keyed-elements';
import { isHeldByValue, readProperty, writeAnyField, writeField, writeProperty } from './objects';
import { placeOf, variablePlace, type Place } from './places';
import { EXTRACTED, observed, read, readArray, readElement } from './reads';
import { storeShared } from './shared-state';

/** Changing one key of a superglobal is not where the traces of its other keys start. */
function unread({ tracing, program, state }: Frame, slot: number, value: Value): Value {
  if (!tracing || !program.models.superglobals.has(state.nameOf(slot))) return value;
  const forget = (isStale: (taint: Taint) => boolean) => (taints: Taints) =>
    mapTaints(taints, (taint) => (taint.origin.isSource && isStale(taint) ? taintOf(taint.origin, taint) : taint));
  const parts = mapAllTaints(
    value,
    forget(({ cause }) => cause?.event?.action === 'source'),
  );
  return modify(parts, { taints: forget(() => true)(value.taints) });
}

export function writeVariable(frame: Frame, slot: number, value: Value, site: Site): void {
  write(frame, variablePlace(frame, slot), value, site);
}

/** `added` is the part of the value that is new, which is all that shared state needs to hear of. */
export function write(frame: Frame, place: Place, value: Value, site: Site, added = value): void {
  switch (place.is) {
    case 'slot': {
      frame.state.set(place.slot, unread(frame, place.slot, compacted(frame, value, site)));
      noteAssignment(frame, place.slot, value);
      if (frame.equalities.keyedElements) forgetElements(frame, place.slot);
      frame.equalities.copies?.forget(place.slot);
      if (frame.equalities.composites) forgetComposites(frame, place.slot);
      if (isInert(added)) return;
      if (!frame.heap.sharedSlots.has(place.slot)) return publishIfGlobal(frame, place.slot, added, site);
      return storeShared(frame, frame.state.nameOf(place.slot).slice('shared '.length), added, site);
    }
    case 'element':
      return writeElement(frame, place, value, site, added);
    case 'property':
      return writeProperties(frame, place, compacted(frame, value, site), site);
    case 'some':
      for (const each of place.places) write(frame, each, join(read(frame, each, site), value), site, added);
      return;
    case 'temporary':
  }
}

function writeElement(frame: Frame, place: Place & { is: 'element' }, given: Value, site: Site, added: Value): void {
  const { array: holder, key } = place;
  const array = readArray(frame, place, site);
  const value = compacted(frame, given, site);
  if (array.classes.length > 0 && hasMethod(frame, array, 'offsetSet')) {
    callMethod(frame, array, 'offsetSet', [key ?? constant(null), value], site);
    if (!(array.type & Type.Array)) return;
  }
  const superglobal = holder.is === 'slot' && frame.program.models.superglobals.get(frame.state.nameOf(holder.slot));
  // Only a caller knows which part of the request is replaced.
  if (superglobal && key && !key.constants) frame.dependsOn(key, Use.Code | Use.RequestKey);
  if (superglobal && superglobal.keyDanger && key)
    checkSink(frame, key, superglobal.keyDanger, { site, subject: `a key of $${frame.state.nameOf(holder.slot)}` });
  const index = key ? frame.note(key, { action: 'assigned', site }) : ofType(Type.Int);
  let changed: Value;
  if (key) changed = withElement(array, index, value);
  else changed = frame.control.loopDepth > 0 ? withUnknownKey(array, index, value) : appended(array, value);
  write(
    frame,
    holder,
    changed,
    site,
    isInert(added) && isInert(index) ? UNKNOWN : withElement(EMPTY_ARRAY, index, added),
  );
}

function writeProperties(frame: Frame, place: Place & { is: 'property' }, value: Value, site: Site): void {
  const { holder, object, names } = place;
  const [only] = names;
  if (only === undefined) {
    writeAnyField(frame, object, value);
    callMagic(frame, object, '__set', [place.name ?? UNKNOWN, value], site);
  }
  for (const name of names) {
    writeProperty(
      frame,
      object,
      name,
      names.length > 1 ? join(readProperty(frame, object, name, site), value) : value,
      site,
    );
  }
  if (object.classes.length > 0 || !isHeldByValue(frame, object)) return;
  const changed =
    only === undefined || names.length > 1 ? withUnknownKey(object, UNKNOWN, value) : withPart(object, only, value);
  write(frame, holder, modify(changed, { type: Type.Object }), site);
}

/** Narrows what is known of a place, without counting as a write that others could see. */
export function refine(frame: Frame, place: Place, change: (value: Value) => Value, site: Site): void {
  if (place.is === 'slot') frame.state.set(place.slot, unread(frame, place.slot, change(read(frame, place, site))));
  else if (place.is === 'element') {
    const key = place.key && onlyConstant(place.key);
    if (key === undefined) return;
    const narrow = (array: Value): Value =>
      array.type & Type.Array && array.classes.length === 0
        ? modify(withElement(array, constant(key), change(elementAt(array, constant(key)))), { type: array.type })
        : array;
    refine(frame, place.array, narrow, site);
  } else if (place.is === 'property' && place.names.length === 1) {
    const {
      object,
      holder,
      names: [name = ''],
    } = place;
    if (narrowGetter(frame, propertyKey(object, name), change)) return;
    const narrowed = change(read(frame, place, site));
    if (!isHeldByValue(frame, object)) writeField(frame, object, name, narrowed, site, []);
    else refine(frame, holder, (held) => modify(withPart(held, name, narrowed), { type: held.type }), site);
  }
}

export function assign(frame: Frame, target: Expression, value: Value): void {
  if (target.op === 'array') return destructure(frame, target, value);
  const assigned = frame.note(isDefinite(value) ? value : join(definite(value), constant(null)), {
    action: 'assigned',
    site: target.at,
  });
  const isUnknown =
    target.op === 'variable' && value.taints.length === 0 && value.type === Type.Any && !value.constants;
  const noted = observed(
    frame,
    target,
    isUnknown ? amendedVariable(frame, frame.state.nameOf(target.slot), assigned) : assigned,
  );
  const place = placeOf(frame, target);
  write(frame, place, noted, target.at);
  // A write under an unknown key only adds to the elements, yet this one is now known.
  const isWeak = place.is === 'element' && !place.key?.constants && hasVariableKey(target);
  // A key that is itself an element, as of `$GLOBALS`, may change unseen.
  const hasOwnKey = target.op === 'index' && target.key?.op !== 'index';
  if (isWeak && hasOwnKey && !noted.shape && someTaint(read(frame, place, target.at), isFreshInput))
    setKnownElement(frame, target, noted);
}

function destructure(frame: Frame, { items, at }: ExpressionOf<'array'>, array: Value): void {
  items.forEach(({ key, value }, position) => {
    if (value) assign(frame, value, readElement(frame, array, key ? evaluate(frame, key) : constant(position), at));
  });
}

/** As `extract` does. */
export function setVariables(frame: Frame, array: Value, overwrites: boolean, site: Site): void {
  const { known } = shapeOf(array);
  const add = (place: Place, value: Value): void => {
    const old = read(frame, place, site);
    const isTaken = !overwrites && isDefinite(old) && !old.taints.some(({ origin }) => origin.kind === 'variable');
    if (!isTaken) write(frame, place, overwrites && isDefinite(value) ? value : join(old, definite(value)), site);
  };
  const { state, fn, program } = frame;
  fn.body.variables.forEach((name, slot) => {
    const value = elementAt(array, constant(name));
    const isOwn = name === 'this' || program.models.superglobals.has(name);
    // A caller's array is not meant to replace the parameters, or the name of the template that is to get it.
    const isKept =
      !someTaint(value, isFreshInput) &&
      (slot < fn.signature.parameters.length || stringsOf(state.get(slot)).some((text) => /\.\w+$/.test(text)));
    if (!isOwn && !isKept && !known.has(name) && value !== UNSET) add(variablePlace(frame, slot), value);
  });
  state.set(state.slot(EXTRACTED), join(state.get(state.slot(EXTRACTED)), array));
  for (const [name, value] of known)
    if (/^[a-z_]\w*$/i.test(name) && name !== 'this') add(variablePlace(frame, frame.state.slot(name)), value);
}

/** A check of a parameter counts for the argument only while that is all in it, as it is after `trim`. */
export function noteAssignment({ fn, equalities }: Frame, slot: number, value: Value): void {
  const { replaced, assignedParameters } = equalities;
  if (slot >= fn.signature.parameters.length) return;
  assignedParameters.add(slot);
  const isKept = ({ origin, kinds }: Taint): boolean =>
    origin.position === slot && !origin.isPart && (kinds & Kind.Tainted) === Kind.Tainted.valueOf();
  if (!value.taints.some(isKept)) replaced.add(slot);
}
