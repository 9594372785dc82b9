/* A project's results in the protocol's terms. */
import {
  CodeAction,
  Diagnostic,
  DiagnosticSeverity,
  Hover,
  MarkupKind,
  Position,
  Range,
} from 'vscode-languageserver/node';
import { ACTION_KINDS, FIX_ALL_KIND } from '../../../shared/protocol';
import type { Severity } from '../../../shared/rules';
import { findingsOf, problemsOf, type ReportSettings } from '../features/findings';
import { fixesFor } from '../features/fixes';
import { editsBetween, type Fix } from '../features/fixes/fix';
import { fixAll } from '../features/fixes/fix-all';
import { hoverAt } from '../features/hover';
import type { Finding, Place, Problem } from '../features/report';
import type { Codebase } from '../taint/codebase';

const SOURCE = 'phaint';
const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  critical: DiagnosticSeverity.Error,
  normal: DiagnosticSeverity.Warning,
  low: DiagnosticSeverity.Information,
};

export interface Subject {
  readonly codebase: Codebase;
  readonly settings: ReportSettings;
  readonly unread: ReadonlyMap<string, string>;
  isSelected(path: string): boolean;
  uriOf(path: string): string;
}

/** A snapshot: it is right until the codebase next changes. */
export class ProjectView {
  readonly findings: readonly Finding[];
  readonly problems: readonly Problem[];
  /** With those outside the selection, which a fix must not add to either. */
  private readonly allFindings: readonly Finding[];
  /** An editor asks again whenever the cursor moves. */
  private readonly fixes = new Map<Finding, Fix[]>();

  constructor(private readonly subject: Subject) {
    const { codebase, settings, unread } = subject;
    const skipped = [...unread].map(([path, reason]) => ({
      path,
      offset: 0,
      message: `Not analysed: ${reason}.`,
      isSyntaxError: false,
    }));
    this.allFindings = findingsOf(codebase, settings);
    this.findings = this.allFindings.filter(({ path }) => subject.isSelected(path));
    this.problems = [...problemsOf(codebase), ...skipped].filter(({ path }) => subject.isSelected(path));
  }

  private rangeOf({ path, span }: Place): Range {
    const source = this.subject.codebase.source(path);
    return { start: source.positionAt(span.start), end: source.positionAt(span.end) };
  }

  private diagnosticOf(finding: Finding): Diagnostic {
    const { severity, rule, message, steps } = finding;
    const relatedInformation = steps.map((step) => ({
      location: { uri: this.subject.uriOf(step.path), range: this.rangeOf(step) },
      message: step.message,
    }));
    return {
      range: this.rangeOf(finding),
      severity: SEVERITIES[severity],
      code: rule,
      source: SOURCE,
      message,
      relatedInformation,
    };
  }

  /** Ordinary syntax errors are left to the editor's PHP support. */
  diagnostics(): [uri: string, diagnostic: Diagnostic][] {
    const { subject } = this;
    const limits = this.problems.filter(({ isSyntaxError }) => !isSyntaxError);
    return [
      ...this.findings.map((finding): [string, Diagnostic] => [
        subject.uriOf(finding.path),
        this.diagnosticOf(finding),
      ]),
      ...limits.map(({ path, offset, message }): [string, Diagnostic] => {
        const range = this.rangeOf({ path, span: { start: offset, end: offset } });
        return [subject.uriOf(path), { range, severity: DiagnosticSeverity.Information, source: SOURCE, message }];
      }),
    ];
  }

  hover(path: string, position: Position): Hover | null {
    const { codebase } = this.subject;
    const hover = hoverAt(codebase, path, codebase.source(path).offsetAt(position));
    if (!hover) return null;
    return {
      contents: { kind: MarkupKind.Markdown, value: hover.markdown },
      range: this.rangeOf({ path, span: hover.span }),
    };
  }

  /** Fixing a whole file takes several analyses, so that is done only for a client that asks for it. */
  codeActions(path: string, range: Range, only?: readonly string[]): CodeAction[] {
    const isWanted = (kind = ''): boolean =>
      !only || only.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`));
    const quick = Object.values(ACTION_KINDS).some(isWanted) ? this.quickFixes(path, range) : [];
    return [
      ...quick.filter(({ kind }) => isWanted(kind)),
      ...(only && isWanted(FIX_ALL_KIND) ? this.fixAllIn(path) : []),
    ];
  }

  private fixAllIn(path: string): CodeAction[] {
    const { codebase, settings } = this.subject;
    const isSelected = (file: string): boolean => file === path;
    const change = fixAll(codebase, { settings, findings: this.allFindings, isSelected, isThorough: false }).files.get(
      path,
    );
    if (!change) return [];
    const edits = editsBetween(change.before, change.after).map(({ span, text }) => ({
      range: this.rangeOf({ path, span }),
      newText: text,
    }));
    return [
      {
        title: 'Escape all that Phaint can in this file',
        kind: FIX_ALL_KIND,
        edit: { changes: { [this.subject.uriOf(path)]: edits } },
      },
    ];
  }

  private fixesOf(finding: Finding): Fix[] {
    const { codebase, settings } = this.subject;
    const fixes = this.fixes.get(finding) ?? fixesFor(codebase, finding, this.allFindings, settings);
    this.fixes.set(finding, fixes);
    return fixes;
  }

  private quickFixes(path: string, range: Range): CodeAction[] {
    const { subject } = this;
    const source = subject.codebase.source(path);
    const [start, end] = [source.offsetAt(range.start), source.offsetAt(range.end)];
    const touched = this.findings.filter(
      (finding) => finding.path === path && finding.span.start <= end && start <= finding.span.end,
    );
    return touched.flatMap((finding) =>
      this.fixesOf(finding).map((fix) => {
        const edits = fix.edits.map(({ span, text }) => ({
          range: this.rangeOf({ path: fix.path, span }),
          newText: text,
        }));
        return {
          title: fix.title,
          kind: ACTION_KINDS[fix.kind],
          diagnostics: [this.diagnosticOf(finding)],
          isPreferred: fix.kind === 'escape',
          edit: { changes: { [subject.uriOf(fix.path)]: edits } },
        };
      }),
    );
  }
}
