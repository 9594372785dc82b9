/* Tells Phaint that a function on a finding's way is safer than its body shows. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Codebase } from '../../taint/codebase';
import { Kind, KIND_NAMES } from '../../taint/domain/kinds';
import type { Event } from '../../taint/trace/cause';
import type { Finding } from '../report';
import { addToDocblock } from './docblocks';
import type { Fix } from './fix';

const MAX_OFFERS = 4;

export function annotationFixes(codebase: Codebase, { flow }: Finding): Fix[] {
  if (!flow) return [];
  const { events, at } = flow.trace;
  const reported = events.indexOf(at);
  // The functions nearest to the finding come first.
  const ordered = [...events.slice(0, reported + 1).reverse(), ...events.slice(reported + 1)];
  const fixes = ordered.flatMap((event) => {
    const { callee } = event;
    const annotation = callee && annotationFor(event, callee, flow.kind);
    if (!annotation || callee.isDependency || callee.signature.kind === 'script') return [];
    const [target, directive] = annotation;
    const older = new RegExp(`${target.replace(/[$.]/g, '\\$&')}[ \\t]+\\w+(?:[ \\t]*,[ \\t]*\\w+)*`);
    const edit = addToDocblock(codebase.source(callee.path), callee.layout, `${target} ${directive}`, older);
    return [
      {
        kind: 'annotate',
        title: `Add "${target} ${directive}" to ${callee.title}`,
        path: callee.path,
        edits: [edit],
      } as const,
    ];
  });
  return [...new Map(fixes.map((fix) => [fix.title, fix])).values()].slice(0, MAX_OFFERS);
}

function annotationFor({ action, position }: Event, callee: FunctionSymbol, kind: Kind): [string, string] | undefined {
  const name = KIND_NAMES.get(kind) ?? '';
  if (action === 'result') return ['@return-taint', kind === Kind.Escaped ? 'none' : `onlysafefor_${name}`];
  const parameter = position === undefined ? undefined : callee.signature.parameters[position];
  if (!parameter) return undefined;
  const target = `@param-taint ${parameter.byReference ? '&' : ''}${parameter.variadic ? '...' : ''}$${parameter.name}`;
  return [target, (action === 'through' || action === 'escaped') && kind !== Kind.Escaped ? `escapes_${name}` : 'none'];
}
