/* Guesses which names a file declares without parsing it, so that a dependency is parsed only when one is used. */

export interface Outline {
  /** Lower-case, like the functions. A guess may name too much: the parsed file has the last word. */
  readonly classes: readonly string[];
  readonly functions: readonly string[];
  /** What its classes extend or implement, without namespaces. */
  readonly parents: readonly string[];
}

const DECLARATION =
  /(?:^|[;{}\]]|<\?php)[ \t]*(?:(?:abstract|final|readonly)\s+)*(namespace|class|interface|trait|enum|function)\s+&?\s*([\w\\\x80-\uffff]+)(\s+(?:extends|implements)\s[\w\s\\,]{1,400})?/gim;

export function outline(text: string): Outline {
  const classes: string[] = [];
  const functions: string[] = [];
  const parents: string[] = [];
  let prefix = '';
  for (const [, keyword = '', name = '', heading] of text.matchAll(DECLARATION)) {
    const kind = keyword.toLowerCase();
    if (kind === 'namespace') prefix = `${name}\\`;
    else (kind === 'function' ? functions : classes).push((prefix + name).toLowerCase());
    if (heading !== undefined)
      parents.push(...(heading.toLowerCase().match(/\b(?!extends\b|implements\b)\w+\b(?!\\)/g) ?? []));
  }
  return { classes, functions, parents };
}
