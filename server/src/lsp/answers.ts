/* Answers the client's questions about the analysed code. */
import { setTimeout as sleep } from 'node:timers/promises';
import {
  MarkupKind,
  type CodeAction,
  type CodeLens,
  type Hover,
  type InlayHint,
  type Position,
  type Range,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import type { FixAllAnswer, Input, Location } from '../../../shared/protocol';
import { hoverAt } from '../features/hover';
import { hintsIn } from '../features/inlay-hints';
import { inputsOf } from '../features/inputs';
import { byParameter } from '../results/inputs';
import { locate, type Analysed } from '../results/results';
import { CodeActions } from './code-actions';
import { confidenceSections } from './confidence-hover';
import type { Editor } from './editor';
import { draftSubject } from './first-scan';
import { fixAllIn } from './fix-all';
import { hiddenBy } from './folder-settings';
import type { Home } from './home';
import type { ActionsQuery } from './messages';
import { OpenProject } from './open-project';
import type { Session } from './session';
import { lensOf, sinkMarksIn, sinkSections, type SinkMark } from './sink-marks';
import { combinedEdit, type EditSupport } from './workspace-edits';

/** How long a code action waits for the first scan of a small project, which is about to end. */
const PATIENCE_MS = 3000;

export class Answers {
  /** `settled` resolves once all work is done. */
  constructor(
    private readonly session: Session,
    private readonly settled: () => Promise<void>,
  ) {}

  /** In a large project, a first answer is better than a late one. */
  private async soon<Answer>(uri: string, ask: (analysed: Analysed, path: string) => Answer): Promise<Answer> {
    const early = this.session.homeOf(uri);
    const look = early.home.firstLook(early.path, (analysed) => ask(analysed, early.path));
    if (look) return look.answer;
    await this.settled();
    const { home, path } = this.session.homeOf(uri);
    return ask(home.analysed, path);
  }

  hover(uri: string, position: Position): Promise<Hover | null> {
    return this.soon(uri, ({ codebase }, path) => {
      const hover = hoverAt(
        codebase,
        path,
        codebase.source(path).offsetAt(position),
        this.session.settings.hoverOnCleanValues,
      );
      const { home } = this.session.homeOf(uri);
      const findings = (home.results?.findings ?? []).filter(
        (each) => each.path === path && !home.accepted.hides(each),
      );
      const value = [
        ...sinkSections(this.sinkMarks(home, path), position),
        ...(hover ? [hover.markdown] : []),
        ...confidenceSections(findings, position),
      ].join('\n\n');
      if (value === '') return null;
      return {
        contents: { kind: MarkupKind.Markdown, value },
        range: hover && locate(codebase, { path, span: hover.span }).range,
      };
    });
  }

  inlayHints(uri: string, range: Range): Promise<InlayHint[]> {
    return this.soon(uri, ({ codebase }, path) => {
      const source = codebase.source(path);
      const hints = hintsIn(codebase, path, { start: source.offsetAt(range.start), end: source.offsetAt(range.end) });
      return hints.map(({ offset, label, tooltip }) => ({
        position: source.positionAt(offset),
        label,
        tooltip,
        paddingLeft: true,
      }));
    });
  }

  async codeActions(query: ActionsQuery): Promise<CodeAction[]> {
    const { session } = this;
    const { uri, support } = query;
    const scanning = session.projects.filter(({ isInFirstScan }) => isInFirstScan);
    if (scanning.length === 0) await this.settled();
    else if (!scanning.some(({ isLarge }) => isLarge)) await Promise.race([this.settled(), sleep(PATIENCE_MS)]);
    const { home, path } = session.homeOf(uri);
    const subject = home.snapshot ?? (home instanceof OpenProject ? draftSubject(home, path) : undefined);
    const editor = {
      ...this.editorOf(home),
      uriOf: (file: string) => (file === path ? uri : session.uriOf(home, file)),
    };
    return subject ? new CodeActions(home, subject, editor, support).at(path, query) : [];
  }

  private editorOf(home: Home): Editor {
    const { session } = this;
    return {
      documents: session.documents,
      uriOf: (file) => session.uriOf(home, file),
      showsFile: (file) => session.shows(home, file),
      passes: (finding) => !hiddenBy(home.thresholds, finding),
    };
  }

  private sinkMarks(home: Home, path: string): SinkMark[] {
    const { showsFile, passes } = this.editorOf(home);
    const ending = (home.results?.findings ?? []).filter(({ steps }) => steps.at(-1)?.path === path);
    return sinkMarksIn(
      path,
      ending.filter((each) => showsFile(each.path) && passes(each) && !home.accepted.hides(each)),
    );
  }

  codeLenses(uri: string): CodeLens[] {
    const { home, path } = this.session.homeOf(uri);
    return this.sinkMarks(home, path).map((mark) => lensOf(mark, this.editorOf(home).uriOf));
  }

  async fixAll(support: EditSupport): Promise<FixAllAnswer<WorkspaceEdit>> {
    await this.settled();
    const all = this.session.homes.flatMap((home) =>
      home.snapshot ? fixAllIn(home, home.snapshot, this.editorOf(home)) : [],
    );
    return {
      edit: combinedEdit(
        all.flatMap(({ changes }) => changes),
        support,
        'Escape untrusted input',
      ),
      fixed: all.reduce((sum, { fixed }) => sum + fixed, 0),
      left: all.reduce((sum, { left }) => sum + left.length, 0),
    };
  }

  async inputs(): Promise<Input<Location>[]> {
    const { session } = this;
    await this.settled();
    return byParameter(
      session.homes.flatMap((home) => {
        const { snapshot } = home;
        if (!snapshot) return [];
        return inputsOf(snapshot.codebase, snapshot.findings)
          .filter(({ path }) => session.shows(home, path))
          .map(
            (read) =>
              [read, { uri: session.uriOf(home, read.path), range: locate(snapshot.codebase, read).range }] as const,
          );
      }),
    );
  }
}
