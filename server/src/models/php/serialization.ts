/* Formats that keep a value's structure, so that a round trip gives the value back. */
import {
  Context,
  decoded,
  decoding,
  encoded,
  escaping,
  Guess,
  Kind,
  knownElements,
  modify,
  onlyConstant,
  someTaint,
  Type,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { WITHOUT_LONE_BACKSLASH } from './backslashes';
import { asJson } from './escapers';
import { hasFlag } from './flags';

const WITHOUT_SINGLE_QUOTES = escaping(Kind.Sql, Context.Sql & ~Context.SqlSingleQuoted);

const serialize: CallModel = {
  evaluate(call) {
    const value = call.arg(0);
    return encoded(call.text(call.invokeMagic(value, '__serialize') ?? value, escaping(Kind.Serialize)), value);
  },
};

/** Whether the classes of a list can be misused is not known. */
function checkClasses(call: Call): void {
  const allowed = call.arg(1).shape?.known.get('allowed_classes');
  const listed = allowed?.type === Type.Array && !someTaint(allowed) ? allowed : undefined;
  if ((allowed && onlyConstant(allowed) === false) || (listed && knownElements(listed)?.length === 0)) return;
  call.check(0, Kind.Serialize, listed ? withGuess(call.arg(0), Guess.WeakCheck) : call.arg(0));
}

const unserialize: CallModel = {
  evaluate(call) {
    checkClasses(call);
    const original = decoded(call.arg(0));
    if (!original) return modify(call.text(call.arg(0)), { type: Type.Any });
    const data = call.invokeMagic(original, '__serialize');
    if (data) call.invokeMagic(original, '__unserialize', [data]);
    return original;
  },
};

/** JSON doubles each backslash, and leaves single quotes unless it is told otherwise. */
export function jsonText(call: Call, value: Value, flags: Value): Value {
  const text = call.text(call.text(value, WITHOUT_LONE_BACKSLASH), asJson(flags));
  return hasFlag(flags, 'JSON_HEX_APOS') ? call.text(text, WITHOUT_SINGLE_QUOTES) : text;
}

const jsonEncode: CallModel = {
  evaluate(call) {
    const value = call.invokeMagic(call.arg(0), 'jsonSerialize') ?? call.arg(0);
    const data = value.classes.length > 0 ? call.toArray(value) : value;
    call.dependsOn(call.arg(1));
    // An object that came in has no text of its own, so its callers are asked for its properties.
    return encoded(
      jsonText(call, value.type === Type.Object && value.objects.length === 0 ? data : value, call.arg(1)),
      data,
    );
  },
};

const jsonDecode: CallModel = {
  evaluate(call) {
    const value = decoded(call.arg(0)) ?? call.text(call.arg(0), decoding(Kind.Tainted));
    return modify(value, { type: Type.Any, constants: undefined });
  },
};

export const serialization: Model = {
  functions: { serialize, unserialize, json_encode: jsonEncode, json_decode: jsonDecode },
};
