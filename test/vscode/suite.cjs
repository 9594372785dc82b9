// Runs inside VS Code's extension host, on a copy of the folder `workspace`.
const assert = require('node:assert/strict');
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
    assert.deepEqual([group.label, ...labels(group.children)], ['Cross-site scripting', '$name']);
    const [{ children: steps, command }] = group.children;
    await run(command);
    assert.equal(marks.steps.length, steps.length);
    await run(steps[0].command);
    const visited = [cursor()];
    for (let step = 1; step < steps.length; step++)
      visited.push(await run({ command: 'phaint.nextStep' }).then(cursor));
    assert.deepEqual(
      visited,
      steps.map(({ description }) => description),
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
    assert.deepEqual(await untilMessage(findings, /^No findings in \d files\.$/), []);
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
