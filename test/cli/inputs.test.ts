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

test('leaves out what only asks or tells a request something', () => {
  const code = `function f(\\Symfony\\Component\\HttpFoundation\\Request $r) {
    if ($r->isXmlHttpRequest() || $r->isFromApp()) $r->setLocale('de');
    $r->remember('a');
    keep($r->get('page', 'first'), $r->get($name, 'none'));
    echo $r->badge();
  }`;
  expect(listed(code, '--framework=symfony')).toEqual([
    'badge() *: reaches a sink SecurityCheck-XSS',
    'get() *: unchecked',
    'get() page: unchecked',
  ]);
});

test('a function that adds an input of its own choice is no accessor', () => {
  expect(listed(`function rack($id) { return $GLOBALS['racks'][$id] . $_GET['p']; } keep(rack('top'));`)).toEqual([
    '$_GET p: unchecked',
  ]);
});

test('an accessor may hold a copy of the request', () => {
  const code = `class Input {
    function __construct() { $this->all = $_GET; }
    function text($name) { return $this->all[$name]; }
  }
  $input = new Input();
  function page() { global $input; echo $input->text('title'); keep($input->text('body')); }`;
  expect(listed(code)).toEqual([
    '$_GET *: reaches a sink SecurityCheck-XSS',
    'text() title: reaches a sink SecurityCheck-XSS',
    'text() body: unchecked',
  ]);
});

test('every input of a finding reaches a sink, also through shared state', () => {
  const code = `class Visit { static $name; static $other; }
  function a() { Visit::$name = $_GET['a']; }
  function b() { Visit::$name = $_GET['b']; Visit::$other = $_GET['c']; }
  function greet() { echo Visit::$name; }`;
  expect(listed(code)).toEqual([
    '$_GET a: reaches a sink SecurityCheck-XSS',
    '$_GET b: reaches a sink SecurityCheck-XSS',
    '$_GET c: unchecked',
  ]);
});

test('array_key_exists() only asks for its key', () => {
  expect(listed(`if (array_key_exists('debug', $_GET)) keep();`)).toEqual(['$_GET debug: validated']);
});

test("a template's reads have the template's own names", () => {
  const folder = folderWith({
    'templates/a.html.twig': `{{ app.request.cookies.get('theme')|raw }}`,
    'a.php': '<?php',
  });
  const { inputs } = JSON.parse(runInputs({ args: ['--format=json', '--framework=symfony'], folder }).output);
  expect(inputs).toMatchObject([{ name: 'theme', source: 'app.request.cookies.get()', status: 'reaches a sink' }]);
});
