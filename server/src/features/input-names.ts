/* Names for the inputs of a finding that survive reformatting and moving code. A baseline records them. */
import type { FunctionSymbol } from '../symbols/declarations';
import type { Argument, Body, Expression, Name, Site } from '../syntax/ir';
import { expressionsIn, operandsOf } from '../syntax/walk';
import type { Codebase } from '../taint/codebase';
import type { Kind } from '../taint/domain/kinds';
import { THIS } from '../taint/domain/origin';
import type { Taint } from '../taint/domain/taint';
import { isIntegerKey } from '../taint/domain/value';
import type { Cause, Event } from '../taint/trace/cause';
import { wholeHistory } from '../taint/trace/history';

/** Taints that meet a sink. */
export interface Arrival {
  readonly taints: readonly Taint[];
  readonly aim: Kind;
  /** If each call of a setter has a finding of its own: that of this one. */
  readonly setter?: Event;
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
export function inputNames(codebase: Codebase, arrivals: readonly Arrival[]): string[] {
  const files = new Map<string, Set<string>>();
  const note = (name: string, path: string): void =>
    void files.set(name, (files.get(name) ?? new Set<string>()).add(path));
  for (const arrival of arrivals) {
    const causes = causesOf(codebase, arrival);
    for (const read of readsAmong(codebase, causes)) note(readAt(read).name, read.fn.path);
    for (const name of causes.flatMap(keysInSharedCopy)) note(name, '');
  }
  return [...files]
    .flatMap(([name, paths]) => [...paths].map((_, index) => (index === 0 ? name : `${name} #${index + 1}`)))
    .sort();
}

function causesOf({ tracer }: Codebase, { taints, aim, setter }: Arrival): Cause[] {
  const all = [...wholeHistory(tracer, taints, aim)];
  const stored = setter
    ? all.filter(({ cause }) => cause?.event?.fn === setter.fn && cause.event.site === setter.site)
    : [];
  return (stored.length > 0 ? [...wholeHistory(tracer, stored, aim)] : all).flatMap(({ cause }) => cause ?? []);
}

/** After `$this->query = $_GET`, the read `$this->query['a']` is named `…['a']`. */
function keysInSharedCopy({ from: [found], then }: Cause): string[] {
  const link = found?.cause?.link;
  if (!then || link?.to !== 'pool') return [];
  const keys: string[] = [];
  for (let part = then.origin; part.parent && part.length >= link.path.split('/').length; part = part.parent)
    if (!part.step.startsWith('\0') && !isIntegerKey(part.step)) keys.unshift(`['${part.step}']`);
  return keys.length > 0 ? [`…${keys.join('')}`] : [];
}

/** The sources, and the calls of getters, which alone tell `param('a')` from `param('b')`. */
function readsAmong(codebase: Codebase, causes: readonly Cause[]): Located[] {
  const events = causes.flatMap(({ event }) => event ?? []);
  const found = new Set<Located>([
    ...events.filter(({ action }) => action === 'source'),
    ...causes.flatMap(({ element }) => element ?? []),
  ]);
  const readsWholeArray = [...found].some((read) => !readAt(read).hasFixedKey);
  const calls = new Map<FunctionSymbol, Event[]>();
  for (const event of events) {
    const { action, callee, position } = event;
    if (!callee || !(action === 'result' || (action === 'through' && position === undefined))) continue;
    if (readsWholeArray && looksUp(codebase, callee) && readAt(event).hasFixedKey) found.add(event);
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

/** Such as `return $this->query[$name]`, where the array may be a copy of the request. */
function looksUp({ solver }: Codebase, { id }: FunctionSymbol): boolean {
  const summary = solver.analysisOf(id)?.summary;
  if (!summary?.decisive.some(([{ position }]) => position === 0)) return false;
  const origins = summary.returned.taints.map(({ origin }) => origin);
  return origins.some(({ isPart }) => isPart) && !origins.includes(THIS);
}

function readAt(event: Located): Read {
  let read = reads.get(event);
  if (!read) reads.set(event, (read = describe(event)));
  return read;
}

function describe({ fn, site, subject }: Located): Read {
  const { body, signature } = fn;
  if (!expressions.has(body)) expressions.set(body, new Map(expressionsIn(body).map((each) => [each.at, each])));
  const parameter = signature.parameters[site];
  const read = parameter ? undefined : expressions.get(body)?.get(site);
  // What a function leaves in a superglobal is put down to its first site, whatever code stands there.
  if (!read || (site === 0 && subject === undefined && read.op !== 'index'))
    return { name: parameter ? `$${parameter.name}` : (subject ?? 'the request'), isOpen: false, hasFixedKey: false };
  const keys = keysOf(read);
  const parts = expressionsIn({ statements: keys.map((value) => ({ op: 'expression', value })) });
  return {
    name: spelling(read, body),
    isOpen: signature.parameters.length > 0 && parts.some(({ op }) => op === 'variable'),
    hasFixedKey: ['literal', 'constant', 'classConstant'].includes(keys[0]?.op ?? ''),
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
