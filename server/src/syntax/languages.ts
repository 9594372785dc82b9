/* The languages of source files, by the ends of their names and, where those do not tell, by their texts. */
import { type FileIr } from './ir';
import { lowerFile, unreadFile } from './lower/file';
import { BLADE } from './templates/blade-language';
import type { TemplateLanguage } from './templates/language';
import { dialectOf } from './templates/smarty-dialect';
import { smartyIn } from './templates/smarty-language';
import { Translation } from './templates/translation';
import { TWIG, twigIn } from './templates/twig-language';

/** Such a file may be a template, PHP or neither. */
export function hasSharedExtension(path: string): boolean {
  return /\.(?:tpl|smarty|x?html?)$/i.test(path);
}

/** The names that a view in PHP has where a bridge has put another template language in its place. */
export function inOtherLanguages(view: string): string[] {
  const [, stem] = /^(.+?)(?:\.blade)?\.(?:php|ctp)$/.exec(view) ?? [];
  if (stem === undefined) return [];
  return /\.twig$/.test(stem)
    ? [stem]
    : ['.twig', '.html.twig', '.tpl'].map((extension) => stem.replace(/\.tpl$/, '') + extension);
}

export function templateLanguageOf(path: string, text: string): TemplateLanguage | undefined {
  if (/\.twig$/i.test(path)) return TWIG;
  if (/\.blade\.php$/i.test(path)) return BLADE;
  if (!hasSharedExtension(path)) return undefined;
  const dialect = dialectOf(text);
  return dialect ? smartyIn(dialect) : twigIn(text);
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
