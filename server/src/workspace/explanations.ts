/* The page that explains each built-in rule. The pages are shipped with the product. */
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ruleInfo, shortRuleName, type Rule } from '../../../shared/rules';

/** From the bundles, and from this source file. */
const FOLDER = ['../docs/rules', '../../../docs/rules'].map((folder) => path.join(__dirname, folder)).find(existsSync);

export function explanationFile(rule: Rule): string | undefined {
  return FOLDER !== undefined && ruleInfo(rule) ? path.join(FOLDER, `${shortRuleName(rule)}.md`) : undefined;
}

/** In Markdown. */
export function explanationOf(rule: Rule): string | undefined {
  const file = explanationFile(rule);
  return file === undefined ? undefined : readFileSync(file, 'utf8');
}

/** The page for a reader who does not have the rest of the manual, so without its links to that. */
export function ruleHelp(rule: Rule): { summary: string; text: string; markdown: string } | undefined {
  const markdown = explanationOf(rule)
    ?.replaceAll('\r\n', '\n')
    .replace(/```[^]*?```|`[^`]*`|\[([^[\]]*)\]\((?!https:)[^)]*\)/g, (whole, label?: string) => label ?? whole);
  if (markdown === undefined) return undefined;
  const text = markdown.replace(/```\w*\n([^]*?)```\n|`([^`]*)`|^#+ /gm, '$1$2');
  return { summary: text.split('\n\n')[1]?.replaceAll('\n', ' ') ?? '', text, markdown };
}
