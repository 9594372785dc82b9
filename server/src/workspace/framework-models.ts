/* The frameworks whose models say themselves what shows them, and which files they need. */
import type { Framework } from '../../../shared/choices';
import { cakephp } from '../models/cakephp';
import { codeigniter } from '../models/codeigniter';
import { drupal } from '../models/drupal';
import { joomla } from '../models/joomla';
import type { FrameworkModel, ProjectFiles, Setting } from '../models/kit/framework';
import { yii } from '../models/yii';

const BY_NAME: Partial<Record<Framework, FrameworkModel>> = { cakephp, codeigniter, drupal, joomla, yii };

export function frameworkModelsOf(frameworks: readonly Framework[]): FrameworkModel[] {
  return frameworks.flatMap((name) => BY_NAME[name] ?? []);
}

export function frameworksUsedBy(project: ProjectFiles): Framework[] {
  return (Object.keys(BY_NAME) as Framework[]).filter((name) => BY_NAME[name]?.isUsedBy(project));
}

export function isReadByModel(file: string, models: readonly FrameworkModel[] = Object.values(BY_NAME)): boolean {
  return models.some(({ reads }) => reads?.test(file));
}

export function textsFor(frameworks: readonly Framework[], project: Omit<ProjectFiles, 'packages'>): Setting['texts'] {
  const models = frameworkModelsOf(frameworks);
  const read = project.paths.filter((file) => isReadByModel(file, models));
  return Object.fromEntries(read.map((file) => [file, project.textOf(file)]));
}

export function extensionsOf(frameworks: readonly Framework[]): string[] {
  return frameworkModelsOf(frameworks).flatMap(({ extensions = [] }) => extensions);
}
