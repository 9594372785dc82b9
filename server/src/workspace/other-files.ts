/* What the files that are not analysed show: PHP under another extension, templates, and the packages in use. */
import { readFileSync, statSync } from 'node:fs';
import path, { posix } from 'node:path';
import { COMPOSER_FILE, fieldAt, packagesOf } from './composer';
import { decode } from './decode';
import { TEMPLATE_TEXTS, unmodelledBy } from './unmodelled';

/** The sign of PHP in files that have no extension. Those of other files are their extensions, such as `.module`. */
export const SCRIPTS = 'scripts';
const MAX_BYTES = 2_000_000;

const ASSETS = `js mjs cjs jsx ts tsx vue map css scss sass less png jpg jpeg gif webp avif svg ico bmp tif tiff psd woff woff2 ttf
  otf eot mp3 mp4 ogg wav webm swf pdf zip gz tgz bz2 xz tar jar phar so dll exe mo po pot xlf xliff json yml yaml neon toml ini lock
  sql csv log cache db sqlite py rb sh bat c h go java`;
/** Texts about PHP, patterns for files that are yet to be made, old copies and tests. */
const NOT_RUN = `md markdown mdx rst txt adoc textile wiki phps stub dist sample example template skel in default bak orig old save swp
  patch diff rej phpt test snap`;
const PASSED_OVER = new Set(`${ASSETS} ${NOT_RUN}`.split(/\s+/));
/** In these, PHP may start anywhere. Other files count only if they start with it. */
const PAGES = /^(?:[psxi]?html?|thtml|ctp|tpl|tmpl|view|php\d+|pht)$/;
/** The frameworks' own ways to start a command, and names such as README. */
const NO_SCRIPT = /^(?:artisan|console|phpunit|yii\w*|spark|cake|oil|think|craft|please|magento|drush|typo3|[A-Z_-]+)$/;
const COPIED_LIBRARIES = /(?:^|\/)(?:libs?|librar(?:y|ies)|vendors|externals?|(?:third|3rd)[_-]?party)\//i;

/** The ids of what has no model, and the sign of PHP that is not read. `file` is relative to `root`. */
export function signsInFile(root: string, file: string): string[] {
  const name = posix.basename(file);
  if (name === COMPOSER_FILE) return signsInComposerFile(file, textOf(root, file));
  const extension = posix.extname(name).slice(1).toLowerCase();
  const isPassedOver = extension === '' ? NO_SCRIPT.test(name) : PASSED_OVER.has(extension) || name.endsWith('~');
  if (isPassedOver || name.startsWith('.')) return [];
  const text = textOf(root, file);
  const isArchive = text.includes('__HALT_COMPILER');
  const hasPhp = !isArchive && (PAGES.test(extension) ? /<\?(?:php\s|=)/i : /^(?:#!.*\s)?\s*<\?php\s/i).test(text);
  const languages = TEMPLATE_TEXTS.filter(([, names, pattern]) => names.test(name) && pattern.test(text));
  return [
    ...unmodelledBy('files', file),
    ...(hasPhp ? [extension === '' ? SCRIPTS : `.${extension}`] : languages.map(([id]) => id)),
  ];
}

function signsInComposerFile(file: string, text: string): string[] {
  try {
    const composer: unknown = JSON.parse(text);
    // What a copied-in library requires is no more the project's choice than what one in `vendor` does.
    if (file !== COMPOSER_FILE && (COPIED_LIBRARIES.test(file) || fieldAt(composer, 'type') === 'library')) return [];
    return packagesOf(composer).flatMap((name) => unmodelledBy('packages', name.toLowerCase()));
  } catch {
    // The root's is listed as unread.
    return [];
  }
}

/** Empty for what is not text of a sane size. */
export function textOf(root: string, file: string): string {
  try {
    const absolute = path.join(root, file);
    const { size } = statSync(absolute);
    return (size > 0 && size <= MAX_BYTES ? decode(readFileSync(absolute)) : '') ?? '';
  } catch {
    return '';
  }
}
