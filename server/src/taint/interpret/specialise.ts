/* A summary cannot say what `$callback($x)` or `include $page` does. A caller that knows analyses the callee anew. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { BOUND, Origin } from '../domain/origin';
import { input, modify, UNKNOWN, type Value } from '../domain/value';
import type { Summary } from '../summary';
import { summarise } from './analyse';
import { callablesOf } from './callables';
import { Frame } from './frame';
import { bodyOf } from './lookups';

const MAX_DEPTH = 3;
const MAX_PER_FUNCTION = 150;
const MAX_CALLS_IN_CALLEE = 30;

export function specialise(
  frame: Frame,
  callee: FunctionSymbol,
  general: Summary,
  valueOf: (root: Origin) => Value,
): Summary | undefined {
  if (general.decisive.length === 0) return undefined;
  const given = new Map<Origin, Value>();
  for (const root of general.decisive.flatMap((key) => Origin.byKey(key) ?? [])) {
    const value = valueOf(root);
    const facts = factsOf(frame, value, root, callee);
    if (facts) given.set(root, facts);
    else frame.dependsOn(value);
  }
  const depth = (frame.specialisation?.depth ?? 0) + 1;
  if (given.size === 0 || depth > MAX_DEPTH || frame.output.specialisations >= MAX_PER_FUNCTION) return undefined;
  if ((bodyOf(frame, callee.id)?.callCount ?? Infinity) > MAX_CALLS_IN_CALLEE) return undefined;
  frame.output.specialisations++;
  return summarise(new Frame(callee, frame.world, frame.output, frame.tracing, { given, depth }));
}

/** What the caller knows of an input, apart from its taint. */
function factsOf(frame: Frame, value: Value, root: Origin, callee: FunctionSymbol): Value | undefined {
  if (value.constants?.length && value.type & (Type.String | Type.Int) && !(value.type & (Type.Array | Type.Object)))
    return value;
  const callables = value.callables.length > 0 || value.shape?.known.size === 2 ? callablesOf(frame, value) : [];
  if (callables.length > 0) {
    const boundOf = (bound: Value): Value =>
      value.callables.length > 0 ? input(root.extend(BOUND)) : modify(bound, { shape: undefined, taints: [] });
    return modify(UNKNOWN, { callables: callables.map(({ target, bound }) => ({ target, bound: boundOf(bound) })) });
  }
  const isDeclared = callee.signature.parameters[root.position]?.type?.classes.length;
  const saysMore = root.kind === 'this' || isDeclared ? value.classes.every((entry) => entry.startsWith('=')) : true;
  return value.classes.length > 0 && saysMore
    ? modify(UNKNOWN, { type: Type.Object, classes: value.classes })
    : undefined;
}
