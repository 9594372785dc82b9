/* `phaint init`: writes a first `phaint.json`, from what the project's files show. */
import { existsSync, lstatSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { speaksForProject } from '../workspace/blind-spots';
import { CONFIGURATION_FILE, DEFAULTS, findConfiguration } from '../workspace/configuration';
import { reasonOf, UserError } from '../workspace/errors';
import { FileFinder, isWithin, relativePath } from '../workspace/file-finder';
import { extensionsOf } from '../workspace/framework-models';
import { environmentOf } from '../workspace/frameworks';
import { SCRIPTS, signsInFile } from '../workspace/other-files';
import { withPhanDefaults } from '../workspace/phan-config';
import type { Outcome } from './command';
import type { Setting } from './projects';
import { count, notices, printable } from './text-report';

const BASELINE_FILE = 'phaint-baseline.json';
/** Where frameworks keep compiled templates and containers. */
const GENERATED = /^(?:.*\/)?(?:storage\/framework|bootstrap\/cache|var\/cache|typo3temp|templates_c)(?=\/)/;

const MEANINGS = {
  frameworks: 'whose models apply',
  extensions: 'PHP under other names',
  exclude: 'generated code, which is not read',
  dependencies: 'read where it is used, and gets no findings',
  baseline: 'findings that are hidden',
};

type Proposal = Partial<Record<keyof typeof MEANINGS, readonly string[] | string>>;

export function init(given: string, { folder }: Setting): Outcome {
  const root = path.resolve(folder, given);
  const file = path.join(root, CONFIGURATION_FILE);
  const shown = relativePath(folder, file);
  const attempt = <Result>(use: () => Result): Result => {
    try {
      return use();
    } catch (error) {
      throw new UserError(`Cannot write ${shown}: ${reasonOf(error)}.`);
    }
  };
  if (!attempt(() => statSync(root, { throwIfNoEntry: false }))?.isDirectory())
    throw new UserError(`There is no folder ${given}. Name the project's top folder, or run "phaint init" in it.`);
  if (attempt(() => lstatSync(file, { throwIfNoEntry: false })))
    throw new UserError(`${shown} exists already, and is left as it is. Edit it, or remove it to start afresh.`);
  const above = findConfiguration(root);
  const { proposal, files } = propose(root);
  const entries = Object.entries(proposal).filter(([, value]) => value.length > 0);
  attempt(() => writeFileSync(file, `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`, { flag: 'wx' }));
  const lines = [
    `Wrote ${shown}, for ${count(files, 'file')} of your own.`,
    ...entries.map(([key, value]) => `  ${key} (${MEANINGS[key as keyof Proposal]}): ${[value].flat().join(', ')}`),
    ...(entries.length === 0 ? ['  The defaults fit, so it only marks where the project begins.'] : []),
    '',
    `Next, run "phaint scan${given === '.' ? '' : ` ${given}`}".`,
  ];
  const warnings = [
    ...(files === 0 ? ['There is no PHP file here yet.'] : []),
    ...(above === undefined
      ? []
      : [`In this folder it replaces ${relativePath(folder, above)}, and adds nothing to that.`]),
  ];
  return { status: 0, output: lines.map((line) => `${printable(line)}\n`).join(''), errors: notices(warnings) };
}

/** With the number of files that a scan will report on. */
function propose(root: string): { proposal: Proposal; files: number } {
  const defaults = { ...DEFAULTS, ...withPhanDefaults({}, root, root) };
  const { frameworks } = environmentOf(root, defaults, new Map());
  const finderFor = ({ extensions, ...rest }: typeof defaults): FileFinder =>
    new FileFinder(root, root, { ...rest, extensions: [...extensions, ...extensionsOf(frameworks)] }, ['']);
  const finder = finderFor(defaults);
  const { files, others } = finder.list('');
  const generated = distinct([...files].flatMap(([file, role]) => (role === 'own' && GENERATED.exec(file)?.[0]) || []));
  const extensions = others
    .filter((file) => speaksForProject(file) && finder.roleOf(file, false) === 'own')
    .filter((file) => !generated.some((each) => isWithin(file, each)))
    .flatMap((file) =>
      signsInFile(root, file).flatMap((sign) =>
        sign === SCRIPTS ? `./${file}` : sign.startsWith('.') ? sign.slice(1) : [],
      ),
    );
  // Copied libraries are left to be recognised, which has them read more closely than a declared dependency.
  const tests = [...files.keys()]
    .flatMap((file) => finder.asideAround(file) ?? [])
    .filter(({ kind }) => kind !== 'library');
  const folders = distinct(tests.map((each) => each.path)).map(patternFor);
  const stated = {
    frameworks,
    extensions: distinct(extensions),
    exclude: generated.map(patternFor),
    // The key replaces what Phan's configuration says.
    dependencies: [...defaults.dependencies, ...folders],
  };
  const roles = [
    ...finderFor({ ...defaults, ...stated })
      .list('')
      .files.values(),
  ];
  return {
    proposal: { ...stated, baseline: existsSync(path.join(root, BASELINE_FILE)) ? BASELINE_FILE : '' },
    files: roles.filter((role) => role === 'own').length,
  };
}

function patternFor(folder: string): string {
  return `/${folder.replace(/[*?[]/g, '?')}`;
}

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
