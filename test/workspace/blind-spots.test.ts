import { rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { problemsIn } from '../../server/src/results/results';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { Project } from '../../server/src/workspace/project';
import { folderWith, write } from '../support/folders';

const PAGE = { 'index.php': '<?php' };
const XSS = '<?php echo $_GET[0];';
const requiring = (...names) => JSON.stringify({ require: Object.fromEntries(names.map((name) => [name, '*'])) });
const run = (folder, ...args) => runScan({ args: ['--format=json', ...args], folder, usesColour: false });
const idsOf = (problems) => problems.map(({ message }) => /"([^"]+)" to "acknowledged"/.exec(message)?.[1] ?? message);
const noticesIn = (folder, ...args) => idsOf(JSON.parse(run(folder, ...args).output).problems);
const plainFiles = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`p${n}.php`, '<?php']));

test.each([
  [
    'codeigniter',
    { 'composer.json': requiring('codeigniter4/framework'), 'phaint.json': '{ "frameworks": ["none"] }' },
  ],
  ['codeigniter', { 'system/core/CodeIgniter.php': '<?php', 'phaint.json': '{ "dependencies": ["system"] }' }],
  ['codeigniter', { 'h.php': `<?php defined('BASEPATH') OR exit('No direct script access allowed');` }],
  ['codeigniter', { 'h.php': `<?php if ( ! defined("BASEPATH")) { die(); }` }],
  ['codeigniter', { ...plainFiles, 'a.php': '<?php class A extends CI_Controller {}' }],
  ['yii', { 'web/app/composer.json': requiring('yiisoft/yii2') }],
  ['yii', { 'a.php': '<?php namespace app; use yii\\web\\Controller; class A extends Controller {}' }],
  [
    'cakephp',
    {
      'composer.json': requiring('cakephp/cakephp'),
      'phaint.json': '{ "paths": ["index.php"], "frameworks": ["none"] }',
    },
  ],
  ['drupal', { 'composer.json': '{ "type": "drupal-module" }', 'phaint.json': '{ "frameworks": ["none"] }' }],
  ['joomla', { 'a.php': `<?php \\defined('_JEXEC') or die;`, 'phaint.json': '{ "frameworks": ["none"] }' }],
  ['laminas', { 'a.php': '<?php class A extends Zend_Controller_Action {}' }],
  ['slim2', { 'a.php': '<?php $app = new \\Slim\\Slim();' }],
  ['flight', { 'a.php': '<?php Flight::start();' }],
  ['moodle', { 'version.php': `<?php defined('MOODLE_INTERNAL') || die();` }],
  ['craft', { 'composer.json': requiring('craftcms/cms', 'yiisoft/yii2') }],
  ['latte', { 'a.latte': '{$q}', 'b.latte': '{$q}', 'composer.json': requiring('latte/latte') }],
  ['volt', { 'a.volt': '{{ q }}' }],
  ['mustache', { 'a.php': '<?php $m = new Mustache_Engine;' }],
  ['plates', { 'composer.json': requiring('league/plates') }],
  ['fluid', { 'Resources/Private/Templates/A.html': '<f:format.raw>{a}</f:format.raw>' }],
  ['.module', { 'a.module': XSS, 'b/b.module': XSS }],
  ['.ctp', { 'a.ctp': '<b><?= $a ?></b>' }],
  ['.tpl', { 'a.tpl': '<b><?php echo "{$a}" ?></b>' }],
  ['.php5', { 'a.PHP5': XSS }],
  ['.html', { 'a.html': `${'<p>'.repeat(50_000)}${XSS}` }],
  ['scripts', { 'bin/deploy': `#!/usr/bin/env php\n${XSS}` }],
])('%s is named once, until it is acknowledged: case %#', (id, files) => {
  const folder = folderWith({ ...PAGE, ...files });
  expect(noticesIn(folder)).toEqual([id]);
  expect(run(folder, 'index.php', '--fail-on-problems').status).toBe(2);
  write(folder, { 'phaint.json': JSON.stringify({ ...JSON.parse(files['phaint.json'] ?? '{}'), acknowledged: [id] }) });
  expect(run(folder, '--fail-on-problems')).toMatchObject({ status: 0, errors: '' });
});

