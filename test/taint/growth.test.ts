/* A program that grows, or whose files get other names, keeps its findings and their confidences. */
import { describe, expect, test } from 'vitest';
import { analyse, checkTraces, filesOf, gradesOf, placesOf, unmarked } from '../support/check';

const WIDE = 200;
const DEEP = 20;
const SMALL = 2;

/** On one line, so that no finding moves as the program grows. */
const times = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join(' ');
/** What matters stands in the middle, so that a bound loses it whichever end it keeps. */
const around = (count, part, middle) => times(count + 1, (at) => (at === count / 2 ? middle : part(at)));

/** Each is a fixture of the given size. */
const WIDE_PROGRAMS = {
  'calls of the library': (n) => `
    function page() { $a = $_GET['a']; ${times(n, (i) => `error_log('${i}');`)}
      mysql_query("SELECT $a"); #! SQLInjection
      mysql_query('SELECT ' . (int) $a); }`,
  'calls of own functions': (n) => `
    ${times(n, (i) => `function step${i}($x) { return strlen($x); }`)}
    function run($sql) { mysql_query($sql); }
    function page($a) { ${around(n, (i) => `run('SELECT ' . step${i}($a));`, 'run("SELECT $a");')} }
    page($_GET['a']); #! SQLInjection
    page('fixed');`,
  'calls of one function': (n) => `
    function same($x) { return $x; }
    function page() { ${times(n, (i) => `echo same('${i}');`)}
      echo same($_GET['a']); #! XSS
      ${times(n, (i) => `echo same('after ${i}');`)} }`,
  'methods of a class': (n) => `
    class Box { ${around(n, (i) => `function get${i}() { return $this->p${i}; }`, 'function set($x) { $this->x = $x; } function get() { return $this->x; }')} }
    $box = new Box(); $box->set($_GET['a']); $other = new Box(); $other->set('fixed');
    echo $box->get(); #! XSS
    echo $box->get0(), $other->get();`,
  'methods that each write a property': (n) => `
    class Form { ${times(n, (i) => `function set${i}($x) { $this->p${i} = $x; }`)}
      function fill() { ${around(n, (i) => `$this->set${i % n}('fixed');`, "$this->name = $_GET['a'];")} }
      function show() { $this->fill(); echo $this->p0;
        echo $this->name; } } #! XSS`,
  'listeners of a WordPress action': (n) => `
    ${times(n + 1, (i) => `function count${i}($x) { echo strlen($x); }`)}
    function show($x) { echo $x; } #! XSS
    ${around(n, (i) => `add_action('saved', 'count${i}');`, "add_action('saved', 'show');")}
    do_action('saved', $_GET['a']);
    do_action('other', $_GET['a']);`,
  'listeners of a WordPress filter': (n) => `
    ${around(n, (i) => `add_filter('title', function ($x) { return $x . '${i}'; });`, "add_filter('title', function ($x) { return $x . $_GET['a']; });")}
    echo apply_filters('title', 'fixed'); #! XSS
    echo apply_filters('other', 'fixed');`,
  'listeners of an own event class': (n) => `
    class Events { private $all = [];
      function on($name, $listener) { $this->all[$name][] = $listener; }
      function fire($name, $x) { foreach ($this->all[$name] as $listener) $listener($x); } }
    $events = new Events();
    ${around(n, (i) => `$events->on('saved', function ($x) { echo strlen($x) + ${i}; });`, "$events->on('saved', function ($x) { system($x); });")}
    $events->fire('saved', $_GET['a']); #! ShellInjection`,
  'listeners of an own static event class': (n) => `
    class Events { static $all = [];
      static function on($name, $listener) { self::$all[$name][] = $listener; }
      static function fire($name, $x) { foreach (self::$all[$name] as $listener) $listener($x); } }
    ${times(n + 1, (i) => `function count${i}($x) { echo strlen($x); }`)} function run($x) { system($x); }
    function boot() { ${around(n, (i) => `Events::on('saved', 'count${i}');`, "Events::on('saved', 'run');")} }
    function page() { Events::fire('saved', $_GET['a']); } #! ShellInjection`,
  'routes of Laravel': (n) => `
    ${around(n, (i) => `Route::get('/${i}/{a}', [Pages::class, 'page${i}']);`, "Route::get('/x/{a}', [Pages::class, 'show']);")}
    class Pages { ${times(n + 1, (i) => `function page${i}($a) { return e($a); }`)}
      function show($a) { return "<p>$a</p>"; } #! XSS
      function unrouted($a) { return "<p>$a</p>"; } }`,
  'routes in a table': (n) => `
    ${times(n + 1, (i) => `function page${i}($x) { echo (int) $x; }`)} function show($x) { echo $x; }
    $routes = [${around(n, (i) => `'/${i}' => 'page${i}',`, "'/x' => 'show',")}];
    $routes[$_GET['route']]($_GET['a']); #! XSS
    $routes['/0']($_GET['a']);`,
  'implementers, of which one has a sink': (n) => `
    interface Job { function run($x); }
    ${around(n, (i) => `class Job${i} implements Job { function run($x) { echo strlen($x); } }`, 'class Shell implements Job { function run($x) { system($x); } }')}
    function any(Job $job) { $job->run($_GET['a']); } #! ShellInjection
    function one(Job0 $job) { $job->run($_GET['a']); }`,
  'implementers, of which one returns input': (n) => `
    interface Field { function text(); }
    ${around(n, (i) => `class Field${i} implements Field { function text() { return '${i}'; } }`, "class Asked implements Field { function text() { return $_GET['a']; } }")}
    function any(Field $field) { echo $field->text(); } #! XSS
    function one(Field0 $field) { echo $field->text(); }`,
  'implementers, of which one does not escape': (n) => `
    interface Format { function of($x); }
    ${around(n, (i) => `class Format${i} implements Format { function of($x) { return htmlspecialchars($x); } }`, 'class Raw implements Format { function of($x) { return $x; } }')}
    function any(Format $format) { echo $format->of($_GET['a']); } #! XSS
    function one(Format0 $format) { echo $format->of($_GET['a']); }`,
};

