import { expect, test } from 'vitest';
import { runInputs } from '../../server/src/cli/command';
import { folderWith } from '../support/folders';

function listed(code, ...args) {
  const { output } = runInputs({ args: ['--format=json', ...args], folder: folderWith({ 'a.php': `<?php\n${code}` }) });
  return JSON.parse(output).inputs.map(({ name, source, status, reads }) =>
    `${source} ${name}: ${status} ${reads.flatMap(({ rules }) => rules)}`.trim(),
  );
}

test('says what becomes of each parameter, the worst first', () => {
  expect(
    listed(`if (!ctype_digit($_GET['id'])) exit;
    $page = (int) $_GET['page'];
    $name = isset($_POST['name']) ? $_POST['name'] : '';
    echo htmlspecialchars($name);
    store($_COOKIE['theme'], $_POST['user']['mail']);
    system($_GET['first'] . $_GET['second'] . escapeshellarg($_GET['third']));
    $order = $_GET['order'];
    if (in_array($order, ['a', 'b'], true)) echo $order;`),
  ).toEqual([
    '$_GET first: reaches a sink SecurityCheck-ShellInjection',
    '$_GET second: reaches a sink SecurityCheck-ShellInjection',
    '$_COOKIE theme: unchecked',
    '$_POST user[mail]: unchecked',
    '$_POST name: escaped',
    '$_GET page: escaped',
    '$_GET third: escaped',
    '$_GET id: validated',
    '$_GET order: validated',
  ]);
});

test("knows a project's own accessors, and a framework's", () => {
  expect(
    listed(`function field($name) { return trim($_POST[$name]); } echo field('title'); keep(field('body'));`),
  ).toEqual([
    '$_POST *: reaches a sink SecurityCheck-XSS',
    'field() title: reaches a sink SecurityCheck-XSS',
    'field() body: unchecked',
  ]);
  expect(listed(`Route::get('/a/{slug}', fn ($slug) => keep($slug, request('sort')));`, '--framework=laravel')).toEqual(
    ['a closure slug: unchecked', 'request() sort: unchecked'],
  );
});

test('the text lists each read', () => {
  const folder = folderWith({ 'a.php': '<?php echo $_GET["a\x1b"];' });
  const { status, output } = runInputs({ args: [], folder, usesColour: false });
  expect([status, output]).toEqual([
    0,
    'a\ufffd from $_GET: reaches a sink\n  a.php:1:12 reaches a sink (XSS)\n\n1 input: 1 reaching a sink, 0 unchecked.\n',
  ]);
});
