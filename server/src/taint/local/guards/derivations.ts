/* A check of a result may say something of the argument: that of a URL's host does of the URL. */
import type { Expression } from '../../../syntax/ir';
import { partAt } from '../../domain/operations';
import { scalarText, type Value } from '../../domain/value';
import type { Guard } from '../../spec/model';
import { isPlain, isSamePlace, rootSlot } from '../eval/literal-parts';
import type { Frame } from '../frame';

export interface Derivation {
  /** The argument, or the pieces of it that the check holds for. */
  readonly subjects: readonly Expression[];
  readonly result: Value;
  readonly whenChecked: NonNullable<Guard['whenChecked']>;
}

/** It holds for as long as these variables, of the result and of the argument, have one of these values. */
export interface StoredDerivation extends Derivation {
  readonly unchanged: readonly (readonly [slot: number, values: Set<Value>])[];
}

/** What a check of the expression is a check of: `$a` in `trim($a ?? '')`. */
export function checkedPart({ program: { models } }: Frame, expression: Expression): Expression | undefined {
  if (expression.op === 'binary') return expression.operator === '??' ? expression.operands[0] : undefined;
  if (expression.op === 'unary') return expression.operator === '(string)' ? expression.operand : undefined;
  if (expression.op === 'ternary')
    return !expression.then && expression.otherwise.op === 'literal' ? expression.test : undefined;
  if (expression.op === 'concat') return endsWithSlashes(expression.parts) ? expression.parts[0] : undefined;
  if (expression.op !== 'call' && expression.op !== 'new') return undefined;
  const given = expression.args?.map(({ value }) => value) ?? [];
  if (given.length !== 1 && !endsWithSlashes(given)) return undefined;
  const model =
    expression.op === 'call'
      ? models.functions.get(expression.names.at(-1)?.toLowerCase() ?? '')
      : typeof expression.owner === 'string'
        ? models.method(expression.owner.toLowerCase(), '__construct')
        : undefined;
  return model?.keepsChecks ? given[0] : undefined;
}

/** A path is given a last slash, or loses it, so that it can be compared with a folder. */
function endsWithSlashes([, last, further]: readonly Expression[]): boolean {
  if (!last || further) return false;
  if (last.op === 'constant') return last.names.some((name) => /(?:_SEPARATOR|^DS)$/.test(name));
  return last.op === 'literal' && /^[/\\]+$/.test(scalarText(last.value));
}

export function derivationOf(frame: Frame, expression: Expression): Derivation | undefined {
  const { derivations, storedDerivations } = frame.equalities;
  if (expression.op === 'variable') {
    const stored = storedDerivations?.get(expression.slot);
    return stored && holds(frame, stored) ? stored : undefined;
  }
  if (expression.op === 'index') {
    const whole = expression.key?.op === 'literal' ? derivationOf(frame, expression.base) : undefined;
    if (!whole || expression.key?.op !== 'literal') return undefined;
    const key = scalarText(expression.key.value);
    const whenChecked = (argument: Value, checked: Value): Value => whole.whenChecked(argument, checked, key);
    return { subjects: whole.subjects, result: partAt(whole.result, key), whenChecked };
  }
  const part = checkedPart(frame, expression);
  if (part) return derivationOf(frame, part);
  if (expression.op === 'ternary' && expression.then) {
    // As in `is_address($host) ? $host : resolve($host)`.
    const { then, otherwise } = expression;
    const [same, derived] = isPlain(then)
      ? [then, derivationOf(frame, otherwise)]
      : [otherwise, derivationOf(frame, then)];
    return derived?.subjects.every((subject) => isSamePlace(subject, same)) ? derived : undefined;
  }
  return expression.op === 'call' || expression.op === 'staticCall' ? derivations?.get(expression.at) : undefined;
}

/** Call after `target = expression`. */
export function storeDerivation(frame: Frame, target: Expression, expression: Expression): void {
  for (const { key, value } of target.op === 'array' ? target.items : [])
    if (key && value) storeDerivation(frame, value, { op: 'index', at: expression.at, base: expression, key });
  const derivation =
    frame.equalities.derivations && target.op === 'variable' ? derivationOf(frame, expression) : undefined;
  if (!derivation || target.op !== 'variable') return;
  const subjects = derivation.subjects.filter((each) => sourceOf(frame, each) !== target.slot);
  const slots = subjects.map((each) => sourceOf(frame, each)).filter((slot) => slot !== undefined);
  if (slots.length === 0 || slots.length < subjects.length) return;
  const unchanged = [...slots, target.slot].map((slot) => [slot, new Set([frame.state.watch(slot)])] as const);
  (frame.equalities.storedDerivations ??= new Map()).set(target.slot, { ...derivation, subjects, unchanged });
}

/** The variable that an argument is in, or is derived from in turn. */
function sourceOf(frame: Frame, argument: Expression): number | undefined {
  if (isPlain(argument)) return rootSlot(argument);
  const inner = checkedPart(frame, argument) ?? derivationOf(frame, argument)?.subjects[0];
  return inner && sourceOf(frame, inner);
}

function holds({ state }: Frame, { unchanged }: StoredDerivation): boolean {
  return unchanged.every(([slot, values]) => values.has(state.get(slot)));
}

/** A check changes what is known of a variable, and not what it holds. So another check may follow it. */
export function keepingDerivations<Result>(frame: Frame, check: () => Result): Result {
  const { state, equalities } = frame;
  const held = [...(equalities.storedDerivations?.values() ?? [])].filter((stored) => holds(frame, stored));
  const result = check();
  for (const { unchanged } of state.live ? held : [])
    for (const [slot, values] of unchanged) if (!values.has(state.get(slot))) values.add(state.watch(slot));
  return result;
}

/** The first piece of `"$folder/$name"` is what the others are held against. */
export function subjectsIn(argument: Expression, { holdsForPieces }: Guard): Expression[] {
  if (!holdsForPieces || argument.op !== 'concat') return [argument];
  const pieces = argument.parts.filter(
    (part, at) => isPlain(part) && (at > 0 || argument.parts.slice(1).every(({ op }) => op === 'literal')),
  );
  return pieces;
}
