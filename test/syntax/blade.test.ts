import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyse, filesOf } from '../support/check';

const PATH = 'resources/views/page.blade.php';
const fixtures = readFileSync(new URL('../fixtures/laravel.txt', import.meta.url), 'utf8').split(/^## .*\n/m);
const templates = fixtures.flatMap((fixture) => filesOf(fixture)[PATH] ?? []);

test('every prefix of a Blade template gives an answer', () => {
  const { codebase, report } = analyse({}, { frameworks: ['laravel'] });
  for (const template of templates) {
    for (let length = 0; length <= template.length; length++) {
      const text = `{!! request('a') !!}\n${template.slice(0, length)}`;
      codebase.setFile(PATH, text, 'own');
      const { findings, problems } = report();
      expect(findings.map(({ span }) => text.slice(span.start, span.end))[0], text).toBe("request('a')");
      for (const { message } of problems) expect(message, text).toMatch(/^Syntax error/);
    }
  }
}, 60_000);
