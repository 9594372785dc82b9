/* Formats that keep a value's structure, so that a round trip gives the value back. */
import { decoded, decoding, encoded, escaping, Kind, modify, Type, type CallModel, type Model } from '../../plugin';
import { asJson } from './escapers';

const serialize: CallModel = {
  evaluate(call) {
    const value = call.arg(0);
    return encoded(call.text(call.invokeMagic(value, '__serialize') ?? value, escaping(Kind.Serialize)), value);
  },
};

const unserialize: CallModel = {
  evaluate(call) {
    const allowed = call.arg(1).shape?.known.get('allowed_classes');
    if (allowed?.constants?.length !== 1 || allowed.constants[0] !== false) call.check(0, Kind.Serialize);
    const original = decoded(call.arg(0));
    if (!original) return modify(call.text(call.arg(0)), { type: Type.Any });
    const data = call.invokeMagic(original, '__serialize');
    if (data) call.invokeMagic(original, '__unserialize', [data]);
    return original;
  },
};

const jsonEncode: CallModel = {
  evaluate(call) {
    const value = call.invokeMagic(call.arg(0), 'jsonSerialize') ?? call.arg(0);
    const data = value.classes.length > 0 ? call.toArray(value) : value;
    call.dependsOn(call.arg(1));
    // An object that came in has no text of its own, so its callers are asked for its properties.
    return encoded(
      call.text(value.type === Type.Object && value.objects.length === 0 ? data : value, asJson(call.arg(1))),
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
