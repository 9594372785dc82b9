// What a user of the editor waits for.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from './processes.mjs';

const FUNCTION_START = /^\s*(?:(?:public|static|final) )*function (\w+)\([^;{]*\{\n/gm;
const EDITED_FILES = 40;
const PAUSE_MS = 150;

/**
 * A file, with a way to put a flaw at the start of one of its functions.
 * @param {string} file
 * @param {string} [name] by default, the first
 */
function editable(file, name) {
  const text = readFileSync(file, 'utf8');
  const found = [...text.matchAll(FUNCTION_START)].find((match) => name === undefined || match[1] === name);
  if (!found) return [];
  const at = found.index + found[0].length;
  /** @param {number} turn */
  const flawed = (turn) => `${text.slice(0, at)}system($_GET['key${turn % 7}']);\n${text.slice(at)}`;
  return [{ file, text, flawed, line: text.slice(0, at).split('\n').length - 1 }];
}

/** @param {string[]} files */
function mostCalled(files) {
  const texts = files.map((file) => readFileSync(file, 'utf8'));
  /** @type {Map<string, number>} */
  const calls = new Map();
  for (const text of texts)
    for (const [, name = ''] of text.matchAll(/[^>:\w](\w+)\(/g)) calls.set(name, (calls.get(name) ?? 0) + 1);
  const declared = texts.flatMap((text, at) =>
    [...text.matchAll(/^function (\w+)\([^;{]*\{\n/gm)].map(([, name = '']) => ({
      file: files[at] ?? '',
      name,
      calls: calls.get(name) ?? 0,
    })),
  );
  return declared.sort((a, b) => b.calls - a.calls)[0];
}

/** @param {number[]} times */
const percentile95 = (times) => times.sort((a, b) => a - b)[Math.ceil(times.length * 0.95) - 1] ?? NaN;

/**
 * @param {string} folder
 * @param {string[]} files
 * @param {string} cache an empty one
 * @param {number} extraEdits
 */
export async function timeEditor(folder, files, cache, extraEdits) {
  const all = files.flatMap((file) => editable(file));
  const sample = all.filter((_, at) => at % Math.ceil(all.length / EDITED_FILES) === 0);
  const [first] = sample;
  if (!first) throw new Error(`${folder} has no function to edit.`);
  const server = await startServer(folder, cache);
  await server.write(first.file, first.text);
  const firstFindings = server.elapsed();
  const scanned = server.idle();
  const hovers = [];
  for (; !server.isIdle(); await Promise.race([sleep(PAUSE_MS), scanned]))
    hovers.push(await server.hover(first.file, first.line));
  const scan = server.elapsed();

  const restarted = await startServer(folder, cache);
  await restarted.idle();
  const restart = restarted.elapsed();
  await restarted.stop();

  /**
   * The next edit does not wait for the last one's dependents.
   * @param {ReturnType<typeof editable>} targets
   */
  const timeEdits = async (targets) => {
    const times = [];
    for (const [turn, { file, text, flawed }] of targets.entries()) {
      await server.write(file, text);
      await sleep(PAUSE_MS);
      const { time, count } = await server.write(file, flawed(turn));
      if (count === 0) console.log(`  The edit of ${file} gave no finding.`);
      times.push(time);
      await sleep(PAUSE_MS);
    }
    await server.idle();
    return percentile95(times);
  };
  const distance = (/** @type {{ text: string }} */ { text }) => Math.abs(text.split('\n').length - 5000);
  const popular = mostCalled(files);
  const edit = await timeEdits(sample);
  const longFile = await timeEdits(Array(EDITED_FILES).fill([...all].sort((a, b) => distance(a) - distance(b))[0]));
  const manyCallers = popular && (await timeEdits(Array(EDITED_FILES).fill(editable(popular.file, popular.name)[0])));
  const memory = [];
  for (let turn = 0; turn < extraEdits; turn++) {
    const { file, flawed } = sample[turn % sample.length] ?? first;
    await server.write(file, flawed(turn));
    if (turn % 100 === 99) await server.idle();
    if (turn % 500 === 499) memory.push(server.megabytes.now);
  }
  await server.stop();
  return {
    firstFindings,
    hover: percentile95(hovers),
    scan,
    restart,
    edit,
    longFile,
    manyCallers,
    popular,
    memory,
    peak: server.megabytes.peak,
  };
}
