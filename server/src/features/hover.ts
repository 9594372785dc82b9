/* What is known of the value or the function under the cursor, in Markdown. */
import type { FunctionSymbol } from '../symbols/declarations';
import { spanOf, type Site, type Span } from '../syntax/ir';
import type { Codebase } from '../taint/codebase';
import { eachKind, Kind } from '../taint/domain/kinds';
import type { Taint, Taints } from '../taint/domain/taint';
import { inferredAnnotations } from './inferred-annotations';
import { excerpt, nameOfSource, placeOf, usesOf } from './wording';

export interface Hover {
  readonly span: Span;
  readonly markdown: string;
}

/** Of a longer trace, so many steps are shown at each end. */
const STEPS_AT_ENDS = 2;

function contains({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

function length({ start, end }: Span): number {
  return end - start;
}

/** Fenced with more backticks than the text has in a row, so that it stays text. */
function fence(text: string, shortest: number): string {
  return '`'.repeat(Math.max(shortest, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length + 1)));
}

function code(text: string): string {
  const line = text.replace(/[\r\n]+/g, ' ');
  const padding = line.includes('`') ? ' ' : '';
  return fence(line, 1) + padding + line + padding + fence(line, 1);
}

export function functionAt(codebase: Codebase, path: string, offset: number): FunctionSymbol | undefined {
  const functions = [...(codebase.symbolsOf(path)?.functions.values() ?? [])];
  return functions
    .filter(({ layout }) => contains(layout, offset))
    .sort((a, b) => length(a.layout) - length(b.layout))[0];
}

/** Unless `showsClean`, nothing is said of a clean value, so as to stay out of the way of other PHP tools. */
export function hoverAt(codebase: Codebase, path: string, offset: number, showsClean = false): Hover | undefined {
  const fn = codebase.roleOf(path) === 'own' ? functionAt(codebase, path, offset) : undefined;
  if (!fn) return undefined;
  if (contains(fn.layout.name, offset)) return { span: fn.layout.name, markdown: describeFunction(codebase, fn) };
  const explanation = codebase.tracer.explain(fn);
  const sites = [...explanation.output.values.keys()].filter((site) => contains(spanOf(fn.layout, site), offset));
  const sections = (site: Site): string[] => {
    const callees = (explanation.output.callees.get(site) ?? []).flatMap(
      (target) => target.annotated ?? target.fn ?? [],
    );
    return [
      ...describeValue(codebase, fn, codebase.tracer.taintsAt(fn, site)),
      ...callees.slice(0, 3).map((callee) => describeFunction(codebase, callee)),
    ];
  };
  const [inner, outer] = sites.sort((a, b) => length(spanOf(fn.layout, a)) - length(spanOf(fn.layout, b)));
  // On the key in `$_GET['id']`, it is the element that is meant.
  const isKey =
    inner !== undefined &&
    outer !== undefined &&
    /^\s*\]$/.test(codebase.source(path).text.slice(spanOf(fn.layout, inner).end, spanOf(fn.layout, outer).end));
  const site = isKey && sections(inner).length === 0 ? outer : inner;
  const markdown =
    site === undefined
      ? ''
      : sections(site).join('\n\n') || (showsClean ? '**Phaint**: no untrusted input reaches this.' : '');
  return site === undefined || markdown === '' ? undefined : { span: spanOf(fn.layout, site), markdown };
}

function describeFunction(codebase: Codebase, fn: FunctionSymbol): string {
  const { signature } = fn;
  const block = (lines: readonly string[]): string => {
    const body = lines.join('\n');
    return `${fence(body, 3)}text\n${body}\n${fence(body, 3)}`;
  };
  const declared = signature.annotations.map(({ tag, text }) => `@${tag} ${text}`);
  const inferred = signature.isAbstract ? [] : inferredAnnotations(signature, codebase.tracer.values.behaviourOf(fn));
  return [
    ...(declared.length > 0 ? [`**Phaint**: declared for ${code(fn.title)}`, block(declared)] : []),
    ...(inferred.length > 0 ? [`**Phaint**: inferred for ${code(fn.title)}`, block(inferred)] : []),
  ].join('\n\n');
}

function describeValue(codebase: Codebase, fn: FunctionSymbol, taints: Taints): string[] {
  const sources = taints.filter(({ origin }) => origin.isSource);
  const untrusted = sources.filter(({ kinds, escaped }) => (kinds | escaped) & Kind.Tainted);
  const parameters = taints.filter(({ origin }) => origin.position >= 0 && origin.fieldCount === 0);
  const shown = untrusted.length > 0 ? untrusted : parameters;
  const dangerous: Kind = shown.reduce((all, { kinds }) => all | kinds, Kind.None) & Kind.Tainted;
  const isEscaped = sources.some(({ kinds }) => kinds & Kind.Escaped) ? Kind.Html : Kind.None;
  const escaped: Kind = shown.reduce((all, taint) => all | taint.escaped, isEscaped) & ~dangerous & Kind.Tainted;
  const escapedLine = escaped ? [`Escaped for: ${usesOf(escaped)}`] : [];
  const [first] = untrusted;
  if (first) {
    const danger = `Dangerous for: ${usesOf(dangerous & ~(Kind.Custom1 | Kind.Custom2)) || usesOf(dangerous) || 'nothing'}`;
    const state = escaped ? `is escaped for ${usesOf(escaped)}${dangerous ? ' only' : ''}` : 'is not escaped';
    const lead = `**Phaint**: this holds untrusted input that ${state}.`;
    return [lead, danger, ...escapedLine, ...describeHistory(codebase, first)];
  }
  const names = [
    ...new Set(parameters.map(({ origin }) => code(`$${fn.signature.parameters[origin.position]?.name ?? ''}`))),
  ];
  if (names.length === 0) return escaped ? ['**Phaint**: this is not from untrusted input.', ...escapedLine] : [];
  return [
    `**Phaint**: this comes from the parameter ${names.join(', ')}, so it depends on the caller.`,
    ...escapedLine,
  ];
}

function folded(steps: readonly string[]): readonly string[] {
  const hidden = steps.length - 2 * STEPS_AT_ENDS;
  return hidden < 2 ? steps : steps.toSpliced(STEPS_AT_ENDS, hidden, `- … ${hidden} more steps`);
}

function describeHistory(codebase: Codebase, taint: Taint): string[] {
  const [source, ...later] = codebase.tracer.history(taint, eachKind(taint.kinds || taint.escaped)[0] ?? Kind.Html);
  if (!source) return [];
  const where = (event: typeof source): string => {
    const { path, span } = placeOf(event);
    return code(`${path}:${codebase.source(path).lineAt(span.start) + 1}`);
  };
  const steps = later.map(
    (event) => `- ${code(event.subject ?? excerpt(codebase, placeOf(event)))} at ${where(event)}`,
  );
  return [
    `Comes from ${code(nameOfSource(codebase, source, later))} at ${where(source)}${steps.length > 0 ? `, through:\n${folded([...new Set(steps)]).join('\n')}` : ''}`,
  ];
}