test.each([
  [
    'a dev dependency',
    { 'composer.json': '{ "require-dev": { "yiisoft/yii2": "*" }, "suggest": { "latte/latte": "" } }' },
  ],
  [
    'components',
    { 'composer.json': requiring('nette/utils', 'laminas/laminas-diactoros', 'cakephp/chronos', 'joomla/string') },
  ],
  [
    'frameworks with a model',
    { 'composer.json': requiring('slim/slim', 'laravel/framework', 'twig/twig'), artisan: XSS },
  ],
  [
    'a transitive dependency',
    {
      'vendor/a/b/composer.json': requiring('latte/latte'),
      'vendor/yiisoft/yii2/BaseYii.php': '<?php',
      'vendor/a/b/c.module': XSS,
      'lib/pdf/composer.json': requiring('latte/latte'),
    },
  ],
  ['one borrowed file', { ...plainFiles, 'Zip.php': `<?php defined('BASEPATH') OR exit;` }],
  [
    "a project's own guard",
    { 'a.php': `<?php define('BASEPATH', __DIR__);`, 'b.php': `<?php defined('BASEPATH') or exit;` },
  ],
  ['a class that only has the name', { 'a.php': '<?php namespace App; class A extends Flight {} Flight::start();' }],
  [
    "JavaScript's templates",
    { 'a.mustache': '{{{a}}}', 'a.hbs': '{{a}}', 'a.tpl': '<%= a %> ${$b} {{$index}}', 'a.html': '{{a}}' },
  ],
  [
    'texts about PHP',
    { 'a.md': XSS, README: XSS, 'docs/a.html': XSS, 'a.html': '&lt;?php <?xml', 'a.xml': `<a>${XSS}</a>`, 'a.js': XSS },
  ],
  [
    'patterns and tests',
    { 'a.stub': XSS, 'config.php.dist': XSS, 'stubs/a.tpl': XSS, 'tests/app/composer.json': requiring('yiisoft/yii2') },
  ],
  ['its own class of the same name', { 'a.php': '<?php class Base {}', 'b.php': '<?php Base::instance();' }],
  ['an archive', { tool: '#!/usr/bin/env php\n<?php __HALT_COMPILER();' }],
  ['a shell script', { deploy: `#!/bin/sh\necho '${XSS}'` }],
  [
    'what is left out',
    { '.gitignore': 'a.ctp', 'a.ctp': XSS, 'old/a.ctp': XSS, 'phaint.json': '{ "exclude": ["old"] }' },
  ],
])('no notice for %s', (_, files) => expect(noticesIn(folderWith({ ...PAGE, ...files }))).toEqual([]));

test('an example counts if it is what is scanned', () => {
  const folder = folderWith({ ...PAGE, 'phaint.json': '{}', 'examples/shop/a.php': '<?php Flight::start();' });
  expect([noticesIn(folder), noticesIn(folder, 'examples/shop')]).toEqual([[], ['flight']]);
});

test('doing what a notice says has the files analysed', () => {
  const configuration = '{ "extensions": ["module", "./bin/deploy"] }';
  const folder = folderWith({ 'a.module': XSS, 'bin/deploy': XSS, 'phaint.json': configuration });
  expect(JSON.parse(run(folder).output)).toMatchObject({
    findings: [{ file: 'a.module' }, { file: 'bin/deploy' }],
    problems: [],
  });
});

test('notices follow the disk, with the cache and in an open project', () => {
  const root = folderWith(PAGE);
  const project = new Project({ root, configurationFolder: root, selection: [''], configuration: DEFAULTS });
  const after = (changed, isNews, expected) => {
    expect(project.refresh(changed)).toBe(isNews);
    project.work();
    expect([idsOf(problemsIn(project.analysed)), noticesIn(root)]).toEqual([expected, expected]);
  };
  after('', true, []);
  write(root, { 'm/a.module': XSS, 'm/composer.json': requiring('drupal/core'), 'm/a.css': '' });
  after('m', true, ['.module', 'drupal']);
  after('m/a.css', false, ['.module', 'drupal']);
  write(root, { 'm/a.module': 'text' });
  after('m/a.module', true, ['drupal']);
  rmSync(path.join(root, 'm'), { recursive: true });
  after('m', true, []);
});
