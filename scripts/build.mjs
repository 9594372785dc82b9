// Bundles the extension, the server and the command into dist/.
import { build } from 'esbuild';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const { metafile } = await build({
  entryPoints: {
    extension: 'client/extension.ts',
    server: 'server/src/lsp/main.ts',
    'analysis-worker': 'server/src/lsp/analysis-worker.ts',
    phaint: 'server/src/cli/main.ts',
    library: 'server/src/cli/library.ts',
    'scan-worker': 'server/src/cli/scan-worker.ts',
  },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external: ['vscode'],
  // The UMD build of jsonc-parser loads its parts in a way that cannot be bundled.
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  metafile: true,
  logLevel: 'warning',
});
chmodSync('dist/phaint.js', 0o755);

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
);
const notices = [...bundled].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/^.*node_modules\//, '')}\n\n${licence ? readFileSync(`${folder}/${licence}`, 'utf8') : ''}`;
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n`));
