import { expect, test } from 'vitest';
import { REPAIRS_REQUEST } from '../../shared/triage';
import { startServer } from '../support/lsp-client';
import { connect } from '../support/lsp-connection';
import { actionsAt, textsAfter } from '../support/lsp-edits';

test('an annotation is offered only if it clears the finding, and says what the body has against it', async () => {
  const server = await startServer({
    'lib.php':
      '<?php\nfunction tidy($a) { return trim($a); }\nfunction show($a) { echo $a; }\nfunction get() { return $_GET[0]; }',
    'vendor/text.php': '<?php function clean($text) { return trim($text); }',
    'a.php': [
      '<?php',
      'echo tidy($_GET[0]);',
      'echo tidy($_GET[0]) . $_GET[1];',
      'show($_GET[0]);',
      'echo get();',
      'echo clean($_GET[0]);',
      'echo clean($_GET[0]) . $_GET[1];',
    ].join('\n'),
  });
  const titles = async (line) =>
    (await actionsAt(server, 'a.php', line, 6, { only: ['quickfix.phaint.annotate'] })).map(({ title }) => title);
  expect(await Promise.all([1, 2, 3, 4, 5, 6].map(titles))).toEqual([
    ['Add "@param-taint $a escapes_html" to tidy() (check first: its body returns $a without escaping it for HTML)'],
    [],
    ['Add "@param-taint $a none" to show() (check first: its body uses $a in HTML without escaping it)'],
    [
      'Add "@return-taint onlysafefor_html" to get() (check first: its body returns input that is not escaped for HTML)',
    ],
    [
      'Declare "$text": "escapes_html" for clean in phaint.json (check first: its body returns $text without escaping it for HTML)',
    ],
    [],
  ]);
  expect(await server.open('b.php', '<?php')).toMatchObject({ findings: 6, files: 3 });
});

test('a misspelt word is underlined itself, and is corrected', async () => {
  const text = [
    '<?php',
    '/**',
    ' * Not exec_htlm, nor $txet.',
    ' * @param-taint $text array_ok, Exec_htlm',
    ' * @param-taint $txet none',
    ' */',
    'function put($text) {}',
    '// phaint-ignore XXS: a number',
    'echo 1;',
  ].join('\n');
  const server = await startServer({ 'a.php': text });
  const corrected = {};
  for (const {
    range: { start, end },
  } of server.published('a.php').diagnostics) {
    const [{ edit }] = await actionsAt(server, 'a.php', start.line, start.character);
    corrected[text.split('\n')[start.line].slice(start.character, end.character)] = textsAfter(server, edit)[
      'a.php'
    ].split('\n')[start.line];
  }
  const { findings } = await server.request('phaint/findings');
  for (const { uri, fingerprint } of findings)
    expect(await server.request(REPAIRS_REQUEST, { uri, fingerprint })).toMatchObject([
      { title: expect.stringMatching(/^Change to/) },
    ]);
  expect(corrected).toEqual({
    Exec_htlm: ' * @param-taint $text array_ok, exec_html',
    $txet: ' * @param-taint $text none',
    XXS: expect.stringMatching(/^\/\/ phaint-ignore X(?:SS|XE): a number$/),
  });
});

test.each([
  ['Visual Studio Code', 'editor.action.triggerSuggest'],
  ['Neovim', undefined],
])('completion in %s goes on from tag to parameter to word', async (name, next) => {
  const server = connect({});
  await server.start({}, { clientInfo: { name } });
  let line = ' * @';
  const commands = [];
  for (const label of ['@param-taint', '$text', 'exec_sql']) {
    await server.open('a.php', `<?php\n/**\n${line}\n */\nfunction put($text) {}`);
    const items = await server.request('textDocument/completion', {
      textDocument: { uri: server.uri('a.php') },
      position: { line: 2, character: line.length },
    });
    const { textEdit, command } = items.find((item) => item.label === label);
    line = line.slice(0, textEdit.range.start.character) + textEdit.newText;
    commands.push(command?.command);
  }
  expect([line, commands]).toEqual([' * @param-taint $text exec_sql', [next, next, undefined]]);
});
