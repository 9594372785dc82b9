/* Templates under an extension that other languages use too. Their text decides whether they are read. */
import { hasSharedExtension, templateLanguageOf } from '../syntax/languages';
import { textOf } from './other-files';

export function isTemplateFile(root: string, file: string): boolean {
  return hasSharedExtension(file) && templateLanguageOf(file, textOf(root, file)) !== undefined;
}
