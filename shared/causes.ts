/* Groups findings by the one place whose repair would clear the most. */

/** Where two are behind equally many findings, the earlier kind is the better place for a repair. */
export const CAUSE_KINDS = ['sink', 'function', 'store', 'input'] as const;
export type CauseKind = (typeof CAUSE_KINDS)[number];

/** A place that input passes on its way to a finding. */
export interface Cause {
  readonly kind: CauseKind;
  /** Such as `Input::str()`, `echo` or `$_GET['id']`. */
  readonly name: string;
}

export interface Group<Place, Finding> {
  readonly cause: Place;
  readonly findings: readonly Finding[];
}

const ADVICE: Record<CauseKind, string> = {
  sink: 'Escape or check the value there.',
  function: 'Make its result safe. If it is safe already, declare it as a sanitizer.',
  store: 'Check the value before it is saved there, or escape it wherever it is printed.',
  input: 'Check the input where it is read.',
};

export function causeText({ name }: Cause, findings: number): string {
  return `${name} is behind ${findings} findings`;
}

export function causeAdvice({ kind }: Cause): string {
  return ADVICE[kind];
}

/**
 * The largest group comes first, and each finding is in one at most. A finding that shares no place with another is in
 * none. `keyOf` is equal for equal places.
 */
export function groupByCause<Place extends Cause, Finding>(
  findings: readonly Finding[],
  placesOf: (finding: Finding) => readonly Place[],
  keyOf: (place: Place) => string,
): Group<Place, Finding>[] {
  const byKey = new Map<string, { cause: Place; left: Set<Finding> }>();
  for (const finding of findings)
    for (const cause of placesOf(finding)) {
      const entry = byKey.get(keyOf(cause)) ?? { cause, left: new Set<Finding>() };
      byKey.set(keyOf(cause), entry);
      entry.left.add(finding);
    }
  const rank = ({ kind }: Cause): number => CAUSE_KINDS.indexOf(kind);
  const groups: Group<Place, Finding>[] = [];
  let open = [...byKey.values()].sort((a, b) => rank(a.cause) - rank(b.cause));
  while ((open = open.filter(({ left }) => left.size > 1)).length > 0) {
    const best = open.reduce((a, b) => (b.left.size > a.left.size ? b : a));
    const taken = [...best.left];
    groups.push({ cause: best.cause, findings: taken });
    for (const finding of taken) for (const place of placesOf(finding)) byKey.get(keyOf(place))?.left.delete(finding);
  }
  return groups;
}
