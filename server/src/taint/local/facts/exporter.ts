/* Wires what a function hands out to its output ports, and describes it for callers as `CallFacts` do. */
import { Type } from '../../../syntax/types';
import { elementsOf, mapOf } from '../../domain/arrays';
import { union } from '../../domain/lists';
import { modify } from '../../domain/operations';
import { Origin, type Step } from '../../domain/origin';
import {
  filterTaints,
  isFreshInput,
  joinTaints,
  mapTaints,
  NO_TAINTS,
  taintOf,
  type Taint,
  type Taints,
} from '../../domain/taint';
import { loosen, mapAllTaints, someTaint } from '../../domain/traverse';
import {
  input,
  isInert,
  makeShape,
  NOTHING,
  ofType,
  shapeOf,
  SHARED_OBJECT,
  UNKNOWN,
  type Value,
} from '../../domain/value';
import { isCarried } from '../../graph/cells';
import { locate, RESULT } from '../../graph/flow-graph';
import { MAX_CARRIED_KEYS, MAX_DESCRIBED_PARTS, MAX_NAMED_WRITES, MAX_RETURNED_OBJECTS } from '../../limits';
import { isDeclaredObject } from '../eval/declared-types';
import type { Frame } from '../frame';
import { globalEffect, superglobalEffect } from '../state/globals';
import { escapeObjects, objectSlot } from '../state/object-slots';
import { readVariable } from '../state/reads';
import { marksOfAll, marksOfTaints } from '../wires/marks';
import { wireFields, wireValue, writeSteps } from '../wires/wiring';
import { COMPUTED, holdsCode, isMove, NO_FIELDS, NO_VALUES, textMarks, Use, USUAL_FACTS } from './facts';

const MAX_DESCRIBED_DEPTH = 3;

export class Exporter {
  /** The frame's numbers of the objects that are handed out, in the order of their new ones. */
  private readonly exported: number[] = [];
  /** A caller's known arguments may rule out a move, so none is sure. */
  private readonly hasSwitches: boolean;

  constructor(private readonly frame: Frame) {
    this.hasSwitches = [...frame.graph.uses.values()].some(
      (use) => use & (Use.Switch | Use.Type | Use.Subclass | Use.Pattern),
    );
  }

  result(value: Value): Value {
    const { frame } = this;
    const { type, docType } = frame.fn.signature.returns;
    const isObject = value.taints.length > 0 && isDeclaredObject(frame, type ?? docType);
    wireValue(frame, value, frame.graph.output(RESULT), { site: 0, isObject });
    return this.describe(value);
  }

  private written(origin: Origin, value: Value): Value {
    const { frame } = this;
    const { root, steps } = locate(origin);
    const isReference = origin.kind === 'parameter' || origin.kind === 'captured';
    // A trace starts where the request is read, and not where it was last checked or rewritten.
    const keepsSources = origin.kind === 'superglobal';
    const wired = keepsSources
      ? mapAllTaints(value, (taints) => filterTaints(taints, ({ origin }) => !origin.isSource))
      : value;
    wireValue(frame, wired, frame.graph.output(root), {
      site: 0,
      write: writeSteps(steps),
      replaces: isReference ? undefined : origin,
    });
    return this.describe(value, origin, MAX_DESCRIBED_DEPTH, keepsSources);
  }

  /** A caller must know the keys of what is carried, since each replaces an earlier one. */
  private added(origin: Origin, array: Value): Value {
    const { frame } = this;
    wireValue(frame, array, frame.graph.output(origin), { site: 0 });
    const { known, listed, rest, keys } = shapeOf(array);
    const parts = [...known].sort(([a], [b]) => (a < b ? -1 : 1));
    const unnamed = modify(array, { shape: makeShape(new Map(parts.slice(MAX_CARRIED_KEYS)), listed, rest, keys) });
    const brief = (part: Value): Value =>
      isInert(part) && !part.shape ? part : ofType(part.type, textMarks(marksOfAll(frame, part)));
    const named = new Map(parts.slice(0, MAX_CARRIED_KEYS).map(([key, part]) => [key, brief(part)]));
    return modify(array, { taints: brief(unnamed).taints, shape: makeShape(named, NOTHING, NOTHING, NOTHING) });
  }

  private marks(taints: Taints, own: Origin | undefined, keepsSources: boolean): Taints {
    const stays = ({ origin }: Taint): boolean => origin === own || (keepsSources && origin.isSource);
    const marks = marksOfTaints(
      this.frame,
      filterTaints(taints, (taint) => !stays(taint)),
    );
    const kept = mapTaints(filterTaints(taints, stays), (taint) => taintOf(taint.origin, taint));
    const isUnsure = this.hasSwitches && marks.length === 1 && !marks[0]?.origin.isFresh;
    return joinTaints(kept, isUnsure ? joinTaints(marks, textMarks(marks)) : marks);
  }

