// `npm start` scans the example, and `npm start -- PATH` anything else.
import { spawnSync } from 'node:child_process';
import path from 'node:path';

const args = process.argv.slice(2);
const options = { cwd: args.length > 0 ? process.env.INIT_CWD : '.', stdio: /** @type {const} */ ('inherit') };
const { status } = spawnSync(
  process.execPath,
  [path.resolve('dist/phaint.js'), 'scan', ...(args.length > 0 ? args : ['example'])],
  options,
);

// Findings are what was asked for here, and npm would report their exit status as a failure.
process.exitCode = status === 1 ? 0 : (status ?? 2);
