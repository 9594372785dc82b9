/* Tables of routes or listeners, whose callbacks stand on the second level. */
import { withPart } from '../../domain/arrays';
import { isHidden } from '../../domain/hidden';
import { joinAll, modify } from '../../domain/operations';
import { mapShape } from '../../domain/parts';
import { isIntegerKey, makeShape, NOTHING, UNKNOWN, type Value } from '../../domain/value';

const LEVELS = 2;

function partsOf({ shape }: Value): Value[] {
  return shape && !shape.isInert ? [shape.listed, shape.rest, ...shape.known.values()] : [];
}

export function isRegistry(value: Value): boolean {
  const holdsCallback = ({ callables }: Value): boolean => !callables.every(isHidden);
  return (value.shape?.depth ?? 0) >= LEVELS && partsOf(value).some((entry) => partsOf(entry).some(holdsCallback));
}

/** What a table adds to the shared state `key`: its callbacks under their keys, so that events stay apart. */
export function registered(table: Value, key: string, detach: (entry: Value) => Value, levels = LEVELS): Value {
  if (levels === 0) return newCallbacks(table, key, detach);
  if (!table.shape || table.shape.isInert) return NOTHING;
  const { known, listed, rest } = mapShape(table.shape, (part) => registered(part, key, detach, levels - 1));
  // A position in the table is that at one writer only.
  const isPosition = (step: string): boolean => levels === LEVELS && isIntegerKey(step);
  const named = new Map([...known].filter(([step, part]) => part !== NOTHING && !isPosition(step)));
  const numbered = [...known].flatMap(([step, part]) => (isPosition(step) ? [part] : []));
  const shape = makeShape(named, joinAll([listed, ...numbered]), rest, NOTHING);
  return shape.isInert ? NOTHING : modify(UNKNOWN, { shape });
}

/** Those that were read from the table are marked. Written back under an unknown key, they would be under all. */
function newCallbacks(entry: Value, key: string, detach: (entry: Value) => Value): Value {
  const mark = `{in ${key}}`;
  const added = entry.callables.filter((callable) => !isHidden(callable) && !callable.bound.shape?.known.has(mark));
  if (added.length === 0) return NOTHING;
  const { callables } = detach(modify(UNKNOWN, { callables: added }));
  return modify(UNKNOWN, {
    callables: callables.map(({ target, bound }) => ({ target, bound: withPart(bound, mark, UNKNOWN) })),
  });
}
