import { describe, expect, test } from 'vitest';
import { problemsOf } from '../../server/src/features/problems';
import { Codebase } from '../../server/src/taint/codebase';
import { arrayOf, tupleOf } from '../../server/src/taint/domain/arrays';
import { spend, TooMuchWork, uncounted, withBudget } from '../../server/src/taint/domain/budget';
import { untrusted } from '../../server/src/taint/domain/flow';
import { encoded, withHidden } from '../../server/src/taint/domain/hidden';
import { Kind } from '../../server/src/taint/domain/kinds';
import { join, modify } from '../../server/src/taint/domain/operations';
import { REQUEST } from '../../server/src/taint/domain/origin';
import { taintOf } from '../../server/src/taint/domain/taint';
import { someTaint } from '../../server/src/taint/domain/traverse';
import { constant, nestingOf, UNKNOWN, weightOf } from '../../server/src/taint/domain/value';
import { MAX_NESTING, MAX_WEIGHT } from '../../server/src/taint/limits';
import { analyse, check, gradesOf, placesOf } from '../support/check';

const many = (count, text, separator = ' ') => Array.from({ length: count }, (_, at) => text(at)).join(separator);
const nested = (depth, wrap, core) => Array.from({ length: depth }).reduce(wrap, core);
const table = (width, element) => `[${many(width, (at) => `'k${at}' => ${element}`, ', ')}]`;

/** Each `finally` is interpreted twice, so this is too much work however coarse the values are. */
const ENDLESS = nested(40, (inner) => `try { g(); } finally { ${inner} }`, '$n = 1;');
/** Each call reads all of a wide array. */
const WIDE = many(20, () => `$x = [${many(400, () => 'g($x, $a)', ', ')}];`);
const INPUT = modify(UNKNOWN, { taints: [taintOf(REQUEST, untrusted(Kind.Tainted))] });

describe('a budget', () => {
  test('ends work that passes it, and not work that is uncounted or comes later', () => {
    withBudget(10, () => {
      uncounted(() => spend(100));
      spend(10);
      expect(() => spend(1)).toThrow(TooMuchWork);
    });
    expect(() => spend(1e9)).not.toThrow();
  });

  test('is charged the same for a value and an equal copy of it', () => {
    const make = () => arrayOf(new Map([['a', tupleOf([INPUT, constant(1)])]]));
    const [value, copy] = [make(), make()];
    expect(withBudget(0, () => join(value, copy))).toBe(value);
  });
});

test.each([
  ['encoding', (value) => encoded(UNKNOWN, tupleOf([value, value]))],
  ['hidden parts', (value) => withHidden(withHidden(UNKNOWN, 'a', value), 'b', value)],
  ['wide arrays', (value) => withHidden(UNKNOWN, 'a', tupleOf(Array.from({ length: 60 }, () => value)))],
])('a value that grows by %s stays within bounds, and keeps its taint', (_, wrap) => {
  const value = nested(20, wrap, INPUT);
  expect(weightOf(value)).toBeLessThanOrEqual(MAX_WEIGHT);
  expect(nestingOf(value)).toBeLessThanOrEqual(MAX_NESTING);
  expect(someTaint(value)).toBe(true);
});

