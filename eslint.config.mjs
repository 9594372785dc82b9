import eslint from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each layer of the server may import of the others. */
const LAYERS = {
  syntax: [],
  symbols: ['syntax'],
  taint: ['symbols', 'syntax'],
  plugin: ['taint', 'symbols', 'syntax'],
  models: ['plugin'],
  features: ['taint', 'symbols', 'syntax'],
  workspace: ['models', 'plugin', 'taint', 'symbols', 'syntax'],
  results: ['features', 'workspace', 'taint', 'symbols', 'syntax'],
  lsp: ['results', 'features', 'workspace', 'taint', 'symbols', 'syntax'],
  cli: ['results', 'features', 'workspace', 'taint', 'symbols', 'syntax'],
};
const DOES_IO = ['workspace', 'results', 'lsp', 'cli'];

/** What each part of the engine may not import of the others. */
const ENGINE_PARTS = {
  graph: ['local', 'link', 'schedule'],
  solve: ['local', 'link', 'schedule'],
  local: ['solve', 'link', 'schedule'],
};

function patternsOf(layer) {
  const allowed = LAYERS[layer];
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  return [
    {
      regex: `^(\\.\\./)+(${others.join('|')})(/|$)`,
      message: `${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
    ...(layer === 'syntax'
      ? []
      : [{ regex: '^php-parser|syntax/parser/', message: 'Only the syntax layer sees the parser.' }]),
    ...(DOES_IO.includes(layer)
      ? []
      : [{ regex: '^node:(?!path$|crypto$)|^vscode', message: 'The core does no I/O and knows no protocol.' }]),
  ];
}

function restricted(folder, patterns) {
  return { files: [`server/src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const layerRules = Object.keys(LAYERS).map((layer) => restricted(layer, patternsOf(layer)));

// A later setting of a rule replaces the earlier one, so each part repeats the patterns of its layer.
const engineRules = Object.entries(ENGINE_PARTS).map(([part, barred]) =>
  restricted(`taint/${part}`, [
    ...patternsOf('taint'),
    {
      regex: `^(\\.\\./)+(taint/)?(${barred.join('|')})(/|$)`,
      message: `${part} may not import: ${barred.join(', ')}.`,
    },
  ]),
);

export default defineConfig(
  { ignores: ['dist', '.vscode-test'] },
  eslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['test/vscode/*.cjs'], languageOptions: { globals: globals.mocha } },
  {
    files: ['{client,server,shared}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Kinds and types are sets of bits, which TypeScript types as numbers once they are combined.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  {
    // php-parser's trees have no usable types. They go no further than these two folders.
    files: ['server/src/syntax/{parser,lower}/**'],
    rules: Object.fromEntries(
      [
        'explicit-any',
        'unsafe-argument',
        'unsafe-assignment',
        'unsafe-call',
        'unsafe-member-access',
        'unsafe-return',
      ].map((rule) => [`@typescript-eslint/no-${rule}`, 'off']),
    ),
  },
  { files: ['client/**'], rules: { 'no-restricted-imports': ['error', { patterns: ['**/server/**'] }] } },
  layerRules,
  engineRules,
);
