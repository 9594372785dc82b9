/* A check of a result may say something of the argument: that of a URL's host does of the URL. */
import type { Expression } from '../../../syntax/ir';
import { partAt } from '../../domain/operations';
import { scalarText, type Value } from '../../domain/value';
import type { Guard } from '../../spec/model';
import { isPlain, rootSlot } from '../eval/literal-parts';
import type { Frame } from '../frame';

export interface Derivation {
  readonly argument: Expression;
  readonly result: Value;
  readonly whenChecked: NonNullable<Guard['whenChecked']>;
}

/** It holds for as long as these variables, of the result and of the argument, keep these values. */
export interface StoredDerivation extends Derivation {
  readonly unchanged: readonly (readonly [slot: number, value: Value])[];
}

/** What a check of the expression is a check of: `$a` in `trim($a ?? '')`. */
export function checkedPart({ program: { models } }: Frame, expression: Expression): Expression | undefined {
  if (expression.op === 'binary') return expression.operator === '??' ? expression.operands[0] : undefined;
  if (expression.op === 'unary') return expression.operator === '(string)' ? expression.operand : undefined;
  if ((expression.op !== 'call' && expression.op !== 'new') || expression.args?.length !== 1) return undefined;
  const model =
    expression.op === 'call'
      ? models.functions.get(expression.names.at(-1)?.toLowerCase() ?? '')
      : typeof expression.owner === 'string'
        ? models.method(expression.owner.toLowerCase(), '__construct')
        : undefined;
  return model?.keepsChecks ? expression.args[0]?.value : undefined;
}

export function derivationOf(frame: Frame, expression: Expression): Derivation | undefined {
  const { state } = frame;
  const { derivations, storedDerivations } = frame.equalities;
  if (expression.op === 'variable') {
    const stored = storedDerivations?.get(expression.slot);
    return stored?.unchanged.every(([slot, value]) => state.get(slot) === value) ? stored : undefined;
  }
  if (expression.op === 'index') {
    const whole = expression.key?.op === 'literal' ? derivationOf(frame, expression.base) : undefined;
    if (!whole || expression.key?.op !== 'literal') return undefined;
    const key = scalarText(expression.key.value);
    const whenChecked = (argument: Value, checked: Value): Value => whole.whenChecked(argument, checked, key);
    return { argument: whole.argument, result: partAt(whole.result, key), whenChecked };
  }
  const part = checkedPart(frame, expression);
  if (part) return derivationOf(frame, part);
  return expression.op === 'call' ? derivations?.get(expression.at) : undefined;
}

/** Call after `target = expression`. */
export function storeDerivation(frame: Frame, target: Expression, expression: Expression): void {
  const derivation =
    frame.equalities.derivations && target.op === 'variable' ? derivationOf(frame, expression) : undefined;
  const source = derivation && isPlain(derivation.argument) ? rootSlot(derivation.argument) : undefined;
  if (!derivation || source === undefined || target.op !== 'variable' || source === target.slot) return;
  const unchanged = [source, target.slot].map((slot) => [slot, frame.state.watch(slot)] as const);
  (frame.equalities.storedDerivations ??= new Map()).set(target.slot, { ...derivation, unchanged });
}
