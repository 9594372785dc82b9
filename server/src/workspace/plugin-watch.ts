/* Which plugin is running, in memory that two threads share: one that hangs cannot say so itself. */

const MAX_NAME_BYTES = 4096;
const enum Slot {
  Depth,
  Calls,
  NameLength,
}
const HEADER_BYTES = 3 * Int32Array.BYTES_PER_ELEMENT;

export class PluginWatch {
  private readonly slots: Int32Array;
  private readonly bytes: Uint8Array;
  private name = '';

  constructor(readonly buffer = new SharedArrayBuffer(HEADER_BYTES + MAX_NAME_BYTES)) {
    this.slots = new Int32Array(buffer, 0, 3);
    this.bytes = new Uint8Array(buffer, HEADER_BYTES);
  }

  during<Result>(name: string, run: () => Result): Result {
    const outer = Atomics.add(this.slots, Slot.Depth, 1) > 0 ? this.name : name;
    this.mark(name);
    try {
      return run();
    } finally {
      this.mark(outer);
      Atomics.sub(this.slots, Slot.Depth, 1);
    }
  }

  private mark(name: string): void {
    Atomics.add(this.slots, Slot.Calls, 1);
    if (name === this.name) return;
    this.name = name;
    const encoded = Buffer.from(name).subarray(0, MAX_NAME_BYTES);
    this.bytes.set(encoded);
    Atomics.store(this.slots, Slot.NameLength, encoded.length);
  }

  /** `call` changes whenever a hook starts or ends. */
  get running(): { name: string; call: number } | undefined {
    if (Atomics.load(this.slots, Slot.Depth) === 0) return undefined;
    const name = Buffer.from(this.bytes.slice(0, Atomics.load(this.slots, Slot.NameLength))).toString();
    return { name, call: Atomics.load(this.slots, Slot.Calls) };
  }
}
