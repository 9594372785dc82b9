/* The columns that `CREATE TABLE` declares. */
import { after, holesIn, isSymbol, isWord, leadingName, listed, nameIn, split, tokensOf, type Token } from './tokens';

export interface Column {
  readonly name: string;
  /** It takes only numbers, dates or the members of a list. */
  readonly holdsNoText: boolean;
}

/** By the name that `plainName` gives. */
export type Schema = Readonly<Record<string, readonly Column[]>>;

const NO_TEXT =
  /^(?:(?:tiny|small|medium|big)?(?:int(?:eger)?\d?|serial)|dec(?:imal)?|numeric|number|float\d?|double|real|money|bit|bool(?:ean)?|date(?:time)?|time(?:stamp)?(?:tz)?|year|enum|set|uuid|inet)$/i;
const CONSTRAINT = /^(?:primary|unique|key|index|constraint|foreign|fulltext|spatial|check)$/i;

/** A table's name without the prefix that an installation gives it. */
export function plainName(name: string): string {
  return name
    .replace(/^(?:wp_(?:2_)?|#__|#+\w*prefix#+|\{?(?:db_?)?prefix\}?_?)|[{}]/gi, '')
    .replace(/^_+/, '')
    .toLowerCase();
}

/** The table, as the text names it, and its columns. */
export function createdBy(tokens: readonly Token[]): [table: string, columns: Column[]] | undefined {
  const named = after(tokens.slice(0, 3), /^table$/i).length > 0 ? after(tokens, /^table$/i) : [];
  const [table, [body]] = leadingName(isWord(named[0], /^if$/i) ? after(named, /^exists$/i) : named);
  if (!isWord(tokens[0], /^create$/i) || table === undefined || body?.is !== 'group') return undefined;
  const columns = listed(body.items).flatMap(([first, type]) => {
    const name = isWord(first, CONSTRAINT) ? undefined : nameIn(first);
    return name === undefined || holesIn(name).length > 0 ? [] : [{ name, holdsNoText: isWord(type, NO_TEXT) }];
  });
  return [table, columns];
}

/** Of a table that several files create, a column holds no text only if all say so. */
export function schemaOf(texts: readonly string[]): Schema {
  const tables = new Map<string, Column[]>();
  for (const text of texts.flatMap((each) => each.match(/\bcreate\s+table\b[^;]{0,20000}/gi) ?? [])) {
    const [tokens = []] = split(tokensOf(text), (token) => isSymbol(token, ';'));
    const [table, columns] = createdBy(tokens) ?? [];
    if (table !== undefined && columns)
      tables.set(plainName(table), merged([tables.get(plainName(table)) ?? [], columns]));
  }
  return Object.fromEntries(tables);
}

export function merged(lists: readonly (readonly Column[])[]): Column[] {
  const isSafe = new Map<string, boolean>();
  for (const { name, holdsNoText } of lists.flat()) isSafe.set(name, holdsNoText && (isSafe.get(name) ?? true));
  return [...isSafe].map(([name, holdsNoText]) => ({ name, holdsNoText }));
}
