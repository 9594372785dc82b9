/* Runs the shell steps of action.yml, of the pre-commit hook and of the manual's recipes, without the network. */
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { folderWith, write } from '../support/folders';

const ROOT = process.cwd();
const ACTION = parse(readFileSync('action.yml', 'utf8'));
const OLD = '<?php\nsystem($_GET[0]);\necho $_GET[1]; // phaint-ignore XSS: Only for admins\n';
const NEW = '<?php\necho $_GET[2];\n';

const read = (...names) => readFileSync(path.join(...names), 'utf8');
const blocksOf = (page, language) =>
  Array.from(read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm')), ([, text]) => text);
const recipesOf = (page) => blocksOf(page, 'yaml').map((text) => parse(text));

function git(folder, ...args) {
  const user = ['-c', 'user.name=Test', '-c', 'user.email=test@example.test', '-c', 'commit.gpgsign=false'];
  return execFileSync('git', [...user, ...args], { cwd: folder, encoding: 'utf8' }).trim();
}

/** A repository with a commit for each set of files. */
function repository(...commits) {
  const folder = folderWith({});
  git(folder, 'init', '-q', '-b', 'main');
  for (const files of commits) {
    write(folder, files);
    git(folder, 'add', '.');
    git(folder, 'commit', '-qm', 'Change');
  }
  return folder;
}

function shell(script, cwd, env = {}) {
  const args = ['--noprofile', '--norc', '-eo', 'pipefail', '-c', script];
  return spawnSync('bash', args, { cwd, env: { ...process.env, ...env }, encoding: 'utf8' });
}

/** Phaint's repository before its first build, and an npm that does what `npmScript` says in place of installing. */
function freshClone(npmScript = `ln -s "${ROOT}/dist" dist`) {
  const clone = repository();
  for (const name of ['scripts', 'package.json', 'docs/rules'])
    cpSync(name, path.join(clone, name), { recursive: true });
  git(clone, 'add', '.');
  git(clone, 'commit', '-qm', 'Phaint');
  const bin = folderWith({ npm: `#!/bin/sh\ntest "$1" = ci && echo installing && ${npmScript}\n` });
  chmodSync(path.join(bin, 'npm'), 0o755);
  return { clone, env: { PATH: bin + path.delimiter + process.env.PATH } };
}

function runAction(folder, inputs, { clone = ROOT, env = {} } = {}) {
  expect(Object.keys(ACTION.inputs)).toEqual(expect.arrayContaining(Object.keys(inputs)));
  const [step] = ACTION.runs.steps;
  const valueOf = (_, name) => inputs[name] ?? ACTION.inputs[name].default ?? '';
  const given = Object.entries(step.env).map(([name, text]) => [
    name,
    text.replace(/\$\{\{ inputs\.(\S+) }}/, valueOf),
  ]);
  const scratch = folderWith({ summary: '' });
  const runner = { GITHUB_ACTION_PATH: clone, GITHUB_STEP_SUMMARY: path.join(scratch, 'summary') };
  const result = shell(step.run, folder, { ...env, ...runner, ...Object.fromEntries(given) });
  return { ...result, summary: read(scratch, 'summary') };
}

const phaintStep = ({ jobs }) => jobs.phaint.steps.find(({ uses }) => uses.startsWith('<'));

describe('the action', () => {
  test('puts no expression into a script, and hands on every input', () => {
    expect(ACTION.runs.steps.map(({ run }) => run.includes('${{'))).toEqual([false]);
    expect(Object.values(ACTION.runs.steps[0].env)).toEqual(
      Object.keys(ACTION.inputs).map((name) => `\${{ inputs.${name} }}`),
    );
  });

  test('builds a fresh clone, and takes its inputs as text', () => {
    const name = '-a $(touch made) "b".php';
    const folder = folderWith({ [name]: NEW, 'other.php': OLD, 'phaint.json': '{}' });
    const { status, stdout, summary } = runAction(folder, { path: name, 'html-file': 'out/a b.html' }, freshClone());
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^::warning file=-a \$\(touch made\) "b".php,.*\n$/)]);
    expect(summary).toContain('## Phaint: 1 finding\n');
    expect(read(folder, 'out/a b.html')).toContain('<h1>Phaint: 1 finding</h1>');
    expect(existsSync(path.join(folder, 'made'))).toBe(false);
  });

  test('passes below fail-on', () => {
    expect(runAction(folderWith({ 'a.php': NEW }), { 'fail-on': 'critical' }).status).toBe(0);
  });

  test.each([
    ['a bad input', { confidence: 'sure' }, undefined, 'Unknown --confidence'],
    ['a failed installation', {}, 'false', 'Cannot install and build'],
    ['a build that leaves nothing', {}, 'true', 'Cannot start'],
    ['a crash', {}, 'mkdir dist && echo "console.error(404); process.exit(1)" > dist/phaint.js', '404'],
  ])('fails after %s, even if findings never do', (_, inputs, npmScript, reason) => {
    const folder = folderWith({ 'a.php': '<?php' });
    const all = { ...inputs, 'fail-on': 'never', 'sarif-file': 'a.sarif' };
    const { status, stdout } = runAction(folder, all, npmScript && freshClone(npmScript));
    expect([status, stdout]).toEqual([2, expect.stringMatching(/^::error title=Phaint could not run::.*\n$/)]);
    expect([stdout.includes(reason), existsSync(path.join(folder, 'a.sarif'))]).toEqual([true, false]);
  });
});

