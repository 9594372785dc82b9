/* Puts a function's values into the terms of a summary, within that summary's bounds. */
import { Type } from '../../syntax/types';
import { Distance } from '../domain/distance';
import { Kind } from '../domain/kinds';
import { union } from '../domain/lists';
import { Origin, type Step } from '../domain/origin';
import { isFreshInput, travel, type Taint } from '../domain/taint';
import { forEachPart, loosen, mapParts, someTaint, truncate } from '../domain/traverse';
import {
  isInert,
  isIntegerKey,
  join,
  joinAll,
  makeShape,
  modify,
  NOTHING,
  ofType,
  SHARED_OBJECT,
  UNKNOWN,
  type Value,
} from '../domain/value';
import { isPooled, pruned } from '../pools';
import { NO_VALUES } from '../summary';
import type { Frame } from './frame';
import { globalEffect, superglobalEffect } from './globals';
import { NO_FIELDS, objectSlot, pooledFields } from './objects';
import { coarsen, withPooledFields } from './pooled-values';
import { readVariable } from './reads';
import { escapeObjects, markEscaped } from './shared-state';

const MAX_OBJECTS = 4;
/** Of the fields of an object that is handed out, and of all fields written in objects that came in. */
const MAX_WEIGHT = 20;
const MAX_ARRAY_WEIGHT = 12;
const MAX_DEPTH = 3;

export class Exporter {
  /** The frame's numbers of the objects that are handed out, in the order of their new ones. */
  private readonly exported: number[] = [];

  constructor(private readonly frame: Frame) {}

  value(whole: Value): Value {
    const value = lighten(truncate(whole, MAX_DEPTH));
    // Callers need not be analysed again for a changed flag or table. Strings and pairs may name a file or a method.
    if (isInert(value)) return value.type === Type.String || value.shape?.known.size === 2 ? value : loosen(value);
    if (!this.frame.isDetailed && value.taints.some(({ origin }) => origin.fieldCount > 0))
      return this.value(withPooledFields(this.frame, value));
    const objects = value.objects.reduce<readonly number[]>((all, id) => union(all, [this.objectId(id)]), []);
    const inner = mapParts(value, (part) => (isInert(part) ? part : this.value(part)));
    return modify(inner, {
      objects,
      taints: coarsen(this.frame, value.taints),
    });
  }

  /** Nearly every function can throw some text. Only input that was read nearby is worth following to a handler. */
  thrown(): Value {
    const { thrown, isDetailed } = this.frame;
    const isNear = ({ origin, kinds }: Taint): boolean =>
      origin.isSource
        ? (kinds & Kind.Tainted) !== 0
        : isDetailed && origin.kind === 'parameter' && origin.fieldCount === 0;
    const near = pruned(thrown, (taints) => travel(taints.filter(isNear), Distance.Thrown));
    return near === UNKNOWN ? NOTHING : near;
  }

  private objectId(id: number): number {
    const { exported, frame } = this;
    if (id === SHARED_OBJECT || frame.escapedObjects.has(id)) return SHARED_OBJECT;
    if (!exported.includes(id)) {
      const hasRoom =
        frame.isDetailed &&
        exported.length < MAX_OBJECTS &&
        weightOf(frame.state.get(objectSlot(frame, id))) <= MAX_WEIGHT;
      if (hasRoom) exported.push(id);
      else escapeObjects(frame, [id]);
    }
    return exported.indexOf(id) + 1;
  }

  assigned(): ReadonlyMap<Origin, Value> {
    const { frame } = this;
    const { state, fn, aliases, program } = frame;
    const assigned = new Map<Origin, Value>();
    for (let slot = 0; slot < state.size; slot++) {
      if (!state.isChanged(slot) && !(frame.isScript && aliases.has(slot))) continue;
      const name = state.nameOf(slot);
      const value = readVariable(frame, slot, 0);
      let origin: Origin | undefined;
      if (slot < fn.signature.parameters.length)
        origin = fn.signature.parameters[slot]?.byReference ? Origin.of('parameter', slot) : undefined;
      else if (name.startsWith('global ')) {
        const global = Origin.of('global', name.slice('global '.length));
        const effect = globalEffect(state.initial(slot), value);
        if (effect) assigned.set(global, this.value(effect));
      } else if (program.models.superglobals.has(name)) {
        const effect = superglobalEffect(frame, name, value);
        if (effect) assigned.set(Origin.of('superglobal', name), isInert(effect) ? effect : this.value(effect));
      } else if (name.includes(' ') || name === 'this') continue;
      else if (frame.isScript) origin = Origin.of('variable', name);
      else if (fn.body.captures.some((capture) => capture.byReference && capture.name === name))
        origin = Origin.of('captured', name);
      // Of what its own includes set, a script hands on only what can matter.
      const isPassedOn = slot >= fn.body.variables.length && frame.isScript;
      if (
        origin &&
        (!isPassedOn ||
          value.classes.length > 0 ||
          value.constants?.length ||
          someTaint(value, isFreshInput) ||
          someTaint(value, (taint) => taint.origin.isInput && taint.origin.root !== origin))
      )
        assigned.set(origin, this.value(value));
    }
    return assigned.size > 0 ? assigned : NO_VALUES;
  }

