import { CONFIDENCES, type Confidence } from './confidence';
import { SEVERITIES, type Severity } from './rules';

export const SETTINGS_SECTION = 'phaint';

/** An editor's settings. The lists add to those in `phaint.json`. */
export interface Settings {
  readonly extensions: readonly string[];
  readonly exclude: readonly string[];
  /** Findings below it are hidden, even if `phaint.json` admits them. */
  readonly minimumSeverity: Severity;
  /** The least that is shown. `auto` leaves it to `phaint.json`, and any other overrides that. */
  readonly confidence: Confidence | 'auto';
  readonly inlayHints: boolean;
  readonly hoverOnCleanValues: boolean;
}

/** Clients may send anything, or nothing. What is not understood has its default. */
export function readSettings(raw: unknown): Settings {
  const given: Partial<Record<keyof Settings, unknown>> = typeof raw === 'object' && raw !== null ? raw : {};
  const strings = (list: unknown): string[] =>
    Array.isArray(list) ? list.filter((item): item is string => typeof item === 'string' && item !== '') : [];
  return {
    extensions: strings(given.extensions),
    exclude: strings(given.exclude),
    minimumSeverity: SEVERITIES.find((severity) => severity === given.minimumSeverity) ?? 'low',
    confidence: CONFIDENCES.find((confidence) => confidence === given.confidence) ?? 'auto',
    inlayHints: given.inlayHints === true,
    hoverOnCleanValues: given.hoverOnCleanValues === true,
  };
}
