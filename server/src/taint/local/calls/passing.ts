/* What code without a body does to its arguments. */
import { Type } from '../../../syntax/types';
import type { Flow } from '../../domain/flow';
import { join } from '../../domain/operations';
import { carry, type Taints } from '../../domain/taint';
import { loosen } from '../../domain/traverse';
import { UNKNOWN } from '../../domain/value';
import { textTaints } from '../eval/strings';
import type { Frame } from '../frame';
import type { Actual, Invocation } from './arguments';
import type { Target } from './targets';

export function loosenArgument({ state, heap }: Frame, { expression }: Actual): void {
  const { aliases } = heap;
  if (expression?.op !== 'variable' || aliases.has(expression.slot)) return;
  const value = state.get(expression.slot);
  if (value.type & Type.Unset) state.set(expression.slot, join(value, UNKNOWN));
  else if (value.constants ?? value.shape) state.set(expression.slot, loosen(value));
}

export function passedTaints(
  frame: Frame,
  target: Target,
  call: Invocation,
  actual: Actual,
  flow: Flow,
  position?: number,
): Taints {
  const taints = carry(textTaints(frame, actual.value, actual.site), flow);
  const action = flow.escaped ? 'escaped' : 'through';
  return frame.noteTaints(taints, { action, site: call.at, subject: target.title, callee: target.fn, position });
}
