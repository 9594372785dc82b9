/* The language of `@param-taint` and `@return-taint`. */
import { closest } from 'fastest-levenshtein';
import type { Annotation, Parameter, Signature } from '../syntax/ir';
import type { Flow } from './domain/flow';
import { keeping } from './domain/flow';
import { Kind, KIND_NAMES } from './domain/kinds';

export interface Directives {
  /** The value must not be dangerous for these. */
  readonly sinks: Kind;
  /** It is used as MediaWiki's query conditions: raw under numeric keys, escaped under others. */
  readonly sinksConditions: boolean;
  /** For a parameter, how it reaches the result. For the result, what it is. */
  readonly flow: Flow;
  /** The result is dangerous for these whatever the argument is. */
  readonly adds: Kind;
  readonly arrayOk: boolean;
  /** What the body shows counts as well. */
  readonly allowsOverride: boolean;
}

export interface Contract {
  readonly parameters: readonly (Directives | undefined)[];
  readonly returns: Directives | undefined;
  readonly errors: readonly string[];
}

const TYPES = new Map<string, Kind>([
  ...[...KIND_NAMES].map(([kind, name]): [string, Kind] => [name, kind]),
  ['htmlnoent', Kind.Html],
  ['sql_numkey', Kind.Sql],
  ['misc', Kind.Code | Kind.Path | Kind.Regex],
  ['tainted', Kind.Tainted],
  ['none', Kind.None],
]);
const FLAGS = ['array_ok', 'allow_override', 'raw_param'];
const PREFIXES = ['', 'exec_', 'escapes_', 'onlysafefor_'];

export const DIRECTIVE_WORDS = [
  ...PREFIXES.flatMap((prefix) => [...TYPES.keys()].map((type) => prefix + type)),
  ...FLAGS,
];

const contracts = new WeakMap<Signature, Contract>();

export function contractOf(signature: Signature): Contract | undefined {
  if (signature.annotations.length === 0) return undefined;
  let contract = contracts.get(signature);
  if (!contract) contracts.set(signature, (contract = readContract(signature)));
  return contract;
}

function readContract({ annotations, parameters }: Signature): Contract {
  const errors: string[] = [];
  const words = new Map<number | 'return', string[]>();
  for (const annotation of annotations) {
    const [target, list] =
      annotation.tag === 'return-taint'
        ? ['return' as const, annotation.text]
        : readTarget(annotation, parameters, errors);
    if (target === undefined) continue;
    const found = readWords(annotation, list, errors);
    if (found.length > 0) words.set(target, [...(words.get(target) ?? []), ...found]);
  }
  const directivesAt = (target: number | 'return'): Directives | undefined => {
    const found = words.get(target);
    return found && readDirectives(found, target === 'return');
  };
  return {
    parameters: parameters.map((_, position) => directivesAt(position)),
    returns: directivesAt('return'),
    errors,
  };
}

function readTarget(
  { text }: Annotation,
  parameters: readonly Parameter[],
  errors: string[],
): [number | undefined, string] {
  const [, dots, name, list = ''] = /^&?(\.\.\.)?&?\$([\w\x80-\uffff]+)\s*(.*)/.exec(text) ?? [];
  const position = parameters.findIndex((parameter) => parameter.name === name);
  const parameter = parameters[position];
  const names = parameters.map((each) => `$${each.name}`);
  if (name === undefined) {
    errors.push(
      `@param-taint needs a parameter's name first, as in "@param-taint ${names[0] ?? '$name'} ${text || 'exec_html'}".`,
    );
  } else if (!parameter) {
    const hint =
      names.length > 0 ? `Did you mean ${closest(`$${name}`, names)}?` : 'The function has none: remove the line.';
    errors.push(`@param-taint names $${name}, which is not a parameter. ${hint}`);
  } else if (parameter.variadic !== (dots !== undefined)) {
    const [state, spelling] = parameter.variadic ? ['variadic', `...$${name}`] : ['not variadic', `$${name}`];
    errors.push(`$${name} is ${state}: write "@param-taint ${spelling}".`);
  }
  return [parameter && position, list];
}

/** The list ends at the first word that no comma follows: the rest is prose. */
function readWords({ tag }: Annotation, list: string, errors: string[]): string[] {
  const words =
    /^\w+(?:\s*,\s*\w+)*/
      .exec(list)?.[0]
      .toLowerCase()
      .split(/\s*,\s*/) ?? [];
  if (words.length === 0) errors.push(`@${tag} needs a taint type, such as "none" or "tainted".`);
  return words.filter((word) => {
    if (!DIRECTIVE_WORDS.includes(word)) {
      errors.push(`"${word}" is not a taint type. Did you mean "${closest(word, DIRECTIVE_WORDS)}"?`);
    } else if (tag === 'return-taint' && word.startsWith('exec_')) {
      errors.push(`A result cannot be a sink. Did you mean "${word.slice(5)}", or "@param-taint $name ${word}"?`);
    } else return true;
    return false;
  });
}

/** Reads valid words, such as `exec_html` and `array_ok`. */
export function readDirectives(words: readonly string[], isResult: boolean): Directives {
  const named = (prefix: string, ...except: readonly string[]): Kind =>
    words.reduce((kinds, word) => {
      const type = word.startsWith(prefix) ? word.slice(prefix.length) : '';
      return except.includes(type) ? kinds : kinds | (TYPES.get(type) ?? Kind.None);
    }, Kind.None);
  const escaped = named('escapes_') | named('onlysafefor_');
  const escapesHtml = words.includes('escapes_html');
  const kept = named('') | (escaped ? Kind.Tainted & ~escaped : Kind.None);
  // Text that passes unchanged is still escaped if it was before.
  const keepsEscaping = !isResult && kept & Kind.Html ? Kind.Escaped : Kind.None;
  const isRaw = words.includes('raw_param');
  return {
    // `exec_tainted` means what it does to phan-taint-check, so that its suppressions still suffice.
    sinks:
      named('exec_', 'sql_numkey', 'tainted') |
      (words.includes('exec_tainted') ? Kind.Classic : Kind.None) |
      (escapesHtml ? Kind.Escaped : Kind.None) |
      (isRaw ? named('') : Kind.None),
    sinksConditions: words.includes('exec_sql_numkey'),
    flow: { ...keeping(kept | keepsEscaping), escaped },
    adds: escapesHtml || words.includes('onlysafefor_html') ? Kind.Escaped : Kind.None,
    arrayOk: words.includes('array_ok'),
    allowsOverride: words.includes('allow_override'),
  };
}
