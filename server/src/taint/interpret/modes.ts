/*
 * Parameters that act as switches. A proviso on them is `?` and a list of clauses that must all hold. Each clause is a
 * parameter's position and the tests of which it must pass one.
 */
import { type Expression, type Scalar } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { keysWith } from '../domain/keys';
import { Kind } from '../domain/kinds';
import { Origin } from '../domain/origin';
import { ALWAYS, normalised } from '../domain/provisos';
import { calculate, onlyConstant, stringsOf, truthOf } from '../domain/scalars';
import { mapTaints, taintOf, type Taint, type Taints } from '../domain/taint';
import { mapAllTaints } from '../domain/traverse';
import { constant, isInert, modify, UNKNOWN, type Value } from '../domain/value';
import { Use } from '../summary';
import { type Outcomes } from './conditions';
import { Frame } from './frame';
import { Inputs } from './inputs';
import { type Snapshot } from './state';

/**
 * `+` if it is passed and `-` if not, and for a comparison an operator and a constant in JSON. Comparisons that have
 * all failed, as they have at the `default` of a `switch`, are one test with a line for each.
 */
type Test = string;
type Clause = readonly [position: number, tests: readonly Test[]];

const MARK = '?';
const MAX_CLAUSES = 2;
const MAX_CHAIN_LENGTH = 200;
const modeSlotName = keysWith('mode ');

export function isMode(proviso: string): boolean {
  return proviso.startsWith(MARK);
}

/** The position of the parameter that the expression is, if the function has not assigned to it. */
export function switchIn({ fn, assignedParameters }: Frame, expression: Expression | undefined): number | undefined {
  const parameter = expression?.op === 'variable' ? fn.signature.parameters[expression.slot] : undefined;
  return expression?.op === 'variable' && parameter && !parameter.variadic && !assignedParameters.has(expression.slot)
    ? expression.slot
    : undefined;
}

export const IS_TRUTHY: Test = '+';

const IS_INSTANCE: Test = '+is an instance';
/** The same, but the elements of an array are taken to be data. */
const IS_NO_DATA: Test = '+is no data';

export function equalityTest(scalar: Scalar, isStrict: boolean): Test {
  return `+${isStrict ? '===' : '=='} ${JSON.stringify(scalar)}`;
}

/** A parameter that is neither text nor an array has input in it only as an object. */
export function noteTypeTest(frame: Frame, position: number, type: Type, outcomes: Outcomes): void {
  noteMode(frame, position, `+is ${type}`, outcomes);
  const { whenFalse } = outcomes;
  const left = whenFalse?.[position];
  if (left && !(left.type & (Type.String | Type.Array)))
    whenFalse[position] = modify(left, { taints: under(provisoOf([[position, [IS_NO_DATA]]]), left.taints) });
}

function opposite(test: Test): Test {
  return (test.startsWith('+') ? '-' : '+') + test.slice(1);
}

/** Notes in each outcome how the parameter has fared in a test. */
export function noteMode(frame: Frame, position: number, test: Test, { whenTrue, whenFalse }: Outcomes): void {
  const { state } = frame;
  const slot = state.slot(modeSlotName(String(position)));
  state.setInitial(slot, UNKNOWN);
  frame.modeSlots.set(slot, position);
  if (whenTrue) whenTrue[slot] = constant(test);
  if (!whenFalse) return;
  const [earlier = '', ...others] = stringsOf(whenFalse[slot] ?? UNKNOWN);
  const isChain = others.length === 0 && earlier.startsWith('-=') && test.startsWith('+=');
  const failed =
    isChain && earlier.length < MAX_CHAIN_LENGTH ? new Set([...earlier.split('\n'), opposite(test)]) : [opposite(test)];
  whenFalse[slot] = constant([...failed].join('\n'));
}

function provisoIn({ modeSlots, state }: Frame, snapshot?: Snapshot): string {
  const clauses: Clause[] = [];
  for (const [slot, position] of modeSlots) {
    const tests = stringsOf((snapshot ? snapshot[slot] : state.get(slot)) ?? UNKNOWN);
    if (tests.length > 0 && !tests.some((test) => isCovered(test, tests))) clauses.push([position, tests]);
  }
  return provisoOf(clauses);
}

/** Whether one of `tests` is passed whenever `test` is not. */
function isCovered(test: Test, tests: readonly Test[]): boolean {
  return test.split('\n').every((part) => tests.includes(opposite(part)));
}

/** The parameters that have been true on every path that returns, or false on every one. */
export function neededTruths({ modeSlots, atReturn }: Frame): (readonly [position: number, truth: boolean])[] {
  return [...modeSlots].flatMap(([slot, position]) => {
    const test = onlyConstant(atReturn?.[slot] ?? UNKNOWN);
    return test === IS_TRUTHY || test === opposite(IS_TRUTHY) ? [[position, test === IS_TRUTHY] as const] : [];
  });
}

