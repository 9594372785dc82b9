/* Which reads stand for the inputs of a finding, and names for them that a baseline can record: they survive reformatting. */
import type { FunctionSymbol } from '../symbols/declarations';
import type { Argument, Body, Expression, Name, Site } from '../syntax/ir';
import { expressionsIn, operandsOf } from '../syntax/walk';
import type { Codebase } from '../taint/codebase';
import type { Kind } from '../taint/domain/kinds';
import { Origin } from '../taint/domain/origin';
import { Use } from '../taint/local/facts/facts';
import type { Cause, Event, Location } from '../taint/trace/cause';
import type { Way } from '../taint/trace/ways';

/** The ways by which input arrives at a finding. */
export interface Inflow {
  readonly ways: readonly Way[];
  readonly kind: Kind;
  readonly aim: Kind;
}

type Located = Pick<Event, 'fn' | 'site' | 'subject'>;

interface Read {
  readonly name: string;
  /** The caller picks the key, as for `$_GET[$name]` in a function with parameters. */
  readonly isOpen: boolean;
  readonly hasFixedKey: boolean;
}

const expressions = new WeakMap<Body, Map<Site, Expression>>();
const reads = new WeakMap<Located, Read>();

/** Sorted. An input that two files read is two ways in, and the second is named `$_GET['a'] #2`. */
export function inputNames(codebase: Codebase, inflows: readonly Inflow[]): string[] {
  const files = new Map<string, Set<string>>();
  const note = (name: string, path: string): void =>
    void files.set(name, (files.get(name) ?? new Set<string>()).add(path));
  for (const { ways, kind, aim } of inflows) {
    const causes = codebase.tracer.causesOf(ways, kind, aim);
    for (const read of readsAmong(codebase, causes)) note(readAt(read).name, read.fn.path);
  }
  return [...files]
    .flatMap(([name, paths]) => [...paths].map((_, index) => (index === 0 ? name : `${name} #${index + 1}`)))
    .sort();
}

/** The sources, and the calls of getters, which alone tell `param('a')` from `param('b')`. */
function readsAmong(codebase: Codebase, causes: readonly Cause[]): Located[] {
  const events = causes.flatMap(({ event }) => event ?? []);
  const found = new Set<Located>(events.filter(({ action }) => action === 'source'));
  const readsWholeArray = [...found].some((read) => !readAt(read).hasFixedKey);
  for (const { element } of readsWholeArray ? causes : []) if (element) found.add(element);
  const calls = new Map<FunctionSymbol, Event[]>();
  for (const event of events) {
    const { callee } = event;
    if (!callee || !comesOut(event)) continue;
    if (readsWholeArray && looksUp(codebase, event) && readAt(event).hasFixedKey) found.add(event);
    if (!calls.has(callee)) calls.set(callee, []);
    calls.get(callee)?.push(event);
  }
  for (const event of found) {
    if (!readAt(event).isOpen) continue;
    for (const call of calls.get(event.fn) ?? []) found.add(call);
    calls.delete(event.fn);
  }
  return [...found];
}

/** The step that says best which input a trace starts with: its source, or the call of a getter that has the key. */
export function namingRead(codebase: Codebase, source: Event, later: readonly Event[]): Event {
  const read = expressionAt(source);
  const isWhole = read !== undefined && keysOf(read).length === 0;
  const lookup = isWhole ? later.find((event) => event.callee && fixesKey(codebase, event)) : undefined;
  // Behind `set('title', $value)`, the key is the program's own and not the request's.
  let named = lookup && comesOut(lookup) ? lookup : source;
  let open = named;
  for (const event of later.slice(later.indexOf(named) + 1)) {
    if (!readAt(open).isOpen) break;
    if (event.action !== 'result' || event.callee !== open.fn) continue;
    if (fixesKey(codebase, event, keyParameterOf(open))) named = event;
    open = event;
  }
  return named;
}

/** The call gives out input that was in none of its arguments. */
function comesOut({ action, position }: Event): boolean {
  return action === 'result' || (action === 'through' && position === undefined);
}

/** A model does not say which argument is its key. It is taken to be the first, after any flag such as `INPUT_GET`. */
function keyParameterOf(event: Event): number | undefined {
  const read = expressionAt(event);
  const key = read && keysOf(read).find(({ op }) => op !== 'constant');
  return key?.op === 'variable' && !event.callee ? key.slot : undefined;
}

