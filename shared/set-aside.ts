/* What the command and the editor say of the folders that were taken as dependencies unasked. */

export interface SetAsidePath {
  readonly path: string;
  readonly kind: 'library' | 'tests' | 'examples';
}

const MAX_NAMED = 12;
const LABELS = [
  ['library', 'Copied libraries'],
  ['tests', 'Tests'],
  ['examples', 'Examples'],
] as const;

export function setAsideText(all: readonly SetAsidePath[]): string {
  const lists = LABELS.flatMap(([wanted, label]) => {
    const paths = all.filter(({ kind }) => kind === wanted).map(({ path }) => path);
    const rest = paths.length > MAX_NAMED ? ` and ${paths.length - MAX_NAMED} more` : '';
    return paths.length > 0 ? [`${label}: ${paths.slice(0, MAX_NAMED).join(', ')}${rest}.`] : [];
  });
  const remedy = `To scan one, add its path with "!" before it to "dependencies" in phaint.json.`;
  return ['These are taken as dependencies, and get no findings.', ...lists, remedy].join(' ');
}
