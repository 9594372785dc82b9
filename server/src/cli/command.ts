/* The commands that analyse, from their arguments to what they print. */
import { SEVERITIES } from '../../../shared/rules';
import { UserError } from '../workspace/errors';
import { fix } from './fix';
import { init } from './init';
import { inputs } from './inputs';
import { parseFixOptions, parseInitOptions, parseInputsOptions, parseScanOptions } from './options';
import type { Setting } from './projects';
import { Checkout } from './reports/checkout';
import { REPORTS } from './reports/formats';
import { scan } from './scan';
import { count, dependencyNotice, hiddenNotice, notices } from './text-report';

export interface Invocation extends Setting {
  readonly args: string[];
  readonly usesColour: boolean;
}

/** A diff is bytes, since each of its files has its own encoding. */
export interface Outcome<Output = string> {
  readonly status: 0 | 1 | 2;
  readonly output: Output;
  readonly errors: string;
}

export function runFix(invocation: Invocation): Outcome<string | Uint8Array> {
  return reportingMistakes(() => fix(parseFixOptions(invocation.args), invocation));
}

export function runInit(invocation: Invocation): Outcome {
  return reportingMistakes(() => init(parseInitOptions(invocation.args), invocation));
}

export function runInputs(invocation: Invocation): Outcome {
  return reportingMistakes(() => inputs(parseInputsOptions(invocation.args), invocation, invocation.usesColour));
}

export function runScan(invocation: Invocation): Outcome {
  return reportingMistakes(() => {
    const options = parseScanOptions(invocation.args);
    const { format, newBaseline, failsOn, failsOnProblems } = options;
    const result = scan(options, invocation);
    const { findings, problems, stats } = result.report;
    // These formats have no place for unread code.
    const isApart = format === 'phan' || format === 'checkstyle' || format === 'gitlab';
    const warnings = isApart
      ? problems.map(({ file, line, message }) => `${file}:${line} ${message}`)
      : [...result.warnings];
    warnings.push(...result.doubts);
    if (isApart || format === 'github')
      warnings.push(...hiddenNotice(stats.hidden.lowConfidence, stats.hasUncountedLowConfidence));
    if (format !== 'text' && format !== 'json') warnings.push(...dependencyNotice(stats));
    if (newBaseline !== undefined) warnings.push(`Recorded ${count(findings.length, 'finding')} in ${newBaseline}.`);
    const hasFailed = failsOnProblems && problems.length > 0;
    if (hasFailed)
      warnings.push(`Not all code was analysed (${count(problems.length, 'problem')}), and --fail-on-problems is set.`);
    const isSevere = findings.some(({ severity }) => SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(failsOn));
    const status = hasFailed ? 2 : isSevere && newBaseline === undefined ? 1 : 0;
    const output = REPORTS[format](result, new Checkout(invocation.folder, options.paths), invocation.usesColour);
    return { status, output, errors: notices(warnings) };
  });
}

function reportingMistakes<Output>(run: () => Outcome<Output>): Outcome<Output | string> {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { status: 2, output: '', errors: notices(error.message.split('\n')) };
  }
}
