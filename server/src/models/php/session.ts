/* The session objects of frameworks, which keep their keys apart as `$_SESSION` does. */
import {
  constant,
  definite,
  isDefinite,
  join,
  keysOf,
  Kind,
  onlyConstant,
  partAt,
  shapeOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Value,
} from '../../plugin';

/** What is stored under the first argument, or else the second. */
export const READS_SESSION: CallModel = {
  evaluate(call) {
    const key = onlyConstant(call.arg(0));
    call.dependsOn(call.arg(0));
    const stored = typeof key === 'string' ? definite(partAt(call.variable('_SESSION'), key)) : call.source('session');
    return join(stored, isDefinite(call.arg(1)) ? call.arg(1) : UNKNOWN);
  },
};

export function namesSetBy(call: Call): Value {
  return call.args.length > 1 ? call.arg(0) : keysOf(call.arg(0));
}

/** The call has a key and a value, or an array of them. */
export function storeInSession(call: Call): void {
  call.dependsOn(call.arg(0));
  call.check(0, Kind.Setting, namesSetBy(call));
  if (onlyConstant(call.arg(0)) !== undefined) call.setElement('_SESSION', call.arg(0), call.arg(1));
  for (const [key, value] of shapeOf(call.arg(0)).known) call.setElement('_SESSION', constant(key), definite(value));
}

export const WRITES_SESSION: CallModel = { evaluate: (call) => (storeInSession(call), UNKNOWN) };
