/* Functions that call a function. */
import {
  CLEAN,
  each,
  elementsOf,
  isDefinite,
  isFreshInput,
  join,
  joinAll,
  keysOf,
  listOf,
  mapElements,
  ofType,
  onlyConstant,
  partAt,
  scalarText,
  someTaint,
  tupleOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Guard,
  type Model,
  type Value,
} from '../../plugin';
import { returning, subset } from './arrays';
import { flag } from './flags';

const callWithRest = returning((callable, call) => call.invoke(callable, call.args.slice(1)));

function sorting(compared: typeof keysOf, keepsKeys: boolean): CallModel {
  return returning((array, call) => {
    call.invoke(call.arg(1), [compared(array), compared(array)]);
    if (!keepsKeys) call.assign(0, listOf(elementsOf(array)));
    return UNKNOWN;
  });
}

function comparing(compared: typeof keysOf): CallModel {
  return returning((array, call) => {
    const all = joinAll(call.args.slice(0, -1).map(compared));
    call.invoke(call.arg(call.args.length - 1), [all, all]);
    return subset(array);
  });
}

/** The first argument, with the elements that the second has returned true for. */
function approved(call: Call): Value {
  return mapElements(call.arg(0), (element) => call.approvedBy(call.arg(1), element));
}

function handles(event: string): CallModel {
  return { ...CLEAN, evaluate: (call) => void call.subscribe(event, call.arg(0)) };
}

function searching(result: typeof keysOf): CallModel {
  return returning((array, call) => {
    call.invoke(call.arg(1), [elementsOf(array), keysOf(array)]);
    return join(result(array), ofType(Type.Null));
  });
}

const filters = returning((array, call) => {
  if (call.args.length === 2 && onlyConstant(call.arg(1)) !== null) return subset(approved(call));
  const seen = isDefinite(call.arg(2)) ? [join(elementsOf(array), keysOf(array)), keysOf(array)] : [elementsOf(array)];
  if (call.args.length > 1) call.invoke(call.arg(1), seen);
  return subset(array);
});

/** If a filter for the bad elements leaves none, all are good. */
function noneChosen(call: Call): Guard | undefined {
  if (call.args.length !== 2 || !someTaint(call.arg(0), isFreshInput)) return undefined;
  const left = call.approvedBy(call.arg(1), elementsOf(call.arg(0)), false);
  return { position: 0, whenFalse: (array) => mapElements(array, () => left) };
}

export const callbacks: Model = {
  functions: {
    ...each('call_user_func forward_static_call register_shutdown_function register_tick_function', callWithRest),
    ...each(
      'call_user_func_array forward_static_call_array',
      returning((callable, call) => call.invoke(callable, call.arg(1))),
    ),
    array_map: returning((callable, call) => {
      const arrays = call.args.slice(1);
      if (onlyConstant(callable) === null) return listOf(listOf(joinAll(arrays.map(elementsOf))));
      if (arrays.length === 1) return mapElements(call.arg(1), (element) => call.invoke(callable, [element]));
      return listOf(call.invoke(callable, arrays.map(elementsOf)));
    }),
    array_filter: { ...filters, guard: noneChosen },
    array_reduce: returning((array, call) => {
      const step = (carried: Value): Value => join(carried, call.invoke(call.arg(1), [carried, elementsOf(array)]));
      return step(step(call.arg(2)));
    }),
    ...each(
      'array_walk array_walk_recursive',
      returning((array, call) => {
        call.assign(
          0,
          mapElements(array, (element) => call.invokeOn(call.arg(1), element, [keysOf(array), call.arg(2)])),
        );
        return UNKNOWN;
      }),
    ),
    ...each('array_udiff array_uintersect array_udiff_assoc array_uintersect_assoc', comparing(elementsOf)),
    ...each('array_diff_ukey array_intersect_ukey array_diff_uassoc array_intersect_uassoc', comparing(keysOf)),
    iterator_apply: returning((_, call) => call.invoke(call.arg(1), call.arg(2))),
    set_error_handler: handles('error'),
    set_exception_handler: handles('exception'),
    ...each<CallModel>('trigger_error user_error', {
      evaluate(call) {
        call.publish('error', [], tupleOf([ofType(Type.Int), call.arg(0)]));
        if (onlyConstant(call.arg(1)) === flag('E_USER_ERROR')) call.exit();
        return undefined;
      },
    }),
    '{uncaught}': { evaluate: (call) => void call.publish('exception', []) },
    usort: sorting(elementsOf, false),
    uasort: sorting(elementsOf, true),
    uksort: sorting(keysOf, true),
    array_find: searching(elementsOf),
    array_find_key: searching(keysOf),
    array_any: searching(() => ofType(Type.Bool)),
    array_all: {
      returns: 'bool',
      guard(call) {
        const checked = approved(call);
        return { position: 0, whenTrue: () => checked };
      },
    },
    func_get_args: { evaluate: (call) => call.callerArguments() },
    func_get_arg: returning((position, call) => {
      const known = onlyConstant(position);
      const declared = typeof known === 'number' ? call.caller.parameters[known] : undefined;
      if (declared && !declared.variadic) return call.variable(declared.name);
      return known === undefined
        ? elementsOf(call.callerArguments())
        : partAt(call.callerArguments(), scalarText(known));
    }),
  },
  classes: {
    Closure: {
      methods: {
        fromCallable: returning((callable) => callable),
        bind: returning((closure, call) => call.bind(closure, call.arg(1))),
      },
    },
  },
};
