/* A callback that is given by its name is a mere string or pair, which would be forgotten where it is stored. */
import { Origin } from '../domain/origin';
import { onlyConstant } from '../domain/scalars';
import { someTaint } from '../domain/traverse';
import { modify, partAt, shapeOf, UNKNOWN, type Value } from '../domain/value';
import { type Summary } from '../summary';
import { type Positions } from './arguments';
import { callablesOf, functionsOf } from './callables';
import { Frame } from './frame';

const NAME = /^\\?[a-z_][\w\\]*(?:::\w+)?$/i;

/** Marks the arguments that name one of the project's functions, and that the callee keeps. */
export function withNamedCallbacks(frame: Frame, { escaping, fields }: Summary, positions: Positions): Positions {
  if (escaping.length + fields.size === 0) return positions;
  const isKept = (position: number): boolean => {
    const whole = Origin.of('parameter', position);
    const isListed = ({ shape }: Value): boolean =>
      shape !== undefined && someTaint(modify(UNKNOWN, { shape }), ({ origin }) => origin === whole);
    return (
      escaping.some(([root]) => root === whole) ||
      [...fields.values()].some((object) => [...shapeOf(object).known.values()].some(isListed))
    );
  };
  return positions.map((actual, position) => {
    if (!actual || !mayNameCode(actual.value) || !isKept(position) || functionsOf(frame, actual.value).length === 0)
      return actual;
    return { ...actual, value: callableOrName(frame, actual.value) };
  });
}

function mayNameCode(value: Value): boolean {
  const name = onlyConstant(value.shape?.known.size === 2 ? partAt(value, '1') : value);
  return value.callables.length === 0 && typeof name === 'string' && NAME.test(name);
}

function callableOrName(frame: Frame, value: Value): Value {
  return modify(value, { callables: callablesOf(frame, value).sort((a, b) => (a.target < b.target ? -1 : 1)) });
}
