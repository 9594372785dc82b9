/** PHP's types, as bits of a set. */
export enum Type {
  None = 0,
  Null = 1,
  Bool = 2,
  Int = 4,
  Float = 8,
  String = 16,
  Array = 32,
  Object = 64,
  /** Not a PHP type: the variable or element may not be set. */
  Unset = 128,
  Number = Int | Float,
  /** Types that cannot hold text. */
  Inert = Null | Bool | Number | Unset,
  Any = Null | Bool | Number | String | Array | Object,
}

export interface DeclaredType {
  readonly bits: Type;
  /** May include `self`, `static` and `parent`. */
  readonly classes: readonly string[];
  /** From `Foo[]` or `array<Foo>`. */
  readonly element?: DeclaredType;
}

const KEYWORD_TYPES = new Map<string, Type>(
  (
    [
      [Type.None, 'never never-return noreturn'],
      [Type.Null, 'null void'],
      [Type.Bool, 'bool boolean true false'],
      [Type.Int, 'int integer positive-int negative-int non-negative-int resource'],
      [Type.Float, 'float double'],
      [Type.String, 'string non-empty-string class-string numeric-string'],
      [Type.Array, 'array list non-empty-array non-empty-list'],
      [Type.Object, 'object'],
      [Type.Array | Type.Object, 'iterable'],
      [Type.String | Type.Array | Type.Object, 'callable'],
      [Type.Any, 'mixed scalar number numeric array-key'],
    ] as const
  ).flatMap(([bits, words]) => words.split(' ').map((word): [string, Type] => [word, bits])),
);

export function namedType(name: string, resolveClass: (name: string) => string): DeclaredType {
  const bits = KEYWORD_TYPES.get(name.toLowerCase());
  if (bits !== undefined) return { bits, classes: [] };
  const className = resolveClass(name);
  // Any class may be `Stringable`, so only a caller knows whose text it is.
  return { bits: Type.Object, classes: /^\\?stringable$/i.test(className) ? [] : [className] };
}

export function unionType(members: readonly DeclaredType[]): DeclaredType {
  return {
    bits: members.reduce((bits, member) => bits | member.bits, Type.None),
    classes: members.flatMap((member) => member.classes),
    element: members.find((member) => member.element)?.element,
  };
}

/** Reads a type as docblocks and PHP's reflection write it. What it does not understand admits anything. */
export function parseType(text: string, resolveClass: (name: string) => string): DeclaredType {
  const members = splitOutsideBrackets(text, /[|&]/);
  if (members.length > 1) return unionType(members.map((member) => parseType(member, resolveClass)));
  if (text.startsWith('?')) return parseType(`${text.slice(1)}|null`, resolveClass);
  if (text.endsWith('[]'))
    return { bits: Type.Array, classes: [], element: parseType(text.slice(0, -2), resolveClass) };
  if (text.startsWith('(') && text.endsWith(')')) return parseType(text.slice(1, -1), resolveClass);
  if (text === '$this') return namedType('static', resolveClass);
  const [, name, generics] = /^(\\?[a-z_][\w\\-]*)(?:<(.*)>|[{(].*)?$/is.exec(text) ?? [];
  if (name === undefined || (name.includes('-') && !KEYWORD_TYPES.has(name))) return { bits: Type.Any, classes: [] };
  const base = namedType(name, resolveClass);
  const last = generics && base.bits & Type.Array ? splitOutsideBrackets(generics, /,/).at(-1) : undefined;
  return last ? { ...base, element: parseType(last, resolveClass) } : base;
}

export function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if ('<({'.includes(character)) depth++;
    else if ('>)}'.includes(character)) depth--;
    else if (depth === 0 && separator.test(character)) {
      parts.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  return [...parts, text.slice(start).trim()];
}
