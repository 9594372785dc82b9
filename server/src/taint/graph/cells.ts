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

const STORED = 'stored ';

/** What was saved under a key or a pattern of keys, under any that starts with a prefix, or under all keys by their names. */
export function storedCell(store: string, how: 'at' | 'by prefix' | 'under' | 'all', key = ''): string {
  return `${STORED}${store}\n${how}\n${key}`;
}

/** The prefix, for the cell of what was saved under keys of which no more is known. */
export function savedPrefixIn(cell: string): string | undefined {
  const [, how, key] = cell.startsWith(STORED) ? cell.split('\n') : [];
  return how === 'by prefix' && key !== '' ? key : undefined;
}

const CARRIED = 'carried ';
/** Of a carried array's slot, and of the global that stands for it in facts. No variable has a space in its name. */
export const carriedName = keysWith(CARRIED);

export function isCarried(name: string): boolean {
  return name.startsWith(CARRIED);
}

export function isCarriedInput({ kind, name }: Origin): boolean {
  return kind === 'global' && isCarried(name);
}
