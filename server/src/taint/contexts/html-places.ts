/* The states of the reader of HTML, and the contexts that each stands for. Each state costs time for every literal. */
import { Context } from './context';
import { NOWHERE, placesOf, Variant, type Places } from './variants';

/**
 * `frame` shows the document that it is given, `raw` holds text without tags, `link` has an address that nobody follows,
 * and `base` says where relative scripts come from.
 */
export type Element = 'plain' | 'frame' | 'script' | 'style' | 'raw' | 'link' | 'base';

/** What an attribute's value is at this point. */
export type Content =
  | 'text'
  | 'url'
  | 'css'
  /** An event handler: its code, its strings, and both right where they name the page to go to. */
  | 'code'
  | '"'
  | "'"
  | 'target'
  | 'target"'
  | "target'"
  /** Behind `javascript:`. */
  | 'link code'
  /** The address of a script, as long as its host is open. */
  | 'source'
  | 'host'
  | 'slash'
  | 'document'
  /** The `content` of a `meta`, and the address in one that refreshes. */
  | 'meta'
  | 'refresh'
  | 'refresh host';

/** `=` is before the value, and a space is in one without quotes. */
export type Delimiter = '=' | '"' | "'" | ' ';

/** What is open in a script: nothing, a string or a comment. */
export type Opening = '' | '"' | "'" | '`' | '//';

/**
 * What else is known of a place in a script. `data` is in a block that is not run. `target`, `source` and `host` are as in
 * an attribute. `end` is right behind an unknown text in a string. If that ends in a backslash, the quote after it closes
 * nothing, and for the rest of the line such quotes are `flipped`.
 */
export type Note = '' | 'data' | 'target' | 'source' | 'host' | 'end' | 'flipped"' | "flipped'";

export interface InScript {
  readonly in: 'script';
  readonly open: Opening;
  readonly note: Note;
}

export interface InValue {
  readonly in: 'value';
  readonly element: Element;
  readonly content: Content;
  readonly delimiter: Delimiter;
}

export type Place =
  | { readonly in: 'text' | 'other content' | 'comment' | 'style' | 'raw' }
  | { readonly in: 'tag'; readonly element: Element }
  | InScript
  | InValue;

const OPENINGS: Record<Note, readonly Opening[]> = {
  '': ['', '"', "'", '`', '//'],
  data: ['', '"'],
  target: ['', '"', "'"],
  source: ['', '"', "'"],
  host: ['"', "'"],
  end: ['"', "'"],
  'flipped"': ['', '"'],
  "flipped'": ['', "'"],
};

const [QUOTED, STARTING, ANY] = ['"\'', '="\'', '="\' '];

/** The delimiters with which each content is kept apart. An element without that content goes on as a plain one. */
const VALUES: Record<Element, Partial<Record<Content, string>>> = {
  plain: {
    text: ANY,
    url: STARTING,
    css: ANY,
    code: ANY,
    '"': QUOTED,
    "'": QUOTED,
    target: QUOTED,
    'target"': "'",
    "target'": '"',
    'link code': QUOTED,
    source: STARTING,
    host: QUOTED,
    slash: QUOTED,
    document: STARTING,
    meta: QUOTED,
    refresh: QUOTED,
    'refresh host': QUOTED,
  },
  frame: { text: ANY, css: QUOTED },
  script: { text: ANY },
  style: { text: ANY },
  raw: { text: QUOTED },
  link: { text: QUOTED },
  base: {},
};

function entriesOf<Key extends string, Value>(table: Partial<Record<Key, Value>>): [Key, Value][] {
  return Object.entries(table) as [Key, Value][];
}

const places: Place[] = [{ in: 'text' }, { in: 'other content' }, { in: 'comment' }, { in: 'style' }, { in: 'raw' }];
export const PLACES: readonly Place[] = places;
export const IN_TEXT = 0;
/** The output is JSON, plain text or the like, or goes to a terminal. No text leads into this state, or out of it. */
export const IN_OTHER_CONTENT = 1;
export const [IN_COMMENT, IN_STYLE, IN_RAW_TEXT] = [2, 3, 4];

function numbered<Key extends string, Entry>(keys: Iterable<Key>, entryOf: (key: Key) => Entry): Map<Key, Entry> {
  return new Map([...keys].map((key) => [key, entryOf(key)]));
}

const added = (place: Place): number => places.push(place) - 1;

