import { expect, test } from 'vitest';
import { emptyText, statusText } from '../../client/wording';
import { confidenceSections } from '../../server/src/lsp/confidence-hover';
import { graded } from '../support/confidence';
import { startServer } from '../support/lsp-client';

const ALL = graded('low', 'medium', 'high');
const gradesIn = (server) => server.published('a.php')?.diagnostics.map(({ data }) => data.confidence) ?? [];
const set = (server, confidence) =>
  server.notify('workspace/didChangeConfiguration', { settings: { phaint: { confidence } } });

test('the setting applies at once, and overrides phaint.json unless it is auto', async () => {
  const server = await startServer({ ...ALL, 'phaint.json': '{ "confidence": "high" }' });
  expect([gradesIn(server), server.statuses.at(-1)]).toMatchObject([['high'], { findings: 1, lowConfidence: 2 }]);
  expect(await set(server, 'low')).not.toHaveProperty('lowConfidence');
  expect(gradesIn(server)).toEqual(['low', 'medium', 'high']);
  expect([await set(server, 'medium'), gradesIn(server)]).toMatchObject([{ lowConfidence: 1 }, ['medium', 'high']]);
  await set(server, 'auto');
  expect(gradesIn(server)).toEqual(['high']);
});

test('diagnostics, hovers and the list have the guesses, and say nothing of high', async () => {
  const server = await startServer(ALL);
  const { findings, lowConfidence } = await server.request('phaint/findings');
  expect([findings, lowConfidence]).toMatchObject([[{ confidence: 'medium' }, { confidence: 'high', guesses: [] }], 1]);
  const { guesses, message } = findings[0];
  expect(server.published('a.php').diagnostics).toMatchObject([
    { message: `${message}\nConfidence: medium. ${guesses.join(' ')}`, data: { confidence: 'medium', guesses } },
    { message: findings[1].message },
  ]);
  const hoverAt = async ({ range }) => {
    const hover = await server.request('textDocument/hover', {
      textDocument: { uri: server.uri('a.php') },
      position: range.start,
    });
    return hover.contents.value.replace(/\\(.)/g, '$1');
  };
  expect(await hoverAt(findings[0])).toContain(`XSS with medium confidence\n- ${guesses[0]}`);
  expect(await hoverAt(findings[1])).not.toContain('confidence');
});

test('code in a guess stays text in a hover', () => {
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
  const finding = { rule: 'SecurityCheck-XSS', range, confidence: 'low', guesses: ['[a](b)\n<i>'] };
  expect(confidenceSections([finding], range.start)).toEqual([
    '**Phaint**: XSS with low confidence\n- \\[a\\](b) \\<i\\>',
  ]);
  expect(confidenceSections([finding], range.end)).toEqual([]);
});

test('the view and the status item say what is hidden', async () => {
  const status = (await startServer(graded('low'))).statuses.at(-1);
  expect(emptyText(status, 'No findings')).toMatch(
    /^No findings in \d files\. 1 finding of lower confidence is hidden\.$/,
  );
  expect(statusText(status)).toMatchObject({
    text: '0 findings, 1 hidden',
    tooltip: expect.stringContaining('Findings view'),
  });
});

test('the fix for a low finding is offered, but is not preferred or part of Fix All', async () => {
  const server = await startServer(graded('low'));
  await set(server, 'low');
  const [{ range }] = server.published('a.php').diagnostics;
  const actions = (kind) =>
    server.request('textDocument/codeAction', {
      textDocument: { uri: server.uri('a.php') },
      range,
      context: { diagnostics: [], only: [kind] },
    });
  expect(await actions('quickfix.phaint.escape')).toMatchObject([{ isPreferred: false }]);
  expect(await actions('source.fixAll.phaint')).toEqual([]);
});
