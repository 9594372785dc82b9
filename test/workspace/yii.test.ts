import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { environmentOf } from '../../server/src/workspace/frameworks';
import { folderWith } from '../support/folders';

const CONTROLLER = '<?php use yii\\web\\Controller; class SiteController extends Controller {}';

test.each([
  [{ 'composer.json': '{ "require": { "yiisoft/yii2": "*" } }' }, ['yii']],
  [{ 'composer.json': '{ "type": "yii2-extension" }' }, ['yii']],
  [{ 'site/frontend/web/index.php': '<?php (new yii\\web\\Application($config))->run();' }, ['yii']],
  [{ 'controllers/SiteController.php': CONTROLLER }, ['yii']],
  [{ 'Module.php': '<?php class Module extends \\yii\\base\\Module {}' }, ['yii']],
  [{ 'src/bridges/yii/controllers/SiteController.php': CONTROLLER }, []],
  [{ 'protected/controllers/SiteController.php': '<?php class SiteController extends CController {}' }, []],
])('%j shows %j', (files, frameworks) => {
  expect(environmentOf(folderWith(files), DEFAULTS, new Map()).frameworks).toEqual(frameworks);
});

test('a copy of Yii is a dependency, and the model wins over its code', () => {
  const folder = folderWith({
    'yii2/BaseYii.php': '<?php namespace yii; class BaseYii { public static $app; } echo $_GET[0];',
    'yii2/web/Response.php': '<?php namespace yii\\web; class Response { const FORMAT_JSON = "json"; public $format; }',
    'yii2/web/Request.php': '<?php namespace yii\\web; class Request { function get($name) { return 1; } }',
    'controllers/SiteController.php': `<?php class SiteController extends yii\\web\\Controller {
      function actionPage() { return Yii::$app->request->get('a'); }
      function actionData($a) { Yii::$app->response->format = yii\\web\\Response::FORMAT_JSON; return $a; }
    }`,
  });
  const { findings } = JSON.parse(runScan({ args: ['--format=json'], folder, usesColour: false }).output);
  expect(findings.map(({ file, line }) => `${file}:${line}`)).toEqual(['controllers/SiteController.php:2']);
});
