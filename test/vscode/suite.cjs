// Runs inside VS Code's extension host, on a copy of the folder `workspace`.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const Mocha = require('mocha');
const vscode = require('vscode');

const fileUri = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
const squiggles = (name) => vscode.languages.getDiagnostics(fileUri(name)).filter(({ source }) => source === 'phaint');

async function untilSquiggles(name, count) {
  for (let waited = 0; squiggles(name).length !== count; waited += 50) {
    assert.ok(waited < 60_000, `${name} has ${squiggles(name).length} squiggles, not ${count}`);
    await sleep(50);
  }
  return squiggles(name);
}

/** Asks for the list as VS Code does for a view that is visible. */
async function untilMessage(view, pattern) {
  for (let waited = 0; ; waited += 50) {
    const roots = await view.getChildren();
    if (pattern.test(view.message ?? '')) return labels(roots);
    assert.ok(waited < 60_000, `the view says "${view.message}", which does not match ${pattern}`);
    await sleep(50);
  }
}

const writeFile = (name, text) => vscode.workspace.fs.writeFile(fileUri(name), Buffer.from(text));
const setting = (name, value) =>
  vscode.workspace.getConfiguration('phaint').update(name, value, vscode.ConfigurationTarget.Workspace);

/** Applies a fix, waits for the squiggle to go, undoes the fix, and returns the text that it gave. */
async function textAfterFix(title, name) {
  const [{ range }] = await untilSquiggles('page.php', 1);
  const actions = await vscode.commands.executeCommand('vscode.executeCodeActionProvider', fileUri('page.php'), range);
  const action = actions.find((each) => title.test(each.title));
  assert.ok(action, `no action matches ${title} among: ${actions.map((each) => each.title)}`);
  const document = await vscode.workspace.openTextDocument(fileUri(name));
  const original = document.getText();
  assert.ok(await vscode.workspace.applyEdit(action.edit));
  await untilSquiggles('page.php', 0);
  const fixed = document.getText();
  const undo = new vscode.WorkspaceEdit();
  undo.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), original);
  await vscode.workspace.applyEdit(undo);
  return fixed;
}

const phaint = () => vscode.extensions.getExtension('phaint.phaint');
const labels = (nodes) => nodes.map(({ label }) => label);
const run = ({ command, arguments: args = [] }) => vscode.commands.executeCommand(command, ...args);
const cursor = () => {
  const { document, selection } = vscode.window.activeTextEditor;
  return `${vscode.workspace.asRelativePath(document.uri)}:${selection.start.line + 1}`;
};

async function until(what, isTrue) {
  for (let waited = 0; !(await isTrue()); waited += 100) {
    assert.ok(waited < 30_000, `timed out waiting for ${what}`);
    await sleep(100);
  }
}

/** Runs a command, and confirms each of its prompts as it stands. */
async function confirming(command, args, confirm = 'workbench.action.acceptSelectedQuickOpenItem') {
  let isDone = false;
  const running = run({ command, arguments: args }).finally(() => (isDone = true));
  await until(command, async () => {
    await sleep(500);
    if (!isDone) await run({ command: confirm }).catch(() => undefined);
    return isDone;
  });
  await running;
}

async function rowsOf(view) {
  return (await view.getChildren()).flatMap(({ children }) => children).filter(({ findings }) => findings);
}

const textOf = async (name) => (await vscode.workspace.openTextDocument(fileUri(name))).getText();

/** Reverting would not do, as VS Code in a browser saves by itself. */
async function setText(name, text) {
  const editor = await vscode.window.showTextDocument(fileUri(name));
  await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, editor.document.lineCount, 0), text));
  await editor.document.save();
}

