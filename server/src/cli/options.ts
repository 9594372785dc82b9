/* The command line. */
import { closest } from 'fastest-levenshtein';
import { parseArgs } from 'node:util';
import {
  FORMATS,
  FRAMEWORKS,
  SOURCE_CHOICES,
  type Format,
  type Framework,
  type SourceChoice,
} from '../../../shared/choices';
import { CONFIDENCES, type Confidence } from '../../../shared/confidence';
import type { Severity } from '../../../shared/rules';
import { UserError } from '../workspace/errors';

export interface ProjectFlags {
  readonly paths: readonly string[];
  readonly frameworks: readonly Framework[] | undefined;
  readonly sources: readonly SourceChoice[] | undefined;
  readonly minimumSeverity: Severity | undefined;
  readonly confidence: Confidence | undefined;
  readonly config: string | undefined;
  readonly exclude?: readonly string[];
  readonly allowsPlugins: boolean;
  readonly reportsUnusedSuppressions: boolean;
}

export interface ScanOptions extends ProjectFlags {
  readonly format: Format;
  readonly usesCache: boolean;
  readonly failsOnProblems: boolean;
  readonly baseline: string | undefined;
  readonly newBaseline: string | undefined;
  /** The commit whose findings are left out. */
  readonly diff: string | undefined;
  /** The least severity that gives the exit status 1. */
  readonly failsOn: Severity;
}

export interface InputsOptions extends ProjectFlags {
  readonly format: 'text' | 'json';
}

export interface FixOptions extends ProjectFlags {
  readonly isDryRun: boolean;
  readonly baseline: string | undefined;
}

const PROJECT_FLAGS = {
  framework: { type: 'string' },
  sources: { type: 'string' },
  'minimum-severity': { type: 'string', short: 'y' },
  confidence: { type: 'string' },
  config: { type: 'string' },
  exclude: { type: 'string' },
  'no-cache': { type: 'boolean' },
  'allow-plugins': { type: 'boolean' },
} as const;

const SEVERITY_NAMES: Record<string, Severity> = {
  low: 'low',
  normal: 'normal',
  critical: 'critical',
  0: 'low',
  5: 'normal',
  10: 'critical',
};

function oneOf<Name extends string>(what: string, given: string, allowed: readonly Name[]): Name {
  const name = allowed.find((each) => each === given.toLowerCase());
  if (name !== undefined) return name;
  throw new UserError(`Unknown ${what} ${JSON.stringify(given)}. Use one of: ${allowed.join(', ')}.`);
}

function severityIn(values: ReadonlyMap<string, string>, flag: string): Severity | undefined {
  const given = values.get(flag);
  return given === undefined ? undefined : SEVERITY_NAMES[oneOf(`--${flag}`, given, Object.keys(SEVERITY_NAMES))];
}

export function parseScanOptions(args: string[]): ScanOptions {
  const { values, project } = parseFlags(args, {
    format: { type: 'string' },
    baseline: { type: 'string' },
    'write-baseline': { type: 'string' },
    diff: { type: 'string' },
    'fail-on': { type: 'string' },
    'fail-on-problems': { type: 'boolean' },
    'unused-suppressions': { type: 'boolean' },
  });
  const diff = values.get('diff');
  if (diff === '' || diff?.startsWith('-'))
    throw new UserError(
      `--diff needs a branch, tag or commit, such as origin/main, and ${JSON.stringify(diff)} is none.`,
    );
  if (diff !== undefined && values.has('write-baseline'))
    throw new UserError('--write-baseline records all findings, so it cannot be used with --diff.');
  return {
    ...project,
    format: oneOf('--format', values.get('format') ?? 'text', FORMATS),
    usesCache: !values.has('no-cache'),
    failsOnProblems: values.has('fail-on-problems'),
    baseline: values.get('baseline'),
    newBaseline: values.get('write-baseline'),
    diff,
    failsOn: severityIn(values, 'fail-on') ?? 'low',
  };
}

export function parseInputsOptions(args: string[]): InputsOptions {
  const { values, project } = parseFlags(args, { format: { type: 'string' } });
  return { ...project, format: oneOf('--format', values.get('format') ?? 'text', ['text', 'json']) };
}

export function parseFixOptions(args: string[]): FixOptions {
  const { values, project } = parseFlags(args, { 'dry-run': { type: 'boolean' }, baseline: { type: 'string' } });
  return { ...project, isDryRun: values.has('dry-run'), baseline: values.get('baseline') };
}

/** Returns the folder. */
export function parseInitOptions(args: string[]): string {
  const option = args.find((each) => each.startsWith('-'));
  if (option !== undefined) throw new UserError(`Unknown option ${option}. "phaint init [FOLDER]" takes none.`);
  if (args.length > 1) throw new UserError('"phaint init" takes one folder at most.');
  return args[0] ?? '.';
}

function parseFlags(
  args: string[],
  own: Record<string, { type: 'string' | 'boolean' }>,
): { values: Map<string, string>; project: ProjectFlags } {
  const flags = { ...own, ...PROJECT_FLAGS };
  const { tokens, positionals } = parseArgs({
    args,
    options: flags,
    strict: false,
    allowPositionals: true,
    tokens: true,
  });
  const values = new Map<string, string>();
  const exclude: string[] = [];
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const flag = Object.entries(flags).find(([known]) => known === name)?.[1];
    if (!flag)
      throw new UserError(
        `Unknown option ${rawName}. Did you mean --${closest(name, Object.keys(flags))}? See "phaint --help".`,
      );
    const isMissing = value === undefined || (!inlineValue && value.startsWith('--'));
    if (flag.type === 'string' && isMissing) throw new UserError(`${rawName} needs a value. See "phaint --help".`);
    if (flag.type === 'boolean' && value !== undefined)
      throw new UserError(`${rawName} takes no value. Leave out "=${value}".`);
    values.set(name, value ?? '');
    if (name === 'exclude') exclude.push(value ?? '');
  }
  if (exclude.some((pattern) => pattern.trim() === ''))
    throw new UserError('--exclude needs a pattern, such as tests or "*.generated.php".');
  const confidence = values.get('confidence');
  const project = {
    paths: positionals.length > 0 ? positionals : ['.'],
    frameworks: values
      .get('framework')
      ?.split(',')
      .map((name) => oneOf('--framework', name.trim(), FRAMEWORKS)),
    sources: values
      .get('sources')
      ?.split(',')
      .map((name) => oneOf('--sources', name.trim(), SOURCE_CHOICES)),
    minimumSeverity: severityIn(values, 'minimum-severity'),
    confidence: confidence === undefined ? undefined : oneOf('--confidence', confidence, CONFIDENCES),
    config: values.get('config'),
    exclude,
    allowsPlugins: values.has('allow-plugins'),
    reportsUnusedSuppressions: values.has('unused-suppressions'),
  };
  return { values, project };
}
