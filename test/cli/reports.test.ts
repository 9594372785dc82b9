import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { LineHashes } from '../../server/src/cli/reports/line-hash';
import { ruleHelp } from '../../server/src/workspace/explanations';
import { RULES } from '../../shared/rules';
import { folderWith, write } from '../support/folders';

const run = (folder, format, ...args) => runScan({ args: [`--format=${format}`, ...args], folder, usesColour: false });
const parsed = (...args) => JSON.parse(run(...args).output);
const sarifOf = (files, ...args) => parsed(folderWith(files), 'sarif', ...args).runs[0];

describe('SARIF', () => {
  test("has the line hashes that GitHub's upload action computes", () => {
    const hashes = (text, ...lines) => {
      const file = path.join(folderWith({ a: text }), 'a');
      return lines.map((line) => new LineHashes().at(file, line));
    };
    const expected = ['271789c17abda88f:1', '54703d4cd895b18:1', 'a23a3dc5e078b07b:1', undefined];
    expect(hashes('a\nb\nc\nd', 1, 2, 4, 5)).toEqual(expected);
    expect(hashes('\ta \r\n b\rc\r\nd', 1, 2, 4, 5)).toEqual(expected);
    const [first, second] = hashes('echo 1;\n'.repeat(40), 1, 2);
    expect(second).toBe(first.replace(':1', ':2'));
  });

  test('keeps the line hash when lines move', () => {
    const hashOf = (gap) => sarifOf({ 'a.php': `<?php${gap}echo $_GET[0];` }).results[0].partialFingerprints;
    expect(hashOf('\n\n// Moved.\n  ')).toEqual(hashOf('\n'));
    expect(hashOf('\n').primaryLocationLineHash).toMatch(/^[\da-f]+:1$/);
  });

  test('doubles braces in messages', () => {
    const [{ message, codeFlows }] = sarifOf({ 'a.php': `<?php echo $_GET['{0}'];` }).results;
    expect(message.text).toContain("$_GET['{{0}}']");
    expect(codeFlows[0].threadFlows[0].locations[0].location.message.text).toContain("$_GET['{{0}}']");
  });

  test('lists suppressed findings, with their reasons and rules', () => {
    const code = '<?php\nsystem($_GET[0]); // phaint-ignore ShellInjection: Only for admins\necho $_GET[1];';
    const { results, tool } = sarifOf({ 'a.php': code });
    expect(results.map(({ ruleIndex, suppressions }) => [tool.driver.rules[ruleIndex].id, suppressions])).toEqual([
      ['SecurityCheck-XSS', []],
      ['SecurityCheck-ShellInjection', [{ kind: 'inSource', justification: 'Only for admins' }]],
    ]);
  });

  test('rates only flaws for security', () => {
    const code = `<?php /** @param-taint $a nonsense */ function f($a) {}
      echo $_GET[0], htmlspecialchars(htmlspecialchars($_GET[1]));`;
    const { rules } = sarifOf({ 'a.php': code }).tool.driver;
    expect(Object.fromEntries(rules.map(({ id, properties }) => [id, properties]))).toEqual({
      'SecurityCheck-XSS': { tags: ['security', 'external/cwe/cwe-79'], 'security-severity': '6.5' },
      'SecurityCheck-DoubleEscaped': {
        tags: ['maintainability', 'external/cwe/cwe-116'],
        'problem.severity': 'warning',
      },
      SecurityCheckInvalidAnnotation: { tags: ['maintainability'], 'problem.severity': 'recommendation' },
    });
  });

  test('has help with its examples, and with no link into the manual', () => {
    const examples = (page) => page.match(/```[^]*?```/g);
    for (const rule of Object.keys(RULES)) {
      const { summary, text, markdown } = ruleHelp(rule);
      expect(markdown + text).not.toMatch(/\.md\b/);
      expect(summary).toMatch(/^[^`#]{20,1000}$/);
    }
    expect(examples(ruleHelp('SecurityCheck-RCE').markdown)).toEqual(
      examples(readFileSync('docs/rules/RCE.md', 'utf8')),
    );
  });
});

test("a code host gets paths from the repository's root, wherever the command runs", () => {
  const outer = folderWith({
    'repo/.git/HEAD': '',
    'repo/app/composer.json': '{}',
    'repo/app/a.php': '<?php echo $_GET[0];',
  });
  for (const [folder, target] of [
    ['repo', '.'],
    ['repo/app', '.'],
    ['.', 'repo/app'],
  ]) {
    const output = (format) => run(path.join(outer, folder), format, target).output;
    expect(new Set(output('sarif').match(/"uri": .*/g))).toEqual(new Set(['"uri": "app/a.php",']));
    expect(output('gitlab')).toContain('"path": "app/a.php"');
    expect(output('github')).toContain(' file=app/a.php,');
    expect(output('markdown')).toContain('`app/a.php:1`');
  }
});

test("GitHub's annotations have the worst first", () => {
  const code = '<?php\necho unknown($_GET[0]);\necho $_GET[1];\nsystem($_GET[2]);';
  expect(run(folderWith({ 'a.php': code }), 'github').output.match(/(?<=,line=)\d/g)).toEqual(['4', '3', '2']);
});

describe("GitLab's report", () => {
  test('has the fields that GitLab requires, and unread code goes to standard error', () => {
    const { output, errors, status } = run(folderWith({ 'a.php': `<?php\necho $_GET['"<b>'];\n$a = ;` }), 'gitlab');
    expect(JSON.parse(output)).toEqual([
      {
        description: expect.stringContaining(`$_GET['"<b>']`),
        check_name: 'SecurityCheck-XSS',
        fingerprint: expect.stringMatching(/^[\da-f]{32}$/),
        severity: 'major',
        location: { path: 'a.php', lines: { begin: 2 } },
      },
    ]);
    expect([status, errors]).toEqual([1, expect.stringContaining('a.php:3 Syntax error')]);
    expect(parsed(folderWith({ 'a.php': '<?php' }), 'gitlab')).toEqual([]);
  });

  test('has fingerprints that differ across projects, and survive moved lines', () => {
    const code = '<?php\necho $_GET[0];\necho $_GET[0];';
    const folder = folderWith({ 'a/composer.json': '{}', 'a/x.php': code, 'b/composer.json': '{}', 'b/x.php': code });
    const fingerprints = () => parsed(folder, 'gitlab', 'a', 'b').map(({ fingerprint }) => fingerprint);
    const before = fingerprints();
    write(folder, { 'a/x.php': code.replace('\n', '\n\n') });
    expect([new Set(before).size, fingerprints()]).toEqual([4, before]);
  });
});

describe('Markdown', () => {
  /** What a code host looks through for markup, by CommonMark's rules for fences and code spans. */
  const outsideCode = (text) =>
    text.replace(/^(`{3,})text\n[^]*?\n\1`*$/gm, '').replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, '');

  test('has the causes, and each finding with its code and trace', () => {
    const { output } = run(
      folderWith({ 'a.php': `<?php\n$a = $_GET['q'];\necho $a;\nsystem($a);\n$b = ;` }),
      'markdown',
    );
    expect(output).toMatch(/^## Phaint: 2 findings\n[^]*`a.php:5` Syntax error/);
    expect(output).toContain("- `$_GET['q']` in `a.php:2` is behind **2 findings**.");
    expect(output).toMatch(/ShellInjection\*\* \(critical\) in `a.php:4`[^]*XSS\*\* \(normal\) in `a.php:3`/);
    expect(output).toContain("a.php:2  $a = $_GET['q'];\n  1. Untrusted input comes from $_GET['q']\n");
    expect(run(folderWith({ 'a.php': '<?php' }), 'markdown').output).toBe(
      '## Phaint: No findings\n\nScanned 1 file (1 line).\n',
    );
  });

  test.each([
    '@team #1 !2 ~bug :+1: $x$',
    '` `` ``` ````',
    '\\| <img src=x> &amp; [a](b) www.a.test *b* _c_',
    '\n```\n# @a',
  ])('keeps %j as text', (odd) => {
    const code = `<?php\n$a = $_GET['${odd}'];\n${'echo $a;\n'.repeat(12)}`;
    const { output } = run(folderWith({ [`${odd}.php`]: code, 'b.php': `<?php $b = 1 '${odd}';` }), 'markdown');
    expect(output).toContain('12 findings');
    const ownMarkup = /^#+ |^- |\*\*|<\/?(?:details|summary)>|\((?:normal|\d+ lines)\)/gm;
    expect(outsideCode(output).replace(ownMarkup, '')).toMatch(/^[A-Za-z\d\s.,:;'-]*$/);
  });

  test('fits into a comment, with the worst, and counts the rest', () => {
    const lines = Array.from({ length: 500 }, (_, at) => `echo $_GET['${'ü'.repeat(30)}${at}'];\n`);
    const { output } = run(folderWith({ 'a.php': `<?php\n${lines.join('')}system($_GET[0]);` }), 'markdown');
    expect(Buffer.byteLength(output)).toBeLessThan(65_536);
    expect(output).toContain('### Findings\n\n#### **ShellInjection**');
    const [, left] = /no room here for (\d+) more findings/.exec(output);
    expect(output.match(/^(?:####|-) \*\*/gm).length + Number(left)).toBe(501);
  });
});