/** They need more findings, and leave the workspace as they found it. */
const TRIAGE = {
  async 'findings are grouped by their cause'() {
    await writeFile('more/show.php', '<?php\nfunction show($text) {\n  echo $text;\n}\n');
    await writeFile('more/calls.php', '<?php\nshow($_GET[0]);\nshow($_GET[1]);\n');
    await writeFile('more/run.php', '<?php\nexec("ls " . $_GET[2]);\n');
    await untilSquiggles('more/calls.php', 2);
    await untilSquiggles('more/run.php', 1);
    await run({ command: 'phaint.groupByCause' });
    const groups = await (await phaint().activate()).findings.getChildren();
    assert.deepEqual(labels(groups), ['echo is behind 2 findings', 'Shell injection', 'Cross-site scripting']);
    assert.deepEqual(labels(groups[0].children), ['calls.php:2', 'calls.php:3']);
  },
  async 'a filter says what it leaves out, and follows the current file'() {
    const { findings } = await phaint().activate();
    await vscode.window.showTextDocument(fileUri('page.php'));
    await run({ command: 'phaint.filterByFile' });
    assert.deepEqual(labels(await rowsOf(findings)), ['page.php:8']);
    await untilMessage(findings, /^Showing 1 of 4: in page\.php\.$/);
    await vscode.window.showTextDocument(fileUri('more/calls.php'));
    findings.filters.change({ text: 'calls.php:3' });
    await confirming('phaint.filterByText');
    assert.deepEqual(labels(await rowsOf(findings)), ['calls.php:3']);
    findings.filters.change({ severities: ['critical'] });
    await confirming('phaint.filterBySeverity');
    assert.deepEqual(await untilMessage(findings, /^Showing 0 of 4: .*critical severity/), []);
    await run({ command: 'phaint.clearFilters' });
    assert.equal((await rowsOf(findings)).length, 4);
  },
  async 'a squiggle shows its flow, and the tree follows the steps'() {
    const { findings, marks } = await phaint().activate();
    const [uri, [{ range }]] = [fileUri('page.php'), squiggles('page.php')];
    await vscode.window.showTextDocument(uri);
    const hovers = await vscode.commands.executeCommand('vscode.executeHoverProvider', uri, range.start);
    assert.ok(hovers.some(({ contents }) => contents[0].value.startsWith('[Show flow](command:phaint.showFlowAt?')));
    const actions = await vscode.commands.executeCommand('vscode.executeCodeActionProvider', uri, range);
    assert.deepEqual(
      actions.map(({ title }) => title).filter((title) => /reason/.test(title)),
      ['Suppress with a reason…'],
    );
    await run(actions.find(({ title }) => title === 'Show flow').command);
    const isSelected = (step) => until(`step ${step}`, () => findings.selection[0]?.label.startsWith(`${step}. `));
    await isSelected(marks.steps.length);
    await run({ command: 'phaint.previousStep' });
    await isSelected(marks.steps.length - 1);
  },
  async 'a row is suppressed with a reason, and fixed'() {
    const { findings, actions } = await phaint().activate();
    const original = await textOf('more/run.php');
    actions.lastReason = 'only for admins';
    for (const [command, pattern] of [
      ['phaint.suppress', /\/\/ phaint-ignore ShellInjection: only for admins\nexec/],
      ['phaint.fix', /escapeshellarg/],
    ]) {
      await confirming(command, [(await rowsOf(findings)).find(({ label }) => label === 'run.php:2')]);
      assert.match(await textOf('more/run.php'), pattern);
      assert.match(cursor(), /^more\/run\.php/);
      await untilSquiggles('more/run.php', 0);
      await setText('more/run.php', original);
      await untilSquiggles('more/run.php', 1);
    }
  },
  async 'a group is accepted into a new baseline, and a row is taken out again'() {
    const { findings } = await phaint().activate();
    await run({ command: 'phaint.accept', arguments: [(await findings.getChildren())[0]] });
    await untilSquiggles('more/calls.php', 0);
    assert.equal((await rowsOf(findings)).length, 2);
    await run((await findings.getChildren()).at(-1).command);
    const accepted = (await rowsOf(findings)).filter(({ description }) => description.startsWith('accepted'));
    assert.deepEqual(labels(accepted), ['calls.php:2', 'calls.php:3']);
    await run({ command: 'phaint.unaccept', arguments: [accepted[0]] });
    await untilSquiggles('more/calls.php', 1);
    await run({ command: 'phaint.showOnlyNew' });
  },
  async 'a row explains its rule'() {
    await run({ command: 'phaint.explain', arguments: [(await rowsOf((await phaint().activate()).findings))[0]] });
    const tabs = () => vscode.window.tabGroups.all.flatMap((group) => labels(group.tabs));
    await until('the page of the rule', () => tabs().some((label) => /ShellInjection\.md/.test(label)));
    await run({ command: 'workbench.action.closeAllEditors' });
  },
  async 'a file with an extension from phaint.json is followed as it is typed'() {
    await writeFile('more/list.view', '<?php echo $_GET[0];');
    await writeFile('phaint.json', '{ "extensions": ["view"] }');
    await untilSquiggles('more/list.view', 1);
    const editor = await vscode.window.showTextDocument(fileUri('more/list.view'));
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 20), '\necho $_GET[1];'));
    await untilSquiggles('more/list.view', 2);
    await setText('more/list.view', '<?php echo $_GET[0];');
    await untilSquiggles('more/list.view', 1);
  },
  async 'Fix All changes several files once its preview is applied'() {
    await confirming('phaint.fixAll', [], 'refactorPreview.apply');
    assert.match(await textOf('more/run.php'), /escapeshellarg/);
    assert.match(await textOf('page.php'), /htmlspecialchars/);
  },
  async 'the workspace is put back'() {
    // A document that a test has opened stays open, and so is analysed even without its file.
    for (const name of ['show.php', 'calls.php', 'run.php', 'list.view']) await setText(`more/${name}`, '');
    await setText('page.php', readFileSync(path.join(__dirname, 'workspace/page.php'), 'utf8'));
    await run({ command: 'workbench.action.closeAllEditors' });
    await untilSquiggles('page.php', 1);
    await untilSquiggles('more/run.php', 0);
  },
};

