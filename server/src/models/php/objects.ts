/* PHP's classes that hold values or callbacks: containers, reflection and fibers. */
import {
  asArray,
  definite,
  each,
  elementAt,
  elementsOf,
  EMPTY_ARRAY,
  join,
  keysOf,
  ofType,
  stringsOf,
  tupleOf,
  Type,
  UNKNOWN,
  withElement,
  withPart,
  withUnknownKey,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';

export const ITEMS = 'items';

/** What the receiver holds. */
export function own(call: Call, name = ITEMS): Value {
  return call.field(call.receiver ?? UNKNOWN, name);
}

export function keeps(change: (call: Call) => Value, name = ITEMS): CallModel {
  return {
    evaluate(call) {
      if (call.receiver) call.setField(call.receiver, name, change(call));
      return UNKNOWN;
    },
  };
}

function itemsOf(call: Call, given: Value): Value {
  if (given.type === Type.Array) return given;
  return given.type & ~Type.Inert ? call.iterate(given) : EMPTY_ARRAY;
}

const anyItem: CallModel = { evaluate: (call) => join(UNKNOWN, elementsOf(own(call))) };
const allItems: CallModel = { evaluate: (call) => join(EMPTY_ARRAY, asArray(own(call))) };

const container: Record<string, CallModel> = {
  ...each(
    '__construct exchangeArray',
    keeps((call) => itemsOf(call, call.arg(0))),
  ),
  ...each(
    'append push unshift enqueue insert attach',
    keeps((call) => withUnknownKey(own(call), ofType(Type.Int), join(call.arg(0), definite(call.arg(1))))),
  ),
  ...each(
    'offsetSet add',
    keeps((call) =>
      stringsOf(call.arg(0)).length > 0
        ? withElement(own(call), call.arg(0), call.arg(1))
        : withUnknownKey(own(call), call.text(call.arg(0)), call.arg(1)),
    ),
  ),
  offsetGet: {
    evaluate: (call) =>
      join(UNKNOWN, stringsOf(call.arg(0)).length > 0 ? elementAt(own(call), call.arg(0)) : elementsOf(own(call))),
  },
  ...each('current pop shift dequeue top bottom extract getInfo', anyItem),
  key: { evaluate: (call) => join(UNKNOWN, keysOf(own(call))) },
  ...each('getArrayCopy toArray getIterator', allItems),
};

const SUBJECT = 'subject';

function calls(args: (call: Call) => readonly Value[] | Value): CallModel {
  return { evaluate: (call) => call.invoke(own(call, SUBJECT), args(call)) };
}

function callsMethod(args: (call: Call) => readonly Value[] | Value): CallModel {
  return {
    evaluate(call) {
      const method = own(call, SUBJECT);
      return call.invoke(call.arg(0).classes.length > 0 ? withPart(method, '0', call.arg(0)) : method, args(call));
    },
  };
}

const keepsSubject = keeps((call) => call.arg(0), SUBJECT);

export const objects: Model = {
  classes: {
    ...each(
      'ArrayObject ArrayIterator SplDoublyLinkedList SplQueue SplFixedArray SplHeap SplPriorityQueue SplObjectStorage WeakMap',
      { methods: container },
    ),
    ReflectionFunction: {
      methods: {
        __construct: keepsSubject,
        invoke: calls((call) => call.args),
        invokeArgs: calls((call) => call.arg(0)),
      },
    },
    ReflectionMethod: {
      methods: {
        __construct: keeps((call) => (call.args.length > 1 ? tupleOf(call.args) : call.arg(0)), SUBJECT),
        invoke: callsMethod((call) => call.args.slice(1)),
        invokeArgs: callsMethod((call) => call.arg(1)),
      },
    },
    ReflectionClass: {
      methods: {
        __construct: keepsSubject,
        newInstance: { evaluate: (call) => call.construct(own(call, SUBJECT), call.args) },
        newInstanceArgs: { evaluate: (call) => call.construct(own(call, SUBJECT), call.arg(0)) },
      },
    },
    Fiber: { methods: { __construct: keepsSubject, start: calls((call) => call.args) } },
  },
};
