import type { Report } from './scan';
import { printable } from './text-report';

/** Phan's lines. They have no place for unread code, so that goes to standard error. */
export function phanReport({ findings, problems }: Report): { output: string; errors: string } {
  const lines = (texts: readonly string[]): string => texts.map((text) => `${printable(text)}\n`).join('');
  return {
    output: lines(findings.map(({ file, line, rule, message }) => `${file}:${line} ${rule} ${message}`)),
    errors: lines(problems.map(({ file, line, message }) => `phaint: ${file}:${line} ${message}`)),
  };
}
