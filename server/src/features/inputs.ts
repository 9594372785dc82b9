/* Every place where the project reads the request, and what becomes of the value. */
import type { InputStatus } from '../../../shared/protocol';
import type { FunctionSymbol } from '../symbols/declarations';
import { spanOf, type Expression, type Site } from '../syntax/ir';
import { Type } from '../syntax/types';
import { expressionsIn, operandsOf, statementsIn } from '../syntax/walk';
import type { Codebase } from '../taint/codebase';
import { Kind } from '../taint/domain/kinds';
import { PASSED_REQUEST, REQUEST, type Origin } from '../taint/domain/origin';
import type { Taint, Taints } from '../taint/domain/taint';
import { flatten } from '../taint/domain/traverse';
import { UNKNOWN } from '../taint/domain/value';
import { namingRead } from './input-names';
import { calledName, namesOf, testedKey } from './parameter-names';
import type { Finding, Place } from './report';

export interface InputRead extends Place {
  /** The parameter's name, or `*` if the code does not show one. */
  readonly name: string;
  /** What it is read from, such as `$_GET`. */
  readonly source: string;
  readonly status: InputStatus;
  /** The rules of the findings that it leads to. */
  readonly rules: readonly string[];
}

/** What the findings say of a site that their input comes out of. */
interface Reached {
  readonly rules: Set<string>;
  /** A finding names it as a source in the request. */
  isSource: boolean;
}

/** Any method of a request that no model knows is taken to give input, but these only ask or tell it something. */
const NO_GETTER = /^(?:is|has|can|should|set)[A-Z_]/;

export function inputsOf(codebase: Codebase, findings: readonly Finding[]): InputRead[] {
  const reached = reachedSites(codebase, findings);
  const functions = codebase.ownFunctions();
  const accessors = new Set(
    functions
      .filter(
        (callee) => callee.signature.parameters.length > 0 && codebase.tracer.isRead({ action: 'result', callee }),
      )
      .map(({ signature }) => plainName(signature.name)),
  );
  // A function that gets its input from an object, as in `$input->get('a')`, does not know that it reads the request.
  const mayRead = ({ id, body }: FunctionSymbol): boolean =>
    codebase.analyses.analysisOf(id)?.readsRequest ||
    expressionsIn(body).some((each) => accessors.has(plainName(calledName(each) ?? '')));
  return functions.filter(mayRead).flatMap((fn) => readsIn(codebase, fn, reached.get(fn) ?? new Map()));
}

function plainName(name: string): string {
  return name.slice(name.lastIndexOf('\\') + 1).toLowerCase();
}

function reachedSites(codebase: Codebase, findings: readonly Finding[]): Map<FunctionSymbol, Map<Site, Reached>> {
  const reached = new Map<FunctionSymbol, Map<Site, Reached>>();
  for (const { flow, rule } of findings) {
    if (!flow || flow.kind === Kind.Escaped) continue;
    const { ways, kind, aim } = flow.inflow;
    const isOfRequest = ways.every(({ value, fact }) => isRequest((value ?? fact).source));
    const named = new Set([...flow.trace.events, ...flow.sources]);
    // A finding names only some of its inputs, and of the writers of shared state only one.
    const others = codebase.tracer.causesOf(ways, kind, aim).flatMap(({ event }) => event ?? []);
    for (const event of [...named, ...others]) {
      const { fn, site, action } = event;
      if (action !== 'source' && action !== 'result' && action !== 'through') continue;
      const sites = reached.get(fn) ?? new Map<Site, Reached>();
      const entry = sites.get(site) ?? { rules: new Set(), isSource: false };
      reached.set(fn, sites.set(site, entry));
      entry.rules.add(rule);
      entry.isSource ||= isOfRequest && action === 'source' && named.has(event);
    }
  }
  return reached;
}

function isRequest(origin: Origin | undefined): boolean {
  return origin === REQUEST || origin === PASSED_REQUEST;
}

