import { expect, test } from 'vitest';
import { startServer } from '../support/lsp-client';

test("typing a comment at a sink hides its caller's finding, once it has a reason", async () => {
  const library = (comment) => `<?php function show($a) {\n  echo $a; ${comment}\n}`;
  const server = await startServer({ 'a.php': '<?php show($_GET[0]);', 'lib.php': library('') });
  await server.open('lib.php', library(''));
  const shown = [];
  for (const comment of ['// phaint-ignore XSS', '// phaint-ignore XSS: meant', '']) {
    await server.edit('lib.php', shown.length + 2, library(comment));
    const codes = (name) => server.published(name)?.diagnostics.map(({ code }) => code) ?? [];
    shown.push([codes('a.php'), codes('lib.php').includes('SecurityCheckInvalidAnnotation')]);
  }
  expect(shown).toEqual([
    [['SecurityCheck-XSS'], true],
    [[], false],
    [['SecurityCheck-XSS'], false],
  ]);
});
