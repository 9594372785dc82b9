/* How the model names MediaWiki's classes, and knows their objects without core. */
import {
  each,
  keeping,
  Kind,
  type Call,
  type CallModel,
  type ClassModel,
  type Library,
  type Scalar,
} from '../../plugin';

function bothNames(namespace: string, names: string): string {
  return names.replace(/\S+/g, (name) => `${name} ${namespace}\\${name}`);
}

/** One model for a class under its old global name and its namespaced one. */
export function inNamespace(
  namespace: string,
  names: string,
  methods: Readonly<Record<string, CallModel>>,
): Record<string, ClassModel> {
  return each(bothNames(namespace, names), { methods });
}

/** Without core, nothing else says what its classes extend. */
export function extending(parent: string, namespace: string, names: string): Record<string, ClassModel> {
  return each(bothNames(namespace, names), { parents: [parent] });
}

/** For a method whose name other classes have too. Where it is not meant, it stays unknown code. */
export function onlyIf(isMeant: (call: Call) => boolean, evaluate: CallModel['evaluate']): CallModel {
  return {
    passes: each('this 0...', keeping(Kind.Tainted)),
    evaluate: (call) => (isMeant(call) ? evaluate?.(call) : undefined),
  };
}

/** Matches the lower-case names of the receiver's class and its ancestors. */
export function isA(className: RegExp): (call: Call) => boolean {
  return (call) =>
    (call.receiver?.classes ?? [])
      .flatMap((name) => call.lineage(name.replace(/^=/, '')))
      .some((name) => className.test(name));
}

/** Constants that are global, or those of any class whose lower-case name matches. */
export function constants(className: RegExp, values: Readonly<Record<string, Scalar>>): Library {
  const byName = new Map(Object.entries(values));
  return {
    function: () => undefined,
    method: () => undefined,
    parents: () => undefined,
    constant(written) {
      const [owner = '', name] = written.split('::');
      return name === undefined ? byName.get(written) : className.test(owner) ? byName.get(name) : undefined;
    },
  };
}

/** Hooks' parameters and inherited properties have no type without core, but they have customary names. */
export function heldIn(variable: RegExp): (call: Call) => boolean {
  return ({ receiver, receiverName = '' }) => receiver?.classes.length === 0 && variable.test(receiverName);
}
