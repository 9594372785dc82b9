/* Which of several taints a trace should follow. */
import { Context } from '../contexts/context';
import { contextsOf, startOf } from '../domain/flow';
import { Kind } from '../domain/kinds';
import type { Origin } from '../domain/origin';
import type { Taint } from '../domain/taint';
import { mapParts } from '../domain/traverse';
import type { Value } from '../domain/value';
import { mapOutputs, type Summary } from '../summary';

/** Bitwise operators see only the bits below it. */
const ABOVE_KINDS = 2 ** 32;

/** A kind and, in the bits above all kinds, the number of the context that an escaper does not fit. */
export function aimOf(kind: Kind, landing: Context): Kind {
  return kind + (32 - Math.clz32(landing & -landing)) * ABOVE_KINDS;
}

/** Those that are dangerous for the kind, best of all where they stand, or else those that are escaped for it. */
export function relevant(taints: readonly Taint[], aim: Kind): readonly Taint[] {
  if (taints.length === 1) return taints.filter(({ kinds, escaped }) => (kinds | escaped) & aim);
  const aimed = Math.floor(aim / ABOVE_KINDS);
  const context = aimed ? 1 << (aimed - 1) : contextsOf(aim);
  const lands = (from: Context) => (taint: Taint) => (taint.contexts.landsIn(from) & context) !== 0;
  const narrowed = (all: readonly Taint[], test: (taint: Taint) => boolean): readonly Taint[] =>
    all.some(test) ? all.filter(test) : all;
  const related = taints.filter(({ kinds, escaped }) => (kinds | escaped) & aim);
  const dangerous = narrowed(related, ({ kinds }) => (kinds & aim) !== 0);
  const isPlain = !aimed && !(aim & (Kind.Redirect | Kind.Request));
  return isPlain ? dangerous : narrowed(narrowed(dangerous, lands(Context.All)), lands(startOf(aim)));
}

/** The separate places at which a merged input meets a sink, direct ones first. */
export function arrivals(sink: Taint, kind: Kind): Taint[] {
  const all = new Set([sink]);
  for (const { cause } of all) if (!cause?.event) for (const from of relevant(cause?.from ?? [], kind)) all.add(from);
  const found = [...all].filter(({ cause }) => cause?.event);
  return [...found.filter(({ cause }) => !cause?.onwards), ...found.filter(({ cause }) => cause?.onwards)];
}

const KEYS_PART = '\0keys';

/** A step that starts with NUL stands for keys that are not known. */
function mayBeSameStep(step: string, other: string | undefined): boolean {
  if (other !== undefined && (step === KEYS_PART) !== (other === KEYS_PART)) return false;
  const isUnknown = (each: string): boolean => each.startsWith('\0') && !each.startsWith('\0>');
  return other === undefined || other === step || isUnknown(step) || isUnknown(other);
}

export function outputsOf(summary: Summary): [string, Value][] {
  const outputs: [string, Value][] = [];
  mapOutputs(summary, (value, name) => {
    outputs.push([name, value]);
    return value;
  });
  return outputs;
}

/** The taints of one origin in the parts that a path may mean or, failing that and unless `strictly`, in any. */
export function taintsAlong(
  values: readonly [string, Value][],
  wanted: string,
  origin: Origin,
  strictly = false,
): Taint[] {
  const steps = wanted.split('/');
  const found: Taint[] = [];
  const collect = (value: Value, step: string, depth: number, anywhere: boolean): Value => {
    if (!anywhere && !mayBeSameStep(step, steps[depth])) return value;
    mapParts(value, (part, inner) => collect(part, inner, depth + 1, anywhere));
    for (const taint of value.taints) if (taint.origin === origin) found.push(taint);
    return value;
  };
  for (const [name, value] of values) collect(value, name, 0, false);
  if (found.length === 0 && !strictly) for (const [name, value] of values) collect(value, name, 0, true);
  return found;
}

/** Of one source's ways, those with the fewest guesses. */
export function nearestOf(taints: readonly Taint[]): readonly Taint[] {
  if (taints.length < 2 || !taints.every(({ origin }) => origin.isSource)) return taints;
  const nearest = Math.min(...taints.map(({ distance }) => distance));
  return taints.filter(({ distance }) => distance === nearest);
}
