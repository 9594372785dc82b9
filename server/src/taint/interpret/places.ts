/* Whatever can be assigned to: variables, elements, properties. */
import type { Expression, ExpressionOf, Site } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import {
  appended,
  definite,
  elementAt,
  EMPTY_ARRAY,
  isDefinite,
  withElement,
  withPart,
  withUnknownKey,
} from '../domain/arrays';
import { Distance } from '../domain/distance';
import { onlyConstant, stringsOf } from '../domain/scalars';
import { isFreshInput, mapTaints, taintOf, travel, type Taint } from '../domain/taint';
import { mapAllTaints, someTaint } from '../domain/traverse';
import {
  classKey,
  constant,
  isInert,
  join,
  joinAll,
  modify,
  NOTHING,
  ofType,
  shapeOf,
  UNKNOWN,
  UNSET,
  type Value,
} from '../domain/value';
import { pruned } from '../pools';
import { Use } from '../summary';
import { amendedProperty, amendedVariable } from './amendments';
import { evaluateName, evaluateOwner } from './calls';
import { noteAssignment } from './checks';
import { applyType } from './declared-types';
import { callMagic, callMethod, hasMethod } from './dispatch';
import { evaluate } from './expressions';
import type { Frame } from './frame';
import { globalSlot, publishIfGlobal } from './globals';
import { isSamePlace } from './literal-parts';
import { propertyOf } from './lookups';
import { isHeldByValue, readAnyProperty, readProperty, writeAnyField, writeField, writeProperty } from './objects';
import { storeShared } from './shared-state';
import { sourcesFor } from './sources';

export type Place =
  | { readonly is: 'slot'; readonly slot: number }
  /** Without a key, it is the next element. */
  | { readonly is: 'element'; readonly array: Place; readonly key: Value | undefined }
  /** Without names, it is any property. */
  | {
      readonly is: 'property';
      readonly holder: Place;
      readonly object: Value;
      readonly names: readonly string[];
      readonly name?: Value;
    }
  /** One of several, or any variable at all. */
  | { readonly is: 'some'; readonly places: readonly Place[] }
  | { readonly is: 'temporary'; readonly value: Value };

/** An array of the variables that were set without being named, which an included file may read. */
const EXTRACTED = 'extracted variables';

export function sharedPlace(frame: Frame, key: string): Place {
  const slot = frame.state.slot(`shared ${key}`);
  frame.sharedSlots.add(slot);
  return { is: 'slot', slot };
}

export function variablePlace(frame: Frame, slot: number): Place {
  return frame.aliases.get(slot) ?? { is: 'slot', slot };
}

function anyVariable(frame: Frame): Place {
  const { state, fn, program } = frame;
  const named = fn.body.variables.flatMap((name, slot) =>
    name === 'this' || program.models.superglobals.has(name) ? [] : [slot],
  );
  const others: Place = { is: 'element', array: { is: 'slot', slot: state.slot(EXTRACTED) }, key: UNKNOWN };
  return { is: 'some', places: [...named.map((slot) => variablePlace(frame, slot)), others] };
}

function oneOf(places: readonly Place[]): Place {
  return places.length === 1 && places[0] ? places[0] : { is: 'some', places };
}

export function placeOf(frame: Frame, expression: Expression): Place {
  switch (expression.op) {
    case 'variable':
      return variablePlace(frame, expression.slot);
    case 'dynamicVariable': {
      const names = evaluateName(frame, expression.name);
      return names.length > 0
        ? oneOf(names.map((name) => variablePlace(frame, frame.state.slot(name))))
        : anyVariable(frame);
    }
    case 'index':
      return elementPlace(frame, expression);
    case 'property': {
      const holder = placeOf(frame, expression.object);
      const object = observed(frame, expression.object, read(frame, holder, expression.object.at));
      if (typeof expression.name === 'string') return { is: 'property', holder, object, names: [expression.name] };
      const name = evaluate(frame, expression.name);
      frame.dependsOn(name, Use.Key);
      return { is: 'property', holder, object, names: stringsOf(name), name };
    }
    case 'staticProperty':
      return staticPlace(frame, expression);
    default:
      return { is: 'temporary', value: evaluate(frame, expression) };
  }
}

function elementPlace(frame: Frame, { base, key }: ExpressionOf<'index'>): Place {
  const current =
    key?.op === 'variable' &&
    frame.currentElements.findLast((each) => each.keySlot === key.slot && isSamePlace(each.array, base));
  if (current) return { is: 'slot', slot: current.slot };
  const array = placeOf(frame, base);
  const keyValue = key && evaluate(frame, key);
  const isOfRequest = array.is === 'slot' && frame.program.models.superglobals.has(frame.state.nameOf(array.slot));
  if (keyValue && !keyValue.constants) frame.dependsOn(keyValue, isOfRequest ? Use.Receiver : Use.Key);
  if (frame.tracing) observed(frame, base, read(frame, array, base.at));
  if (array.is !== 'slot' || frame.state.nameOf(array.slot) !== 'GLOBALS')
    return { is: 'element', array, key: keyValue };
  const name = keyValue && onlyConstant(keyValue);
  if (typeof name !== 'string') {
    if (keyValue) frame.dependsOn(keyValue, Use.Code);
    return frame.isScript && keyValue?.taints.some(isFreshInput)
      ? anyVariable(frame)
      : { is: 'temporary', value: UNKNOWN };
  }
  return variablePlace(frame, globalSlot(frame, name));
}

