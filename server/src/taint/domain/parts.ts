/* The parts of a value, as `bounds` and `traverse` both walk them. */
import { spend } from './budget';
import { REST, TEXT, type Step } from './origin';
import { project, type Taints } from './taint';
import { makeShape, NOTHING, type Shape, type Value } from './value';

/** Returns the shape itself if no part changes. */
export function mapShape(shape: Shape, change: (part: Value, step: Step) => Value): Shape {
  let known: Map<Step, Value> | undefined;
  spend(1 + shape.known.size);
  for (const [key, part] of shape.known) {
    const changed = change(part, key);
    if (changed !== part) (known ??= new Map(shape.known)).set(key, changed);
  }
  const listed = shape.listed === NOTHING ? NOTHING : change(shape.listed, '\0listed');
  const rest = shape.rest === NOTHING ? NOTHING : change(shape.rest, REST);
  const keys = shape.keys === NOTHING ? NOTHING : change(shape.keys, '\0keys');
  const unchanged = !known && listed === shape.listed && rest === shape.rest && keys === shape.keys;
  return unchanged ? shape : makeShape(known ?? shape.known, listed, rest, keys);
}

export function forEachPart(value: Value, visit: (part: Value) => void): void {
  spend(1 + value.taints.length);
  visit(value);
  const { shape } = value;
  if (shape && !shape.isInert) {
    for (const part of shape.known.values()) forEachPart(part, visit);
    for (const part of [shape.listed, shape.rest, shape.keys]) if (part !== NOTHING) forEachPart(part, visit);
  }
  for (const { bound } of value.callables) forEachPart(bound, visit);
}

export function ownText(value: Value): Taints {
  return project(value.taints, TEXT);
}
