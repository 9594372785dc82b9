/* A class often keeps the name of its table or its option in a property. That is known where it serves as a key. */
import { Type } from '../../../syntax/types';
import { keysWith } from '../../domain/keys';
import { join, joinAll } from '../../domain/operations';
import { fieldName, THIS } from '../../domain/origin';
import { stringsOf } from '../../domain/scalars';
import { classKey, constant, NOTHING, type Value } from '../../domain/value';
import { propertyIn } from '../../graph/cells';
import { declaredValueOf, overridingValuesOf } from '../eval/constants';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { propertyOf, type PropertyFacts } from '../lookups';

const namesKey = keysWith('names in ');
/** Keeping the constants of every property would cost more than it gives. */
const MAY_HOLD_KEY = /table|^tb|option|setting|key|name|slug|prefix|meta|group|file|path|dir|_id$/i;

/** Call with a value that is written to a property. */
export function noteKeyProperty(frame: Frame, facts: readonly PropertyFacts[], name: string, value: Value): void {
  const cell = facts[0]?.cell;
  if (cell === undefined || value.type !== Type.String || !value.constants || !MAY_HOLD_KEY.test(name)) return;
  frame.contribute(namesKey(cell), joinAll(stringsOf(value).map(constant)));
}

/** The strings that a value is likely to be, if it has been read from a property. */
export function keysInProperty(frame: Frame, { taints }: Value): string[] {
  const found = taints.map(({ origin }): Value => {
    if (origin.kind === 'cell' && origin.length === 0) {
      const property = propertyIn(origin.name);
      return property ? keptIn(frame, [property.owner], property.name) : NOTHING;
    }
    const name = origin.parent === THIS ? fieldName(origin.step) : undefined;
    return name === undefined ? NOTHING : keptIn(frame, frame.state.initial(frame.state.slot('this')).classes, name);
  });
  return stringsOf(joinAll(found)).filter((key) => key !== '');
}

function keptIn(frame: Frame, classes: readonly string[], name: string): Value {
  return joinAll(
    classes.map((entry) => {
      const key = classKey(entry);
      const declared = declaredValueOf(frame, key, name);
      const { cell } = propertyOf(frame, key, name);
      if (declared && stringsOf(declared).some((each) => each !== '')) return declared;
      const inSubclasses = overridingValuesOf(frame, key, name);
      if (inSubclasses !== NOTHING) frame.noteUse(THIS, Use.Subclass);
      return join(inSubclasses, cell === undefined ? NOTHING : frame.world.shared(namesKey(cell)));
    }),
  );
}
