// Whether a finding is a listed vulnerability, before its fix and after it.

/**
 * @typedef {{ file: string, first: number, last: number }} Place
 * @typedef {{ rule: string, inputs: Place[], lines: Place[] }} Flow
 */

/**
 * @param {string} text `file:line` or `file:first-last`
 * @returns {Place}
 */
export function placeOf(text) {
  const [, file, first, last = first] = /^(.+):(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  if (file === undefined) throw new Error(`"${text}" is not file:line or file:first-last`);
  return { file, first: Number(first), last: Number(last) };
}

/**
 * A finding on the right line for another flow is not the vulnerability, so its input must be the listed one too.
 * @param {import('./data.mjs').Finding} finding
 * @param {Flow} flow
 */
export function matches(finding, { rule, inputs, lines }) {
  /** @type {(places: Place[]) => (position: { file: string, line: number }) => boolean} */
  const isIn =
    (places) =>
    ({ file, line }) =>
      places.some((each) => each.file === file && each.first <= line && line <= each.last);
  const { trace, otherInputs = [] } = finding;
  return (
    finding.rule === rule &&
    [finding, ...trace.slice(-1)].some(isIn(lines)) &&
    [...trace.slice(0, -1), ...otherInputs].some(isIn(inputs))
  );
}

/**
 * Where a place is after a change. A changed line stands for all that replaces it.
 * @param {Place} place
 * @param {string} diff of its file, without context
 * @returns {Place}
 */
export function placeAfter({ file, first, last }, diff) {
  const hunks = [...diff.matchAll(/^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm)].map(
    ([, from, removed = 1, to, added = 1]) => ({
      // An empty side of a hunk names the line before it.
      from: Number(from) + Number(Number(removed) === 0),
      removed: Number(removed),
      to: Number(to) + Number(Number(added) === 0),
      added: Number(added),
    }),
  );
  /** @type {(line: number, isEnd: boolean) => number} */
  const moved = (line, isEnd) => {
    const hunk = hunks.findLast(({ from }) => from <= line);
    if (!hunk) return line;
    if (line >= hunk.from + hunk.removed) return line - (hunk.from + hunk.removed) + hunk.to + hunk.added;
    return isEnd ? hunk.to + hunk.added - 1 : hunk.to;
  };
  return { file, first: moved(first, false), last: moved(last, true) };
}
