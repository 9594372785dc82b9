/* The settings of each folder. Folders can share a project, which is then analysed once for all of them. */
import { isDeepStrictEqual } from 'node:util';
import { CONFIDENCES, isAtLeast, type Confidence } from '../../../shared/confidence';
import { SEVERITIES, type Severity } from '../../../shared/rules';
import { readSettings, type Settings } from '../../../shared/settings';
import { isWithin } from '../workspace/file-finder';

/** By a folder's URI: where its settings differ from those of the window. */
export type Overrides = Readonly<Record<string, Partial<Settings>>>;

/** The least that is shown. */
interface Threshold {
  readonly minimumSeverity: Severity;
  readonly confidence: Confidence;
}

/** By a folder's path from its project's root. */
export type Thresholds = ReadonlyMap<string, Threshold>;

/** `ask` gives a client's settings for a folder, or for the window. */
export async function pullOverrides(
  folders: readonly string[],
  ask: (scopeUri?: string) => Promise<unknown>,
): Promise<Overrides> {
  const [general, ...answers] = await Promise.all([undefined, ...folders].map((folder) => ask(folder)));
  const usual = Object.entries(readSettings(general));
  const differences = (answer: unknown): Partial<Settings> =>
    Object.fromEntries(
      Object.entries(readSettings(answer)).filter((entry) => !usual.some((each) => isDeepStrictEqual(each, entry))),
    );
  return Object.fromEntries(folders.map((folder, at) => [folder, answers[at] ? differences(answers[at]) : {}]));
}

/**
 * What a project must be analysed with to serve each of its folders. `path` leads to a folder from the configuration,
 * and `confidence` is what `auto` stands for.
 */
export function settingsForAll(
  folders: readonly { readonly path: string; readonly settings: Settings }[],
  confidence: Confidence,
): Pick<Settings, 'extensions' | 'exclude' | 'minimumSeverity' | 'confidence'> {
  const all = folders.map(({ settings }) => settings);
  const isCommon = (pattern: string): boolean => all.every(({ exclude }) => exclude.includes(pattern));
  const patterns = folders.flatMap(({ path, settings }) =>
    settings.exclude.map((pattern) => (isCommon(pattern) ? pattern : confinedTo(path, pattern))),
  );
  const confidences = all.map((each) => (each.confidence === 'auto' ? confidence : each.confidence));
  return {
    extensions: [...new Set(all.flatMap(({ extensions }) => extensions))],
    exclude: patterns,
    minimumSeverity: SEVERITIES.find((each) => all.some(({ minimumSeverity }) => minimumSeverity === each)) ?? 'low',
    confidence: CONFIDENCES.find((each) => confidences.includes(each)) ?? confidence,
  };
}

/** As if the pattern stood in a `.gitignore` in that folder. */
function confinedTo(folder: string, pattern: string): string {
  if (folder === '') return pattern;
  const [, negation = '', rest = ''] = /^(!?)([^]*)$/.exec(pattern) ?? [];
  const isAnchored = rest.slice(0, -1).includes('/');
  const start = folder.replace(/[*?[\]]/g, '?');
  return `${negation}/${start}/${isAnchored ? rest.replace(/^\.?\//, '') : `**/${rest}`}`;
}

/** Why the innermost folder around a finding does not show it. */
export function hiddenBy(
  thresholds: Thresholds | undefined,
  { path, severity, confidence }: { path: string; severity: Severity; confidence: Confidence },
): 'severity' | 'confidence' | undefined {
  const around = [...(thresholds ?? [])].filter(([folder]) => isWithin(path, folder));
  const [, least] = around.sort(([a], [b]) => b.length - a.length)[0] ?? [];
  if (!least) return undefined;
  if (SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(least.minimumSeverity)) return 'severity';
  return isAtLeast(confidence, least.confidence) ? undefined : 'confidence';
}