function staticPlace(frame: Frame, { owner, name }: ExpressionOf<'staticProperty'>): Place {
  const classes = evaluateOwner(frame, owner).map(classKey);
  const places = evaluateName(frame, name).flatMap((property) =>
    classes.map((key) => {
      const { pool = `property ${key}\n${property}`, declaration } = propertyOf(frame, key, property);
      const place = sharedPlace(frame, pool);
      if (declaration && place.is === 'slot') {
        const scope = { path: declaration.path, className: declaration.owner };
        frame.state.setInitial(place.slot, applyType(frame, frame.state.initial(place.slot), declaration, scope));
      }
      return place;
    }),
  );
  return places.length > 0 ? oneOf(places) : { is: 'temporary', value: UNKNOWN };
}

/** Keeps an expression's value for hovers and fixes. */
export function observed(frame: Frame, { at }: Expression, value: Value): Value {
  const { values } = frame.output;
  if (frame.tracing && !frame.specialisation) values.set(at, join(values.get(at) ?? NOTHING, value));
  return value;
}

export function read(frame: Frame, place: Place, site: Site): Value {
  switch (place.is) {
    case 'slot':
      return atSource(frame, frame.state.get(place.slot), site);
    case 'element':
      return (
        superglobalElement(frame, place, site) ?? readElement(frame, read(frame, place.array, site), place.key, site)
      );
    case 'property': {
      const { object, names } = place;
      return names.length > 0
        ? joinAll(
            names.map((name) => amendedProperty(frame, object, name, readProperty(frame, object, name, site), site)),
          )
        : join(readAnyProperty(frame, object), callMagic(frame, object, '__get', [place.name ?? UNKNOWN], site));
    }
    case 'some':
      return joinAll(place.places.map((each) => read(frame, each, site)));
    case 'temporary':
      return place.value;
  }
}

function superglobalElement(frame: Frame, { array, key }: Place & { is: 'element' }, site: Site): Value | undefined {
  if (array.is !== 'slot' || !key) return undefined;
  const { state, program } = frame;
  const element = program.models.superglobals.get(state.nameOf(array.slot))?.element;
  const name = element && onlyConstant(key);
  if (!element || typeof name !== 'string' || state.get(array.slot).shape?.known.has(name)) return undefined;
  return atSource(frame, element(name, sourcesFor(frame)), site);
}

/** For `isset` and `unset`, which objects answer with a method: `magic` for a property, `offset` for an element. */
export function callAccessor(frame: Frame, place: Place, magic: string, offset: string, site: Site): void {
  if (place.is === 'property' && place.name) callMagic(frame, place.object, magic, [place.name], site);
  if (place.is !== 'element' || !place.key || isInert(place.key)) return;
  const array = read(frame, place.array, site);
  if (array.classes.length > 0 && hasMethod(frame, array, offset)) callMethod(frame, array, offset, [place.key], site);
}

/** The operand of `isset` or `empty`. */
export function evaluateTested(frame: Frame, operand: Expression): Value {
  if (operand.op !== 'index' && operand.op !== 'property') return evaluate(frame, operand);
  const place = placeOf(frame, operand);
  callAccessor(frame, place, '__isset', 'offsetExists', operand.at);
  return observed(frame, operand, read(frame, place, operand.at));
}

export function readElement(frame: Frame, array: Value, key: Value | undefined, site: Site): Value {
  if (!key) return UNSET;
  if (array.classes.length === 0 || !hasMethod(frame, array, 'offsetGet'))
    return elementAt(isBlindKey(frame, key) ? asGuess(array) : array, key);
  const offset = callMethod(frame, array, 'offsetGet', [key], site);
  return array.type & Type.Array ? join(offset, elementAt(array, key)) : offset;
}

/** A name that is not known, will not be to a caller, and is not the client's choice. */
function isBlindKey({ fn, specialisation }: Frame, { constants, type, taints }: Value): boolean {
  if (constants ?? (!(type & Type.String) || taints.some(isFreshInput))) return false;
  return (
    fn.body.callCount > Use.Key.valueOf() ||
    specialisation !== undefined ||
    !taints.some(({ origin }) => origin.isInput)
  );
}

