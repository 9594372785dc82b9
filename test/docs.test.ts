import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runScan } from '../server/src/cli/command';
import { RULES, shortRuleName } from '../shared/rules';
import { analyse } from './support/check';
import { folderWith } from './support/folders';

describe('the examples of docs/extending.md', () => {
  for (const section of readFileSync('docs/extending.md', 'utf8').split(/^## /m).slice(1)) {
    test(section.split('\n')[0], () => {
      const files = Object.fromEntries(
        [...section.matchAll(/^```\w+ ?(.*)\n([^]*?)^```/gm)].map(([, name, text]) => [name, text]),
      );
      const folder = folderWith(files);
      const expected = files['index.php']
        .split('\n')
        .flatMap((line, at) => [...line.matchAll(/\/\/ (\w+)$/g)].map(([, rule]) => `${at + 1} ${rule}`));
      const { findings, problems } = JSON.parse(runScan({ args: ['--format=json', '--allow-plugins'], folder }).output);
      expect(findings.map(({ line, rule }) => `${line} ${shortRuleName(rule)}`)).toEqual(expected);
      expect(problems).toEqual([]);
      if (!files['scan.mjs']) return;
      mkdirSync(path.join(folder, 'node_modules'));
      symlinkSync(process.cwd(), path.join(folder, 'node_modules/phaint'));
      expect(execFileSync(process.execPath, ['scan.mjs'], { cwd: folder, encoding: 'utf8' })).toBe(
        '2 SecurityCheck-XSS\n',
      );
    });
  }
});

test.each(Object.keys(RULES))('the page of %s has a wrong and a right example', (rule) => {
  const page = readFileSync(`docs/rules/${shortRuleName(rule)}.md`, 'utf8');
  const settings = { rules: { [rule]: true }, frameworks: page.includes('MediaWiki mode') ? ['mediawiki'] : [] };
  const found = [...page.matchAll(/```php\n([^]*?)```/g)].map(([, code]) =>
    analyse({ 'a.php': `<?php\n${code}` }, settings).findings.map((finding) => finding.rule),
  );
  expect(found).toEqual([[rule], []]);
  expect(page).toContain(RULES[rule].cwe ? `CWE-${RULES[rule].cwe}` : rule);
});

test('the examples of docs/confidence.md have the confidence that they claim', () => {
  const examples = [...readFileSync('docs/confidence.md', 'utf8').matchAll(/```php\n([^]*?)```/g)].map(
    ([, code]) => code,
  );
  const claimed = examples.map((code) => [...code.matchAll(/\/\/ (\w+)$/gm)].map(([, grade]) => grade));
  const found = examples.map((code) =>
    analyse({ 'a.php': `<?php\n${code}` }, { confidence: 'low' }).findings.map(({ confidence }) => confidence),
  );
  expect(claimed.flat()).toEqual(['high', 'medium', 'low']);
  expect(found).toEqual(claimed);
});

test('the examples of docs/limits.md are reported, hidden or missed as they claim', () => {
  const examples = [...readFileSync('docs/limits.md', 'utf8').matchAll(/```php\n([^]*?)```/g)].map(([, code]) => code);
  const outcomeOf = (code) => {
    const { findings } = analyse({ 'a.php': `<?php\n${code}` }, { confidence: 'low' });
    return findings.length === 0
      ? 'missed'
      : findings.every(({ confidence }) => confidence === 'low')
        ? 'hidden'
        : 'reported';
  };
  expect(examples).toHaveLength(10);
  expect(examples.map(outcomeOf)).toEqual(examples.map((code) => /\/\/ (\w+)$/m.exec(code)[1]));
});

test('every link in the manual leads to a file', () => {
  const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`)].filter(
    (name) => name.endsWith('.md'),
  );
  const targets = pages.flatMap((page) =>
    [
      ...readFileSync(page, 'utf8')
        .replace(/```[^]*?```/g, '')
        .matchAll(/\]\((?!\w+:|#)([^)#]+)/g),
    ].map(([, link]) => path.join(path.dirname(page), link)),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});
