/* The formats in which the formatter and the widgets show a value. */
import {
  AS_MARKUP,
  constant,
  EMPTY_ARRAY,
  isDefinite,
  joinAll,
  Kind,
  partAt,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { ENTITIES, tag, withAttribute } from './html';
import { FORMATTER } from './names';

/** The other formats of Yii's give numbers and dates. */
function inFormat(call: Call, value: Value, format: string): Value {
  switch (format.toLowerCase()) {
    case 'raw':
      return call.text(value);
    case 'text':
    case 'ntext':
    case 'paragraphs':
    case 'email':
    case 'image':
      return call.text(value, ENTITIES);
    case 'html':
      return call.text(value, AS_MARKUP);
    // It puts `http://` before a text without `://`, which `javascript://` has.
    case 'url':
      return tag(call, constant('a'), UNKNOWN, withAttribute(EMPTY_ARRAY, 'href', value));
    default:
      return call.text(UNKNOWN);
  }
}

/** `format` is a name, or an array that starts with one. By default, it is `text`. */
export function formatted(call: Call, value: Value, format: Value): Value {
  const names = [...stringsOf(format), ...(format.shape ? stringsOf(partAt(format, '0')) : [])];
  if (names.length > 0) return joinAll(names.map((name) => inFormat(call, value, name)));
  const isComputed = isDefinite(format) && (format.type & ~Type.Inert) !== 0;
  return isComputed
    ? call.unjudged(call.text(value), Kind.Html, 'a format that is computed')
    : inFormat(call, value, 'text');
}

const formats = (name: string): CallModel => ({
  evaluate: (call) => inFormat(call, call.arg(0), name.replace(/^as/, '')),
});

export const formatter: Model = modelOf([
  {
    names: [FORMATTER],
    methods: {
      format: { evaluate: (call) => (call.dependsOn(call.arg(1)), formatted(call, call.arg(0), call.arg(1))) },
    },
    otherwise: formats,
  },
]);
