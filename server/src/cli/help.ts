import { FORMATS, FRAMEWORKS, SOURCE_CHOICES } from '../../../shared/choices';
import { CONFIDENCES } from '../../../shared/confidence';

export const HELP = `Shows where untrusted input reaches HTML, SQL, a shell or another dangerous place in PHP code.

Usage:
  phaint scan [PATH...]       Report on PATH (default: the current folder). The whole project is analysed.
  phaint fix [PATH...]        Apply the escaping fixes that change nothing for harmless input.
  phaint inputs [PATH...]     List every request input, and what becomes of it.
  phaint init [FOLDER]        Write a phaint.json that fits the project.
  phaint lsp --stdio          Run the language server.

Options of scan, fix and inputs:
  --framework NAME[,...]      ${FRAMEWORKS.join(', ')} (default: detected)
  --sources NAME[,...]        Untrusted besides the request: ${SOURCE_CHOICES.slice(1).join(', ')}
  -y, --minimum-severity NAME low, normal, critical, or Phan's 0, 5, 10
  --confidence NAME           The least that is shown or fixed: ${CONFIDENCES.join(', ')} (default: medium)
  --exclude PATTERN           Do not read these files, as in phaint.json. It may be given several times.
  --config FILE               Use this file in place of the nearest phaint.json
  --allow-plugins             Run the plugins that phaint.json names. Only for code that you trust.

Options of scan:
  --format NAME               ${FORMATS.join(', ')} (default: text)
  --diff REF                  Report only the findings that this git commit lacks
  --fail-on SEVERITY          Exit with 1 only for a finding of this severity or above
  --baseline FILE             Hide the findings that are recorded there
  --write-baseline FILE       Record the findings there, and exit with 0
  --unused-suppressions       Also report suppressions that have no effect
  --fail-on-problems          Exit with 2 if any code was not fully analysed
  --no-cache                  Neither use nor keep the results of earlier runs

Options of fix:
  --baseline FILE             Leave the findings alone that are recorded there
  --dry-run                   Print a diff and change nothing

Options of inputs:
  --format NAME               text, json (default: text)

Exit status: 0 no finding, 1 findings (after fix: those left), 2 the command could not run.

To hide one finding, write "// phaint-ignore XSS: reason" on its line or its sink's, or alone on the line before.

Examples:
  phaint scan --diff origin/main --fail-on critical
  phaint scan src --format sarif > phaint.sarif
  phaint scan --write-baseline phaint-baseline.json
  phaint fix --dry-run
`;
