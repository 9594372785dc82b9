/* How phan-taint-check reads a write to an element. Code that it checks has its suppressions where that leads. */
import { Type } from '../../syntax/types';
import { knownKeys, withElement } from '../domain/arrays';
import type { Taint } from '../domain/taint';
import { someTaint } from '../domain/traverse';
import { inheritedPart, join, modify, ofType, type Value } from '../domain/value';

export function withElementLoosely(array: Value, key: Value, element: Value): Value {
  const [name, ...others] = knownKeys(key) ?? [];
  if (name !== undefined) {
    // What a caller has put under the key stays, unless the element is made from that argument, as an escaped one is.
    const isKept = ({ origin }: Taint): boolean =>
      origin.kind === 'parameter' && !someTaint(element, (taint) => taint.origin.root === origin.root);
    return withElement(
      array,
      key,
      others.length === 0 && array.taints.some(isKept) ? join(element, inheritedPart(array, name)) : element,
    );
  }
  // A tainted key makes an array, whose keys are part of its text.
  const holder =
    key.taints.length > 0 && array.type & Type.String
      ? modify(array, { type: (array.type & ~Type.String) | Type.Array })
      : array;
  const written = withElement(holder, key, element);
  // A computed key may be any, whatever its type.
  return key.type & Type.String || !someTaint(element) ? written : withElement(written, ofType(Type.String), element);
}
