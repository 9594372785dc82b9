import { expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

const START = '<?php\n/** Implements hook_init(). */\nfunction shop_init() { $a = trim($_GET["a"]); ';
const OLD = { 'shop.info': 'core = 7.x' };
const NEW = { 'shop.info.yml': 'type: module' };

test.each([
  [OLD, 'drupal_set_message("<b>$a</b>");', 'drupal_set_message("<b>" . check_plain($a) . "</b>");'],
  [OLD, "$b = array('#markup' => '<b>' . $a);", "$b = array('#markup' => '<b>' . check_plain($a));"],
  [OLD, "$b['#prefix'] = '<b>' . $a;", "$b['#prefix'] = '<b>' . check_plain($a);"],
  [
    OLD,
    `db_query("SELECT 1 FROM {t} WHERE a = '$a'");`,
    `db_query("SELECT 1 FROM {t} WHERE a = :a", array(':a' => $a));`,
  ],
  [OLD, `db_query("SELECT 1 FROM {t} WHERE a = '$a' AND b = :b", array(':b' => 1));`, undefined],
  [
    NEW,
    "\\Drupal\\Core\\Render\\Markup::create('<b>' . $a);",
    "\\Drupal\\Core\\Render\\Markup::create('<b>' . \\Drupal\\Component\\Utility\\Html::escape($a));",
  ],
  // The text would no longer be the one that has a translation.
  [NEW, 't($a);', undefined],
])('%j: %s', (manifest, code, expected) => {
  const text = `${START}${code} }`;
  const { codebase, findings, report } = analyse({ ...manifest, 'shop.module': text }, { frameworks: ['drupal'] });
  expect(findings).toHaveLength(1);
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find(({ title }) =>
    /^(?:Escape|Bind|Use)/.test(title),
  );
  const fixed = fix && applyEdits(text, fix.edits);
  expect(fixed?.slice(START.length, -2)).toBe(expected);
  if (!fixed) return;
  codebase.setFile('shop.module', fixed);
  expect(report()).toEqual({ findings: [], problems: [] });
});