const TESTS = {
  'it is the installed package that runs'() {
    assert.match(phaint().extensionPath, /extensions[/\\]phaint\.phaint-/);
  },
  async 'a closed file gets a squiggle with its trace'() {
    const [{ code, range, relatedInformation }] = await untilSquiggles('page.php', 1);
    assert.equal(code.value, 'SecurityCheck-XSS');
    assert.deepEqual([range.start.line, range.start.character, range.end.character], [7, 9, 14]);
    assert.match(relatedInformation[0].message, /\$_GET\['name'\]/);
  },
  async 'a hover says what the value is dangerous for'() {
    await vscode.window.showTextDocument(fileUri('page.php'));
    const hovers = await vscode.commands.executeCommand(
      'vscode.executeHoverProvider',
      fileUri('page.php'),
      new vscode.Position(7, 11),
    );
    assert.match(hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join(), /Dangerous for: HTML/);
  },
  async 'the findings view unfolds into a flow, which commands step through'() {
    const { findings, marks } = await phaint().activate();
    const [group] = await findings.getChildren();
    assert.deepEqual([group.label, ...labels(group.children)], ['Cross-site scripting', 'page.php:8']);
    assert.equal(group.children[0].description, '$name');
    const [{ children: steps, command }] = group.children;
    await run(command);
    assert.equal(marks.steps.length, steps.length);
    await run(steps[0].command);
    const visited = [cursor()];
    for (let step = 1; step < steps.length; step++)
      visited.push(await run({ command: 'phaint.nextStep' }).then(cursor));
    assert.deepEqual(
      visited,
      steps.map(({ label }) => label.split(' ')[1]),
    );
    await run({ command: 'phaint.previousStep' });
    assert.equal(cursor(), visited.at(-2));
    await run({ command: 'phaint.clearFlow' });
    await run({ command: 'phaint.groupByFile' });
    assert.deepEqual(labels(await findings.getChildren()), ['page.php']);
  },
  async 'the inputs view'() {
    const [group] = await (await phaint().activate()).inputs.getChildren();
    assert.deepEqual([group.label, ...labels(group.children)], ['Reaching a sink', 'name']);
  },
  ...TRIAGE,
  async 'completion in an annotation, in an untitled buffer'() {
    const { uri } = await vscode.workspace.openTextDocument({
      language: 'php',
      content: '<?php /** @param-taint  */ function f($text) {}',
    });
    await sleep(500);
    const { items } = await vscode.commands.executeCommand(
      'vscode.executeCompletionItemProvider',
      uri,
      new vscode.Position(0, 23),
    );
    assert.ok(items.some(({ label, kind }) => label === '$text' && kind === vscode.CompletionItemKind.Variable));
  },
  async 'the escaping fix'() {
    assert.match(await textAfterFix(/^Escape/, 'page.php'), /echo htmlspecialchars\(\$name, ENT_QUOTES\);/);
  },
  async 'the annotation fix, in another file'() {
    assert.match(await textAfterFix(/@param-taint/, 'helpers.php'), /\* @param-taint \$text escapes_html/);
  },
  async 'the three suppressions'() {
    assert.match(await textAfterFix(/this line/, 'page.php'), /@phan-suppress-next-line SecurityCheck-XSS/);
    assert.match(await textAfterFix(/this function/, 'page.php'), /@suppress SecurityCheck-XSS/);
    assert.match(await textAfterFix(/this file/, 'page.php'), /@phan-file-suppress SecurityCheck-XSS/);
  },
  async 'a file that appears on disk is found, and Scan Workspace keeps it'() {
    await vscode.workspace.fs.writeFile(fileUri('new.php'), Buffer.from('<?php system($_GET[0]);'));
    await untilSquiggles('new.php', 1);
    await vscode.commands.executeCommand('phaint.scanWorkspace');
    assert.equal(squiggles('new.php').length, 1);
  },
  async 'the commands that restart and create phaint.json'() {
    await vscode.workspace.fs.delete(fileUri('phaint.json'));
    await run({ command: 'phaint.createConfiguration' });
    assert.equal(cursor(), 'phaint.json:1');
    await run({ command: 'phaint.restart' });
    await untilSquiggles('new.php', 1);
  },
  async 'a declaration goes into the unsaved text of phaint.json'() {
    await writeFile('vendor/text.php', '<?php function clean($text) { return trim($text); }');
    await writeFile('use.php', '<?php echo clean($_GET[0]);');
    const document = await vscode.workspace.openTextDocument(fileUri('phaint.json'));
    const typing = new vscode.WorkspaceEdit();
    typing.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), '{ "exclude": ["unsaved"] }');
    await vscode.workspace.applyEdit(typing);
    const [{ range }] = await untilSquiggles('use.php', 1);
    await vscode.window.showTextDocument(fileUri('use.php'));
    const actions = await vscode.commands.executeCommand('vscode.executeCodeActionProvider', fileUri('use.php'), range);
    assert.ok(await vscode.workspace.applyEdit(actions.find(({ title }) => /phaint\.json/.test(title)).edit));
    assert.deepEqual(JSON.parse(document.getText()), {
      exclude: ['unsaved'],
      functions: { clean: { $text: 'escapes_html' } },
    });
    await document.save();
    await untilSquiggles('use.php', 0);
  },
  async 'a setting applies at once'() {
    await untilSquiggles('page.php', 1);
    await setting('minimumSeverity', 'critical');
    await untilSquiggles('page.php', 0);
    assert.equal(squiggles('new.php').length, 1);
  },
  async 'an empty view says why it is empty'() {
    const { findings, inputs } = await phaint().activate();
    await untilMessage(findings, /^$/);
    await setting('exclude', ['*']);
    for (const view of [findings, inputs]) await untilMessage(view, /^No PHP file was analysed/);
    await setting('exclude', ['new.php']);
    assert.deepEqual(await untilMessage(findings, /^No findings in \d+ files\.$/), []);
    await writeFile('broken.php', '<?php if (');
    assert.deepEqual(await untilMessage(findings, /^The result is incomplete/), ['Not fully analysed']);
    await vscode.workspace.fs.delete(fileUri('broken.php'));
    await untilMessage(findings, /^No findings/);
  },
  async 'a server that starts again gives no all-clear until it has scanned'() {
    const { findings } = await phaint().activate();
    const said = [];
    const { show } = findings;
    findings.show = (state) => {
      show.call(findings, state);
      said.push(findings.message);
    };
    await run({ command: 'phaint.restart' });
    await untilMessage(findings, /^No findings/);
    findings.show = show;
    const distinct = [...new Set(said.map((message) => message.split(',')[0]))];
    assert.deepEqual(distinct, ['Phaint is not running', 'Scanning…']);
  },
};

exports.run = async () => {
  const mocha = new Mocha({ timeout: 120_000, color: false });
  for (const [title, body] of Object.entries(TESTS)) mocha.suite.addTest(new Mocha.Test(title, body));
  const failures = await new Promise((resolve) => mocha.run(resolve));
  console.log(`${Object.keys(TESTS).length - failures} passed, ${failures} failed`);
  if (failures > 0) throw new Error(`${failures} tests failed`);
};
