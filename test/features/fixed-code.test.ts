/* Runs code in real PHP before and after it is fixed. */
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';
import { decoded } from '../support/pages';

const HOSTILE = [`"><b id=x>'</script><!-- \\`, `' OR '1'='1`, `x onclick=y "; $(echo z) \`echo z\` &amp; \${1}`];

/** Takes the editor's first offer for each finding, so the doubtful fixes are run too. */
function fixed(code) {
  const { codebase, report, findings: all } = analyse({ 'a.php': code });
  expect(all).not.toEqual([]);
  for (let findings = all; findings.length > 0; findings = report().findings) {
    const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find(({ kind }) => kind === 'escape');
    expect(fix, codebase.source('a.php').text).toBeDefined();
    codebase.setFile('a.php', applyEdits(codebase.source('a.php').text, fix.edits));
  }
  return codebase.source('a.php').text;
}

function run(code, input) {
  const start = '$_GET["a"] = getenv("INPUT"); eval("?>" . stream_get_contents(STDIN));';
  const env = { ...process.env, INPUT: input };
  return execFileSync('php', ['-d', 'display_errors=1', '-d', 'error_reporting=-1', '-r', start], {
    input: code,
    env,
    encoding: 'utf8',
  });
}

const evaluated = (script) => new Function('f', `return ${script}`)((value) => value);

/** What a browser makes of each kind of page. Markup that has got out of its place fails the pattern. */
const READERS = {
  text: (page) => decoded(/^<p>([^<]*)<\/p>$/.exec(page)[1]),
  attribute: (page) => decoded(/^<a title=(?:"([^"]*)"|'([^']*)'|([^\s"'>]*)) id=a>$/.exec(page).slice(1).join('')),
  link: (page) => new URL(decoded(/^<a href="([^"]*)">$/.exec(page)[1]), 'http://localhost').searchParams.get('q'),
  script: (page) => evaluated(/^<script>([^<]*)<\/script>$/.exec(page)[1]),
  handler: (page) => evaluated(decoded(/^<a onclick="([^"]*)">$/.exec(page)[1])),
  plain: (output) => output,
};

describe('output and commands', () => {
  test.each([
    ['text', 'echo "<p>$a</p>";'],
    ['text', 'echo <<<X\n  <p>{$a}</p>\n  X;'],
    ['text', '?><p><?= $a ?></p><?php '],
    ['text', `printf('<p>%s</p>', $a);`],
    ['text', `echo sprintf('<%2$s>%1$s</%2$s>', $a, 'p');`],
    ['text', `$h = '<p>'; if ($a) { $h .= $a; } $h .= '</p>'; echo $h;`],
    ['text', `$rows = []; $rows[] = "<p>$a</p>"; echo implode('', $rows);`],
    ['text', `echo '<p>' . implode('</p><p>', [$a]) . '</p>';`],
    ['text', `function p($t) { echo "<p>$t</p>"; } p($a);`],
    ['text', `function out($t) { echo $t; } out("<p>$a</p>");`],
    ['text', `function p() { return "<p>$_GET[a]</p>"; } echo p();`],
    [
      'text',
      `class P { public $h; function set() { $this->h = '<p>' . $_GET['a'] . '</p>'; } function out() { echo $this->h; } } $p = new P; $p->set(); $p->out();`,
    ],
    ['text', `echo '<p>', htmlspecialchars(htmlspecialchars($a)), '</p>';`],
    ['text', `$e = htmlspecialchars($a); strlen($e); echo '<p>' . htmlspecialchars($e) . '</p>';`],
    ['text', `function h($t) { return htmlspecialchars($t); } echo '<p>' . h(h($a)) . '</p>';`],
    ['attribute', `echo '<a title="' . $a . '" id=a>';`],
    ['attribute', 'echo <<<X\n<a title="$a" id=a>\nX;'],
    ['attribute', `echo "<a title=$a id=a>";`],
    ['attribute', `echo "<a title=a$a-$a id=a>";`, (a) => `a${a}-${a}`],
    ['attribute', `echo '<a title=', htmlspecialchars($a), ' id=a>';`],
    ['attribute', `?><a title=<?= $a ?> id=a><?php `],
    ['attribute', `printf('<a title=%s id=a>', $a);`],
    ['attribute', `$h = '<a title='; $h .= $a; $h .= ' id=a>'; echo $h;`],
    ['attribute', `echo "<a title='" . htmlspecialchars($a, ENT_NOQUOTES | ENT_HTML401, 'UTF-8') . "' id=a>";`],
    ['attribute', `$e = htmlspecialchars($a, ENT_COMPAT); echo "<a title='$e' id=a>";`],
    ['attribute', `echo '<a title="' . addslashes($a) . '" id=a>';`],
    ['link', `echo "<a href=\\"/s?q=$a&amp;n=1\\">";`],
    ['link', `?><a href="/s?q=<?php echo $a; ?>"><?php `],
    ['link', `$u = "/s?q=$a"; strlen($u); echo '<a href="' . $u . '">';`],
    ['handler', `$e = htmlspecialchars($a); strlen($e); ?><a onclick="f('<?= $e ?>')"><?php `],
    ['script', `echo "<script>f('$a')</script>";`],
    ['script', `?><script>f("<?= $a ?>")</script><?php `],
    ['script', `echo "<script>f('Dear $a!')</script>";`, (a) => `Dear ${a}!`],
    ['script', `echo '<script>f("' . addslashes($a) . '")</script>';`],
    ['script', `echo '<script>f(' . json_encode($a, JSON_UNESCAPED_SLASHES) . ')</script>';`],
    ['script', `echo "<script>f($a)</script>";`],
    ['handler', `echo "<a onclick=\\"f('$a')\\">";`],
    ['handler', `?><a onclick="f('<?= htmlspecialchars($a) ?>')"><?php `],
    ['handler', `?><a onclick="f(<?= $a ?>)"><?php `],
    ['plain', `system("printf %s $a");`],
    ['plain', `system('printf %s "' . $a . '"');`],
    ['plain', `system("printf %s 'a $a.txt'");`, (a) => `a ${a}.txt`],
    ['plain', `system("printf %s '" . escapeshellarg($a) . "'");`],
  ])('%s: %s', (reader, body, expected = (a) => a) => {
    const code = `<?php $a = $_GET['a']; ${body}`;
    const after = fixed(code);
    expect(READERS[reader](run(after, '42'))).toEqual(READERS[reader](run(code, '42')));
    for (const input of HOSTILE) expect(READERS[reader](run(after, input)), after).toBe(expected(input));
  });
});

