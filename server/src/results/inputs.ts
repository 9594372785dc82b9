import { INPUT_STATUSES, type Input } from '../../../shared/protocol';
import type { InputRead } from '../features/inputs';
import { compareTexts } from '../features/report';

/** One entry for each parameter, the worst first. Each read comes with its place as the front end shows it. */
export function byParameter<Place>(reads: readonly (readonly [InputRead, Place])[]): Input<Place>[] {
  const inputs = new Map<string, Input<Place>>();
  for (const [{ name, source, status, rules }, place] of reads) {
    const known = inputs.get(`${source}\n${name}`);
    const worst = INPUT_STATUSES.find((each) => each === status || each === known?.status) ?? status;
    inputs.set(`${source}\n${name}`, {
      name,
      source,
      status: worst,
      reads: [...(known?.reads ?? []), { ...place, status, rules }],
    });
  }
  const rank = ({ status }: Input<Place>): number => INPUT_STATUSES.indexOf(status);
  return [...inputs.values()].sort(
    (a, b) => rank(a) - rank(b) || compareTexts(a.name, b.name) || compareTexts(a.source, b.source),
  );
}
