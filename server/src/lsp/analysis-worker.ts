/* The analysis thread. It works in short slices, so that a new edit is taken in at once. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import { createMessageConnection, PortMessageReader, PortMessageWriter } from 'vscode-languageserver/node';
import { CHANGE, CODE_ACTIONS, HOVER, MISTAKE, PROGRESS, RESULTS } from './messages';
import { Session } from './session';

const SLICE_MS = 20;
const PROGRESS_INTERVAL_MS = 250;
/** The share of a scan that reading files is shown to take. */
const READING_PERCENTAGE = 30;

if (!parentPort) throw new Error('This module runs in a worker thread.');
const connection = createMessageConnection(new PortMessageReader(parentPort), new PortMessageWriter(parentPort));
const session = new Session((message) => void connection.sendNotification(MISTAKE, { message }));

let latestSequence = 0;
let working: Promise<void> | undefined;

async function work(): Promise<void> {
  let mostFiles = 1;
  let mostFunctions = 1;
  let reportedAt = performance.now();
  for (let isDone = false; !isDone;) {
    // Twice, so that a burst of messages that is still being dispatched counts as one batch.
    await nextTurn();
    await nextTurn();
    const start = performance.now();
    mostFiles = Math.max(mostFiles, session.queuedFiles);
    isDone = session.work(() => performance.now() - start > SLICE_MS);
    const { queuedFiles, pendingFunctions } = session;
    mostFunctions = Math.max(mostFunctions, pendingFunctions);
    if (isDone || start - reportedAt < PROGRESS_INTERVAL_MS) continue;
    reportedAt = start;
    const analysed = queuedFiles > 0 ? 0 : 1 - pendingFunctions / mostFunctions;
    const percentage = Math.round(
      READING_PERCENTAGE * (1 - queuedFiles / mostFiles) + (100 - READING_PERCENTAGE) * analysed,
    );
    const message = queuedFiles > 0 ? `Reading files (${mostFiles - queuedFiles} of ${mostFiles})` : 'Following input';
    void connection.sendNotification(PROGRESS, { message, percentage });
  }
  working = undefined;
  await connection.sendNotification(RESULTS, session.results(latestSequence));
}

async function whenSettled<Result>(answer: () => Result): Promise<Result> {
  while (working) await working;
  return answer();
}

connection.onNotification(CHANGE, ({ sequence, change }) => {
  latestSequence = sequence;
  working ??= work();
  session.apply(change);
});
connection.onRequest(HOVER, ({ uri, position }) =>
  whenSettled(() => {
    const located = session.locate(uri);
    return located?.view.hover(located.path, position) ?? null;
  }),
);
connection.onRequest(CODE_ACTIONS, ({ uri, range, only }) =>
  whenSettled(() => {
    const located = session.locate(uri);
    return located?.view.codeActions(located.path, range, only) ?? [];
  }),
);
connection.listen();
