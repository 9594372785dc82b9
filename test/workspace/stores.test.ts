import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { fixesFor } from '../../server/src/features/fixes';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';
import { checkProject, folderWith } from '../support/folders';

const SAVE = `<?php mysql_query("UPDATE shop_items SET name = '" . addslashes($_POST['a']) . "', size = '" . addslashes($_POST['b']) . "'");`;
const READ = `<?php $item = mysql_fetch_assoc(mysql_query('SELECT * FROM shop_items'));`;

test('a file of SQL says which columns hold no text', () =>
  checkProject({
    'install/schema.sql': 'CREATE TABLE `shop_items` (`name` VARCHAR(80), `size` INT NOT NULL);',
    'save.php': SAVE,
    'show.php': `${READ}\necho $item['name']; #! XSS\necho $item['size'];`,
  }));

test('the trace shows where the value is saved and where it is read back', () => {
  const folder = folderWith({ 'save.php': SAVE, 'show.php': `${READ} echo $item['name'];` });
  const [{ trace, confidence }] = JSON.parse(runScan({ args: ['--format=json'], folder }).output).findings;
  expect(trace.map(({ file, message }) => `${file} ${message}`)).toEqual(
    expect.arrayContaining([
      'save.php Saved in the table "shop_items"',
      'show.php Read back from the table "shop_items"',
    ]),
  );
  expect(confidence).toBe('medium');
});

test('mending the write clears the finding at the read', () => {
  const { codebase, report } = analyse({ 'show.php': `${READ} echo $item['name'];` });
  const count = (save) => {
    codebase.setFile('save.php', save, 'own');
    return report().findings.length;
  };
  expect([SAVE, SAVE.replace("$_POST['a']", "htmlspecialchars($_POST['a'])"), SAVE].map(count)).toEqual([1, 0, 1]);
});

test('a fix escapes at the output, and is not applied unasked', () => {
  const { codebase, findings } = analyse({ 'save.php': SAVE, 'show.php': `${READ} echo '<b>' . $item['name'];` });
  const fixes = fixesFor(codebase, findings[0], findings, DEFAULTS).filter(({ title }) => title.startsWith('Escape'));
  expect(fixes.map(({ path, doubt }) => [path, doubt !== undefined])).toEqual([['show.php', true]]);
});
