import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { checkProject, folderWith, write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const CONFIGURATION = JSON.stringify({ plugins: ['./p.cjs'] });
const XSS = '<?php echo $_GET[0];';
const check = (plugin, code) =>
  checkProject({ 'phaint.json': CONFIGURATION, 'p.cjs': plugin, 'a.php': `<?php\n${code}` }, '--allow-plugins');
const example = (name) => readFileSync(`docs/plugins/${name}.cjs`, 'utf8');
const phaint = (cwd, ...args) =>
  spawnSync(process.execPath, [path.resolve('dist/phaint.js'), 'scan', '--format=json', ...args], {
    cwd,
    encoding: 'utf8',
  });

describe('the shipped examples', () => {
  test('a factory', () => {
    check(
      example('factory'),
      `class Core { function getPluginInstance($name): Base { return Registry::get($name); } }
      class Base {}
      class UsersPlugin { function show($text) { echo $text; } }
      class NewsPlugin { function show($text) { echo htmlspecialchars($text); } }
      function part($name) { return (new Core())->getPluginInstance($name); }
      (new Core())->getPluginInstance('Users')->show($_GET['a']); #! XSS
      (new Core())->getPluginInstance('News')->show($_GET['a']);
      part('Users')->show($_GET['a']); #! XSS`,
    );
  });

  test('a rule with a fix, which reloads when its file changes', async () => {
    const text = '<?php $$name = 1;';
    const server = await startServer(
      { 'phaint.json': CONFIGURATION, 'p.cjs': example('dollar-dollar'), 'a.php': text },
      undefined,
      { allowPlugins: true },
    );
    const [{ range }] = server.published('a.php').diagnostics;
    const [action] = await server.request('textDocument/codeAction', {
      textDocument: { uri: server.uri('a.php') },
      range,
      context: { diagnostics: [] },
    });
    expect(Object.values(action.edit.changes)).toEqual([[{ range, newText: '${$name}' }]]);
    await server.open('a.php', '<?php ${$name} = $$a + $$b;');
    expect(server.rules('a.php')).toEqual(['DollarDollar', 'DollarDollar']);
    write(server.folder, { 'p.cjs': example('dollar-dollar').replace("'DollarDollar'", "'Renamed'") });
    await server.changedOnDisk('p.cjs');
    expect(server.rules('a.php')).toEqual(['Renamed', 'Renamed']);
  });
});

test('hooks see declarations, calls with their values, and the whole', () => {
  check(
    `module.exports = ({ Kind }) => {
      let seen;
      return {
        rules: { Class: {}, Property: {}, Method: {}, Function: {}, Call: {}, Last: {} },
        beforeAnalysis: () => void (seen = []),
        afterFile: (file) => void seen.push(file),
        afterAnalysis: () => seen.forEach((file) => file.report('Last', { start: file.text.length, end: file.text.length }, 'End')),
        onClass: ({ name }, span, file) => name === 'Cache' && file.report('Class', span, name),
        onProperty: ({ isPublic }, span, owner, file) => isPublic && file.report('Property', span, 'Public'),
        onMethod: (fn) => fn.file.report('Method', fn.span, 'Method'),
        onFunction: (fn) => fn.file.report('Function', fn.span, 'Function'),
        onCall: {
          'Cache::put': ({ args: [key, value] }, fn) => key.constants?.includes('shared') && value.danger & Kind.Html && fn.file.report('Call', value.span, 'Shared'),
        },
        suppresses: ({ span }, text) => text.slice(span.start, span.end).includes('trusted'),
      };
    };`,
    `class Cache { #! Class
      function put($key, $items) {} #! Method
      public $items; #! Property
    }
    class Other extends Cache {}
    function key() { return 'shared'; } #! Function
    $cache = new Other(); $name = 'shared';
    $cache->put($name, $_GET['a']); #! Call
    $cache->put($name, 'a'); $cache->put('own', $_GET['a']); echo $_GET['trusted'];
    $last = 1; #! Last`,
  );
});

describe('safety', () => {
  const MARKING = `require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = () => ({});`;

  test('no plugin runs unless that is allowed', async () => {
    const files = { 'phaint.json': CONFIGURATION, 'p.cjs': MARKING, 'a.php': XSS };
    const folder = folderWith(files);
    expect(runScan({ args: ['a.php'], folder })).toMatchObject({
      status: 1,
      errors: expect.stringContaining('p.cjs was skipped'),
    });
    const server = await startServer(files);
    await server.notify('workspace/didChangeConfiguration', { settings: { phaint: { allowPlugins: true } } });
    expect(server.messages).toEqual([expect.stringContaining('p.cjs was skipped')]);
    expect([folder, server.folder].filter((each) => existsSync(path.join(each, 'ran')))).toEqual([]);
  });

  const hiding = (rest) =>
    `module.exports = ({ CLEAN }) => ({ functions: { trim: CLEAN, later: { evaluate() { ${rest} } } } });`;
  test.each([
    ['module.exports = {', 'SyntaxError'],
    ['module.exports = {};', 'must export a function'],
    [hiding('throw new Error("broken");'), 'Error: broken'],
    [hiding('return "text";'), 'must return a value'],
    [hiding('console.log("noise"); process.exit(3);'), 'it ended the analysis'],
    [hiding('for (;;);'), 'did not return within 5 seconds'],
    [
      `module.exports = ({ CLEAN }) => ({ functions: { trim: CLEAN }, afterFile: (file) => file.report('None', {}, '') });`,
      'not among its "rules"',
    ],
  ])('a plugin that fails is named, and nothing of it counts: %s', (plugin, reason) => {
    const { status, stdout } = phaint(
      folderWith({ 'phaint.json': CONFIGURATION, 'p.cjs': plugin, 'a.php': '<?php echo trim($_GET[0]); later();' }),
      '--allow-plugins',
    );
    expect(status).toBe(1);
    expect(JSON.parse(stdout).problems).toEqual([{ file: 'p.cjs', line: 1, message: expect.stringContaining(reason) }]);
  });

  test('the server outlives a plugin that hangs', async () => {
    const server = await startServer({ 'phaint.json': CONFIGURATION, 'p.cjs': 'for (;;);', 'a.php': XSS }, undefined, {
      allowPlugins: true,
    });
    expect(server.rules('a.php')).toEqual(['XSS']);
    expect(server.messages).toEqual([expect.stringContaining('p.cjs was switched off')]);
  });
});

test('a plugin from outside type-checks and runs against the packed package', () => {
  const folder = folderWith({
    'phaint.json': JSON.stringify({ plugins: ['./own.mjs'] }),
    'a.php': '<?php record($_GET[0]);',
    'factory.cjs': example('factory'),
    'dollar-dollar.cjs': example('dollar-dollar'),
    'own.mts': `import type { Plugin } from 'phaint/plugin';
      // @ts-expect-error It is no hook.
      export const wrong: Plugin = () => ({ functions: { record: { sink: 1 } } });
      export default (({ Kind, sink }) => ({ functions: { record: sink(Kind.Sql, '0') } })) satisfies Plugin;`,
    'use.mts': `import { scan, type Report } from 'phaint';
      const report: Report = await scan({ allowPlugins: true });
      console.log(report.findings[0]?.rule, await scan({ paths: ['none'] }).catch(String));`,
  });
  const run = (command, args, cwd = folder) => {
    const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  const tsc = path.resolve('node_modules/typescript/bin/tsc');
  const staging = folderWith({});
  // A copy, since packing builds, and other tests are running the bundles.
  for (const name of ['package.json', '.npmignore', 'dist', 'docs', 'shared'])
    cpSync(name, path.join(staging, name), { recursive: true });
  write(staging, {
    'package.json': JSON.stringify({ ...JSON.parse(readFileSync('package.json', 'utf8')), scripts: {} }),
  });
  run(process.execPath, [tsc, '-p', 'tsconfig.types.json', '--outDir', path.join(staging, 'dist/types')], '.');
  const archive = run('npm', ['pack', '--silent', '--pack-destination', folder], staging).trim();
  mkdirSync(path.join(folder, 'node_modules/phaint'), { recursive: true });
  run('tar', ['xzf', archive, '-C', 'node_modules/phaint', '--strip-components=1']);
  const options = [tsc, '--strict', '--module', 'nodenext', '--target', 'es2022'];
  run(process.execPath, [...options, 'own.mts', 'use.mts']);
  run(process.execPath, [...options, '--noEmit', '--checkJs', 'factory.cjs', 'dollar-dollar.cjs']);
  expect(run(process.execPath, ['use.mjs'])).toBe(
    'SecurityCheck-SQLInjection Error: Cannot scan none: it does not exist.\n',
  );
});

test('a role may take apart what it is passed', () =>
  check(
    `module.exports = () => ({
      rolesOf: () => ['handler'],
      roles: { handler: { parameter: (at, { source, text, instance }) => (at === 0 ? text(source('request')) : instance('PDO')) } },
    });`,
    'function handle($id, $db) { $db->query($id); } #! SQLInjection',
  ));
