// Times the command and the server against php-parser alone.
// Usage: npm run bench [-- [--edits 2000] [--copies] FOLDER...]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { writeCopies } from './bench/copies.mjs';
import { timeEditor } from './bench/editor.mjs';
import { ownFiles, timeParser } from './bench/parser.mjs';
import { timeCommand } from './bench/processes.mjs';
import { corpus } from './corpus.mjs';

const { values, positionals } = parseArgs({
  options: { edits: { type: 'string', default: '0' }, copies: { type: 'boolean' } },
  allowPositionals: true,
});
const given = positionals.map((folder) => path.resolve(process.env.INIT_CWD ?? '.', folder));

/**
 * @param {string} folder
 * @param {string} scratch
 */
async function measure(folder, scratch) {
  const files = ownFiles(folder);
  const parser = timeParser(files);
  /** @type {(label: string, time: number, rest?: string) => void} */
  const row = (label, time, rest = '') =>
    console.log(`  ${label.padEnd(38)}${time.toFixed(0).padStart(7)} ms  ${(time / parser).toFixed(3)} P  ${rest}`);
  console.log(
    `\n${path.basename(folder)}: php-parser alone takes P = ${parser.toFixed(0)} ms for ${files.length} files`,
  );
  const cold = await timeCommand(folder, scratch);
  const { findings, problems, stats } = JSON.parse(cold.output);
  row('Cold scan', cold.time, `${cold.peak} MB, ${findings.length} findings, ${problems.length} problems`);
  const cached = await timeCommand(folder, scratch);
  row('Rescan from the cache', cached.time, cached.output === cold.output ? 'the same report' : 'ANOTHER REPORT');
  // An edit of a copied library or a test gives no finding to wait for.
  /** @type {{ path: string }[]} */
  const setAside = stats.dependencies ?? [];
  const reported = files.filter(
    (file) => !setAside.some((each) => `${file}/`.startsWith(`${path.join(folder, each.path)}/`)),
  );
  const editor = await timeEditor(folder, reported, scratch, Number(values.edits));
  row('First findings for the open file', editor.firstFindings);
  row('Hover during the scan (95%)', editor.hover);
  row('Cold scan in the editor', editor.scan, `${editor.peak} MB, with the edits`);
  row('Editor restart from the cache', editor.restart);
  row('Edit to squiggle, 40 files (95%)', editor.edit);
  row('  in a file of about 5,000 lines', editor.longFile);
  if (editor.manyCallers)
    row('  in the most called function', editor.manyCallers, `${editor.popular?.name}, ${editor.popular?.calls} calls`);
  if (editor.memory.length > 0) console.log(`  Resident after each 500 edits: ${editor.memory.join(', ')} MB`);
  if (!values.copies) return;
  const copies = path.join(scratch, 'copies');
  writeCopies(folder, files, copies);
  const one = await timeCommand(path.join(copies, 'copy0'), scratch);
  const ten = await timeCommand(copies, scratch);
  row('One renamed copy', one.time, `${one.peak} MB`);
  row(
    'Ten renamed copies',
    ten.time,
    `${ten.peak} MB: ${(ten.time / one.time).toFixed(1)} times the time, ${(ten.peak / one.peak).toFixed(1)} times the memory`,
  );
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const folder of given.length > 0 ? given : ['wordpress', 'mediawiki'].map(corpus)) {
  const scratch = mkdtempSync(path.join(tmpdir(), 'phaint-bench-'));
  await measure(folder, scratch).finally(() => rmSync(scratch, { recursive: true, force: true }));
}
