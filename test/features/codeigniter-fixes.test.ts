import { expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

const VERSIONS = {
  3: ['codeigniter/framework', `class A extends CI_Controller { function b() { $a = $this->input->get('a');`],
  4: [
    'codeigniter4/framework',
    `class A extends CodeIgniter\\Controller { function b() { $db = db_connect(); $a = $this->request->getGet('a');`,
  ],
};

test.each([
  [3, 'echo "<b>$a</b>";', 'echo "<b>" . html_escape($a) . "</b>";'],
  [3, `$this->db->query("SELECT 1 WHERE a = '$a'");`, `$this->db->query("SELECT 1 WHERE a = ?", [(string) $a]);`],
  [3, `$this->db->where("a = '$a'");`, `$this->db->where("a = " . $this->db->escape((string) $a));`],
  [3, '$this->db->order_by($a);', undefined],
  [4, 'echo "<b>$a</b>";', 'echo "<b>" . esc($a) . "</b>";'],
  [4, `$db->query("SELECT 1 WHERE a = '$a'");`, `$db->query("SELECT 1 WHERE a = ?", [(string) $a]);`],
])('version %i: %s', (version, code, expected) => {
  const [name, start] = VERSIONS[version];
  const text = `<?php ${start}\n${code}\n} }`;
  const files = { 'a.php': text, 'composer.json': JSON.stringify({ require: { [name]: '*' } }) };
  const { codebase, findings, report } = analyse(files, { frameworks: ['codeigniter'] });
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find(({ title }) =>
    /^(?:Escape|Use|Bind)/.test(title),
  );
  const fixed = fix && applyEdits(text, fix.edits);
  expect(fixed?.split('\n')[1]).toBe(expected);
  codebase.setFile('a.php', fixed ?? text);
  expect(report().findings).toHaveLength(fixed ? 0 : 1);
});
