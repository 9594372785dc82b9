import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

/** Stands for VS Code's PHP grammar, with its scope names for comments. */
const HOST = {
  scopeName: 'source.php',
  patterns: [
    { name: 'comment.block.documentation.phpdoc.php', begin: '/\\*\\*', end: '\\*/' },
    { name: 'comment.line.double-slash.php', begin: '//', end: '$' },
  ],
};

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')).buffer,
);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    scope === HOST.scopeName ? HOST : JSON.parse(readFileSync('syntaxes/annotations.tmLanguage.json', 'utf8')),
  getInjections: () => ['phaint.annotations'],
}).loadGrammar(HOST.scopeName);

function highlighted(line) {
  const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
  return tokens
    .filter(({ scopes }) => scopes.length > 2)
    .map(({ startIndex, endIndex, scopes }) => `${line.slice(startIndex, endIndex)} ${scopes.at(-1).split('.')[0]}`);
}

test('annotations and suppressions are highlighted in comments only', () => {
  expect(highlighted('/** @param-taint ...$a exec_html, array_ok prose */')).toEqual([
    '@param-taint keyword',
    '...$a variable',
    'exec_html support',
    'array_ok support',
  ]);
  expect(highlighted('// @phan-suppress-next-line SecurityCheck-XSS why')).toEqual([
    '@phan-suppress-next-line keyword',
    'SecurityCheck-XSS entity',
  ]);
  expect(highlighted('"@return-taint none"')).toEqual([]);
});
