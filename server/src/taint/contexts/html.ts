/* Follows HTML as a browser's tokenizer does, with the scripts and styles in it. */
import { Context } from './context';
import { type Entry, type Scanner } from './scanner';

/** `frame` loads a document or program from its `src`. */
type Element = 'plain' | 'frame' | 'script' | 'style';
/** What an attribute's value is at this point. The last three are the states of an event handler's code. */
type Content = 'text' | 'url' | 'css' | 'code' | '"' | "'";
/** `=` is before the value, and a space is in one without quotes. */
type Delimiter = '=' | '"' | "'" | ' ';

type Place =
  | { readonly in: 'text' | 'comment' | 'style' | 'other content' }
  | { readonly in: 'script'; readonly open: string }
  | { readonly in: 'tag'; readonly element: Element }
  | { readonly in: 'value'; readonly element: Element; readonly content: Content; readonly delimiter: Delimiter };

const ELEMENTS: readonly Element[] = ['plain', 'frame', 'script', 'style'];
const DELIMITERS: readonly Delimiter[] = ['=', '"', "'", ' '];
const CONTENTS: Record<Element, readonly Content[]> = {
  plain: ['text', 'url', 'css', 'code', '"', "'"],
  frame: ['text', 'url', 'css', 'code', '"', "'"],
  script: ['text', 'url'],
  style: ['text'],
};
const SCRIPT_CONTEXTS: Record<string, Context> = {
  '': Context.ScriptCode,
  '"': Context.ScriptDoubleQuoted,
  "'": Context.ScriptSingleQuoted,
  '`': Context.ScriptTemplate,
  '//': Context.ScriptCode,
};
const CONTENT_CONTEXTS: Record<Content, Context> = {
  text: Context.None,
  url: Context.UrlScheme,
  css: Context.Css,
  code: Context.HandlerCode,
  '"': Context.HandlerDoubleQuoted,
  "'": Context.HandlerSingleQuoted,
};

const PLACES: readonly Place[] = [
  { in: 'text' },
  { in: 'other content' },
  { in: 'comment' },
  { in: 'style' },
  ...Object.keys(SCRIPT_CONTEXTS).map((open) => ({ in: 'script', open }) as const),
  ...ELEMENTS.map((element) => ({ in: 'tag', element }) as const),
  ...ELEMENTS.flatMap((element) =>
    CONTENTS[element].flatMap((content) =>
      DELIMITERS.map((delimiter) => ({ in: 'value', element, content, delimiter }) as const),
    ),
  ),
];
const NUMBERS = new Map(PLACES.map((place, state) => [Object.values(place).join(), state]));
const stateOf = (...fields: readonly string[]): number => NUMBERS.get(fields.join()) ?? IN_TEXT;

export const IN_TEXT = 0;
/** The output is JSON, plain text or the like, or goes to a terminal. No text leads into this state, or out of it. */
export const IN_OTHER_CONTENT = 1;

/** Looked up at every step, so no key is built for them. */
const TAGS = ELEMENTS.map((element) => stateOf('tag', element));
const VALUES = ELEMENTS.map((element) => stateOf('value', element, 'text', '='));

function tagState(element: Element): number {
  return TAGS[ELEMENTS.indexOf(element)] ?? IN_TEXT;
}

function valueState(element: Element, content: Content, delimiter: Delimiter): number {
  const offset = Math.max(0, CONTENTS[element].indexOf(content)) * DELIMITERS.length + DELIMITERS.indexOf(delimiter);
  return (VALUES[ELEMENTS.indexOf(element)] ?? IN_TEXT) + offset;
}

function contextsOf(state: number): Context {
  const place = PLACES[state];
  switch (place?.in) {
    case 'text':
      return Context.HtmlText;
    case 'comment':
      return Context.HtmlComment;
    case 'style':
      return Context.Css | Context.HtmlText;
    case 'script':
      return SCRIPT_CONTEXTS[place.open] ?? Context.None;
    case 'tag':
      return Context.HtmlName;
    case 'value': {
      const { delimiter, content } = place;
      const quoted = delimiter === '"' ? Context.DoubleQuotedAttribute : Context.SingleQuotedAttribute;
      return (delimiter === '=' || delimiter === ' ' ? Context.UnquotedAttribute : quoted) | CONTENT_CONTEXTS[content];
    }
    default:
      return Context.None;
  }
}