  /** `own` is the input that the value replaces. */
  private describe(value: Value, own?: Origin, depth = MAX_DESCRIBED_DEPTH, keepsSources = false): Value {
    // Callers need not be analysed again for a changed flag or table. Strings and pairs may name a file or a method.
    if (isInert(value))
      return value.type === Type.String || value.shape?.known.size === 2 || keepsSources ? value : loosen(value);
    const objects = value.objects.reduce<readonly number[]>(
      (all, id) => union(all, [this.objectId(id)]),
      NOTHING.objects,
    );
    const taints = this.marks(value.taints, own, keepsSources);
    const callables = value.callables.map(({ target, bound }) => ({
      target,
      bound: isInert(bound) ? bound : this.describe(bound, undefined, depth),
    }));
    const whole = modify(value, { taints, objects, shape: undefined, ...(callables.length > 0 ? { callables } : {}) });
    const { shape } = value;
    if (!shape) return whole;
    if (shape.isInert) return shape.known.size > MAX_DESCRIBED_PARTS && !own ? whole : modify(whole, { shape });
    if (!keepsSources && (depth === 0 || shape.size > MAX_DESCRIBED_PARTS))
      return this.withoutParts(value, whole, depth);
    // A part that only holds taint is left to the node of the whole, unless it replaces a part of an input.
    const listsAll = keepsSources || taints.some(isMove);
    const isPlain = (part: Value): boolean => !isInert(part) && !keepsSources && !holdsCode(part) && !mayBeCode(part);
    let hoisted = NO_TAINTS;
    const known = new Map<Step, Value>();
    for (const [step, part] of shape.known) {
      const place = own?.extend(step);
      if (isInert(part)) known.set(step, part);
      else if (!isPlain(part)) known.set(step, this.describe(part, place, depth - 1, keepsSources));
      else if (listsAll) known.set(step, this.describe(part, place, 0));
      else hoisted = joinTaints(hoisted, marksOfAll(this.frame, part));
    }
    const [listed, rest, keys] = [shape.listed, shape.rest, shape.keys].map((part) => {
      if (isInert(part)) return part;
      if (!isPlain(part)) return this.describe(part, undefined, depth - 1, keepsSources);
      hoisted = joinTaints(hoisted, marksOfAll(this.frame, part));
      return ofType(part.type);
    }) as [Value, Value, Value];
    return modify(whole, { taints: joinTaints(taints, hoisted), shape: makeShape(known, listed, rest, keys) });
  }

  /** One node has all the taint, with its keys. Only the classes and callbacks of the elements are said besides. */
  private withoutParts(value: Value, whole: Value, depth: number): Value {
    const parts = modify(value, { taints: NO_TAINTS, callables: [], classes: [], objects: [] });
    const taints = joinTaints(whole.taints, textMarks(joinTaints(marksOfAll(this.frame, parts), whole.taints)));
    const { classes, callables, objects } = depth > 0 ? elementsOf(parts) : NOTHING;
    const elements = this.describe(modify(UNKNOWN, { classes, callables, objects }), undefined, depth - 1);
    return modify(whole, { taints, shape: isInert(elements) ? undefined : mapOf(UNKNOWN, elements).shape });
  }

  private objectId(id: number): number {
    const { exported, frame } = this;
    if (id === SHARED_OBJECT || frame.heap.escapedObjects.has(id)) return SHARED_OBJECT;
    if (!exported.includes(id)) {
      if (exported.length < MAX_RETURNED_OBJECTS) exported.push(id);
      else escapeObjects(frame, [id]);
    }
    return exported.indexOf(id) + 1;
  }

  assigned(): ReadonlyMap<Origin, Value> {
    const { frame } = this;
    const { state, fn, program } = frame;
    const { aliases } = frame.heap;
    const { parameters } = fn.signature;
    const assigned = new Map<Origin, Value>();
    for (let slot = 0; slot < state.size; slot++) {
      const name = state.nameOf(slot);
      const isCaptured = fn.body.captures.some((capture) => capture.byReference && capture.name === name);
      const isChanged = state.isChanged(slot) || (frame.isScript && aliases.has(slot));
      if (parameters[slot]?.byReference ?? isCaptured) {
        // The solver may run this graph for a caller who has been told that the reference changes.
        const origin = slot < parameters.length ? Origin.of('parameter', slot) : Origin.of('captured', name);
        const value = this.written(origin, readVariable(frame, slot, 0));
        if (isChanged) assigned.set(origin, value);
      } else if (!isChanged || slot < parameters.length) continue;
      else if (isCarried(name)) {
        const origin = Origin.of('global', name);
        assigned.set(origin, this.added(origin, state.get(slot)));
      } else if (name.startsWith('global ')) {
        const global = Origin.of('global', name.slice('global '.length));
        const effect = globalEffect(state.initial(slot), readVariable(frame, slot, 0));
        if (effect) assigned.set(global, this.written(global, effect));
      } else if (program.models.superglobals.has(name)) {
        const superglobal = Origin.of('superglobal', name);
        const effect = superglobalEffect(frame, name, state.get(slot));
        if (effect) assigned.set(superglobal, this.written(superglobal, effect));
      } else if (frame.isScript && !name.includes(' ') && name !== 'this') {
        const value = readVariable(frame, slot, 0);
        const variable = Origin.of('variable', name);
        // Of what its own includes set, a script hands on only what can matter.
        const matters =
          slot < fn.body.variables.length ||
          value.classes.length > 0 ||
          value.constants?.length ||
          addsTaint(value, variable);
        if (matters) assigned.set(variable, this.written(variable, value));
      }
    }
    return assigned.size > 0 ? assigned : NO_VALUES;
  }

