import { each, type CallModel, type ClassModel } from '../../plugin';

/** One model for a class under its old global name and its namespaced one. */
export function inNamespace(
  namespace: string,
  names: string,
  methods: Readonly<Record<string, CallModel>>,
): Record<string, ClassModel> {
  return each(
    names.replace(/\S+/g, (name) => `${name} ${namespace}\\${name}`),
    { methods },
  );
}
