/*
 * Where the tainted part of a text lands. For each context in which the whole text may be put, a map lists the contexts
 * in which that part then stands and is not made safe. Text before the part moves it, an escaper clears entries, and
 * two maps merge without loss. Maps are interned, and operations on them are remembered.
 */
import { Context, CONTEXT_COUNT } from '../contexts/context';

export class ContextMap {
  private static readonly interned = new Map<string, ContextMap>();
  /** The contexts in which the whole text is dangerous. */
  readonly dangerousIn: Context;
  private readonly composed = new Map<ContextMap, ContextMap>();
  private readonly merged = new Map<ContextMap, ContextMap>();

  private constructor(private readonly rows: readonly Context[]) {
    this.dangerousIn = rows.reduce((all, row, at) => (row ? all | (1 << at) : all), Context.None);
  }

  static of(rowOf: (context: Context) => Context): ContextMap {
    const rows = Array.from({ length: CONTEXT_COUNT }, (_, at) => rowOf(1 << at));
    const key = rows.join();
    let map = ContextMap.interned.get(key);
    if (!map) ContextMap.interned.set(key, (map = new ContextMap(rows)));
    return map;
  }

  /** Where the tainted part stands if the whole is put in any of `contexts`. */
  landsIn(contexts: Context): Context {
    let all = Context.None;
    for (let left: number = contexts & this.dangerousIn; left; left &= left - 1)
      all |= this.rows[31 - Math.clz32(left & -left)] ?? Context.None;
    return all;
  }

  /** This, done to a text for which `inner` holds. */
  after(inner: ContextMap): ContextMap {
    if (this === UNMOVED || inner === UNMOVED) return this === UNMOVED ? inner : this;
    return this.composed.get(inner) ?? this.compose(inner);
  }

  or(other: ContextMap): ContextMap {
    return this === other ? this : (this.merged.get(other) ?? this.merge(other));
  }

  // These stand apart because a method with a closure in it allocates on every call.
  private compose(inner: ContextMap): ContextMap {
    const map = ContextMap.of((context) => inner.landsIn(this.landsIn(context)));
    this.composed.set(inner, map);
    return map;
  }

  private merge(other: ContextMap): ContextMap {
    const map = ContextMap.of((context) => this.landsIn(context) | other.landsIn(context));
    this.merged.set(other, map);
    return map;
  }
}

const restrictions = new Map<Context, ContextMap>();

/** Leaves a text where it is, and makes it safe in all other contexts. */
export function onlyIn(contexts: Context): ContextMap {
  let map = restrictions.get(contexts);
  if (!map) restrictions.set(contexts, (map = ContextMap.of((context) => context & contexts)));
  return map;
}

export const UNMOVED = onlyIn(Context.All);
