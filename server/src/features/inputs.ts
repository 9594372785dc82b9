/* Every place where the project reads the request, and what becomes of the value. */
import type { InputStatus } from '../../../shared/protocol';
import type { FunctionSymbol } from '../symbols/declarations';
import { spanOf, type Expression, type Site } from '../syntax/ir';
import { Type } from '../syntax/types';
import { expressionsIn, operandsOf } from '../syntax/walk';
import type { Codebase } from '../taint/codebase';
import { Kind } from '../taint/domain/kinds';
import { PASSED_REQUEST, REQUEST } from '../taint/domain/origin';
import type { Taint, Taints } from '../taint/domain/taint';
import { flatten } from '../taint/domain/traverse';
import { UNKNOWN } from '../taint/domain/value';
import type { Finding, Place } from './report';
import { excerpt } from './wording';

export interface InputRead extends Place {
  /** The parameter's name, or `*` if the code does not show one. */
  readonly name: string;
  /** What it is read from, such as `$_GET`. */
  readonly source: string;
  readonly status: InputStatus;
  /** The rules of the findings that it leads to. */
  readonly rules: readonly string[];
}

export function inputsOf(codebase: Codebase, findings: readonly Finding[]): InputRead[] {
  const rules = new Map<string, Set<string>>();
  const note = (fn: FunctionSymbol, site: Site, rule: string): void =>
    void rules.set(`${site} ${fn.id}`, (rules.get(`${site} ${fn.id}`) ?? new Set<string>()).add(rule));
  for (const { flow, rule } of findings) {
    for (const { fn, site, action } of [...(flow?.trace.events ?? []), ...(flow?.sources ?? [])])
      if (action === 'source' || action === 'result') note(fn, site, rule);
  }
  return codebase
    .ownFunctions()
    .filter(({ id }) => codebase.analyses.analysisOf(id)?.readsRequest)
    .flatMap((fn) => readsIn(codebase, fn, (site) => [...(rules.get(`${site} ${fn.id}`) ?? [])].sort()));
}

/** The sites of a function at which taints were read from the request. */
function readsBehind({ tracer }: Codebase, fn: FunctionSymbol, taints: Taints): Set<Site> {
  const sites = new Set<Site>();
  const seen = new Set<Taint>(taints);
  for (const taint of seen) {
    const { origin, cause } = taint;
    if (origin !== REQUEST && origin !== PASSED_REQUEST) continue;
    const way = tracer.values.wayTo(taint);
    for (const site of way ? tracer.readsOn(way, fn) : []) sites.add(site);
    if (cause?.event?.fn === fn && tracer.isRead(cause.event)) sites.add(cause.event.site);
    else for (const each of cause?.from ?? []) seen.add(each);
  }
  return sites;
}

function readsIn(codebase: Codebase, fn: FunctionSymbol, rulesAt: (site: Site) => string[]): InputRead[] {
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
  const reads = [...parameters, ...expressions].filter(
    (each) => readsBehind(codebase, fn, taintsOf(each)).has(each.at) && !isPartOfRead(each, outer),
  );
  const described = reads.map((read): InputRead & { isTest: boolean } => {
    const rules = rulesAt(read.at);
    const status =
      rules.length > 0
        ? 'reaches a sink'
        : validated.has(read.at) || onlyTested.has(read.at)
          ? 'validated'
          : escaped.has(read.at)
            ? 'escaped'
            : 'unchecked';
    return {
      path: fn.path,
      span: spanOf(fn.layout, read.at),
      ...namesOf(codebase, fn, read),
      status,
      rules,
      isTest: onlyTested.has(read.at),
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

function namesOf(codebase: Codebase, fn: FunctionSymbol, read: Expression): Pick<InputRead, 'name' | 'source'> {
  const code = ({ at }: Expression): string => excerpt(codebase, { path: fn.path, span: spanOf(fn.layout, at) });
  const literal = (expression: Expression | undefined): string =>
    expression?.op === 'literal' ? String(expression.value) : '*';
  if (read.op === 'index') {
    const inner = read.base.op === 'index' ? namesOf(codebase, fn, read.base) : undefined;
    return inner
      ? { ...inner, name: `${inner.name}[${literal(read.key)}]` }
      : { name: literal(read.key), source: code(read.base) };
  }
  if (read.op === 'property')
    return { name: typeof read.name === 'string' ? read.name : '*', source: code(read.object) };
  const parameter = read.at < fn.signature.parameters.length ? fn.signature.parameters[read.at] : undefined;
  if (parameter) return { name: parameter.name, source: fn.title };
  if (!('args' in read)) return { name: '*', source: code(read) };
  const named = read.args?.find(
    ({ value }) => value.op === 'literal' && typeof value.value === 'string' && value.value !== '',
  );
  const called =
    read.op === 'call' ? read.names.at(-1) : 'name' in read && typeof read.name === 'string' ? read.name : undefined;
  return { name: literal(named?.value), source: called === undefined ? code(read) : `${called}()` };
}
