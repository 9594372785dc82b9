/* Answers the client's questions about the analysed code. */
import {
  MarkupKind,
  type CodeAction,
  type Hover,
  type InlayHint,
  type Position,
  type Range,
} from 'vscode-languageserver/node';
import type { Input, Location } from '../../../shared/protocol';
import { hoverAt } from '../features/hover';
import { hintsIn } from '../features/inlay-hints';
import { inputsOf } from '../features/inputs';
import { byParameter } from '../results/inputs';
import { locate, type Analysed } from '../results/results';
import { CodeActions, type Editor } from './code-actions';
import { confidenceSections } from './confidence-hover';
import type { ActionsQuery } from './messages';
import type { Session } from './session';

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
      const value = [...(hover ? [hover.markdown] : []), ...confidenceSections(findings, position)].join('\n\n');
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

  async codeActions({ uri, range, only, support }: ActionsQuery): Promise<CodeAction[]> {
    const { session } = this;
    await this.settled();
    const { home, path } = session.homeOf(uri);
    const editor: Editor = {
      support,
      documents: session.documents,
      uriOf: (file) => (file === path ? uri : session.uriOf(home, file)),
    };
    return home.snapshot ? new CodeActions(home, home.snapshot, editor).at(path, range, only) : [];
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
