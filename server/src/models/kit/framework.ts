/* All that the workspace needs to know of a framework: what shows it, which files are its own, and its models. */
import type { Model } from '../../plugin';
import type { Tables } from '../sql/tables';

/** A project before any of its code is analysed. */
export interface ProjectFiles {
  /** Relative to the root, sorted, and without dependencies, tests or deep folders. */
  readonly paths: readonly string[];
  /** What its composer.json requires or is, and its type. */
  readonly packages: readonly string[];
  /** Empty for a file that cannot be read. */
  textOf(path: string): string;
}

export interface Setting {
  /** By path: the files that some framework in use `reads`. */
  readonly texts: Readonly<Record<string, string>>;
  readonly tables: Tables;
}

export interface FrameworkModel {
  /** Also for a module or an extension that is scanned alone. */
  isUsedBy(project: ProjectFiles): boolean;
  /** Its files hold code under these too, such as `module`. */
  readonly extensions?: readonly string[];
  /** The paths of the files that its models need, such as tables of routes. */
  readonly reads?: RegExp;
  models(setting: Setting): readonly Model[];
}

/** Detection comes before an editor's first findings. */
const MAX_PROBED = 12;

/** Whether one of the first files with such a path has such a text. */
export function hasFile(project: ProjectFiles, path: RegExp, text?: RegExp): boolean {
  const found = project.paths.filter((each) => path.test(each)).slice(0, MAX_PROBED);
  return found.some((each) => !text || text.test(project.textOf(each)));
}

export function hasPackage({ packages }: ProjectFiles, name: RegExp): boolean {
  return packages.some((each) => name.test(each));
}
