/* Tests of a value, and PHP's classes for exceptions and dates. */
import {
  CLEAN,
  each,
  keeping,
  Kind,
  modify,
  ofType,
  passes,
  Type,
  UNKNOWN,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';

function isOfType(type: Type): CallModel {
  const whenTrue = (value: Value): Value => {
    if ((type & ~Type.Inert) === 0) return ofType(type);
    return type & Type.Object
      ? modify(value, { type })
      : modify(value, { type, classes: [], objects: [], shape: type & Type.Array ? value.shape : undefined });
  };
  const whenFalse = (value: Value): Value => {
    const rest = value.type & ~type;
    if (rest === value.type || rest === 0) return value;
    return type === Type.Object
      ? modify(value, { type: rest, classes: [], objects: [] })
      : modify(value, { type: rest, shape: type & Type.Array ? undefined : value.shape });
  };
  return { guard: () => ({ position: 0, whenTrue, whenFalse, type }) };
}

const throwable = {
  __construct: {
    evaluate(call) {
      if (call.receiver) call.setField(call.receiver, 'message', call.text(call.arg(0), keeping(Kind.Tainted)));
      return UNKNOWN;
    },
  },
  ...each<CallModel>('getMessage __toString', {
    evaluate: (call) => call.text(call.field(call.receiver ?? UNKNOWN, 'message')),
  }),
  ...each('getCode getFile getTrace getTraceAsString', CLEAN),
} satisfies Record<string, CallModel>;

export const types: Model = {
  functions: {
    ...each('is_int is_integer is_long', isOfType(Type.Int)),
    ...each('is_float is_double', isOfType(Type.Float)),
    is_bool: isOfType(Type.Bool),
    is_null: isOfType(Type.Null),
    is_string: isOfType(Type.String),
    is_array: isOfType(Type.Array),
    is_object: isOfType(Type.Object),
    ...each('date_create date_create_immutable date_create_from_format date_create_immutable_from_format', CLEAN),
    settype: {
      evaluate(call) {
        if (call.arg(1).constants?.every((name) => /^(?:int|float|double|bool|null)/i.test(String(name))))
          call.assign(0, ofType(Type.Number));
        return UNKNOWN;
      },
    },
  },
  classes: {
    ...each('Throwable Exception Error ErrorException', { methods: throwable }),
    // They parse what they are given, and keep none of its text.
    ...each('DateTime DateTimeImmutable DateTimeZone DateInterval NumberFormatter', {
      methods: { __construct: CLEAN, format: passes('0') },
    }),
  },
};
