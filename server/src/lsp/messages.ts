/* What the protocol thread and the analysis thread say to each other. */
import type {
  CodeAction,
  CodeLens,
  Diagnostic,
  Hover,
  InlayHint,
  Position,
  Range,
  WorkspaceEdit,
} from 'vscode-languageserver/node';
import { NotificationType, RequestType } from 'vscode-languageserver/node';
import type { FixAllAnswer, Input, Location, Overview, Status } from '../../../shared/protocol';
import type { Settings } from '../../../shared/settings';
import type { Overrides } from './folder-settings';
import type { EditSupport } from './workspace-edits';

export type Change =
  | {
      readonly type: 'configure';
      readonly folders: readonly string[];
      readonly settings: Settings;
      readonly overrides: Overrides;
      readonly allowsPlugins: boolean;
      /** It reports the changes on disk within its folders. */
      readonly clientWatches: boolean;
    }
  /** Without a text, the document has been closed. */
  | {
      readonly type: 'document';
      readonly uri: string;
      readonly languageId: string;
      readonly version: number;
      readonly text?: string;
    }
  | { readonly type: 'files'; readonly uris: readonly string[] }
  | { readonly type: 'rescan' }
  /** Stops rereading files. What is known stays. */
  | { readonly type: 'cancel' };

export interface Publication {
  readonly uri: string;
  readonly version?: number;
  readonly diagnostics: Diagnostic[];
}

export interface Update {
  /** The number of the last change that they take in. */
  readonly sequence: number;
  readonly publications: readonly Publication[];
  readonly status: Status;
  /** The problems that are about a whole project. */
  readonly warnings: readonly string[];
}

/** A notification that goes on to the client as it is. */
export interface Notice {
  readonly method: string;
  readonly params: object;
}

export interface ActionsQuery {
  readonly uri: string;
  readonly range: Range;
  readonly only?: readonly string[];
  /** The editor asks by itself, as it does when a file is saved. */
  readonly isAutomatic?: boolean;
  readonly support: EditSupport;
}

export const CHANGE = new NotificationType<{ sequence: number; change: Change }>('change');
export const RESULTS = new NotificationType<Update>('results');
export const PROVISIONAL = new NotificationType<Publication>('provisional');
export const RESTART = new NotificationType<object>('restart');
export const DISK_CHANGE = new NotificationType<{ uris: string[] }>('diskChange');
export const PROGRESS = new NotificationType<{ message: string; percentage: number }>('progress');
export const MISTAKE = new NotificationType<{ message: string }>('mistake');
export const NOTICE = new NotificationType<Notice>('notice');
export const HOVER = new RequestType<{ uri: string; position: Position }, Hover | null, void>('hover');
export const CODE_ACTIONS = new RequestType<ActionsQuery, CodeAction[], void>('codeActions');
export const FIX_ALL = new RequestType<{ support: EditSupport }, FixAllAnswer<WorkspaceEdit>, void>('fixAll');
export const CODE_LENSES = new RequestType<{ uri: string }, CodeLens[], void>('codeLenses');
export const INLAY_HINTS = new RequestType<{ uri: string; range: Range }, InlayHint[], void>('inlayHints');
export const FINDINGS = new RequestType<object, Overview, void>('findings');
export const INPUTS = new RequestType<object, Input<Location>[], void>('inputs');
