// VS Code from the npm registry, shown in Chromium: for machines that cannot download VS Code itself.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

const VERSION = '4.139.1';
const NODE = `node-${process.platform}-${process.arch}`;
const HOME = path.join(process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache'), `phaint-code-server-${VERSION}`);
const TIME_LIMIT_MS = 300_000;

function install() {
  const marker = path.join(HOME, 'installed');
  if (existsSync(marker)) return;
  mkdirSync(HOME, { recursive: true });
  writeFileSync(path.join(HOME, 'package.json'), '{ "private": true }');
  const npm = (cwd, ...args) =>
    execFileSync('npm', ['install', '--prefix', cwd, '--ignore-scripts', '--no-audit', '--no-fund', ...args], {
      cwd,
      stdio: 'inherit',
    });
  npm(HOME, '-E', `code-server@${VERSION}`, `${NODE}@24.24.0`);
  npm(path.join(HOME, 'node_modules/code-server/lib/vscode'), '--omit=dev');
  writeFileSync(marker, '');
}

function findChromium() {
  const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
  );
  const found = candidates.find((candidate) => existsSync(candidate));
  if (!found) throw new Error('Chromium is not on the PATH. Install it, for instance with "apt-get install chromium".');
  return found;
}

/** Starts VS Code on loopback with a package installed, and gives `use` a blank page and the server's URL. */
export async function withCodeServer(scratch, extension, use) {
  const executablePath = findChromium();
  install();
  const args = [
    path.join(HOME, 'node_modules/code-server/out/node/entry.js'),
    ...['--user-data-dir', path.join(scratch, 'data'), '--extensions-dir', path.join(scratch, 'extensions')],
  ];
  const serving = [
    ...['--bind-addr', '127.0.0.1:0', '--auth', 'none', '--vscode-option', 'enable-smoke-test-driver'],
    ...['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust', '--disable-proxy'],
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch };
  const node = path.join(HOME, 'node_modules', NODE, 'bin/node');
  execFileSync(node, [...args, '--install-extension', extension], { env, stdio: 'pipe' });
  const server = spawn(node, [...args, ...serving], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let browser;
  let timer;
  const session = async () => {
    let url;
    for await (const line of createInterface(server.stdout))
      if ((url = /listening on (http\S+)/.exec(line)?.[1])) break;
    if (!url) throw new Error('code-server ended before it listened.');
    server.stdout.resume();
    const offline = [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
    ];
    browser = await chromium.launch({
      executablePath,
      args: [...offline, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    return use(await browser.newPage(), new URL(url));
  };
  try {
    const timeout = new Promise(
      (_, reject) => (timer = setTimeout(() => reject(new Error('VS Code gave no result in time.')), TIME_LIMIT_MS)),
    );
    return await Promise.race([session(), timeout]);
  } finally {
    clearTimeout(timer);
    await browser?.close();
    // The whole process group, with the extension host in it.
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
  }
}

/** Takes the options of `runTests` from @vscode/test-electron. */
export function runInCodeServer(scratch, folder, extension, { extensionDevelopmentPath, extensionTestsPath }) {
  return withCodeServer(scratch, extension, async (page, url) => {
    let finish;
    const status = new Promise((resolve) => (finish = resolve));
    await page.exposeFunction('codeAutomationLog', (_, args) => console.log(...args));
    await page.exposeFunction('codeAutomationExit', (code) => finish(code));
    const payload = Object.entries({ extensionDevelopmentPath, extensionTestsPath }).map(([key, file]) => [
      key,
      `vscode-remote://${url.host}${file}`,
    ]);
    url.search = new URLSearchParams({ folder, payload: JSON.stringify(payload) }).toString();
    await page.goto(url.href);
    if ((await status) !== 0) throw new Error('The suite failed in VS Code.');
  });
}
