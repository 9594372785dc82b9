/* `CMSObject`, which most of Joomla's classes extend, and `Registry`. */
import {
  CLEAN,
  each,
  elementAt,
  gives,
  Guess,
  join,
  joinAll,
  modify,
  NOTHING,
  shapeOf,
  stringsOf,
  Type,
  UNKNOWN,
  withElement,
  withGuess,
  type Call,
  type CallModel,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { orDefault } from './filters';
import { families, OBJECT, REGISTRY } from './names';

export function propertyNamed(call: Call): Value {
  call.dependsOn(call.arg(0));
  return orDefault(
    joinAll([UNKNOWN, ...stringsOf(call.arg(0)).map((name) => call.field(call.owner, name))]),
    call.arg(1),
  );
}

export function setProperties(call: Call): Value {
  for (const [name, value] of shapeOf(call.toArray(call.arg(0))).known) call.setField(call.owner, name, value);
  return UNKNOWN;
}

export const setsProperty: CallModel = {
  evaluate(call) {
    call.dependsOn(call.arg(0));
    for (const name of stringsOf(call.arg(0))) call.setField(call.owner, name, call.arg(1));
    return UNKNOWN;
  },
};

export const objectMethods: Methods = {
  get: { evaluate: propertyNamed },
  ...each('set def', setsProperty),
  setProperties: { evaluate: setProperties },
  getProperties: { evaluate: (call) => call.toArray(call.owner) },
  setError: { evaluate: (call) => (call.setField(call.owner, '{error}', call.arg(0)), UNKNOWN) },
  ...each<CallModel>('getError getErrors', { evaluate: (call) => join(UNKNOWN, call.field(call.owner, '{error}')) }),
};

const DATA = '{data}';

const dataOf = (call: Call): Value => join(UNKNOWN, call.field(call.owner, DATA));

/** Which key of an encoded text has the input is not known. */
const loadsData: CallModel = {
  evaluate(call) {
    const given = call.arg(0);
    const data = given.type === Type.Array ? given : withGuess(call.text(given), Guess.MergedKeys);
    const earlier = call.name === '__construct' ? NOTHING : dataOf(call);
    call.setField(call.owner, DATA, modify(join(earlier, data), { type: Type.Any }));
    return call.owner;
  },
};

export const objects = families(
  { names: OBJECT, methods: objectMethods },
  {
    names: REGISTRY,
    methods: {
      ...each('__construct loadArray loadObject loadString', loadsData),
      get: {
        evaluate(call) {
          call.dependsOn(call.arg(0));
          return orDefault(join(UNKNOWN, elementAt(dataOf(call), call.arg(0))), call.arg(1));
        },
      },
      ...each<CallModel>('set def', {
        evaluate(call) {
          call.dependsOn(call.arg(0));
          call.setField(call.owner, DATA, withElement(dataOf(call), call.arg(0), call.arg(1)));
          return UNKNOWN;
        },
      }),
      ...each<CallModel>('toArray toObject flatten', { evaluate: dataOf }),
      ...each<CallModel>('toString __toString', { evaluate: (call) => call.text(dataOf(call)) }),
      merge: gives('static'),
    },
    otherwise: () => CLEAN,
  },
);
