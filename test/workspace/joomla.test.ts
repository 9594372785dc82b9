import { expect, test } from 'vitest';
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
