/* A value that functions write and read, kept with its whole history so that an edit can be replayed over it. */
import { uncounted } from '../domain/budget';

export interface Lattice<Item> {
  readonly empty: Item;
  join(a: Item, b: Item): Item;
  same(a: Item, b: Item): boolean;
  /** Whether a reader who has seen `earlier` can do without `latest`. One that has run often takes only what it cannot do without. */
  stillHolds?(earlier: Item, latest: Item, hasRunOften: boolean): boolean;
}

export interface Writer {
  readonly id: string;
}

interface Entry<Item> {
  readonly time: number;
  readonly writer: Writer;
  /** Replaces what the writer gave before. */
  readonly value: Item;
  total: Item | undefined;
}

export class Timeline<Item, Reader = unknown> {
  /** Most timelines have one reader or none, and a set for each would be a large part of all memory. */
  private onlyReader: Reader | undefined;
  private manyReaders: Set<Reader> | undefined;
  private entries: Entry<Item>[] = [];
  /** How many entries, from the first, have a valid total. */
  private summed = 0;
  /** What each writer gives as of the last summed entry. */
  private latest: Map<Writer, Item> | undefined;

  constructor(readonly lattice: Lattice<Item>) {}

  get readers(): Iterable<Reader> {
    return this.manyReaders ?? (this.onlyReader === undefined ? [] : [this.onlyReader]);
  }

  addReader(reader: Reader): void {
    if (this.manyReaders) this.manyReaders.add(reader);
    else if (this.onlyReader === undefined || this.onlyReader === reader) this.onlyReader = reader;
    else [this.manyReaders, this.onlyReader] = [new Set([this.onlyReader, reader]), undefined];
  }

  removeReader(reader: Reader): void {
    this.manyReaders?.delete(reader);
    if (this.onlyReader === reader) this.onlyReader = undefined;
  }

  /** The join of every writer's latest value before `time`. */
  valueAt(time: number): Item {
    const count = this.countBefore(time);
    if (this.summed < count) this.sumUpTo(count);
    return count === 0 ? this.lattice.empty : (this.entries[count - 1]?.total as Item);
  }

  nextChangeFrom(time: number): number {
    const count = this.countBefore(time);
    return count < this.entries.length ? (this.entries[count]?.time ?? Infinity) : Infinity;
  }

  writers(): Writer[] {
    return [...new Set(this.entries.map(({ writer }) => writer))];
  }

  /** Sets or, given no value, removes an entry. Returns whether a reader may now see something else. */
  set(time: number, writer: Writer, value: Item | undefined): boolean {
    const { entries, lattice } = this;
    let at = this.countBefore(time);
    while (entries[at]?.time === time && (entries[at]?.writer.id ?? '') < writer.id) at++;
    const old = entries[at]?.time === time && entries[at]?.writer === writer ? entries[at] : undefined;
    if (old && value !== undefined ? lattice.same(old.value, value) : !old && value === undefined) return false;
    const isLast = at === entries.length;
    const added = value === undefined ? [] : [{ time, writer, value, total: undefined }];
    // Most never get a second entry, and need no room for one.
    if (entries.length === 0) this.entries = added;
    else entries.splice(at, old ? 1 : 0, ...added);
    if (at < this.summed) {
      this.summed = at;
      this.latest = undefined;
    }
    if (!isLast || (this.onlyReader === undefined && !this.manyReaders?.size)) return true;
    return this.valueAt(Infinity) !== (entries[at - 1]?.total ?? lattice.empty);
  }

  private countBefore(time: number): number {
    const { entries } = this;
    let high = entries.length;
    if (high === 0 || (entries[high - 1]?.time ?? 0) < time) return high;
    let low = 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((entries[middle]?.time ?? 0) < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Whichever reader comes first does this for all. */
  private sumUpTo(count: number): void {
    uncounted(() => {
      while (this.summed < count) this.sumNext();
    });
  }

  private sumNext(): void {
    const { entries, lattice, summed } = this;
    const entry = entries[summed];
    if (!entry) return;
    const before = entries[summed - 1]?.total ?? lattice.empty;
    const total = this.totalWith(entry, before);
    entry.total = total === before || lattice.same(total, before) ? before : total;
    this.summed++;
  }

  /** Thousands of functions may give the same, as all who use a container do. */
  private isStillGiven(value: Item): boolean {
    for (const other of this.latest?.values() ?? []) if (this.lattice.same(other, value)) return true;
    return false;
  }

  private totalWith({ writer, value }: Entry<Item>, before: Item): Item {
    const { entries, lattice, summed } = this;

    if (!this.latest && entries.every((entry, at) => at >= summed || entry.writer === writer)) return value;
    this.latest ??= new Map(entries.slice(0, summed).map((entry) => [entry.writer, entry.value]));
    const old = this.latest.get(writer);
    this.latest.set(writer, value);
    const onlyAdds = old === undefined || lattice.same(lattice.join(value, old), value) || this.isStillGiven(old);
    if (onlyAdds) return lattice.join(before, value);
    return [...this.latest.values()].reduce((total, each) => lattice.join(total, each), lattice.empty);
  }
}
