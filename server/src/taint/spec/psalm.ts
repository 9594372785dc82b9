/* Psalm's taint annotations. They add to what a function's body shows. */
import type { Parameter, Scalar, Signature } from '../../syntax/ir';
import { splitOutsideBrackets, Type } from '../../syntax/types';
import { elementsOf, isDefinite, withElement } from '../domain/arrays';
import { decoding, escaping } from '../domain/flow';
import { hashOf } from '../domain/hash';
import { Kind } from '../domain/kinds';
import { join, joinAll, modify } from '../domain/operations';
import { onlyConstant } from '../domain/scalars';
import { carry } from '../domain/taint';
import { mapAllTaints } from '../domain/traverse';
import { classKey, constant, type Value } from '../domain/value';
import type { Call } from './call';
import type { Vocabulary } from './directives';
import type { AddedKind, Amendment } from './model';

const USER_SECRET: Kind = Kind.Marked & -Kind.Marked;
const SYSTEM_SECRET: Kind = USER_SECRET << 1;
/** A name that a project makes up must mean the same in every file by itself, so its hash picks one of these. */
const MADE_UP: readonly Kind[] = [2, 3, 4].map((shift) => USER_SECRET << shift);

export const PSALM_KINDS: readonly AddedKind[] = [
  { kind: USER_SECRET, name: 'user_secret' },
  { kind: SYSTEM_SECRET, name: 'system_secret' },
  ...MADE_UP.map((kind) => ({ kind, name: 'marked' })),
].map((each) => ({
  ...each,
  rule: 'SecurityCheck-CUSTOM2',
  advice: 'Pass it through a function marked @psalm-taint-escape.',
}));

const KINDS = new Map<string, Kind>(
  Object.entries({
    input: Kind.Input,
    tainted: Kind.Input,
    html: Kind.Html,
    has_quotes: Kind.Html,
    sql: Kind.Sql,
    shell: Kind.Shell,
    unserialize: Kind.Serialize,
    eval: Kind.Code,
    callable: Kind.Code,
    include: Kind.Path,
    file: Kind.Path,
    header: Kind.Header | Kind.Redirect,
    cookie: Kind.Header,
    ssrf: Kind.Request,
    ldap: Kind.Ldap,
    xpath: Kind.XPath,
    ...Object.fromEntries(['text', 'nosql', 'sleep', 'extract', 'llm_prompt'].map((name) => [name, Kind.Custom1])),
    user_secret: USER_SECRET,
    system_secret: SYSTEM_SECRET,
    null: Kind.None,
  }),
);

type Use = 'source' | 'sink' | 'escape';

/** One name, several with `|` between them, or all others after `~`. */
export function psalmKinds(written: string, use: Use, vocabulary: Vocabulary): Kind {
  const kinds = (written.match(/[\w-]+/g) ?? []).reduce((all, name) => {
    // Escaping quotes alone leaves tags, and a redirect is one kind of header.
    if (use === 'escape' && name === 'has_quotes') return all;
    if (use === 'sink' && name === 'header') return all | Kind.Header;
    return all | (KINDS.get(name) ?? vocabulary.kindNamed(name) ?? MADE_UP[hashOf(name) % MADE_UP.length] ?? Kind.None);
  }, Kind.None);
  return written.startsWith('~') ? Kind.Tainted & ~kinds : kinds;
}

const CONDITION = /^\(\s*\$(\w+)\s+is\s+(not\s+)?(.+?)\s+\?\s*(.+)\)$/s;
const TYPES: Record<string, Type | undefined> = {
  string: Type.String,
  int: Type.Int,
  float: Type.Float,
  bool: Type.Bool,
  array: Type.Array,
  null: Type.Null,
};

/** The value of a constant that stands for a type. */
function named(call: Call, name: string): Scalar | undefined {
  const own = name.replace(/^(?:self|static)(?=::)/, call.owner.classes.map(classKey)[0] ?? '');
  return onlyConstant(call.constant(own));
}

