/* Turns the state in which a function ends into its summary, within bounds. */
import { Type } from '../../syntax/types';
import { Distance } from '../domain/distance';
import { Kind } from '../domain/kinds';
import { union } from '../domain/lists';
import { Origin, type Step } from '../domain/origin';
import { ALWAYS } from '../domain/provisos';
import {
  isFreshInput,
  joinTaints,
  mapTaints,
  taintOf,
  travel,
  withoutProvisos,
  type Taint,
  type Taints,
} from '../domain/taint';
import { forEachPart, loosen, mapAllTaints, mapParts, someTaint, truncate } from '../domain/traverse';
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
import { isPooled, poolValue, pruned } from '../pools';
import { byOrigin, mapOutputs, NO_VALUES, type Summary } from '../summary';
import { limitedLike } from './call-provisos';
import { exportChecks } from './checks';
import { targetsIn } from './dispatch';
import type { Frame } from './frame';
import { generatorOf } from './generators';
import { globalEffect, publishLeftByScript, superglobalEffect } from './globals';
import { isMode } from './modes';
import { NO_FIELDS, objectSlot, pooledFields } from './objects';
import { readVariable } from './places';
import { coarsen, withPooledFields } from './pooled-values';
import { printedText } from './printing';
import { escapeObjects, markEscaped, shareTaints, shareTypes, storeShared } from './shared-state';

const MAX_OBJECTS = 4;
/** Of the fields of an object that is handed out, and of all fields written in objects that came in. */
const MAX_WEIGHT = 20;
const MAX_ARRAY_WEIGHT = 12;
const MAX_DEPTH = 3;

/** A function that prints an argument either as it is or escaped has a switch, and its callers know how they set that. */
function withoutSwitchedEscaping({ program }: Frame, sinks: Taints): Taints {
  if (program.models.distrustsState) return sinks;
  const isSwitched = ({ kinds, provisos }: Taint): boolean =>
    (kinds & Kind.Html) !== 0 && (kinds & Kind.Escaped) !== 0 && provisos.length === 0;
  return mapTaints(sinks, (taint) =>
    isSwitched(taint) ? taintOf(taint.origin, { ...taint, kinds: taint.kinds & ~Kind.Escaped }, taint.cause) : taint,
  );
}

export function exportSummary(frame: Frame): Summary {
  const { state } = frame;
  const exporter = new Exporter(frame);
  const returns = frame.atReturn !== undefined;
  state.restore(frame.atReturn?.slice() ?? []);
  const result = frame.fn.body.isGenerator ? generatorOf(frame) : frame.returned;
  const printed = printedText(frame);
  const returned = exporter.value(result);
  const assigned = returns ? exporter.assigned() : NO_VALUES;
  const fields = returns ? exporter.fields() : NO_VALUES;
  const objects = exporter.objects();
  const thrown = exporter.thrown();
  state.restore(state.merge(frame.atEnd, frame.atReturn) ?? []);
  publishFinalState(frame, frame.specialisation !== undefined && fields !== NO_VALUES);
  const summary = {
    returned,
    returns: returns || frame.fn.body.isGenerator,
    exits: !returns && frame.exits,
    thrown,
    sinks: withoutSwitchedEscaping(frame, frame.sinks),
    relays:
      frame.relays.size > 0
        ? new Map([...frame.relays].map(([pool, taints]) => [pool, ofType(Type.String, taints)]))
        : NO_VALUES,
    checks: exportChecks(frame),
    printed,
    returnedPlace: frame.returnedPlace,
    assigned,
    fields,
    objects,
    escaping: [...frame.escaping].sort(byOrigin),
    decisive: [...frame.decisive],
  };
  return mapOutputs(summary, (value, name) =>
    mapAllTaints(
      value,
      (taints, path) => {
        // Callers look at the provisos of the result and the sinks alone.
        const plain = name === 'returned' ? taints : mapTaints(taints, withoutProvisos);
        return frame.specialisation ? plain : onePool(frame, plain, path);
      },
      name,
    ),
  );
}

