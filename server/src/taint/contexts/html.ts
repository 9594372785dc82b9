/* Follows HTML as a browser's tokenizer does, with the scripts and styles in it. */
import { Context } from './context';
import { contentAfter, contentOf, elementNamed } from './html-attributes';
import {
  find,
  IN_COMMENT,
  IN_OTHER_CONTENT,
  IN_RAW_TEXT,
  IN_STYLE,
  IN_TEXT,
  pastStart,
  PLACES,
  placesAt,
  SCRIPT_CONTEXTS,
  scriptState,
  tagState,
  valueState,
  type Content,
  type Element,
  type InValue,
  type Step,
} from './html-places';
import { afterUnknownInScript, stepInScript } from './html-scripts';
import type { Scanner } from './scanner';
import { contextsIn, NOWHERE, placesOf, Variant, type Places } from './variants';

export { IN_OTHER_CONTENT, IN_TEXT };

const MARKUP = /<(?:!--(?!-?>)|\/?(?:([a-z][^\s/>]*)|$))/gi;
const COMMENT_END = /--!?>/g;
const STYLE_END = /<\/style/gi;
const RAW_END = /<\/(?:textarea|title|xmp)/gi;
const IN_TAG = />|([^\s"'<>/=]*)\s*=\s*|\bsandbox(?=[\s>])/gi;
const UNQUOTED_END = /[\s>]/g;
const TEMPLATE_TYPE = /["']?text\/(?:html|template|ng-template|x-[\w-]*(?:template|tmpl))/iy;
const DATA_TYPE = /["']?(?:application|text)\/(?:\w+\+)?json["']?[^<>]*>/iy;
/** A sandbox holds unless it allows both, or what it allows is not written out. */
const OPEN_SANDBOX = /["'](?:(?=[^"']*allow-scripts)(?=[^"']*allow-same-origin)|[^"']*$)|$/iy;
const SCRIPT_VALUE = /["'](?:js|javascript):/iy;

const BODIES: Partial<Record<Element, number>> = { script: scriptState(''), style: IN_STYLE, raw: IN_RAW_TEXT };

function upTo(end: RegExp, next: number, text: string, at: number): Step | undefined {
  return find(end, text, at) ? [next, end.lastIndex] : undefined;
}

function step(state: number, text: string, at: number): Step {
  const place = PLACES[state];
  switch (place?.in) {
    case 'text': {
      const found = find(MARKUP, text, at);
      if (!found) return [state, text.length];
      const [token, name = ''] = found;
      const element = token.startsWith('</') ? 'plain' : elementNamed(name.toLowerCase());
      return [token === '<!--' ? IN_COMMENT : tagState(element), MARKUP.lastIndex];
    }
    case 'comment':
      return upTo(COMMENT_END, IN_TEXT, text, at) ?? [state, text.length];
    case 'style':
      return upTo(STYLE_END, tagState('plain'), text, at) ?? [state, text.length];
    case 'raw':
      return upTo(RAW_END, tagState('plain'), text, at) ?? [state, text.length];
    case 'script':
      return stepInScript(place, text, at);
    case 'tag':
      return stepInTag(place.element, text, at) ?? [state, text.length];
    case 'value':
      return stepInValue(place, text, at);
    default:
      return [state, text.length];
  }
}

function stepInTag(element: Element, text: string, at: number): Step | undefined {
  const found = find(IN_TAG, text, at);
  if (!found) return undefined;
  const next = IN_TAG.lastIndex;
  if (found[0] === '>') return [BODIES[element] ?? IN_TEXT, next];
  if (found[1] === undefined) return [tagState(element === 'frame' ? 'plain' : element), next];
  const name = found[1].toLowerCase();
  const isType = element === 'script' && name === 'type';
  if (isType && find(DATA_TYPE, text, next)) return [scriptState('', 'data'), DATA_TYPE.lastIndex];
  const isDefused = isType
    ? find(TEMPLATE_TYPE, text, next)
    : element === 'frame' && name === 'sandbox' && !find(OPEN_SANDBOX, text, next);
  const holder = isDefused ? 'plain' : element;
  const quote = text.charAt(next);
  const isQuoted = quote === '"' || quote === "'";
  // A value that is written out needs no state, and so does not make the element a plain one.
  const end = isQuoted ? text.indexOf(quote, next + 1) : quote ? (find(UNQUOTED_END, text, next)?.index ?? -1) : -1;
  if (end >= 0) return [tagState(holder), end + Number(isQuoted)];
  const content =
    /hx-(?:vals|headers)$/.test(name) && find(SCRIPT_VALUE, text, next) ? 'code' : contentOf(name, holder);
  return isQuoted ? [valueState(holder, content, quote), next + 1] : [valueState(holder, content, '='), next];
}

function stepInValue({ element, content, delimiter }: InValue, text: string, at: number): Step {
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

function readAll(text: string): number[] {
  // Runs from different states soon meet, and share the rest of their way.
  const ends = new Map<number, number>();
  const endFrom = (start: number, from: number): number => {
    if (from >= text.length) return start;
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

/** Most literals have no character that matters, and read like one of these. */
const WORD = readAll('a');
const WORDS = readAll('a a');
const NUMBER = readAll('0');

function read(text: string): number[] {
  if (!/^[\w.,;()-][\w .,;()-]*$/.test(text) || /(?:\(|import|from) *$|sandbox/.test(text)) return readAll(text);
  return text.includes(' ') ? WORDS : /^\d+$/.test(text) ? NUMBER : WORD;
}

function afterUnknown(state: number): number {
  const place = PLACES[state];
  if (place?.in === 'script') return afterUnknownInScript(place);
  if (place?.in !== 'value') return state;
  const { element, content, delimiter } = place;
  // After `=`, it may have brought its own quotes.
  return delimiter === '=' ? tagState(element) : valueState(element, pastStart(content), delimiter);
}

/** Every escaper for HTML is right for text, so that stands for a place that is not known. */
function join(a: number, b: number): number {
  const [first, second] = [PLACES[a], PLACES[b]];
  if (a === IN_OTHER_CONTENT || b === IN_OTHER_CONTENT) return a === IN_OTHER_CONTENT ? b : a;
  if (first?.in === 'script' && second?.in === 'script' && first.open === second.open) return scriptState(first.open);
  if (first?.in === 'tag' && second?.in === 'tag') return tagState('plain');
  if (first?.in !== 'value' || second?.in !== 'value' || first.delimiter !== second.delimiter) return IN_TEXT;
  const content = pastStart(first.content) === pastStart(second.content) ? pastStart(first.content) : 'text';
  return valueState(first.element === second.element ? first.element : 'plain', content, first.delimiter);
}

const EVERYWHERE = ~NOWHERE;
const IN_HANDLER = placesOf(Context.Handler) | placesOf(Context.UrlScheme, Variant.Navigation);
const IN_REFRESH = placesOf(Context.UrlStart | Context.UrlHost, Variant.Refresh);

type Start = readonly [context: Context, state: number, kept?: Places];

/** The quotes around a handler, like the element around a style, are followed apart. */
const STARTS: readonly Start[] = [
  [Context.HtmlText, IN_TEXT],
  [Context.HtmlComment, IN_COMMENT],
  [Context.HtmlName, tagState('plain')],
  [Context.DoubleQuotedAttribute, valueState('plain', 'text', '"')],
  [Context.SingleQuotedAttribute, valueState('plain', 'text', "'")],
  [Context.UnquotedAttribute, valueState('plain', 'text', '=')],
  [Context.Css, IN_STYLE, placesOf(Context.Css)],
  ...(['', '"', "'", '`'] as const).map((open): Start => [SCRIPT_CONTEXTS[open], scriptState(open)]),
  [Context.HandlerCode, valueState('plain', 'code', '"'), IN_HANDLER],
  [Context.HandlerDoubleQuoted, valueState('plain', '"', "'"), IN_HANDLER],
  [Context.HandlerSingleQuoted, valueState('plain', "'", '"'), IN_HANDLER],
];

function within(place: Places, content: Content, kept = place): NonNullable<Scanner['varying']>[number] {
  return [place, valueState('plain', content, '"'), (state) => placesAt(state) & kept];
}

export const HTML: Scanner = {
  states: PLACES.length,
  read,
  skip: afterUnknown,
  join,
  entries: STARTS.map(([context, start, kept = EVERYWHERE]) => [
    context,
    start,
    (state) => contextsIn(placesAt(state) & kept & placesOf(Context.All)),
  ]),
  varying: [
    ...STARTS.map(
      ([context, start, kept = EVERYWHERE]) =>
        [placesOf(context), start, (state: number) => placesAt(state) & kept] as const,
    ),
    within(placesOf(Context.HandlerCode, Variant.LinkCode), 'link code'),
    within(placesOf(Context.HtmlText, Variant.Document), 'document'),
    within(placesOf(Context.UrlStart, Variant.Refresh), 'refresh', IN_REFRESH),
    within(placesOf(Context.UrlHost, Variant.Refresh), 'refresh host', IN_REFRESH),
  ],
};
