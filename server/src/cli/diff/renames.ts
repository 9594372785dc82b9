/* Tells renamed files by their text. Git would run the repository's filters to do so for a working tree. */

/** As in git. */
const MIN_SIMILARITY = 0.5;

export type Texts = readonly (readonly [path: string, text: string])[];

/** By its new path, the old one of each renamed file. */
export function renamesAmong(removed: Texts, added: Texts): Map<string, string> {
  const earlier = removed.map(([path, text]) => ({ path, lines: linesOf(text) }));
  const pairs = added.flatMap(([to, text]) => {
    const lines = linesOf(text);
    return earlier.flatMap(({ path: from, lines: old }) => {
      const score = similarity(old, lines);
      return score < MIN_SIMILARITY ? [] : { from, to, score, keepsName: nameOf(from) === nameOf(to) };
    });
  });
  const renames = new Map<string, string>();
  const taken = new Set<string>();
  for (const { from, to } of pairs.sort((a, b) => b.score - a.score || Number(b.keepsName) - Number(a.keepsName))) {
    if (renames.has(to) || taken.has(from)) continue;
    renames.set(to, from);
    taken.add(from);
  }
  return renames;
}

function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** How many characters each distinct line adds to the file, blanks aside. */
function linesOf(text: string): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const line of text.replace(/[ \t]+/g, '').split(/[\r\n]+/))
    sizes.set(line, (sizes.get(line) ?? 0) + line.length);
  return sizes;
}

/** The share of the two files that they have in common. */
function similarity(a: ReadonlyMap<string, number>, b: ReadonlyMap<string, number>): number {
  let [common, whole] = [0, 0];
  for (const [line, size] of a) {
    common += Math.min(size, b.get(line) ?? 0);
    whole += size;
  }
  for (const size of b.values()) whole += size;
  return whole === 0 ? 0 : (2 * common) / whole;
}
