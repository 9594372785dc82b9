/* Answers the requests that act on listed findings. */
import { LSPErrorCodes, ResponseError, type CodeAction } from 'vscode-languageserver/node';
import { ACTION_KINDS } from '../../../shared/protocol';
import type { BaselineChange, BaselineQuery, FindingName, SuppressQuery } from '../../../shared/triage';
import { reasonMistake } from '../../../shared/triage';
import { ignoreFixes } from '../features/fixes/ignore';
import type { Finding } from '../features/report';
import { locateFinding } from '../results/results';
import { sameData } from '../symbols/same-data';
import { UserError } from '../workspace/errors';
import { changeBaseline } from './accepting';
import type { Answers } from './answers';
import type { Home } from './home';
import { OpenProject } from './open-project';
import type { Session } from './session';
import { workspaceEdit, type EditSupport } from './workspace-edits';

export type Supported<Query> = Query & { readonly support: EditSupport };

const refusal = (message: string): ResponseError => new ResponseError(LSPErrorCodes.RequestFailed, message);

/** The session must have settled before each call. */
export class Triage {
  constructor(
    private readonly session: Session,
    private readonly answers: Answers,
  ) {}

  private find({ uri, fingerprint }: FindingName): { home: Home; finding: Finding } {
    const { home } = this.session.homeOf(uri);
    const finding = home.snapshot?.findings.find((each) => each.fingerprint === fingerprint);
    if (!finding) throw refusal('That finding is gone, or its code has changed. Select it again in the list.');
    return { home, finding };
  }

  async repairs({ support, ...name }: Supported<FindingName>): Promise<CodeAction[]> {
    const { home, finding } = this.find(name);
    const { range: place, misspelt: range = place } = locateFinding(home.analysed.codebase, finding);
    const only = [ACTION_KINDS.escape, ACTION_KINDS.plugin, ACTION_KINDS.annotate];
    const actions = await this.answers.codeActions({ uri: name.uri, range, only, support });
    // Other findings may overlap it.
    return actions.filter(({ diagnostics }) =>
      diagnostics?.some((each) => each.code === finding.rule && sameData(each.range, range)),
    );
  }

  suppressions({ support, reason, ...name }: Supported<SuppressQuery>): CodeAction[] {
    const mistake = reasonMistake(reason);
    if (mistake !== undefined) throw refusal(mistake);
    const { home, finding } = this.find(name);
    const { codebase } = home.analysed;
    return ignoreFixes(codebase, finding, reason.trim()).flatMap(({ title, path, edits, isAtSink }) => {
      const [uri, source] = [this.session.uriOf(home, path), codebase.source(path)];
      const { text = source.text, version = null } = this.session.documents.get(uri) ?? {};
      const edit = workspaceEdit({ uri, version, source }, edits, support);
      return text === source.text ? [{ title, kind: ACTION_KINDS.suppress, isPreferred: !isAtSink, edit }] : [];
    });
  }

  baseline({ findings, remove = false, support }: Supported<BaselineQuery>): BaselineChange[] {
    const chosen = new Map<OpenProject, Set<Finding>>();
    for (const { home, finding } of findings.map((name) => this.find(name))) {
      if (!(home instanceof OpenProject)) throw refusal('A file outside every folder has no baseline.');
      chosen.set(home, (chosen.get(home) ?? new Set<Finding>()).add(finding));
    }
    const { documents } = this.session;
    try {
      return [...chosen].map(([open, own]) => changeBaseline(open, [...own], { remove, documents, support }));
    } catch (error) {
      throw error instanceof UserError ? refusal(error.message) : error;
    }
  }
}
