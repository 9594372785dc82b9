/* A page with a prepared statement does in real PHP what it did with its query, also when that fails. */
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { fixAll } from '../../server/src/features/fixes/fix-all';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';
import { folderWith } from '../support/folders';

const TABLE = `CREATE TABLE t (n INTEGER CHECK (n < 3), name TEXT);
  INSERT INTO t VALUES (1, 'ann'), (1, 'ann'), (-9223372036854775808, 'low'), (2, 'high')`;
const pdo = (mode: string) => `$db = new \\PDO('sqlite::memory:', null, null, [${mode}]);`;
const PDO = ['', ...['EXCEPTION', 'SILENT', 'WARNING'].map((mode) => `\\PDO::ATTR_ERRMODE => \\PDO::ERRMODE_${mode}`)];
const SQLITE = [`$db = new \\SQLite3(':memory:');`, `$db = new \\SQLite3(':memory:'); $db->enableExceptions(true);`];

/** The query fails to run for "low", and the update for "high". With "gone", neither can be prepared. */
const INPUTS = ['ann', 'nobody', 'low', 'high', 'gone'];
const QUERY = `$db->query("SELECT abs(n) FROM t WHERE name = '$a'")`;
const EXEC = `$db->exec("UPDATE t SET n = n + 1 WHERE name = '$a'")`;
/** It fails while a statement has rows left. */
const DROP = `var_dump($db->exec('DROP TABLE t'));`;

const FOR_BOTH = [
  `${EXEC};`,
  `$n = ${EXEC}; var_dump($n);`,
  `var_dump(${EXEC});`,
  `${EXEC} or print 'no';`,
  `${EXEC} or throw new \\LogicException();`,
  `if (${EXEC} === false) echo 'no'; else echo 'yes';`,
  `if (!($n = ${EXEC})) echo 'no'; var_dump($n);`,
  `if ($a !== 'ann') ${EXEC}; else echo 'else';`,
  `if ($a !== 'ann') if ($a === 'low') echo 'low'; else ${EXEC}; echo 'end';`,
  `for ($i = 0; $i < 2; $i++) ${EXEC};`,
  `do ${EXEC}; while (false);`,
  `switch ($a) { case 'ann': echo 'ann'; default: ${EXEC}; }`,
  `$statement = 'mine'; ${EXEC}; echo $statement;`,
  `function show() { global $statement; var_dump($statement); } ${EXEC}; show();`,
  `$r = ${QUERY}; echo $r ? json_encode($r->ROW()) : 'no'; $r = null; ${DROP}`,
  `$r = ${QUERY} or throw new \\LogicException(); echo json_encode($r->ROW());`,
  `if ($r = ${QUERY}) echo json_encode($r->ROW()); else var_dump($r);`,
  `$a = ${QUERY}; echo gettype($a);`,
  `$r = 'old'; try { $r = ${QUERY}; } catch (\\Exception $e) {} echo gettype($r); $r = null; ${DROP}`,
  `$row = ${QUERY}->ROW(); echo json_encode($row); ${DROP}`,
  `if (${QUERY}->ROW()) { ${DROP} }`,
];
const FOR_PDO = [
  `echo json_encode(${QUERY}->fetchAll()); ${DROP}`,
  `foreach (${QUERY} as $row) echo json_encode($row); ${DROP}`,
  `$r = ${QUERY.replace(/\)$/, ', \\PDO::FETCH_NUM)')}; echo $r ? json_encode($r->fetchAll()) : 'no';`,
  `function one(\\PDO $db, $a) { return ${QUERY}->fetchColumn(); } var_dump(one($db, $a)); ${DROP}`,
];
/** Before these, no statement can stand, or the query would run at another time. */
const QUOTED = [
  `if ($a === 'ann') echo 'ann'; elseif (${EXEC}) echo 'done';`,
  `$a === 'ann' || ${EXEC};`,
  `$i = 0; while (${EXEC} && ++$i < 2) echo $i;`,
  `echo 'first', ${EXEC};`,
  `var_dump([$db->exec('DELETE FROM t'), ${EXEC}]);`,
  `var_dump(@(${EXEC}));`,
  `$none = null; $none?->take(${EXEC});`,
];

function run(trials: [string, string][]) {
  const args = ['-d', 'error_reporting=-1', path.resolve('test/support/run-pages.php')];
  const options = { input: JSON.stringify(trials), cwd: folderWith({}), encoding: 'utf8' } as const;
  // A warning names the method that failed.
  return JSON.parse(execFileSync('php', args, options)).map(({ output, errors }) => ({
    output,
    errors: errors.map((each: string) => each.replace(/^\w+::\w+\(\): .*/, 'warning')),
  }));
}

function expectSame(connection: string, bodies: string[], way: RegExp) {
  const pages = bodies.map((body) => {
    const code = `<?php /* namespace */ ${connection} $db->exec("${TABLE}");
      if (($_GET['a'] ?? '') === 'gone') $db->exec('ALTER TABLE t RENAME name TO other');
      $a = trim($_GET['a']);
      try {
        ${body.replace(/^function .*?\} /, '').replaceAll('ROW', connection.includes('PDO') ? 'fetch' : 'fetchArray')}
      } finally { echo $db->query('SELECT total_changes()')->${connection.includes('PDO') ? 'fetch' : 'fetchArray'}()[0] + 0; }
      ${/^function .*?\} /.exec(body)?.[0] ?? ''}`;
    const { codebase, findings } = analyse({ 'a.php': code });
    const options = { settings: DEFAULTS, findings, isSelected: () => true, isThorough: true };
    const after = fixAll(codebase, options).files.get('a.php')?.after ?? code;
    expect.soft(after).toMatch(way);
    return { code, after };
  });
  const trials = pages.flatMap((page) => INPUTS.map((input) => ({ ...page, input })));
  const [before, after] = ['code', 'after'].map((key) => run(trials.map((trial) => [trial[key], trial.input])));
  expect(before.filter(({ errors }) => errors.includes('ParseError'))).toEqual([]);
  trials.forEach((trial, at) => expect.soft(after[at], `${trial.input} in ${trial.after}`).toEqual(before[at]));
}

test.each(PDO)('PDO with [%s]', (mode) => expectSame(pdo(mode), [...FOR_BOTH, ...FOR_PDO], /->prepare\(/));
test.each(SQLITE)('%s', (connection) => expectSame(connection, FOR_BOTH, /->prepare\(/));
test('a query that cannot be taken out of its statement is quoted', () => expectSame(pdo(''), QUOTED, /->quote\(/));
