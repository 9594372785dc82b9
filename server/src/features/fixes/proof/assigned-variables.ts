/* What a variable of a Smarty template may hold: whatever any code assigns under its name. */
import type { Expression } from '../../../syntax/ir';
import { argumentsOf, hasPlainArguments } from '../function-code';
import { literally, type ProjectIndex } from './project-index';
import type { Given } from './template-variables';

const ASSIGNING = ['assign', 'assignglobal'];
/** These give variables in ways that are not read here. */
const OTHER_WAYS =
  /->\s*(?:append|assign_?by_?ref|createTemplate|registerFilter|load_?filter)\s*\(|tpl_vars|default_?modifiers/i;

const textOf = (expression: Expression | undefined): string | undefined =>
  expression?.op === 'literal' && typeof expression.value === 'string' ? expression.value : undefined;

/** Undefined unless each call names its variables, and no template sets this one. */
export function valuesAssignedTo(index: ProjectIndex, variable: string): Given[] | undefined {
  const name = literally(variable);
  const inTemplate = new RegExp(
    `\\s${name}=|\\b(?:var|assign|append|item|key)\\s*=\\s*['"]?${name}\\b|\\{(?:assign|append)\\s+['"]?${name}\\b|\\$${name}(?:[.[][^=\\s}]*)?\\s*=[^=]|(?:\\bas|=>)\\s*\\$${name}\\b`,
  );
  const isTemplate = (path: string): boolean =>
    index.codebase.symbolsOf(path)?.ir.functions[0]?.body.isTemplate === true;
  if (index.filesWith(OTHER_WAYS).length > 0 || index.filesWith(inTemplate).some(isTemplate)) return undefined;
  // Twig's `render()` may give a file of the same extension its variables.
  if (index.filesWith(/\bTwig[_\\]/).length > 0) return undefined;
  const shown = ['display', 'fetch'].flatMap((method) => index.callsNamed(method));
  if (shown.some(({ code, call }) => code.modelOf(call) && argumentsOf(call).length > 1)) return undefined;
  const given: Given[] = [];
  for (const { code, call } of ASSIGNING.flatMap((method) => index.callsNamed(method))) {
    const [first, second] = argumentsOf(call);
    const pairs = first?.op === 'array' ? first.items : [{ key: first, value: second }];
    if (!hasPlainArguments(call) || pairs.some(({ key }) => textOf(key) === undefined)) return undefined;
    for (const { key, value } of pairs) if (value && textOf(key) === variable) given.push({ code, value });
  }
  return given.length > 0 ? given : undefined;
}
