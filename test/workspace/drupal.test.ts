import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { environmentOf } from '../../server/src/workspace/frameworks';
import { folderWith } from '../support/folders';

const XSS = '<?php echo $_GET[0];';
const PAGES = { 'a.php': '<?php', 'b.php': '<?php', 'lib/c.php': '<?php' };
const frameworksOf = (files) => environmentOf(folderWith(files), DEFAULTS, new Map()).frameworks;

function scan(files, ...args) {
  const { output } = runScan({ args: ['--format=json', ...args], folder: folderWith(files), usesColour: false });
  const { findings, problems } = JSON.parse(output);
  return [...findings.map(({ file, line, confidence }) => `${file}:${line} ${confidence}`), ...problems];
}

test.each([
  { 'composer.json': '{ "require": { "drupal/core-recommended": "^11" } }' },
  { 'shop.info.yml': 'name: Shop\ntype: theme' },
  { 'shop/shop.info': 'name = Shop\ncore = 7.x', 'shop/shop.inc': '<?php' },
  { ...PAGES, 'sites/all/modules/shop/shop.info': 'core = "7.x"' },
])('Drupal is detected in %j', (files) => expect(frameworksOf(files)).toEqual(['drupal']));

test.each([
  { 'build.info': 'name = Shop' },
  { 'service.info.yml': 'type: web' },
  { ...PAGES, 'integrations/drupal/shop.info.yml': 'type: module', 'integrations/drupal/src/A.php': '<?php' },
])('it is not in %j', (files) => expect(frameworksOf(files)).toEqual([]));

test('its extensions are read, and a broken table of routes stops nothing', () => {
  const names = ['a.engine', 'a.install', 'a.module', 'a.profile', 'a.theme'];
  const files = { 'a.info.yml': 'type: module', 'a.routing.yml': 'a: [b', 'a.services.yml': 'services: 1' };
  expect(scan({ ...files, ...Object.fromEntries(names.map((name) => [name, XSS])) })).toEqual(
    names.map((name) => `${name}:1 high`),
  );
});

test('a plain redirect, and what only a restricted permission can save, are low', () => {
  const form = (name) => `<?php class ${name} extends Drupal\\Core\\Form\\ConfigFormBase {
    function submitForm(array &$form, $form_state) { $this->config('a')->set('${name}', $form_state->getValue('x')); } }`;
  const route = (name) =>
    `${name}: { path: /, defaults: { _form: ${name} }, requirements: { _permission: ${name} } }\n`;
  const files = {
    'a.info.yml': 'type: module',
    'a.permissions.yml': 'Root: { restrict access: true }\nEditor: { title: Edit }',
    'a.routing.yml': route('Root') + route('Editor'),
    'Root.php': form('Root'),
    'Editor.php': form('Editor'),
    'a.module': `<?php echo Drupal::config('a')->get('Root');
      echo Drupal::config('a')->get('Editor');
      new Symfony\\Component\\HttpFoundation\\RedirectResponse($_GET['to']);`,
  };
  expect(scan(files, '--confidence=low')).toEqual(['a.module:1 low', 'a.module:2 medium', 'a.module:3 low']);
});

test.each([
  [{ 'web/core/lib/Drupal.php': XSS, 'web/modules/contrib/a/a.module': XSS }, 'web/modules/custom/b/b.module'],
  [
    { 'modules/system/system.info': 'core = 7.x', 'modules/system/system.module': XSS, 'includes/a.inc': XSS },
    'sites/all/modules/b/b.module',
  ],
])('a copy of Drupal is a dependency: %j', (copy, own) => {
  expect(scan({ ...copy, [own]: XSS })).toEqual([`${own}:1 high`]);
});
