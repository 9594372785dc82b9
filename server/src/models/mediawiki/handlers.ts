/* The forms of a hook's handler, as `HookContainer::normalizeHandler` reads them. */
import { constant, isIntegerKey, stringsOf, tupleOf, Type, type Value } from '../../plugin';

export interface Handler {
  readonly callable: Value;
  /** Arguments that it gets ahead of the hook's own. */
  readonly data: readonly Value[];
}

function itemsOf(value: Value): Value[] {
  const items = [...(value.shape?.known ?? [])].filter(([key]) => isIntegerKey(key)).map(([, item]) => item);
  return items.length > 0 ? items : [value];
}

function isObject({ type, classes, callables }: Value): boolean {
  return callables.length === 0 && (classes.length > 0 || type === Type.Object);
}

/** `method` is called on an object that comes without the name of one. */
export function handlersIn(written: Value, method: string): Handler[] {
  const [head = written, ...tail] = itemsOf(written);
  const [first = head, ...rest] = [...itemsOf(head), ...tail];
  if (isObject(first)) {
    const [name, ...data] = rest;
    if (name && name.type !== Type.Null) return [{ callable: tupleOf([first, name]), data }];
    // The object itself may have `__invoke`.
    return [tupleOf([first, constant(method)]), first].map((callable) => ({ callable, data }));
  }
  const alone = { callable: first, data: rest };
  const [second, ...data] = rest;
  const isMethod = stringsOf(first).some((name) => name.includes('::'));
  if (!second || isMethod || first.callables.length > 0) return [alone];
  // `['a', 'b']` is a static method, or a function with its data.
  return [alone, { callable: tupleOf([first, second]), data }];
}
