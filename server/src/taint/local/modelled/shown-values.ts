import type { Expression } from '../../../syntax/ir';
import type { Value } from '../../domain/value';
import type { Target } from '../calls/targets';
import { anchorOf } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { invoke } from '../interpreter';

/** Shows a model one expression as if it were the only argument of a call. */
export function showToModel(frame: Frame, target: Target, value: Value, expression: Expression): void {
  const at = anchorOf(expression);
  const actuals = [{ value, site: at, expression }];
  invoke(frame, target, { at, actuals });
}
