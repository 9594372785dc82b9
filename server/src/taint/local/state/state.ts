/* The values of a function's variables, and of the objects in its reach, at one point in its code. */
import { glanceAt } from '../../domain/budget';
import { join, modify } from '../../domain/operations';
import { NOTHING, type Value } from '../../domain/value';

/** By slot. A gap is a slot that still has its initial value. */
export type Snapshot = (Value | undefined)[];

export class State {
  /** False once the code cannot be reached. */
  live = true;
  private values: Snapshot = [];
  private readonly names: string[];
  private slots: Map<string, number> | undefined;
  private readonly initials: Snapshot = [];
  private watched: Set<Value> | undefined;

  constructor(
    variables: readonly string[],
    private readonly initialValue: (name: string, slot: number) => Value,
    /** What is kept of a value that is put into a slot. */
    private readonly kept: (value: Value, name: string) => Value,
  ) {
    this.names = [...variables];
  }

  /** Variables have their own names. Other slots have a space in theirs. */
  slot(name: string): number {
    this.slots ??= new Map(this.names.map((each, slot) => [each, slot]));
    let slot = this.slots.get(name);
    if (slot === undefined) this.slots.set(name, (slot = this.names.push(name) - 1));
    return slot;
  }

  has(name: string): boolean {
    return this.slots?.has(name) ?? false;
  }

  nameOf(slot: number): string {
    return this.names[slot] ?? '';
  }

  get size(): number {
    return this.names.length;
  }

  initial(slot: number): Value {
    let value = slot < this.initials.length ? this.initials[slot] : undefined;
    if (!value) this.setInitial(slot, (value = this.initialValue(this.nameOf(slot), slot)));
    return value;
  }

  setInitial(slot: number, value: Value): void {
    while (this.initials.length < slot) this.initials.push(undefined);
    this.initials[slot] = value;
  }

  get(slot: number): Value {
    const { values } = this;
    return (slot < values.length ? values[slot] : undefined) ?? this.initial(slot);
  }

  isChanged(slot: number): boolean {
    return slot < this.values.length && this.values[slot] !== undefined;
  }

  set(slot: number, value: Value): void {
    const kept = this.unwatched(this.kept(value, this.nameOf(slot)));
    const { values } = this;
    while (values.length < slot) values.push(undefined);
    values[slot] = kept;
  }

  /** The slot's value as an object that stays in it only until the slot is written to, on any path. */
  watch(slot: number): Value {
    const value = this.get(slot);
    if (this.isWatched(value)) return value;
    const own = modify(value, {});
    this.set(slot, own);
    (this.watched ??= new Set()).add(own);
    return own;
  }

  isWatched(value: Value): boolean {
    return this.watched?.has(value) ?? false;
  }

  unwatched(value: Value): Value {
    return this.isWatched(value) ? modify(value, {}) : value;
  }

  /** Undefined stands for unreachable code, here and below. */
  save(): Snapshot | undefined {
    glanceAt(this.values.length);
    return this.live ? this.values.slice() : undefined;
  }

  /** Hands over the current values, and leaves the code unreachable. */
  take(): Snapshot | undefined {
    const taken = this.live ? this.values : undefined;
    this.restore(undefined);
    return taken;
  }

  /** Takes over the snapshot. */
  restore(snapshot: Snapshot | undefined): void {
    this.live = snapshot !== undefined;
    this.values = snapshot ?? [];
  }

  /** Joins two snapshots, and may reuse either. */
  merge(into: Snapshot | undefined, other: Snapshot | undefined): Snapshot | undefined {
    if (!into || !other) return into ?? other;
    glanceAt(Math.max(into.length, other.length));
    for (let slot = 0; slot < into.length || slot < other.length; slot++) {
      if (slot === into.length) into.push(undefined);
      const first = into[slot];
      const second = slot < other.length ? other[slot] : undefined;
      if (first !== second)
        into[slot] = this.unwatched(join(first ?? this.initial(slot), second ?? this.initial(slot)));
    }
    return into;
  }

  /** Adds the current values to a snapshot. */
  addTo(snapshot: Snapshot | undefined): Snapshot | undefined {
    if (!this.live) return snapshot;
    return snapshot ? this.merge(snapshot, this.values) : this.save();
  }

  /** Goes on with what holds either here or in the snapshot. */
  include(snapshot: Snapshot | undefined): void {
    this.restore(this.merge(this.take(), snapshot));
  }

  /** Runs each alternative from the current values, and goes on with the join of their outcomes. */
  either<Item>(alternatives: readonly Item[], run: (alternative: Item) => Value): Value {
    if (alternatives.length === 1) return run(alternatives[0] as Item);
    const before = this.take();
    let after: Snapshot | undefined;
    let result = NOTHING;
    for (const alternative of alternatives) {
      this.restore(before?.slice());
      result = join(result, run(alternative));
      after = this.merge(after, this.take());
    }
    this.restore(alternatives.length === 0 ? before : after);
    return result;
  }
}
