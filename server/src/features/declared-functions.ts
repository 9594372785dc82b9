/* What is wrong with the functions that `phaint.json` declares, as far as only the code can tell. */
import { closest, distance } from 'fastest-levenshtein';
import { shortName } from '../symbols/declarations';
import type { Signature } from '../syntax/ir';
import { statedContract } from '../taint/spec/annotations';
import type { Codebase } from '../taint/codebase';
import { isNamed, partsOf } from '../taint/spec/member-index';
import type { Store } from '../taint/spec/stores';

type Functions = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** Of a name that is offered in place of a misspelt one. */
const MAX_DISTANCE = 3;

function signatureOf({ program: { symbols, hierarchy, models } }: Codebase, written: string): Signature | undefined {
  const [owner, method] = partsOf(written.toLowerCase());
  if (method === undefined)
    return models.fromLibrary((library) => library.function(owner)) ?? symbols.functions(owner)[0]?.signature;
  const classes = [
    owner,
    ...symbols
      .projectClasses()
      .map(({ ir }) => ir.name)
      .filter((name) => isNamed(name.toLowerCase(), owner)),
  ];
  const ancestry = classes.flatMap((name) => hierarchy.resolve(name, '')).flatMap((key) => hierarchy.ancestry(key));
  return (
    ancestry.flatMap((each) => hierarchy.ownMethod(each, method)?.signature ?? [])[0] ??
    models.fromLibrary((library) => library.method(owner, method))
  );
}

/** Whether one file has all the words. */
function isMentioned(codebase: Codebase, words: readonly string[], quote = ''): boolean {
  const patterns = words.map((word) => new RegExp(`${quote}\\b${word.replace(/\W/g, '.')}\\b${quote}`, 'i'));
  return codebase.paths().some((path) => patterns.every((pattern) => pattern.test(codebase.source(path).text)));
}

/** The declaration of what is called may be absent, so a call counts as well. `names` are those of `namesIn`. */
function matches(codebase: Codebase, written: string, names: readonly string[]): boolean {
  const { models } = codebase.program;
  const [owner, method] = partsOf(written.toLowerCase());
  const member = method ?? owner;
  if (member.startsWith('$')) return isMentioned(codebase, [member.slice(1)]);
  if (method === undefined ? models.functions.has(owner) : models.method(owner, method)) return true;
  if (signatureOf(codebase, written)) return true;
  const isMeant = (name: string): boolean =>
    method === undefined ? isNamed(name.toLowerCase(), owner) : name.toLowerCase().endsWith(`::${method}`);
  const isUsed = names.some(isMeant) || isMentioned(codebase, [shortName(member)], `['"]`);
  return isUsed && (method === undefined || isMentioned(codebase, owner.split('\\')));
}

/** The functions and methods that the project declares, and those that it calls. */
function namesIn({ program: { symbols } }: Codebase): { declared: string[]; called: string[] } {
  const functions = [...symbols.projectFiles()].flatMap(({ ir }) => ir.functions);
  const declared = functions.flatMap(({ signature: { kind, className, name } }) =>
    kind === 'method' ? [`${className}::${name}`] : kind === 'function' ? [name] : [],
  );
  return { declared, called: [...new Set(functions.flatMap(({ body }) => body.callees))] };
}

/** A misspelt or outdated name would otherwise switch a sink or a source off in silence. */
export function idleDeclarations(
  codebase: Codebase,
  { functions, stores }: { readonly functions: Functions; readonly stores: readonly Store[] },
): string[] {
  const entries = [
    ...Object.keys(functions).map((name) => ['functions', name] as const),
    ...stores
      .flatMap(({ write, read }) => `${write} ${read}`.match(/\S+/g) ?? [])
      .map((name) => ['stores', name] as const),
  ];
  if (entries.length === 0) return [];
  const { declared, called } = namesIn(codebase);
  const names = [...declared, ...called];
  const warnings = entries.flatMap(([key, name]) => {
    if (matches(codebase, name, names)) return [];
    const near = names.length > 0 ? closest(name, names) : '';
    const hint = /^\w/.test(near) && distance(name, near) <= MAX_DISTANCE ? ` Did you mean ${near}?` : '';
    return `"${key}" in phaint.json names ${name}, which matches nothing that the project declares or calls.${hint}`;
  });
  return [...new Set(warnings)];
}

export function declarationMistakes(codebase: Codebase, functions: Functions): string[] {
  return Object.entries(functions).flatMap(([name, taints]) =>
    statedContract(taints, signatureOf(codebase, name), codebase.program.models.vocabulary).errors.map(
      (error) => `"functions.${name}" is not applied in full. ${error}`,
    ),
  );
}
