/* Fixes in the protocol's terms. */
import type { CodeAction, Range } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { ACTION_KINDS, FIX_ALL_KIND } from '../../../shared/protocol';
import { declarationsFor, fixesFor, withWarning } from '../features/fixes';
import type { DeclaringFix } from '../features/fixes/annotate';
import type { Fix } from '../features/fixes/fix';
import { misspellingOf } from '../features/misspellings';
import type { Finding } from '../features/report';
import { locateFinding } from '../results/results';
import type { Span } from '../syntax/ir';
import { SourceText } from '../syntax/source-text';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { declaringEdit } from '../workspace/declare';
import { findingDiagnostic } from './diagnostics';
import { changeOf, type Editor } from './editor';
import { fixAllIn, whyNothingIsFixed } from './fix-all';
import type { Home } from './home';
import type { ActionsQuery } from './messages';
import type { Snapshot } from './reporter';
import { combinedEdit, workspaceEdit, type EditSupport } from './workspace-edits';

export interface Subject extends Pick<Snapshot, 'codebase' | 'configuration' | 'findings' | 'fixes'> {
  /** The codebase has only the open files. */
  readonly isDraft?: boolean;
}

/** Each takes analyses to try, and the callers of one sink mostly have the same fix. */
const MAX_CALLERS = 3;
const FIX_ALL_TITLE = "Escape all that Phaint can for this file's findings";
const UNFINISHED = 'the first scan has not ended';

/** A finding lasts as long as its snapshot. */
const declarations = new WeakMap<Finding, DeclaringFix[]>();

export class CodeActions {
  constructor(
    private readonly home: Home,
    private readonly subject: Subject,
    private readonly editor: Editor,
    private readonly support: EditSupport,
  ) {}

  /** Fixing a whole file takes several analyses, so that is done only for a client that asks for it. */
  at(path: string, { range, only, isAutomatic = false }: ActionsQuery): CodeAction[] {
    const isWanted = (kind = ''): boolean =>
      !only || only.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`));
    const quick = Object.values(ACTION_KINDS).some(isWanted) ? this.quickFixes(path, range) : [];
    return [
      ...quick.filter(({ kind, edit }) => edit && isWanted(kind)),
      ...(only && isWanted(FIX_ALL_KIND) ? this.fixAll(path, isAutomatic) : []),
    ];
  }

  /** When a file is saved, no other one changes behind the user's back, and nothing is said. */
  private fixAll(path: string, isAutomatic: boolean): CodeAction[] {
    const { home, editor, support } = this;
    const action = { title: FIX_ALL_TITLE, kind: FIX_ALL_KIND };
    const fixed = home.snapshot && fixAllIn(home, home.snapshot, editor, { path, staysInFile: isAutomatic });
    if (fixed && fixed.changes.length > 0) return [{ ...action, edit: combinedEdit(fixed.changes, support) }];
    if (isAutomatic || fixed?.left.length === 0) return [];
    return [
      { ...action, disabled: { reason: fixed ? whyNothingIsFixed(fixed) : `Fix All cannot run yet: ${UNFINISHED}.` } },
    ];
  }

  private quickFixes(path: string, range: Range): CodeAction[] {
    const { home, editor } = this;
    const { codebase, findings } = this.subject;
    const source = codebase.source(path);
    const overlaps = (span: Span | undefined, { start, end }: Span): boolean =>
      span !== undefined && span.start <= end && start <= span.end;
    const asked = { start: source.offsetAt(range.start), end: source.offsetAt(range.end) };
    const lines = {
      start: source.lineSpan(source.lineAt(asked.start)).start,
      end: source.lineSpan(source.lineAt(asked.end)).end,
    };
    const shown = findings.filter((finding) => editor.passes(finding) && !home.accepted.hides(finding));
    const own = shown.filter(
      (finding) =>
        finding.path === path &&
        (overlaps(finding.span, asked) || overlaps(misspellingOf(codebase, finding)?.span, asked)),
    );
    const callers = shown.filter((finding) => {
      const sink = finding.steps.at(-1);
      const standsHere = finding.path === path && overlaps(finding.span, lines);
      return sink?.path === path && overlaps(sink.span, lines) && !standsHere && editor.showsFile(finding.path);
    });
    const atSink = callers.slice(0, MAX_CALLERS).flatMap((finding) =>
      this.fixesOf(finding)
        // The other suppressions are about the caller's place, and their titles would mislead here.
        .filter((fix) => (fix.kind === 'suppress' ? fix.isAtSink : fix.kind !== 'annotate' || fix.path === path))
        .map((fix) => this.actionOf(fix, finding, path)),
    );
    return [
      ...own.flatMap((finding) => this.actionsFor(finding)),
      ...new Map(atSink.map((action) => [JSON.stringify(action.edit), action])).values(),
    ];
  }

  /** Without the rest of the project, no escaping is beyond doubt, and no annotation can be tried. */
  private fixesOf(finding: Finding): Fix[] {
    const { codebase, configuration, findings, fixes, isDraft } = this.subject;
    const all = fixes.get(finding) ?? fixesFor(codebase, finding, findings, configuration);
    fixes.set(finding, all);
    if (!isDraft || !finding.flow) return all;
    return all
      .filter(({ kind }) => kind !== 'annotate')
      .map((fix) => (fix.kind === 'escape' && !fix.doubt ? withWarning({ ...fix, doubt: UNFINISHED }) : fix));
  }

  /** A title names the file of its fix unless that is the finding's, but here it is `from` that the user sees. */
  private actionOf({ title, kind, path, edits, doubt }: Fix, finding: Finding, from: string): CodeAction {
    const change = changeOf(this.editor, this.subject.codebase, path, edits);
    const where = ` in ${path}`;
    const isUnnamed = kind === 'escape' && path !== from && !title.includes(where);
    return {
      title:
        path === from
          ? title.replace(where, '')
          : title.replace(/(?= \(check first: )|$/, () => (isUnnamed ? where : '')),
      kind: ACTION_KINDS[kind],
      // An editor may apply a preferred fix without showing its title.
      isPreferred: kind === 'escape' && !doubt && finding.confidence !== 'low',
      edit: change && combinedEdit([change], this.support),
    };
  }

  private actionsFor(finding: Finding): CodeAction[] {
    const { codebase, configuration, findings, isDraft } = this.subject;
    const fixes = this.fixesOf(finding).map((fix) => this.actionOf(fix, finding, finding.path));
    if (!isDraft && !declarations.has(finding))
      declarations.set(finding, declarationsFor(codebase, finding, findings, configuration));
    const actions = [...fixes, ...(declarations.get(finding) ?? []).flatMap((fix) => this.declare(fix))];
    const diagnostics = [findingDiagnostic(locateFinding(codebase, finding), this.editor.uriOf)];
    return actions.map((action) => ({ ...action, diagnostics }));
  }

  private declare({ title, doubt, declaration }: DeclaringFix): CodeAction[] {
    const file = this.home.configurationFile;
    if (file === undefined) return [];
    const document = this.editor.documents.withFile(file);
    const declaring = declaringEdit(file, document?.text, declaration);
    const isNew = declaring?.before === undefined;
    if (!declaring || (isNew && this.support.refusesNewFiles)) return [];
    const { uri = URI.file(file).toString(), version = null } = document ?? {};
    const source = new SourceText(declaring.before ?? '');
    return [
      {
        title: withWarning({ title: `${title} in ${CONFIGURATION_FILE}`, doubt }).title,
        kind: ACTION_KINDS.annotate,
        edit: workspaceEdit({ uri, version, source, isNew }, declaring.edits, this.support),
      },
    ];
  }
}