/** Each has an array, given as code, with input at `bad` and a constant at `good`. */
const KEYED_PROGRAMS = {
  passed: (array) => `
    function bad($row) { echo $row['bad']; } function good($row) { echo $row['good']; }
    $row = ${array};
    bad($row); #! XSS
    good($row);`,
  returned: (array) => `
    function row() { return ${array}; }
    echo row()['bad']; #! XSS
    echo row()['good'];`,
  'in a property': (array) => `
    class Page { function load() { $this->row = ${array}; }
      function bad() { echo $this->row['bad']; } #! XSS
      function good() { echo $this->row['good']; } }`,
  'in a static': (array) => `
    class Page { static $row; } function load() { Page::$row = ${array}; }
    function bad() { echo Page::$row['bad']; } #! XSS
    function good() { echo Page::$row['good']; }`,
};
for (const [name, program] of Object.entries(KEYED_PROGRAMS)) {
  const withKeys = (value) => (n) =>
    program(`[${around(n, (i) => `'k${i}' => ${value(i)},`, "'bad' => $_GET['a'], 'good' => 'fixed',")}]`);
  WIDE_PROGRAMS[`keys with constants, ${name}`] = withKeys((i) => `'${i}'`);
  WIDE_PROGRAMS[`keys with input, ${name}`] = withKeys((i) => `$_GET['k${i}']`);
}

const DEEP_PROGRAMS = {
  'a value on its way to a sink': (n) => `
    function w0($x, $y) { system($x); } ${times(n, (i) => `function w${i + 1}($x, $y) { w${i}($x, $y); }`)}
    w${n}($_GET['a'], 'fixed'); #! ShellInjection
    w${n}('fixed', $_GET['a']);`,
  'a value that comes back': (n) => `
    function w0($x, $y) { return $x . htmlspecialchars($y); } ${times(n, (i) => `function w${i + 1}($x, $y) { return w${i}($x, $y); }`)}
    echo w${n}($_GET['a'], 'fixed'); #! XSS
    echo w${n}('fixed', $_GET['a']);`,
  'a getter': (n) => `
    function w0($key) { return $_GET[$key]; } ${times(n, (i) => `function w${i + 1}($key) { return w${i}($key); }`)}
    echo w${n}('a'); #! XSS
    echo (int) w${n}('a');`,
  'a callback': (n) => `
    function w0($f, $x) { return $f($x); } ${times(n, (i) => `function w${i + 1}($f, $x) { return w${i}($f, $x); }`)}
    echo w${n}(fn ($x) => "<b>$x</b>", $_GET['a']); #! XSS
    echo w${n}(fn ($x) => 'fixed', $_GET['a']);
    echo w${n}('htmlspecialchars', $_GET['a']);`,
  'the path of a template': (n) => `
    function w0($path, $title) { include $path; } ${times(n, (i) => `function w${i + 1}($path, $title) { w${i}($path, $title); }`)}
    w${n}('raw.php', $_GET['a']);
    w${n}('escaped.php', $_GET['a']);
-- raw.php
<?php echo $title; #! XSS
-- escaped.php
<?php echo htmlspecialchars($title);`,
  'a setter': (n) => `
    class Box { function w0($x) { $this->x = $x; } ${times(n, (i) => `function w${i + 1}($x) { $this->w${i}($x); }`)} }
    $bad = new Box(); $bad->w${n}($_GET['a']); $good = new Box(); $good->w${n}('fixed');
    echo $bad->x; #! XSS
    echo $good->x;`,
  'an included file': (n) => `
    $given = $_GET['a']; include 'w${n}.php';
    echo $bad; #! XSS
    echo $good;
-- w0.php
<?php $bad = $given; $good = (int) $given;
${times(n, (i) => `\n-- w${i + 1}.php\n<?php include 'w${i}.php';`)}`,
  'an exception': (n) => `
    function w0($x, $y) { throw new Exception("No $x"); } ${times(n, (i) => `function w${i + 1}($x, $y) { w${i}($x, $y); }`)}
    function bad() { try { w${n}($_GET['a'], 'fixed'); } catch (Exception $e) { echo $e->getMessage(); } } #! XSS
    function good() { try { w${n}('fixed', $_GET['a']); } catch (Exception $e) { echo $e->getMessage(); } }`,
};

