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

const TESTS = {
  async 'a closed file gets a squiggle with its trace'() {
    const [{ code, range, relatedInformation }] = await untilSquiggles('page.php', 1);
    assert.equal(code, 'SecurityCheck-XSS');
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
  async 'a setting applies at once'() {
    await untilSquiggles('page.php', 1);
    await vscode.workspace
      .getConfiguration('phaint')
      .update('minimumSeverity', 'critical', vscode.ConfigurationTarget.Workspace);
    await untilSquiggles('page.php', 0);
    assert.equal(squiggles('new.php').length, 1);
  },
};

exports.run = async () => {
  const mocha = new Mocha({ timeout: 120_000, color: false });
  for (const [title, body] of Object.entries(TESTS)) mocha.suite.addTest(new Mocha.Test(title, body));
  const failures = await new Promise((resolve) => mocha.run(resolve));
  console.log(`${Object.keys(TESTS).length - failures} passed, ${failures} failed`);
  if (failures > 0) throw new Error(`${failures} tests failed`);
};
