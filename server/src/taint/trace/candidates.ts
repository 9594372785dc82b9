/* Which of several taints a trace should follow. */
import { Context } from '../contexts/context';
import { contextsOf, startOf } from '../domain/flow';
import { Kind } from '../domain/kinds';
import type { Taint } from '../domain/taint';

/** Bitwise operators see only the bits below it. */
const ABOVE_KINDS = 2 ** 32;

/** A kind and, in the bits above all kinds, the number of the context that an escaper does not fit. */
export function aimOf(kind: Kind, landing: Context): Kind {
  return (kind >>> 0) + (32 - Math.clz32(landing & -landing)) * ABOVE_KINDS;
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
