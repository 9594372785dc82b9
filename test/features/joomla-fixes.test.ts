import { expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

const START = `<?php $db = JFactory::getDbo(); $query = $db->getQuery(true);
$a = JFactory::getApplication()->input->getString('a');\n`;

function fixed(code: string) {
  const { codebase, findings, report } = analyse({ 'a.php': START + code }, { frameworks: ['joomla'] });
  expect(findings).toHaveLength(1);
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find(({ title }) => /^Escape/.test(title));
  if (!fix) return undefined;
  const text = applyEdits(START + code, fix.edits);
  codebase.setFile(fix.path, text);
  expect(report()).toMatchObject({ findings: [], problems: [] });
  return text.slice(START.length);
}

test.each([
  [
    `$db->setQuery("SELECT 1 FROM t WHERE a = '$a'");`,
    '$db->setQuery("SELECT 1 FROM t WHERE a = " . $db->quote((string) $a));',
  ],
  [`$query->where("a = '$a'");`, '$query->where("a = " . $query->quote((string) $a));'],
  [`$query->where("a LIKE '%$a%'");`, `$query->where("a LIKE " . $query->quote('%' . $a . '%'));`],
  // A quoted column would no longer sort.
  ['$query->order($a);', undefined],
  ['$query->select("id, $a");', undefined],
  // A missing field is null, and the filter leaves entities that must not be escaped again.
  [
    `?><b title="<?= JRequest::getVar('b') ?>">`,
    `?><b title="<?= htmlspecialchars((string) JRequest::getVar('b'), ENT_QUOTES, 'UTF-8', false) ?>">`,
  ],
])('%s', (code, expected) => {
  expect(fixed(code)).toBe(expected);
});
