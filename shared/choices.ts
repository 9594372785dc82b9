/* The values that flags and phaint.json take. */

export const FORMATS = ['text', 'json', 'sarif', 'github', 'checkstyle', 'phan', 'html', 'markdown', 'gitlab'] as const;
export type Format = (typeof FORMATS)[number];

export const FRAMEWORKS = [
  'mediawiki',
  'wordpress',
  'laravel',
  'symfony',
  'typo3',
  'codeigniter',
  'yii',
  'cakephp',
  'drupal',
  'joomla',
  'none',
] as const;
export type Framework = (typeof FRAMEWORKS)[number];

export const SOURCE_NAMES = ['request', 'database', 'files', 'environment', 'session', 'process'] as const;
export type SourceName = (typeof SOURCE_NAMES)[number];

export const SOURCE_CHOICES = [...SOURCE_NAMES, 'all'] as const;
export type SourceChoice = (typeof SOURCE_CHOICES)[number];
