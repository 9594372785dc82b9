/* `phaint.json`: finding it, reading it, and saying what is wrong with it. */
import Ajv, { type ErrorObject } from 'ajv';
import { closest } from 'fastest-levenshtein';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import schema from '../../../shared/phaint.schema.json';
import type { RuleSettings, Severity } from '../../../shared/rules';
import { SourceText } from '../syntax/source-text';
import { decode } from './decode';
import { reasonOf, UserError } from './errors';
import type { Framework } from './frameworks';
import { type SourceChoice } from './frameworks';

export const CONFIGURATION_FILE = 'phaint.json';

export interface Configuration {
  readonly paths: readonly string[];
  readonly exclude: readonly string[];
  readonly dependencies: readonly string[];
  readonly extensions: readonly string[];
  /** Empty if they are to be detected. */
  readonly frameworks: readonly Framework[];
  /** Besides the request. */
  readonly sources: readonly SourceChoice[];
  readonly rules: RuleSettings;
  readonly minimumSeverity: Severity;
}

export const DEFAULTS: Configuration = {
  paths: [],
  exclude: [],
  dependencies: [],
  extensions: [],
  frameworks: [],
  sources: [],
  rules: {},
  minimumSeverity: 'low',
};

function nearestWith(folder: string, names: readonly string[]): string | undefined {
  if (names.some((name) => existsSync(path.join(folder, name)))) return folder;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : nearestWith(parent, names);
}

export function findRoot(folder: string): string {
  return nearestWith(folder, [CONFIGURATION_FILE, 'composer.json', '.git']) ?? folder;
}

export function findConfiguration(root: string): string | undefined {
  const folder = nearestWith(root, [CONFIGURATION_FILE]);
  return folder === undefined ? undefined : path.join(folder, CONFIGURATION_FILE);
}

/** `shownName` is what messages call the file. */
export function readConfiguration(file: string, shownName: string): Partial<Configuration> {
  let text: string | undefined;
  try {
    text = decode(readFileSync(file));
  } catch (error) {
    throw new UserError(`Cannot read ${shownName}: ${reasonOf(error)}.`);
  }
  if (text === undefined) throw new UserError(`${shownName} is not text. Save it as UTF-8.`);
  const configuration = parseConfiguration(text, shownName);
  const missing = configuration.paths?.find(
    (each) => !existsSync(path.resolve(path.dirname(file), each.replaceAll('\\', '/'))),
  );
  if (missing === undefined) return configuration;
  throw new UserError(
    `${shownName}: "paths" names ${JSON.stringify(missing)}, which does not exist. Paths are relative to the file, and are not patterns.`,
  );
}

function parseConfiguration(text: string, shownName: string): Partial<Configuration> {
  const errors: ParseError[] = [];
  const data: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const [error] = errors;
  if (error) {
    const { line, character } = new SourceText(text).positionAt(error.offset);
    const reason = printParseErrorCode(error.error)
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase();
    throw new UserError(
      `${shownName}:${line + 1}:${character + 1}: not valid JSON (${reason}). Correct the syntax there.`,
    );
  }
  const validate = new Ajv({ strict: false, verbose: true, allErrors: true, validateSchema: false }).compile<
    Partial<Configuration>
  >(schema);
  if (validate(data)) return data;
  throw new UserError((validate.errors ?? []).map((each) => `${shownName}: ${explain(each)}`).join('\n'));
}

function explain({ keyword, instancePath, params, parentSchema, data }: ErrorObject): string {
  const steps = instancePath.split('/').slice(1);
  const key = JSON.stringify(steps.join('.'));
  if (keyword === 'additionalProperties') {
    const name = String(params.additionalProperty);
    const known = Object.keys((parentSchema?.properties ?? {}) as object).filter((each) => each !== '$schema');
    const guess = known.find((each) => each.toLowerCase().endsWith(name.toLowerCase())) ?? closest(name, known);
    return `unknown key ${JSON.stringify([...steps, name].join('.'))}. Did you mean "${guess}"? The keys here are: ${known.join(', ')}.`;
  }
  if (keyword === 'enum') {
    const allowed = (params.allowedValues as unknown[]).map((each) => JSON.stringify(each));
    return `${key} is ${JSON.stringify(data)}. Use one of: ${allowed.join(', ')}.`;
  }
  const [top] = steps;
  if (top === undefined) return 'it must hold an object, such as { "exclude": ["tests"] }.';
  const described: Record<string, { examples?: unknown[]; description?: string; type?: string } | undefined> =
    schema.properties;
  const example = described[top]?.examples?.[0];
  const wanted = keyword === 'type' ? `of type ${String(params.type)}` : 'non-empty';
  return `${key} must be ${wanted}${example === undefined ? '' : `, as in "${top}": ${JSON.stringify(example)}`}.`;
}
