/* Findings about annotations and debug statements, and not about flows. */
import type { FunctionSymbol } from '../symbols/declarations';
import { contractOf } from '../taint/spec/annotations';
import type { Codebase } from '../taint/codebase';
import { Kind, kindNames } from '../taint/domain/kinds';
import { dangerOf } from '../taint/domain/taint';
import { psalmContractOf } from '../taint/spec/psalm';
import type { Candidate } from './report';
import { placeOf } from './wording';

export function invalidAnnotations({ program }: Codebase, { path, signature, layout }: FunctionSymbol): Candidate[] {
  const rule = 'SecurityCheckInvalidAnnotation';
  const { vocabulary } = program.models;
  return [contractOf, psalmContractOf]
    .flatMap((read) => read(signature, vocabulary)?.errors ?? [])
    .map((message) => ({
      rule,
      path,
      span: layout.name,
      expression: layout.name,
      message,
      steps: [],
    }));
}

export function debugReports({ tracer }: Codebase, fn: FunctionSymbol): Candidate[] {
  const listed = (kinds: Kind): string => kindNames(kinds).join(', ') || 'none';
  return [...tracer.explain(fn).output.debugRequests.values()].map(({ site, name, value, method }) => {
    const { path, span } = placeOf({ fn, site });
    const sinks = method ? tracer.values.behaviourOf(method).sinks : [];
    const reached = sinks.reduce((all, { origin, kinds }) => (origin.position === 0 ? all | kinds : all), Kind.None);
    const message = method
      ? `The first parameter of ${method.title} reaches sinks for: ${listed(reached)}`
      : `Variable $${name} has taintedness: ${listed(dangerOf(tracer.values.resolved(fn, tracer.explain(fn).textOf(value))))}`;
    return { rule: 'SecurityCheckDebugTaintedness', path, span, expression: span, message, steps: [] };
  });
}
