/* Puts a caller's values in the place of a callee's inputs. */
import type { Site } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { partAlong } from '../domain/arrays';
import { withEnding } from '../domain/endings';
import { union } from '../domain/lists';
import { fieldName, TEXT, type Origin, type Step } from '../domain/origin';
import { carry, joinTaints, NO_TAINTS, travel, type Taint, type Taints } from '../domain/taint';
import { mapAllTaints, mapParts, MAX_DEPTH, overlay, truncate } from '../domain/traverse';
import {
  isInert,
  isIntegerKey,
  join,
  joinAll,
  modify,
  NOTHING,
  ofType,
  SHARED_OBJECT,
  UNSET,
  type Value,
} from '../domain/value';
import type { Event } from '../trace/cause';
import { limitedLike } from './call-provisos';
import type { Frame } from './frame';
import { isOwnObject, partOfObject } from './object-parts';
import { fieldsOf, objectIdAt, readField } from './objects';
import { castToArray } from './operators';
import { coarsen } from './pooled-values';
import { textTaints } from './strings';

/** One step along an access path. */
export function follow(frame: Frame, value: Value, step: Step, site: Site): Value {
  if (value === NOTHING) return value;
  if (step === TEXT) return ofType(Type.String, textTaints(frame, value, site));
  // A string has no named keys.
  const isString = (value.type & ~Type.Inert) === Type.String && !value.shape;
  if (isString && !step.startsWith('\0') && !isIntegerKey(step)) return UNSET;
  const field = fieldName(step);
  const plain = field === undefined ? partAlong(value, step) : readField(frame, value, field);
  return isOwnObject(value) ? join(plain, partOfObject(frame, value, step, site)) : plain;
}

export class Instantiation {
  private readonly resolved = new Map<Origin, Value>();

  constructor(
    private readonly frame: Frame,
    private readonly rootValue: (root: Origin) => Value,
    private readonly site: Site,
    /** Describes, for a trace, how a taint from an input or from the callee's own sources goes on. */
    private readonly describe: (origin: Origin, isStored: boolean) => Omit<Event, 'fn'>,
  ) {}

  resolve(origin: Origin): Value {
    let value = this.resolved.get(origin);
    if (!value) {
      const { parent, step } = origin;
      value = parent ? follow(this.frame, this.resolve(parent), step, this.site) : this.rootValue(origin);
      this.resolved.set(origin, value);
    }
    return value;
  }

  /** For a taint that stands for an input's text. */
  taints(taint: Taint): Taints {
    return limitedLike(taint, travel(carry(this.resolve(taint.origin).taints, taint), taint.distance));
  }

  objectId(calleeId: number): number {
    return calleeId === SHARED_OBJECT ? calleeId : objectIdAt(this.frame, `${this.site} ${calleeId}`);
  }

  /** For the fields of an object that the callee made. A clone also keeps the input that it was copied from. */
  fields(fields: Value): Value {
    const copied = fields.taints.flatMap(({ origin }) =>
      origin.isFollowed ? [fieldsOf(this.frame, this.resolve(origin))] : [],
    );
    const own = mapParts(modify(fields, { taints: NO_TAINTS }), (field) => this.value(field, true));
    return modify(overlay(own, joinAll(copied)), { type: Type.Object });
  }

  /** For an argument as a check has left it. It has not passed through the callee, so a trace does not say so. */
  narrowed(value: Value): Value {
    const { type, taints, shape } = value;
    if (shape) return mapParts(value, (part) => this.narrowed(part));
    const found = taints.map((taint) => (taint.origin.isInput ? this.taints(taint) : [taint]));
    return ofType(type, found.reduce(joinTaints, NO_TAINTS));
  }

  value(value: Value, isStored = false): Value {
    if (isInert(value)) return value;
    const { frame } = this;
    let taints = NO_TAINTS;
    let exact = NOTHING;
    for (const taint of value.taints) {
      const { origin } = taint;
      const event = frame.tracing ? this.describe(origin, isStored) : undefined;
      if (origin.isExact && origin.isInput) {
        const given = this.resolve(origin);
        const cast = value.type === Type.Array && isOwnObject(given) ? castToArray(frame, given) : given;
        const whole = event ? frame.note(cast, event) : cast;
        exact = join(
          exact,
          taint.provisos.length + taint.distance > 0
            ? mapAllTaints(whole, (own) => limitedLike(taint, travel(own, taint.distance)))
            : whole,
        );
      } else {
        const found = origin.isInput ? this.taints(taint) : [taint];
        taints = joinTaints(taints, event ? frame.noteTaints(found, event) : found);
      }
    }
    const inner = mapParts(value, (part) => this.value(part, isStored));
    const objects = value.objects.reduce<readonly number[]>(
      (all, id) => union(all, [this.objectId(id)]),
      NOTHING.objects,
    );
    // The callee may have given something else instead, so a constant is no longer sure.
    const instance = truncate(withEnding(overlay(modify(inner, { taints, objects }), exact), exact), MAX_DEPTH);
    const bounded = coarsen(frame, instance.taints);
    return bounded === instance.taints ? instance : modify(instance, { taints: bounded });
  }
}
