/* What is wrong with the functions that `phaint.json` declares, as far as only the code can tell. */
import type { Signature } from '../syntax/ir';
import { statedContract } from '../taint/spec/annotations';
import type { Codebase } from '../taint/codebase';

function signatureOf({ program: { symbols, hierarchy, models } }: Codebase, written: string): Signature | undefined {
  const [owner = '', method] = written
    .toLowerCase()
    .replace(/^\\|\(\)$/g, '')
    .split('::');
  if (method === undefined)
    return models.fromLibrary((library) => library.function(owner)) ?? symbols.functions(owner)[0]?.signature;
  const isNamed = (name: string): boolean => name.toLowerCase().endsWith(`\\${owner}`);
  const classes = [
    owner,
    ...symbols
      .projectClasses()
      .map(({ ir }) => ir.name)
      .filter(isNamed),
  ];
  const ancestry = classes.flatMap((name) => hierarchy.resolve(name, '')).flatMap((key) => hierarchy.ancestry(key));
  return (
    ancestry.flatMap((each) => hierarchy.ownMethod(each, method)?.signature ?? [])[0] ??
    models.fromLibrary((library) => library.method(owner, method))
  );
}

export function declarationMistakes(
  codebase: Codebase,
  functions: Readonly<Record<string, Readonly<Record<string, string>>>>,
): string[] {
  return Object.entries(functions).flatMap(([name, taints]) =>
    statedContract(taints, signatureOf(codebase, name), codebase.program.models.vocabulary).errors.map(
      (error) => `"functions.${name}" is not applied in full. ${error}`,
    ),
  );
}
