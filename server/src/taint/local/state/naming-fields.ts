/* A property may name a template, a function or a content type. Those who set it are then analysed with the name that they get. */
import { Type } from '../../../syntax/types';
import { keysWith } from '../../domain/keys';
import { fieldName } from '../../domain/origin';
import { NOTHING, UNKNOWN, type Value } from '../../domain/value';
import { ownObject } from '../eval/declared-types';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { propertyOf, type PropertyFacts } from '../lookups';

const namingKey = keysWith('names code ');

/** Call when the function has ended. */
export function noteNamingFields(frame: Frame): void {
  for (const [{ step, parent }, use] of frame.graph.uses) {
    const name = parent && use & Use.Code ? fieldName(step) : undefined;
    const [own] = name === undefined ? [] : ownObject(frame, UNKNOWN).classes;
    const cell = own !== undefined && name !== undefined ? propertyOf(frame, own, name).cell : undefined;
    if (cell !== undefined) frame.contribute(namingKey(cell), UNKNOWN);
  }
}

/** Call with a value that is written to a property. */
export function askForName(frame: Frame, facts: readonly PropertyFacts[], value: Value): void {
  const cell = facts[0]?.cell;
  const mayBeName = value.type & Type.String && value.classes.length === 0;
  if (cell === undefined || !mayBeName || !value.taints.some(({ origin }) => origin.kind === 'parameter')) return;
  if (frame.world.shared(namingKey(cell)) !== NOTHING) frame.dependsOn(value, Use.Code);
}
