/* A heredoc cannot hold a call. It stays a heredoc if its escaped values are put in variables before it. */
import type { Expression } from '../../syntax/ir';
import { expressionsUnder } from '../../syntax/walk';
import type { Edit } from './fix';
import type { FunctionCode } from './function-code';
import { standaloneCode, termsOf, type Character, type Interpolated } from './literals';
import { freeVariable, wordsFor } from './names';
import { onlyReads } from './proof/effects';
import type { ProjectIndex } from './proof/project-index';
import type { Replacement } from './rewriter';
import { Host } from './statements';

/**
 * The edits for each of the strings that is a heredoc and can stay one. `changed` gives the new spelling of a
 * character, as double quotes would have it.
 */
export function heredocEdits(
  index: ProjectIndex,
  code: FunctionCode,
  strings: readonly Interpolated[],
  operands: ReadonlyMap<Expression, Replacement>,
  changed: (character: Character) => string | undefined,
): Map<Interpolated, Edit[]> {
  const kept = new Map<Interpolated, Edit[]>();
  for (const string of strings) {
    const isAlone = strings.every((each) => each === string || code.statementOf(each) !== code.statementOf(string));
    const edits = string.quote === 'heredoc' && isAlone && editsIn(index, code, string, operands, changed);
    if (edits) kept.set(string, edits);
  }
  return kept;
}

function editsIn(
  index: ProjectIndex,
  code: FunctionCode,
  string: Interpolated,
  operands: ReadonlyMap<Expression, Replacement>,
  changed: (character: Character) => string | undefined,
): Edit[] | undefined {
  const { text } = code.source;
  const edits: Edit[] = [];
  /** By the code of their values. */
  const variables = new Map<string, string>();
  for (const term of termsOf(code, string)) {
    if (!('expression' in term)) {
      const spelling = changed(term);
      if (spelling === undefined) continue;
      if (text[term.offset] === '\\') return undefined;
      edits.push({ span: { start: term.offset, end: term.offset + 1 }, text: spelling.replaceAll('\\"', '"') });
      continue;
    }
    const replacement = operands.get(term.expression);
    if (!replacement) continue;
    const { before, code: value, after } = replacement;
    const own = code.text(term.expression);
    let written = value === '' ? '' : term.spelling;
    if (value !== '' && value !== standaloneCode(own)) {
      const variable =
        variables.get(value) ?? freeVariable(index, code, ['safe', ...wordsFor(own)], [...variables.values()]);
      variables.set(value, variable);
      written = /^\$\w+$/.test(term.spelling) ? variable : `{${variable}}`;
    }
    const start = code.span(term.expression).start - Number(term.spelling !== own);
    edits.push({ span: { start, end: start + term.spelling.length }, text: before + written + after });
  }
  if (variables.size === 0) return edits;
  const host = onlyReads(index, code, string) ? Host.of(index, code, string) : undefined;
  return host?.edits({
    before: [...variables].map(([value, variable]) => `${variable} = ${value}`),
    inside: edits,
    own: expressionsUnder(string).flatMap((each) => (each.op === 'literal' ? [] : [code.text(each)])),
  });
}
