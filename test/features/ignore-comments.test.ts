import { expect, test } from 'vitest';
import { completionsAt } from '../../server/src/features/annotation-help';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

/** The file that the first finding's fix with this title changes. No finding may be left. */
function fixed(files, title) {
  const { codebase, findings, report } = analyse(files, { rules: { SecurityCheckUnusedSuppression: true } });
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find((each) => title.test(each.title));
  const text = applyEdits(files[fix.path], fix.edits);
  codebase.setFile(fix.path, text);
  expect(report()).toMatchObject({ findings: [], problems: [] });
  return text;
}

test.each([
  ['a.php', '<?php\n// phaint-ignore XSS: ask ann@example.com\necho 1;', '<?php\necho 1;'],
  ['a.php', '<?php echo 1; /* phaint-ignore XSS: meant */\n', '<?php echo 1;\n'],
  [
    'a.php',
    '<?php echo $_GET[0]; // phaint-ignore RCE, XSS: meant',
    '<?php echo $_GET[0]; // phaint-ignore XSS: meant',
  ],
  ['a.blade.php', '<p>\n  {{-- phaint-ignore XSS: meant --}}\n  {{ $a }}', '<p>\n  {{ $a }}'],
  ['a.twig', '<p>\n{# phaint-ignore XSS: meant #}\n{{ a }}', '<p>\n{{ a }}'],
  ['a.tpl', '<p>\n{* phaint-ignore XSS: meant *}\n{$a}', '<p>\n{$a}'],
])('an unused comment is removed from %s: %j', (name, before, after) => {
  expect(fixed({ [name]: before }, /^Remove/)).toBe(after);
});

const COMMENT = 'phaint-ignore XSS: TODO say why this is safe';

test.each([
  ['<?php\n  echo $_GET[0];', `<?php\n  // ${COMMENT}\n  echo $_GET[0];`],
  ['<p><?= $_GET[0] ?>', `<p><?= /* ${COMMENT} */ $_GET[0] ?>`],
  [
    '<?php\n// @phan-suppress-next-line SecurityCheck-RCE\necho $_GET[0]; eval($_GET[1]);',
    `<?php\n// ${COMMENT}\n// @phan-suppress-next-line SecurityCheck-RCE\necho $_GET[0]; eval($_GET[1]);`,
  ],
])('a quick fix writes the comment in %j', (before, after) => {
  expect(fixed({ 'a.php': before }, /this finding/)).toBe(after);
});

test('another writes it at the sink, for all callers', () => {
  const files = {
    'a.php': '<?php\nshow($_GET[0]);\nshow($_GET[1]);',
    'lib.php': '<?php function show($a) {\necho $a; }',
  };
  expect(fixed(files, /at the sink/)).toBe(`<?php function show($a) {\n// ${COMMENT}\necho $a; }`);
});

test('the tag and its rules are completed', () => {
  const labels = (text) => completionsAt(text, text.length).map(({ label }) => label);
  expect(['<?php // pha', '<?php // a pha', '<?php pha'].map(labels)).toEqual([['phaint-ignore'], [], []]);
  expect(labels('{* phaint-ignore XSS, ')).toContain('SQLInjection');
  expect(labels('<?php // phaint-ignore XSS: ')).toEqual([]);
});
