/* The languages of source files, by the ends of their names. */
import { type FileIr } from './ir';
import { lowerFile, unreadFile } from './lower/file';
import { BLADE } from './templates/blade-language';
import type { TemplateLanguage } from './templates/language';
import { Translation } from './templates/translation';
import { TWIG } from './templates/twig-language';

export function templateLanguageOf(path: string): TemplateLanguage | undefined {
  return /\.twig$/i.test(path) ? TWIG : /\.blade\.php$/i.test(path) ? BLADE : undefined;
}

export function isTemplate(path: string): boolean {
  return templateLanguageOf(path) !== undefined;
}

/** Never fails: whatever could not be read is listed among the problems. */
export function lowerSource(path: string, text: string): FileIr {
  const language = templateLanguageOf(path);
  if (!language) return lowerFile(text);
  const translation = new Translation(text);
  try {
    language.translate(translation);
    return translation.lower();
  } catch (error) {
    return unreadFile(text, error);
  }
}