const SCRIPT_STATES = new Map(
  entriesOf(OPENINGS).map(([note, all]) => [note, numbered(all, (open) => added({ in: 'script', open, note }))]),
);
const TAG_STATES = new Map(entriesOf(VALUES).map(([element]) => [element, added({ in: 'tag', element })]));
const VALUE_STATES = new Map(
  entriesOf(VALUES).map(([element, contents]) => [
    element,
    new Map(
      entriesOf(contents).map(([content, delimiters]) => [
        content,
        numbered(delimiters as Iterable<Delimiter>, (delimiter) => added({ in: 'value', element, content, delimiter })),
      ]),
    ),
  ]),
);

export function scriptState(open: Opening, note: Note = ''): number {
  return SCRIPT_STATES.get(note)?.get(open) ?? scriptState(open);
}

export function tagState(element: Element): number {
  return TAG_STATES.get(element) ?? IN_TEXT;
}

/** The nearest state that there is. */
export function valueState(element: Element, content: Content, delimiter: Delimiter): number {
  const state = VALUE_STATES.get(element)?.get(content)?.get(delimiter);
  if (state !== undefined) return state;
  if (element !== 'plain') return valueState('plain', content, delimiter);
  const rest = pastStart(content);
  return valueState(
    element,
    rest !== content ? rest : contextsOfContent(content) & Context.Handler ? 'code' : 'text',
    delimiter,
  );
}

/** What a content is once the start of its address is settled. */
export function pastStart(content: Content): Content {
  if (content === 'target') return 'code';
  if (content === 'target"' || content === "target'") return content === 'target"' ? '"' : "'";
  return contextsOfContent(content) & (Context.Url | Context.UrlScheme) ? 'text' : content;
}

const TARGET = [Context.UrlScheme, Variant.Navigation] as const;

/** The context that a content adds to that of its quotes, and another in a variant. */
const CONTENT_CONTEXTS: Record<Content, readonly [Context, varied?: Context, variant?: Variant]> = {
  text: [Context.None],
  url: [Context.UrlScheme],
  css: [Context.Css],
  code: [Context.HandlerCode],
  '"': [Context.HandlerDoubleQuoted],
  "'": [Context.HandlerSingleQuoted],
  target: [Context.HandlerCode, ...TARGET],
  'target"': [Context.HandlerDoubleQuoted, ...TARGET],
  "target'": [Context.HandlerSingleQuoted, ...TARGET],
  'link code': [Context.None, Context.HandlerCode, Variant.LinkCode],
  source: [Context.UrlStart],
  host: [Context.UrlHost],
  slash: [Context.UrlSlash],
  document: [Context.None, Context.HtmlText, Variant.Document],
  meta: [Context.None],
  refresh: [Context.None, Context.UrlStart, Variant.Refresh],
  'refresh host': [Context.None, Context.UrlHost, Variant.Refresh],
};

export function contextsOfContent(content: Content): Context {
  const [usual, varied = Context.None] = CONTENT_CONTEXTS[content];
  return usual | varied;
}

export const SCRIPT_CONTEXTS: Record<Opening, Context> = {
  '': Context.ScriptCode,
  '"': Context.ScriptDoubleQuoted,
  "'": Context.ScriptSingleQuoted,
  '`': Context.ScriptTemplate,
  '//': Context.ScriptCode,
};

function placesOfNote({ open, note }: InScript): Places {
  if (note === 'target') return placesOf(...TARGET);
  if (note === 'source' || note === 'host') return placesOf(contextsOfContent(note));
  if (note !== 'flipped"' && note !== "flipped'") return NOWHERE;
  return placesOf(SCRIPT_CONTEXTS[open !== '' ? '' : note === 'flipped"' ? '"' : "'"], Variant.Flipped);
}

function placesIn(place: Place): Places {
  switch (place.in) {
    case 'text':
    case 'raw':
      return placesOf(Context.HtmlText);
    case 'comment':
      return placesOf(Context.HtmlComment);
    case 'style':
      return placesOf(Context.Css | Context.HtmlText);
    case 'script':
      return placesOf(SCRIPT_CONTEXTS[place.open]) | placesOfNote(place);
    case 'tag':
      return placesOf(Context.HtmlName);
    case 'value': {
      const { delimiter, content } = place;
      const [usual, varied = Context.None, variant] = CONTENT_CONTEXTS[content];
      const quoted = delimiter === '"' ? Context.DoubleQuotedAttribute : Context.SingleQuotedAttribute;
      const around = delimiter === '=' || delimiter === ' ' ? Context.UnquotedAttribute : quoted;
      return placesOf(around | usual) | placesOf(varied, variant);
    }
    case 'other content':
      return NOWHERE;
  }
}

const PLACES_BY_STATE = PLACES.map(placesIn);

export function placesAt(state: number): Places {
  return PLACES_BY_STATE[state] ?? NOWHERE;
}

/** The next state, and the offset from which it applies. */
export type Step = readonly [state: number, at: number];

export function find(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}
