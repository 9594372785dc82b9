import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { environmentOf } from '../../server/src/workspace/frameworks';
import { folderWith } from '../support/folders';

const manifest = (type: string) => `<?xml version="1.0"?>\n<extension version="3.9" type="${type}"></extension>`;
const GUARDED = "<?php defined('_JEXEC') or die;";
const APPLICATION = { 'index.php': '<?php', 'login.php': '<?php', 'search.php': '<?php' };

test.each([
  [{ 'shop.xml': manifest('component') }, true],
  [{ 'src/administrator/components/com_shop/shop.xml': manifest('component') }, true],
  [{ 'plugins/system/shop/shop.xml': manifest('plugin') }, true],
  [{ 'composer.json': '{ "type": "joomla-module" }' }, true],
  [{ 'libraries/src/Application/CMSApplication.php': '<?php' }, true],
  [{ 'a/b.php': GUARDED, 'a/c.php': GUARDED, 'build.php': '<?php' }, true],
  [{ ...APPLICATION, 'bridges/joomla/shop.xml': manifest('plugin'), 'bridges/joomla/shop.php': GUARDED }, false],
  [{ ...APPLICATION, 'composer.json': '{ "require": { "joomla/string": "*" } }' }, false],
  [{ 'phpunit.xml': '<phpunit><extensions><extension class="Timer"/></extensions></phpunit>' }, false],
])('%j is Joomla: %j', (files, isJoomla) => {
  expect(environmentOf(folderWith(files), DEFAULTS, new Map()).frameworks).toEqual(isJoomla ? ['joomla'] : []);
});

test("Joomla's libraries are a dependency, and an extension's are not", () => {
  const flaw = '<?php echo $_GET[0];';
  const folder = folderWith({
    'libraries/cms.php': '<?php',
    'libraries/src/Application/CMSApplication.php': flaw,
    'libraries/joomla/factory.php': flaw,
    'libraries/shop/src/cart.php': flaw,
  });
  const { findings } = JSON.parse(runScan({ args: ['--format=json'], folder, usesColour: false }).output);
  expect(findings.map(({ file }) => file)).toEqual(['libraries/shop/src/cart.php']);
});
