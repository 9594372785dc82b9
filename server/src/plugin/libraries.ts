/* Shorthands for the models of libraries and frameworks. */
import type { Signature } from '../syntax/ir';
import type { Call } from '../taint/spec/call';
import { constant, type Value } from '../taint/domain/value';
import type { Amendment, Amendments, CallModel, Library } from '../taint/spec/model';
import { CLEAN, each } from './vocabulary';

/** Its result has this type, and nothing of its arguments in it. */
export function gives(returns: string, sinks?: CallModel['sinks']): CallModel {
  return { ...CLEAN, returns, sinks };
}

/** The address of a page of the application's own site, from the parts of its path. */
export function onSite(call: Call, ...path: readonly Value[]): Value {
  return call.concat([constant('https://site/'), ...path]);
}

/** The parameters of functions and of `Class::method`, so that named arguments find their places without the source. */
export function parameterNames(table: Readonly<Record<string, string>>): Library {
  const signatures = new Map(
    Object.entries(table).map(([written, list]): [string, Signature] => {
      const [name = '', className] = written.split('::').reverse();
      const parameters = list.split(' ').map((parameter) => ({ name: parameter, byReference: false, variadic: false }));
      const kind = className === undefined ? 'function' : 'method';
      const flags = { isStatic: false, isAbstract: false, isSealed: false };
      return [written.toLowerCase(), { kind, name, className, parameters, returns: {}, annotations: [], ...flags }];
    }),
  );
  return {
    function: (name) => signatures.get(name),
    method: (className, name) => signatures.get(`${className}::${name}`),
    parents: () => undefined,
    constant: () => undefined,
  };
}

/** `Class::method` for each pair, as `each` and a store take them. The methods' names are separated by white space. */
export function inClasses(classes: readonly string[], methods: string): string {
  return classes.map((owner) => methods.replace(/\w+/g, (method) => `${owner}::${method}`)).join(' ');
}

/** The same amendment for each of the methods in each of the classes. */
export function amending(classes: readonly string[], methods: string, amendment: Amendment): Amendments {
  return each(inClasses(classes, methods), amendment);
}
