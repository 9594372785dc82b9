/* PHP's references. A variable that is one has no value of its own, and stands for another place. */
import type { Expression, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { keyOf, withoutElement } from '../../domain/arrays';
import { fieldName, fieldStep, Origin, THIS } from '../../domain/origin';
import { onlyConstant } from '../../domain/scalars';
import { loosen } from '../../domain/traverse';
import { constant, ofType, type Value } from '../../domain/value';
import type { Inputs } from '../calls/inputs';
import { isPlain } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { callAccessor } from '../guards/presence';
import { evaluate } from '../interpreter';
import { globalSlot } from './globals';
import { UNDEFINED } from './initial-values';
import { placeOf, sharedPlace, variablePlace, type Place } from './places';
import { read } from './reads';
import { assign, refine } from './writes';

type Aliases = ReadonlyMap<number, Place>;

/** `$target = &$source` */
export function bindReference(frame: Frame, target: Expression, source: Expression): Value {
  const written = placeOf(frame, source);
  const place =
    written.is === 'temporary' && frame.heap.reference?.at === source.at ? frame.heap.reference.place : written;
  const value = read(frame, written, source.at);
  if (target.op === 'variable' && place.is !== 'temporary' && !mentions(place, target.slot)) {
    const isAppend = place.is === 'element' && !place.key;
    detach(frame, target.slot, target.at);
    frame.setAlias(target.slot, isAppend ? { ...place, key: ofType(Type.Int) } : place);
    return value;
  }
  if (target.op === 'variable') frame.setAlias(target.slot, undefined);
  assign(frame, target, loosen(value));
  if (target.op !== 'variable') follow(frame, source, placeOf(frame, target));
  return value;
}

/** Lets a plain variable stand for the place that has been given a reference to it. */
function follow(frame: Frame, source: Expression, holder: Place): void {
  if (
    source.op !== 'variable' ||
    frame.heap.aliases.has(source.slot) ||
    source.slot < frame.fn.signature.parameters.length
  )
    return;
  if (frame.program.models.superglobals.has(frame.state.nameOf(source.slot))) return;
  const isFixed = holder.is !== 'element' || (holder.key && onlyConstant(holder.key) !== undefined);
  if (isFixed && !mentions(holder, source.slot)) frame.setAlias(source.slot, holder);
}

/** For `$list = [&$item]` and `[&$item] = $list`, once the values have been assigned. */
export function bindItems(frame: Frame, target: Expression, source: Expression): void {
  const [literal, array] = target.op === 'array' ? [target, source] : [source, target];
  if (literal.op !== 'array' || !isPlain(array) || !literal.items.some(({ byReference }) => byReference)) return;
  let position = 0;
  for (const { key, value, byReference } of literal.items) {
    const keyValue = key ? evaluate(frame, key) : constant(position++);
    if (byReference && value) follow(frame, value, { is: 'element', array: placeOf(frame, array), key: keyValue });
  }
}

function mentions(place: Place, slot: number): boolean {
  if (place.is === 'slot') return place.slot === slot;
  if (place.is === 'some') return place.places.some((each) => mentions(each, slot));
  return place.is === 'element' && mentions(place.array, slot);
}

/** Before a variable gets another meaning, the references to it take its value along. */
function detach(frame: Frame, slot: number, site: Site): void {
  const { state } = frame;
  for (const [other, place] of frame.heap.aliases) {
    if (place.is !== 'slot' || place.slot !== slot || other === slot) continue;
    const heir = state.slot(`former ${site}`);
    state.set(heir, state.get(slot));
    frame.setAlias(other, { is: 'slot', slot: heir });
  }
}

export function unset(frame: Frame, target: Expression): void {
  if (target.op === 'variable') {
    detach(frame, target.slot, target.at);
    frame.setAlias(target.slot, undefined);
    return frame.state.set(target.slot, UNDEFINED);
  }
  const place = placeOf(frame, target);
  callAccessor(frame, place, '__unset', 'offsetUnset', target.at);
  if (place.is !== 'element') return refine(frame, place, () => UNDEFINED, target.at);
  const { key } = place;
  if (key) refine(frame, place.array, (array) => withoutElement(array, key), target.at);
}

/** The references after two branches that both started with `before`. */
export function eitherAliases(before: Aliases, first: Aliases, second: Aliases): Aliases {
  if (first === before || second === before) return first === before ? second : first;
  const all = new Map(first);
  for (const [slot, place] of second) {
    const other = first.get(slot);
    const isSame =
      other === before.get(slot) ||
      other === place ||
      (other?.is === 'slot' && place.is === 'slot' && other.slot === place.slot);
    if (place !== before.get(slot)) all.set(slot, other && !isSame ? { is: 'some', places: [other, place] } : place);
  }
  return all;
}

/** For `return $place` in a function that returns a reference: that place, as callers know it. */
export function originOfPlace(frame: Frame, expression: Expression): Origin | undefined {
  if (!isPlain(expression)) return undefined;
  const originOf = (place: Place): Origin | undefined => {
    if (place.is === 'element') {
      const key = place.key && onlyConstant(place.key);
      return key === undefined ? undefined : originOf(place.array)?.extend(keyOf(key));
    }
    if (place.is === 'property')
      return place.names.length === 1 ? originOf(place.holder)?.extend(fieldStep(place.names[0] ?? '')) : undefined;
    if (place.is !== 'slot') return undefined;
    const name = frame.state.nameOf(place.slot);
    if (place.slot < frame.fn.signature.parameters.length) return Origin.of('parameter', place.slot);
    if (name.startsWith('shared ')) return Origin.of('cell', name.slice('shared '.length));
    return name === 'this'
      ? THIS
      : name.startsWith('global ')
        ? Origin.of('global', name.slice('global '.length))
        : undefined;
  };
  const origin = originOf(placeOf(frame, expression));
  return origin?.isExact ? origin : undefined;
}

/** The caller's place for what `originOfPlace` gave. */
export function referencedPlace(inputs: Inputs, origin: Origin): Place | undefined {
  const { frame, positions, call } = inputs;
  const { parent, step, kind, name, position } = origin;
  if (parent) {
    const holder = referencedPlace(inputs, parent);
    const field = fieldName(step);
    if (!holder || field === undefined) return holder && { is: 'element', array: holder, key: constant(step) };
    return { is: 'property', holder, object: read(frame, holder, call.at), names: [field] };
  }
  if (kind === 'cell') return sharedPlace(frame, name);
  if (kind === 'global') return variablePlace(frame, globalSlot(frame, name));
  const expression = positions[position]?.expression;
  return expression && isPlain(expression)
    ? placeOf(frame, expression)
    : { is: 'temporary', value: inputs.valueOf(origin) };
}
