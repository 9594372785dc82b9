import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** Keeps the tests out of the user's cache. */
export default function setup() {
  const folder = mkdtempSync(path.join(tmpdir(), 'phaint-cache-'));
  process.env.XDG_CACHE_HOME = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
