/* Says once for each framework, template language and extension that a project has code which Phaint cannot see into. */
import type { FileIr } from '../syntax/ir';
import type { Codebase } from '../taint/codebase';
import { CONFIGURATION_FILE } from './configuration';
import { isWithin } from './file-finder';
import { SCRIPTS } from './other-files';
import { UNMODELLED, unmodelledBy } from './unmodelled';

/** A habit counts if this share of the project's files has it. */
const HABIT_SHARE = 0.1;
const GUARD = /\bdefined\s*\(\s*['"](\w+)['"]\s*\)[^;]{0,80}?\b(?:die|exit)\b/i;
const GUARD_WITHIN = 6000;
/** What is in these says nothing about the application. */
const ASIDE =
  /(?:^|\/)(?:\.[^/]*|vendor|tests?|specs?|fixtures?|stubs?|docs?|documentation|user_guide|examples?|samples?|skeletons?|benchmarks?)\//i;

/** What is known of a project besides its code. */
export interface Survey {
  /** By file, for those that are not analysed. */
  readonly signs: ReadonlyMap<string, readonly string[]>;
  readonly selection: readonly string[];
  /** The ids whose models are in use. */
  readonly modelled: readonly string[];
}

interface CodeSigns {
  /** The ids that one file is enough for. */
  readonly sure: readonly string[];
  /** Its calls and parents that may be a framework's habits. */
  readonly habitual: readonly string[];
  readonly guard: string | undefined;
}

const codeSigns = new WeakMap<FileIr, CodeSigns>();
/** Nearly all names show nothing, and one pattern finds that out sooner. */
const anyOf = (patterns: readonly (RegExp | undefined)[], flags = ''): RegExp =>
  new RegExp(patterns.flatMap((each) => each?.source ?? []).join('|'), flags);
const ANY_CODE = anyOf(UNMODELLED.flatMap(({ code, habits }) => [code, habits]));
const ANY_FILE = anyOf(
  UNMODELLED.map(({ files }) => files),
  'i',
);

/** Each with the first file that shows it. */
export function blindSpots(
  codebase: Codebase,
  survey: Survey,
  acknowledged: readonly string[],
): [file: string, message: string][] {
  const shown = firstFiles(codebase, survey);
  const implied = UNMODELLED.flatMap(({ id, builtOn = [] }) => (shown.has(id) ? builtOn : []));
  const silent = [...implied, ...survey.modelled, ...acknowledged.map((each) => each.toLowerCase())];
  return [...shown]
    .filter(([id]) => !silent.includes(id))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([id, file]) => [file, messageFor(id)]);
}

export function speaksForProject(file: string): boolean {
  return !ASIDE.test(file);
}

function firstFiles(codebase: Codebase, { signs, selection }: Survey): Map<string, string> {
  // Someone who asks for `examples/shop` means it.
  const counts = (file: string): boolean =>
    !file.startsWith('../') &&
    (speaksForProject(file) ||
      selection.some((each) => isWithin(file, each) && speaksForProject(file.slice(each.length))));
  const shown = new Map<string, string>();
  const note = (file: string, ids: readonly string[]): void => {
    for (const id of ids) if (!shown.has(id)) shown.set(id, file);
  };
  const depthOf = (file: string): number => file.split('/').length;
  for (const file of [...signs.keys()]
    .filter(counts)
    .sort()
    .sort((a, b) => depthOf(a) - depthOf(b)))
    note(file, signs.get(file) ?? []);
  const { symbols } = codebase.program;
  const own = codebase.ownPaths().filter(counts).sort();
  const habits = new Map<string, { first: string; count: number }>();
  for (const file of own) {
    const { sure, habitual, guard } = signsInCode(codebase, file);
    note(file, sure);
    // A project that declares the constant or class itself only happens to use the same name.
    const foreign = [
      ...habitual.filter((name) => !symbols.isOwnClass(name.replace(/^.* extends |::.*/g, ''))),
      ...(guard !== undefined && symbols.constants(guard).length === 0 ? [`defined ${guard}`] : []),
    ];
    for (const id of new Set(foreign.flatMap((name) => unmodelledBy('habits', name))))
      habits.set(id, { first: habits.get(id)?.first ?? file, count: (habits.get(id)?.count ?? 0) + 1 });
  }
  for (const [id, { first, count }] of habits) if (count >= HABIT_SHARE * own.length) note(first, [id]);
  for (const file of codebase
    .paths()
    .filter((each) => ANY_FILE.test(each) && counts(each))
    .sort())
    note(file, unmodelledBy('files', file));
  return shown;
}

function signsInCode(codebase: Codebase, file: string): CodeSigns {
  const ir = codebase.symbolsOf(file)?.ir;
  if (!ir) return { sure: [], habitual: [], guard: undefined };
  let signs = codeSigns.get(ir);
  if (!signs) {
    // A class that calls its own methods shows that it is there, and not that it is used.
    const declared = ir.classes.map(({ name }) => `${name.toLowerCase()}::`);
    const names = [
      ...ir.classes.flatMap(({ name, parent }) =>
        parent === undefined ? [] : `${name} extends ${parent}`.toLowerCase(),
      ),
      ...new Set(ir.functions.flatMap(({ body }) => body.callees)),
    ].filter(
      (name) => !name.startsWith('::') && ANY_CODE.test(name) && !declared.some((each) => name.startsWith(each)),
    );
    signs = {
      sure: names.flatMap((name) => unmodelledBy('code', name)),
      habitual: names,
      guard: GUARD.exec(codebase.source(file).text.slice(0, GUARD_WITHIN))?.[1],
    };
    codeSigns.set(ir, signs);
  }
  return signs;
}

function messageFor(id: string): string {
  const accept = `To go on without, add "${id}" to "acknowledged" in ${CONFIGURATION_FILE}.`;
  const { title, isTemplateLanguage, modelled } = UNMODELLED.find((each) => each.id === id) ?? {};
  if (title === undefined)
    return id === SCRIPTS
      ? `PHP scripts without an extension were not analysed. Add their paths, such as "./bin/deploy", to "extensions" in ${CONFIGURATION_FILE}. ${accept}`
      : `Files that end in ${id} hold PHP and were not analysed. Add "${id.slice(1)}" to "extensions" in ${CONFIGURATION_FILE}. ${accept}`;
  if (modelled !== undefined)
    return `This project uses ${title}, and no model of it is in use, so flows through its requests, queries and views can be missed. If it is ${title} ${modelled}, name "${id}" under "frameworks". ${accept}`;
  return isTemplateLanguage
    ? `This project has ${title} templates, which Phaint does not follow, so XSS in them is missed. Check their escaping by other means. ${accept}`
    : `This project uses ${title}, which Phaint has no model of, so flows through its requests, queries and views can be missed. Declare its sources and sinks under "functions" or in a plugin. ${accept}`;
}