/** The next state, and the offset from which it applies. */
type Step = readonly [state: number, at: number];

function find(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

const MARKUP = /<(?:!--|\/?(?:([a-z][^\s/>]*)|$))/gi;
const IN_TAG = />|([^\s"'<>/=]*)\s*=\s*/g;
const IN_SCRIPT = /<\/script|\\[^]|["'`\n]|\/[/*]?/gi;
/** After an operator, a slash starts a regular expression, whose quotes open no string. */
const REGEX_LITERAL = /(?<=[(=,:!&|?]\s{0,8})\/(?:\\.|[^\n/\\])+(?<!<)\//y;
const STYLE_END = /<\/style/gi;
const UNQUOTED_END = /[\s>]/g;
/** With the attributes that Alpine and Vue evaluate. */
const HANDLER = /^(?:on(?!line$)[a-z]{3,}|srcdoc|x-(?:data|init|effect|html|text)|(?:[xv]-on:|@)[a-z][\w.-]*)$/;
const TEMPLATE_TYPE = /["']?text\/(?:html|template|x-[\w-]*(?:template|tmpl))/iy;

function elementNamed(name: string): Element {
  if (name === 'script' || name === 'style') return name;
  return /^(?:i?frame|embed|object)$/.test(name) ? 'frame' : 'plain';
}

function contentOf(attribute: string, element: Element): Content {
  if (HANDLER.test(attribute)) return 'code';
  const isLink = /^(?:(?:xlink:)?href|(?:form)?action)$/.test(attribute);
  if (isLink || (element !== 'plain' && (attribute === 'src' || attribute === 'data'))) return 'url';
  return attribute === 'style' ? 'css' : 'text';
}

function step(state: number, text: string, at: number): Step {
  const place = PLACES[state];
  const stay: Step = [state, text.length];
  switch (place?.in) {
    case 'text': {
      const found = find(MARKUP, text, at);
      if (!found) return stay;
      const [token, name = ''] = found;
      const element = token.startsWith('</') ? 'plain' : elementNamed(name.toLowerCase());
      return [token === '<!--' ? stateOf('comment') : tagState(element), MARKUP.lastIndex];
    }
    case 'comment': {
      const end = text.indexOf('-->', at);
      return end < 0 ? stay : [IN_TEXT, end + 3];
    }
    case 'style':
      return find(STYLE_END, text, at) ? [tagState('plain'), STYLE_END.lastIndex] : stay;
    case 'script':
      return stepInScript(place.open, text, at) ?? stay;
    case 'tag':
      return stepInTag(place.element, text, at) ?? stay;
    case 'value':
      return stepInValue(place, text, at);
    default:
      return stay;
  }
}

function stepInTag(element: Element, text: string, at: number): Step | undefined {
  const found = find(IN_TAG, text, at);
  if (!found) return undefined;
  const next = IN_TAG.lastIndex;
  if (found[0] === '>') return [element === 'script' ? stateOf('script', '') : stateOf(element), next];
  const name = (found[1] ?? '').toLowerCase();
  const holder = element === 'script' && name === 'type' && find(TEMPLATE_TYPE, text, next) ? 'plain' : element;
  return [valueState(holder, contentOf(name, holder), '='), next];
}

function stepInScript(open: string, text: string, at: number): Step | undefined {
  for (let found = find(IN_SCRIPT, text, at); found; found = IN_SCRIPT.exec(text)) {
    const [token] = found;
    const next = IN_SCRIPT.lastIndex;
    if (token.startsWith('<')) return [tagState('plain'), next];
    // No string spans lines, which also mends a quote that was misread.
    if (open !== '' && ((token === open && open !== '//') || (token === '\n' && open !== '`')))
      return [stateOf('script', ''), next];
    if (open !== '' || token === '\n' || token.startsWith('\\')) continue;
    if (token === '/') {
      if (find(REGEX_LITERAL, text, found.index)) IN_SCRIPT.lastIndex = REGEX_LITERAL.lastIndex;
      continue;
    }
    const commentEnd = token === '/*' ? text.indexOf('*/', next) : -1;
    return commentEnd < 0
      ? [stateOf('script', token === '/*' ? '//' : token), next]
      : [stateOf('script', ''), commentEnd + 2];
  }
  return undefined;
}

function stepInValue({ element, content, delimiter }: Place & { in: 'value' }, text: string, at: number): Step {
  if (delimiter === '=') {
    const first = text.charAt(at);
    return first === '"' || first === "'"
      ? [valueState(element, content, first), at + 1]
      : [valueState(element, content, ' '), at];
  }
  const end = delimiter === ' ' ? (find(UNQUOTED_END, text, at)?.index ?? -1) : text.indexOf(delimiter, at);
  if (end >= 0) return [tagState(element), delimiter === ' ' ? end : end + 1];
  return [valueState(element, contentAfter(content, text.slice(at)), delimiter), text.length];
}

function contentAfter(content: Content, text: string): Content {
  if (content === 'text' || content === 'css' || text.trim() === '') return content;
  if (content === 'url') return /^\s*javascript:/i.test(text) ? contentAfter('code', text) : 'text';
  if (!/["'&]/.test(text)) return content;
  let open = content;
  for (const [token] of text
    .replaceAll('&quot;', '"')
    .replace(/&#0?39;|&apos;/g, "'")
    .matchAll(/\\.|["']/g)) {
    if (open === 'code' && (token === '"' || token === "'")) open = token;
    else if (token === open) open = 'code';
  }
  return open;
}

function readAll(text: string): number[] {
  // Runs from different states soon meet, and share the rest of their way.
  const ends = new Map<number, number>();
  const endFrom = (start: number, from: number): number => {
    const passed: number[] = [];
    let [state, at] = [start, from];
    while (at < text.length) {
      const key = at * PLACES.length + state;
      const known = ends.get(key);
      if (known === undefined) passed.push(key);
      [state, at] = known === undefined ? step(state, text, at) : [known, text.length];
    }
    for (const key of passed) ends.set(key, state);
    return state;
  };
  return PLACES.map((_, start) => endFrom(...step(start, text, 0)));
}

const WORD = readAll('a');
const WORDS = readAll('a a');

function afterUnknown(state: number): number {
  const place = PLACES[state];
  if (place?.in !== 'value') return state;
  const { element, content, delimiter } = place;
  // After `=`, it may have brought its own quotes.
  return delimiter === '=' ? tagState(element) : valueState(element, content === 'url' ? 'text' : content, delimiter);
}

export const HTML: Scanner = {
  states: PLACES.length,
  read: (text) => (/^[\w.,;()-]+$/.test(text) ? WORD : /^[\w.,;()-][\w .,;()-]*$/.test(text) ? WORDS : readAll(text)),
  skip: afterUnknown,
  // Every escaper for HTML is right for text, so that stands for a place that is not known.
  join(a, b) {
    const [first, second] = [PLACES[a], PLACES[b]];
    if (a === IN_OTHER_CONTENT || b === IN_OTHER_CONTENT) return a === IN_OTHER_CONTENT ? b : a;
    if (first?.in !== 'value' || second?.in !== 'value' || first.delimiter !== second.delimiter) return IN_TEXT;
    return valueState(first.element === second.element ? first.element : 'plain', 'text', first.delimiter);
  },
  entries: [
    [Context.HtmlText, IN_TEXT, contextsOf],
    [Context.HtmlComment, stateOf('comment'), contextsOf],
    [Context.HtmlName, tagState('plain'), contextsOf],
    [Context.DoubleQuotedAttribute, valueState('plain', 'text', '"'), contextsOf],
    [Context.SingleQuotedAttribute, valueState('plain', 'text', "'"), contextsOf],
    [Context.UnquotedAttribute, valueState('plain', 'text', '='), contextsOf],
    [Context.Css, stateOf('style'), (state) => contextsOf(state) & Context.Css],
    ...['', '"', "'", '`'].map((open): Entry => [
      SCRIPT_CONTEXTS[open] ?? Context.None,
      stateOf('script', open),
      contextsOf,
    ]),
    // The quotes around a handler are followed apart, as those of any attribute.
    ...(['code', '"', "'"] as const).map((content): Entry => [
      CONTENT_CONTEXTS[content],
      valueState('plain', content, content === '"' ? "'" : '"'),
      (state) => contextsOf(state) & Context.Handler,
    ]),
  ],
};
