/* `phaint scan` and `phaint fix`, from their arguments to what they print. */
import { UserError } from '../workspace/errors';
import { fix } from './fix';
import { parseFixOptions, parseScanOptions } from './options';
import { phanReport } from './phan-report';
import { scan } from './scan';
import { printable, textReport } from './text-report';

export interface Invocation {
  readonly args: string[];
  readonly folder: string;
  readonly usesColour: boolean;
}

export interface Outcome {
  readonly status: 0 | 1 | 2;
  readonly output: string;
  readonly errors: string;
}

export function runFix({ args, folder }: Invocation): Outcome {
  return reportingMistakes(() => fix(parseFixOptions(args), folder));
}

export function runScan({ args, folder, usesColour }: Invocation): Outcome {
  return reportingMistakes(() => {
    const options = parseScanOptions(args);
    const result = scan(options, folder);
    const { report } = result;
    const status = report.findings.length > 0 ? 1 : 0;
    if (options.format === 'phan') return { status, ...phanReport(report) };
    const output = options.format === 'json' ? `${JSON.stringify(report, null, 2)}\n` : textReport(result, usesColour);
    return { status, output, errors: '' };
  });
}

function reportingMistakes(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return {
      status: 2,
      output: '',
      errors: error.message
        .split('\n')
        .map((line) => `phaint: ${printable(line)}\n`)
        .join(''),
    };
  }
}
