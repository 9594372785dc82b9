/* Tests and changes of a value's type. */
import { each, modify, ofType, Type, UNKNOWN, type CallModel, type Model, type Value } from '../../plugin';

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

export const types: Model = {
  functions: {
    ...each('is_int is_integer is_long', isOfType(Type.Int)),
    ...each('is_float is_double', isOfType(Type.Float)),
    is_bool: isOfType(Type.Bool),
    is_null: isOfType(Type.Null),
    is_string: isOfType(Type.String),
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
