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
import { mapParts, withGuess } from '../../domain/traverse';
import { constant, input, isInert, makeShape, NOTHING, shapeOf, UNKNOWN, type Value } from '../../domain/value';
import { carriedName, cellValue, isCarriedInput } from '../../graph/cells';
import { MAX_LEAVERS } from '../../limits';
import type { CallFacts } from '../facts/facts';
import type { Frame } from '../frame';
import { wireValue } from '../wires/wiring';

const leftCell = keysWith('left of ');
const leaversKey = keysWith('files that leave ');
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
  const given = arrayUnion(input(Origin.of('global', name)), hasCaller(frame) ? EMPTY_ARRAY : leftBehind(name));
  return arrayUnion(additions(frame, name), given);
}

/** What functions without a known caller have added, or all those of one topic. */
export function leftBehind(name: string, topic = ''): Value {
  return asArray(cellValue(leftCell(`${name}\n${topic}`)));
}

export function hasCaller({ specialisation, world, fn }: Frame): boolean {
  return specialisation !== undefined || world.shared(takenOverKey(fn.id)) !== NOTHING;
}

export function noteCarrier(frame: Frame, fn: FunctionSymbol, { assigned, globals }: CallFacts): void {
  const carries = fn.body.isTemplate ?? (globals.some(isCarriedInput) || [...assigned.keys()].some(isCarriedInput));
  if (carries && fn !== frame.fn) frame.contribute(takenOverKey(fn.id), UNKNOWN);
}

/** Call when the function has ended. */
export function leaveCarried(frame: Frame): void {
  const { fn, graph, state, program } = frame;
  for (const [array, { left, topicsOf }] of program.models.carried) {
    const name = carriedName(array);
    if (!state.has(name)) continue;
    const added = left(additions(frame, name));
    const leave = (value: Value, topic: string): void =>
      wireValue(frame, value, graph.cell(leftCell(`${name}\n${topic}`), Guess.SharedState), { site: 0 });
    for (const topic of topicsOf(fn.path, fn.signature)) leave(added, topic);
    if (hasCaller(frame)) continue;
    const keyOf = (step: string): string => leaversKey(`${name}\n${step}`);
    for (const step of shapeOf(added).known.keys()) frame.contribute(keyOf(step), constant(fn.path));
    leave(
      mapParts(added, (part, step) => doubtedIfCommon(frame, keyOf(step), part)),
      '',
    );
  }
}

/** Under a key that many files use, such as `id`, a reader mostly means another's element. */
function doubtedIfCommon(frame: Frame, key: string, element: Value): Value {
  if (isInert(element)) return element;
  const count = frame.world.shared(key).constants?.length ?? Infinity;
  return count > MAX_LEAVERS ? withGuess(element, Guess.AnyObject | Guess.CommonClass) : element;
}
