/* A file of findings that a team has accepted for now. They are known by their fingerprints and their inputs. */
import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { fieldAt } from './composer';
import type { Configuration } from './configuration';
import { reasonOf, UserError } from './errors';
import { relativePath } from './file-finder';
import { readJson } from './json-file';

const VERSION = 2;

export interface BaselineEntry {
  /** Relative to the baseline's folder. */
  readonly file: string;
  readonly rule: string;
  readonly fingerprint: string;
  /** An entry from version 1 has none, and hides its finding whatever arrives there. */
  readonly inputs?: readonly string[];
  /** The fingerprint of the first equal finding in its function, if that is another. */
  readonly firstEqual?: string;
}

/** What a finding and a located finding have in common. */
export interface Identified {
  readonly fingerprint: string;
  readonly intake?: { readonly inputs: readonly string[]; readonly firstEqual: string; readonly repeat: number };
}

export class Baseline {
  private readonly byFingerprint = new Map<string, BaselineEntry[]>();
  /** By the first of equal findings: the inputs of each. */
  private readonly inputs = new Map<string, ReadonlySet<string>[]>();

  constructor(readonly entries: readonly BaselineEntry[] = []) {
    for (const entry of entries) {
      const { fingerprint, inputs, firstEqual = fingerprint } = entry;
      this.byFingerprint.set(fingerprint, [...(this.byFingerprint.get(fingerprint) ?? []), entry]);
      if (inputs) this.inputs.set(firstEqual, [...(this.inputs.get(firstEqual) ?? []), new Set(inputs)]);
    }
  }

  /** Findings have their inputs only if their settings name a baseline. Without them, the fingerprint decides. */
  hides({ fingerprint, intake }: Identified): boolean {
    if (this.byFingerprint.get(fingerprint)?.some(({ inputs }) => !inputs || !intake)) return true;
    if (!intake) return false;
    // Equal findings swap their fingerprints when they swap places, so any of their entries will do.
    const covering = this.inputs
      .get(intake.firstEqual)
      ?.filter((known) => intake.inputs.every((each) => known.has(each)));
    return (covering?.length ?? 0) >= intake.repeat;
  }
}

/** It hides nothing if the configuration names none. Messages name the file relative to `folder`. */
export function configuredBaseline({ baseline }: Partial<Configuration>, folder: string): Baseline {
  return new Baseline(baseline === undefined ? [] : readBaseline(baseline, relativePath(folder, baseline)));
}

export function entryFor(file: string, { rule, fingerprint, intake }: Identified & { rule: string }): BaselineEntry {
  const firstEqual = intake?.firstEqual === fingerprint ? undefined : intake?.firstEqual;
  return { file, rule, fingerprint, firstEqual, inputs: intake?.inputs };
}

function isEntry(entry: unknown): entry is BaselineEntry {
  const isText = (value: unknown): boolean => typeof value === 'string';
  const inputs = fieldAt(entry, 'inputs');
  return (
    ['file', 'rule', 'fingerprint'].every((key) => isText(fieldAt(entry, key))) &&
    isText(fieldAt(entry, 'firstEqual') ?? '') &&
    (inputs === undefined || (Array.isArray(inputs) && inputs.every(isText)))
  );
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
  if ((version === 1 || version === VERSION) && Array.isArray(entries) && entries.every(isEntry)) return entries;
  throw new UserError(
    `${shownName} is not a baseline: it needs "version": 1 or ${VERSION}, and "findings" with a "file", "rule" and "fingerprint" each. "inputs" must be a list of texts.`,
  );
}

export function writeBaseline(file: string, shownName: string, entries: readonly BaselineEntry[]): void {
  const lines = entries.map(
    ({ file: path, rule, fingerprint, firstEqual, inputs }) =>
      `\n    ${JSON.stringify({ file: path, rule, fingerprint, firstEqual, inputs })}`,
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
