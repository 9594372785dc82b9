import { expect } from 'vitest';
import { findingsOf } from '../../server/src/features/findings';
import { problemsOf } from '../../server/src/features/problems';
import { manifestOf } from '../../server/src/models/mediawiki/manifest';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { textsFor } from '../../server/src/workspace/framework-models';
import { createCodebase } from '../../server/src/workspace/frameworks';
import { replayFaults } from './replay';

const MARKER = /\s*#! (.*)$/;

/** `-- path` starts a file. Code before the first is `index.php`, and gets its `<?php`. */
export function filesOf(fixture) {
  const [first, ...rest] = fixture.split(/^-- (.+)\n/m);
  const files = first.trim() === '' ? {} : { 'index.php': `<?php\n${first}` };
  for (let at = 0; at < rest.length; at += 2) files[rest[at]] = rest[at + 1];
  return files;
}

export function analyse(files, settings = {}) {
  const configuration = { ...DEFAULTS, ...settings };
  const manifests = files['extension.json'] ? [manifestOf(JSON.parse(files['extension.json']))] : [];
  const texts = textsFor(configuration.frameworks, { paths: Object.keys(files), textOf: (path) => files[path] });
  const codebase = createCodebase({ ...configuration, manifests, texts });
  for (const [path, text] of Object.entries(files)) {
    if (!/\.(?:info|json|ya?ml|xml)$/.test(path))
      codebase.setFile(path, text, path.includes('vendor/') ? 'dependency' : 'own');
  }
  const report = () => {
    codebase.settle();
    return { findings: findingsOf(codebase, configuration), problems: problemsOf(codebase) };
  };
  return { codebase, report, ...report() };
}

export function placesOf(codebase, findings) {
  return findings.map(
    ({ path, span, rule }) =>
      `${path}:${codebase.source(path).lineAt(span.start) + 1} ${rule.replace(/^SecurityCheck-?/, '')}`,
  );
}

/** `#! XSS` at a line's end expects that finding there, and `#! problem` a syntax error. Nothing else may be reported. */
export function check(fixture, settings) {
  checkFiles(unmarked(fixture), settings);
}

/** A fixture's files without their marks, and the findings that those expect. */
export function unmarked(fixture) {
  const expected = [];
  const files = Object.entries(filesOf(fixture)).map(([path, text]) => {
    const lines = text.split('\n').map((line, index) => {
      for (const rule of MARKER.exec(line)?.[1].split(' ') ?? []) expected.push(`${path}:${index + 1} ${rule}`);
      return line.replace(MARKER, '');
    });
    return [path, lines.join('\n')];
  });
  return { files: Object.fromEntries(files), expected };
}

/** Returns the findings as `gradesOf` gives them. */
export function checkFiles({ files, expected }, settings) {
  const { codebase, findings, problems } = analyse(files, settings);
  const unread = problems.map(({ path, offset }) => ({ path, span: { start: offset }, rule: 'problem' }));
  expect(placesOf(codebase, [...findings, ...unread]).sort()).toEqual(expected.sort());
  checkTraces({ codebase, findings });
  return gradesOf({ codebase, findings });
}

export function checkTraces({ codebase, findings }) {
  const places = placesOf(codebase, findings);
  const faults = findings.flatMap(({ flow }, at) =>
    (flow ? replayFaults(flow) : []).map((fault) => `${places[at]}: ${fault}`),
  );
  expect(faults).toEqual([]);
}

/** The place and the confidence of each finding, sorted. */
export function gradesOf({ codebase, findings }) {
  return placesOf(codebase, findings)
    .map((place, at) => `${place} ${findings[at].confidence}`)
    .sort();
}