/** Whether an argument has one of Psalm's types. Undefined if it may or may not. */
function hasType(call: Call, value: Value, type: string): boolean | undefined {
  const choices = splitOutsideBrackets(type, /\|/);
  if (choices.length > 1) {
    const truths = choices.map((choice) => hasType(call, value, choice.trim()));
    return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
  }
  const bits = TYPES[type];
  if (bits !== undefined) return value.type & bits ? (value.type & ~bits ? undefined : true) : false;
  call.dependsOn(value);
  const wanted = /^(?:true|false|-?[\d.]+|'.*'|".*")$/.test(type)
    ? type.replace(/^["']|["']$/g, '')
    : named(call, type);
  const matches =
    wanted === undefined ? [] : (value.constants ?? []).map((scalar) => String(scalar) === String(wanted));
  return matches.length > 0 && matches.every((each) => each === matches[0]) ? matches[0] : undefined;
}

/** The names that `($flag is true ? 'html' : null)` may come to in a call. */
function outcomes(call: Call, parameters: readonly Parameter[], written: string): string[] {
  const [, name, negation, type = '', branches = ''] = CONDITION.exec(written) ?? [];
  if (name === undefined) return [written];
  const position = parameters.findIndex((parameter) => parameter.name === name);
  const fallback = parameters[position]?.default;
  const given = position < 0 ? undefined : call.arg(position);
  const value =
    given && !isDefinite(given) && fallback !== undefined && position >= call.args.length ? constant(fallback) : given;
  const truth = value && hasType(call, value, type);
  const [yes = '', no = ''] = splitOutsideBrackets(branches, /:/).map((branch) => branch.trim());
  const taken = truth === undefined ? [yes, no] : [truth === (negation === undefined) ? yes : no];
  return taken.flatMap((branch) => outcomes(call, parameters, branch));
}

export interface PsalmContract extends Amendment {
  readonly errors: readonly string[];
}

const contracts = new WeakMap<Signature, PsalmContract | undefined>();

export function psalmContractOf(signature: Signature, vocabulary: Vocabulary): PsalmContract | undefined {
  if (!contracts.has(signature))
    contracts.set(
      signature,
      signature.annotations.some(({ tag }) => tag.startsWith('psalm-')) ? read(signature, vocabulary) : undefined,
    );
  return contracts.get(signature);
}

function read({ annotations, parameters }: Signature, vocabulary: Vocabulary): PsalmContract {
  const errors: string[] = [];
  const wordsOf = (tag: string): string[][] =>
    annotations
      .filter((each) => each.tag === `psalm-${tag}`)
      .map(({ text }) => splitOutsideBrackets(text, /\s/).filter(Boolean));
  const positionOf = (tag: string, name: string): number => {
    const position = parameters.findIndex((parameter) => parameter.name === /\$(\w+)/.exec(name)?.[1]);
    if (position < 0)
      errors.push(`@psalm-${tag} needs one of the function's parameters${name === '' ? '' : `, and ${name} is none`}.`);
    return position;
  };
  const passed = (call: Call, position: number): number[] =>
    [...call.args.keys()].filter((at) => at === position || (at > position && parameters[position]?.variadic));
  const kindsIn = (call: Call, written: string, use: Use): Kind[] =>
    outcomes(call, parameters, written).map((name) => psalmKinds(name, use, vocabulary));

  const sinks = wordsOf('taint-sink').map(([type = '', name = '']) => ({
    type,
    position: positionOf('taint-sink', name),
    isOfElements: name.endsWith('[*]'),
  }));
  const flows = annotations
    .filter(({ tag }) => tag === 'psalm-flow')
    .map(({ text }) => ({
      proxy: /^proxy\s+([\w\\:]+)/.exec(text)?.[1],
      positions: (/\(([^)]*)\)/.exec(text)?.[1]?.match(/\$\w+/g) ?? []).map((name) => positionOf('flow', name)),
      returns: />\s*return\b/.test(text),
    }));
  const [sources, escapes, unescapes] = [wordsOf('taint-source'), wordsOf('taint-escape'), wordsOf('taint-unescape')];
  return {
    errors,
    inspect(call) {
      for (const { type, position, isOfElements } of sinks) {
        const kinds = kindsIn(call, type, 'sink').reduce((all, each) => all | each);
        for (const at of passed(call, position))
          call.check(
            at,
            kinds === Kind.Input ? Kind.Custom1 : kinds,
            isOfElements ? elementsOf(call.arg(at)) : call.arg(at),
          );
      }
    },
    result(call, usual) {
      let result = usual;
      for (const { proxy, positions, returns } of flows) {
        const args = positions.flatMap((position) => passed(call, position)).map((at) => call.arg(at));
        const value = proxy === undefined ? joinAll(args) : call.invoke(constant(proxy), args);
        if (returns) result = join(result, modify(call.text(value), { type: Type.Any }));
      }
      for (const [type = '', part = ''] of sources) {
        const source = modify(call.declared(psalmKinds(type, 'source', vocabulary)), { type: Type.Any });
        const key = /^return\[["']?(.*?)["']?\]$/.exec(part)?.[1];
        result = key === undefined ? join(result, source) : withElement(result, constant(key), source);
      }
      const restored = unescapes.reduce((all, [type = '']) => all | psalmKinds(type, 'source', vocabulary), Kind.None);
      const escaped = escapes.reduce(
        (all, [type = '']) => all | kindsIn(call, type, 'escape').reduce((sure, each) => sure & each),
        Kind.None,
      );
      return withEscaped(
        restored ? mapAllTaints(result, (taints) => carry(taints, decoding(restored))) : result,
        escaped,
      );
    },
  };
}

export function withEscaped(value: Value, kinds: Kind): Value {
  return kinds ? mapAllTaints(value, (taints) => carry(taints, escaping(kinds))) : value;
}
