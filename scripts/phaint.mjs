#!/usr/bin/env node
// The command, for a fresh clone: the first run installs and builds it. CI recipes and the pre-commit hook start here.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const command = path.join(root, 'dist/phaint.js');

/** Node itself fails with 1, which would mean findings. */
function giveUp(/** @type {string} */ reason) {
  console.error(`phaint: ${reason}`);
  process.exit(2);
}

const least = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8')).engines.node.replace('>=', '');
if (process.versions.node.localeCompare(least, 'en', { numeric: true }) < 0)
  giveUp(`Node.js ${least} or later is needed, and this is ${process.versions.node}.`);

if (!existsSync(command)) {
  const { status } = spawnSync(process.execPath, ['scripts/setup.mjs'], { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) giveUp(`Cannot install and build the command in ${root}. That takes npm and its registry.`);
}

await import(pathToFileURL(command).href).catch((error) => giveUp(`Cannot start ${command}: ${error}`));
