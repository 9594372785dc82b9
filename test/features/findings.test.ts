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
    "Untrusted input from $_GET['id'] is passed to find() and reaches PDO::query() as SQL. Bind it as a parameter of a prepared statement.",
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
