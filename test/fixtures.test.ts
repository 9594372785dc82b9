import { readdirSync, readFileSync } from 'node:fs';
import { describe, test } from 'vitest';
import { check } from './support/check';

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

forEachCase('fixtures', (name, fixture, settings) => test(name, () => check(fixture, settings)));

// Each line is a program of its own, which starts with the code on the line `before`.
forEachCase('idioms', (name, lines, settings, head) => {
  const [, before] = /^before (.*)/m.exec(head);
  for (const line of lines.split('\n').filter(Boolean))
    test(`${name}: ${line}`, () => check(`${before}\n${line}\n`, settings));
});
