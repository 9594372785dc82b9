/* What the server and its clients say to each other besides standard LSP. */
import type { Cause } from './causes';
import type { Graded } from './confidence';
import type { Rule, Severity } from './rules';
import type { SetAsidePath } from './set-aside';

export const STATUS_NOTIFICATION = 'phaint/status';

export interface Status {
  /** `idle` follows each batch of changes, once all its diagnostics are published. */
  readonly state: 'busy' | 'idle';
  readonly files: number;
  readonly findings: number;
  /** How many more findings are hidden for their confidence, if any are. */
  readonly lowConfidence?: number;
  /** How many places were skipped, cut short or only partly parsed. */
  readonly problems: number;
  /** How many functions were analysed for the last batch. */
  readonly analysed: number;
  /** The diagnostics of an open file are a first answer, which the rest of the project may still change. */
  readonly provisional?: boolean;
  /** No file in the folders was analysed. `files` then counts only the open documents outside them. */
  readonly isWorkspaceEmpty?: boolean;
  /** Why the analysis has stopped until the server is restarted. It counts as a problem, and the totals are outdated. */
  readonly failure?: string;
}

/**
 * Has `extensions`: those that `phaint.json`, the settings and frameworks add. One with a `/` is the path of a file. It
 * is sent when they change, so that a client can send the texts of those files.
 */
export const EXTENSIONS_NOTIFICATION = 'phaint/extensions';

export interface InitializationOptions {
  /** Lets the plugins that `phaint.json` names run. It is no setting, since a repository can bring its own settings. */
  readonly allowPlugins?: boolean;
  /** For a client that can pull diagnostics, and would rather not. */
  readonly pushDiagnostics?: boolean;
}

export const SCAN_COMMAND = 'phaint.scanWorkspace';

export const ACTION_KINDS = {
  escape: 'quickfix.phaint.escape',
  annotate: 'quickfix.phaint.annotate',
  suppress: 'quickfix.phaint.suppress',
  plugin: 'quickfix.phaint.plugin',
} as const;

export const FIX_ALL_KIND = 'source.fixAll.phaint';

/** Takes no parameters, and answers with `FixAllAnswer` once the server is idle. It is the client that applies the edit. */
export const FIX_ALL_REQUEST = 'phaint/fixAll';

/** `Edit` is LSP's `WorkspaceEdit`. */
export interface FixAllAnswer<Edit> {
  /** Its changes need confirmation, if the client supports change annotations. */
  readonly edit: Edit;
  /** How many findings it clears. */
  readonly fixed: number;
  /** How many have no fix that is beyond doubt. */
  readonly left: number;
}

interface Point {
  readonly line: number;
  readonly character: number;
}

export interface Location {
  readonly uri: string;
  readonly range: { readonly start: Point; readonly end: Point };
}

export interface Spot extends Location {
  readonly message: string;
}

/** Takes no parameters, and answers with `Overview` once the server is idle. It fails if the analysis has stopped. */
export const FINDINGS_REQUEST = 'phaint/findings';

export interface ListedFinding extends Spot, Graded {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly fingerprint: string;
  /** The offending code. */
  readonly code: string;
  readonly steps: readonly Spot[];
  /** For `groupByCause`. */
  readonly possibleCauses: readonly (Cause & Location)[];
}

export interface Overview {
  readonly findings: readonly ListedFinding[];
  /** Those that a baseline hides. */
  readonly accepted: readonly ListedFinding[];
  /** How many more findings are hidden for their confidence. */
  readonly lowConfidence: number;
  /** Code that was not fully analysed. */
  readonly problems: readonly Spot[];
  /** The copies of libraries and the tests that were taken as dependencies, relative to their project's root. */
  readonly dependencies: readonly SetAsidePath[];
}

/** Takes no parameters, and answers with a list of `Input<Location>`. */
export const INPUTS_REQUEST = 'phaint/inputs';

/** The worst comes first. */
export const INPUT_STATUSES = ['reaches a sink', 'unchecked', 'escaped', 'validated'] as const;
export type InputStatus = (typeof INPUT_STATUSES)[number];

export interface Input<Place> {
  /** `*` if the code shows none. */
  readonly name: string;
  /** What it is read from, such as `$_GET`. */
  readonly source: string;
  /** The worst of its reads. */
  readonly status: InputStatus;
  readonly reads: readonly (Place & { readonly status: InputStatus; readonly rules: readonly Rule[] })[];
}
