import type { Annotation, Attribute } from './ir';
import { parseType, splitOutsideBrackets, type DeclaredType } from './types';

export interface Docblock {
  readonly annotations: readonly Annotation[];
  readonly attributes?: readonly Attribute[];
  readonly returns?: DeclaredType;
  /** From `@param` and `@var`, by variable name. A `@var` that names none is under the empty name. */
  readonly variables: ReadonlyMap<string, DeclaredType>;
}

export const NO_DOCBLOCK: Docblock = { annotations: [], variables: new Map() };

/** Tags count only at the start of a line, so that prose can mention them. */
const TAG =
  /^[ \t]*(?:\/\*\*|\*)?[ \t]*@(?:phan-|psalm-|phpstan-)??(psalm-flow|psalm-taint-(?:source|sink|escape|unescape)|param-taint|return-taint|param|return|var)(?![\w-])(.*)/gm;

/** Its arguments may go on until the next tag. */
const ATTRIBUTE = /\*[ \t]*@([A-Z][\w\\]*)\((.*(?:\r?\n(?![ \t*]*@).*)*)/g;

export function readDocblock(text: string, resolveClass: (name: string) => string): Docblock {
  const annotations: Annotation[] = [];
  const variables = new Map<string, DeclaredType>();
  let returns: DeclaredType | undefined;
  for (const [, tag = '', line = ''] of text.slice(0, -2).matchAll(TAG)) {
    const rest = line.trim();
    if (tag.includes('-')) {
      annotations.push({ tag, text: rest });
      continue;
    }
    const [first = '', second = ''] = splitOutsideBrackets(rest, /\s/).filter((word) => word !== '');
    const nameFirst = tag !== 'return' && first.startsWith('$');
    const [typeText, variable] = nameFirst ? [second, first] : [first, second];
    if (typeText === '' || (nameFirst && tag === 'param')) continue;
    const type = parseType(typeText, resolveClass);
    if (tag === 'return') returns = type;
    else variables.set(/^&?(?:\.\.\.)?\$(\w+)/.exec(variable)?.[1] ?? '', type);
  }
  const attributes = [...text.matchAll(ATTRIBUTE)].map(([, name = '', list = '']) => ({
    name: resolveClass(name),
    text: list,
  }));
  return { annotations, attributes, returns, variables };
}
