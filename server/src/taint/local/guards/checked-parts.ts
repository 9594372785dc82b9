/* A function may check an element of an argument, a property of an object, or a key of the request. */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { fieldName, Origin, THIS, type Step } from '../../domain/origin';
import { filterTaints } from '../../domain/taint';
import { mapAllTaints, someTaint } from '../../domain/traverse';
import type { Value } from '../../domain/value';
import type { Inputs } from '../calls/inputs';
import { isPlain } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { changedElements, isRequestVariable, withoutHistory } from '../state/known-request';
import type { Snapshot } from '../state/state';
import type { Outcome } from './refinements';

/** Whether a value that started as the input `whole` is now less than that, and has nothing of the other arguments. */
export function isChecked(value: Value, whole: Origin): boolean {
  return (
    value.classes.length === 0 &&
    value.type !== Type.Object &&
    !value.taints.some(({ origin }) => origin === whole) &&
    !someTaint(value, ({ origin }) => origin.kind === 'parameter' && origin.root !== whole.root)
  );
}

export function onlyFrom({ root }: Origin, value: Value): Value {
  return mapAllTaints(value, (taints) => filterTaints(taints, ({ origin }) => origin.root === root || !origin.isInput));
}

/** Each is named by its holder, which is a position, `this` or a superglobal, and then its step. */
export function checkedParts(frame: Frame, snapshot: Snapshot, outcome: Outcome | 'always'): [string, Value][] {
  const { fn, state } = frame;
  const { assignedParameters } = frame.equalities;
  const { inputObjects } = frame.heap;
  const { returned } = frame.exits;
  const partsOf = (root: Origin, holder: Value | undefined): [string, Value][] =>
    [...(holder?.shape?.known ?? [])].flatMap(([step, part]): [string, Value][] => {
      const isOwn = !someTaint(part, ({ origin }) => origin.root !== root && origin.kind !== 'node');
      return isOwn && isChecked(part, root.extend(step)) ? [[`${root.name || 'this'} ${step}`, part]] : [];
    });
  const elements = fn.signature.parameters.flatMap(({ variadic }, position) =>
    variadic || assignedParameters.has(position) ? [] : partsOf(Origin.of('parameter', position), snapshot[position]),
  );
  // What always holds for objects and the request is among the function's effects.
  if (outcome === 'always') return elements;
  if (returned.type & ~Type.Inert) return [];
  const fields = [...inputObjects].flatMap(([origin, slot]) =>
    origin === THIS || (origin.kind === 'parameter' && origin.length === 0) ? partsOf(origin, snapshot[slot]) : [],
  );
  const keys = snapshot.flatMap((value, slot) => {
    const name = state.nameOf(slot);
    const changed = value && isRequestVariable(frame, name) ? changedElements(state.initial(slot), value) : [];
    return changed.flatMap(([key, part]): [string, Value][] =>
      someTaint(part, ({ origin }) => !origin.isSource) ? [] : [[`${name} ${key}`, withoutHistory(part)]],
    );
  });
  return [...elements, ...fields, ...keys];
}

/** How the caller would write that part. */
export function partExpression({ frame, call, positions }: Inputs, holder: string, step: Step): Expression | undefined {
  const { at } = call;
  const key = { op: 'literal', at, value: step } as const;
  if (isRequestVariable(frame, holder))
    return { op: 'index', at, base: { op: 'variable', at, slot: frame.state.slot(holder) }, key };
  const whole = holder === 'this' ? call.receiverExpression : positions[Number(holder)]?.expression;
  const name = fieldName(step);
  if (!whole || !isPlain(whole)) return undefined;
  return name === undefined ? { op: 'index', at, base: whole, key } : { op: 'property', at, object: whole, name };
}
