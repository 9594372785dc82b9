/* The ways in which code asks whether it runs on the command line, where its output is no page. */
import type { Expression } from '../../../syntax/ir';

/** Applications keep the answer in a constant such as `IS_CLI` or `WP_CLI`. */
const SAYS_CLI = /^(?:(?:IS|IN|WP|PHP)_)?CLI(?:_MODE|_SCRIPT)?$/;

export function meansCommandLine(condition: Expression): boolean {
  if (condition.op === 'constant') return SAYS_CLI.test(condition.names.at(-1) ?? '');
  if (condition.op !== 'call') return false;
  const [first, second] = (condition.args ?? []).map(({ value }) => value);
  if (condition.names.at(-1) === 'defined') return first?.op === 'literal' && first.value === 'STDIN';
  const isInterface = first && 'names' in first && /^php_sapi(?:_name)?$/i.test(first.names.at(-1) ?? '');
  const listed = isInterface && condition.names.at(-1) === 'in_array' && second?.op === 'array' ? second.items : [];
  const isConsole = (name: Expression | undefined): boolean =>
    name?.op === 'literal' && /^(?:cli|phpdbg|embed)$/.test(String(name.value));
  return listed.length > 0 && listed.every(({ value }) => isConsole(value));
}
