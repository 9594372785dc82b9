/* Guesses which names a file declares without parsing it, so that a dependency is parsed only when one is used. */

export interface Outline {
  /** Lower-case, like the functions. A guess may name too much: the parsed file has the last word. */
  readonly classes: readonly string[];
  readonly functions: readonly string[];
}

const DECLARATION =
  /(?:^|[;{}\]]|<\?php)[ \t]*(?:(?:abstract|final|readonly)\s+)*(namespace|class|interface|trait|enum|function)\s+&?\s*([\w\\\x80-\uffff]+)/gim;

export function outline(text: string): Outline {
  const classes: string[] = [];
  const functions: string[] = [];
  let prefix = '';
  for (const [, keyword = '', name = ''] of text.matchAll(DECLARATION)) {
    const kind = keyword.toLowerCase();
    if (kind === 'namespace') prefix = `${name}\\`;
    else (kind === 'function' ? functions : classes).push((prefix + name).toLowerCase());
  }
  return { classes, functions };
}
