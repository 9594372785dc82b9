/* The requests with which an editor acts on listed findings. */
import type { WorkspaceEdit } from 'vscode-languageserver/node';

/** As `phaint/findings` has listed it. A request about one that is gone fails. */
export interface FindingName {
  readonly uri: string;
  readonly fingerprint: string;
}

/** Takes a `FindingName`, and answers with the code actions that repair that finding. */
export const REPAIRS_REQUEST = 'phaint/repairs';

/** Takes a `SuppressQuery`, and answers with a code action for each place where a `phaint-ignore` would hide it. */
export const SUPPRESS_REQUEST = 'phaint/suppress';

export interface SuppressQuery extends FindingName {
  readonly reason: string;
}

/** Takes a `BaselineQuery`, writes the baselines of the findings' projects, and answers with a `BaselineChange` for each. */
export const BASELINE_REQUEST = 'phaint/baseline';

export interface BaselineQuery {
  readonly findings: readonly FindingName[];
  /** Takes them out of the baseline instead. */
  readonly remove?: boolean;
}

export interface BaselineChange {
  readonly uri: string;
  readonly findings: number;
  /** If `phaint.json` names no baseline yet: the edit that makes it. The findings are hidden once that is saved. */
  readonly naming?: { readonly uri: string; readonly edit: WorkspaceEdit };
}

/** What would end a comment of PHP or of a template, so that the rest of the reason would be code or output. */
const ENDS_COMMENT = /\?>|\*\/|#\}|--\}\}|\*\p{P}*\}|<\?|@(?:end)?(?:php|verbatim)\b/u;

/** Why a text cannot be the reason of a `phaint-ignore`. */
export function reasonMistake(reason: string): string | undefined {
  if (!/[\p{L}\p{N}]/u.test(reason)) return 'Say why this is safe. A comment without a reason hides nothing.';
  if (/[\r\n]/.test(reason)) return 'The reason must be one line.';
  const [ending] = ENDS_COMMENT.exec(reason) ?? [];
  return ending === undefined ? undefined : `The reason cannot hold "${ending}", which could end its comment.`;
}
