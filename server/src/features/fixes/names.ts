/* Names for the variables that a fix brings in. */
import { habitsOf } from '../../syntax/habits';
import { expressionsIn } from '../../syntax/walk';
import { calledName, type FunctionCode } from './function-code';
import { literally, type ProjectIndex } from './proof/project-index';

/** Top-level code shares its variables with other files, and so does a function that includes one. */
function sharesScope({ fn, expressions }: FunctionCode): boolean {
  return fn.signature.kind === 'script' || expressions.some(({ op }) => op === 'include');
}

/** Whether one request may load both. An include by a computed name may load anything. */
function mayMeet({ codebase }: ProjectIndex, a: FunctionCode, b: FunctionCode): boolean {
  const { includes } = codebase.program;
  const loaders = includes.loaders(a.fn.path);
  return (
    [...includes.loaders(b.fn.path)].some((each) => loaders.has(each)) ||
    codebase
      .ownFunctions()
      .some(({ body }) => expressionsIn(body).some((each) => each.op === 'include' && !each.suffix))
  );
}

function isTaken(index: ProjectIndex, code: FunctionCode, name: string): boolean {
  const word = literally(name);
  const inString = new RegExp(`['"]${word}['"]`);
  const hasIt = (each: FunctionCode): boolean =>
    each.fn.body.variables.includes(name) ||
    each.expressions.some((one) => one.op === 'closure' && one.captures.some((capture) => capture.name === name));
  if (hasIt(code) || inString.test(code.whole)) return true;
  if (!sharesScope(code)) return false;
  const asGlobal = new RegExp(`\\bglobal\\s[^;]*\\$${word}\\b|\\$GLOBALS\\s*\\[\\s*${inString.source}`);
  return (
    index.filesWith(asGlobal).length > 0 ||
    index
      .functionsWith(new RegExp(`\\$${word}\\b`))
      .some((each) => sharesScope(each) && hasIt(each) && mayMeet(index, code, each))
  );
}

/**
 * A variable that nothing else uses, named by these words. Fixes of one batch do not see each other, and may get the
 * same: each is done with it when the statement that it mends has its value.
 */
export function freeVariable(
  index: ProjectIndex,
  code: FunctionCode,
  words: readonly string[],
  used: readonly string[] = [],
): string {
  const stem = habitsOf(code.source).has('snakeCase')
    ? words.join('_')
    : words.map((word, at) => (at === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join('');
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem}${number}`;
    if (!used.includes(`$${name}`) && !isTaken(index, code, name)) return `$${name}`;
  }
}

/** Whether the function would notice a new variable, whatever its name. */
export function listsVariables(code: FunctionCode): boolean {
  return code.expressions.some((each) => calledName(each) === 'get_defined_vars');
}

/** `$_GET['first_name']` gives first and name. */
export function wordsFor(value: string): string[] {
  const name = value.match(/[a-z]\w*/gi)?.at(-1) ?? 'value';
  return name.split(/_+|(?<=[a-z])(?=[A-Z])/).flatMap((word) => word.toLowerCase() || []);
}

/** A name for the placeholder of a value, which is not among those `used` and not in the function. */
export function freePlaceholder(code: FunctionCode, value: string, used: readonly string[]): string {
  const stem = wordsFor(value).join('_');
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem}${number}`;
    if (!used.includes(name) && !new RegExp(`(?<!:):${name}\\b`).test(code.whole)) return name;
  }
}
