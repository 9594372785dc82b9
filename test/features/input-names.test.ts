import { expect, test } from 'vitest';
import { analyse } from '../support/check';

const messagesOf = (code) =>
  analyse({ 'a.php': `<?php\nuse Illuminate\\Http\\Request;\n${code}` }, { frameworks: ['laravel'] }).findings.map(
    ({ message }) => message,
  );
const namesIn = (code) =>
  messagesOf(code).map((message) => /^Untrusted input from (.*?) (?:reaches|is) /.exec(message)[1]);

const PARAM = 'function param($name, $default = null) { return $_GET[$name] ?? $default; }';
const input = (copy) => `class Input {
  private $all;
  function __construct() { ${copy} }
  function str($name) { return (string) $this->all[$name]; }
}`;
const STORE = `class Store {
  static $all;
  static function set($key, $value) { self::$all[$key] = $value; }
  static function get($key) { return self::$all[$key]; }
}`;

test.each([
  ["$request->input('q')", "function f(Request $request) { echo $request->input('q'); }"],
  ['$request->q', 'function f(Request $request) { echo $request->q; }'],
  ["request('q')", "echo request('q');"],
  ["filter_input(INPUT_GET, 'q')", "echo filter_input(INPUT_GET, 'q');"],
  ["fetch('q')", "/** @return-taint tainted */ function fetch($name) {} echo fetch('q');"],
  ['$slug', "Route::get('/{slug}', function ($slug) { echo $slug; });"],
  ["…->input('q')", `function f(Request $${'long'.repeat(15)}) { echo $${'long'.repeat(15)}->input('q'); }`],
])('a message names the code that reads the input: %s', (name, code) => expect(namesIn(code)).toEqual([name]));

test.each([
  ["param('id')", `${PARAM} echo param('id');`],
  ["param(name: 'id')", `${PARAM} echo param(name: 'id');`],
  ['param(Keys::ID)', `${PARAM} class Keys { const ID = 'id'; } echo param(Keys::ID);`],
  ["text('id')", `${PARAM} function text($key) { return trim(param($key)); } echo text('id');`],
  ["param('id', $or)", `${PARAM} function id($or) { return param('id', $or); } echo id('none');`],
  ["field('id')", "function field($name) { return $_POST['form'][$name]; } echo field('id');"],
  ["read(true, 'id')", "function read($trims, $name) { return $_GET[$name]; } echo read(true, 'id');"],
  ["query('id')", "function query($name) { return filter_input(INPUT_GET, $name); } echo query('id');"],
  ["ask('id')", "function ask($name) { return request()->input($name); } echo ask('id');"],
  ["$in->str('id')", `${input('$this->all = $_REQUEST;')} $in = new Input(); echo $in->str('id');`],
  [
    "$INPUT->str('id')",
    `${input('$this->all = &$_REQUEST;')} $INPUT = new Input(); function f() { global $INPUT; echo $INPUT->str('id'); }`,
  ],
  [
    "$in->str('key')",
    `${input('foreach ($_GET as $k => $v) $this->all[$k] = $v;')} function f(Input $in) { echo $in->str('key'); }`,
  ],
])("a message names the call that gives a project's getter its key: %s", (name, code) =>
  expect(namesIn(code)).toEqual([name]),
);

test.each([
  ['no call has a key', '$_GET[$name]', `${PARAM} echo param(key_of());`],
  ['the source has its own key', "$_GET['id']", "function id($or) { return $_GET['id'] ?? $or; } echo id('none');"],
  [
    'it is the default of a getter',
    "$_POST['b']",
    "function option($name, $or) { return OPTIONS[$name] ?? $or; } echo option('a', $_POST['b']);",
  ],
  ['it is kept under another key', "$_GET['t']", `${STORE} Store::set('title', $_GET['t']); echo Store::get('title');`],
  [
    'a part of it is kept under another key',
    '$_GET',
    `${STORE} $all = $_GET; Store::set('title', $all['t']); echo Store::get('title');`,
  ],
])('a message names the source where %s', (_, name, code) => expect(namesIn(code)).toEqual([name]));

test('each call of a getter is named for its own key, and once', () => {
  const [first, second] = messagesOf(`${PARAM} echo param('a'); echo param('b') . param('b') . param('c');`);
  expect(first).toMatch(/^Untrusted input from param\('a'\) reaches/);
  expect(second.match(/param\(.*?\)|\$_GET/g).sort()).toEqual(["param('b')", "param('c')"]);
});

test('an escaper is named without its arguments', () => {
  const { findings } = analyse(
    { 'a.php': "<?php echo htmlspecialchars(htmlspecialchars($_GET['a']));" },
    { rules: { 'SecurityCheck-DoubleEscaped': true } },
  );
  expect(findings[0].message).toMatch(/^Text that htmlspecialchars\(\) has already escaped/);
});

test('a check of one key of the request does not lend its name to the others', () => {
  const branch = (mode) => `if ($_POST['mode'] == '${mode}' && isset($_POST['id'])) echo $_POST['id'];`;
  expect(namesIn(`${branch('show')} else ${branch('edit')}`)).toEqual(["$_POST['id']", "$_POST['id']"]);
});
