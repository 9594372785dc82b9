/* Applies what a configuration or a plugin adds to one call. */
import type { Value } from '../../domain/value';
import { statedContract } from '../../spec/annotations';
import type { Amendment } from '../../spec/model';
import type { Invocation, Positions } from '../calls/arguments';
import type { Target } from '../calls/targets';
import type { Frame } from '../frame';
import { addGuards } from '../guards/refinements';
import { underContract } from './contracts';
import { ModelCall } from './model-call';

/** `run` makes the call as it would be without the amendment. */
export function applyAmendment(
  frame: Frame,
  target: Target,
  amendment: Amendment,
  call: Invocation,
  positions: Positions,
  run: (from: Positions) => Value,
): Value {
  const { taints, inspect, result, guards } = amendment;
  const seen = new ModelCall(frame, target, call, positions);
  inspect?.(seen);
  const contract = taints && statedContract(taints, target.signature, frame.program.models.vocabulary);
  const usual = contract ? underContract(frame, target, contract, call, positions, run) : run(positions);
  const own = frame.equalities.guard;
  const changed = frame.state.live ? result?.(seen, usual) : undefined;
  frame.equalities.guard = own;
  addGuards(frame, call, positions, guards?.(seen) ?? []);
  return changed && changed !== usual ? seen.traced(changed) : usual;
}