describe('the recipes', () => {
  const [gate, codeScanning, gitlab, preCommit] = recipesOf('docs/ci.md');

  test('the gate for GitHub fails only for what a pull request adds', () => {
    const statusAfter = (change) => {
      const origin = repository({ README: '' }, { 'old.php': OLD }, change);
      const folder = folderWith({});
      git(folder, 'clone', '-q', `--depth=${gate.jobs.phaint.steps[0].with['fetch-depth']}`, `file://${origin}`, '.');
      return runAction(folder, phaintStep(gate).with).status;
    };
    expect([{ 'new.php': NEW }, { 'new.php': '<?php' }].map(statusAfter)).toEqual([1, 0]);
  });

  test('code scanning gets the findings that are not suppressed', () => {
    const folder = repository({ 'old.php': OLD });
    expect(runAction(folder, phaintStep(codeScanning).with).status).toBe(0);
    const [{ results }] = JSON.parse(read(folder, codeScanning.jobs.phaint.steps.at(-1).with.sarif_file)).runs;
    expect(results.map(({ ruleId }) => ruleId)).toEqual(['SecurityCheck-ShellInjection']);
  });

  test('GitLab gets all findings, and fails for new ones and if Phaint cannot run', () => {
    const folder = repository({ 'old.php': OLD }, { 'new.php': NEW });
    const statusFor = (base, { clone, env } = freshClone()) =>
      shell(gitlab.phaint.script.join('\n'), folder, {
        ...env,
        TMPDIR: folderWith({}),
        PHAINT_REPOSITORY: clone,
        PHAINT_COMMIT: git(clone, 'rev-parse', 'HEAD'),
        CI_MERGE_REQUEST_DIFF_BASE_SHA: base,
      }).status;
    expect([statusFor('', freshClone('false')), statusFor(''), statusFor('HEAD^'), statusFor('HEAD')]).toEqual([
      1, 0, 1, 0,
    ]);
    expect(JSON.parse(read(folder, gitlab.phaint.artifacts.reports.codequality))).toHaveLength(2);
  });

  test('the hook builds itself, and stops a commit that adds a finding', () => {
    const [{ id, args }] = preCommit.repos[0].hooks;
    const { entry } = parse(read('.pre-commit-hooks.yaml')).find((hook) => hook.id === id);
    const [folder, { clone, env }] = [repository({ 'old.php': OLD }), freshClone()];
    const status = () => shell(`"${clone}"/${entry} ${args.join(' ')}`, folder, env).status;
    expect(status()).toBe(0);
    write(folder, { 'new.php': NEW });
    expect(status()).toBe(1);
  });

  test('the guide leads from a first scan to the same gate', () => {
    const page = 'docs/getting-started.md';
    const folder = repository({ 'old.php': OLD });
    const commands = blocksOf(page, 'sh').flatMap((block) => block.match(/^phaint .*/gm) ?? []);
    const script = (command) => `phaint() { node "${ROOT}/dist/phaint.js" "$@"; }\n${command}`;
    const statuses = commands.map((command) => shell(script(command), folder).status);
    expect([statuses.includes(2), statuses.includes(1), statuses.at(-1)]).toEqual([false, true, 0]);
    expect(recipesOf(page)).toEqual([gate]);
  });
});
