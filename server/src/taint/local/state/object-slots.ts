/* Where the fields of an object are kept: in a slot of the function, and in the cells of its class. */
import { uncounted } from '../../domain/budget';
import { union } from '../../domain/lists';
import { forEachPart } from '../../domain/parts';
import { classKey, NOTHING, SHARED_OBJECT } from '../../domain/value';
import { propertyStep, type PathStep } from '../../graph/paths';
import type { Frame } from '../frame';
import { propertyOf, type PropertyFacts } from '../lookups';

export function objectSlot(frame: Frame, id: number): number {
  return frame.state.slot(`object ${id}`);
}

export function factsOfClasses(frame: Frame, classes: readonly string[], name: string): PropertyFacts[] {
  const facts = classes.map((entry) => propertyOf(frame, classKey(entry), name));
  // Of `stdClass|Failure`, it is not the second that gets a property which it does not declare.
  return facts.length > 1 ? facts.map((each) => (each.declaration ? each : { ...each, cell: undefined })) : facts;
}

/** Those that hold a property for all objects of these classes. */
export function cellsOfProperty(frame: Frame, classes: readonly string[], name: string): string[] {
  return factsOfClasses(frame, classes, name).flatMap(({ cell }) => cell ?? []);
}

/** The step to a property in the path of a fact. */
export function stepToProperty(frame: Frame, classes: readonly string[], name: string): PathStep {
  const [only] = classes;
  if (only !== undefined && classes.length === 1) return propertyOf(frame, classKey(only), name).step;
  return propertyStep(name, cellsOfProperty(frame, classes, name));
}

export function escapeObjects(frame: Frame, ids: readonly number[]): void {
  for (const id of ids) {
    if (id === SHARED_OBJECT || frame.heap.escapedObjects.has(id)) continue;
    frame.heap.escapedObjects.add(id);
    forEachPart(frame.state.get(objectSlot(frame, id)), ({ objects }) => escapeObjects(frame, objects));
  }
}

/** Of the objects that the function has made, or has had made, and does not return. */
export function classesMade(frame: Frame): readonly string[] {
  let classes = NOTHING.classes;
  for (const id of frame.specialisation ? [] : frame.heap.objectIds.values())
    if (!frame.exits.returned.objects.includes(id))
      classes = uncounted(() => union(classes, frame.state.get(objectSlot(frame, id)).classes));
  return classes;
}
