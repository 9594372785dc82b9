/* What the server and its clients say to each other besides standard LSP. */

export const STATUS_NOTIFICATION = 'phaint/status';

export interface Status {
  /** `idle` follows each batch of changes, once all its diagnostics are published. */
  readonly state: 'busy' | 'idle';
  readonly files: number;
  readonly findings: number;
  /** How many places were skipped, cut short or only partly parsed. */
  readonly problems: number;
  /** How many functions were analysed for the last batch. */
  readonly analysed: number;
}

export const SCAN_COMMAND = 'phaint.scanWorkspace';

export const FIX_ALL_KIND = 'source.fixAll.phaint';

export const ACTION_KINDS = {
  escape: 'quickfix.phaint.escape',
  annotate: 'quickfix.phaint.annotate',
  suppress: 'quickfix.phaint.suppress',
} as const;