test.each([
  [
    'JSON that is stored back in a loop',
    `foreach ($a['groups'] as $n) $a["p$n"] = json_encode(['a' => $a["a$n"], 'b' => $a["b$n"]]); return $a['x'];`,
  ],
  ['a text that is serialised again and again', `${many(60, () => '$a = serialize([$a, $a]);')} return $a;`],
  [
    'a text that is decoded more often than its originals are kept',
    `${many(8, () => '$a = json_encode([$a]);')} ${many(8, () => '$a = json_decode($a)[0];')} return $a;`,
  ],
  ['recursion that doubles a value', 'return rand() ? json_encode([f([$a, $a]), f($a), fn () => f($a)]) : $a;'],
  ['methods bound to each other', `$b = $a; ${many(60, () => '$o = [$b, $b]; $b = $o->m(...);')} return $a;`],
  [
    'clean tables that share their parts',
    `$b = 1; $c = 2; ${many(12, () => `$b = ${table(30, '$b')}; $c = ${table(30, '$c')};`)}
     while (rand()) $b = rand() ? $b : $c; return $a;`,
  ],
  ['tainted tables that share their parts', `${many(12, () => `$a = ${table(60, '$a')};`)} return json_encode($a);`],
  ['thousands of properties in one text', `$s = ''; ${many(4000, (at) => `$s .= $a->p${at};`)} return $s . $a;`],
  [
    'objects that all hold each other',
    `${many(25, (at) => `$o${at} = new stdClass();`)} $all = [${many(25, (at) => `$o${at}`, ', ')}];
     foreach ($all as $o) { ${many(10, (at) => `$o->f${at} = $all;`)} $o->t = $a; } return json_encode($all);`,
  ],
  [
    'a loop that needs more passes than usual',
    `while (rand()) { ${many(50, (at) => `$v${50 - at} = $v${49 - at};`)} $v0 = $a; } return $v50;`,
  ],
])('input is followed through %s', (_, body) => {
  check(`function f($a) { ${body} }\necho f($_GET['a']); #! XSS`);
});

test('constants that each name the one before many times are worked out once', () => {
  check(`const C0 = 'a'; ${many(9, (at) => `const C${at + 1} = ${table(30, `C${at}`)};`)}
    class A { const C0 = 'a'; ${many(9, (at) => `const C${at + 1} = ${many(30, () => `self::C${at}`, ' . ')};`)} }
    echo C8['k1'] . A::C8 . $_GET['a']; #! XSS`);
});

test('a function that passes its budget is analysed coarsely, with its sinks and escapers', () => {
  const { codebase, findings, problems } = analyse({
    'a.php': `<?php class A { function f($a) { ${WIDE}
      system($_GET['c']);
      echo htmlspecialchars($_GET['b']);
      return htmlspecialchars($a); } }
      echo (new A())->f($_GET['a']);`,
  });
  expect(codebase.analyses.analysisOf('a.php\nA::f').isCoarse).toBe(true);
  expect([placesOf(codebase, findings), problems]).toEqual([['a.php:2 ShellInjection'], []]);
});

test('data that recursion builds has no end of paths, and is followed all the same', () => {
  check(`function grow($a) { return rand() ? $a : [${many(12, (at) => `'k${at}' => grow($a)`, ', ')}]; }
    echo grow($_GET['a'])['k1']['k2']; #! XSS`);
});

test('a trace of any length keeps its two ends', () => {
  const { findings } = analyse({ 'a.php': `<?php $a = $_GET[0]; ${many(1500, () => '$a = trim($a);')} echo $a;` });
  const { events } = findings[0].flow.trace;
  expect([events.length, events[0].action, events.at(-1).action]).toEqual([1000, 'source', 'sink']);
});

