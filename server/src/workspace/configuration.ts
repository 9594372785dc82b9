/* `phaint.json`: finding it, reading it, and saying what is wrong with it. */
import Ajv, { type ErrorObject } from 'ajv';
import { closest } from 'fastest-levenshtein';
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Framework, SourceChoice } from '../../../shared/choices';
import type { Confidence } from '../../../shared/confidence';
import schema from '../../../shared/phaint.schema.json';
import { RULES, type RuleSettings, type Severity } from '../../../shared/rules';
import { otherAttacks, ruleOfAttack } from '../models/progpilot/attacks';
import type { Specification } from '../models/progpilot/specification';
import { Vocabulary } from '../taint/spec/directives';
import type { Store } from '../taint/spec/stores';
import { Kind } from '../taint/domain/kinds';
import { UserError } from './errors';
import { readJson } from './json-file';
import { readSpecifications } from './specifications';

export const CONFIGURATION_FILE = 'phaint.json';

export interface Configuration {
  readonly paths: readonly string[];
  readonly exclude: readonly string[];
  readonly dependencies: readonly string[];
  readonly extensions: readonly string[];
  /** The notices of unseen code that are not to be given. */
  readonly acknowledged: readonly string[];
  /** Empty if they are to be detected. */
  readonly frameworks: readonly Framework[];
  /** Besides the request. */
  readonly sources: readonly SourceChoice[];
  readonly rules: RuleSettings;
  readonly minimumSeverity: Severity;
  /** The least that is shown. */
  readonly confidence: Confidence;
  readonly functions: Readonly<Record<string, Readonly<Record<string, string>>>>;
  readonly stores: readonly Store[];
  readonly specification: Specification | undefined;
  /** Absolute paths, as is the baseline's. */
  readonly plugins: readonly string[];
  readonly baseline: string | undefined;
  /** The findings are to be compared with a commit's. No file can say so. */
  readonly namesInputs?: boolean;
}

type Written = Partial<Omit<Configuration, 'specification'>> & { readonly specifications?: readonly string[] };

export const DEFAULTS: Configuration = {
  paths: [],
  exclude: [],
  dependencies: [],
  extensions: [],
  acknowledged: [],
  frameworks: [],
  sources: [],
  rules: {},
  minimumSeverity: 'low',
  confidence: 'medium',
  functions: {},
  stores: [],
  specification: undefined,
  plugins: [],
  baseline: undefined,
};

const ROOT_MARKERS = [CONFIGURATION_FILE, 'composer.json', '.git'];

/** The nearest folder at or above this one that has one of the files. */
export function markedRoot(folder: string, names: readonly string[] = ROOT_MARKERS): string | undefined {
  if (names.some((name) => existsSync(path.join(folder, name)))) return folder;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : markedRoot(parent, names);
}

export function findRoot(folder: string): string {
  return markedRoot(folder) ?? folder;
}

export function findConfiguration(root: string): string | undefined {
  const folder = markedRoot(root, [CONFIGURATION_FILE]);
  return folder === undefined ? undefined : path.join(folder, CONFIGURATION_FILE);
}

/** `shownName` is what messages call the file. The other files that it names are added to `consulted`. */
export function readConfiguration(
  file: string,
  shownName: string,
  consulted = new Set<string>(),
): Partial<Configuration> {
  const { specifications = [], plugins = [], ...stated } = validated(readJson(file, shownName) ?? {}, shownName);
  const resolve = (each: string): string => path.resolve(path.dirname(file), each.replaceAll('\\', '/'));
  for (const each of [...specifications, ...plugins]) consulted.add(resolve(each));
  for (const [key, list] of Object.entries({ paths: stated.paths ?? [], specifications, plugins })) {
    const missing = list.find((each) => !existsSync(resolve(each)));
    if (missing !== undefined)
      throw new UserError(
        `${shownName}: "${key}" names ${JSON.stringify(missing)}, which does not exist. Paths are relative to the file, and are not patterns.`,
      );
  }
  const specification =
    specifications.length > 0 ? readSpecifications(specifications.map((each) => [resolve(each), each])) : undefined;
  const configuration = {
    ...stated,
    specification,
    plugins: plugins.map(resolve),
    baseline: stated.baseline && resolve(stated.baseline),
  };
  const mistakes = namingMistakes({ ...DEFAULTS, ...configuration });
  if (mistakes.length > 0) throw new UserError(mistakes.map((mistake) => `${shownName}: ${mistake}`).join('\n'));
  return configuration;
}

function validated(data: unknown, shownName: string): Written {
  const validate = new Ajv({ strict: false, verbose: true, allErrors: true, validateSchema: false }).compile<Written>(
    schema,
  );
  if (validate(data)) return data;
  throw new UserError((validate.errors ?? []).map((each) => `${shownName}: ${explain(each)}`).join('\n'));
}

/** Plugins add rules and words of their own, which are known only once they run. */
function namingMistakes({ rules, functions, specification, plugins }: Configuration): string[] {
  const attacks = specification ? [...otherAttacks(specification).keys()] : [];
  const known = [...Object.keys(RULES), ...attacks.map(ruleOfAttack)];
  const vocabulary = new Vocabulary(attacks.map((name) => ({ name, kind: Kind.Added })));
  const unknown = plugins.length > 0 ? [] : Object.keys(rules).filter((rule) => !known.includes(rule));
  const mistakes = unknown.map((rule) => unknownKey(['rules'], rule, known));
  for (const [name, taints] of Object.entries(functions)) {
    for (const [key, list] of Object.entries(taints)) {
      const errors: string[] = [];
      if (!/^(?:return|[1-9]\d{0,2}|\$\w+)$/.test(key))
        errors.push('The keys here are "$name", a position from 1, and "return".');
      else if (plugins.length === 0) vocabulary.split(list, key === 'return', errors);
      mistakes.push(...errors.map((error) => `"functions.${name}.${key}": ${error}`));
    }
  }
  return mistakes;
}

function unknownKey(steps: readonly string[], name: string, known: readonly string[]): string {
  const guess = known.find((each) => each.toLowerCase().endsWith(name.toLowerCase())) ?? closest(name, known);
  return `unknown key ${JSON.stringify([...steps, name].join('.'))}. Did you mean "${guess}"? The keys here are: ${known.join(', ')}.`;
}

function explain({ keyword, instancePath, params, parentSchema, data }: ErrorObject): string {
  const steps = instancePath.split('/').slice(1);
  const key = JSON.stringify(steps.join('.'));
  if (keyword === 'additionalProperties') {
    const known = Object.keys((parentSchema?.properties ?? {}) as object).filter((each) => each !== '$schema');
    return unknownKey(steps, String(params.additionalProperty), known);
  }
  if (keyword === 'enum') {
    const allowed = (params.allowedValues as unknown[]).map((each) => JSON.stringify(each));
    return `${key} is ${JSON.stringify(data)}. Use one of: ${allowed.join(', ')}.`;
  }
  if (keyword === 'required') return `${key} lacks ${JSON.stringify(params.missingProperty)}.`;
  if (keyword === 'minimum') return `${key} is ${JSON.stringify(data)}. Positions start at 1.`;
  const [top] = steps;
  if (top === undefined) return 'it must hold an object, such as { "exclude": ["tests"] }.';
  const described: Record<string, { examples?: unknown[]; description?: string; type?: string } | undefined> =
    schema.properties;
  const example = described[top]?.examples?.[0];
  const wanted = keyword === 'type' ? `of type ${String(params.type)}` : 'non-empty';
  return `${key} must be ${wanted}${example === undefined ? '' : `, as in "${top}": ${JSON.stringify(example)}`}.`;
}
