import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyse, checkFiles, gradesOf, unmarked } from './support/check';
import { padded } from './support/padding';

// `## name` starts a case. Settings as in phaint.json may follow the name, or stand on a line `settings` at the top.
function forEachCase(folderName, define) {
  const folder = new URL(`${folderName}/`, import.meta.url);
  for (const file of readdirSync(folder)) {
    const [head, ...cases] = readFileSync(new URL(file, folder), 'utf8').split(/^## /m);
    const shared = JSON.parse(/^settings (.*)/m.exec(head)?.[1] ?? '{}');
    describe(`${folderName}/${file}`, () => {
      for (const text of cases) {
        const [, name, settings = '{}', body] = /^([^{\n]+)(\{.*)?\n([^]*)/.exec(text);
        define(name, body, { ...shared, ...JSON.parse(settings) }, head);
      }
    });
  }
}

// Real functions and classes are larger than a fixture's, and that must change no finding and no confidence.
function testPlainAndPadded(name, fixture, settings) {
  const { files, expected } = unmarked(fixture);
  let plain;
  test(name, () => void (plain = checkFiles({ files, expected }, settings)));
  const larger = padded(files);
  if (Object.keys(files).some((path) => larger[path] !== files[path]))
    test(`${name} (padded)`, () => {
      expect(checkFiles({ files: larger, expected }, settings)).toEqual(plain ?? gradesOf(analyse(files, settings)));
    });
}

forEachCase('fixtures', testPlainAndPadded);

// Each line is a program of its own, which starts with the code on the line `before`.
forEachCase('idioms', (name, lines, settings, head) => {
  const [, before] = /^before (.*)/m.exec(head);
  for (const line of lines.split('\n').filter(Boolean))
    testPlainAndPadded(`${name}: ${line}`, `${before}\n${line}\n`, settings);
});
