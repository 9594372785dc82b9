/* What a PCRE pattern says of the texts that it matches, as far as their ASCII characters go. */
import { RegExpParser, type AST } from '@eslint-community/regexpp';
import { ASCII } from './characters';

export interface Pattern {
  /** The characters of a whole text that matches, if the pattern is anchored at both ends. */
  readonly whole: string | undefined;
  /** It is anchored, and matches only texts that are written out in it. */
  readonly isList: boolean;
  /** If it is anchored at the start, texts that stand for all the ways in which a match begins. */
  readonly prefixes: readonly string[];
  /** The characters that match by themselves, anywhere. */
  readonly single: string;
  /** Whether `..` matches, anywhere. */
  readonly findsParent: boolean;
  /** Whether it takes every run of dots whole, so that one dot in its place leaves no `..`. */
  readonly takesDots: boolean;
  /** The characters of the whole match and of each group, by number and by name. */
  readonly groups: ReadonlyMap<string, string>;
  /** It matches only a domain that is written out in it, and names below that. */
  readonly isDomain: boolean;
  readonly flags: string;
  /** Whether it matches a short sample. */
  matches(sample: string): boolean;
}

const CLOSERS: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const CLASSES: Record<string, string | undefined> = {
  alnum: 'a-zA-Z0-9',
  alpha: 'a-zA-Z',
  digit: '0-9',
  xdigit: '0-9a-fA-F',
  lower: 'a-z',
  upper: 'A-Z',
  word: '\\w',
  space: '\\s',
  blank: ' \\t',
  cntrl: '\\x00-\\x1f\\x7f',
  print: ' -~',
  graph: '!-~',
  punct: '!-\\/:-@\\[-`{-~',
  h: ' \\t',
  v: '\\n-\\r',
  R: '\\n-\\r',
};
const TOKEN =
  /\\Q([^]*?)(?:\\E|$)|\\([pP])(?:\{(\^?)([\w&]+)\}|(\w))|\\x\{(\w+)\}|\\[^]|\[:(\w+):\]|\[\^?\]?|\(\?(?:P?<(?=\w)|[>|]|#[^)]*\)|[a-zA-Z-]+[:)])|[*+?}]\+|[^]/g;
const ESCAPES: Record<string, string | undefined> = {
  '\\A': '^',
  '\\z': '$',
  '\\Z': '$',
  '\\K': '',
  '\\e': '\\x1b',
  '\\a': '\\x07',
};
const MAX_FORKS = 32;
const MAX_PREFIX = 200;
const MAX_CACHED = 5000;
const parser = new RegExpParser({ ecmaVersion: 2025 });
const patterns = new Map<string, Pattern | undefined>();

/** Undefined for a pattern that is wrong, or uses what is not understood here. */
export function readPattern(text: string): Pattern | undefined {
  if (!patterns.has(text)) {
    if (patterns.size >= MAX_CACHED) patterns.clear();
    patterns.set(text, parse(text.trimStart()));
  }
  return patterns.get(text);
}

function parse(text: string): Pattern | undefined {
  const end = text.lastIndexOf(CLOSERS[text.charAt(0)] ?? text.charAt(0));
  const body = text.slice(1, end);
  const flags = text.slice(end + 1) + [...body.matchAll(/\(\?([a-zA-Z]+)[-:)]/g)].map(([, inline]) => inline).join('');
  if (end < 1 || /^[\w\\]/.test(text) || /\(\*|\(\?(?:[\dR&(]|P[=>])|\\[gXCGN]/.test(body)) return undefined;
  try {
    return describe(parser.parsePattern(inJavaScript(body, flags.includes('x'))), flags);
  } catch {
    return undefined;
  }
}

/** The same pattern, for ASCII, in the syntax that the parser reads. */
function inJavaScript(body: string, ignoresSpace: boolean): string {
  let isInClass = false;
  let isInComment = false;
  const set = (members: string): string => (isInClass ? members : `[${members}]`);
  const hex = (text: string): string =>
    [...text].map((each) => `\\x${Math.min(each.charCodeAt(0), 255).toString(16).padStart(2, '0')}`).join('');
  return [...body.matchAll(TOKEN)]
    .map(([token, quoted, property, negated, longName, shortName, code, posix]) => {
      isInComment = isInComment ? token !== '\n' : ignoresSpace && !isInClass && token === '#';
      if (isInComment || (ignoresSpace && !isInClass && /^\s$/.test(token))) return '';
      if (quoted !== undefined) return hex(quoted);
      if (code !== undefined) return hex(String.fromCharCode(Math.min(parseInt(code, 16), 255)));
      if (property !== undefined)
        return set(hex(withProperty(longName ?? shortName ?? '', (property === 'P') !== (negated === '^'))));
      if (posix !== undefined) return isInClass ? (CLASSES[posix] ?? '\\s\\S') : token;
      if (/^\\[hvR]$/.test(token)) return set(CLASSES[token.charAt(1)] ?? '');
      if (token.startsWith('\\')) return isInClass ? token : (ESCAPES[token] ?? token);
      if (isInClass) {
        isInClass = !token.endsWith(']');
        return token;
      }
      isInClass = token.startsWith('[');
      if (isInClass) return token.replace(']', '\\]');
      if (token.startsWith('(?')) return token.endsWith('<') ? '(?<' : token.endsWith(')') ? '' : '(?:';
      return token.charAt(0);
    })
    .join('');
}

function withProperty(name: string, isNegated: boolean): string {
  const category = name === 'L&' ? 'L' : name.length > 2 ? `Script=${name}` : name;
  return ASCII.match(new RegExp(`\\${isNegated ? 'P' : 'p'}{${category}}`, 'gu'))?.join('') ?? '';
}

type Sequence = readonly AST.Element[];

/** One or more labels before a domain. */
const LABELS = String.raw`(?:\((?:\?:)?)?(?:\[[\w\\.-]+\]|\\w)\+\\\.(?:\)[*?+]?)?`;
const DOMAIN = String.raw`(?:[\w-]+\\\.)+\w+`;
const SUBDOMAIN = new RegExp(`^${LABELS}(?=${DOMAIN})`);
const IN_DOMAIN = new RegExp(String.raw`^(?:\^(?:${LABELS})?|\\\.|\((?:\?:)?(?:\^\|\\\.|\\\.\|\^)\))${DOMAIN}\$$`);

const written = (sequence: Sequence): string => sequence.map(({ raw }) => raw).join('');

function describe({ alternatives, raw }: AST.Pattern, flags: string): Pattern {
  const groups = new Map<string, string>();
  let count = 0;
  const ofAll = (choices: readonly AST.Alternative[]): string =>
    distinct(choices.flatMap(({ elements }) => elements.map(of)));
  const of = (element: AST.Element): string => {
    if (element.type === 'Quantifier') return of(element.element);
    if (element.type === 'Group') return ofAll(element.alternatives);
    if (element.type === 'Backreference') return groups.get(String(element.ref)) ?? ASCII;
    if (element.type === 'Assertion') return 'alternatives' in element ? (ofAll(element.alternatives), '') : '';
    if (element.type !== 'CapturingGroup') return matchedBy(element, flags);
    const number = String(++count);
    const characters = ofAll(element.alternatives);
    for (const key of [number, element.name ?? number]) groups.set(key, characters);
    return characters;
  };
  const all = ofAll(alternatives);
  const sequences = alternatives.flatMap(({ elements }) => unwrapped(elements));
  const starts = (sequence: Sequence): boolean =>
    !flags.includes('m') && (flags.includes('A') || isAnchored(sequence, 'start'));
  const isWhole = sequences.every((sequence) => starts(sequence) && isAnchored(sequence, 'end'));
  const someIs = (shape: RegExp): boolean => sequences.some((sequence) => shape.test(written(sequence)));
  const compiled = new RegExp(raw, flags.includes('i') ? 'i' : '');
  // Where no backslash is admitted at all, the start need not rule one out.
  const slashes = isWhole && !all.includes('\\') ? '/' : '/\\';
  return {
    whole: isWhole ? all : undefined,
    isList: isWhole && sequences.every(isLiteral),
    prefixes: sequences.every(starts)
      ? sequences.flatMap((sequence) => startsOf(sequence, '', { flags, slashes }))
      : [],
    single: flags.includes('A') ? '' : distinct(sequences.map((sequence) => singleIn(sequence, flags))),
    findsParent: someIs(/^(?:\\\.\\\.\+?|\\\.\{2,?\}|\\\.\+)$/),
    takesDots: someIs(/^(?:\\\.\\\.[*+]|\\\.\{[12],\}|\\\.\+)$/),
    isDomain: sequences.every((sequence) => IN_DOMAIN.test(written(sequence))),
    matches: (sample) => compiled.test(sample),
    groups: groups.set('0', all),
    flags,
  };
}

function distinct(sets: readonly string[]): string {
  return [...new Set(sets.join(''))].join('');
}

function matchedBy({ raw }: AST.Element, flags: string): string {
  return ASCII.match(new RegExp(raw, flags.includes('i') ? 'gsi' : 'gs'))?.join('') ?? '';
}

function isGroup(element: AST.Element | undefined): element is AST.Group | AST.CapturingGroup {
  return element?.type === 'Group' || element?.type === 'CapturingGroup';
}

/** A group around all of a sequence is its alternatives. */
function unwrapped(sequence: Sequence): Sequence[] {
  const [only] = sequence;
  return sequence.length === 1 && isGroup(only)
    ? only.alternatives.flatMap(({ elements }) => unwrapped(elements))
    : [sequence];
}

function isAnchored(sequence: Sequence, kind: 'start' | 'end'): boolean {
  const edge = sequence.at(kind === 'start' ? 0 : -1);
  if (isGroup(edge)) return edge.alternatives.every(({ elements }) => isAnchored(elements, kind));
  return edge?.type === 'Assertion' && edge.kind === kind;
}

function isLiteral(sequence: Sequence): boolean {
  return sequence.every((element) => {
    if (element.type === 'Quantifier') return element.max === 1 && isLiteral([element.element]);
    if (isGroup(element)) return element.alternatives.every(({ elements }) => isLiteral(elements));
    return element.type === 'Character' || element.type === 'Assertion';
  });
}

interface Reading {
  readonly flags: string;
  /** What makes a host of a path that starts with a slash. */
  readonly slashes: string;
}

/** The literal texts that follow `text`. `forks` bounds their number. */
function startsOf([first, ...rest]: Sequence, text: string, reading: Reading, forks = MAX_FORKS): string[] {
  if (!first || text.length > MAX_PREFIX) return [text];
  if (first.type === 'Character') return startsOf(rest, text + String.fromCharCode(first.value), reading, forks);
  // Any letter stands for a path that cannot turn into a host.
  if (text === '/' && rulesOutSlashes(first, reading)) return ['/a'];
  if (first.type === 'Assertion') return startsOf(rest, text, reading, forks);
  if (text.endsWith('://') && SUBDOMAIN.test(written([first, ...rest])))
    return startsOf(rest, `${text}a`, reading, forks);
  const isOptional = first.type === 'Quantifier' && first.max === 1;
  const choices = isGroup(first)
    ? first.alternatives.map(({ elements }) => elements)
    : isOptional
      ? [[], [first.element]]
      : [];
  if (choices.length === 0 || choices.length > forks) return [text];
  return choices.flatMap((choice) => startsOf([...choice, ...rest], text, reading, forks / choices.length));
}

/** Browsers read a backslash in a URL as a slash. */
function rulesOutSlashes(element: AST.Element, reading: Reading): boolean {
  const { flags, slashes } = reading;
  if (element.type === 'Quantifier') return element.min > 0 && rulesOutSlashes(element.element, reading);
  if (element.type === 'Assertion' && element.kind === 'lookahead' && element.negate) {
    const refused = element.alternatives.map(({ elements }) => singleIn(elements, flags)).join('');
    return [...slashes].every((slash) => refused.includes(slash));
  }
  return (
    (element.type === 'CharacterClass' || element.type === 'CharacterSet') && !/[/\\]/.test(matchedBy(element, flags))
  );
}

function singleIn(sequence: Sequence, flags: string): string {
  const [only] = sequence;
  if (!only || sequence.length > 1 || only.type === 'Assertion' || only.type === 'Backreference') return '';
  if (only.type === 'Quantifier') return only.min <= 1 && only.max >= 1 ? singleIn([only.element], flags) : '';
  if (!isGroup(only)) return matchedBy(only, flags);
  return distinct(unwrapped(sequence).map((inner) => singleIn(inner, flags)));
}
