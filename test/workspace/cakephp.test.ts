import { expect, test } from 'vitest';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { environmentOf } from '../../server/src/workspace/frameworks';
import { folderWith } from '../support/folders';

const composer = (json) => ({ 'composer.json': JSON.stringify(json) });

test.each([
  [composer({ require: { 'cakephp/cakephp': '^5.0' } }), true],
  [composer({ type: 'cakephp-plugin' }), true],
  [{ 'app/Controller/PostsController.php': '<?php\nclass PostsController extends AppController {}' }, true],
  [{ 'View/Helper/MapHelper.php': `<?php App::uses('AppHelper', 'View/Helper');` }, true],
  [{ 'src/Controller/Admin/AController.php': '<?php namespace A\\Controller; use Cake\\Event\\Event;' }, true],
  [composer({ require: { 'cakephp/chronos': '*', 'cakephp/database': '*' } }), false],
  [{ 'src/Controller/AController.php': '<?php namespace App\\Controller; use Cake\\Chronos\\Chronos;' }, false],
  [{ 'src/Controller/AController.php': '<?php namespace App\\Controller; class A extends AppController {}' }, false],
  [{ 'lib/Inflector.php': `<?php App::uses('String', 'Utility');` }, false],
])('%j is CakePHP: %s', (files, isUsed) => {
  expect(environmentOf(folderWith(files), DEFAULTS, new Map()).frameworks).toEqual(isUsed ? ['cakephp'] : []);
});
