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
import { ACTION_KINDS } from '../../../shared/protocol';
import type { Severity } from '../../../shared/rules';
import { findingsOf, problemsOf, type ReportSettings } from '../features/findings';
import { fixesFor } from '../features/fixes';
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

  constructor(private readonly subject: Subject) {
    const { codebase, settings, unread } = subject;
    const skipped = [...unread].map(([path, reason]) => ({
      path,
      offset: 0,
      message: `Not analysed: ${reason}.`,
      isSyntaxError: false,
    }));
    this.findings = findingsOf(codebase, settings).filter(({ path }) => subject.isSelected(path));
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

  codeActions(path: string, range: Range): CodeAction[] {
    const { subject } = this;
    const source = subject.codebase.source(path);
    const [start, end] = [source.offsetAt(range.start), source.offsetAt(range.end)];
    const touched = this.findings.filter(
      (finding) => finding.path === path && finding.span.start <= end && start <= finding.span.end,
    );
    return touched.flatMap((finding) =>
      fixesFor(subject.codebase, finding).map((fix) => {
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
