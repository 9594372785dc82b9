/* Collections, which are held as their arrays. */
import {
  each,
  elementsOf,
  keysOf,
  listOf,
  modify,
  ofType,
  Type,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';

function onArray(model: (call: Call, items: Value) => Value | undefined): CallModel {
  return { evaluate: (call) => (call.receiver?.type === Type.Array ? model(call, call.receiver) : undefined) };
}

/** Undefined if the argument is no callback. */
function callBack(call: Call, items: Value): Value | undefined {
  return call.arg(0).callables.length > 0 ? call.invoke(call.arg(0), [elementsOf(items), keysOf(items)]) : undefined;
}

export const collections: Model = {
  functions: { collect: { evaluate: (call) => modify(call.arg(0), { type: Type.Array, constants: [] }) } },
  unknownMethods: {
    // The result is again an array, which a route does not send as a page.
    ...each(
      'each filter reject sortBy sortByDesc',
      onArray((call, items) => (callBack(call, items), items)),
    ),
    ...each(
      'values unique sort reverse take toArray',
      onArray((_, items) => items),
    ),
    map: onArray((call, items) => {
      const result = callBack(call, items);
      return result && listOf(result);
    }),
    ...each(
      'count sum avg',
      onArray(() => ofType(Type.Int | Type.Float)),
    ),
  },
};
