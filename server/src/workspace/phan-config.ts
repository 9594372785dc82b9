/* Defaults from `.phan/config.php`. The file is parsed and never run, so only what it states as literals counts. */
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { RULES } from '../../../shared/rules';
import type { Expression, Statement } from '../syntax/ir';
import { lowerFile } from '../syntax/lower/file';
import type { Configuration } from './configuration';
import { decode } from './decode';
import { reasonOf, UserError } from './errors';
import { relativePath } from './file-finder';

export const PHAN_CONFIGURATION = '.phan/config.php';

interface List {
  readonly items: readonly string[];
  /** Nothing that only running the file would tell belongs to it. */
  readonly isComplete: boolean;
}

/** `base` is the folder that the configuration's paths are relative to. */
export function withPhanDefaults(stated: Partial<Configuration>, root: string, base: string): Partial<Configuration> {
  const file = path.join(root, PHAN_CONFIGURATION);
  if (!existsSync(file)) return stated;
  const lists = listsIn(read(file));
  const inProject = (key: string): string[] =>
    (lists.get(key)?.items ?? [])
      .map((each) => path.resolve(root, each))
      .filter((each) => existsSync(each) && !relativePath(root, each).startsWith('..'))
      .map((each) => relativePath(base, each));
  // A part of the list would silence the rest of the project.
  const isListed = lists.get('directory_list')?.isComplete === true && lists.get('file_list')?.isComplete !== false;
  const suppressed = (lists.get('suppress_issue_types')?.items ?? []).filter((name) => Object.hasOwn(RULES, name));
  return {
    paths: isListed ? [...inProject('directory_list'), ...inProject('file_list')] : [],
    dependencies: inProject('exclude_analysis_directory_list').map((each) => `/${each}`),
    ...stated,
    rules: { ...Object.fromEntries(suppressed.map((name) => [name, 'off'])), ...stated.rules },
  };
}

function read(file: string): string {
  try {
    return decode(readFileSync(file)) ?? '';
  } catch (error) {
    throw new UserError(`Cannot read ${PHAN_CONFIGURATION}: ${reasonOf(error)}.`);
  }
}

function listsIn(text: string): Map<string, List> {
  const script = lowerFile(text).functions.find(({ signature }) => signature.kind === 'script');
  const lists = new Map<string, List>();
  for (const [key, value, isAdded] of (script?.body.statements ?? []).flatMap(settingsIn)) {
    const { items, isComplete } = listOf(value);
    const replaces = isComplete && !isAdded;
    const before = replaces ? [] : (lists.get(key)?.items ?? []);
    lists.set(key, { items: [...before, ...items], isComplete: replaces });
  }
  return lists;
}

type Setting = readonly [key: string, value: Expression, isAdded: boolean];

/** `return ['key' => value]`, `$config = ['key' => value]`, `$config['key'] = value` and `$config['key'][] = value`. */
function settingsIn(statement: Statement): Setting[] {
  const expression = statement.op === 'return' || statement.op === 'expression' ? statement.value : undefined;
  const named = (key: Expression | undefined, value: Expression | undefined, isAdded = false): Setting[] =>
    key?.op === 'literal' && value ? [[String(key.value), value, isAdded]] : [];
  if (expression?.op === 'assign' && expression.target.op === 'index') {
    const {
      target: { base, key },
      value,
    } = expression;
    return !key && base.op === 'index' ? named(base.key, value, true) : named(key, value);
  }
  const whole = expression?.op === 'assign' ? expression.value : expression;
  return whole?.op === 'array' ? whole.items.flatMap(({ key, value }) => named(key, value)) : [];
}

function listOf(expression: Expression | undefined): List {
  if (expression?.op === 'literal') return { items: [String(expression.value)], isComplete: true };
  const isArray = expression?.op === 'array';
  const parts = isArray
    ? expression.items
    : expression?.op === 'call'
      ? (expression.args ?? []).filter(({ value }) => value.op === 'array')
      : [];
  const lists = parts.map(({ value }) => listOf(value));
  return {
    items: lists.flatMap(({ items }) => items),
    isComplete: isArray && lists.every(({ isComplete }) => isComplete),
  };
}