  fields(): ReadonlyMap<Origin, Value> {
    const { frame } = this;
    const changed = new Map<Origin, Value>();
    for (const [origin, slot] of frame.inputObjects) {
      const object = frame.state.get(slot);
      const matters = ([step, value]: [Step, Value]): boolean =>
        (origin.length === 0 && overwrites(value, origin.extend(step))) || addsTaint(value, origin.extend(step));
      const known = new Map([...(object.shape?.known ?? [])].filter(matters));
      const unnamed = object.shape && someTaint(object.shape.rest) ? object.shape.rest : NOTHING;
      if (known.size > 0 || unnamed !== NOTHING)
        changed.set(
          origin,
          modify(NO_FIELDS, { classes: object.classes, shape: makeShape(known, NOTHING, unnamed, NOTHING) }),
        );
    }
    if (changed.size === 0) return NO_VALUES;
    if (frame.isDetailed && [...changed.values()].reduce((sum, fields) => sum + weightOf(fields), 0) <= MAX_WEIGHT) {
      return new Map([...changed].map(([origin, fields]) => [origin, mapParts(fields, (field) => this.value(field))]));
    }
    // Past the bound, the fields go to their pools, and the caller's objects are no longer told apart.
    for (const [origin, fields] of changed) {
      frame.keep(origin);
      for (const { value } of pooledFields(frame, fields)) markEscaped(frame, value);
    }
    return NO_VALUES;
  }

  objects(): Value[] {
    const objects: Value[] = [];
    for (const id of this.exported) {
      const object = this.frame.state.get(objectSlot(this.frame, id));
      const fields = [...(object.shape?.known ?? [])].filter(
        ([, field]) => !isInert(field) || field.type === Type.String || object.taints.length > 0,
      );
      const known = new Map(fields.map(([step, field]) => [step, this.value(field)]));
      const shape = makeShape(known, NOTHING, this.value(object.shape?.rest ?? NOTHING), NOTHING);
      objects.push(modify(object, { type: Type.Object, shape }));
    }
    return objects;
  }
}

function isWithin(origin: Origin | undefined, whole: Origin): boolean {
  return origin !== undefined && (origin === whole || isWithin(origin.parent, whole));
}

function weightOf(value: Value): number {
  let weight = 0;
  forEachPart(value, (part) => {
    weight +=
      part.taints.filter(({ origin }) => origin.isInput).length +
      Number(part.taints.some(isPooled)) +
      part.objects.length;
  });
  return weight;
}

/** A heavy array is paid for at every call, and so loses levels, and then its keys. */
function lighten(value: Value): Value {
  const { shape } = value;
  if (!shape || shape.isInert || weightOf(value) <= MAX_ARRAY_WEIGHT) return value;
  const coarse = shape.depth > 1 ? mapParts(value, withoutKeys) : value;
  if (weightOf(coarse) <= 2 * MAX_ARRAY_WEIGHT && coarse !== value) return coarse;
  if (shape.depth > 1) return lighten(truncate(value, shape.depth - 1));
  const hasSource = (part: Value): boolean => part.taints.some(({ origin }) => origin.isSource);
  // Keys matter most where they keep a source apart from clean values.
  const known = new Map([...shape.known].filter(([, part]) => hasSource(part) || isInert(part)));
  const others = joinAll([...shape.known.values()].filter((part) => !hasSource(part) && !isInert(part)));
  return modify(value, { shape: makeShape(known, shape.listed, join(shape.rest, others), shape.keys) });
}

/** Keeps apart only what is clean and, as query conditions need, the keys, the numbered elements and the others. */
function withoutKeys(array: Value): Value {
  const { shape } = array;
  if (!shape || shape.isInert) return array;
  const merged = (others: Value, isNumbered: boolean): Value => {
    const parts = [...shape.known].filter(([key]) => isIntegerKey(key) === isNumbered).map(([, part]) => part);
    return truncate(joinAll([others, ...parts]), 0);
  };
  const keys = join(shape.keys, ofType(Type.Int | Type.String));
  const clean = new Map(
    [...shape.known].flatMap(([key, part]) =>
      !isIntegerKey(key) && isInert(part) ? [[key, part.shape ? loosen(part) : part] as const] : [],
    ),
  );
  return modify(array, { shape: makeShape(clean, merged(shape.listed, true), merged(shape.rest, false), keys) });
}

function overwrites(value: Value, before: Origin): boolean {
  return !value.taints.some(({ origin }) => origin === before);
}

function addsTaint(value: Value, before: Origin): boolean {
  return someTaint(value, ({ origin }) => !isWithin(origin, before));
}
