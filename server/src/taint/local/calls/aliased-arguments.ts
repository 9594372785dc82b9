/* Facts take the inputs to be apart. A call that passes one object or variable twice needs a look of its own. */
import type { Expression } from '../../../syntax/ir';
import { sameItems } from '../../domain/lists';
import { Origin, THIS } from '../../domain/origin';
import { SHARED_OBJECT, type Value } from '../../domain/value';
import type { CallFacts } from '../facts/facts';
import type { Frame } from '../frame';
import type { Inputs } from './inputs';
import { isSamePlace } from '../eval/literal-parts';

export interface AliasedInput {
  /** The input that it is the same as. */
  readonly origin: Origin;
  /** They are references to one variable, and not two variables with one object. */
  readonly isReference: boolean;
}

/** By input, for those that are the same as one that the callee writes to. */
export function aliasedInputs(inputs: Inputs, { fields, assigned }: CallFacts): ReadonlyMap<Origin, AliasedInput> {
  const { callee, call, positions } = inputs;
  const aliased = new Map<Origin, AliasedInput>();
  if (positions.length + Number(call.receiver !== undefined) < 2 || fields.size + assigned.size === 0) return aliased;
  const { parameters } = callee.signature;
  const roots = parameters.flatMap(({ variadic }, at) =>
    positions[at] && !variadic ? [Origin.of('parameter', at)] : [],
  );
  const variableOf = ({ position }: Origin): Expression | undefined =>
    parameters[position]?.byReference ? positions[position]?.expression : undefined;
  const all = call.receiver ? [THIS, ...roots] : roots;
  all.forEach((root, at) => {
    const earlier = all.slice(0, at);
    const variable = earlier.find((other) => isSamePlace(variableOf(other), variableOf(root)));
    const isWritten = (other: Origin): boolean => fields.has(root) || fields.has(other);
    const origin =
      variable ?? earlier.find((other) => isWritten(other) && isOneObject(inputs.valueOf(root), inputs.valueOf(other)));
    if (origin) aliased.set(root, { origin, isReference: origin === variable });
  });
  return aliased;
}

function isOneObject({ objects }: Value, other: Value): boolean {
  return objects.length === 1 && objects[0] !== SHARED_OBJECT && sameItems(objects, other.objects);
}

/** Call before the function's first statement. */
export function bindAliasedInputs(frame: Frame): void {
  for (const [{ position }, { origin, isReference }] of frame.specialisation?.aliased ?? [])
    if (isReference) frame.setAlias(position, { is: 'slot', slot: origin.position });
}
