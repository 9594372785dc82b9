/* CakePHP 2 to 5. */
import { hasFile, hasPackage, type FrameworkModel } from '../kit/framework';
import { actions } from './actions';
import { controllers } from './controllers';
import { fixes } from './fixes';
import { helpers } from './helpers';
import { members } from './members';
import { models } from './models';
import { queries } from './queries';
import { Records } from './records';
import { requests } from './requests';
import { responses } from './responses';
import { SCHEMA_FILE, schemaIn } from './schema';
import { tables } from './tables';
import { utilities } from './utilities';
import { validation } from './validation';
import { escapingFlashesIn, FLASH_FILE, views } from './views';

const MODERN = /\b(?:use|extends)\s+\\?Cake\\(?:Controller|Event|Http|Network|ORM|Routing|View)\\/;
const LEGACY = /\bApp::uses\s*\(|^\s*class\s+\w+\s+extends\s+\w*App(?:Controller|Model|Helper)\b/m;

/** The oldest that the project admits, if it says. */
function majorVersionIn(composer = ''): number | undefined {
  const constraint = /"cakephp\/cakephp"\s*:\s*"([^"]*)"/.exec(composer)?.[1] ?? '';
  const major = /^[~^>=v\s]*(\d)/.exec(constraint)?.[1];
  return major === undefined ? undefined : Number(major);
}

export const cakephp: FrameworkModel = {
  isUsedBy: (project) =>
    hasPackage(project, /^cakephp\/cakephp$|^cakephp-plugin$/) ||
    hasFile(project, /(?:^|\/)src\/(?:Controller\/(?:\w+\/)?\w+Controller|View\/Helper\/\w+Helper)\.php$/, MODERN) ||
    (hasFile(project, /\bsrc\/Controller\/.*Controller\.php$/, /\bextends\s+\w*AppController\b/) &&
      hasFile(project, /\.ctp$|(?:^|\/)templates\/(?:[A-Z]\w*\/)+\w+\.php$/)) ||
    hasFile(project, /(?<!src\/)(?:\bController\/\w+Controller|\bView\/Helper\/\w+Helper)\.php$/, LEGACY),
  extensions: ['ctp'],
  reads: new RegExp(`${SCHEMA_FILE.source}|${FLASH_FILE.source}|^composer\\.json$`),
  models({ texts, tables: stored }) {
    const major = majorVersionIn(texts['composer.json']);
    const records = new Records(stored, schemaIn(texts));
    return [
      members,
      requests,
      responses,
      actions,
      controllers(major),
      views(escapingFlashesIn(texts)),
      helpers(major),
      models(records),
      tables(records, major),
      queries(records, major),
      validation,
      utilities,
      fixes,
    ];
  },
};
