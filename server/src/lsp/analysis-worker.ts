/* The analysis thread. It works in short slices, so that a new edit is taken in at once. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { createMessageConnection, PortMessageReader, PortMessageWriter } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { ProgressMeter } from '../results/progress';
import { hostFor } from '../workspace/plugins';
import { tuneEngine, type WorkerData } from '../workspace/threads';
import { Answers } from './answers';
import { DiskWatcher } from './disk-watcher';
import { Journal } from './journal';
import {
  CHANGE,
  CODE_ACTIONS,
  CODE_LENSES,
  DISK_CHANGE,
  FINDINGS,
  FIX_ALL,
  HOVER,
  INLAY_HINTS,
  INPUTS,
  MISTAKE,
  NOTICE,
  PROGRESS,
  PROVISIONAL,
  RESTART,
  RESULTS,
} from './messages';
import { Publisher } from './publisher';
import { Session } from './session';
import { Triage } from './triage';
import { BASELINE, REPAIRS, SUPPRESSIONS } from './triage-requests';

const SLICE_MS = 10;
/** How long the editor must be quiet before results go to the cache. The first go at once. */
const STORING_DELAY_MS = 3000;

if (!parentPort) throw new Error('This module runs in a worker thread.');
tuneEngine();
const connection = createMessageConnection(new PortMessageReader(parentPort), new PortMessageWriter(parentPort));
let isEnding = false;
const onMistake = (message: string): void => void connection.sendNotification(MISTAKE, { message });
/** It comes back as a change like any other, so that the status follows it. */
const onDiskChange = (files: string[]): void =>
  void connection.sendNotification(DISK_CHANGE, { uris: files.map((file) => URI.file(file).toString()) });
const watcher = new DiskWatcher(onDiskChange, onMistake);
const session = new Session(hostFor(workerData as WorkerData), {
  watch: (watched) => watcher.follow(watched),
  onDiskChange,
  onMistake,
  onPluginChange() {
    isEnding = true;
    void connection.sendNotification(RESTART, {});
  },
});
const publisher = new Publisher(session);
const settled = async (): Promise<void> => {
  while (working) await working;
};
const answers = new Answers(session, settled);
const triage = new Triage(session, answers);
const journal = new Journal(session, (notice) => void connection.sendNotification(NOTICE, notice));

let latestSequence = 0;
let answeredSequence = 0;
let working: Promise<void> | undefined;
let storing: NodeJS.Timeout | undefined;
/** The documents whose latest text has had no answer. */
const unanswered = new Set<string>();

function slice(): () => boolean {
  const start = performance.now();
  return () => performance.now() - start > SLICE_MS;
}

async function answerFirst(): Promise<void> {
  for (const uri of unanswered) {
    unanswered.delete(uri);
    const publication = publisher.provisional(uri);
    if (publication) await connection.sendNotification(PROVISIONAL, publication);
  }
}

async function work(): Promise<void> {
  const meter = new ProgressMeter((progress) => void connection.sendNotification(PROGRESS, progress));
  for (let isDone = false; !isDone && !isEnding;) {
    // Twice, so that a burst of messages that is still being dispatched counts as one batch.
    await nextTurn();
    await nextTurn();
    await answerFirst();
    isDone = session.work(slice());
    if (!session.homes.every(({ results }) => results)) meter.update(session.projects.map(({ project }) => project));
    else if (answeredSequence !== latestSequence && !isEnding) {
      // A client may end the server as soon as it has its first results.
      if (!storing) for (const open of session.projects) open.store(() => false);
      answeredSequence = latestSequence;
      const results = publisher.final();
      journal.noteResults(results.status);
      void connection.sendNotification(RESULTS, { sequence: latestSequence, ...results });
    }
  }
  working = undefined;
  storeLater(STORING_DELAY_MS);
}

/** Results from the cache will do, while the analysis goes on behind them. */
async function answered(): Promise<void> {
  while (working && answeredSequence !== latestSequence) await nextTurn();
}

function storeLater(delay: number): void {
  clearTimeout(storing);
  storing = setTimeout(() => {
    const shouldPause = slice();
    if (!working && !session.projects.every((open) => open.store(shouldPause))) storeLater(0);
  }, delay);
}

connection.onNotification(CHANGE, ({ sequence, change }) => {
  latestSequence = sequence;
  working ??= work();
  if (change.type === 'document') unanswered.add(change.uri);
  session.apply(change);
  journal.noteChange(change);
});
connection.onRequest(HOVER, ({ uri, position }) => answers.hover(uri, position));
connection.onRequest(INLAY_HINTS, ({ uri, range }) => answers.inlayHints(uri, range));
connection.onRequest(CODE_ACTIONS, (query) => answers.codeActions(query));
connection.onRequest(CODE_LENSES, ({ uri }) => answered().then(() => answers.codeLenses(uri)));
connection.onRequest(FIX_ALL, ({ support }) => answers.fixAll(support));
connection.onRequest(INPUTS, () => answers.inputs());
connection.onRequest(FINDINGS, () => answered().then(() => publisher.overview()));
connection.onRequest(REPAIRS, (query) => settled().then(() => triage.repairs(query)));
connection.onRequest(SUPPRESSIONS, (query) => settled().then(() => triage.suppressions(query)));
connection.onRequest(BASELINE, async (query) => {
  await settled();
  const changes = triage.baseline(query);
  await connection.sendNotification(DISK_CHANGE, { uris: changes.map(({ uri }) => uri) });
  return changes;
});
connection.listen();
