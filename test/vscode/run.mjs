// Runs the suite on the packaged extension in real VS Code: the desktop program where it can be downloaded and shown,
// code-server where not.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { downloadAndUnzipVSCode, resolveCliArgsFromVSCodeExecutablePath, runTests } from '@vscode/test-electron';
import { runInCodeServer } from './code-server.mjs';

const PACKAGE = path.resolve('phaint.vsix');
const MAX_PACKAGE_BYTES = 2_000_000;

async function desktopProgram() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  return downloadAndUnzipVSCode().catch((error) => console.log(`VS Code cannot be downloaded: ${error.message}`));
}

if (statSync(PACKAGE).size > MAX_PACKAGE_BYTES)
  throw new Error(`phaint.vsix is larger than ${MAX_PACKAGE_BYTES} bytes.`);
const scratch = mkdtempSync(path.join(tmpdir(), 'phaint-vscode-'));
const folder = path.join(scratch, 'workspace');
// Tests run as a part of an extension under development. This one is empty, so that Phaint is the installed one.
const paths = {
  extensionDevelopmentPath: path.join(scratch, 'host'),
  extensionTestsPath: path.resolve('test/vscode/suite.cjs'),
};
try {
  cpSync('test/vscode/workspace', folder, { recursive: true });
  mkdirSync(paths.extensionDevelopmentPath);
  const manifest = {
    name: 'host',
    publisher: 'tests',
    version: '1.0.0',
    engines: { vscode: '*' },
    main: 'main.js',
    activationEvents: [],
  };
  writeFileSync(path.join(paths.extensionDevelopmentPath, 'package.json'), JSON.stringify(manifest));
  writeFileSync(path.join(paths.extensionDevelopmentPath, 'main.js'), '');
  const vscodeExecutablePath = await desktopProgram();
  console.log(`Testing in ${vscodeExecutablePath ? 'desktop VS Code' : 'code-server'}`);
  if (vscodeExecutablePath) {
    const folders = [
      '--user-data-dir',
      path.join(scratch, 'data'),
      '--extensions-dir',
      path.join(scratch, 'extensions'),
    ];
    const [program] = resolveCliArgsFromVSCodeExecutablePath(vscodeExecutablePath);
    execFileSync(program, [...folders, '--install-extension', PACKAGE], { shell: process.platform === 'win32' });
    await runTests({ ...paths, vscodeExecutablePath, launchArgs: [folder, '--disable-workspace-trust', ...folders] });
  } else await runInCodeServer(scratch, folder, PACKAGE, paths);
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