/** The pools in one place become one of the function's own, so that a summary stays the same when its callees name others. */
function onePool(frame: Frame, taints: Taints, path: string): Taints {
  const pools = taints.filter(
    (taint) => isPooled(taint) && taint.provisos.every(([proviso]) => proviso === ALWAYS || isMode(proviso)),
  );
  if (pools.length === 0) return taints;
  const others = taints.filter((taint) => !pools.includes(taint));
  const returned = travel(pools, Distance.Return);
  if (returned.length === 0) return others;
  const key = `output of ${frame.fn.id}\n${path}`;
  const nearest = Math.min(...returned.map(({ distance }) => distance));
  frame.flow(key, ofType(Type.Any, travel(mapTaints(returned, withoutProvisos), -nearest)));
  const [merged] = mapTaints(returned, (taint) => taintOf(Origin.of('pool', key), taint));
  const pooled = travel(poolValue(key).taints, nearest);
  return joinTaints(others, merged ? limitedLike(merged, pooled) : pooled);
}

/** What the function leaves where code that it does not know of can read it. `isEntrusted`: its one caller gets the written fields. */
function publishFinalState(frame: Frame, isEntrusted: boolean): void {
  const { state, escapedObjects } = frame;
  const written = isEntrusted ? [] : [...frame.inputObjects.values()].filter((slot) => state.isChanged(slot));
  const fields = written.flatMap((slot) => pooledFields(frame, state.get(slot))).filter(({ value }) => !isInert(value));
  for (const { value } of fields) forEachPart(value, ({ objects }) => escapeObjects(frame, objects));
  const published = new Set(escapedObjects);
  for (const id of frame.objectIds.values())
    if (frame.program.models.distrustsState || runsByItself(frame, state.get(objectSlot(frame, id)))) published.add(id);
  // Storing an object's fields lets the objects in them escape too.
  for (const id of published) {
    for (const { value, pools } of pooledFields(frame, state.get(objectSlot(frame, id)))) {
      for (const pool of pools) storeShared(frame, pool, value);
    }
    for (const other of escapedObjects) published.add(other);
  }
  for (const { value, pools } of fields) {
    for (const pool of pools) {
      shareTypes(frame, pool, value);
      shareTaints(frame, pool, value);
    }
  }
  for (let slot = 0; frame.isScript && slot < state.size; slot++) {
    const name = state.nameOf(slot);
    if (state.isChanged(slot) && !name.includes(' ')) publishLeftByScript(frame, name, state.get(slot));
  }
}

/** Whether PHP may call a method of the object at a time that the code does not show. */
function runsByItself(frame: Frame, fields: Value): boolean {
  return (
    someTaint(fields) &&
    ['__destruct', '__sleep', '__wakeup'].some((name) => targetsIn(frame, fields.classes, name).some(({ fn }) => fn))
  );
}

class Exporter {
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

/** Keeps apart only the keys, the numbered elements and the others, as query conditions need. */
function withoutKeys(array: Value): Value {
  const { shape } = array;
  if (!shape || shape.isInert) return array;
  const merged = (others: Value, isNumbered: boolean): Value => {
    const parts = [...shape.known].filter(([key]) => isIntegerKey(key) === isNumbered).map(([, part]) => part);
    return truncate(joinAll([others, ...parts]), 0);
  };
  const keys = join(shape.keys, ofType(Type.Int | Type.String));
  return modify(array, { shape: makeShape(new Map(), merged(shape.listed, true), merged(shape.rest, false), keys) });
}

function overwrites(value: Value, before: Origin): boolean {
  return !value.taints.some(({ origin }) => origin === before);
}

function addsTaint(value: Value, before: Origin): boolean {
  return someTaint(value, ({ origin }) => !isWithin(origin, before));
}
