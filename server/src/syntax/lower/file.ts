import { SCRIPT_KEY, type Block, type FileIr, type FunctionIr, type SyntaxProblem } from '../ir';
import { parse } from '../parser/parse';
import { FileBuilder, FunctionBuilder, type NestedLowering } from './builder';
import { lowerClass } from './classes';
import { lowerClosure } from './functions';
import { lowerBlock } from './statements';

const NESTED: NestedLowering = { closure: lowerClosure, class: lowerClass, block: lowerBlock };

/** Never fails: whatever could not be read is listed among the problems. */
export function lowerFile(text: string): FileIr {
  try {
    const { statements, faults, comments } = parse(text);
    const script = scriptBuilder(text);
    const problems = faults.map(({ offset, message }) => ({
      offset,
      message: `Syntax error: ${message}. The code around it was not analysed.`,
    }));
    const suppressions = comments.filter(({ start, end }) => maySuppress(text.slice(start, end)));
    return { ...finish(script, lowerBlock(script, statements), problems), suppressions };
  } catch (error) {
    return unreadFile(text, error);
  }
}

export function maySuppress(comment: string): boolean {
  return /suppress|phaint-ignore/.test(comment);
}

export function unreadFile(text: string, error: unknown): FileIr {
  const cause = error instanceof RangeError ? 'its nesting is too deep' : `of an internal error (${String(error)})`;
  return finish(scriptBuilder(text), [], [{ offset: 0, message: `This file was not analysed because ${cause}.` }]);
}

function scriptBuilder(text: string): FunctionBuilder {
  return new FunctionBuilder(new FileBuilder(text, NESTED), SCRIPT_KEY, '');
}

function finish(script: FunctionBuilder, statements: Block, problems: readonly SyntaxProblem[]): FileIr {
  const { file, variables, spans, callCount } = script;
  const main: FunctionIr = {
    key: SCRIPT_KEY,
    signature: {
      kind: 'script',
      name: SCRIPT_KEY,
      parameters: [],
      returns: {},
      annotations: [],
      isStatic: false,
      isAbstract: false,
      isSealed: true,
    },
    body: {
      variables,
      captures: [],
      statements,
      callCount,
      callees: [...script.callees],
      isGenerator: false,
      hasStatements: script.hasStatements,
      isCommand: file.text.startsWith('#!'),
    },
    layout: { start: 0, end: file.text.length, spans, name: { start: 0, end: 0 } },
  };
  const { classes, constants, classAliases, includes, classLayouts, statementLayouts } = file;
  return {
    functions: [main, ...file.functions],
    classes,
    constants,
    classAliases,
    includes,
    includers: [...file.includers],
    classLayouts,
    statementLayouts,
    suppressions: [],
    problems,
  };
}
