// Bundles the extension, the server and the command into dist/.
import { build } from 'esbuild';

await build({
  entryPoints: {
    phaint: 'server/src/cli/main.ts',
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
  logLevel: 'warning',
});
