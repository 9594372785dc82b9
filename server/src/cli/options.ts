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
  readonly allowsPlugins: boolean;
  readonly reportsUnusedSuppressions: boolean;
}

export interface ScanOptions extends ProjectFlags {
  readonly format: Format;
  readonly usesCache: boolean;
  readonly failsOnProblems: boolean;
  readonly baseline: string | undefined;
  readonly newBaseline: string | undefined;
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

export function parseScanOptions(args: string[]): ScanOptions {
  const { values, project } = parseFlags(args, {
    format: { type: 'string' },
    baseline: { type: 'string' },
    'write-baseline': { type: 'string' },
    'fail-on-problems': { type: 'boolean' },
    'unused-suppressions': { type: 'boolean' },
  });
  return {
    ...project,
    format: oneOf('--format', values.get('format') ?? 'text', FORMATS),
    usesCache: !values.has('no-cache'),
    failsOnProblems: values.has('fail-on-problems'),
    baseline: values.get('baseline'),
    newBaseline: values.get('write-baseline'),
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
  }
  const severity = values.get('minimum-severity');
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
    minimumSeverity:
      severity === undefined
        ? undefined
        : SEVERITY_NAMES[oneOf('--minimum-severity', severity, Object.keys(SEVERITY_NAMES))],
    confidence: confidence === undefined ? undefined : oneOf('--confidence', confidence, CONFIDENCES),
    config: values.get('config'),
    allowsPlugins: values.has('allow-plugins'),
    reportsUnusedSuppressions: values.has('unused-suppressions'),
  };
  return { values, project };
}
