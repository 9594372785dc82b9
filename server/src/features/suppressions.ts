/* The comments that suppress findings: Phan's and Psalm's. */
import { ruleInfo, UNUSED_SUPPRESSION } from '../../../shared/rules';
import type { FileSymbols } from '../symbols/file-symbols';
import type { Span } from '../syntax/ir';
import type { SourceText } from '../syntax/source-text';
import type { Codebase } from '../taint/codebase';
import type { Candidate, Range } from './report';

const DIRECTIVE =
  /@(suppress|psalm-suppress|phan-file-suppress|phan-suppress(?:-(?:next|next-next|current|previous)-line)?)[ \t]+([\w-]+(?:[ \t]*,[\s*]*[\w-]+)*)/g;
const LINE_OFFSETS: Record<string, number | undefined> = {
  'phan-suppress-previous-line': -1,
  'phan-suppress-current-line': 0,
  'phan-suppress-next-line': 1,
  'phan-suppress-next-next-line': 2,
};

/** What phan-taint-check once reported under these names, it now tells apart. */
const OLDER_NAMES = new Map([
  ['SecurityCheckMulti', /^SecurityCheck-/],
  ['SecurityCheck-OTHER', /-(?:RCE|PathTraversal|ReDoS)$/],
]);

const PSALM_NAMES = new Map(
  Object.entries({
    'all TaintedInput': /^SecurityCheck-(?!DoubleEscaped)/,
    'TaintedHtml TaintedTextWithQuotes': /-XSS$/,
    TaintedSql: /-SQLInjection$/,
    TaintedShell: /-ShellInjection$/,
    TaintedUnserialize: /-PHPSerializeInjection$/,
    'TaintedEval TaintedCallable': /-RCE$/,
    'TaintedInclude TaintedFile': /-PathTraversal$/,
    'TaintedHeader TaintedCookie': /-(?:HeaderInjection|OpenRedirect)$/,
    TaintedSSRF: /-SSRF$/,
    TaintedLdap: /-LDAPInjection$/,
    TaintedXpath: /-XPathInjection$/,
    'TaintedCustom TaintedUserSecret TaintedSystemSecret TaintedNosql TaintedSleep TaintedExtract': /-CUSTOM\d$/,
  }).flatMap(([names, rules]) => names.split(' ').map((name) => [name, rules] as const)),
);

/** One name in a directive. */
export interface Suppression {
  readonly name: string;
  readonly span: Span;
  readonly directive: Span;
  readonly comment: Span;
  readonly covers: Span;
}

const parsed = new WeakMap<FileSymbols, readonly Suppression[]>();

export function suppressionsIn(codebase: Codebase, path: string): readonly Suppression[] {
  const symbols = codebase.symbolsOf(path);
  if (!symbols || symbols.ir.suppressions.length === 0) return [];
  if (!parsed.has(symbols)) parsed.set(symbols, read(codebase.source(path), symbols));
  return parsed.get(symbols) ?? [];
}

function read(source: SourceText, { ir }: FileSymbols): Suppression[] {
  const documented = [...ir.functions.map(({ layout }) => layout), ...ir.classLayouts, ...ir.statementLayouts];
  return ir.suppressions.flatMap((comment) =>
    [...source.slice(comment).matchAll(DIRECTIVE)].flatMap(({ 0: whole, 1: tag = '', 2: list = '', index }) => {
      const directive = { start: comment.start + index, end: comment.start + index + whole.length };
      const covers =
        tag.includes('-line') || tag.includes('-file')
          ? coverage(source, tag, directive.start)
          : documented.find(({ docblock }) => docblock?.start === comment.start);
      return [...list.matchAll(/[\w-]+/g)].flatMap(({ 0: name, index: offset }) => {
        const start = directive.end - list.length + offset;
        const isOwn = tag.startsWith('psalm') === PSALM_NAMES.has(name);
        return covers && isOwn ? [{ name, span: { start, end: start + name.length }, directive, comment, covers }] : [];
      });
    }),
  );
}

function coverage(source: SourceText, tag: string, offset: number): Span {
  const lines = LINE_OFFSETS[tag];
  return lines === undefined ? { start: 0, end: source.text.length } : source.lineSpan(source.lineAt(offset) + lines);
}

/** A finding in a call that spans lines can be suppressed on the call's line, on the argument's, or between. */
function suppressing(codebase: Codebase, candidate: Candidate, psalmRules: readonly RegExp[]): Suppression[] {
  const { rule, otherEnd } = candidate;
  // Steps are costly, and most projects have no suppression that asks for them.
  const steps = psalmRules.some((rules) => rules.test(rule)) ? candidate.steps : [];
  const at = ({ path, span, expression }: Range, matches: (name: string) => boolean | undefined): Suppression[] =>
    suppressionsIn(codebase, path).filter(
      ({ name, covers }) => covers.start <= expression.start && span.start <= covers.end && matches(name),
    );
  return [
    ...[candidate, ...(otherEnd ? [otherEnd] : [])].flatMap((end) =>
      at(end, (name) => name === rule || OLDER_NAMES.get(name)?.test(rule)),
    ),
    // Psalm's count anywhere on the way.
    ...steps.flatMap((step) => at({ ...step, expression: step.span }, (name) => PSALM_NAMES.get(name)?.test(rule))),
  ];
}

/** The rules that any of Psalm's suppressions in the codebase is about. */
export function psalmRulesIn(codebase: Codebase): RegExp[] {
  const suppressions = codebase.paths().flatMap((path) => suppressionsIn(codebase, path));
  return [...new Set(suppressions.flatMap(({ name }) => PSALM_NAMES.get(name) ?? []))];
}

/** The suppressions that have had an effect are added to `used`. */
export function withoutSuppressed(
  codebase: Codebase,
  candidates: readonly Candidate[],
  used = new Set<Suppression>(),
): Candidate[] {
  const hooks = codebase.program.models.models.flatMap(({ suppresses }) => suppresses ?? []);
  const psalmRules = candidates.length > 0 ? psalmRulesIn(codebase) : [];
  return candidates.filter((candidate) => {
    const { rule, path, span } = candidate;
    const issue = {
      rule,
      get message(): string {
        return candidate.message;
      },
      path,
      span,
    };
    const found = suppressing(codebase, candidate, psalmRules);
    for (const suppression of found) used.add(suppression);
    return found.length === 0 && !hooks.some((suppresses) => suppresses(issue, codebase.source(path).text));
  });
}

/** Only those of Phaint's own rules that are on, in files that have been read whole. Psalm may need the others. */
export function unusedSuppressions(
  codebase: Codebase,
  used: ReadonlySet<Suppression>,
  isOn: (rule: string) => boolean,
): Candidate[] {
  const isJudged = (name: string): boolean =>
    name !== UNUSED_SUPPRESSION &&
    (OLDER_NAMES.has(name) ||
      ((ruleInfo(name) !== undefined || codebase.program.models.rules.has(name)) && isOn(name)));
  return codebase.ownPaths().flatMap((path) =>
    suppressionsIn(codebase, path)
      .filter((each) => !used.has(each) && isJudged(each.name) && codebase.symbolsOf(path)?.ir.problems.length === 0)
      .map(({ name, span }) => ({
        rule: UNUSED_SUPPRESSION,
        path,
        span,
        expression: span,
        message: `There is no ${name} here to suppress.`,
        steps: [],
      })),
  );
}
