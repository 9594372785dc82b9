/* Generates programs that carry input to an `echo`, through any mix of calls, arrays, objects and shared state. */
import fc from 'fast-check';

/** Each puts `$v` into something, and takes it out again. `#` is a number that no other step has. */
const WRAPPERS = [
  ['$v = ["a" => $v, "b" => "x"];', '$v = $v["a"];'],
  ['$w# = other(); $w# = []; $w#["a"] = $v; $v = $w#;', '["a" => $v] = $v;'],
  ['$v = ["x", $v];', 'list(, $v) = $v;'],
  ['$w# = []; $w#[] = $v; $v = $w#;', 'foreach ($v as $e#) { $v = $e#; }'],
  ['$v = [key_name() => $v];', '$v = reset($v);'],
  ['$v = array_merge(["b" => "x"], ["a" => $v]);', '$v = $v["a"] ?? "x";'],
  ['$n# = $v; $v = compact("n#");', 'extract($v); $v = $n#;'],
  ['$v = new Box($v);', '$v = $v->get();'],
  ['$v = (new Box("x"))->set($v);', '$v = $v->item;'],
  ['$w# = new SubBox("x"); $w#->item = $v; $v = $w#;', '$v = (clone $v)->get();'],
  ['$w# = new Bag(); $w#->put("a", $v); $v = $w#;', '$v = $v->take("a");'],
  ['$v = (object) ["a" => $v];', '$v = $v->a;'],
  ['$v = fn() => $v;', '$v = $v();'],
];

/** Each leaves `$v` as it is, at least sometimes. */
const MOVES = [
  '$v = coin() ? $v : "x";',
  '$v = coin() ? same($v) : $v;',
  '$v = coin() ? label() : $v;',
  'if (coin()) { $v = htmlspecialchars($_GET["other"]); }',
  '$w# = null; while (coin()) { $u# = $w#; $w# = $v; } $v = $u# ?? $v;',
  '$w# = &$v; $v = $w#;',
  '$v = array_map(fn($e) => $e, [$v])[0];',
  '$v = again($v, 2);',
];

/** Each has other code do the steps at `@`. The second text is declared. */
const CALLS = [
  ['$v = f#($v);', 'function f#($v) { @ return $v; }'],
  ['$v = f#(true, $v);', 'function f#($on, $v) { if (!$on) return "x"; @ return $v; }'],
  ['$v = f#("x", $v);', 'function f#(...$all) { $v = $all[1]; @ return $v; }'],
  ['f#($v);', 'function f#(&$v) { @ }'],
  ['f#($v, $w#); $v = $w#;', 'function f#($v, &$out) { @ $out = $v; }'],
  ['$v = f#($v);', 'function f#($v) { if (coin()) return g#($v); @ return $v; } function g#($v) { return f#($v); }'],
  ['$v = (new C#())->run($v);', 'class C# { function run($v) { @ return $v; } }'],
  [
    '$w# = new C#($v); $w#->run(); $v = $w#->v;',
    'class C# { function __construct(public $v) {} function run() { $v = $this->v; @ $this->v = $v; } }',
  ],
  [
    '$v = f#(new D#(), $v);',
    'interface I# { function run($v); } class D# implements I# { function run($v) { @ return $v; } } function f#(I# $i, $v) { return $i->run($v); }',
  ],
  [
    '$v = (new D#())->start($v);',
    'abstract class C# { function start($v) { return $this->run($v); } } class D# extends C# { function run($v) { @ return $v; } }',
  ],
  ['C#::$v = $v; $v = C#::run();', 'class C# { static $v; static function run() { $v = self::$v; @ return $v; } }'],
  ['$GLOBALS["g#"] = $v; $v = f#();', 'function f#() { global $g#; $v = $g#; @ return $v; }'],
  ['f#($v); $v = C#::$v;', 'class C# { static $v; } function f#($v) { @ C#::$v = $v; }'],
  ['try { f#($v); } catch (Thrown $e#) { $v = $e#->item; }', 'function f#($v) { @ throw new Thrown($v); }'],
  ['foreach (f#($v) as $v) {}', 'function f#($v) { @ yield $v; }'],
  ['$v = apply(function ($v) { @ return $v; }, $v);', ''],
  ['$w# = function () use ($v) { @ return $v; }; $v = $w#();', ''],
  ['$v = call_user_func([new C#(), "run"], $v);', 'class C# { function run($v) { @ return $v; } }'],
];

const LIBRARY = `class Box { function __construct(public $item) {} function get() { return $this->item; }
function set($item) { $this->item = $item; return $this; } }
class SubBox extends Box {}
class Bag { private $all = []; function put($key, $item) { $this->all[$key] = $item; } function take($key) { return $this->all[$key]; } }
class Thrown extends \\Exception { function __construct(public $item) {} }
function same($v) { return $v; }
function label() { return "x" . other(); }
function again($v, $times) { return $times > 0 ? again($v, $times - 1) : $v; }
function apply($callback, $v) { return $callback($v); }`;

const SOURCES = [
  '$v = $_GET["x"];',
  '$v = coin() ? same(other()) : $_GET["x"];',
  '$v = "a" . $_GET["x"];',
  '$v = $_GET; $v = same($v)["x"];',
];

/** Wrappers and calls open and close by themselves, so a value may be wrapped in one function and unwrapped in another. */
const step = fc.tuple(fc.constantFrom('wrap', 'unwrap', 'move', 'call', 'call', 'return'), fc.nat(1000));

export function programOf(steps, source, isPrintedInside) {
  const declarations = [];
  const wrappers = [];
  const calls = [];
  const bodies = [[SOURCES[source]]];
  const write = (code) => bodies.at(-1).push(code);
  const leave = () => {
    const [call, declaration] = calls.pop().map((text) => text.replace('@', () => bodies.at(-1).join(' ')));
    bodies.pop();
    write(call);
    declarations.push(declaration);
  };
  steps.forEach(([action, choice], at) => {
    const pick = (all) => [all[choice % all.length]].flat().map((text) => text.replaceAll('#', at));
    if (action === 'wrap') {
      const [wrap, unwrap] = pick(WRAPPERS);
      write(wrap);
      wrappers.push(unwrap);
    } else if (action === 'call') {
      calls.push(pick(CALLS));
      bodies.push([]);
    } else if (action === 'move') write(pick(MOVES)[0]);
    else if (action === 'unwrap') write(wrappers.pop() ?? '');
    else if (calls.length > 0) leave();
  });
  while (calls.length > 0 && !isPrintedInside) leave();
  write(`${wrappers.toReversed().join(' ')} echo $v;`);
  while (calls.length > 0) leave();
  return [`function main() { ${bodies[0].join(' ')} }`, ...declarations, LIBRARY].join('\n');
}

export const recipes = fc.tuple(
  fc.array(step, { maxLength: 9, size: 'max' }),
  fc.nat(SOURCES.length - 1),
  fc.boolean(),
);

/** Each starts at `main`. `coin`, `other` and `key_name` are left to the runner. */
export function generatePrograms(seed, count) {
  return fc.sample(recipes, { seed, numRuns: count }).map((recipe) => programOf(...recipe));
}
