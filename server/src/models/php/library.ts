/* The signatures that `scripts/php-library.php` writes, read on demand. */
import { parseType, type Library, type Parameter, type Scalar, type Signature } from '../../plugin';
import data from './library.json';

const tables: Record<'functions' | 'methods' | 'parents', Record<string, string>> & {
  constants: Record<string, Scalar>;
} = data;
const classNames = new Map(Object.keys(tables.parents).map((name) => [name.toLowerCase(), name]));

function entry<Item>(table: Record<string, Item>, name: string): Item | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

function typeOf(text: string): Parameter['type'] {
  return text === '' ? undefined : parseType(text, (name) => name);
}

function signatureOf(description: string | undefined, name: string, className?: string): Signature | undefined {
  if (description === undefined) return undefined;
  const [list = '', returns = ''] = description.split(':');
  const parameters = (list === '' ? [] : list.split(',')).map((parameter): Parameter => {
    const [type = '', variable = ''] = parameter.split(' ');
    const marks = { byReference: variable.startsWith('&'), variadic: variable.includes('...') };
    return { name: variable.replace(/^[&.]+/, ''), type: typeOf(type), ...marks };
  });
  const kind = className === undefined ? 'function' : 'method';
  const flags = { isStatic: false, isAbstract: false, isSealed: false };
  return { kind, name, className, parameters, returns: { type: typeOf(returns) }, annotations: [], ...flags };
}

export const library: Library = {
  function: (name) => signatureOf(entry(tables.functions, name), name),
  method: (className, name) =>
    signatureOf(entry(tables.methods, `${className}::${name}`), name, classNames.get(className)),
  parents: (className) =>
    entry(tables.parents, classNames.get(className) ?? '')
      ?.split(' ')
      .filter(Boolean),
  constant: (name) => entry(tables.constants, name),
};
