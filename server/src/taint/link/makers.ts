/* How many functions make objects of each class. It tells a service, of which there is one, from a value such as a status. */
import type { Hierarchy } from '../../symbols/hierarchy';
import { classKey } from '../domain/value';
import { MAX_MAKERS } from '../limits';

export class Makers {
  private readonly counts = new Map<string, number>();

  constructor(private readonly hierarchy: Hierarchy) {}

  /** For one function. An object of a subclass has the properties of its ancestors too. */
  note(classes: readonly string[]): void {
    if (classes.length === 0) return;
    for (const key of new Set(classes.flatMap((entry) => this.hierarchy.lineage(classKey(entry)))))
      this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  areMany(key: string): boolean {
    return (this.counts.get(key) ?? 0) > MAX_MAKERS;
  }
}
