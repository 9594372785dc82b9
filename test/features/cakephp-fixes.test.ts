import { expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

const CONTROLLER = `<?php class PostsController extends AppController {
  public function view() { $this->set('a', $this->request->getQuery('a')); $this->set('b', trim($_GET['b'])); } }`;

function fixed(path, text) {
  const files = { 'Controller/PostsController.php': CONTROLLER, [path]: text };
  const { codebase, findings, report } = analyse(files, { frameworks: ['cakephp'] });
  expect(findings).toHaveLength(1);
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find(({ title }) => title.startsWith('Escape'));
  if (!fix) return undefined;
  const changed = applyEdits(files[fix.path], fix.edits);
  codebase.setFile(fix.path, changed);
  expect(report()).toMatchObject({ findings: [], problems: [] });
  return changed;
}

test.each([
  ['<b><?= $b ?></b>', '<b><?= h($b) ?></b>'],
  [`<b><?= $this->request->query('c') ?></b>`, `<b><?= h($this->request->query('c')) ?></b>`],
  [`<?= $this->Html->tag('b', $b) ?>`, `<?= $this->Html->tag('b', h($b)) ?>`],
  [`<?= $this->Html->link('c', $b) ?>`, undefined],
])('in a view: %s', (before, after) => {
  expect(fixed('View/Posts/view.ctp', before)).toBe(after);
});

test('a script that is requested directly has no h()', () => {
  expect(fixed('webroot/ping.php', `<?php echo trim($_GET['c']);`)).toContain('htmlspecialchars(');
});
