/* The signatures that `scripts/framework-signatures.php` writes. A class's line is taken apart when it is first asked for. */
import { parseType, Type, type Declarations, type Model, type Signature } from '../../plugin';
import laravel from './laravel.json';
import symfony from './symfony.json';

interface Outline {
  readonly name: string;
  readonly parents: readonly string[];
  /** Also its traits, and the classes to which it forwards calls. */
  readonly lenders: readonly string[];
  readonly methods: ReadonlyMap<string, string>;
}

const withBackslashes = (name: string): string => name.replaceAll('/', '\\');
const listIn = (text: string): string[] => (text === '' ? [] : withBackslashes(text).split(' '));

function outlineOf(line: string): Outline {
  const [name = '', parents = '', borrowed = '', methods = ''] = line.split(';');
  return {
    name: withBackslashes(name),
    parents: listIn(parents),
    lenders: [...listIn(borrowed), ...listIn(parents)],
    methods: new Map(listIn(methods).map((method) => [method.slice(0, method.indexOf('(')), method])),
  };
}

/** Most of the types come from docblocks. One that admits text only names classes, and rules nothing out. */
function signatureOf(description: string, name: string, className?: string): Signature {
  const [, list = '', result = ''] = withBackslashes(description).split(/[()]/);
  const parameters = (list === '' ? [] : list.split(',')).map((written) => ({
    name: written.replace(/^[&.]+/, ''),
    byReference: written.startsWith('&'),
    variadic: written.includes('...'),
  }));
  const type = result === '' ? undefined : parseType(result, (each) => each);
  const returns = type && type.bits & ~Type.Inert ? { docType: type } : { type };
  const kind = className === undefined ? 'function' : 'method';
  return {
    kind,
    name,
    className,
    parameters,
    returns,
    annotations: [],
    isStatic: false,
    isAbstract: false,
    isSealed: false,
  };
}

function declarationsIn(table: Readonly<Record<string, string>>, vendor: string): Declarations {
  const outlines = new Map<string, Outline | undefined>();
  const lineAt = (name: string): string | undefined => {
    const key = name.replaceAll('\\', '/');
    return Object.hasOwn(table, key) ? table[key] : undefined;
  };
  const outline = (className: string): Outline | undefined => {
    if (!className.startsWith(vendor)) return undefined;
    if (!outlines.has(className)) {
      const line = lineAt(`${className}::`);
      outlines.set(className, line === undefined ? undefined : outlineOf(line));
    }
    return outlines.get(className);
  };
  return {
    function(name) {
      const line = lineAt(name);
      return line === undefined ? undefined : signatureOf(line, name);
    },
    method(className, name) {
      // The set grows while it is walked.
      const owners = new Set([className]);
      for (const owner of owners) {
        const { methods, lenders = [] } = outline(owner) ?? {};
        const description = methods?.get(name);
        if (description !== undefined) return signatureOf(description, name, outline(className)?.name);
        for (const lender of lenders) owners.add(lender.toLowerCase());
      }
      return undefined;
    },
    parents: (className) => outline(className)?.parents,
  };
}

export const laravelSignatures: Model = { declarations: declarationsIn(laravel, 'illuminate\\') };
export const symfonySignatures: Model = { declarations: declarationsIn(symfony, 'symfony\\') };