describe('queries', () => {
  const TABLE = `CREATE TABLE t (id INTEGER, name TEXT); INSERT INTO t VALUES (1, 'ann'), (2, 'bob'), (3, 'anna')`;
  const CONNECTIONS = { pdo: `new PDO('sqlite::memory:')`, sqlite: `new SQLite3(':memory:')` };
  const ROWS = { pdo: '$r->fetchAll()', sqlite: '[$r->fetchArray() ?: null, $r->fetchArray() ?: null]' };
  const QUERIES = [
    ['prepare', 'ann', `$r = $db->query("SELECT id FROM t WHERE name = '$a'");`],
    ['prepare', '2', `$r = $db->query('SELECT id FROM t WHERE id = ' . $a) or die('failed');`],
    ['prepare', '4', `$r = $db->query("SELECT id FROM t WHERE id * 2 = $a");`],
    ['prepare', 'nn', `$r = $db->query("SELECT id FROM t WHERE name LIKE '%" . $a . "%' ORDER BY id");`],
    ['prepare', 'n', `$r = $db->query("SELECT id FROM t WHERE name = 'a$a$a' OR name = '$a'");`],
    ['prepare', 'ann', `$q = "SELECT id FROM t"; $q .= " WHERE name = '$a'"; $r = $db->query($q);`],
    ['prepare', 'ann', `$r = $db->query(<<<SQL\n  SELECT id FROM t\n  WHERE "name" = '$a'\n  SQL);`],
    [
      'prepare',
      'ann',
      `$db->exec("UPDATE t SET id = 9 WHERE name = '$a'"); $r = $db->query('SELECT id FROM t WHERE id = 9');`,
    ],
    [
      'prepare',
      'ann',
      `function f($db, $n) { return $db->query("SELECT id FROM t WHERE name = '$n'"); } $r = f($db, $a);`,
    ],
    ['quote|escape', 'nn', `$q = "SELECT id FROM t"; if ($a) $q .= " WHERE name LIKE '%$a%'"; $r = $db->query($q);`],
    ['quote|escape', 'ann', `$q = "SELECT id FROM t WHERE name = '$a'"; $a = 'bob'; $r = $db->query($q);`],
    ['quote|escape', 'ann', `$r = $db->query(sprintf("SELECT id FROM t WHERE name = '%s'", $a));`],
    [
      'prepare',
      'ann',
      `$n = "$a $a"; $r = $db->query("SELECT id FROM t WHERE name || ' ' || name = '$n'"); strlen($n);`,
    ],
    ['int', '1', `$r = $db->query("SELECT id FROM t LIMIT $a");`],
  ];

  test.each(Object.keys(CONNECTIONS).flatMap((driver) => QUERIES.map((query) => [driver, ...query])))(
    '%s, by %s, for %s: %s',
    (driver, way, harmless, body) => {
      const typed = body.replace('f($db, $n)', `f(${driver === 'pdo' ? 'PDO' : 'SQLite3'} $db, $n)`);
      const code = `<?php $db = ${CONNECTIONS[driver]}; $db->exec("${TABLE}"); $a = $_GET['a']; ${typed} echo json_encode(array_filter(${ROWS[driver]}));`;
      const after = fixed(code);
      expect(after).toMatch(new RegExp(way));
      expect(run(code, harmless)).toContain('"id"');
      expect(run(after, harmless), after).toBe(run(code, harmless));
      for (const input of [...HOSTILE, '0 OR 1']) expect(run(after, input), after).toBe('[]');
    },
  );
});