describe('a function whose analysis fails', () => {
  test('is listed, passes on what it is given, and keeps what was found before', () => {
    check(`class A { public $text;
      function f($a, &$out, $command) { #! problem
        system($command);
        echo $_GET['early']; #! XSS
        ${ENDLESS} return 'clean'; } }
      $clean = new A();
      echo $clean->f('a', $first, 'ls') . $first;
      echo $clean->f($_GET['a'], $second, 'ls'); #! XSS
      echo $second; #! XSS
      echo $clean->f('a', $third, 'ls', $_GET['extra']); #! XSS
      $clean->f('a', $fourth, $_GET['c']); #! ShellInjection
      $filled = new A();
      $filled->text = $_GET['t'];
      echo $filled->f('a', $fifth, 'ls'); #! XSS`);
  });

  test('passes on what it has captured', () => {
    check(`$a = $_GET['a'];
      $f = function () use ($a) { ${ENDLESS} }; #! problem
      echo $f(); #! XSS`);
  });

  test.each([
    [new RangeError('Maximum call stack size exceeded'), 'its nesting is too deep'],
    [new TypeError('broken'), 'of an internal error (TypeError: broken)'],
  ])('with %s passes its arguments on', (error, reason) => {
    const evaluate = () => {
      throw error;
    };
    const codebase = new Codebase({ models: [{ functions: { fault: { evaluate } } }], sources: [] });
    codebase.setFile('a.php', '<?php function f($a) { fault(); return 1; }');
    codebase.settle();
    expect(problemsOf(codebase).map(({ message }) => message)).toEqual([
      `The analysis of f() was cut short because ${reason}.`,
    ]);
    expect(codebase.tracer.values.behaviourOf(codebase.symbolsOf('a.php').functions.get('f')).returned).toHaveLength(1);
  });

  test('in a dependency is listed while the project relies on it', () => {
    const { codebase, findings, problems, report } = analyse({
      'vendor/lib.php': `<?php function outer($a) { return inner($a); } function inner($a) { ${ENDLESS} } function unused() { ${ENDLESS} }`,
      'a.php': `<?php function own() { echo outer($_GET['a']); }`,
    });
    expect(placesOf(codebase, findings)).toEqual(['a.php:1 XSS']);
    expect(problems.map(({ path, message }) => `${path}: ${message}`)).toEqual([
      'a.php: The analysis of inner() in vendor/lib.php, which own() relies on, was cut short because it is too large.',
    ]);
    codebase.setFile('a.php', '<?php function own() {}');
    expect(report().problems).toEqual([]);
  });
});

test('edits across a budget give what a fresh scan does', () => {
  const page = `<?php echo (new A())->f($_GET['a']);\necho (new A())->f(helper());`;
  const states = [
    ['', "'x'"],
    [WIDE, "'x'"],
    [WIDE, '$_GET[0]'],
    [ENDLESS, '$_GET[0]'],
    ['', '$_GET[0]'],
  ].map(([body, result]) => ({
    'page.php': page,
    'a.php': `<?php class A { function f($a) { system(helper()); ${body} return htmlspecialchars($a); } }`,
    'helper.php': `<?php function helper() { return ${result}; }`,
  }));
  const shown = (codebase, { findings, problems }) => [
    placesOf(codebase, findings),
    problems,
    codebase.analyses.analysisOf('a.php\nA::f').isCoarse,
  ];
  const { codebase, report } = analyse(states[0]);
  for (const files of states.slice(1)) {
    for (const [path, text] of Object.entries(files)) codebase.setFile(path, text);
    const fresh = analyse(files);
    expect(shown(codebase, report())).toEqual(shown(fresh.codebase, fresh));
  }
});

test('an analysis in place is reused only while it would get the same answers', () => {
  const library = (result) => `<?php function filtered($a) { return ${result}; }
    function pick($key, $array) { return filtered($array[$key]); }
    function keep($key, $value) { global $kept; $kept[$key] = $value; }`;
  const { codebase, findings, report } = analyse({
    'lib.php': library('$a'),
    'a.php': `<?php function one() { echo pick('a', ['a' => $_GET[0], 'b' => 1]); keep('k', getenv('A')); }
      function two() { echo pick('b', ['a' => $_GET[0], 'b' => 1]); keep('k', $_GET[0]); }
      function three() { echo pick('a', ['a' => $_GET[0], 'b' => 1]); keep('k', getenv('A')); }
      function show() { global $kept; echo $kept['k']; }`,
  });
  expect(placesOf(codebase, findings)).toEqual(['a.php:1 XSS', 'a.php:3 XSS', 'a.php:4 XSS']);
  codebase.setFile('lib.php', library('(int) $a'));
  expect(placesOf(codebase, report().findings)).toEqual(['a.php:4 XSS']);
});

