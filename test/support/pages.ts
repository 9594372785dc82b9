/* Generates small pages in which input, and often something else, reaches a sink. Each says what input is harmless for it. */
import fc from 'fast-check';

const WORDS = ['plain', '7', '0', '', undefined];
const TEXTS = [...WORDS, 'two words', 'café', 'a/b.txt', 'ééééééé'];
const PUNCTUATED = [...TEXTS, "O'Brien", 'a & b'];

const ENTITIES = { lt: '<', gt: '>', quot: '"', '#039': "'", amp: '&' };
export const decoded = (html) => html.replace(/&(lt|gt|quot|#039|amp);/g, (_, name) => ENTITIES[name]);
/** What a browser tells apart: tags, and the text between them. */
const asHtml = (output) => output.split(/(<[^>]*>)/).map(decoded);
const asLink = (output) => asHtml(output).map((part) => decodeURIComponent(part));
/** The arguments that `f` gets, or that the script fails. */
const asScript = (output) =>
  asHtml(output).map((part) =>
    part.replace(/\bf\(.*\)/, (call) => {
      try {
        return JSON.stringify(new Function('f', `return ${call}`)((...args) => args));
      } catch {
        return 'fails';
      }
    }),
  );
const asBytes = (output) => output;

/** Each leaves a value in `$v`. */
const ORIGINS = [
  `$v = $_GET['a'];`,
  `$v = @$_GET['a'];`,
  `$v = $_GET['a'] ?? null;`,
  `$v = $_GET['a'] ?? '';`,
  `$v = $_GET['a'] ?? 5;`,
  `$v = trim($_GET['a'] ?? 'none');`,
  `$v = $_GET['a'] ?? '<i>none</i>';`,
  `$v = $_GET['a'] ?? 'A &amp; B';`,
  `$v = empty($_GET['a']) ? 'NULL' : $_GET['a'];`,
  `$v = empty($_GET['a']) ? '1 OR 1' : $_GET['a'];`,
  `$v = isset($_GET['a']) ? $_GET['a'] : ['x'];`,
  `$v = substr($_GET['a'] ?? '', 0, 3);`,
  `$v = '<hr>'; if (isset($_GET['a'])) $v = $_GET['a'];`,
  `$v = '<hr>'; if (isset($_GET['a'])) $v = $_GET['a']; else $v = 'none';`,
  `switch (1) { case isset($_GET['a']): $v = $_GET['a']; break; default: $v = '<hr>'; }`,
  `function get($k, $d = '') { return $_GET[$k] ?? $d; } $v = get('a');`,
  `function get($k, $d = '') { return $_GET[$k] ?? $d; } $v = get('a', '<br>');`,
  `if (!isset($_GET['a'])) $_GET['a'] = '<hr>'; $v = $_GET['a'];`,
  `$_GET += ['a' => '<hr>']; $v = $_GET['a'];`,
  `$o = new \\stdClass(); $o->t = '<hr>'; if (isset($_GET['a'])) $o->t = $_GET['a']; $v = $o->t;`,
  `$v = '<hr>'; foreach ($_GET as $v) {}`,
  `[$v] = [$_GET['a'] ?? '<hr>'];`,
];

const STEPS = [
  '',
  '',
  '',
  `$v = strtoupper((string) (is_array($v) ? '' : $v));`,
  `$v = "Dear $v";`,
  `$v = "<b>$v</b>";`,
  `$v .= '-1';`,
  `if ($v === '7') $v = '<em>7</em>';`,
  `if ($v === '7') $v = json_encode([$v]);`,
  `if ($v !== 'plain') $v = htmlspecialchars(print_r($v, true));`,
  `function mark(&$t) { if ($t === '7') $t = '<em>7</em>'; } mark($v);`,
  `$r = &$v; if ($r === '7') $r = '<em>7</em>';`,
  `$c = function () use (&$v) { if ($v === '7') $v = '<em>7</em>'; }; $c();`,
  `if ($v === '7') extract(['v' => '<em>7</em>']);`,
  `$n = 'v'; if ($v === '7') $$n = '<em>7</em>';`,
];

const FETCH = '$rows = $db->query($q); echo $rows ? json_encode($rows->fetchAll()) : "failed";';
const query = (sql, inputs) => [`$q = "SELECT id FROM t ${sql}"; ${FETCH}`, inputs, asBytes];

/** Code that uses `$v`, the inputs that are harmless there, and how its output is read. */
const SINKS = [
  ['echo $v;', PUNCTUATED, asHtml],
  ['echo "<p>$v</p>";', PUNCTUATED, asHtml],
  [`?><input value="<?= $v ?>"><?php `, PUNCTUATED, asHtml],
  [`printf('<p>%s</p>', $v);`, PUNCTUATED, asHtml],
  [`printf('<p>%12.9s</p>', $v);`, PUNCTUATED, asHtml],
  [`$h = '<p>'; $h .= $v; echo $h;`, PUNCTUATED, asHtml],
  [`$h = "<p>$v</p>"; echo $h; echo strlen($h);`, PUNCTUATED, asHtml],
  [`$h = "<p>$v</p>"; echo $h; echo md5(compact('h')['h']);`, PUNCTUATED, asHtml],
  [`$l = ["<li>$v</li>"]; $l[] = '<li>b</li>'; echo implode('', $l);`, PUNCTUATED, asHtml],
  [`echo strtoupper("<p>$v</p>");`, PUNCTUATED, asHtml],
  [`echo nl2br("<p>$v</p>");`, PUNCTUATED, asHtml],
  [`function b($t) { return "<b>$t</b>"; } echo b($v);`, PUNCTUATED, asHtml],
  [`function b($t) { return $t === null ? '-' : "<b>$t</b>"; } echo b($v);`, PUNCTUATED, asHtml],
  [`function b($t) { return "<b id=n" . crc32("$t") . ">$t</b>"; } echo b($v);`, PUNCTUATED, asHtml],
  [`echo "<a title=$v id=a>";`, TEXTS, asBytes],
  [`echo '<a href="/s?q=' . $v . '">';`, TEXTS, asLink],
  [`echo "<script>f('$v')</script>";`, TEXTS, asScript],
  [`echo "<script>f(2 * '1$v')</script>";`, TEXTS, asScript],
  [`echo "<script>f($v)</script>";`, ['7', '007', 'true', '', '1.50'], asScript],
  [`echo "<a onclick=\\"f('$v')\\">";`, TEXTS, asScript],
  [`system("printf '[%s]' a $v b 2>&1");`, ['plain', '7', '0', 'a/b.txt', '', undefined], asBytes],
  [`system("printf '[%s]' '$v' 2>&1");`, [...WORDS, 'two words'], asBytes],
  [`var_dump(file_exists("/usr/$v")); @readfile("/nowhere/$v");`, ['bin/env', 'plain'], asBytes],
  [`echo @preg_match("/^$v$/", 'abc');`, ['abc', 'a.c'], asBytes],
  query(`WHERE name = '$v'`, TEXTS),
  query(`WHERE name LIKE '%$v%'`, TEXTS),
  query(`WHERE id = $v`, ['7', '7.0', '1']),
  query(`WHERE untyped = $v`, ['7', '1']),
  query(`WHERE id = $v * 7`, ['1']),
  query(`WHERE id IN (0, $v)`, ['7', '1,7']),
  query(`LIMIT $v`, ['1', '1, 2']),
  [`$q = "SELECT '$v'"; echo strlen($q); ${FETCH}`, TEXTS, asBytes],
  [
    `$db = $v === '7' ? false : $db; $q = "SELECT 1"; if ($v) $q .= " WHERE '$v' != ''"; if ($db) { ${FETCH} }`,
    TEXTS,
    asBytes,
  ],
];

const DATABASE = `$db = new \\PDO('sqlite::memory:', null, null, [\\PDO::ATTR_ERRMODE => \\PDO::ERRMODE_SILENT]);
$db->exec("CREATE TABLE t (id INTEGER, untyped, name TEXT); INSERT INTO t VALUES (1, 1, 'plain'), (7, 7, ''), (8, 8, 'café')");`;

/** Ways to arrange the code that makes the value, and the code that uses it. */
const LAYOUTS = [
  (make, use) => `${make}\n${use}`,
  (make, use) => `function page(\\PDO $db) {\n${make}\n${use}\n}\npage($db);`,
  (make, use) => `function show($db, $v) {\n${use}\n}\n${make}\nshow($db, $v);`,
  (make, use) => `function show($db, $v = '<u>1</u>') {\n${use}\n}\n${make}\nshow($db, $v); show($db);`,
  (make, use) => `function show($db) { global $v;\n${use}\n}\n$v = '<u>1</u>'; show($db);\n${make}\nshow($db);`,
  (make, use) => `${make}\nfor ($i = 0; $i < 2; $i++) {\n${use}\n$v = '<u>1</u>';\n}`,
  (make, use) => `declare(strict_types=1);\n${make}\n${use}`,
];

/** A page's functions are declared once, at its top, so that it can use them in a loop or a function. */
function hoisted(code) {
  const declaration = /function (?:get|mark|b)\(.*?; \}/g;
  const strict = /declare\(.*?;/.exec(code)?.[0] ?? '';
  const body = code.replace(declaration, '').replace(strict, '');
  return `<?php ${strict} /* namespace */ ${code.match(declaration)?.join(' ') ?? ''}\n${DATABASE}\n${body}`;
}

export function generatePages(seed, count) {
  const page = fc
    .tuple(...[ORIGINS, STEPS, SINKS, LAYOUTS].map((choices) => fc.noBias(fc.constantFrom(...choices))))
    .map(([origin, step, [use, inputs, read], layout]) => ({
      code: hoisted(layout(`${origin} ${step}`, use)),
      inputs,
      read,
    }));
  return fc.sample(page, { seed, numRuns: count });
}