/** A proviso limits the kinds of danger and not their contexts. So a switch between escapers is left to each caller. */
export function askForEscaper(frame: Frame): void {
  const { modeSlots, returned, state, fn } = frame;
  if (modeSlots.size === 0 || fn.body.callCount < 2 || !returned.taints.some(({ escaped }) => escaped & Kind.Html))
    return;
  for (const [slot, position] of modeSlots)
    if (stringsOf(frame.atReturn?.[slot] ?? UNKNOWN).filter((test) => /^\+===? "/.test(test)).length > 1)
      frame.dependsOn(state.initial(position), Use.Mode);
}

function provisoOf(clauses: readonly Clause[]): string {
  return clauses.length > 0 ? MARK + JSON.stringify(clauses) : ALWAYS;
}

function under(proviso: string, taints: Taints): Taints {
  if (proviso === ALWAYS) return taints;
  return mapTaints(taints, (taint) => {
    const old = taint.provisos.length > 0 ? taint.provisos : ([[ALWAYS, taint.kinds]] as const);
    const provisos = normalised(
      old.map(([other, kinds]) => [both(other, proviso), kinds]),
      taint.kinds,
    );
    return taintOf(taint.origin, { ...taint, provisos }, taint.cause);
  });
}

/** A parameter keeps its first clause, and a method's proviso takes none: to leave one out is always safe. */
function both(old: string, added: string): string {
  if (old === ALWAYS || !isMode(old)) return old || added;
  const clauses = clausesOf(old);
  const others = clausesOf(added).filter(([position]) => !clauses.some(([own]) => own === position));
  return clauses.length < MAX_CLAUSES ? provisoOf([...clauses, ...others].sort(([a], [b]) => a - b)) : old;
}

function clausesOf(proviso: string): Clause[] {
  return JSON.parse(proviso.slice(MARK.length)) as Clause[];
}

/** For a parameter's taints after `instanceof`, which text does not pass. */
export function ifInstance(position: number | undefined, taints: Taints): Taints {
  return position === undefined ? taints : under(provisoOf([[position, [IS_INSTANCE]]]), taints);
}

/** Whether it is a parameter that has passed `instanceof`. */
export function needsInstance({ origin, provisos }: Taint): boolean {
  const isTested = ([position, tests]: Clause): boolean =>
    position === origin.position && tests.every((test) => test === IS_INSTANCE);
  return (
    provisos.length > 0 &&
    origin.length === 0 &&
    provisos.every(([proviso]) => isMode(proviso) && clausesOf(proviso).some(isTested))
  );
}

/** For taints that exist only on the current path. */
export function underCurrentMode(frame: Frame, taints: Taints): Taints {
  return frame.modeSlots.size > 0 ? under(provisoIn(frame), taints) : taints;
}

export function valueUnderCurrentMode(frame: Frame, value: Value): Value {
  const proviso = frame.modeSlots.size > 0 && !isInert(value) ? provisoIn(frame) : ALWAYS;
  return proviso === ALWAYS ? value : mapAllTaints(value, (taints) => under(proviso, taints));
}

/** Joins two branches. Where a switch has chosen between texts that are not equally dangerous, each says so. */
export function mergeBranches(
  frame: Frame,
  first: Snapshot | undefined,
  second: Snapshot | undefined,
): Snapshot | undefined {
  const { state, modeSlots, fn } = frame;
  if (!first || !second || modeSlots.size === 0) return state.merge(first, second);
  const [firstProviso, secondProviso] = [provisoIn(frame, first), provisoIn(frame, second)];
  for (let slot = 0; firstProviso !== secondProviso && slot < fn.body.variables.length; slot++) {
    if (first[slot] === second[slot] || (slot < fn.signature.parameters.length && !frame.assignedParameters.has(slot)))
      continue;
    const [one, other] = [first[slot] ?? state.initial(slot), second[slot] ?? state.initial(slot)];
    first[slot] = withExcessUnder(firstProviso, one, other);
    second[slot] = withExcessUnder(secondProviso, other, one);
  }
  return state.merge(first, second);
}

/** Puts the dangers that `other` lacks under a proviso. */
function withExcessUnder(proviso: string, value: Value, other: Value): Value {
  const taints = mapTaints(value.taints, (taint) => {
    const shared = other.taints.reduce(
      (all, { origin, kinds }) => (origin.root === taint.origin.root ? all | kinds : all),
      Kind.None,
    );
    return taint.kinds & ~shared ? under(proviso, [taint])[0] : taint;
  });
  return taints === value.taints ? value : modify(value, { taints });
}

function mayPass(value: Value, test: Test): boolean {
  if (test === IS_INSTANCE) return mayBeInstance(value);
  if (test === IS_NO_DATA) return mayBeInstance(value) && !value.taints.some(({ origin }) => origin.isPart);
  if (test.includes('\n')) return test.split('\n').every((part) => mayPass(value, part));
  const space = test.indexOf(' ');
  if (test.startsWith('is', 1)) {
    const type = Number(test.slice(space));
    return (value.type & (test.startsWith('+') ? type : ~type)) !== 0;
  }
  const result =
    space < 0 ? value : calculate(test.slice(1, space), value, constant(JSON.parse(test.slice(space)) as Scalar));
  return truthOf(result) !== !test.startsWith('+');
}

/** Input is text or plain data, whatever else is known of its type. */
function mayBeInstance({ type, classes, taints }: Value): boolean {
  const isText = classes.length === 0 && type !== Type.Object && taints.every(({ origin }) => !origin.isExact);
  return (type & Type.Object) !== 0 && !(isText && taints.length > 0);
}

export interface Resolved {
  readonly proviso: string;
  /** It may or may not hold, and no caller can tell. */
  readonly isDoubtful?: boolean;
}

/** A callee's proviso in terms of its caller's own switches. Undefined if it cannot hold. */
export function provisoForCaller(inputs: Inputs, proviso: string): Resolved | undefined {
  const forwarded: Clause[] = [];
  let isDoubtful = false;
  for (const [position, tests] of clausesOf(proviso)) {
    const value = inputs.valueOf(Origin.of('parameter', position));
    if (!tests.some((test) => mayPass(value, test))) return undefined;
    const own = switchIn(inputs.frame, inputs.positions[position]?.expression);
    if (own !== undefined) forwarded.push([own, tests]);
    else
      isDoubtful ||= tests.every(
        (test) => !test.startsWith('is', 1) && value.taints.length === 0 && mayPass(value, opposite(test)),
      );
  }
  return { proviso: provisoOf(forwarded), isDoubtful };
}
