/*
 * A pool is shared state: all that any function may write to one property, static or global. Summaries refer to pools
 * by name and never hold their contents, so they settle first. The pools are then filled from each function's flows
 * into them, which takes no second look at its code.
 */
import { Type } from '../syntax/types';
import { partAlong } from './domain/arrays';
import { uncounted } from './domain/budget';
import { Distance } from './domain/distance';
import { Origin, REST, type Step } from './domain/origin';
import {
  carry,
  filterTaints,
  joinTaints,
  mapTaints,
  NO_TAINTS,
  taintOf,
  travel,
  type Taint,
  type Taints,
} from './domain/taint';
import { flatten, mapAllTaints, mapParts, mapShape, mapTaintsByPath, overlay, someTaint } from './domain/traverse';
import {
  input,
  isInert,
  isIntegerKey,
  join,
  makeShape,
  modify,
  NOTHING,
  ofType,
  UNKNOWN,
  type Value,
} from './domain/value';

/** Not a pool, but where a function's flows into its own sinks go. */
export const OWN_SINKS = 'own sinks';

export function poolValue(key: string): Value {
  return input(Origin.of('pool', key));
}

export function isPooled({ origin }: Taint): boolean {
  return origin.kind === 'pool';
}

/** What was stored under unknown keys is seldom what a reader asks for by a name that nobody has written to. */
function partOf(whole: Value, step: Step): Value {
  const part = partAlong(whole, step);
  const isGuess =
    whole.taints.length === 0 && !step.startsWith('\0') && !isIntegerKey(step) && !whole.shape?.known.has(step);
  return isGuess ? mapAllTaints(part, (taints) => travel(taints, Distance.Shared)) : part;
}

/** Puts the sources in pools in the place of references to them. Other inputs are left as they are. */
export class PoolReader {
  private readonly resolved = new Map<Origin, Value>();

  constructor(
    private readonly contentsOf: (key: string) => Value,
    private readonly tracing: boolean,
  ) {}

  private resolve(origin: Origin): Value {
    let value = this.resolved.get(origin);
    if (!value) this.resolved.set(origin, (value = uncounted(() => this.lookUp(origin))));
    return value;
  }

  private lookUp({ parent, name, step }: Origin): Value {
    const whole = parent ? this.resolve(parent) : this.linked(name);
    const value = parent && someTaint(whole) ? partOf(whole, step) : whole;
    return someTaint(value) ? value : NOTHING;
  }

  private linked(key: string): Value {
    const value = this.contentsOf(key);
    if (!this.tracing) return value;
    return mapTaintsByPath(value, '', (taints, path) =>
      mapTaints(taints, (taint) => taintOf(taint.origin, taint, { from: NO_TAINTS, link: { to: 'pool', key, path } })),
    );
  }

  private arrive(found: Taints, reference: Taint): Taints {
    const arrived = travel(carry(found, reference), reference.distance);
    return this.tracing
      ? mapTaints(arrived, (taint) => taintOf(taint.origin, taint, { from: [taint], then: reference }))
      : arrived;
  }

  /** For the taints of a text. */
  taints(taints: Taints): Taints {
    const own = filterTaints(taints, (taint) => !isPooled(taint));
    if (own === taints) return taints;
    return taints
      .filter(isPooled)
      .reduce((all, taint) => joinTaints(all, this.arrive(this.resolve(taint.origin).taints, taint)), own);
  }

  /** All that `value` would give, with no parts told apart. That is far less work. */
  text(value: Value): Value {
    return ofType(Type.Any, this.taints(flatten(value)));
  }

  value(value: Value): Value {
    if (isInert(value)) return value;
    let whole = NOTHING;
    let texts = NO_TAINTS;
    for (const taint of value.taints) {
      if (isPooled(taint) && taint.origin.isExact) {
        whole = join(
          whole,
          mapAllTaints(this.resolve(taint.origin), (found) => this.arrive(found, taint)),
        );
      } else texts = joinTaints(texts, this.taints([taint]));
    }
    const type = value.type === Type.None ? Type.Any : value.type;
    return overlay(
      modify(
        mapParts(value, (part) => this.value(part)),
        { type, taints: texts },
      ),
      whole,
    );
  }
}

/** What a function adds to pools, given what is in the others. */
export function fill(flows: ReadonlyMap<string, Value>, read: (flow: Value) => Value): Map<string, Value> {
  const contributions = new Map<string, Value>();
  for (const [key, flow] of flows) {
    const value = pruned(read(flow));
    if (value !== UNKNOWN) contributions.set(key, value);
  }
  return contributions;
}

/** The taints with the shape that holds them, and nothing else. */
export function pruned(
  value: Value,
  change: (taints: Taints, isUnderUnknownKey: boolean) => Taints = (taints) => taints,
  isUnderUnknownKey = false,
): Value {
  const taints = change(value.taints, isUnderUnknownKey);
  const isKeyed = value.shape?.keys.taints.every(isPooled) ?? false;
  const prunePart = (part: Value, step: Step): Value =>
    pruned(part, change, isUnderUnknownKey || (isKeyed && step === REST));
  let shape = value.shape && (!value.shape.isInert || taints.length > 0) ? mapShape(value.shape, prunePart) : undefined;
  if (shape && taints.length === 0 && isInert(shape.rest) && isInert(shape.listed)) {
    const known = new Map([...shape.known].filter(([, part]) => !isInert(part)));
    shape = makeShape(known, shape.listed, shape.rest, shape.keys);
  }
  if (taints.length === 0 && (shape?.isInert ?? true)) return UNKNOWN;
  return modify(UNKNOWN, { type: shape ? value.type : Type.Any, taints, shape });
}
