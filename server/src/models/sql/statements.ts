/* Which columns a statement reads, and what it writes to which. Tables are named as the text has them. */
import { after, holesIn, isSymbol, isWord, leadingName, listed, nameIn, split, upTo, type Token } from './tokens';

/** One item of a select list. */
export interface Selected {
  /** Its key in a row. */
  readonly name?: string;
  /** The columns whose text it may show. `*` is all of a table's. */
  readonly from: readonly (readonly [table: string, column: string])[];
}

export interface Assigned {
  /** A position if the statement names no columns, and undefined if its list is computed. */
  readonly column: string | number | undefined;
  readonly holes: readonly number[];
  readonly marks: readonly string[];
}

export type Statement =
  | { readonly is: 'read'; readonly selected: readonly Selected[] }
  | { readonly is: 'write'; readonly table: string; readonly assigned: readonly Assigned[] };

/** Their results show nothing of a text that they are given. */
const NO_TEXT =
  /^(?:count|sum|avg|round|floor|ceil(?:ing)?|abs|\w*length|md5|sha\d?|password|crypt|crc32|hex|exists|isnull|match|\w*unix\w*|\w*date\w*|\w*time\w*|year|month|day\w*|week\w*|hour|inet6?_\w+|find_in_set|field|locate|instr)$/i;
const MODIFIER = /^(?:distinct(?:row)?|all|sql_\w+|\w+_priority|straight_join|delayed|ignore|into|or|replace|only)$/i;
const AFTER_TABLES = /^(?:where|group|order|having|limit|offset|for|window|procedure)$/i;
const NOT_AN_ALIAS = /^(?:on|using|left|right|inner|outer|cross|full|natural|use|force|ignore|set|end|null)$/i;

export function statementOf(tokens: readonly Token[]): Statement | undefined {
  const [first] = tokens;
  if (first?.is === 'group' || isWord(first, /^select$/i)) {
    const selected = selectedBy(tokens);
    return selected.length > 0 ? { is: 'read', selected } : undefined;
  }
  if (!isWord(first, /^(?:insert|replace|update)$/i)) return undefined;
  const [table, rest] = leadingName(withoutModifiers(tokens.slice(1)));
  const assigned = [...inserted(rest), ...[/^set$/i, /^update$/i].flatMap((word) => assignments(after(rest, word)))];
  return table === undefined || assigned.length === 0 ? undefined : { is: 'write', table, assigned };
}

function withoutModifiers(tokens: readonly Token[]): readonly Token[] {
  return tokens.slice(
    Math.max(
      0,
      tokens.findIndex((token) => !isWord(token, MODIFIER)),
    ),
  );
}

/** The tokens of an expression whose text may be in its value. */
function shown(tokens: readonly Token[]): Token[] {
  if (tokens.some(({ is, text }) => is === 'symbol' && '+*/'.includes(text))) return [];
  return tokens.flatMap((token, at) => {
    if (token.is !== 'group')
      return tokens[at + 1]?.is === 'group' && token.is === 'word' && holesIn(token.text).length === 0 ? [] : [token];
    if (isWord(tokens[at - 1], NO_TEXT) || isWord(token.items[0], /^select$/i)) return [];
    const args = listed(token.items);
    return (isWord(tokens[at - 1], /^i?if$/i) ? args.slice(1) : args).flatMap(shown);
  });
}

function assignedFrom(column: Assigned['column'], expression: readonly Token[]): Assigned {
  const tokens = shown(expression);
  const marks = tokens.flatMap(({ is, text }) => (is === 'mark' ? [text] : []));
  return { column, holes: tokens.flatMap(({ text }) => holesIn(text)), marks };
}

function columnIn(tokens: readonly Token[]): string | undefined {
  const [name] = leadingName(tokens);
  return name !== undefined && holesIn(name).length === 0 ? name : undefined;
}

function inserted(tokens: readonly Token[]): Assigned[] {
  const [names] = tokens;
  const start = tokens.findIndex((token) => isWord(token, /^values?$/i));
  if (start < 0 || start > 1) return [];
  const columns = names?.is === 'group' ? listed(names.items).map(columnIn) : undefined;
  const rows = upTo(tokens.slice(start + 1), /^(?:on|returning)$/i).flatMap((row) => (row.is === 'group' ? [row] : []));
  // After a computed part, which may be several columns, positions say nothing.
  const known = columns?.includes(undefined) ? columns.indexOf(undefined) : Infinity;
  const assigned = rows.flatMap(({ items }) =>
    listed(items).flatMap((value, at) => (at < known ? [assignedFrom(columns ? columns[at] : at, value)] : [])),
  );
  return known === Infinity ? assigned : [...assigned, assignedFrom(undefined, [])];
}

