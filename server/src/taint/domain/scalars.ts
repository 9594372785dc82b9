/* What PHP does with scalars, for those that are known. */
import { posix } from 'node:path';
import type { Scalar } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { MAX_CONSTANTS, MAX_STRING_LENGTH } from '../limits';
import { joinAll } from './operations';
import { constant, ofType, scalarText, type Value } from './value';

export function isTruthy(scalar: Scalar): boolean {
  return Boolean(scalar) && scalar !== '0';
}

function scalarsOf(value: Value): readonly Scalar[] | undefined {
  return value.constants?.length && !(value.type & (Type.Array | Type.Object)) ? value.constants : undefined;
}

export function onlyConstant(value: Value): Scalar | undefined {
  const scalars = scalarsOf(value);
  return scalars?.length === 1 ? scalars[0] : undefined;
}

export function stringsOf(value: Value): string[] {
  return value.constants?.filter((scalar) => typeof scalar === 'string') ?? [];
}

/** Undefined if it can go either way. */
export function truthOf(value: Value): boolean | undefined {
  const scalars = scalarsOf(value);
  if (scalars?.every(isTruthy)) return true;
  return scalars && !scalars.some(isTruthy) ? false : undefined;
}

/** Applies `compute` to every pair of constants. If there are too many, or one fails, only the type is known. */
export function combine(a: Value, b: Value, type: Type, compute: (x: Scalar, y: Scalar) => Scalar | undefined): Value {
  const first = scalarsOf(a);
  const second = first && scalarsOf(b);
  if (!second || first.length * second.length > MAX_CONSTANTS) return ofType(type);
  return joinAll(
    first.flatMap((x) =>
      second.map((y) => {
        const result = compute(x, y);
        return result === undefined ? ofType(type) : constant(result);
      }),
    ),
  );
}

export function concatenate(a: Value, b: Value): Value {
  return combine(a, b, Type.String, (x, y) => {
    const text = scalarText(x) + scalarText(y);
    return text.length <= MAX_STRING_LENGTH ? text : undefined;
  });
}

const ON_INTEGERS: Record<string, ((x: number, y: number) => Scalar) | undefined> = {
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => x * y,
  '|': (x, y) => x | y,
  '&': (x, y) => x & y,
  '^': (x, y) => x ^ y,
  '<<': (x, y) => x * 2 ** y,
  '<': (x, y) => x < y,
  '>': (x, y) => x > y,
  '<=': (x, y) => x <= y,
  '>=': (x, y) => x >= y,
};

/** The result of an operator that yields a number or a boolean. */
export function calculate(operator: string, a: Value, b: Value): Value {
  const isComparison = /^(?:[=!]==?|[<>]=?|xor|isset)$/.test(operator);
  return combine(a, b, isComparison ? Type.Bool : Type.Number, (x, y) => {
    if (operator === '===' || operator === '!==') return (x === y) === (operator === '===');
    if (operator === '==' || operator === '!=') {
      const comparable = typeof x === typeof y && (typeof x !== 'string' || x === y || Number.isNaN(Number(x)));
      return comparable ? (x === y) === (operator === '==') : undefined;
    }
    const isSmall = (scalar: Scalar): scalar is number => typeof scalar === 'number' && (scalar | 0) === scalar;
    return isSmall(x) && isSmall(y) ? ON_INTEGERS[operator]?.(x, y) : undefined;
  });
}

/** PHP's `dirname`. */
export function directoryOf(path: Value, levels = constant(1)): Value {
  return combine(path, levels, Type.String, (text, count) => {
    let directory = scalarText(text);
    for (let level = 0; level < Math.min(Number(count), MAX_STRING_LENGTH); level++)
      directory = posix.dirname(directory);
    return directory;
  });
}
