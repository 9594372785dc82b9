/* A callee that does not know the class of an input takes it for an array or a plain object. Its caller knows better. */
import type { Site } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { ELEMENTS, fieldName, KEYS, type Step } from '../domain/origin';
import { constant, NOTHING, SHARED_OBJECT, type Value } from '../domain/value';
import { callMethod, hasMethod } from './dispatch';
import type { Frame } from './frame';
import { iterate } from './loops';
import { isMagicProperty, readField } from './objects';

export function isOwnObject({ type, classes, objects }: Value): boolean {
  return type === Type.Object && classes.length > 0 && objects.some((id) => id !== SHARED_OBJECT);
}

/** What the object's methods make of a step or, for one that was cast to an array, its properties. */
export function partOfObject(frame: Frame, object: Value, step: Step, site: Site): Value {
  // Those methods read the object too.
  if (frame.conversionDepth > 0) return NOTHING;
  frame.conversionDepth++;
  const part = compute(frame, object, step, site);
  frame.conversionDepth--;
  return part;
}

function compute(frame: Frame, object: Value, step: Step, site: Site): Value {
  if (step === KEYS || step === ELEMENTS) return iterate(frame, object, site)[step === KEYS ? 0 : 1];
  const field = fieldName(step);
  if (field !== undefined)
    return isMagicProperty(frame, object, field)
      ? callMethod(frame, object, '__get', [constant(field)], site)
      : NOTHING;
  if (step.startsWith('\0')) return NOTHING;
  return hasMethod(frame, object, 'offsetGet')
    ? callMethod(frame, object, 'offsetGet', [constant(step)], site)
    : readField(frame, object, step);
}
