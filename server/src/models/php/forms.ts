/* It takes several checks, in any order, to show that an address or a path is local. Each leaves a note on the text. */
import {
  asPrefix,
  constant,
  Context,
  ContextMap,
  Kind,
  mapText,
  modify,
  notesOn,
  onlyIn,
  stringsOf,
  textOf,
  UNCHANGED,
  withNotes,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { IN_FOLDER, NO_DOTS, NO_FILE, NO_INNER_PARENT, NO_PARENT, RELATIVE } from './paths';
import type { Pattern } from './regex';

export enum Form {
  None = 0,
  /** These are ruled out at its start. Browsers read a backslash as a slash. */
  NoSlash = 1 << 0,
  NoBackslash = 1 << 1,
  NoSecondSlash = 1 << 2,
  NoSecondBackslash = 1 << 3,
  NoScheme = 1 << 4,
  NoWrapper = 1 << 5,
  NoParent = 1 << 6,
  NoDots = 1 << 7,
  /** It has `..` only at its start, if at all. */
  Canonical = 1 << 8,
  /** Of a host: it ends in a dot and a domain of the code's choice. */
  InDomain = 1 << 9,
  /** Of a host: it had only public addresses when it was looked up. */
  Resolved = 1 << 10,

  Rooted = NoBackslash | NoScheme | NoWrapper,
  Relative = NoSlash | NoWrapper,
}

/** Shifted by this, a form is that of the text from whose start this one was cut. */
const AS_PART = 11;

const LOCAL: Flow = { ...UNCHANGED, contexts: onlyIn(Context.All & ~(Context.UrlStart | Context.UrlSlash)) };

const CONCLUSIONS: readonly (readonly [Form, Flow])[] = [
  [Form.Rooted | Form.NoSecondSlash | Form.NoSecondBackslash, LOCAL],
  [Form.Relative, RELATIVE],
  [Form.NoDots, NO_DOTS],
  [Form.Canonical | Form.NoParent, NO_PARENT],
];

const NOT_AT_START: Readonly<Record<string, Form | undefined>> = {
  '/': Form.NoSlash | Form.NoSecondSlash | Form.NoSecondBackslash,
  '//': Form.NoSecondSlash,
  '/\\': Form.NoSecondBackslash,
  '\\': Form.NoBackslash,
  '.': Form.NoParent | Form.NoDots,
  '..': Form.NoParent | Form.NoDots,
  '../': Form.NoParent,
};

const NOWHERE_IN_IT: Readonly<Record<string, Form | undefined>> = {
  '\\': Form.NoBackslash | Form.NoSecondBackslash,
  ':': Form.NoScheme | Form.NoWrapper,
  '://': Form.NoWrapper,
  '//': Form.NoSecondSlash | Form.NoWrapper,
};

const formIn = (table: typeof NOT_AT_START, text: string): Form =>
  (Object.hasOwn(table, text) ? table[text] : undefined) ?? Form.None;

/** What it shows that a text does not have `part` at this offset. */
export function formWithout(part: string, offset = 0): Form {
  return offset > 1 ? Form.None : formIn(NOT_AT_START, '/'.repeat(offset) + part);
}

/** The same for any offset. */
export function formLacking(parts: readonly string[]): Form {
  return parts.reduce((form, part) => form | formWithout(part) | formIn(NOWHERE_IN_IT, part), Form.None);
}

/** What the checks of a piece, which was cut out at this offset, show of the whole. */
export function formAround(piece: Value, offset: number): Form {
  const form: Form = notesOn(piece) >> AS_PART;
  if (offset === 0) return form;
  return (form & Form.NoSlash ? Form.NoSecondSlash : 0) | (form & Form.NoBackslash ? Form.NoSecondBackslash : 0);
}

export function hasForm(text: Value, form: Form): boolean {
  return (notesOn(text) & form) === form.valueOf();
}

/** A flow for a check, which changes neither the text nor what is noted of it. */
export function shown(text: Value, flow: Flow): Value {
  return modify(mapText(text, flow), { text: text.text });
}

export function withForm(text: Value, form: Form): Value {
  if (!form || text.constants) return text;
  const noted = withNotes(text, form);
  return CONCLUSIONS.reduce(
    (value, [needed, flow]) => (needed & form && hasForm(noted, needed) ? shown(value, flow) : value),
    noted,
  );
}

/** A text whose start is fixed leads no further than that start does. */
export function startingAs(prefix: Value): (text: Value) => Value {
  const starts = stringsOf(prefix);
  if (starts.includes('')) return (text) => text;
  const rest = asPrefix(textOf(prefix));
  const contexts = ContextMap.of((context) =>
    context & (Context.Url | Context.UrlScheme) ? rest.landsIn(context) : context,
  );
  const isRoot = starts.some((start) => /^[/\\]+$/.test(start));
  const asPath = isRoot ? UNCHANGED : rest.landsIn(Context.LocalPath) ? IN_FOLDER : NO_FILE;
  const flow = { ...UNCHANGED, kinds: Kind.All & ~Kind.Setting, contexts: asPath.contexts.after(contexts) };
  return (text) => withForm(shown(text, flow), starts.includes('/') ? Form.Rooted : Form.None);
}

export const compared: NonNullable<Model['compared']> = (part, offset) => {
  const form = formWithout(part, offset);
  const whenTrue = offset === 0 && part === '/' ? startingAs(constant(part)) : undefined;
  if (!form) return undefined;
  if (offset !== undefined) return { whenTrue, whenFalse: (text) => withForm(text, form) };
  // That a whole text differs says nothing of its start, unless it is the start of another.
  return { whenFalse: (text) => withNotes(part === '..' ? shown(text, NO_DOTS) : text, form << AS_PART) };
};

const NOT_AFTER_SLASH: Flow = { ...UNCHANGED, contexts: onlyIn(Context.All & ~Context.UrlSlash) };

/** For a text from whose start these characters have been trimmed. */
export function withoutLeading(text: Value, characters: string): Value {
  const has = (character: string): boolean => characters.includes(character);
  const form = [...characters].reduce((all, character) => all | formWithout(character), Form.None);
  return withForm(has('/') && has('\\') ? shown(text, NOT_AFTER_SLASH) : text, form);
}

/** A pattern that finds each of these, whatever follows, is taken to find all of their sort. */
const STARTS: readonly (readonly [Form, ...string[]])[] = [
  ...['/', '//', '/\\', '\\', '..'].map((start) => [formWithout(start), start] as const),
  [Form.NoWrapper, 'php://', 'file://', 'phar://'],
  [Form.NoScheme | Form.NoWrapper, 'https:', 'php:', 'javascript:'],
];

/** For a text in which a pattern does not match. */
export function unlike(pattern: Pattern, text: Value): Value {
  const finds = (starts: readonly string[], ends = ['a', 'b.test/c d?%;']): boolean =>
    starts.every((start) => ends.every((end) => pattern.matches(start + end)));
  if (finds([''], ['a']) || finds([''], ['a/b.c'])) return text;
  const form = STARTS.reduce((all, [each, ...starts]) => (finds(starts) ? all | each : all), Form.None);
  const parent = finds(['..', 'a/..'], ['']) ? NO_PARENT : NO_INNER_PARENT;
  return withForm(finds(['../', 'a/../']) ? shown(text, parent) : text, form);
}