/** The sites of a function at which taints were read from the request. */
function readsBehind(codebase: Codebase, fn: FunctionSymbol, taints: Taints): Set<Site> {
  const { tracer } = codebase;
  const sites = new Set<Site>();
  const seen = new Set<Taint>(taints);
  for (const taint of seen) {
    const { event, from = [] } = taint.cause ?? {};
    if (!isRequest(taint.origin)) continue;
    const mayBeCall = tracer.values.wayTo(taint) ?? (event?.action === 'result' && tracer.isRead(event));
    // Of the calls that hand the input on, the read is the one that a finding would name.
    const [source, ...later] = mayBeCall ? tracer.history(taint, Kind.All) : [];
    const read = source ? namingRead(codebase, source, later) : event?.action === 'source' ? event : undefined;
    if (read?.fn === fn) sites.add(read.site);
    else for (const each of from) seen.add(each);
  }
  return sites;
}

function readsIn(codebase: Codebase, fn: FunctionSymbol, reached: ReadonlyMap<Site, Reached>): InputRead[] {
  const { values, checked } = codebase.tracer.explain(fn).output;
  const expressions = expressionsIn(fn.body);
  const taintsOf = ({ at }: Pick<Expression, 'at'>): Taints =>
    codebase.tracer.values.resolved(fn, flatten(values.get(at) ?? UNKNOWN));
  const validated = readsBehind(
    codebase,
    fn,
    checked.flatMap((value) => codebase.tracer.values.resolved(fn, flatten(value))),
  );
  const [escaped, onlyTested] = [new Set<Site>(), new Set<Site>()];
  const outer = new Map<Site, Expression>();
  for (const expression of expressions) {
    const operands = operandsOf(expression);
    for (const operand of operands) outer.set(operand.at, expression);
    if ('operator' in expression && /^(?:isset|empty)$/.test(expression.operator))
      for (const { at } of operands) onlyTested.add(at);
    const result = values.get(expression.at) ?? UNKNOWN;
    const isConversion =
      (expression.op === 'unary' && /^\((?:int|float)/.test(expression.operator)) ||
      (expression.op === 'call' &&
        result.type !== Type.None &&
        !(result.type & ~Type.Number) &&
        /val$|int$/i.test(expression.names[0] ?? ''));
    const given = operands.flatMap(taintsOf);
    const isSafer = (taint: Taint): boolean =>
      given.some(({ kinds, origin }) => origin === taint.origin && (kinds & ~taint.kinds & Kind.Classic) !== 0);
    const madeSafe = isConversion ? given : 'args' in expression ? taintsOf(expression).filter(isSafer) : [];
    for (const site of readsBehind(codebase, fn, madeSafe)) escaped.add(site);
  }
  const parameters = fn.signature.parameters.map((_, slot) => ({ op: 'variable', at: slot, slot }) as const);
  const unused = new Set(
    statementsIn(fn.body.statements).flatMap((each) => (each.op === 'expression' ? each.value : [])),
  );
  const isRead = (each: Expression): boolean => {
    if (isPartOfRead(each, outer)) return false;
    const found = reached.get(each.at);
    if (found?.isSource) return true;
    if (!found && each.op === 'methodCall' && (unused.has(each) || NO_GETTER.test(calledName(each) ?? '')))
      return false;
    return readsBehind(codebase, fn, taintsOf(each)).has(each.at);
  };
  const reads = [...parameters, ...expressions].filter(isRead);
  const described = reads.map((read): InputRead & { isTest: boolean } => {
    const rules = [...(reached.get(read.at)?.rules ?? [])].sort();
    const key = testedKey(read, outer.get(read.at));
    const isTest = key !== undefined || onlyTested.has(read.at);
    const status =
      rules.length > 0
        ? 'reaches a sink'
        : validated.has(read.at) || isTest
          ? 'validated'
          : escaped.has(read.at)
            ? 'escaped'
            : 'unchecked';
    return {
      path: fn.path,
      span: spanOf(fn.layout, read.at),
      ...namesOf(codebase, fn, read),
      ...(key !== undefined && { name: key }),
      status,
      rules,
      isTest,
    };
  });
  // A test for its presence says nothing new of a parameter that is also used.
  return described.filter(
    ({ isTest, name, source }) =>
      !isTest || !described.some((other) => !other.isTest && other.name === name && other.source === source),
  );
}

/** In `$_GET['a']['b']`, the whole is the read. */
function isPartOfRead({ at }: Expression, outer: ReadonlyMap<Site, Expression>): boolean {
  const around = outer.get(at);
  return around?.op === 'index' && around.base.at === at;
}
