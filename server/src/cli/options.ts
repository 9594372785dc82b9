/* The command line. */
import { closest } from 'fastest-levenshtein';
import { parseArgs } from 'node:util';
import type { Severity } from '../../../shared/rules';
import { UserError } from '../workspace/errors';
import { FRAMEWORKS, SOURCE_CHOICES, type Framework, type SourceChoice } from '../workspace/frameworks';

export const FORMATS = ['text', 'json', 'phan'] as const;
export type Format = (typeof FORMATS)[number];

export interface ProjectFlags {
  readonly paths: readonly string[];
  readonly frameworks: readonly Framework[] | undefined;
  readonly sources: readonly SourceChoice[] | undefined;
  readonly minimumSeverity: Severity | undefined;
  readonly config: string | undefined;
}

export interface ScanOptions extends ProjectFlags {
  readonly format: Format;
}

export interface FixOptions extends ProjectFlags {
  readonly isDryRun: boolean;
}

export const HELP = `Shows where untrusted input reaches HTML, SQL, a shell or another dangerous place in PHP code.

Usage:
  phaint scan [PATH...]       Report on PATH (default: the current folder). The whole project is analysed.
  phaint fix [PATH...]        Apply the escaping fixes that a second analysis confirms.
  phaint lsp --stdio          Run the language server.

Options of scan:
  --format NAME               ${FORMATS.join(', ')} (default: text)
  --framework NAME[,...]      ${FRAMEWORKS.join(', ')} (default: detected)
  --sources NAME[,...]        Untrusted besides the request: ${SOURCE_CHOICES.slice(1).join(', ')}
  -y, --minimum-severity NAME low, normal, critical, or Phan's 0, 5, 10
  --config FILE               Use this file in place of the nearest phaint.json
  --no-cache                  Keep nothing between runs

Options of fix: those of scan but --format, and
  --dry-run                   Print a diff and change nothing

Exit status: 0 no finding, 1 findings (after fix: those left), 2 the command could not run.
`;

const PROJECT_FLAGS = {
  framework: { type: 'string' },
  sources: { type: 'string' },
  'minimum-severity': { type: 'string', short: 'y' },
  config: { type: 'string' },
  'no-cache': { type: 'boolean' },
} as const;

const SEVERITY_NAMES: Record<string, Severity> = {
  low: 'low',
  normal: 'normal',
  critical: 'critical',
  0: 'low',
  5: 'normal',
  10: 'critical',
};

export function oneOf<Name extends string>(what: string, given: string, allowed: readonly Name[]): Name {
  const name = allowed.find((each) => each === given.toLowerCase());
  if (name !== undefined) return name;
  throw new UserError(`Unknown ${what} ${JSON.stringify(given)}. Use one of: ${allowed.join(', ')}.`);
}

export function parseScanOptions(args: string[]): ScanOptions {
  const { values, project } = parseFlags(args, { format: { type: 'string' } });
  return { ...project, format: oneOf('--format', values.get('format') ?? 'text', FORMATS) };
}

export function parseFixOptions(args: string[]): FixOptions {
  const { values, project } = parseFlags(args, { 'dry-run': { type: 'boolean' } });
  return { ...project, isDryRun: values.has('dry-run') };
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
    config: values.get('config'),
  };
  return { values, project };
}
