import { commands, Uri, type Diagnostic } from 'vscode';
import { ruleInfo, shortRuleName } from '../shared/rules';

/** The server links each rule to a Markdown file, which VS Code would open as source. */
export function linkToPreview(diagnostic: Diagnostic): Diagnostic {
  const { code } = diagnostic;
  if (typeof code !== 'object') return diagnostic;
  const target = Uri.from({ scheme: 'command', path: 'phaint.explainRule', query: JSON.stringify([code.value]) });
  return Object.assign(diagnostic, { code: { ...code, target } });
}

export function explainRule(extension: Uri, rule: string): unknown {
  return (
    ruleInfo(rule) &&
    commands.executeCommand(
      'markdown.showPreviewToSide',
      Uri.joinPath(extension, 'docs/rules', `${shortRuleName(rule)}.md`),
    )
  );
}
