import { expect, test } from 'vitest';
import { analyse, filesOf } from '../support/check';

const FILES = filesOf(`
-- lib.php
<?php
function param() { return trim($_GET['id']); }
function find(PDO $db, $id) {
    $sql = "SELECT * FROM t WHERE id = $id";
    return $db->query($sql);
}
-- page.php
<?php
$id = param();
find($db, $id);
`);

test('a finding names the source, the sink and the cure, and is traced from one to the other', () => {
  const {
    codebase,
    findings: [finding, ...others],
  } = analyse(FILES);
  expect(others).toEqual([]);
  expect(finding).toMatchObject({ rule: 'SecurityCheck-SQLInjection', severity: 'critical', path: 'page.php' });
  expect(finding.message).toBe(
    "Untrusted input from $_GET['id'] is passed to find() and reaches PDO::query() as SQL. Bind it as a parameter, cast it to a number, or pick from a fixed list.",
  );
  expect(
    finding.steps.map(({ path, span, message }) => `${path} ${codebase.source(path).slice(span)}: ${message}`),
  ).toEqual([
    "lib.php $_GET['id']: Untrusted input comes from $_GET['id']",
    "lib.php trim($_GET['id']): Passes through trim()",
    "lib.php trim($_GET['id']): Returned from param()",
    'page.php param(): Comes out of param()',
    'page.php $id: Assigned to $id',
    'page.php $id: Passed to find()',
    'lib.php $id: Received as $id in find()',
    'lib.php $sql: Assigned to $sql',
    'lib.php $sql: Reaches PDO::query()',
  ]);
});

test('fingerprints survive moved lines and tell equal findings apart', () => {
  const fingerprints = (code) => analyse({ 'a.php': code }).findings.map(({ fingerprint }) => fingerprint);
  const before = fingerprints('<?php echo $_GET[0]; echo $_GET[0];');
  expect(new Set(before).size).toBe(2);
  expect(fingerprints('<?php\n\nf();\necho $_GET[ 0 ];\necho $_GET[0];')).toEqual(before);
});

test('settings switch rules off, change severities and set a minimum', () => {
  const files = { 'a.php': '<?php echo $_GET[0]; system($_GET[0]);' };
  const severities = (settings) => analyse(files, settings).findings.map(({ severity }) => severity);
  expect(severities({})).toEqual(['normal', 'critical']);
  expect(severities({ rules: { 'SecurityCheck-XSS': 'off', 'SecurityCheck-ShellInjection': 'low' } })).toEqual(['low']);
  expect(severities({ minimumSeverity: 'critical' })).toEqual(['critical']);
});

test('a finding names the other inputs that arrive in the same value, and none that is escaped', () => {
  const { findings } = analyse({
    'a.php': `<?php
      function param($name) { return $_POST[$name]; }
      function order() { return ' ORDER BY ' . $_GET['order']; }
      $sql = "SELECT * FROM t WHERE a = '$_GET[a]' AND b = '" . addslashes($_GET['b']) . "'";
      foreach ([1, 2] as $pass) if (rand()) $sql .= ' AND c = ' . param('c');
      $sql .= ' AND d = ' . (int) $_GET['d'] . order();
      mysql_query($sql);`,
  });
  expect(findings.map(({ otherInputs }) => otherInputs.map(({ message }) => message))).toEqual([
    ["$_GET['order']", "param('c')"],
  ]);
  expect(findings[0].message).toContain("Input from $_GET['order'], param('c') arrives with it.");
});

test('a trace does not pass through a function that only looks at the value', () => {
  const { findings } = analyse({
    'a.php': `<?php
      function quoted($name) { $name = (string) $name; if ($name === '*') return $name; return "[$name]"; }
      $name = $_GET['a'];
      quoted($name);
      echo $name;`,
  });
  expect(findings[0].steps.map(({ message }) => message)).toEqual([
    "Untrusted input comes from $_GET['a']",
    'Assigned to $name',
    'Reaches echo',
  ]);
});

test('of two ways from the request, a trace shows the one that does not pass shared state', () => {
  const { findings } = analyse({
    'a.php': `<?php
      function keep() { Store::$name = $_GET['far']; }
      function inner() { return $_GET['near']; }
      function outer() { return inner(); }
      function show() { echo rand() ? Store::$name : outer(); }`,
  });
  expect(findings.map(({ steps }) => steps[0].message)).toEqual(["Untrusted input comes from $_GET['near']"]);
});

test.each([
  ['echo "<b title=\'$a\'>";', 'Escape it with htmlspecialchars().'],
  ['echo "<a href=\'$a\'>";', 'Allow only known schemes, or put a fixed path before it.'],
  ['echo "<b style=\'color: $a\'>";', 'Allow only known values.'],
  ['mysql_query("SELECT \'$a\'");', 'Bind it as a parameter of a prepared statement.'],
  ['mysql_query("SELECT `$a`");', 'pick from a fixed list instead.'],
])('the advice for raw input fits its place: %s', (code, advice) => {
  expect(analyse({ 'a.php': `<?php $a = $_GET['a']; ${code}` }).findings[0].message).toContain(advice);
});
