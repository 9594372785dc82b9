import { readdirSync, readFileSync } from 'node:fs';
import { describe, test } from 'vitest';
import { check } from './support/check';

// `## name` starts a case. Settings as in phaint.json may follow the name, or stand on a line `settings` at the top.
const folder = new URL('fixtures/', import.meta.url);
for (const file of readdirSync(folder)) {
  const [head, ...cases] = readFileSync(new URL(file, folder), 'utf8').split(/^## /m);
  const shared = JSON.parse(/^settings (.*)/m.exec(head)?.[1] ?? '{}');
  describe(file, () => {
    for (const text of cases) {
      const [, name, settings = '{}', fixture] = /^([^{\n]+)(\{.*)?\n([^]*)/.exec(text);
      test(name, () => check(fixture, { ...shared, ...JSON.parse(settings) }));
    }
  });
}
