/* A static variable is shared by all calls of its function, unless it is just a table that is never changed. */
import type { Block, Expression, StatementOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn, operandsOf, statementsIn } from '../../../syntax/walk';
import { functionTargets } from '../calls/targets';
import { rootSlot } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { sharedPlace } from './places';
import { storeShared } from './shared-state';

export function bindStatic(frame: Frame, { variable, initial }: StatementOf<'static'>): void {
  const { fn, state } = frame;
  const value = initial && evaluate(frame, initial);
  if (value && value.type & (Type.String | Type.Array) && isOnlyRead(frame, variable.slot))
    return state.set(variable.slot, value);
  const key = `static ${fn.id} ${state.nameOf(variable.slot)}`;
  if (value) storeShared(frame, key, value, variable.at);
  frame.setAlias(variable.slot, sharedPlace(frame, key));
}

function isOnlyRead(frame: Frame, slot: number): boolean {
  const { body } = frame.fn;
  const mentions = (value: Expression): boolean => rootSlot(value) === slot;
  const mayChange = (each: Expression): boolean => {
    if (each.op === 'assign')
      return mentions(each.target) || (each.target.op === 'array' && operandsOf(each.target).some(mentions));
    if (each.op === 'bind') return mentions(each.target) || mentions(each.source);
    if (each.op === 'array')
      return each.items.some(({ value, byReference }) => byReference && value && mentions(value));
    if (each.op === 'closure')
      return each.captures.some(({ name, byReference }) => byReference && name === body.variables[slot]);
    if (each.op === 'property') return mentions(each.object);
    if (each.op === 'include' || each.op === 'dynamicVariable') return true;
    if (!('args' in each)) return false;
    return (each.args ?? []).some(({ value }, position) => mentions(value) && !isByValue(frame, each, position));
  };
  return !body.returnsReference && !expressionsIn(body).some(mayChange) && !isLoopedByReference(body.statements);
}

function isByValue(frame: Frame, call: Expression, position: number): boolean {
  const [target] = call.op === 'call' ? functionTargets(frame, call.names) : [];
  const parameters = target?.signature?.parameters;
  return parameters !== undefined && !(parameters[position] ?? parameters.at(-1))?.byReference;
}

function isLoopedByReference(block: Block): boolean {
  return statementsIn(block).some((each) => each.op === 'foreach' && each.byReference);
}
