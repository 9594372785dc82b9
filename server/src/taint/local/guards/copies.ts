/* After `$id = $_GET['id']`, a check of either holds for both. */
import type { Expression } from '../../../syntax/ir';
import { modify } from '../../domain/operations';
import { THIS } from '../../domain/origin';
import { mapShape } from '../../domain/parts';
import { NO_TAINTS, sameTaints } from '../../domain/taint';
import type { Value } from '../../domain/value';
import { rootSlot } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { checkedPart } from './derivations';
import type { Change } from './refinements';
import { getterKey, isFromGetter, isTaintedText } from './repeated-reads';

interface Copy {
  readonly variable: Expression;
  readonly original: Expression;
  /** Of the original. */
  readonly name: string;
  /** The variable is a copy for as long as it holds this very object. */
  readonly value: Value;
}

/** A function may copy thousands of form fields, so they are indexed. An index may also list a slot's earlier copy. */
export class Copies {
  readonly bySlot = new Map<number, Copy>();
  readonly slotsByName = new Map<string | undefined, Set<number>>();
  private readonly slotsByRoot = new Map<number | undefined, Set<number>>();

  add(slot: number, copy: Copy): void {
    const root = rootSlot(copy.original);
    this.bySlot.set(slot, copy);
    this.slotsByName.set(copy.name, (this.slotsByName.get(copy.name) ?? new Set<number>()).add(slot));
    this.slotsByRoot.set(root, (this.slotsByRoot.get(root) ?? new Set<number>()).add(slot));
  }

  /** Call when a variable, or anything in it, is written to. */
  forget(root: number): void {
    for (const slot of this.slotsByRoot.get(root) ?? []) {
      const original = this.bySlot.get(slot)?.original;
      if (original && rootSlot(original) === root) this.bySlot.delete(slot);
    }
    this.slotsByRoot.delete(root);
  }
}

/** The place or getter whose text an expression gives, unless it gives a literal. */
function originalOf(frame: Frame, expression: Expression): Expression | undefined {
  if (expression.op === 'ternary') {
    const given = expression.then ?? expression.test;
    return expression.otherwise.op === 'literal' ? originalOf(frame, given) : undefined;
  }
  if (expression.op === 'binary' && expression.operands.slice(1).some(({ op }) => op !== 'literal')) return undefined;
  const part = checkedPart(frame, expression);
  if (part) return originalOf(frame, part);
  return isFixedPlace(expression) || getterKey(frame, expression) !== undefined ? expression : undefined;
}

export function isFixedPlace(expression: Expression): boolean {
  return expression.op === 'index'
    ? expression.key?.op === 'literal' && isFixedPlace(expression.base)
    : expression.op === 'variable';
}

function isPartOfArgument(value: Value): boolean {
  const { length, 0: only } = value.taints;
  return isTaintedText(value) && length === 1 && only?.origin.kind === 'parameter' && only.origin.isPart;
}

/** Call after `variable = expression`. */
export function noteCopy(frame: Frame, variable: Expression, expression: Expression, assigned: Value): void {
  if (variable.op !== 'variable' || assigned.shape || !(isFromGetter(assigned) || isPartOfArgument(assigned))) return;
  const original = originalOf(frame, expression);
  const source = original && rootSlot(original);
  if (
    !original ||
    source === variable.slot ||
    frame.heap.aliases.has(variable.slot) ||
    frame.heap.aliases.has(source ?? -1)
  )
    return;
  const name = nameOf(frame, original);
  if (name !== undefined)
    (frame.equalities.copies ??= new Copies()).add(variable.slot, {
      variable,
      original,
      name,
      value: frame.state.watch(variable.slot),
    });
}

/** The same for all expressions that give one text. */
function nameOf(frame: Frame, expression: Expression): string | undefined {
  if (expression.op === 'variable') return `$${expression.slot}`;
  if (expression.op !== 'index' || expression.key?.op !== 'literal' || !isFixedPlace(expression))
    return getterKey(frame, expression);
  return `${nameOf(frame, expression.base)}[${JSON.stringify(expression.key.value)}]`;
}

/** The others that surely hold the same text. */
export function twinsOf(frame: Frame, subject: Expression): Expression[] {
  const { state } = frame;
  const { copies } = frame.equalities;
  const validAt = (slot: number): Copy[] => {
    const copy = copies?.bySlot.get(slot);
    return copy?.value === state.get(slot) ? [copy] : [];
  };
  const [own] = subject.op === 'variable' ? validAt(subject.slot) : [];
  const others = [nameOf(frame, subject), own?.name].flatMap((name) =>
    [...(copies?.slotsByName.get(name) ?? [])].flatMap(validAt).filter((copy) => copy !== own && copy.name === name),
  );
  return [...(own ? [own.original] : []), ...others.map(({ variable }) => variable)];
}

/** A constructor's parameter may be in a property already when it is checked, as a promoted one is. */
export function narrowStored(frame: Frame, subject: Expression, change: Change): void {
  const slot = frame.heap.inputObjects.get(THIS);
  if (slot === undefined || subject.op !== 'variable' || frame.equalities.assignedParameters.has(subject.slot)) return;
  const given = subject.slot < frame.fn.signature.parameters.length ? frame.state.get(subject.slot).taints : NO_TAINTS;
  const object = frame.state.get(slot);
  if (given.length === 0 || !object.shape) return;
  const shape = mapShape(object.shape, (field) =>
    sameTaints(field.taints, given) && !field.shape ? modify(field, { taints: change(field).taints }) : field,
  );
  if (shape !== object.shape) frame.state.set(slot, modify(object, { shape }));
}
