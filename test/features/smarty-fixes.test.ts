import { expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

function fixed(template, { setUp = '', title = /^Escape/ } = {}) {
  const page = `<?php $s = new Smarty(); $s->assign('a', $_GET['a']); ${setUp} $s->display('a.tpl');`;
  const { codebase, findings, report } = analyse({ 'index.php': page, 'a.tpl': template });
  expect(findings).toHaveLength(1);
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find((each) => title.test(each.title));
  if (!fix) return {};
  const text = applyEdits(template, fix.edits);
  codebase.setFile(fix.path, text);
  expect(report()).toMatchObject({ findings: [], problems: [] });
  return { text, doubt: fix.doubt };
}

test.each([
  ['<b>{$a}</b>', '<b>{$a|escape}</b>'],
  [`<b>{$a|default:'none'|upper}</b>`, `<b>{$a|default:'none'|upper|escape}</b>`],
  ['<b>{$b ?: $a}</b>', '<b>{($b ?: $a)|escape}</b>'],
  ['<b><{$a}></b><{if $a}>a<{/if}>', '<b><{$a|escape}></b><{if $a}>a<{/if}>'],
  ['<b title={$a}>', '<b title="{$a|escape}">'],
  [`<script>f('{$a}')</script>`, `<script>f('{$a|escape:'javascript'}')</script>`],
  [`<b onclick="f('{$a}')">`, `<b onclick="f('{$a|escape:'javascript'|escape:'htmlall'}')">`],
  ['<script>f({$a})</script>', undefined],
  ['<b>{$a|nl2br}</b>', undefined],
  [`<b>{$a|cat:'<br>'}</b>`, undefined],
])('escapes %s', (template, expected) => {
  expect(fixed(template).text).toBe(expected);
});

test('leaves the escaping to escape_html where that is on', () => {
  expect(fixed('<b>{$a nofilter}</b>', { setUp: '$s->escape_html = true;' }).text).toBe('<b>{$a}</b>');
});

test('is sure only if nothing else can be in the variable', () => {
  expect(fixed('<b>{$a}</b>').doubt).toBeUndefined();
  expect(fixed('<b>{$smarty.get.b}</b>').doubt).toBeUndefined();
  expect(fixed('<b>{$a}</b>', { setUp: `if ($b) $s->assign('a', '<i>none</i>');` }).doubt).toBeDefined();
  expect(fixed('<b>{$a}</b>', { setUp: '$s->assign(defaults());' }).doubt).toBeDefined();
  expect(fixed(`{if $b}{include 'a.tpl' a='<hr>'}{/if}{$a}`).doubt).toBeDefined();
});

test("suppresses with a comment in the template's delimiters", () => {
  const title = /on this line/;
  expect(fixed('  {$a}', { title }).text).toBe('  {* @phan-suppress-next-line SecurityCheck-XSS *}\n  {$a}');
  expect(fixed('<{$a}>', { title }).text).toBe('<{* @phan-suppress-next-line SecurityCheck-XSS *}>\n<{$a}>');
  expect(fixed('{literal}\na{/literal}{$a}', { title }).text).toBeUndefined();
});
