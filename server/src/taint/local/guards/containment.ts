/* A function that finds the real path of an argument in some folder has checked that argument, whatever it did on the way. */
import type { Expression } from '../../../syntax/ir';
import { Context } from '../../contexts/context';
import { keeping } from '../../domain/flow';
import { Kind } from '../../domain/kinds';
import { modify } from '../../domain/operations';
import { carryByPart, type Taint } from '../../domain/taint';
import { input, type Value } from '../../domain/value';
import { isPlain } from '../eval/literal-parts';
import type { Frame } from '../frame';
import type { Snapshot } from '../state/state';
import { currentComposite } from './composites';

const CONTAINED = keeping(Kind.All & ~Kind.Path);

/** Only a path that has been resolved is both raw and escaped. */
function isContained({ origin, kinds, escaped, contexts }: Taint): boolean {
  const isResolved = (kinds & escaped & Kind.FileAccess) !== 0 && (kinds & Kind.Path) === Kind.FileAccess.valueOf();
  return origin.kind === 'parameter' && isResolved && !(contexts.dangerousIn & Context.LocalPath);
}

/** `checked` is what is known of the parameters otherwise, by their positions. */
export function containedParameters(snapshot: Snapshot, checked: ReadonlyMap<string, Value>): [string, Value][] {
  const parameters = new Set(
    snapshot.flatMap((value) => value?.taints.filter(isContained) ?? []).map(({ origin }) => origin.root),
  );
  return [...parameters].map((whole) => {
    const value = checked.get(whole.name) ?? input(whole);
    return [whole.name, modify(value, { taints: carryByPart(value.taints, CONTAINED) })];
  });
}

/** Whether a check has taken away the dangers of a path, and no others. */
export function isConfined({ taints }: Value): boolean {
  return (
    taints.length > 0 && taints.every(({ kinds, escaped }) => kinds & Kind.Html && !((kinds | escaped) & Kind.Path))
  );
}

/**
 * The places that such a path was put together from. Each is a part of the name of a file that is there, which an
 * attacker can seldom choose.
 */
export function piecesOfContained(frame: Frame, path: Expression): Expression[] {
  if (path.op === 'concat') return path.parts.flatMap((part) => piecesOfContained(frame, part));
  const composite = path.op === 'variable' ? currentComposite(frame, path.slot) : undefined;
  return isPlain(path) ? [path, ...(composite?.parts ?? [])] : [];
}
