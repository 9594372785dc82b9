import { describe, expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

/** Applies the first fix whose title matches, and requires that it leaves valid code with one finding fewer. */
function fixed(files, title) {
  const { codebase, findings, report } = analyse(files);
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find((each) => title.test(each.title));
  expect(report().findings.map(({ message }) => message)).toEqual(findings.map(({ message }) => message));
  if (!fix) return undefined;
  const text = applyEdits(files[fix.path], fix.edits);
  codebase.setFile(fix.path, text);
  const after = report();
  expect(after.problems).toEqual([]);
  expect(after.findings.length).toBeLessThan(findings.length);
  return text;
}

describe('escaping', () => {
  const START = '<?php $db = new PDO(""); $my = new mysqli(); $a = trim($_GET["a"]);\n';
  const escaped = (code) => fixed({ 'a.php': START + code }, /^Escape/)?.slice(START.length);

  test.each([
    ['echo $a;', 'echo htmlspecialchars($a, ENT_QUOTES);'],
    [
      `?><form action="<?= $_SERVER['PHP_SELF'] ?>">`,
      `?><form action="<?= htmlspecialchars((string) $_SERVER['PHP_SELF'], ENT_QUOTES) ?>">`,
    ],
    [`echo '<img src="/i/' . $a . '">';`, `echo '<img src="/i/' . htmlspecialchars($a, ENT_QUOTES) . '">';`],
    [`echo '<a href="/?q=' . $a . '">';`, `echo '<a href="/?q=' . rawurlencode($a) . '">';`],
    [`$m = '&b=' . $a; echo "<a href='/?a=1$m'>";`, `$m = '&b=' . rawurlencode($a); echo "<a href='/?a=1$m'>";`],
    [`vprintf('<b>%s</b>', [$a]);`, `vprintf('<b>%s</b>', [htmlspecialchars($a, ENT_QUOTES)]);`],
    [`echo strtr('<b>x</b>', ['x' => $a]);`, `echo strtr('<b>x</b>', ['x' => htmlspecialchars($a, ENT_QUOTES)]);`],
    [`echo nl2br($a);`, `echo nl2br(htmlspecialchars($a, ENT_QUOTES));`],
    [`echo vsprintf('<b>%s</b>', $_GET['a']);`, undefined],
    [`printf('<b>%s</b>', ...$_GET['a']);`, undefined],
    [`echo strtr('<b>x</b>', $_GET['a']);`, undefined],
    [`function row($r) { return '<td>' . $r['n']; } echo row($_GET['a']);`, undefined],
    [`echo strip_tags($a, '<b>');`, undefined],
    [`echo implode(array_map(fn ($x) => "<li>$x", $_GET['a']));`, undefined],
    [`ob_start(); echo "<b>$a</b>"; echo '<p>' . ob_get_clean();`, undefined],
    [`function add(&$h, $x) { $h .= "<b>$x</b>"; } $h = ''; add($h, $a); echo $h;`, undefined],
    [`$db->query("SELECT 1 WHERE a IN ('" . implode("','", $_GET['a']) . "')");`, undefined],
    [`$l = implode(',', $_GET['a']); $db->query("SELECT 1 WHERE a IN (0, $l)");`, undefined],
    [`$v = $a ?: 'NULL'; $db->exec("UPDATE t SET a = $v");`, undefined],
    [`echo '<script>a = [' . implode(',', $_GET['a']) . ']</script>';`, undefined],
    [
      `$db->query("SELECT 1 WHERE a = '" . @$_GET['b'] . "'");`,
      `$db->query("SELECT 1 WHERE a = " . @$db->quote((string) $_GET['b']));`,
    ],
    [`echo '<b>' . $a . '</b>' . $clean;`, `echo '<b>' . htmlspecialchars($a, ENT_QUOTES) . '</b>' . $clean;`],
    [
      'echo "<b>{$clean} $_GET[x]\\n${a}</b>";',
      `echo "<b>{$clean} " . htmlspecialchars((string) $_GET['x'], ENT_QUOTES) . "\\n" . htmlspecialchars($a, ENT_QUOTES) . "</b>";`,
    ],
    [
      'echo <<<X\n  <a title="x">{$a}</a>\n  X;',
      '$safeA = htmlspecialchars($a, ENT_QUOTES);\necho <<<X\n  <a title="x">{$safeA}</a>\n  X;',
    ],
    [
      'f() or print <<<X\n  <a title="x">{$a}</a>\n  X;',
      'f() or print "<a title=\\"x\\">" . htmlspecialchars($a, ENT_QUOTES) . "</a>";',
    ],
    [`echo $a ? $a : '<i>none</i>';`, `echo $a ? htmlspecialchars($a, ENT_QUOTES) : '<i>none</i>';`],
    [`$h = '<p>'; $h .= $a; echo $h;`, `$h = '<p>'; $h .= htmlspecialchars($a, ENT_QUOTES); echo $h;`],
    [
      'function b($t) { return "<b>$t</b>"; } echo b($a);',
      'function b($t) { return "<b>$t</b>"; } echo b(htmlspecialchars($a, ENT_QUOTES));',
    ],
    [`system('ls ' . $a);`, `system('ls ' . ($a != '' ? escapeshellarg($a) : ''));`],
    [`if (!empty($a)) system('ls ' . $a);`, `if (!empty($a)) system('ls ' . escapeshellarg($a));`],
    [`system("ls '$a' x");`, `system("ls " . escapeshellarg($a) . " x");`],
    ['`ls $a`;', `shell_exec("ls " . ($a != '' ? escapeshellarg($a) : ''));`],
    [`preg_match("#^$a#", '');`, `preg_match("#^" . preg_quote($a, '#') . "#", '');`],
    [`readfile("files/$a");`, `readfile("files/" . basename($a));`],
    [`$r = $db->query("SELECT 1 WHERE a = '$a'");`, `$r = $db->prepare("SELECT 1 WHERE a = ?");\n$r->execute([$a]);`],
    [
      `$db->prepare('SELECT ? WHERE a = \\'' . $a . '\\' OR 1');`,
      `$db->prepare('SELECT ? WHERE a = ' . $db->quote($a) . ' OR 1');`,
    ],
    [
      `$my->multi_query("SELECT 1 WHERE a = $a");`,
      `$my->multi_query("SELECT 1 WHERE a = '" . $my->real_escape_string($a) . "'");`,
    ],
    [
      `$q = "SELECT '$a'"; mysqli_query($link, $q); f($q);`,
      `$q = "SELECT '" . mysqli_real_escape_string($link, $a) . "'"; mysqli_query($link, $q); f($q);`,
    ],
    [
      `pg_query($link, "SELECT 1 WHERE a LIKE '$a%' OR b = $a");`,
      `pg_query_params($link, "SELECT 1 WHERE a LIKE $1 OR b = $2", [$a . '%', $a]);`,
    ],
    [
      `pg_query($link, "SELECT 1 WHERE a = '" . addslashes($a) . "'");`,
      `pg_query_params($link, "SELECT 1 WHERE a = $1", [$a]);`,
    ],
    [
      `function f(PDO $p, $b) { $p->exec("SET a = $b"); } f($db, $a);`,
      `function f(PDO $p, $b) { $p->exec("SET a = " . $p->quote($b)); } f($db, $a);`,
    ],
    [
      `function f(PDO $p, $q) { $p->exec($q); } f($db, "SET a = '$a'");`,
      `function f(PDO $p, $q) { $p->exec($q); } f($db, "SET a = " . $db->quote($a));`,
    ],
    [
      `function f($t) { echo $t; } f('<hr>'); f($a);`,
      `function f($t) { echo $t; } f('<hr>'); f(htmlspecialchars($a, ENT_QUOTES));`,
    ],
    [`$n = 'Dear ' . $a; echo $n;`, `$n = 'Dear ' . $a; echo htmlspecialchars($n, ENT_QUOTES);`],
    [`$f = '/tmp/' . $a; system("ls $f"); g($f);`, `$f = '/tmp/' . $a; system("ls " . escapeshellarg($f)); g($f);`],
    ['echo json_encode([$a]);', 'echo json_encode([$a], JSON_HEX_TAG | JSON_HEX_AMP | JSON_HEX_APOS | JSON_HEX_QUOT);'],
    [
      `function f($u) { g(); g(); g(); return "<a href='$u'>"; } echo f("s.php?q=$a");`,
      `function f($u) { g(); g(); g(); return "<a href='$u'>"; } echo f("s.php?q=" . rawurlencode($a));`,
    ],
    [
      `$e = $my->escape_string($a); $my->query("SELECT 1 WHERE a = $e");`,
      `$e = $my->escape_string($a); $my->query("SELECT 1 WHERE a = '$e'");`,
    ],
    ['echo nl2br($a);', 'echo nl2br(htmlspecialchars($a, ENT_QUOTES));'],
    ['print_r($_GET);', 'print_r(htmlspecialchars(print_r($_GET, true), ENT_QUOTES));'],
  ])('%s', (code, expected) => expect(escaped(code)).toBe(expected));

  test.each([
    [
      `$r = $my->query("SELECT 1 WHERE a = $a");`,
      `$statement = $my->prepare("SELECT 1 WHERE a = ?");\n$statement->execute([$a]);\n$r = $statement->get_result();`,
    ],
    [
      `$q = "DELETE FROM t WHERE a = '$a'"; mysqli_query($link, $q);`,
      `$q = "DELETE FROM t WHERE a = ?"; $statement = mysqli_prepare($link, $q); mysqli_stmt_execute($statement, [$a]);`,
    ],
  ])('offers to prepare %s, with the doubt in the title', (code, expected) => {
    const title = /prepared statement \(check first: mysqli then returns numbers/;
    expect(fixed({ 'a.php': START + code }, title)).toBe(START + expected);
  });

  test.each([
    'eval($a);',
    'unserialize($a);',
    'include "pages/$a";',
    'system($a);',
    '$db->query($a);',
    '$db->query("SELECT 1 ORDER BY $a");',
    '$db->query("SELECT 1 FROM `$a`");',
    '$db->query("SELECT 1 FROM t_$a");',
    '$db->query("SELECT 1 WHERE a IN ($a)");',
    'system("ls; $a");',
    `$t = $a; if (g()) $t = '<hr>'; echo $t; g($t);`,
    `echo "<a href='$a'>";`,
    'echo "<$a>";',
    'echo "<a $a=1>";',
    'echo "<style>a { color: $a }</style>";',
    `echo "<a style='color: $a'>";`,
    'echo "<script>$a</script>";',
  ])('is not offered for %s', (code) => expect(escaped(code)).toBeUndefined());
});

describe('annotating', () => {
  const annotated = (library, title = /@param/) =>
    fixed({ 'a.php': `<?php echo A::f($_GET['a']);`, 'lib.php': `<?php\r\nclass A {\r\n${library}\r\n}` }, title)
      ?.split('{\r\n')[1]
      .slice(0, -3);
  const METHOD = '\t#[B]\r\n\tstatic function f($t) { return $t; }';

  test.each([
    ['creates a docblock', '', '\t/**\r\n\t * @param-taint $t escapes_html\r\n\t */\r\n'],
    [
      'opens up a docblock of one line',
      '\t/** Text. */\r\n',
      '\t/**\r\n\t * Text.\r\n\t * @param-taint $t escapes_html\r\n\t */\r\n',
    ],
    [
      'extends a docblock',
      '\t/**\r\n\t * Text.\r\n\t */\r\n',
      '\t/**\r\n\t * Text.\r\n\t * @param-taint $t escapes_html\r\n\t */\r\n',
    ],
    ['replaces an older line', '\t/** @param-taint $t tainted */\r\n', '\t/** @param-taint $t escapes_html */\r\n'],
  ])('%s in another file', (_, before, after) => expect(annotated(before + METHOD)).toBe(after + METHOD));

  test('a result', () =>
    expect(annotated('static function f() { return $_GET[0]; }', /@return/)).toContain(
      ' * @return-taint onlysafefor_html',
    ));
});

describe('suppressing', () => {
  const CODE = '<?php\nfunction f() {\n    echo $_GET[0];\n}\n';

  test.each([
    [/line/, CODE, '<?php\nfunction f() {\n    // @phan-suppress-next-line SecurityCheck-XSS\n    echo $_GET[0];\n}\n'],
    [/function/, CODE, '<?php\n/**\n * @suppress SecurityCheck-XSS\n */\nfunction f() {\n    echo $_GET[0];\n}\n'],
    [/file/, CODE, '<?php\n// @phan-file-suppress SecurityCheck-XSS\nfunction f() {\n    echo $_GET[0];\n}\n'],
    [/line/, '<p>\n<?= $_GET[0] ?>', '<p>\n<?= /* @phan-suppress-current-line SecurityCheck-XSS */ $_GET[0] ?>'],
    [/line/, '<?php echo $_GET[0];', '<?php echo /* @phan-suppress-current-line SecurityCheck-XSS */ $_GET[0];'],
    [
      /line/,
      '<?php f("a\nb"); echo $_GET[0];',
      '<?php f("a\nb"); echo /* @phan-suppress-current-line SecurityCheck-XSS */ $_GET[0];',
    ],
    [
      /line/,
      '<?php\n// @phan-suppress-next-line Other\necho $_GET[0];',
      '<?php\n// @phan-suppress-next-line SecurityCheck-XSS, Other\necho $_GET[0];',
    ],
    [/file/, '<p><?= $_GET[0] ?>', '<p><?= /* @phan-file-suppress SecurityCheck-XSS */ $_GET[0] ?>'],
  ])('%s in %j', (title, before, after) => expect(fixed({ 'a.php': before }, title)).toBe(after));
});
