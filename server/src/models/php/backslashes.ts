/* Escaping for a string of SQL, and the later steps that part a quote from the backslash before it. */
import {
  Context,
  ContextMap,
  escaping,
  IN_SQL_STRING,
  Kind,
  NOWHERE,
  placesOf,
  UNCHANGED,
  Variant,
  type Flow,
  type Places,
} from '../../plugin';

const STRINGS = Context.SqlSingleQuoted | Context.SqlDoubleQuoted;
const SINGLE = Context.SqlSingleQuoted;
const PARTED = placesOf(SINGLE, Variant.Parted);

/** In the places in which only a backslash does harm. */
export const NEEDS_BACKSLASH: Places = placesOf(STRINGS, Variant.Followed) | PARTED;

/** A flow that differs from `flow` in strings of SQL. `rowOf` gets the place itself, and gives nothing to leave it as it is. */
function inStrings(flow: Flow, rowOf: (own: Places, variant: Variant, context: Context) => Places | undefined): Flow {
  const contexts = ContextMap.byVariant((context, variant) => {
    const own = placesOf(context, variant);
    return (context & STRINGS ? rowOf(own, variant, context) : undefined) ?? flow.contexts.landsAt(own);
  });
  return { ...flow, contexts };
}

/** `\'` and `\\`. */
export const BACKSLASHED = inStrings(IN_SQL_STRING, (own, variant) => {
  if (variant === Variant.Parted) return own | placesOf(SINGLE);
  return variant === Variant.StandardSql ? own : undefined;
});

const SINGLE_QUOTES_ONLY = escaping(Kind.Sql, Context.Sql & ~SINGLE);

/** `''`. MySQL takes the first of the two for escaped if the text has a backslash before it. */
export const DOUBLED_QUOTES = inStrings(SINGLE_QUOTES_ONLY, (_, variant, context) =>
  variant === Variant.MySql && context === SINGLE ? PARTED : undefined,
);

/** `\'` alone, which holds in any dialect only if the text has no backslash of its own. */
export const BACKSLASHED_QUOTES = inStrings(SINGLE_QUOTES_ONLY, (own, variant, context) => {
  if (context !== SINGLE || variant === Variant.StandardSql || variant === Variant.Followed) return own;
  return variant === Variant.Parted ? own | placesOf(SINGLE) : PARTED;
});

/** The same for `\"`. */
export const BACKSLASHED_DOUBLE_QUOTES = inStrings(UNCHANGED, (_, variant, context) =>
  context === SINGLE || variant === Variant.StandardSql ? undefined : placesOf(SINGLE, Variant.Followed),
);

/** Both kinds of quote have become entities. A last backslash is all that can still do harm in a string. */
export const QUOTES_AS_ENTITIES = inStrings(IN_SQL_STRING, (own, variant) =>
  variant === Variant.Followed ? own : undefined,
);

/** Something is put between a backslash and its quote, or is taken from behind a backslash, which then escapes the next. */
export const PARTING = inStrings(UNCHANGED, (own) => own | PARTED);

/** Each backslash is doubled or taken out. That frees the quotes that they had escaped, and leaves none to do harm. */
export const WITHOUT_LONE_BACKSLASH = inStrings(UNCHANGED, (own, variant, context) => {
  if (own & NEEDS_BACKSLASH) return NOWHERE;
  return (variant === Variant.MySql ? placesOf(context) : own) | PARTED;
});

/** The end is cut off, and may leave a backslash that escapes the closing quote. The next input is then code. */
export const CUTTING = inStrings(UNCHANGED, (own, variant) => (variant === Variant.Followed ? own | PARTED : own));

/** What `addslashes` and MySQL's escapers put a backslash before, and what is often taken out. A null byte becomes `\0`. */
const ESCAPED = `'"0`;

/** For a text in which each of these characters is replaced, wherever it stands. */
export function afterRemoving(characters: string, replacement: string): Flow[] {
  if (characters.includes('\\')) return [/^(?:[^\\]|\\\\)*$/.test(replacement) ? WITHOUT_LONE_BACKSLASH : UNCHANGED];
  return replacement === '' && [...ESCAPED].some((character) => characters.includes(character)) ? [PARTING] : [];
}
