/* Reading from places. */
import type { Expression, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { elementAt } from '../../domain/arrays';
import { join, joinAll, modify } from '../../domain/operations';
import { ANY_KEY, ELEMENTS, PASSED_REQUEST } from '../../domain/origin';
import { onlyConstant } from '../../domain/scalars';
import { isFreshInput, mapTaints, taintOf, type Taint } from '../../domain/taint';
import { mapAllTaints, someTaint } from '../../domain/traverse';
import { constant, NOTHING, UNKNOWN, UNSET, type Value } from '../../domain/value';
import { callMagic, callMethod } from '../calls/dispatch';
import { hasMethod } from '../calls/targets';
import type { Frame } from '../frame';
import { amendedProperty } from '../modelled/amendments';
import { sourcesFor } from '../wires/sources';
import { persistedKey } from './globals';
import { readAnyProperty, readProperty } from './objects';
import { underOtherKeys } from './open-elements';
import type { Place } from './places';
import { withSharedTypes } from './shared-state';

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
        superglobalElement(frame, place, site) ?? notedElement(frame, readArray(frame, place, site), place.key, site)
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

export function readArray(frame: Frame, { array, base }: Place & { is: 'element' }, site: Site): Value {
  const value = read(frame, array, site);
  return base ? observed(frame, base, value) : value;
}

/** After `$query = $_GET`, only the key tells one input from another. */
function notedElement(frame: Frame, array: Value, key: Value | undefined, site: Site): Value {
  const value = readElement(frame, array, key, site);
  if (!frame.tracing || !key || typeof onlyConstant(key) !== 'string') return value;
  // What a framework passes has no read of its own, so it counts even after its keys have been listed.
  const isOfWhole = (taint: Taint): boolean => array.taints.includes(taint) || taint.origin === PASSED_REQUEST;
  const taints = mapTaints(value.taints, (taint) =>
    (taint.origin.isSource ? taint.cause && isOfWhole(taint) : taint.origin.isPart)
      ? taintOf(taint.origin, taint, { from: [], ...taint.cause, element: { fn: frame.fn, site } })
      : taint,
  );
  return taints === value.taints ? value : modify(value, { taints });
}

function superglobalElement(frame: Frame, { array, key }: Place & { is: 'element' }, site: Site): Value | undefined {
  if (array.is !== 'slot' || !key) return undefined;
  const { state, program } = frame;
  const variable = state.nameOf(array.slot);
  const superglobal = program.models.superglobals.get(variable);
  const name = superglobal && onlyConstant(key);
  if (!superglobal || typeof name !== 'string') return undefined;
  if (superglobal.element && !state.get(array.slot).shape?.known.has(name))
    return atSource(frame, superglobal.element(name, sourcesFor(frame)), site);
  if (!superglobal.persists) return undefined;
  const all = read(frame, array, site);
  const value = join(readElement(frame, all, key, site), underOtherKeys(all, name));
  const mayBeStored = value.type & (Type.Object | Type.Array) && value.classes.length === 0;
  return mayBeStored ? withSharedTypes(frame, value, persistedKey(variable, name)) : value;
}

export function readElement(frame: Frame, array: Value, key: Value | undefined, site: Site): Value {
  if (!key) return UNSET;
  if (array.classes.length === 0 || !hasMethod(frame, array, 'offsetGet'))
    return isComputedKey(key) ? underComputedKey(array, key) : elementAt(array, key);
  const offset = callMethod(frame, array, 'offsetGet', [key], site);
  return array.type & Type.Array ? join(offset, elementAt(array, key)) : offset;
}

/** A name that is not known, and is not the client's choice. */
function isComputedKey({ constants, type, taints }: Value): boolean {
  return !constants && (type & Type.String) !== 0 && !taints.some(isFreshInput);
}

/** The solver is told, since it alone knows whether the array has other elements than the tainted one. */
function underComputedKey(array: Value, key: Value): Value {
  const element = elementAt(array, key);
  if (array.taints.length === 0) return element;
  const taints = mapTaints(element.taints, (taint) => {
    const { parent, step } = taint.origin;
    return parent && step === ELEMENTS && array.taints.some(({ origin }) => origin === parent)
      ? taintOf(parent.extend(ANY_KEY), taint, taint.cause)
      : taint;
  });
  return modify(element, { taints });
}

/** Branches that have met may have merged a fresh source with one that has a history. */
function lacksHistory({ cause }: Taint, merges = 6): boolean {
  if (!cause) return true;
  const isMerge = !cause.event;
  return isMerge && merges > 0 && cause.from.some((from) => lacksHistory(from, merges - 1));
}

/** A source with no history yet has just been read from a superglobal. */
function isJustRead(taint: Taint): boolean {
  return taint.origin.isSource && lacksHistory(taint);
}

function atSource(frame: Frame, value: Value, site: Site): Value {
  if (!frame.tracing || !someTaint(value, isJustRead)) return value;
  const cause = { from: [], event: { fn: frame.fn, action: 'source', site } } as const;
  return mapAllTaints(value, (taints) =>
    mapTaints(taints, (taint) => (isJustRead(taint) ? taintOf(taint.origin, taint, cause) : taint)),
  );
}

export function readVariable(frame: Frame, slot: number, site: Site): Value {
  const { state } = frame;
  const { aliases } = frame.heap;
  const alias = aliases.size > 0 ? aliases.get(slot) : undefined;
  const value = alias ? read(frame, alias, site) : atSource(frame, state.get(slot), site);
  // A variable that only an included file names.
  if (slot < frame.fn.body.variables.length || state.isChanged(slot)) return value;
  return join(value, elementAt(state.get(state.slot(EXTRACTED)), constant(state.nameOf(slot))));
}

/** An array of the variables that were set without being named, which an included file may read. */
export const EXTRACTED = 'extracted variables';
