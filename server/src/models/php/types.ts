/* Tests and changes of a value's type. */
import {
  each,
  Guess,
  mapOf,
  modify,
  ofType,
  Type,
  UNKNOWN,
  withGuess,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';

/** What is neither a text nor an array passes a cleaner untouched. Input is seldom an object. */
function leftOver(value: Value): Value {
  const isOther = !(value.type & (Type.String | Type.Array)) && value.classes.length + value.objects.length === 0;
  if (!isOther) return value;
  const doubted = withGuess(value, Guess.WeakCheck);
  const texts = doubted.taints.filter(({ origin }) => !origin.isExact);
  if (texts.length === 0 || value.shape) return doubted;
  // As its parts, they stay apart from the cleaned text, and keep their doubt.
  const { shape } = mapOf(ofType(Type.String), ofType(Type.Any, texts));
  return modify(doubted, { taints: doubted.taints.filter(({ origin }) => origin.isExact), shape });
}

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
      : leftOver(modify(value, { type: rest, shape: type & Type.Array ? undefined : value.shape }));
  };
  return { guard: () => ({ position: 0, whenTrue, whenFalse, type }) };
}

export const types: Model = {
  functions: {
    ...each('is_int is_integer is_long', isOfType(Type.Int)),
    ...each('is_float is_double', isOfType(Type.Float)),
    is_bool: isOfType(Type.Bool),
    is_null: isOfType(Type.Null),
    is_string: isOfType(Type.String),
    is_scalar: isOfType(Type.String | Type.Number | Type.Bool),
    is_array: isOfType(Type.Array),
    is_object: isOfType(Type.Object),
    settype: {
      evaluate(call) {
        call.dependsOn(call.arg(1));
        if (call.arg(1).constants?.every((name) => /^(?:int|float|double|bool|null)/i.test(String(name))))
          call.assign(0, ofType(Type.Number));
        return UNKNOWN;
      },
    },
  },
};
