/* Fixes in the protocol's terms. */
import type { CodeAction, Range, WorkspaceEdit } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { ACTION_KINDS, FIX_ALL_KIND } from '../../../shared/protocol';
import { fixesFor } from '../features/fixes';
import { declarationsFor, type Declaration } from '../features/fixes/annotate';
import { editsBetween, type Edit } from '../features/fixes/fix';
import { fixAll } from '../features/fixes/fix-all';
import type { Finding } from '../features/report';
import { locateFinding } from '../results/results';
import { SourceText } from '../syntax/source-text';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { declaringEdit } from '../workspace/declare';
import { findingDiagnostic } from './diagnostics';
import type { Documents } from './documents';
import type { Home } from './home';
import type { Snapshot } from './reporter';
import { workspaceEdit, type EditSupport } from './workspace-edits';

export interface Editor {
  readonly support: EditSupport;
  readonly documents: Documents;
  readonly uriOf: (path: string) => string;
}

export class CodeActions {
  constructor(
    private readonly home: Home,
    private readonly snapshot: Snapshot,
    private readonly editor: Editor,
  ) {}

  /** Fixing a whole file takes several analyses, so that is done only for a client that asks for it. */
  at(path: string, range: Range, only?: readonly string[]): CodeAction[] {
    const isWanted = (kind = ''): boolean =>
      !only || only.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`));
    const quick = Object.values(ACTION_KINDS).some(isWanted) ? this.quickFixes(path, range) : [];
    return [
      ...quick.filter(({ kind }) => isWanted(kind)),
      ...(only && isWanted(FIX_ALL_KIND) ? this.fixAllIn(path) : []),
    ].filter(({ edit }) => edit);
  }

  /** Undefined if the editor shows another text than the one that was analysed here, as for another project's file. */
  private editOf(path: string, edits: readonly Edit[]): WorkspaceEdit | undefined {
    const { support, documents, uriOf } = this.editor;
    const [uri, source] = [uriOf(path), this.snapshot.codebase.source(path)];
    const { text = source.text, version = null } = documents.get(uri) ?? {};
    return text === source.text ? workspaceEdit({ uri, version, source }, edits, support) : undefined;
  }

  private fixAllIn(path: string): CodeAction[] {
    const { codebase, configuration: settings, findings } = this.snapshot;
    const change = fixAll(codebase, {
      settings,
      findings,
      isSelected: (file) => file === path,
      isBaselined: (finding) => this.home.accepted.hides(finding),
      whyUntouchable: (file) => this.home.whyUntouchable?.(file),
      isThorough: false,
    }).files.get(path);
    const title = 'Escape all that Phaint can in this file';
    return change
      ? [{ title, kind: FIX_ALL_KIND, edit: this.editOf(path, editsBetween(change.before, change.after)) }]
      : [];
  }

  private quickFixes(path: string, range: Range): CodeAction[] {
    const source = this.snapshot.codebase.source(path);
    const [start, end] = [source.offsetAt(range.start), source.offsetAt(range.end)];
    return this.snapshot.findings
      .filter((finding) => finding.path === path && finding.span.start <= end && start <= finding.span.end)
      .filter((finding) => !this.home.accepted.hides(finding))
      .flatMap((finding) => this.actionsFor(finding));
  }

  private actionsFor(finding: Finding): CodeAction[] {
    const { codebase, configuration, findings, fixes } = this.snapshot;
    if (!fixes.has(finding)) fixes.set(finding, fixesFor(codebase, finding, findings, configuration));
    const actions = [
      ...(fixes.get(finding) ?? []).map(({ title, kind, path, edits, doubt }) => ({
        title,
        kind: ACTION_KINDS[kind],
        // An editor may apply a preferred fix without showing its title.
        isPreferred: kind === 'escape' && !doubt && finding.confidence !== 'low',
        edit: this.editOf(path, edits),
      })),
      ...declarationsFor(codebase, finding).flatMap((declaration) => this.declare(declaration)),
    ];
    const diagnostics = [findingDiagnostic(locateFinding(codebase, finding), this.editor.uriOf)];
    return actions.map((action) => ({ ...action, diagnostics }));
  }

  private declare({ name, key, words }: Declaration): CodeAction[] {
    const file = this.home.configurationFile;
    if (file === undefined) return [];
    const document = this.editor.documents.withFile(file);
    const declaring = declaringEdit(file, document?.text, { name, key, words });
    if (!declaring) return [];
    const { uri = URI.file(file).toString(), version = null } = document ?? {};
    const target = {
      uri,
      version,
      source: new SourceText(declaring.before ?? ''),
      isNew: declaring.before === undefined,
    };
    const edit = workspaceEdit(target, declaring.edits, this.editor.support);
    return [
      { title: `Declare "${key}": "${words}" for ${name} in ${CONFIGURATION_FILE}`, kind: ACTION_KINDS.annotate, edit },
    ];
  }
}
