/* Tells Phaint that a function on a finding's way is safer than its body shows. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Codebase } from '../../taint/codebase';
import { Kind, KIND_NAMES } from '../../taint/domain/kinds';
import type { Taints } from '../../taint/domain/taint';
import type { Event } from '../../taint/trace/cause';
import { misspellingOf } from '../misspellings';
import type { Finding } from '../report';
import { usesOf } from '../wording';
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

/** As a fix, it is the same words in the dependency's docblock. That serves to try it, and must never be applied. */
export interface DeclaringFix extends Fix {
  readonly declaration: Declaration;
}

/** None of them is verified yet. */
export function plannedDeclarations(codebase: Codebase, finding: Finding): DeclaringFix[] {
  return nearest(finding, (event, callee) => {
    const { kind, className, name } = callee.signature;
    if (!callee.isDependency || event.fn.isDependency || !['function', 'method'].includes(kind)) return undefined;
    const [target, words] = annotationFor(codebase, event, callee, finding) ?? [];
    if (target === undefined || words === undefined) return undefined;
    const declaration = {
      name: className === undefined ? name : `${className}::${name}`,
      key: /\$.*/.exec(target)?.[0] ?? 'return',
      words,
    };
    return {
      ...docblockFix(codebase, callee, target, words),
      title: `Declare "${declaration.key}": "${words}" for ${declaration.name}`,
      doubt: contradiction(codebase, event, callee, finding),
      declaration,
    };
  });
}

/** None of them is verified yet. */
export function plannedAnnotations(codebase: Codebase, finding: Finding): Fix[] {
  return nearest(finding, (event, callee) => {
    const annotation = annotationFor(codebase, event, callee, finding);
    if (!annotation || callee.isDependency || callee.signature.kind === 'script') return undefined;
    return { ...docblockFix(codebase, callee, ...annotation), doubt: contradiction(codebase, event, callee, finding) };
  });
}

export function spellingFixes(codebase: Codebase, finding: Finding): Fix[] {
  const { span, correction: text } = misspellingOf(codebase, finding) ?? {};
  return span && text !== undefined
    ? [{ kind: 'annotate', title: `Change to "${text}"`, path: finding.path, edits: [{ span, text }] }]
    : [];
}

function nearest<Offer extends Fix>(
  finding: Finding,
  offer: (event: Event, callee: FunctionSymbol) => Offer | undefined,
): Offer[] {
  const offers = new Map<string, Offer>();
  for (const event of eventsByNearness(finding)) {
    const found = offers.size < MAX_OFFERS && event.callee && offer(event, event.callee);
    if (found && !offers.has(found.title)) offers.set(found.title, found);
  }
  return [...offers.values()];
}

function docblockFix(codebase: Codebase, callee: FunctionSymbol, target: string, words: string): Fix {
  const older = new RegExp(`${target.replace(/[$.]/g, '\\$&')}[ \\t]+\\w+(?:[ \\t]*,[ \\t]*\\w+)*`);
  return {
    kind: 'annotate',
    title: `Add "${target} ${words}" to ${callee.title}`,
    path: callee.path,
    edits: [addToDocblock(codebase.source(callee.path), callee.layout, `${target} ${words}`, older)],
  };
}

/** What the body shows against the claim. A flow that Phaint has only guessed at shows nothing. */
function contradiction(
  { tracer }: Codebase,
  { action, position = 0 }: Event,
  callee: FunctionSymbol,
  { flow }: Finding,
): string | undefined {
  if (!flow || flow.kind === Kind.Escaped || callee.signature.isAbstract) return undefined;
  const { returned, sinks } = tracer.values.behaviourOf(callee);
  const sure = (taints: Taints): Taints => taints.filter(({ kinds, guesses }) => kinds & flow.kind && !guesses);
  const use = usesOf(flow.kind) || 'this use';
  if (action === 'result')
    return sure(returned).length > 0 ? `its body returns input that is not escaped for ${use}` : undefined;
  const name = `$${callee.signature.parameters[position]?.name ?? ''}`;
  const has = (taints: Taints): boolean => sure(taints).some(({ origin }) => origin.position === position);
  if (action === 'through' || action === 'escaped')
    return has(returned) ? `its body returns ${name} without escaping it for ${use}` : undefined;
  return has(sinks) ? `its body uses ${name} in ${use} without escaping it` : undefined;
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