/** Low findings count too: one that appears only in the large program is a change. */
function analysed(files, name = '') {
  const frameworks = ['WordPress', 'Laravel'].filter((each) => name.includes(each)).map((each) => each.toLowerCase());
  const result = analyse(files, { frameworks, confidence: 'low' });
  expect(result.problems).toEqual([]);
  return result;
}

function expectSameAtSize(name, program, size) {
  const { files, expected } = unmarked(program(SMALL));
  const small = analysed(files, name);
  expect(placesOf(small.codebase, small.findings).sort()).toEqual(expected.sort());
  const large = analysed(unmarked(program(size)).files, name);
  expect(gradesOf(large)).toEqual(gradesOf(small));
  checkTraces(large);
}

describe(`${WIDE} give the same findings as ${SMALL}`, () => {
  for (const [name, program] of Object.entries(WIDE_PROGRAMS)) test(name, () => expectSameAtSize(name, program, WIDE));
});

// A function's name that is written straight into a static is not called from there, at any size.
test.fails('listeners that are written into a static by name', () => {
  const program = (n) => `
    class Events { static $all = []; }
    ${times(n + 1, (i) => `function count${i}($x) { echo strlen($x); }`)} function run($x) { system($x); }
    function boot() { ${around(n, (i) => `Events::$all[] = 'count${i}';`, "Events::$all[] = 'run';")} }
    function page() { foreach (Events::$all as $listener) $listener($_GET['a']); } #! ShellInjection`;
  expectSameAtSize('', program, WIDE);
});

describe(`${DEEP} layers give the same findings as ${SMALL}`, () => {
  for (const [name, program] of Object.entries(DEEP_PROGRAMS)) test(name, () => expectSameAtSize(name, program, DEEP));
});

describe('the names and the order of files change no finding', () => {
  // No file names another, and each depends on what others declare, write or call.
  const files = Object.entries(
    filesOf(`
-- input.php
<?php function param($name) { return $_GET[$name]; }
function even($x, $n) { return $n ? odd($x, $n - 1) : $x; }
-- store.php
<?php class Store { static $title; static $db; static $listeners = []; public $name; }
function odd($x, $n) { return $n ? even($x, $n - 1) : ''; }
-- boot.php
<?php function boot(Store $store) { Store::$title = param('title'); Store::$db = new Db(); $store->name = param('name'); }
function listen() { Store::$listeners[] = run(...); $GLOBALS['host'] = $_SERVER['HTTP_HOST']; }
-- db.php
<?php class Db { function ask($sql) { mysql_query($sql); } }
function run($command) { system($command); }
-- fields.php
<?php interface Field { function text(); }
class Fixed implements Field { function text() { return 'fixed'; } }
${times(WIDE, (i) => `class Field${i} extends Fixed { function text() { return '${i}'; } }`)}
-- asked.php
<?php class Asked extends Fixed { function text() { return param('text'); } }
-- page.php
<?php function page(Store $store, Field $field) {
  echo odd(param('a'), 3);
  echo Store::$title;
  echo $store->name;
  echo $field->text();
  echo $GLOBALS['host'];
  Store::$db->ask(param('sql'));
  foreach (Store::$listeners as $listener) $listener(param('command'));
}`),
  );
  /** Sorted by the names that the files had at first. */
  const gradesWith = (entries, folderOf = () => 'src') => {
    const moved = entries.map(([path, text], at) => [`${folderOf(at)}/${path}`, text]);
    return gradesOf(analysed(Object.fromEntries(moved)))
      .map((grade) => grade.replace(/^\w+\//, ''))
      .sort();
  };

  test('the program has findings of each confidence', () => {
    const grades = gradesWith(files);
    expect(grades.map((grade) => grade.split(' ')[0])).toEqual([2, 3, 4, 5, 6, 7, 8].map((line) => `page.php:${line}`));
    expect(new Set(grades.map((grade) => grade.split(' ').at(-1)))).toEqual(new Set(['high', 'medium', 'low']));
  });

  test.each(files.map(([path], at) => [path, at]))('from %s on, forwards and backwards', (_, first) => {
    const expected = gradesWith(files);
    const turned = [...files.slice(first), ...files.slice(0, first)];
    for (const order of [turned, turned.toReversed()]) {
      expect(gradesWith(order)).toEqual(expected);
      expect(gradesWith(files, (at) => `folder${order.indexOf(files[at])}`)).toEqual(expected);
    }
  });
});
