const MAX_LENGTH = 80;
const MAX_COUNT = 1_000_000;

const known = new Map<string, string>();

/** One string object for each name, which saves memory and lets maps find it without comparing characters. */
export function intern(name: string): string {
  if (name.length > MAX_LENGTH) return name;
  const existing = known.get(name);
  if (existing !== undefined) return existing;
  if (known.size >= MAX_COUNT) known.clear();
  // A slice would keep its whole file alive.
  const copy = ` ${name}`.slice(1);
  known.set(copy, copy);
  return copy;
}
