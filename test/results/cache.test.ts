import fc from 'fast-check';
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { folderWith, write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const XSS = '<?php echo $_GET[0];';
const scan = (folder, ...args) => runScan({ args: ['--format=json', ...args], folder });

function ownCache() {
  const folder = folderWith({});
  vi.stubEnv('XDG_CACHE_HOME', folder);
  return () => readdirSync(path.join(folder, 'phaint')).map((name) => path.join(folder, 'phaint', name));
}

afterEach(() => vi.unstubAllEnvs());

test('after any edits, renames, deletions and changes of configuration, it gives what a new scan does', () => {
  ownCache();
  const name = fc.constantFrom('a.php', 'b.php', 'lib/c.php', 'vendor/d.php');
  const real = ['src/helpers.php', 'src/Catalogue.php', 'public/search.php'].map((file) =>
    readFileSync(`example/${file}`, 'utf8'),
  );
  const text = fc.constantFrom(
    ...real,
    XSS,
    '<?php echo $_GET[1];',
    '<?php f($_GET[0]);',
    '<?php function f($a) { system($a); }',
    '<?php echo getenv("a");',
    '\0\0',
  );
  const other = fc.constantFrom(
    ...['{}', '{ "sources": ["all"] }', '{ "exclude": ["lib"] }', '{ "specifications": ["s.json"] }'].map((each) => ({
      'phaint.json': each,
    })),
    ...['xss', 'sql_injection'].map((attack) => ({ 's.json': JSON.stringify({ sinks: [{ name: 'f', attack }] }) })),
    ...['', 'b.php'].map((each) => ({ '.gitignore': each })),
  );
  const change = fc.oneof(
    fc.tuple(name, text).map(
      ([file, contents]) =>
        (folder) =>
          write(folder, { [file]: contents }),
    ),
    other.map((files) => (folder) => write(folder, files)),
    name.map((file) => (folder) => rmSync(path.join(folder, file), { force: true })),
    fc.constant(
      (folder) =>
        statSync(path.join(folder, 'a.php'), { throwIfNoEntry: false }) &&
        renameSync(path.join(folder, 'a.php'), path.join(folder, 'b.php')),
    ),
  );
  const property = fc.property(fc.array(change, { minLength: 8, maxLength: 12 }), (changes) => {
    const folder = folderWith({ 'phaint.json': '{}', 'z.php': XSS });
    for (const apply of changes) {
      apply(folder);
      const fresh = scan(folder, '--no-cache');
      expect([scan(folder), scan(folder)]).toEqual([fresh, fresh]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test('an entry is used while it is whole, and replaced when it is not', () => {
  const entries = ownCache();
  const folder = folderWith({ 'a.php': XSS });
  const expected = scan(folder);
  const [entry] = entries();
  const { ino } = statSync(entry);
  expect([scan(folder), statSync(entry).ino]).toEqual([expected, ino]);
  const whole = readFileSync(entry, 'utf8');
  for (const damaged of ['', whole.slice(0, -9), whole.replace('XSS', 'RCE')]) {
    writeFileSync(entry, damaged);
    expect([scan(folder), readFileSync(entry, 'utf8')]).toEqual([expected, whole]);
  }
});

test('a cache that cannot be written changes nothing', () => {
  const folder = folderWith({ 'a.php': XSS });
  vi.stubEnv('XDG_CACHE_HOME', path.join(folder, 'a.php'));
  expect(scan(folder)).toEqual(scan(folder, '--no-cache'));
});

test('it is bounded', () => {
  const entries = ownCache();
  write(process.env.XDG_CACHE_HOME, Object.fromEntries(Array.from({ length: 250 }, (_, at) => [`phaint/${at}`, ''])));
  scan(folderWith({ 'a.php': XSS }));
  expect(entries()).toHaveLength(200);
});

test('servers share it, start from it, and go on from there', async () => {
  ownCache();
  const folder = folderWith({ 'a.php': '<?php function f($a) { echo $a; }', 'b.php': '<?php f($_GET[0]);' });
  const [first] = await Promise.all([startServer(folder), startServer(folder)]);
  const restarted = await startServer(folder);
  expect(restarted.statuses.at(-1)).toMatchObject({ findings: 1, analysed: 0 });
  expect(restarted.published('b.php')).toEqual(first.published('b.php'));
  expect(await restarted.open('a.php', '<?php function f($a) {}')).toMatchObject({ findings: 0 });
});
