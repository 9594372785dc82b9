import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { folderWith } from '../support/folders';
import { startServer } from '../support/lsp-client';

const CODE = {
  'index.php': `<?php
    namespace Shop;
    use Acme\\Store;
    function tidy($text) { return $text; }
    class Base { function quote($text) { return $text; } }
    class Child extends Base {}
    function save(Store $store) { $store->run(unseen(array_map('by_name', []))); }`,
};

function scanWith(configuration) {
  const folder = folderWith({ ...CODE, 'phaint.json': JSON.stringify(configuration) });
  return runScan({ args: ['--fail-on-problems'], folder });
}

const declaring = (name) => ({ functions: { [name]: { 1: 'none' } } });

test.each([
  'tidy',
  '\\Shop\\tidy()',
  'Child::quote',
  'Acme\\Store::run',
  'unseen',
  'by_name',
  'strrev',
  'echo',
  'PDO::query',
])('the declaration of %s matches', (name) =>
  expect(scanWith(declaring(name))).toMatchObject({ status: 0, errors: '' }),
);

test.each(['tidey', 'Other\\tidy', 'Child::escape', 'Acme\\Shelf::run', 'Akme\\Store::run', 'quote'])(
  'that of %s gets a warning, and fails no scan',
  (name) =>
    expect(scanWith(declaring(name))).toMatchObject({
      status: 0,
      errors: expect.stringContaining(`names ${name}, which matches nothing`),
    }),
);

test('the warning offers a name that is near, and covers stores', () =>
  expect(scanWith({ stores: [{ write: 'tidy', read: 'unseem' }] }).errors).toMatch(
    /^[^\n]*"stores" in phaint.json names unseem, .* Did you mean unseen\?\n$/,
  ));

test('the editor shows the warning until something matches', async () => {
  const server = await startServer({ 'phaint.json': JSON.stringify(declaring('clean')), 'a.php': '<?php echo 1;' });
  expect(server.published('phaint.json').diagnostics).toMatchObject([{ severity: 2 }]);
  expect(server.messages).toEqual([expect.stringContaining('names clean, which matches nothing')]);
  expect(server.statuses.at(-1).problems).toBe(0);
  await server.open('a.php', '<?php echo clean(1);');
  expect(server.published('phaint.json').diagnostics).toEqual([]);
});
