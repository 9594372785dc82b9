/* Connects every tainted part of a value, and of the objects that it holds, to a port. */
import type { Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { glanceAt, spend } from '../../domain/budget';
import { Guess } from '../../domain/guesses';
import { isHidden } from '../../domain/hidden';
import {
  BOUND,
  ELEMENTS,
  fieldName,
  INSTANCE,
  isText,
  KEYS,
  LISTED,
  type Origin,
  type Step,
} from '../../domain/origin';
import { forEachPart } from '../../domain/parts';
import { filterTaints, guessed, isFreshInput, mapTaints, NO_TAINTS, type Taint, type Taints } from '../../domain/taint';
import { withGuess } from '../../domain/traverse';
import { classKey, inheritedPart, input, isInert, SHARED_OBJECT, type Value } from '../../domain/value';
import { cellValue, objectsCell } from '../../graph/cells';
import type { Holder, NodePort, Port } from '../../graph/flow-graph';
import {
  BOUND_STEP,
  KEYS_OR_STRING_STEP,
  KEYS_STEP,
  keyStep,
  propertyStep,
  STRING_STEP,
  unnamedStep,
  type PathStep,
} from '../../graph/paths';
import { hasMethod, targetsIn } from '../calls/targets';
import type { Frame } from '../frame';
import { propertyOwnersOf } from '../lookups';
import { objectSlot, stepToProperty } from '../state/object-slots';

const NO_STEPS: readonly PathStep[] = [];

export interface Wiring {
  readonly site: Site;
  /** Where in the port the value goes. */
  readonly write?: readonly PathStep[];
  /** The input that the value replaces. What is left of that in its own place is the caller's to keep. */
  readonly replaces?: Origin;
  /** The receiver does not know the classes of the objects in it, and so cannot look up their properties' cells. */
  readonly isUntyped?: boolean;
  /** The value is known to be an object with methods, whatever its own type says. */
  readonly isObject?: boolean;
}

export function wireValue(frame: Frame, value: Value, to: Port, wiring: Wiring): void {
  if (!isInert(value)) new Wirer(frame, wiring).value(value, to, wiring.write ?? NO_STEPS, wiring.replaces);
}

/** For what is in an object's slot. */
export function wireFields(frame: Frame, slot: number, to: Port, wiring: Wiring): void {
  new Wirer(frame, wiring).object(slot, to, wiring.write ?? NO_STEPS, wiring.replaces);
}

/** The same for many objects, which may hold each other. */
export function fieldsWirer(frame: Frame, to: Port): (slot: number) => void {
  const wirer = new Wirer(frame, { site: 0 });
  return (slot) => wirer.object(slot, to, NO_STEPS, undefined);
}

/** The steps of an origin, as the place to which something is written. */
export function writeSteps(steps: readonly Step[]): PathStep[] {
  return steps.flatMap((step) => {
    const field = fieldName(step);
    if (field !== undefined) return propertyStep(field, []);
    if (step === BOUND) return BOUND_STEP;
    return isText(step) || step === INSTANCE
      ? []
      : step.startsWith('\0')
        ? unnamedStep(step === LISTED ? 'listed' : 'computed')
        : keyStep(step);
  });
}

class Wirer {
  /** By slot. An object that is met again gets a node, so that circles end and shared parts are wired once. */
  private seen: Map<number, NodePort | undefined> | undefined;

  private opened: Set<Origin> | undefined;

  constructor(
    private readonly frame: Frame,
    private readonly wiring: Wiring,
  ) {}

  value(value: Value, to: Port, write: readonly PathStep[], own: Origin | undefined): void {
    if (isInert(value)) return;
    const { frame } = this;
    spend(1);
    let { taints } = value;
    for (const { origin } of frame.heap.inputObjects.size > 0 ? value.taints : NO_TAINTS) {
      if (!origin.isFollowed || origin === own) continue;
      const slot = frame.heap.inputObjects.get(origin);
      this.changedBelow(origin, to, write);
      if (slot === undefined || !frame.state.isChanged(slot)) continue;
      taints = taints.filter((taint) => taint.origin !== origin);
      this.object(slot, to, write, undefined);
    }
    this.parts(value, taints, to, write, own);
    for (const id of value.objects) if (id !== SHARED_OBJECT) this.object(objectSlot(frame, id), to, write, undefined);
    if (this.wiring.isUntyped && value.classes.length > 0) this.anyObject(value, to, write);
    for (const callable of value.callables) {
      if (!isHidden(callable)) this.value(callable.bound, to, [...write, BOUND_STEP], undefined);
      else if (to.is === 'output')
        this.value(callable.bound, to, [...write, BOUND_STEP, keyStep(callable.target)], undefined);
    }
  }

  /** After `$this->a->b = $x`, whoever gets `$this` gets that too. */
  private changedBelow(holder: Origin, to: Port, write: readonly PathStep[]): void {
    const { state } = this.frame;
    const { inputObjects } = this.frame.heap;
    if ((this.opened ??= new Set()).has(holder)) return;
    this.opened.add(holder);
    glanceAt(inputObjects.size);
    for (const [origin, slot] of inputObjects) {
      if (origin.root !== holder.root || origin.length <= holder.length || !state.isChanged(slot)) continue;
      if (holder.steps.every((step, at) => origin.steps[at] === step))
        this.object(slot, to, [...write, ...writeSteps(origin.steps.slice(holder.length))], origin);
    }
  }

  /** A class with `__get` mostly keeps what that gives in an array, under the same names. */
  private magic(fields: Value, to: Port, write: readonly PathStep[]): void {
    const { frame } = this;
    if (!hasMethod(frame, fields, '__get') && !hasMethod(frame, fields, 'offsetGet')) return;
    // With a modelled one, a field that may be text is a column, and says nothing of the others.
    const isModelled = targetsIn(frame, fields.classes, '__get').some(({ model }) => model);
    for (const part of [...(fields.shape?.known.values() ?? []), inheritedPart(fields, ELEMENTS)])
      if (part.type & Type.Array && part.classes.length === 0 && !(isModelled && part.type & Type.String))
        wireValue(frame, withGuess(part, Guess.ComputedKey), to, { site: this.wiring.site, write });
  }

  private anyObject(value: Value, to: Port, write: readonly PathStep[]): void {
    const { frame } = this;
    if (!holdersIn(frame, value).includes('shared')) return;
    for (const entry of value.classes)
      for (const owner of propertyOwnersOf(frame, classKey(entry)))
        frame.graph.connect(cellValue(objectsCell(owner)).taints, to, write);
  }

  object(slot: number, to: Port, write: readonly PathStep[], own: Origin | undefined): void {
    const { graph, state } = this.frame;
    const fields = state.get(slot);
    if (fields.taints.length === 0 && (fields.shape?.isInert ?? true)) return;
    if (this.wiring.isUntyped && !this.seen?.has(slot)) this.magic(fields, to, write);
    const seen = (this.seen ??= new Map<number, NodePort | undefined>());
    if (!seen.has(slot) || own) {
      if (!own) seen.set(slot, undefined);
      return this.parts(fields, fields.taints, to, write, own);
    }
    let port = seen.get(slot);
    if (!port) {
      const node = graph.nodeAt(this.wiring.site, slot);
      seen.set(slot, (port = node.port));
      this.parts(fields, fields.taints, port, NO_STEPS, undefined);
    }
    graph.connect(input(port.origin).taints, to, write);
  }

  private parts(value: Value, all: Taints, to: Port, write: readonly PathStep[], own: Origin | undefined): void {
    const { frame } = this;
    const { shape, type, classes } = value;
    let taints = own ? filterTaints(all, ({ origin }) => origin !== own) : all;
    const isObject =
      (classes.length > 0 && (type & ~Type.Inert) === Type.Object) || (this.wiring.isObject && write.length === 0);
    const names = (): string[] => [...(shape?.known.keys() ?? [])].map((step) => fieldName(step) ?? step);
    if (isObject && taints.some(({ origin }) => !origin.isExact)) {
      const made = mapTaints(taints, (taint) => asWholeObject(taint, to.is === 'argument' && to.isObject));
      frame.graph.connect(made, to, [...write, unnamedStep('object', names())]);
      taints = taints.filter(({ origin }) => origin.isExact);
    }
    if (!shape) {
      const isWholeInput = type === Type.Array && taints.some(({ origin }) => origin.isSource);

      const isString = (type & ~Type.Inert) === Type.String && taints.length > 0;
      return frame.graph.connect(
        taints,
        to,
        isString ? [...write, STRING_STEP] : write,
        isWholeInput ? unnamedStep('all') : whereText(taints),
      );
    }
    if (taints.length > 0)
      frame.graph.connect(taints, to, write, shape.known.size > 0 ? unnamedStep('all', names()) : whereText(taints));
    if (shape.isInert) return;
    for (const [step, part] of shape.known) {
      if (isInert(part)) continue;
      const field = fieldName(step);
      const next = field === undefined ? keyStep(step) : stepToProperty(frame, classes, field);
      this.value(part, to, [...write, next], own?.extend(step));
    }
    if (!isInert(shape.listed)) this.value(shape.listed, to, [...write, unnamedStep('listed')], undefined);
    if (!isInert(shape.rest)) {
      const is = shape.keys.taints.some((key) => isFreshInput(key) || key.origin.steps.includes(KEYS))
        ? 'chosen'
        : 'computed';
      this.value(shape.rest, to, [...write, unnamedStep(is, names())], undefined);
    }
    frame.graph.connect(shape.keys.taints, to, [...write, type & Type.String ? KEYS_OR_STRING_STEP : KEYS_STEP]);
  }
}

/** For an object that a model has made from input. Unknown code seldom fills one of the project's own that way. */
function asWholeObject(taint: Taint, isOwnClass: boolean): Taint | undefined {
  if (taint.origin.isExact) return undefined;
  return taint.guesses & Guess.UnknownCode && isOwnClass ? guessed([taint], Guess.WholeObject)[0] : taint;
}

/** A callee's result that is joined with a text may be a text itself, and a text has no keys. */
function whereText(taints: Taints): PathStep | undefined {
  const isJoined =
    taints.some(({ origin }) => !origin.isExact) &&
    taints.some(({ origin }) => origin.kind === 'node' && origin.isExact);
  return isJoined ? KEYS_OR_STRING_STEP : undefined;
}

const SHARED: readonly Holder[] = ['shared'];
const NO_HOLDERS: readonly Holder[] = [];

/** Which objects, other than its own, a function may mean by a value. */
export function holdersIn({ heap }: Frame, { objects, taints }: Value): readonly Holder[] {
  const { escapedObjects } = heap;
  let holders = NO_HOLDERS;
  for (const { origin } of taints) if (origin.isFollowed) holders = [...holders, origin];
  const isShared = objects.some((id) => id === SHARED_OBJECT || escapedObjects.has(id));
  if (isShared) return holders.length > 0 ? [...holders, 'shared'] : SHARED;
  return holders.length + objects.length > 0 ? holders : SHARED;
}

/** The same for each part of a value that has a name. */
export function holdersByPart(frame: Frame, value: Value): Map<string, readonly Holder[]> | undefined {
  const { state } = frame;
  const { inputObjects } = frame.heap;
  let parts: Map<string, readonly Holder[]> | undefined;
  const add = ({ shape }: Value): void => {
    for (const [step, part] of shape?.known ?? []) {
      const name = fieldName(step) ?? step;
      const holders = [...((parts ??= new Map<string, readonly Holder[]>()).get(name) ?? [])];
      forEachPart(part, (inner) => {
        if (inner.type & Type.Object) holders.push(...holdersIn(frame, inner));
      });
      parts.set(name, holders.length > 1 ? [...new Set(holders)] : holders);
    }
  };
  if (value.shape?.isInert === false) add(value);
  for (const id of value.objects) if (id !== SHARED_OBJECT) add(state.get(objectSlot(frame, id)));
  for (const { origin } of inputObjects.size > 0 ? value.taints : NO_TAINTS) {
    const slot = inputObjects.get(origin);
    if (slot !== undefined) add(state.get(slot));
  }
  return parts;
}
