/* Turns the state in which a function ends into its summary, within bounds. */
import { Type } from '../../syntax/types';
import { arrayOf, EMPTY_ARRAY } from '../domain/arrays';
import { Origin, TEXT, type Step } from '../domain/origin';
import { joinTaints, mapTaints, NO_TAINTS, taintOf, type Taints } from '../domain/taint';
import { forEachPart, loosen, mapParts, someTaint, truncate } from '../domain/traverse';
import { isInert, join, makeShape, modify, NOTHING, SHARED_OBJECT, union, type Value } from '../domain/value';
import { NO_VALUES, type Summary } from '../summary';
import type { Frame } from './frame';
import { publishLeftByScript } from './globals';
import { objectSlot, pooledFields } from './objects';
import { readVariable } from './places';
import { pooledTaints } from './pooled-values';
import { escape, shareTaints, shareTypes, storeShared } from './shared-state';

const MAX_OBJECTS = 6;
const MAX_FIELDS = 32;
const MAX_TAINTS = 16;
const MAX_SINKS = 48;
const MAX_DEPTH = 4;

export function exportSummary(frame: Frame): Summary {
  const { state } = frame;
  const exporter = new Exporter(frame);
  const returns = frame.atReturn !== undefined;
  state.restore(frame.atReturn?.slice() ?? []);
  const returned = exporter.value(frame.fn.body.isGenerator ? join(EMPTY_ARRAY, frame.yielded) : frame.returned);
  const assigned = returns ? exporter.assigned() : NO_VALUES;
  const fields = returns ? exporter.fields() : NO_VALUES;
  const objects = exporter.objects();
  const thrown = exporter.value(frame.thrown);
  const sinks = exporter.taints(frame.sinks, MAX_SINKS, false);
  state.restore(state.merge(frame.atEnd, frame.atReturn) ?? []);
  publishFinalState(frame);
  const stored = new Map([...frame.stored].map(([key, value]) => [key, exporter.value(value)]));
  return {
    returned,
    returns: returns || frame.fn.body.isGenerator,
    exits: !returns && frame.exits,
    thrown,
    sinks,
    assigned,
    fields,
    stored: stored.size > 0 ? stored : NO_VALUES,
    objects,
    escaping: [...frame.escaping].sort(),
    decisive: [...frame.decisive].sort(),
  };
}

/** What the function leaves where code that it does not know of can read it. */
function publishFinalState(frame: Frame): void {
  const { state, escapedObjects } = frame;
  for (const slot of [...frame.inputObjects.values()].filter((each) => state.isChanged(each))) {
    for (const { value, pools } of pooledFields(frame, state.get(slot))) {
      if (isInert(value)) continue;
      for (const pool of pools) {
        shareTypes(frame, pool, value);
        shareTaints(frame, pool, value);
      }
      forEachPart(value, ({ objects }) => objects.forEach((id) => id !== SHARED_OBJECT && escapedObjects.add(id)));
    }
  }
  for (let slot = 0; frame.isScript && slot < state.size; slot++) {
    const name = state.nameOf(slot);
    if (state.isChanged(slot) && !name.includes(' ')) publishLeftByScript(frame, name, state.get(slot));
  }
  for (const id of escapedObjects) {
    for (const { value, pools } of pooledFields(frame, state.get(objectSlot(frame, id)))) {
      for (const pool of pools) storeShared(frame, pool, value);
    }
  }
}

class Exporter {
  /** The frame's numbers of the objects that are handed out, in the order of their new ones. */
  private readonly exported: number[] = [];

  constructor(private readonly frame: Frame) {}

  value(whole: Value): Value {
    const value = truncate(whole, MAX_DEPTH);
    // Callers need not be analysed again for a changed flag or table. Strings and pairs may name a file or a method.
    if (isInert(value)) return value.type === Type.String || value.shape?.known.size === 2 ? value : loosen(value);
    const objects = value.objects.reduce<readonly number[]>((all, id) => union(all, [this.objectId(id)]), []);
    const inner = mapParts(value, (part) => (isInert(part) ? part : this.value(part)));
    return modify(inner, { objects, taints: this.taints(value.taints, MAX_TAINTS, true) });
  }

  private objectId(id: number): number {
    const { exported, frame } = this;
    if (id === SHARED_OBJECT || frame.escapedObjects.has(id)) return SHARED_OBJECT;
    if (!exported.includes(id) && exported.length < MAX_OBJECTS) exported.push(id);
    if (!exported.includes(id)) frame.escapedObjects.add(id);
    return exported.indexOf(id) + 1;
  }

  /** Past the bound, a property gives way to its pool, and a part of an input to the whole. */
  taints(taints: Taints, bound: number, keepsPooled: boolean): Taints {
    if (taints.length <= bound) return taints;
    const { frame } = this;
    let pooled = NO_TAINTS;
    const coarse = mapTaints(taints, (taint) => {
      const { origin } = taint;
      if (origin.fieldCount === 0)
        return origin.length > 0 ? taintOf(origin.root.extend(TEXT), taint, taint.cause) : taint;
      frame.escaping.add(origin.root.key);
      if (keepsPooled) pooled = joinTaints(pooled, pooledTaints(frame, taintOf(origin.extend(TEXT), taint)));
      return undefined;
    });
    return joinTaints(coarse, pooled);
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
        const matters = someTaint(value) || someTaint(state.initial(slot));
        origin = matters ? Origin.of('global', name.slice('global '.length)) : undefined;
      } else if (name.includes(' ') || name === 'this' || program.models.superglobals.has(name)) continue;
      else if (frame.isScript) origin = Origin.of('variable', name);
      else if (fn.body.captures.some((capture) => capture.byReference && capture.name === name))
        origin = Origin.of('captured', name);
      if (origin) assigned.set(origin, this.value(value));
    }
    return assigned.size > 0 ? assigned : NO_VALUES;
  }

  fields(): ReadonlyMap<Origin, Value> {
    const { frame } = this;
    const fields = new Map<Origin, Value>();
    let count = 0;
    for (const [origin, slot] of [...frame.inputObjects]) {
      const object = frame.state.get(slot);
      const kept = new Map<Step, Value>();
      for (const [step, value] of object.shape?.known ?? []) {
        const before = origin.extend(step);
        const isConditional = value.taints.some((taint) => taint.origin === before);
        const addsTaint = someTaint(value, (taint) => !isWithin(taint.origin, before));
        if (isConditional && !addsTaint) continue;
        if (count++ < MAX_FIELDS) kept.set(step, this.value(value));
        else this.pool(object, step, value, origin);
      }
      if (kept.size > 0) fields.set(origin, modify(arrayOf(kept), { classes: object.classes }));
    }
    return fields.size > 0 ? fields : NO_VALUES;
  }

  /** Past the bound, a field is written to its pool, and the caller's object is no longer told apart. */
  private pool(object: Value, step: Step, value: Value, origin: Origin): void {
    const { frame } = this;
    const single = modify(arrayOf(new Map([[step, value]])), { classes: object.classes });
    for (const { pools } of pooledFields(frame, single)) for (const pool of pools) storeShared(frame, pool, value);
    escape(frame, value);
    frame.escaping.add(origin.root.key);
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
