/* The paths that a file's includes name, as far as they follow from literals, constants and the file's own place. */
import { posix } from 'node:path';
import type { Expression, ExpressionOf, FileIr } from '../syntax/ir';
import { expressionsIn } from '../syntax/walk';

const MAX_DEPTH = 12;
const MAX_ALTERNATIVES = 8;

interface Include {
  readonly expression: ExpressionOf<'include'>;
  /** Those of its function. */
  readonly assignments: readonly ExpressionOf<'assign'>[];
}

export interface Place {
  /** Absolute, with `/`. */
  readonly file: string;
  readonly declarationsOf: (constant: string) => readonly { readonly file: string; readonly value: Expression }[];
  /** Remembers the values of constants, for as long as `declarationsOf` gives the same answers. */
  readonly constants: Map<string, string[]>;
}

export interface IncludedPaths {
  /** As PHP would be given them. */
  readonly paths: readonly string[];
  /** The literal end of the path. */
  readonly suffix: string | undefined;
}

const includes = new WeakMap<FileIr, readonly Include[]>();

export function pathsIncludedBy(ir: FileIr, place: Place): IncludedPaths[] {
  if (!includes.has(ir)) includes.set(ir, includesIn(ir));
  return (includes.get(ir) ?? []).map(({ expression: { path, suffix }, assignments }) => ({
    paths: textsOf(path, place, assignments, 0),
    suffix,
  }));
}

function includesIn({ functions, includers }: FileIr): Include[] {
  return functions
    .filter(({ key }) => includers.includes(key))
    .flatMap(({ body }) => {
      const expressions = expressionsIn(body);
      const assignments = expressions.filter((each) => each.op === 'assign');
      return expressions.filter((each) => each.op === 'include').map((expression) => ({ expression, assignments }));
    });
}

function textsOf(expression: Expression, place: Place, assignments: Include['assignments'], depth: number): string[] {
  if (depth > MAX_DEPTH) return [];
  const texts = (part: Expression): string[] => textsOf(part, place, assignments, depth + 1);
  const few = (all: readonly string[]): string[] => [...new Set(all)].slice(0, MAX_ALTERNATIVES);
  switch (expression.op) {
    case 'literal':
      return typeof expression.value === 'string' ? [expression.value] : [];
    case 'location':
      return [expression.of === 'file' ? place.file : posix.dirname(place.file)];
    case 'concat':
      return expression.parts.reduce(
        (starts, part) =>
          starts.length > 0 ? few(texts(part).flatMap((end) => starts.map((start) => start + end))) : [],
        [''],
      );
    case 'ternary':
      return few([expression.then ?? expression.test, expression.otherwise].flatMap(texts));
    case 'constant': {
      if (expression.names.at(-1) === 'DIRECTORY_SEPARATOR') return ['/'];
      const key = `${depth} ${expression.names.join()}`;
      let values = place.constants.get(key);
      if (!values) {
        const declarations = expression.names.flatMap(place.declarationsOf).slice(0, MAX_ALTERNATIVES);
        values = few(declarations.flatMap(({ file, value }) => textsOf(value, { ...place, file }, [], depth + 1)));
        place.constants.set(key, values);
      }
      return values;
    }
    case 'variable': {
      const sets = ({ target, operator }: ExpressionOf<'assign'>): boolean =>
        operator === '' && target.op === 'variable' && target.slot === expression.slot;
      // Without these, so that `$path = $path . '/a'` ends.
      const others = assignments.filter((each) => !sets(each));
      const values = assignments.filter(sets).slice(0, MAX_ALTERNATIVES);
      return few(values.flatMap(({ value }) => textsOf(value, place, others, depth + 3)));
    }
    case 'call': {
      const [name, [path, levels] = []] = [expression.names.at(-1)?.toLowerCase(), expression.args];
      if (path && name === 'realpath') return texts(path.value);
      const count = levels ? (levels.value.op === 'literal' ? Number(levels.value.value) : NaN) : 1;
      if (!path || name !== 'dirname' || !(count >= 1 && count < 100)) return [];
      return texts(path.value).map((text) => posix.join(text, '../'.repeat(count)).replace(/(?<=.)\/$/, ''));
    }
    default:
      return [];
  }
}
