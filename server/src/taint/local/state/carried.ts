/*
 * An array that a model fills in one function and reads in another, such as the variables of the next template. Unlike
 * a global, every caller passes it on, so one page does not see another's. A function's slot has only what it adds.
 */
import type { FunctionSymbol } from '../../../symbols/declarations';
import { arrayUnion, asArray, EMPTY_ARRAY, knownElements } from '../../domain/arrays';
import { Guess } from '../../domain/guesses';
import { keysWith } from '../../domain/keys';
import { modify } from '../../domain/operations';
import { Origin } from '../../domain/origin';
import { input, makeShape, NOTHING, shapeOf, UNKNOWN, type Value } from '../../domain/value';
import { carriedName, cellValue, isCarriedInput } from '../../graph/cells';
import type { CallFacts } from '../facts/facts';
import type { Frame } from '../frame';
import { wireValue } from '../wires/wiring';

const leftCell = keysWith('left of ');
const takenOverKey = keysWith('taken over ');

function additions({ state }: Frame, name: string): Value {
  return state.has(name) ? state.get(state.slot(name)) : EMPTY_ARRAY;
}

export function addCarried(frame: Frame, name: string, elements: Value): void {
  if (elements === NOTHING) return;
  const old = additions(frame, name);
  const { known, listed, rest, keys } = shapeOf(old);
  // A page adds a hundred elements one by one, and a union would go through all of them several times for each.
  const replaced = (): Value =>
    modify(old, { shape: makeShape(new Map([...known, ...shapeOf(elements).known]), listed, rest, keys) });
  frame.state.set(frame.state.slot(name), knownElements(elements) ? replaced() : arrayUnion(elements, old));
}

export function carried(frame: Frame, name: string): Value {
  const given = arrayUnion(input(Origin.of('global', name)), leftBehind(frame, name) ?? EMPTY_ARRAY);
  return arrayUnion(additions(frame, name), given);
}

/** What functions without a known caller have added. Which of them ran before is not known either. */
export function leftBehind(frame: Frame, name: string): Value | undefined {
  return hasCaller(frame) ? undefined : asArray(cellValue(leftCell(name)));
}

function hasCaller({ specialisation, world, fn }: Frame): boolean {
  return specialisation !== undefined || world.shared(takenOverKey(fn.id)) !== NOTHING;
}

export function noteCarrier(frame: Frame, fn: FunctionSymbol, { assigned, globals }: CallFacts): void {
  const carries = fn.body.isTemplate ?? (globals.some(isCarriedInput) || [...assigned.keys()].some(isCarriedInput));
  if (carries && fn !== frame.fn) frame.contribute(takenOverKey(fn.id), UNKNOWN);
}

/** Call when the function has ended. */
export function leaveCarried(frame: Frame): void {
  for (const [array, { left }] of frame.program.models.carried) {
    const name = carriedName(array);
    if (!frame.state.has(name) || hasCaller(frame)) continue;
    wireValue(frame, left(additions(frame, name)), frame.graph.cell(leftCell(name), Guess.SharedState), { site: 0 });
  }
}