test('recursion may need any number of rounds', () => {
  // Each round brings the last argument one place nearer to the first.
  const parameters = Array.from({ length: 70 }, (_, at) => `$a${at}`);
  check(`function f(${parameters.join(', ')}) { return rand() ? $a0 : g(${parameters.slice(1).join(', ')}); }
    function g(${parameters.join(', ')}) { return f(${parameters.join(', ')}); }
    echo f(${many(69, () => "'x'", ', ')}, $_GET['a']); #! XSS`);
});

test('a function that calls itself with the next key is not analysed for each key', () => {
  const { codebase, findings } = analyse({
    'a.php': `<?php class Tree {
      function remove(Node $node, array $all, $at) { $this->last = $all[$at]; if (rand()) $this->remove($node, $all, $at + 1); }
    }
    class Node {}
    $tree = new Tree(); $tree->remove(new Node(), $_GET['all'], 0); echo $tree->last;`,
  });
  expect(findings).toHaveLength(1);
  expect(codebase.solution.solver.allRoutines().length).toBeLessThan(10);
});

test('a `__call` that tries a longer name is not analysed for ever longer ones', () => {
  const { codebase, findings } = analyse({
    'a.php': `<?php class Entity {
      function __call($name, $arguments) { return $this->{'get' . ucfirst($name)}(); }
      function getIsNew() { return $_GET['a']; }
    }
    $entity = new Entity(); echo $entity->isOld();
    echo $entity->isNew();`,
  });
  expect(placesOf(codebase, findings)).toEqual(['a.php:6 XSS']);
  expect(codebase.solution.solver.allRoutines().length).toBeLessThan(10);
});

describe('an accessor with many callers', () => {
  const program = (write) => ({
    'a.php': `<?php function setting($name) { return $_SESSION['settings']['my_' . $name]; } ${write}
      function unrelated() { ${many(200, (at) => `echo setting('other${at}');`)} }
      function direct() { echo setting('title'); }
      function keep($name, $value) { $_SESSION['settings']['my_' . $name] = $value; }
      function copy_title() { keep('heading', setting('title')); }
      function copied() { echo setting('heading'); }`,
  });

  test('is analysed for the keys that hold input, also those that get it late', () => {
    const result = analyse(program("function save() { keep('title', $_GET['title']); }"));
    expect(gradesOf(result)).toEqual(['a.php:3 XSS medium', 'a.php:6 XSS medium']);
    expect(result.codebase.solution.solver.allRoutines().length).toBeLessThan(20);
  });

  test('gives input under a computed key with low confidence', () => {
    const files = program("function save() { keep(next_name(), $_GET['title']); }");
    expect(analyse(files).findings).toEqual([]);
    expect(gradesOf(analyse(files, { confidence: 'low' }))).toContain('a.php:3 XSS low');
  });
});

test('a very large function of a dependency is listed, and passes its arguments on', () => {
  check(`function page() { #! problem
  echo render($_GET['a']); #! XSS
  echo render('fixed'); }
-- vendor/pdf.php
<?php function render($text) { ${many(1000, (at) => `$line${at} = ${at};`)} return 'clean'; }`);
});

test('an object that is too heavy to describe keeps its input apart from its other properties', () => {
  check(`class Part { public $text; } class Whole { public $name; public $note; }
    function make($name) {
      $whole = new Whole(); $part = new Part(); $whole->name = $name; $whole->note = 'fixed';
      ${many(22, (at) => `$whole->part${at} = $part; $part->whole${at} = $whole;`)}
      return $whole; }
    $whole = make($_GET['a']);
    echo $whole->name; #! XSS
    echo $whole->note;`);
});

test('methods that hand each other a longer name are not analysed for ever longer ones', () => {
  const { codebase, findings } = analyse({
    'a.php': `<?php class Record {
      function read($name) { return rand() ? $this->{$name}() : $this->related($name); }
      function related($name) { return $this->read($name . '_id'); }
      function type_id() { return $_GET['a']; }
    }
    echo (new Record())->read('type');`,
  });
  expect(placesOf(codebase, findings)).toEqual(['a.php:6 XSS']);
  expect(codebase.solution.solver.allRoutines().length).toBeLessThan(15);
});
