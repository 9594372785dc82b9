/*
 * Where the tainted part of a text lands. For each context in which the whole text may be put, a map lists the contexts
 * in which that part then stands and is not made safe. Text before the part moves it, an escaper clears entries, and
 * two maps merge without loss. Maps are interned, and operations on them are remembered.
 */
import { Context, CONTEXT_COUNT } from '../contexts/context';
import { contextsIn, NOWHERE, PLACES, placesOf, Variant, type Places } from '../contexts/variants';

const rowsByPlaces = new Map<Places, readonly number[]>();

/** Few sets occur, and taking a big integer apart is slow. */
function rowsOf(places: Places): readonly number[] {
  let rows = rowsByPlaces.get(places);
  if (!rows) rowsByPlaces.set(places, (rows = PLACES.flatMap(({ bit }, at) => (places & bit ? at : []))));
  return rows;
}

export class ContextMap {
  private static readonly interned = new Map<string, ContextMap>();
  /** The contexts in which the whole text is dangerous, in their usual variant. */
  readonly dangerousIn: Context = Context.None;
  /** The same for the other variants, with a bit for each of those `PLACES`. */
  readonly dangerousInVariants: number = 0;
  private readonly composed = new Map<ContextMap, ContextMap>();
  private readonly merged = new Map<ContextMap, ContextMap>();

  /** One row for each of `PLACES`. */
  private constructor(private readonly rows: readonly Places[]) {
    for (const [at, row] of rows.entries()) {
      if (row && at < CONTEXT_COUNT) this.dangerousIn |= 1 << at;
      else if (row) this.dangerousInVariants |= 1 << (at - CONTEXT_COUNT);
    }
  }

  /** A map that treats all variants alike, and leaves those of code as they are. */
  static of(rowOf: (context: Context) => Context): ContextMap {
    return ContextMap.byVariant((context, variant) =>
      placesOf(variant === Variant.Code || variant === Variant.Name ? context : rowOf(context), variant),
    );
  }

  static byVariant(rowOf: (context: Context, variant: Variant) => Places): ContextMap {
    return ContextMap.withRows(PLACES.map(({ context, variant }) => rowOf(context, variant)));
  }

  private static withRows(rows: readonly Places[]): ContextMap {
    const key = rows.map((row) => row.toString(32)).join();
    let map = ContextMap.interned.get(key);
    if (!map) ContextMap.interned.set(key, (map = new ContextMap(rows)));
    return map;
  }

  /** Where the tainted part stands if the whole is put in any of `contexts`. */
  landsIn(contexts: Context): Context {
    return contexts & this.dangerousIn ? contextsIn(this.landsAt(placesOf(contexts))) : Context.None;
  }

  /** The same, with variants. */
  landsAt(places: Places): Places {
    let all = NOWHERE;
    if (places) for (const at of rowsOf(places)) all |= this.rows[at] ?? NOWHERE;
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
    const map = ContextMap.withRows(this.rows.map((row) => inner.landsAt(row)));
    this.composed.set(inner, map);
    return map;
  }

  private merge(other: ContextMap): ContextMap {
    const map = ContextMap.withRows(this.rows.map((row, at) => row | (other.rows[at] ?? NOWHERE)));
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

/** The same for single variants. */
export function onlyAt(places: Places): ContextMap {
  return ContextMap.byVariant((context, variant) => placesOf(context, variant) & places);
}

export const UNMOVED = onlyIn(Context.All);
