/* The languages of source files, by the ends of their names. */
import { type FileIr } from './ir';
import { lowerFile, unreadFile } from './lower/file';
import { translateBlade } from './templates/blade';
import { Translation } from './templates/translation';
import { translateTwig } from './templates/twig';

type Translate = (translation: Translation) => void;

const TEMPLATE_LANGUAGES: Record<string, Translate> = { '.twig': translateTwig, '.blade.php': translateBlade };

function translatorFor(path: string): Translate | undefined {
  return Object.entries(TEMPLATE_LANGUAGES).find(([ending]) => path.toLowerCase().endsWith(ending))?.[1];
}

export function isTemplate(path: string): boolean {
  return translatorFor(path) !== undefined;
}

/** Never fails: whatever could not be read is listed among the problems. */
export function lowerSource(path: string, text: string): FileIr {
  const translate = translatorFor(path);
  if (!translate) return lowerFile(text);
  const translation = new Translation(text);
  try {
    translate(translation);
    return translation.lower();
  } catch (error) {
    return unreadFile(text, error);
  }
}
