import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyse, placesOf } from '../support/check';

describe('an edit reanalyses', () => {
  const library = (leaf, above = '') => `<?php ${above}
    function leaf($a) { ${leaf} }
    function middle($a) { return leaf($a); }
    function unrelated($a) { return trim($a); }`;

  function analysedAfter(path, text) {
    const { codebase, report } = analyse({
      'lib.php': library('return $a;'),
      'page.php': `<?php echo middle($_GET['a']); late($_GET['a']);`,
      'other.php': '<?php unrelated(1);',
    });
    codebase.analyses.takeAnalysed();
    codebase.setFile(path, text);
    const findings = placesOf(codebase, report().findings);
    return { findings, analysed: [...codebase.analyses.takeAnalysed()].map((id) => id.replace('\n', ' ')).sort() };
  }

  test('nothing if code only moves', () => {
    expect(analysedAfter('lib.php', library('/* why */ return  $a;', '\n\n'))).toEqual({
      findings: ['page.php:1 XSS'],
      analysed: [],
    });
  });

  test('the function alone if its facts stay', () => {
    expect(analysedAfter('lib.php', library('$b = $a; return $b;')).analysed).toEqual(['lib.php leaf']);
  });

  test('its dependents if its facts change', () => {
    expect(analysedAfter('lib.php', library('return 1;'))).toEqual({
      findings: [],
      analysed: ['lib.php leaf', 'lib.php middle', 'page.php {main}'],
    });
  });

  test('those who looked for a name in vain', () => {
    const { findings, analysed } = analysedAfter('late.php', '<?php function late($a) { system($a); }');
    expect(findings).toEqual(['page.php:1 XSS', 'page.php:1 ShellInjection']);
    expect(analysed).toEqual(['late.php late', 'late.php {main}', 'page.php {main}']);
  });
});

test.each([
  ['a cycle of calls', 'function f() { return rand() ? g() : SOURCE; } function g() { return f(); } echo g();'],
  [
    'a cycle of properties',
    'class A { static $a; static $b; function f() { self::$a = SOURCE; } function g() { self::$b = self::$a; self::$a = self::$b; echo self::$b; } }',
  ],
])('taint leaves %s with its source', (_, code) => {
  const { codebase, findings, report } = analyse({ 'a.php': `<?php ${code.replace('SOURCE', '$_GET[0]')}` });
  expect(findings).toHaveLength(1);
  codebase.setFile('a.php', `<?php ${code.replace('SOURCE', '"x"')}`);
  expect(report().findings).toEqual([]);
});

const PATHS = ['a.php', 'b.php', 'c.php', 'vendor/d.php'];
const digit = fc.integer({ min: 0, max: 2 });
const template = (...texts) => fc.constantFrom(...texts);
const fill = (text, holes) =>
  fc.tuple(text, fc.array(digit, { minLength: 3, maxLength: 3 }), ...holes).map(([chosen, digits, ...parts]) => {
    let next = 0;
    return chosen.replace(/N/g, () => digits[next++ % 3]).replace(/@(\d)/g, (_, hole) => parts[hole]);
  });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    template('$a', '$a', '$b', '$g', '$_GET["x"]', '"x"', '$this->p', 'C0::$s', '$_SESSION["k"]', '$a["k"]', '"b.php"'),
    fill(
      template(
        'fN(@0)',
        'fN(@0)',
        '(new CN(@0))->mN($b)',
        '$this->mN(@0)',
        '$o->mN(@0)',
        'htmlspecialchars(@0)',
        '@0 . $b',
        '["k" => @0]',
        'array_map("fN", @0)',
      ),
      [tie('value')],
    ),
  ),
}));
const statement = fill(
  template(
    'echo @0;',
    'system(@0);',
    '$b = @0;',
    'if (rand()) { return @0; }',
    '$this->p = @0;',
    'C0::$s = @0;',
    '$g = @0;',
    '$_SESSION["k"] = @0;',
    'while (rand()) { $a = @0; }',
    '$o = new CN(@0);',
    'include "b.php";',
    'Hooks::register("hN", "fN");',
    'Hooks::run("hN", [@0]);',
    '$o->setFunctionHook("x", "fN");',
    'if ($a === "x") { return @0; }',
    'return new CN(@0);',
    '$b(new CN($_GET), $this);',
    '$this->p["k"][] = function ($a) { echo $a; };',
    'foreach ($this->p[$a] as $f) { $f(@0); }',
    'include $this->p;',
    'define("K", rand() ? "a.php" : "b.php");',
    'include K;',
    'if (!ctype_digit($a)) { exit; }',
    '$b = (',
  ),
  [value],
);
const block = fc.array(statement, { maxLength: 4 }).map((statements) => statements.join('\n'));
const declaration = fill(
  template(
    'function fN($a) { global $g;\n@0\n}',
    'function fN($a) {\n@0\n}',
    'function fN(&$a) {\n@0\n}',
    'function fN(CN $a) { echo $a->p;\n@0\n}',
    '/** @param-taint $a escapes_html */ function fN($a) {\n@0\n}',
    'class CN { public $p; static $s; function __construct($a) { $this->p = $a; } function mN($a) {\n@0\n} }',
    'class CN extends CN { function mN($a) {\n@0\n} }',
    '@0',
  ),
  [block],
);
const edit = fc.record({
  path: fc.constantFrom(...PATHS),
  at: fc.nat(3),
  text: fc.option(declaration, { freq: 6 }),
  pauseAfter: fc.option(fc.nat(20), { freq: 2 }),
});

function reportOf({ findings, problems }) {
  return {
    problems,
    findings: findings.map(({ rule, path, span, message, steps, fingerprint }) => ({
      rule,
      path,
      span,
      message,
      steps,
      fingerprint,
    })),
  };
}

test.each(['none', 'mediawiki'])(
  'after any edits, in any order of files, the report is that of a new scan: %s',
  (framework) => {
    const settings = { frameworks: [framework] };
    let findingCount = 0;
    const property = fc.property(fc.array(edit, { minLength: 15, maxLength: 30 }), (edits) => {
      const parts = new Map();
      const textOf = (path) => (parts.has(path) ? `<?php\n${parts.get(path).join('\n')}` : undefined);
      const { codebase, report } = analyse({}, settings);
      for (const { path, at, text, pauseAfter } of edits) {
        if (text === null) parts.delete(path);
        else parts.set(path, (parts.get(path) ?? []).toSpliced(at, 1, text));
        codebase.setFile(path, textOf(path), path.startsWith('vendor') ? 'dependency' : 'own');
        if (pauseAfter !== null) {
          let steps = 0;
          codebase.settle(() => steps++ >= pauseAfter);
          continue;
        }
        const fresh = analyse(
          Object.fromEntries([...parts.keys()].reverse().map((each) => [each, textOf(each)])),
          settings,
        );
        expect(reportOf(report())).toEqual(reportOf(fresh));
        findingCount += fresh.findings.length;
      }
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) });
    expect(findingCount).toBeGreaterThan(200);
  },
);