function assignments(tokens: readonly Token[]): Assigned[] {
  const items = listed(upTo(tokens, /^(?:where|on|order|limit|returning|from)$/i)).filter((item) => item.length > 0);
  return items.flatMap((item) => {
    const equals = item.findIndex((token) => isSymbol(token, '='));
    if (equals >= 0) return [assignedFrom(columnIn(item), item.slice(equals + 1))];
    return item.some(({ text }) => holesIn(text).length > 0) ? [assignedFrom(undefined, [])] : [];
  });
}

/** What a name in a FROM clause stands for. */
interface Source {
  readonly alias: string | undefined;
  readonly selected: readonly Selected[];
}

function selectedBy(tokens: readonly Token[]): Selected[] {
  const [first = [], ...others] = split(tokens, (token) => isWord(token, /^union$/i)).map((part) => {
    const [start, ...rest] = withoutModifiers(part);
    if (start?.is === 'group') return selectedBy(start.items);
    const sources = isWord(start, /^select$/i) ? sourcesIn(upTo(after(rest, /^from$/i), AFTER_TABLES)) : [];
    const items = listed(upTo(withoutModifiers(rest), /^from$/i));
    return sources.length > 0 ? items.flatMap((item) => selectedAs(item, sources)) : [];
  });
  return first.map(({ name, from }, at) => ({
    name,
    from: [...from, ...others.flatMap((each) => each[at]?.from ?? [])],
  }));
}

function sourcesIn(tokens: readonly Token[]): Source[] {
  const isSeparator = (token: Token): boolean => isSymbol(token, ',') || isWord(token, /^(?:straight_)?join$/i);
  return split(tokens, isSeparator).flatMap((part): Source[] => {
    const [table, rest] = leadingName(part);
    const next = rest[isWord(rest[0], /^as$/i) ? 1 : 0];
    const alias = isWord(next, NOT_AN_ALIAS) ? undefined : nameIn(next);
    const [start] = part;
    if (start?.is !== 'group')
      return table === undefined ? [] : [{ alias: alias ?? table, selected: [{ from: [[table, '*']] }] }];
    return isWord(start.items[0], /^select$/i)
      ? [{ alias, selected: selectedBy(start.items) }]
      : sourcesIn(start.items);
  });
}

function selectedAs(item: readonly Token[], sources: readonly Source[]): readonly Selected[] {
  const named = (owner: Token | undefined): readonly Selected[] => {
    const meant = sources.filter(({ alias }) => alias?.toLowerCase() === nameIn(owner)?.toLowerCase());
    return (meant.length > 0 ? meant : sources).flatMap(({ selected }) => selected);
  };
  const [last, beforeLast] = [item.at(-1), item.at(-2)];
  const isComputed = item.length === 1 && holesIn(last?.text ?? '').length > 0;
  if (isSymbol(last, '*') || isComputed) return named(item.at(-3));
  const hasAlias =
    beforeLast !== undefined && beforeLast.is !== 'symbol' && !isWord(last, NOT_AN_ALIAS) && last?.is !== 'group';
  const expression = hasAlias ? item.slice(0, isWord(beforeLast, /^as$/i) ? -2 : -1) : item;
  const [start] = expression;
  if (start?.is === 'group' && isWord(start.items[0], /^select$/i))
    return [{ name: nameIn(last), from: selectedBy(start.items)[0]?.from ?? [] }];
  const tokens = shown(expression);
  const from = tokens.flatMap((token, at) => {
    const isColumn =
      token.is === 'word' || token.is === 'name' || (token.is === 'string' && isSymbol(tokens[at - 1], '.'));
    if (!isColumn || isSymbol(tokens[at + 1], '.')) return [];
    return named(isSymbol(tokens[at - 1], '.') ? tokens[at - 2] : undefined).flatMap((each) => {
      if (each.name === token.text) return each.from;
      return each.from.flatMap(([table, column]) => (column === '*' ? [[table, token.text] as const] : []));
    });
  });
  return [{ name: nameIn(last), from }];
}
