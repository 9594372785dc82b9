/* A loop that assigns to the element that it is at, as `$list[$i] = escape($list[$i])` does, replaces all of them. */
import type { Block, Expression, StatementOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn, expressionsUnder } from '../../../syntax/walk';
import { elementsOf, mapElements } from '../../domain/arrays';
import { join, joinAll } from '../../domain/operations';
import { NOTHING, type Value } from '../../domain/value';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { placeOf } from '../state/places';
import { read } from '../state/reads';
import type { Snapshot } from '../state/state';
import { write } from '../state/writes';
import { counterOf, isElementAt, isPlain, isSamePlace } from './literal-parts';

/** While the loop runs, `array[key]` is a slot of its own. */
export class ElementUpdate {
  readonly slot: number;
  private changed = NOTHING;
  private isCutShort = false;

  constructor(
    private readonly frame: Frame,
    readonly array: Expression,
    readonly keySlot: number,
    private readonly elements: Value,
  ) {
    this.slot = frame.state.slot(`element ${array.at}`);
    frame.control.currentElements.push(this);
  }

  beginPass(): void {
    this.frame.state.set(this.slot, this.elements);
  }

  endPass(broken: Snapshot | undefined): void {
    const { state } = this.frame;
    this.isCutShort = broken !== undefined;
    this.changed = joinAll([this.changed, state.live ? state.get(this.slot) : NOTHING, broken?.[this.slot] ?? NOTHING]);
  }

  finish(): void {
    const { frame } = this;
    frame.control.currentElements.splice(frame.control.currentElements.indexOf(this), 1);
    replaceElements(frame, this.array, this.changed, this.isCutShort);
  }
}

export function replaceElements(frame: Frame, array: Expression, changed: Value, isCutShort: boolean): void {
  if (changed === NOTHING || !isPlain(array) || !frame.state.live) return;
  const place = placeOf(frame, array);
  const old = read(frame, place, array.at);
  const mapped = mapElements(old, () => changed);
  write(frame, place, isCutShort || old.type === Type.Object ? join(old, mapped) : mapped, array.at);
}

/** The assignments to `...[key]` or `...[key]['name']` in a loop's body, outside any inner loop. */
function assignmentsAt(key: Expression, body: Block): { array: Expression; value: Expression }[] {
  return body.flatMap((statement) => {
    if (statement.op === 'if') return statement.branches.flatMap((branch) => assignmentsAt(key, branch.body));
    if (statement.op !== 'expression' || statement.value.op !== 'assign') return [];
    const { target, value } = statement.value;
    const isPart = target.op === 'index' && target.key?.op === 'literal';
    const element = isPart ? target.base : target;
    return element.op === 'index' && isSamePlace(element.key, key) ? [{ array: element.base, value }] : [];
  });
}

export function foreachUpdate(
  frame: Frame,
  { subject, key, body }: StatementOf<'foreach'>,
  elements: Value,
): ElementUpdate | undefined {
  if (key?.op !== 'variable') return undefined;
  const isUpdated =
    assignmentsAt(key, body).some(({ array }) => isSamePlace(array, subject)) || descends(frame, subject, key, body);
  return isUpdated ? new ElementUpdate(frame, subject, key.slot, elements) : undefined;
}

/** Whether a function that takes a reference calls itself with `array[key]`. */
function descends({ fn: { signature } }: Frame, array: Expression, key: Expression, body: Block): boolean {
  if (!signature.parameters[0]?.byReference) return false;
  return expressionsIn({ statements: body }).some((each) => {
    if (each.op !== 'call' && each.op !== 'methodCall' && each.op !== 'staticCall') return false;
    const name = each.op === 'call' ? each.names[0] : each.name;
    return name === signature.name && isElementAt(each.args?.[0]?.value, array, key);
  });
}

/** A `for` loop that makes each element from itself is taken to count through all of them. */
export function countingUpdates(frame: Frame, loop: StatementOf<'loop'>): ElementUpdate[] {
  const counter = counterOf(loop);
  if (!counter) return [];
  const arrays = assignmentsAt(counter, loop.body).flatMap(({ array, value }) => {
    const isOwn = (each: Expression): boolean => isElementAt(each, array, counter);
    return isPlain(array) && expressionsUnder(value).some(isOwn) ? [array] : [];
  });
  return arrays.flatMap((array, at) => {
    const value = arrays.findIndex((other) => isSamePlace(other, array)) === at ? evaluate(frame, array) : NOTHING;
    const isList = value.type & Type.Array && value.classes.length === 0;
    return isList ? [new ElementUpdate(frame, array, counter.slot, elementsOf(value))] : [];
  });
}