/** Of all that shared state holds under its names, one lookup is unlikely to get the dangerous part. */
function asGuess(array: Value): Value {
  if (!array.taints.some(({ origin }) => origin.isShared)) return array;
  return modify(array, {
    taints: mapTaints(array.taints, (taint) => (taint.origin.isShared ? travel([taint], Distance.Lookup)[0] : taint)),
  });
}

/** Branches that have met may have merged a fresh source with one that has a history. */
function lacksHistory({ cause }: Taint, merges = 6): boolean {
  if (!cause) return true;
  const isMerge = !(cause.event ?? cause.link ?? cause.then);
  return isMerge && merges > 0 && cause.from.some((from) => lacksHistory(from, merges - 1));
}

/** A source with no history yet has just been read from a superglobal. */
function atSource(frame: Frame, value: Value, site: Site): Value {
  if (!frame.tracing) return value;
  const cause = { from: [], event: { fn: frame.fn, action: 'source', site } } as const;
  return mapAllTaints(value, (taints) =>
    mapTaints(taints, (taint) =>
      taint.origin.isSource && lacksHistory(taint) ? taintOf(taint.origin, taint, cause) : taint,
    ),
  );
}

/** Changing one key of a superglobal is not where the traces of its other keys start. */
function unread({ tracing, program, state }: Frame, slot: number, value: Value): Value {
  if (!tracing || !program.models.superglobals.has(state.nameOf(slot))) return value;
  return modify(value, {
    taints: mapTaints(value.taints, (taint) => (taint.origin.isSource ? taintOf(taint.origin, taint) : taint)),
  });
}

export function readVariable(frame: Frame, slot: number, site: Site): Value {
  const { state, aliases } = frame;
  const alias = aliases.size > 0 ? aliases.get(slot) : undefined;
  const value = alias ? read(frame, alias, site) : atSource(frame, state.get(slot), site);
  // A variable that only an included file names.
  if (slot < frame.fn.body.variables.length || state.isChanged(slot)) return value;
  return join(value, elementAt(state.get(state.slot(EXTRACTED)), constant(state.nameOf(slot))));
}

export function writeVariable(frame: Frame, slot: number, value: Value, site: Site): void {
  write(frame, variablePlace(frame, slot), value, site);
}

/** `added` is the part of the value that is new, which is all that shared state needs to hear of. */
export function write(frame: Frame, place: Place, value: Value, site: Site, added = value): void {
  switch (place.is) {
    case 'slot': {
      frame.state.set(place.slot, unread(frame, place.slot, value));
      noteAssignment(frame, place.slot, value);
      if (isInert(added)) return;
      if (!frame.sharedSlots.has(place.slot)) return publishIfGlobal(frame, place.slot, added);
      return storeShared(frame, frame.state.nameOf(place.slot).slice('shared '.length), added);
    }
    case 'element':
      return writeElement(frame, place, value, site, added);
    case 'property':
      return writeProperties(frame, place, value, site);
    case 'some':
      for (const each of place.places) write(frame, each, join(read(frame, each, site), value), site, added);
      return;
    case 'temporary':
  }
}

function writeElement(
  frame: Frame,
  { array: holder, key }: Place & { is: 'element' },
  value: Value,
  site: Site,
  added: Value,
): void {
  const array = read(frame, holder, site);
  if (array.classes.length > 0 && hasMethod(frame, array, 'offsetSet')) {
    callMethod(frame, array, 'offsetSet', [key ?? constant(null), value], site);
    if (!(array.type & Type.Array)) return;
  }
  // Only a caller knows which part of the request is replaced.
  if (
    key &&
    !key.constants &&
    holder.is === 'slot' &&
    frame.program.models.superglobals.has(frame.state.nameOf(holder.slot))
  )
    frame.dependsOn(key, Use.Code);
  const index = key ? frame.note(key, { action: 'assigned', site }) : ofType(Type.Int);
  let changed: Value;
  if (key) changed = withElement(array, index, value);
  else changed = frame.loopDepth > 0 ? withUnknownKey(array, index, value) : appended(array, value);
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
    const narrowed = change(read(frame, place, site));
    if (!isHeldByValue(frame, object)) writeField(frame, object, name, narrowed, []);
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
  const keepsOld = frame.program.models.distrustsState && isLasting(frame, place);
  write(frame, place, keepsOld ? join(noted, taintsIn(read(frame, place, target.at))) : noted, target.at, noted);
}

/** Whether it is in a property, a global or a static. */
function isLasting(frame: Frame, place: Place): boolean {
  if (place.is === 'element') return isLasting(frame, place.array);
  return place.is === 'property' || (place.is === 'slot' && frame.state.nameOf(place.slot).includes(' '));
}

function taintsIn(value: Value): Value {
  return value.classes.length > 0 || !someTaint(value)
    ? NOTHING
    : modify(pruned(value), { type: Type.None, constants: [] });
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
