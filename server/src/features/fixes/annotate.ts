/* Tells Phaint that a function on a finding's way is safer than its body shows. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Codebase } from '../../taint/codebase';
import { Kind, KIND_NAMES } from '../../taint/domain/kinds';
import type { Event } from '../../taint/trace/cause';
import type { Finding } from '../report';
import { addToDocblock } from './docblocks';
import type { Fix } from './fix';

const MAX_OFFERS = 4;

/** The functions nearest to the finding come first. */
function eventsByNearness({ flow }: Finding): readonly Event[] {
  const events = flow?.trace.events ?? [];
  const reported = flow ? events.indexOf(flow.trace.at) : 0;
  return [...events.slice(0, reported + 1).reverse(), ...events.slice(reported + 1)];
}

/** An annotation for a function that is not the project's to change, as `phaint.json` holds it. */
export interface Declaration {
  readonly name: string;
  readonly key: string;
  readonly words: string;
}

export function declarationsFor(codebase: Codebase, finding: Finding): Declaration[] {
  const found = eventsByNearness(finding).flatMap((event) => {
    const { callee, fn } = event;
    if (!callee?.isDependency || fn.isDependency || !['function', 'method'].includes(callee.signature.kind)) return [];
    const [target, words] = annotationFor(codebase, event, callee, finding) ?? [];
    const { className, name } = callee.signature;
    return words === undefined
      ? []
      : [
          {
            name: className === undefined ? name : `${className}::${name}`,
            key: /\$.*/.exec(target ?? '')?.[0] ?? 'return',
            words,
          },
        ];
  });
  return [...new Map(found.map((each) => [JSON.stringify(each), each])).values()].slice(0, MAX_OFFERS);
}

export function annotationFixes(codebase: Codebase, finding: Finding): Fix[] {
  const fixes = eventsByNearness(finding).flatMap((event) => {
    const { callee } = event;
    const annotation = callee && annotationFor(codebase, event, callee, finding);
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

function annotationFor(
  { program }: Codebase,
  { action, position }: Event,
  callee: FunctionSymbol,
  { flow }: Finding,
): [string, string] | undefined {
  const kind = flow?.kind ?? Kind.None;
  const name = KIND_NAMES.get(kind) ?? program.models.kinds.find((each) => each.kind === kind)?.name;
  if (name === undefined || kind & Kind.Marked) return undefined;
  if (action === 'result') return ['@return-taint', kind === Kind.Escaped ? 'none' : `onlysafefor_${name}`];
  const parameter = position === undefined ? undefined : callee.signature.parameters[position];
  if (!parameter) return undefined;
  const target = `@param-taint ${parameter.byReference ? '&' : ''}${parameter.variadic ? '...' : ''}$${parameter.name}`;
  return [target, (action === 'through' || action === 'escaped') && kind !== Kind.Escaped ? `escapes_${name}` : 'none'];
}
