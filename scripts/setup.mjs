// Installs what is missing and builds, so that `npm start` and `npm test` work in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// Standard output is left to the report. `npm ci` builds through the `prepare` script.
execSync(existsSync('node_modules/esbuild') ? 'node scripts/build.mjs' : 'npm ci --include=dev --no-audit --no-fund', {
  stdio: ['ignore', 2, 2],
});
