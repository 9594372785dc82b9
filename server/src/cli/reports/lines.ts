/* The formats that give a line or an element to each finding. */
import { confidenceNotes, messageWithConfidence } from '../../../../shared/confidence';
import type { Report, ReportedFinding } from '../../../../shared/report';
import type { Severity } from '../../../../shared/rules';
import { placeName, printable } from '../text-report';
import type { Checkout } from './checkout';
import { worstFirst } from './digest';

const LEVELS: Record<Severity, { github: string; checkstyle: string }> = {
  critical: { github: 'error', checkstyle: 'error' },
  normal: { github: 'warning', checkstyle: 'warning' },
  low: { github: 'notice', checkstyle: 'info' },
};

export function phanReport({ findings }: Report): string {
  return findings
    .map((each) => `${printable(`${each.file}:${each.line} ${each.rule} ${messageWithConfidence(each)}`)}\n`)
    .join('');
}

/** GitHub's workflow commands, in which a line break, and in a property a comma or colon, would end the text. */
export function githubReport({ findings, problems }: Report, checkout: Checkout): string {
  const encoded = (text: string, special: RegExp): string =>
    text.replace(special, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
  const command = (level: string, properties: Record<string, string | number>, lines: readonly string[]): string => {
    const listed = Object.entries(properties).map(
      ([name, value]) => `${name}=${printable(encoded(String(value), /[%\r\n:,]/g))}`,
    );
    return `::${level} ${listed.join(',')}::${encoded(lines.map(printable).join('\n'), /[%\n]/g)}\n`;
  };
  return [
    // GitHub shows only the first ten of each level.
    ...worstFirst(findings).map(
      ({ severity, file, line, endLine, column, endColumn, rule, message, trace, confidence, guesses }) =>
        command(
          LEVELS[severity].github,
          {
            file: checkout.pathOf(file),
            line,
            endLine,
            ...(line === endLine && { col: column, endColumn }),
            title: rule,
          },
          [
            message,
            ...trace.map(
              (step, index) =>
                `${index + 1}. ${step.message} (${placeName({ ...step, file: checkout.pathOf(step.file) })})`,
            ),
            ...confidenceNotes({ confidence, guesses }),
          ],
        ),
    ),
    ...problems.map(({ file, line, message }) =>
      command('notice', { file: checkout.pathOf(file), line, title: 'Not fully analysed' }, [message]),
    ),
  ].join('');
}

export function checkstyleReport({ findings }: Report): string {
  const attribute = (text: string): string =>
    printable(text)
      .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
      .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
  const byFile = new Map<string, ReportedFinding[]>();
  for (const finding of findings) byFile.set(finding.file, [...(byFile.get(finding.file) ?? []), finding]);
  const files = [...byFile].flatMap(([file, own]) => [
    `  <file name="${attribute(file)}">`,
    ...own.map(
      ({ line, column, severity, message, rule, confidence, guesses }) =>
        `    <error line="${line}" column="${column}" severity="${LEVELS[severity].checkstyle}" message="${attribute(messageWithConfidence({ message, confidence, guesses }))}" source="${attribute(rule)}"/>`,
    ),
    '  </file>',
  ]);
  return ['<?xml version="1.0" encoding="UTF-8"?>', '<checkstyle version="4.3">', ...files, '</checkstyle>', ''].join(
    '\n',
  );
}
