// Runs the suite in real VS Code: the desktop program where it can be downloaded and shown, code-server where not.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { runInCodeServer } from './code-server.mjs';

async function desktopProgram() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  return downloadAndUnzipVSCode().catch((error) => console.log(`VS Code cannot be downloaded: ${error.message}`));
}

const scratch = mkdtempSync(path.join(tmpdir(), 'phaint-vscode-'));
const folder = path.join(scratch, 'workspace');
const paths = {
  extensionDevelopmentPath: path.resolve('.'),
  extensionTestsPath: path.resolve('test/vscode/suite.cjs'),
};
try {
  cpSync('test/vscode/workspace', folder, { recursive: true });
  const vscodeExecutablePath = await desktopProgram();
  console.log(`Testing in ${vscodeExecutablePath ? 'desktop VS Code' : 'code-server'}`);
  const launchArgs = [
    folder,
    '--disable-extensions',
    '--disable-workspace-trust',
    '--user-data-dir',
    path.join(scratch, 'data'),
  ];
  await (vscodeExecutablePath
    ? runTests({ ...paths, vscodeExecutablePath, launchArgs })
    : runInCodeServer(scratch, folder, paths));
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
