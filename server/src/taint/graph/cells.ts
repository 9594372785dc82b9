/* Cells are state that outlives a call. Any function may write or read one, at any time. */
import { keysWith } from '../domain/keys';
import { Origin } from '../domain/origin';
import { input, type Value } from '../domain/value';

const PROPERTY = 'property ';

export const globalCell = keysWith('global ');
/** All properties of a class at once, for a callee that is given such an object and does not know its class. */
export const objectsCell = keysWith('objects of ');

/** For all objects of the class that declares it, or for a static property. */
export function propertyCell(owner: string, name: string): string {
  return `${PROPERTY}${owner}\n${name}`;
}

export function propertyIn(cell: string): { readonly owner: string; readonly name: string } | undefined {
  const end = cell.startsWith(PROPERTY) ? cell.lastIndexOf('\n') : -1;
  return end < 0 ? undefined : { owner: cell.slice(PROPERTY.length, end), name: cell.slice(end + 1) };
}

export function cellValue(cell: string): Value {
  return input(Origin.of('cell', cell));
}
