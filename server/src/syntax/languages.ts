/* The languages of source files, by the ends of their names and, where those do not tell, by their texts. */
import { type FileIr } from './ir';
import { lowerFile, unreadFile } from './lower/file';
import { BLADE } from './templates/blade-language';
import type { TemplateLanguage } from './templates/language';
import { dialectOf, mayBeSmarty } from './templates/smarty-dialect';
import { smartyIn } from './templates/smarty-language';
import { Translation } from './templates/translation';
import { TWIG } from './templates/twig-language';

export function templateLanguageOf(path: string, text: string): TemplateLanguage | undefined {
  if (/\.twig$/i.test(path)) return TWIG;
  if (/\.blade\.php$/i.test(path)) return BLADE;
  const dialect = mayBeSmarty(path) ? dialectOf(text) : undefined;
  return dialect && smartyIn(dialect);
}

/** Never fails: whatever could not be read is listed among the problems. */
export function lowerSource(path: string, text: string): FileIr {
  const language = templateLanguageOf(path, text);
  if (!language) return lowerFile(text);
  const translation = new Translation(text);
  try {
    language.translate(translation);
    return translation.lower();
  } catch (error) {
    return unreadFile(text, error);
  }
}
