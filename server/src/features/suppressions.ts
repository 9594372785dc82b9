/* The comments that suppress findings: Phaint's own, Phan's and Psalm's. */
import { ruleInfo, RULES, UNUSED_SUPPRESSION, type Rule } from '../../../shared/rules';
import type { FileSymbols } from '../symbols/file-symbols';
import type { Span } from '../syntax/ir';
import type { SourceText } from '../syntax/source-text';
import type { Codebase } from '../taint/codebase';
import { readIgnores, reasonIn, type IgnoreComments } from './ignore-comments';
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
  /** Empty if it gives none. */
  readonly reason: string;
  /** It is a `phaint-ignore`. */
  readonly isOwn: boolean;
}

const parsed = new WeakMap<FileSymbols, IgnoreComments>();

function commentsIn(codebase: Codebase, path: string): IgnoreComments | undefined {
  const symbols = codebase.symbolsOf(path);
  if (!symbols || symbols.ir.suppressions.length === 0) return undefined;
  if (!parsed.has(symbols)) {
    const source = codebase.source(path);
    const rules = [...Object.keys(RULES), ...codebase.program.models.rules.keys()];
    const { suppressions, mistakes } = readIgnores(source, symbols.ir.suppressions, rules);
    parsed.set(symbols, { suppressions: [...suppressions, ...readTags(source, symbols)], mistakes });
  }
  return parsed.get(symbols);
}

export function suppressionsIn(codebase: Codebase, path: string): readonly Suppression[] {
  return commentsIn(codebase, path)?.suppressions ?? [];
}

export function hasSuppressions(codebase: Codebase, path: string): boolean {
  return suppressionsIn(codebase, path).length > 0;
}

/** A `phaint-ignore` counts on any line of the range. */
export function ignoresAt(codebase: Codebase, { path, span }: Range, rule: Rule): Suppression[] {
  return suppressionsIn(codebase, path).filter(
    ({ isOwn, name, covers }) =>
      isOwn && name === rule && covers.start < Math.max(span.end, span.start + 1) && span.start <= covers.end,
  );
}

/** Unless `knowsAllRules`, a name that is no rule is let pass. */
export function unreadableIgnores(codebase: Codebase, knowsAllRules: boolean): Candidate[] {
  return codebase.ownPaths().flatMap((path) =>
    (commentsIn(codebase, path)?.mistakes ?? [])
      .filter(({ isUnknownRule }) => knowsAllRules || !isUnknownRule)
      .map(({ span, message }) => ({
        rule: 'SecurityCheckInvalidAnnotation',
        path,
        span,
        expression: span,
        message,
        steps: [],
      })),
  );
}

function readTags(source: SourceText, { ir }: FileSymbols): Suppression[] {
  const documented = [...ir.functions.map(({ layout }) => layout), ...ir.classLayouts, ...ir.statementLayouts];
  return ir.suppressions.flatMap((comment) =>
    [...source.slice(comment).matchAll(DIRECTIVE)].flatMap(({ 0: whole, 1: tag = '', 2: list = '', index }) => {
      const directive = { start: comment.start + index, end: comment.start + index + whole.length };
      const covers =
        tag.includes('-line') || tag.includes('-file')
          ? coverage(source, tag, directive.start)
          : documented.find(({ docblock }) => docblock?.start === comment.start);
      const reason = reasonIn(source.slice({ start: directive.end, end: comment.end })).replace(/^[-:,\s]+/, '');
      return [...list.matchAll(/[\w-]+/g)].flatMap(({ 0: name, index: offset }) => {
        const start = directive.end - list.length + offset;
        const span = { start, end: start + name.length };
        const fitsTag = tag.startsWith('psalm') === PSALM_NAMES.has(name);
        return covers && fitsTag ? [{ name, span, directive, comment, covers, reason, isOwn: false }] : [];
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
  const { rule, otherEnd, ignoredSinks } = candidate;
  // Steps are costly, and most projects have no suppression that asks for them.
  const steps = psalmRules.some((rules) => rules.test(rule)) ? candidate.steps : [];
  const at = ({ path, span, expression }: Range, matches: (name: string) => boolean | undefined): Suppression[] =>
    suppressionsIn(codebase, path).filter(
      ({ name, covers, isOwn }) =>
        !isOwn && covers.start <= expression.start && span.start <= covers.end && matches(name),
    );
  return [
    ...ignoresAt(codebase, candidate, rule),
    ...(otherEnd ? ignoresAt(codebase, otherEnd, rule) : []),
    ...(ignoredSinks?.areAll ? ignoredSinks.comments : []),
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

/** Those of the candidates that are suppressed, each with the reason. The suppressions that have had an effect are added to `used`. */
export function suppressedAmong(
  codebase: Codebase,
  candidates: readonly Candidate[],
  used = new Set<Suppression>(),
): Map<Candidate, string> {
  const hooks = codebase.program.models.models.flatMap(({ suppresses }) => suppresses ?? []);
  const psalmRules = candidates.length > 0 ? psalmRulesIn(codebase) : [];
  const reasons = new Map<Candidate, string>();
  for (const candidate of candidates) {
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
    if (found.length > 0 || hooks.some((suppresses) => suppresses(issue, codebase.source(path).text)))
      reasons.set(candidate, found.find(({ reason }) => reason !== '')?.reason ?? '');
  }
  return reasons;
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
