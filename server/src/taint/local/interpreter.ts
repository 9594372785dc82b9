/*
 * Interpretation is recursive: an expression makes a call, which runs a model, which reads a place, which evaluates a
 * key. The ways back up go through here, so that all other imports lead one way. `analyse` supplies the functions.
 */
import type { Block, Expression, Site } from '../../syntax/ir';
import type { Value } from '../domain/value';
import type { Surroundings } from '../spec/call';
import type { Invocation, Positions } from './calls/arguments';
import type { Target } from './calls/targets';
import type { Frame } from './frame';
import type { applyAmendment } from './modelled/apply-amendment';

export interface Interpreter {
  readonly evaluate: typeof evaluate;
  readonly execute: typeof execute;
  readonly invoke: typeof invoke;
  readonly underAmendment: typeof applyAmendment;
  readonly surroundings: (frame: Frame, site: Site) => Surroundings;
  readonly handedOver: (frame: Frame, positions: Positions) => readonly Value[] | undefined;
}

export function evaluate(frame: Frame, expression: Expression): Value {
  return frame.interpreter.evaluate(frame, expression);
}

export function execute(frame: Frame, block: Block): void {
  frame.interpreter.execute(frame, block);
}

export function invoke(frame: Frame, target: Target, call: Invocation): Value {
  return frame.interpreter.invoke(frame, target, call);
}
