import type { Node } from '../parser/library';
import { namedType, Type, unionType, type DeclaredType } from '../types';
import type { NameScope } from './name-scope';

export function className(names: NameScope, node: Node): string {
  const written: string = node.name ?? node.raw;
  // The library drops the leading backslash or `namespace\` and keeps a note of it.
  if (node.resolution === 'rn') return names.declare(written);
  return names.resolveClass(node.resolution === 'fqn' && !written.startsWith('\\') ? `\\${written}` : written);
}

export function lowerType(names: NameScope, node: Node | null, nullable = false): DeclaredType | undefined {
  if (!node) return undefined;
  const members: (DeclaredType | undefined)[] = node.types
    ? node.types.map((member: Node | null) => lowerType(names, member))
    : [namedType(node.name ?? node.raw, () => className(names, node))];
  if (nullable) members.push({ bits: Type.Null, classes: [] });
  return members.length === 1 ? members[0] : unionType(members.filter((member) => member !== undefined));
}