/** The call has a constant for a parameter that its callee uses as a key, or for the one at `known`. */
function fixesKey({ solution }: Codebase, { fn, site, call, callee }: Event, known?: number): boolean {
  const expression = expressionAt({ fn, site: call ?? site });
  if (!callee || !expression || !('args' in expression)) return false;
  return (expression.args ?? []).some(({ name, value }, index) => {
    const position = name === undefined ? index : callee.signature.parameters.findIndex((each) => each.name === name);
    if (position < 0 || !isFixed(value)) return false;
    if (position === known) return position < callee.signature.parameters.length;
    return (solution.linker.usesOf(callee, Origin.of('parameter', position)) & (Use.Key | Use.RequestKey)) !== 0;
  });
}

function isFixed(key: Expression | undefined): boolean {
  return key?.op === 'literal' || key?.op === 'constant' || key?.op === 'classConstant';
}

/** Undefined for the site of a parameter. */
export function expressionAt({ fn: { body, signature }, site }: Location): Expression | undefined {
  if (!expressions.has(body)) expressions.set(body, new Map(expressionsIn(body).map((each) => [each.at, each])));
  return signature.parameters[site] ? undefined : expressions.get(body)?.get(site);
}

/** Such as `return $this->query[$name]`, where the array may be a copy of the request. */
function looksUp({ tracer }: Codebase, event: Event): boolean {
  return tracer.isRead({ ...event, action: 'result' });
}

function readAt(event: Located): Read {
  let read = reads.get(event);
  if (!read) reads.set(event, (read = describe(event)));
  return read;
}

function describe({ fn, site, subject }: Located): Read {
  const { body, signature } = fn;
  const parameter = signature.parameters[site];
  const read = expressionAt({ fn, site });
  // What a function leaves in a superglobal is put down to its first site, whatever code stands there.
  if (!read || (site === 0 && subject === undefined && read.op !== 'index'))
    return { name: parameter ? `$${parameter.name}` : (subject ?? 'the request'), isOpen: false, hasFixedKey: false };
  const keys = keysOf(read);
  const parts = expressionsIn({ statements: keys.map((value) => ({ op: 'expression', value })) });
  return {
    name: spelling(read, body),
    isOpen: signature.parameters.length > 0 && parts.some(({ op }) => op === 'variable'),
    hasFixedKey: isFixed(keys[0]),
  };
}

function keysOf(read: Expression): Expression[] {
  if (read.op === 'index') return [...keysOf(read.base), ...(read.key ? [read.key] : [])];
  if (read.op === 'property')
    return [typeof read.name === 'string' ? { op: 'literal', at: read.at, value: read.name } : read.name];
  return 'args' in read ? (read.args ?? []).map(({ value }) => value) : [];
}

/** One spelling for all ways to write an expression: `$_GET[ "a" ]` and `"$_GET[a]"` give `$_GET['a']`. */
function spelling(expression: Expression, body: Body): string {
  const spell = (part: Name | undefined): string => (typeof part === 'object' ? spelling(part, body) : (part ?? ''));
  const list = (args: readonly Argument[] = []): string =>
    `(${args.map(({ name, value }) => (name === undefined ? '' : `${name}: `) + spell(value)).join(', ')})`;
  switch (expression.op) {
    case 'literal':
      return typeof expression.value === 'string' ? `'${expression.value}'` : String(expression.value);
    case 'variable':
      return `$${body.variables[expression.slot]}`;
    case 'constant':
      return spell(expression.names.at(-1));
    case 'classConstant':
      return `${spell(expression.owner)}::${spell(expression.name)}`;
    case 'concat':
      return expression.parts.map(spell).join(' . ');
    case 'index':
      return `${spell(expression.base)}[${spell(expression.key)}]`;
    case 'property':
      return `${spell(expression.object)}->${spell(expression.name)}`;
    case 'staticProperty':
      return `${spell(expression.owner)}::$${spell(expression.name)}`;
    case 'call':
      return spell(expression.names.at(-1)) + list(expression.args);
    case 'methodCall':
      return `${spell(expression.object)}->${spell(expression.name)}${list(expression.args)}`;
    case 'staticCall':
      return `${spell(expression.owner)}::${spell(expression.name)}${list(expression.args)}`;
    case 'new':
      return `new ${spell(expression.owner)}${list(expression.args)}`;
    default:
      return `${expression.op}(${operandsOf(expression).map(spell).join(', ')})`;
  }
}
