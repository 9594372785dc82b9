/* A file of findings that a team has accepted for now. They are known by their fingerprints. */
import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { fieldAt } from './composer';
import { reasonOf, UserError } from './errors';
import { readJson } from './json-file';

const VERSION = 1;

export interface BaselineEntry {
  /** Relative to the baseline's folder. Like the rule, it is there for people to read. */
  readonly file: string;
  readonly rule: string;
  readonly fingerprint: string;
}

export function readBaseline(file: string, shownName: string): BaselineEntry[] {
  if (!existsSync(file))
    throw new UserError(
      `The baseline ${shownName} does not exist. Make it with "phaint scan --write-baseline ${shownName}".`,
    );
  const data = readJson(file, shownName);
  const [version, entries] = [fieldAt(data, 'version'), fieldAt(data, 'findings')];
  if (typeof version === 'number' && version > VERSION)
    throw new UserError(`${shownName} is a baseline of version ${version}, which needs a newer Phaint.`);
  const isEntry = (entry: unknown): entry is BaselineEntry =>
    ['file', 'rule', 'fingerprint'].every((key) => typeof fieldAt(entry, key) === 'string');
  if (version === VERSION && Array.isArray(entries) && entries.every(isEntry)) return entries;
  throw new UserError(
    `${shownName} is not a baseline: it needs "version": ${VERSION}, and "findings" with a "file", "rule" and "fingerprint" each.`,
  );
}

export function writeBaseline(file: string, shownName: string, entries: readonly BaselineEntry[]): void {
  const lines = entries.map(
    ({ file: path, rule, fingerprint }) => `\n    ${JSON.stringify({ file: path, rule, fingerprint })}`,
  );
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, `{\n  "version": ${VERSION},\n  "findings": [${lines.sort().join(',')}\n  ]\n}\n`);
    renameSync(temporary, file);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new UserError(`Cannot write ${shownName}: ${reasonOf(error)}.`);
  }
}
