/* Small questions that Drupal's models ask of values. */
import { asName, isDefinite, modify, partAt, shapeOf, stringsOf, truthOf, type Call, type Value } from '../../plugin';
import { inNamespace } from '../psr/tables';

/** Many places take a text, which is HTML, or a render array, whose items are checked where they are written. */
export function asString(value: Value): Value {
  return value.shape ? asName(modify(value, { shape: undefined })) : asName(value);
}

export function stringAt(array: Value, key: string): string | undefined {
  return stringsOf(partAt(array, key))[0];
}

/** For a switch that is off unless it is given. */
export function isOn(flag: Value): boolean {
  return flag.constants?.some(Boolean) ?? truthOf(flag) === true;
}

export function has(array: Value, key: string): boolean {
  return shapeOf(array).known.has(key);
}

/** The items of a render array that are elements themselves. */
export function childrenOf(element: Value): [string, Value][] {
  return [...shapeOf(element).known].filter(([key, child]) => !key.startsWith('#') && child.shape);
}

/** Notes a fact that is written in one function, for any other. */
export function declare(call: Call, name: string, text: Value): void {
  if (isDefinite(text) && stringsOf(text).length > 0) call.define(name, text);
}

/** Classes below `Drupal\Core`, as `each` takes them. */
export const core = (names: string): string => inNamespace('Drupal\\Core\\', names);
export const component = (names: string): string => inNamespace('Drupal\\Component\\', names);
export const namesIn = (list: string): string[] => list.trim().split(/\s+/);
