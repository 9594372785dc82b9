/* Turns an editor's folders and settings into the options of projects. */
import path from 'node:path';
import { URI } from 'vscode-uri';
import { SEVERITIES, UNUSED_SUPPRESSION } from '../../../shared/rules';
import type { Settings } from '../../../shared/settings';
import { Baseline, configuredBaseline } from '../workspace/baseline';
import {
  DEFAULTS,
  findConfiguration,
  findRoot,
  readConfiguration,
  type Configuration,
} from '../workspace/configuration';
import { UserError } from '../workspace/errors';
import { relativePath } from '../workspace/file-finder';
import { PHAN_CONFIGURATION, withPhanDefaults } from '../workspace/phan-config';
import type { ProjectOptions } from '../workspace/project';
import { settingsForAll, type Thresholds } from './folder-settings';

/** What is wrong with the configuration of the project at `root`. */
export interface Mistake {
  readonly root: string;
  /** Relative to the root. */
  readonly path: string;
  readonly message: string;
}

export function filePathOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? parsed.fsPath : undefined;
}

export function withSettings(
  stated: Partial<Configuration>,
  settings: ReturnType<typeof settingsForAll>,
): Configuration {
  const base = { ...DEFAULTS, ...stated };
  const stricter = SEVERITIES.findLast(
    (severity) => severity === base.minimumSeverity || severity === settings.minimumSeverity,
  );
  return {
    ...base,
    extensions: [...base.extensions, ...settings.extensions],
    exclude: [...base.exclude, ...settings.exclude],
    rules: { [UNUSED_SUPPRESSION]: true, ...base.rules },
    minimumSeverity: stricter ?? base.minimumSeverity,
    confidence: settings.confidence === 'auto' ? base.confidence : settings.confidence,
  };
}

/** A bad configuration is reported, and the defaults are used until it is put right. The files that it names go to `consulted`. */
export function projectsFor(
  folders: readonly string[],
  settingsOf: (folder: string) => Settings,
  consulted: Set<string>,
  report: (mistake: Mistake) => void,
): (ProjectOptions & { accepted: Baseline; thresholds: Thresholds })[] {
  const byRoot = new Map<string, { folder: string; settings: Settings }[]>();
  for (const uri of folders) {
    const folder = filePathOf(uri);
    if (folder === undefined) continue;
    const root = findRoot(folder);
    byRoot.set(root, [...(byRoot.get(root) ?? []), { folder, settings: settingsOf(uri) }]);
  }
  return [...byRoot].map(([root, own]) => {
    const file = findConfiguration(root);
    const configurationFolder = file === undefined ? root : path.dirname(file);
    let stated: Partial<Configuration> = {};
    let accepted = new Baseline();
    const attempt = (read: () => void, consequence: string): void => {
      try {
        read();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        const shown = file === undefined ? PHAN_CONFIGURATION : relativePath(root, file);
        report({ root, path: shown, message: `${error.message} ${consequence}` });
      }
    };
    attempt(() => {
      if (file !== undefined) stated = readConfiguration(file, relativePath(root, file), consulted);
      stated = withPhanDefaults(stated, root, configurationFolder);
    }, 'Phaint uses its defaults until then.');
    const { baseline } = stated;
    if (baseline !== undefined) {
      consulted.add(baseline);
      attempt(() => (accepted = configuredBaseline(stated, root)), 'All findings are shown until then.');
    }
    const thresholds = new Map(
      own.map(({ folder, settings }) => [relativePath(root, folder), withSettings(stated, settings)]),
    );
    const placed = own.map(({ folder, settings }) => ({ path: relativePath(configurationFolder, folder), settings }));
    return {
      accepted,
      thresholds,
      root,
      selection: [...thresholds.keys()],
      configuration: withSettings(stated, settingsForAll(placed, stated.confidence ?? DEFAULTS.confidence)),
      configurationFolder,
    };
  });
}
