import { expect, test } from 'vitest';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { environmentOf } from '../../server/src/workspace/frameworks';
import { folderWith } from '../support/folders';

const requiring = (name) => ({ 'composer.json': JSON.stringify({ require: { [name]: '*' } }) });

test.each([
  [{ 'shop.php': '<?php\n/**\n * Plugin Name: Shop\n */' }, ['wordpress']],
  [{ 'style.css': '/*\nTheme Name: Plain\n*/' }, ['wordpress']],
  [{ 'index.php': '<?php // Silence.', 'shop/shop.php': '<?php // Plugin Name: Shop' }, ['wordpress']],
  [{ 'index.php': "<?php\nrequire 'start.php';", 'plugins/shop.php': '<?php // Plugin Name: Shop' }, []],
  [{ 'wp-includes/version.php': '<?php' }, ['wordpress']],
  [requiring('laravel/framework'), ['laravel']],
  [requiring('symfony/framework-bundle'), ['symfony']],
  [requiring('typo3/cms-core'), ['typo3']],
  [requiring('symfony/console'), []],
  [{ 'index.php': '<?php echo "Plugin Name";' }, []],
])('%j shows %j', (files, frameworks) => {
  expect(environmentOf(folderWith(files), DEFAULTS, new Map()).frameworks).toEqual(frameworks);
});
