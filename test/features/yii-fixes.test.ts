import { expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

const START = '<?php class Post extends yii\\db\\ActiveRecord {} $a = Yii::$app->request->get("a");\n';

test.each([
  ['echo "<b>$a</b>";', 'echo "<b>" . \\yii\\helpers\\Html::encode((string) $a) . "</b>";'],
  [
    'echo yii\\helpers\\Html::tag("b", $a);',
    'echo yii\\helpers\\Html::tag("b", \\yii\\helpers\\Html::encode((string) $a));',
  ],
  [
    `Yii::$app->db->createCommand("SELECT * FROM post WHERE title = '$a'")->queryAll();`,
    `Yii::$app->db->createCommand("SELECT * FROM post WHERE title = :a", [':a' => (string) $a])->queryAll();`,
  ],
  [`Post::find()->where("title = '$a'");`, `Post::find()->where("title = " . Yii::$app->db->quoteValue((string) $a));`],
  ['Post::find()->orderBy($a);', undefined],
  ['Post::find()->where([$a => 1]);', undefined],
  ['Post::find()->where($a);', undefined],
])('%s', (code, expected) => {
  const files = { 'a.php': START + code };
  const { codebase, findings, report } = analyse(files, { frameworks: ['yii'] });
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find(
    ({ title }) => !/^(?:Suppress|Annotate|Mark|Declare)/.test(title),
  );
  const text = fix && applyEdits(files['a.php'], fix.edits);
  expect(text?.slice(START.length)).toBe(expected);
  if (text === undefined) return;
  codebase.setFile('a.php', text);
  expect(report()).toMatchObject({ findings: [], problems: [] });
});
