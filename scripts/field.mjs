// Measures Phaint on real projects: which fixed vulnerabilities it finds, how many findings are real, and that every scan ends.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { Clones } from './field/clones.mjs';
import { readLists } from './field/data.mjs';
import { measureProject, measureVulnerability, seconds } from './field/measure.mjs';
import { Scanner } from './field/scanner.mjs';
import { changesSince, failuresOf, summaryOf } from './field/summary.mjs';
import { writeWorksheet } from './field/worksheet.mjs';

const USAGE = `Usage: npm run field -- [OPTION...]
  --clones FOLDER      Clones to read, as OWNER/NAME or OWNER+NAME. Without it, they are cloned from GitHub.
  --quick              Only a subset of small projects, none of them from the testing third
  --only PART          recall, or projects (precision and the sweep)
  --repo TEXT          Only the repositories whose name holds this
  --save FILE          Save the run
  --compare FILE       Say what has changed since a saved run
  --seed NUMBER        Draw another sample than the labelled one
  --low                Also sample the findings of low confidence, which takes a second scan
  --worksheet FOLDER   Write the sampled findings that lack a label there, with their projects' code
  --command FILE       Measure another build than dist/phaint.js
  --jobs NUMBER        Scans at a time (default: 1)
  --fresh              Scan again what this build has scanned before`;

const TEXT = /** @type {const} */ ({ type: 'string' });
const FLAG = /** @type {const} */ ({ type: 'boolean' });
const HOME = path.join(process.env.XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'phaint-field');

/** @param {string} given */
const fromCaller = (given) => path.resolve(process.env.INIT_CWD ?? '.', given);

/** @type {(name: string, text: string) => number} */
function wholeNumber(name, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} needs a whole number above 0, not "${text}".`);
  return Number(text);
}

/**
 * Works through the items, so many at a time, and reports each on standard error.
 * @template {{ repo: string }} Item, Result
 * @param {string} title
 * @param {Item[]} items
 * @param {number} jobs
 * @param {(item: Item) => Promise<Result>} work
 */
async function inTurn(title, items, jobs, work) {
  /** @type {Result[]} */
  const results = [];
  const queue = items.entries();
  let done = 0;
  const worker = async () => {
    for (const [at, item] of queue) {
      const start = performance.now();
      results[at] = await work(item);
      console.error(`${title} ${++done}/${items.length}  ${item.repo}  ${seconds(performance.now() - start)}`);
    }
  };
  await Promise.all(Array.from({ length: jobs }, worker));
  return results;
}

async function main() {
  const { values } = parseArgs({
    options: {
      clones: TEXT,
      only: TEXT,
      repo: TEXT,
      save: TEXT,
      compare: TEXT,
      seed: TEXT,
      worksheet: TEXT,
      command: TEXT,
      jobs: TEXT,
      quick: FLAG,
      low: FLAG,
      fresh: FLAG,
      help: FLAG,
    },
  });
  if (values.help) return console.log(USAGE);
  if (![undefined, 'recall', 'projects'].includes(values.only))
    throw new Error(`--only takes recall or projects, not "${values.only}".`);
  const lists = readLists();
  const jobs = wholeNumber('jobs', values.jobs ?? '1');
  const seed = values.seed === undefined ? lists.seed : wholeNumber('seed', values.seed);
  const saved = values.compare === undefined ? undefined : JSON.parse(readFileSync(fromCaller(values.compare), 'utf8'));
  if (saved !== undefined && !(Array.isArray(saved?.projects) && Array.isArray(saved.vulnerabilities)))
    throw new Error(`${values.compare} is not a run that --save has written.`);
  const chosen = lists.projects.filter(
    ({ repo, quick }) => (quick || !values.quick) && repo.toLowerCase().includes(values.repo?.toLowerCase() ?? ''),
  );
  if (chosen.length === 0) throw new Error('No repository of the benchmark matches these options.');

  const clones = new Clones(
    values.clones === undefined ? path.join(HOME, 'clones') : fromCaller(values.clones),
    values.clones === undefined,
  );
  const command = values.command === undefined ? path.resolve('dist/phaint.js') : fromCaller(values.command);
  const scanner = new Scanner(clones, command, path.join(HOME, 'scans'), values.fresh === true);

  const projects = await inTurn('Project', values.only === 'recall' ? [] : chosen, jobs, async (project) => {
    const isSampled = lists.vulnerabilities.some(({ repo }) => repo === project.repo);
    const { unlabelled, ...result } = await measureProject(
      scanner,
      project,
      isSampled ? { seed, labels: lists.labels, samplesLow: values.low } : undefined,
    );
    if (values.worksheet !== undefined && unlabelled.length > 0)
      await writeWorksheet(clones, fromCaller(values.worksheet), project, unlabelled);
    return result;
  });
  const listed =
    values.only === 'projects'
      ? []
      : lists.vulnerabilities.filter(({ repo }) => chosen.some((each) => each.repo === repo));
  const vulnerabilities = await inTurn('Vulnerability', listed, jobs, (each) => measureVulnerability(scanner, each));

  const run = { seed, vulnerabilities, projects };
  console.log(summaryOf(run));
  if (saved) console.log(changesSince(saved, run));
  if (values.save !== undefined) {
    mkdirSync(path.dirname(fromCaller(values.save)), { recursive: true });
    writeFileSync(fromCaller(values.save), JSON.stringify(run));
  }
  if (failuresOf(run).length > 0) process.exitCode = 1;
}

main().catch((/** @type {Error} */ error) => {
  console.error(`field: ${error.message}\nSee "npm run field -- --help".`);
  process.exit(2);
});