  fields(): ReadonlyMap<Origin, Value> {
    const { frame } = this;
    const changed = new Map<Origin, Value>();
    const vague = new Set<Origin>();
    for (const [origin, slot] of frame.heap.inputObjects) {
      if (!frame.state.isChanged(slot)) continue;
      const { root, steps } = locate(origin);
      wireFields(frame, slot, frame.graph.output(root, true), { site: 0, write: writeSteps(steps), replaces: origin });
      const matters = (step: Step, value: Value): boolean =>
        (origin.length === 0 && overwrites(value, origin.extend(step))) || addsTaint(value, origin.extend(step));
      const fields = this.describeFields(frame.state.get(slot), matters, origin);
      // The node of an object holds what goes into the objects in it too.
      const isInner = origin.fieldCount > 0 && fields.taints.length > 0;
      if (isInner) vague.add(origin.root);
      const listed = isInner ? modify(fields, { taints: NO_TAINTS }) : fields;
      if (listed.taints.length > 0 || listed.shape?.known.size) changed.set(origin, listed);
    }
    for (const root of vague)
      changed.set(root, modify(changed.get(root) ?? NO_FIELDS, { taints: USUAL_FACTS.result.taints }));
    return changed.size > 0 ? changed : NO_VALUES;
  }

  /** Call last, since the others find the objects. */
  objects(): Value[] {
    const objects: Value[] = [];
    for (const id of this.exported) {
      const object = this.frame.state.get(objectSlot(this.frame, id));
      const matters = (_: Step, field: Value): boolean =>
        !isInert(field) || field.type === Type.String || object.taints.length > 0;
      objects.push(this.describeFields(object, matters, undefined));
    }
    return objects;
  }

  /** Past the bound, fields that only hold taint are left to the node of the whole object. */
  private describeFields(
    object: Value,
    matters: (step: Step, value: Value) => boolean,
    own: Origin | undefined,
  ): Value {
    const { frame } = this;
    const { known, rest } = shapeOf(object);
    const all = [...known].filter(([step, value]) => matters(step, value)).sort(([a], [b]) => (a < b ? -1 : 1));
    const isTelling = ([step, value]: readonly [Step, Value]): boolean =>
      holdsCode(value) ||
      mayBeCode(value) ||
      value.constants !== undefined ||
      (own !== undefined && overwrites(value, own.extend(step)));
    const base = marksOfTaints(
      frame,
      filterTaints(object.taints, ({ origin }) => origin !== own),
    );
    const candidates = all.filter(isTelling);
    // Each object that is listed is wired again at every later call. The classes of properties are shared anyway.
    const isMany = own !== undefined && candidates.length > (own.fieldCount ? 0 : MAX_NAMED_WRITES);
    const telling =
      isMany && frame.fn.signature.name !== '__construct'
        ? candidates.filter(([, value]) => !holdsCode(value))
        : candidates;
    const isVague =
      telling.length < candidates.length ||
      base.some((mark) => !isMove(mark)) ||
      all.length - telling.length > (own?.fieldCount ? 0 : MAX_NAMED_WRITES);
    const listed = (isVague ? telling : all).slice(0, MAX_DESCRIBED_PARTS);
    const others = all.length === listed.length ? [] : all.filter((each) => !listed.includes(each));
    const isFresh = others.some(([, value]) => value.taints.some(isFreshInput));
    const unlisted =
      others.length > 0
        ? input(isFresh && !own ? COMPUTED.fresh : COMPUTED).taints
        : marksOfAll(frame, object.shape ? rest : NOTHING);
    const fields = new Map(listed.map(([step, field]) => [step, this.describe(field, own?.extend(step))]));
    const taints = joinTaints(own ? textMarks(base) : base, unlisted);
    return modify(NO_FIELDS, { classes: object.classes, taints, shape: makeShape(fields, NOTHING, NOTHING, NOTHING) });
  }
}

/** An argument that is passed on whole may be an object, a callback or a path, which its caller knows. */
function mayBeCode({ taints, shape }: Value): boolean {
  if (taints.some(({ origin }) => origin.kind === 'parameter' && origin.length === 0)) return true;
  return shape?.isInert === false && [...shape.known.values(), shape.listed, shape.rest].some(mayBeCode);
}

function isWithin(origin: Origin | undefined, whole: Origin): boolean {
  return origin !== undefined && (origin === whole || isWithin(origin.parent, whole));
}

function overwrites(value: Value, before: Origin): boolean {
  return !value.taints.some(({ origin }) => origin === before);
}

function addsTaint(value: Value, before: Origin): boolean {
  return someTaint(value, ({ origin }) => !isWithin(origin, before));
}
