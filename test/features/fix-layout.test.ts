/* Fixes are written as the file's author would write them. */
import { describe, expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

const PDO = `<?php\n$db = new PDO($dsn);\n$a = trim($_GET[0]);\n`;
const QUERY = `"SELECT b FROM t WHERE a = '$a'"`;
const BOUND = `"SELECT b FROM t WHERE a = ?"`;

function offered(code: string, others = {}, start = PDO) {
  const { codebase, findings } = analyse({ 'a.php': start + code, ...others });
  const fixes = fixesFor(codebase, findings[0], findings, DEFAULTS).filter(({ kind }) => kind === 'escape');
  return fixes.map(({ edits, doubt }) => ({ text: applyEdits(start + code, edits).slice(start.length), doubt }));
}

const fixed = (...args: Parameters<typeof offered>) => offered(...args)[0]?.text;

describe('a prepared statement', () => {
  test.each([
    [
      `function f(PDO $db, $a) {\n\treturn $db->query(${QUERY})->fetchAll();\n}\nf($db, $a);`,
      `function f(PDO $db, $a) {\n\t$statement = $db->prepare(${BOUND});\n\t$statement->execute([$a]);\n\treturn $statement->fetchAll();\n}\nf($db, $a);`,
    ],
    [
      `$r = ($db->query(${QUERY}))->fetchAll();`,
      `$statement = $db->prepare(${BOUND});\n$statement->execute([$a]);\n$r = $statement->fetchAll();`,
    ],
    [
      `pg_query(\n  link(1, 2),\n  ${QUERY}\n);`,
      `pg_query_params(\n  link(1, 2),\n  "SELECT b FROM t WHERE a = $1",\n  [$a]\n);`,
    ],
    [`$r = $db->query(${QUERY});`, `$r = $db->prepare(${BOUND});\n$r->execute([$a]);`],
    [
      `$r = $db->query(${QUERY}) or die('no');`,
      `$r = $db->prepare(${BOUND}) or die('no');\n$r->execute([$a]) or die('no');`,
    ],
    [
      `if (!($r = $db->query(${QUERY}))) f();`,
      `$r = $db->prepare(${BOUND});\nif ($r && !$r->execute([$a])) {\n    $r = false;\n}\nif (!$r) f();`,
    ],
    [
      `if ($db->query(${QUERY})->fetch()) f();`,
      `$statement = $db->prepare(${BOUND});\n$statement->execute([$a]);\n$row = $statement->fetch();\n$statement->closeCursor();\nif ($row) f();`,
    ],
    [
      `if ($b) $r = $db->query(${QUERY}); // why\nelse {\n  f();\n}`,
      `if ($b) {\n  $r = $db->prepare(${BOUND});\n  $r->execute([$a]); // why\n} else {\n  f();\n}`,
    ],
    [
      `while (f())\n{\n\tif ($b) // why\n\t\t$r = $db->query(${QUERY});\n}`,
      `while (f())\n{\n\tif ($b)\n\t{ // why\n\t\t$r = $db->prepare(${BOUND});\n\t\t$r->execute([$a]);\n\t}\n}`,
    ],
    [
      `?>\n  <?php foreach ($db->query(${QUERY}) as $row): ?><hr><?php endforeach ?>`,
      `?>\n  <?php\n  $statement = $db->prepare(${BOUND});\n  $statement->execute([$a]);\n  foreach ($statement as $row): ?><hr><?php endforeach ?>`,
    ],
    [
      `f( array( 1 ), g( 2 ) );\n$r = $db->query( ${QUERY} );`,
      `f( array( 1 ), g( 2 ) );\n$r = $db->prepare( ${BOUND} );\n$r->execute( array( $a ) );`,
    ],
    [
      `$r = $db->query("SELECT b FROM t WHERE a LIKE '".$a."%' AND c = 1");`,
      `$r = $db->prepare("SELECT b FROM t WHERE a LIKE ? AND c = 1");\n$r->execute([$a.'%']);`,
    ],
    [
      `$r = $db->query(<<<SQL\n  SELECT "b" FROM t WHERE a = '$a'\n  SQL);`,
      `$r = $db->prepare(<<<SQL\n  SELECT "b" FROM t WHERE a = ?\n  SQL);\n$r->execute([$a]);`,
    ],
  ])('%j', (code, expected) => expect(offered(code)).toEqual([{ text: expected, doubt: undefined }]));

  test("has the file's line ends", () =>
    expect(fixed(`$r = $db->query(${QUERY});`, {}, PDO.replaceAll('\n', '\r\n'))).toBe(
      `$r = $db->prepare(${BOUND});\r\n$r->execute([$a]);`,
    ));

  test('checks for false if another file may have switched exceptions off', () => {
    const others = { 'b.php': '<?php $db->setAttribute(PDO::ATTR_ERRMODE, $mode);' };
    expect(fixed(`$r = $db->query(${QUERY});`, others)).toContain('$r = false;');
  });

  test('avoids the variables of files that share its scope, and no others', () => {
    const code = `$rows = $db->query(${QUERY})->fetchAll();`;
    for (const page of ["'a.php'", '$page'])
      expect(fixed(code, { 'b.php': `<?php $statement = 1; require ${page};` })).toMatch(/^\$statement2 = /);
    expect(fixed(code, { 'b.php': '<?php $statement = 1;' })).toMatch(/^\$statement = /);
    expect(fixed(code, { 'b.php': "<?php require 'a.php'; function f() { $statement = 1; }" })).toMatch(
      /^\$statement = /,
    );
  });

  test('does not put off a value that has an effect', () => {
    const code = `function next_a() { echo 1; return trim($_GET[0]); }\n$r = $db->query("SELECT b FROM t WHERE a = '" . next_a() . "'");`;
    const prepared = (each: string) => offered(each).find(({ text }) => text.includes('prepare'));
    expect(prepared(code)?.doubt).toMatch(/may have an effect/);
    expect(prepared(code.replace('echo 1; ', ''))).toMatchObject({ doubt: undefined });
  });
});

describe('an escaper', () => {
  test.each([
    [`f(1,2,3); echo "<b>$a</b>".f().g();`, `f(1,2,3); echo "<b>".htmlspecialchars($a,ENT_QUOTES)."</b>".f().g();`],
    [`f( g( h( 1 ) ) ); echo $a;`, `f( g( h( 1 ) ) ); echo htmlspecialchars( $a, ENT_QUOTES );`],
    [`f("a", "b", "c"); system("ls $a");`, `f("a", "b", "c"); system("ls " . ($a != "" ? escapeshellarg($a) : ""));`],
    [`echo '<b>' . ($a ?: 'none');`, `echo '<b>' . htmlspecialchars($a ?: 'none', ENT_QUOTES);`],
    [`system("ls '$a.png' b");`, `system("ls " . escapeshellarg($a) . "'.png' b");`],
    [
      `echo <<<HTML\n<b title="$a">\${a}s</b>\nHTML;`,
      `$safeA = htmlspecialchars($a, ENT_QUOTES);\necho <<<HTML\n<b title="$safeA">{$safeA}s</b>\nHTML;`,
    ],
    [`$a = htmlspecialchars($a);\necho htmlspecialchars($a);`, 'echo htmlspecialchars($a);'],
  ])('%j', (code, expected) => expect(fixed(code)).toBe(expected));
});
