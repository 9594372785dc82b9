/* Translations, and the helpers for strings and arrays. */
import {
  AS_MARKUP,
  CLEAN,
  constant,
  each,
  elementsOf,
  flows,
  join,
  MOVED,
  ofType,
  onlyConstant,
  partAt,
  passes,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { ENCODING } from '../php/escapers';
import { facade, modelOf, type Methods } from './classes';
import { atKey } from './requests';
import { WORDS } from './rules';

/** The replacements are put into the message as they are. */
export function translates(replacementsAt: number): CallModel {
  return {
    evaluate(call) {
      // A key that has no message is returned. One with a group's name before it is meant to have one.
      const key = call.arg(0).text === undefined ? call.arg(0) : UNKNOWN;
      return join(call.text(key), call.text(elementsOf(call.arg(replacementsAt)), MOVED));
    },
  };
}

const lookup: CallModel = { evaluate: (call) => atKey(call.arg(0), call.arg(1), call.arg(2)) };
/** A `Stringable` is held as its string. */
const asString: CallModel = { evaluate: (call) => call.text(call.arg(0)) };

/** HTML in the text is kept, unless an option says otherwise. */
function markdown(call: Call, text: Value, options: Value): Value {
  const html = onlyConstant(partAt(options, 'html_input'));
  return call.text(text, html === 'strip' || html === 'escape' ? AS_MARKUP : undefined);
}

const strings: Methods = {
  of: asString,
  slug: flows(WORDS),
  toBase64: flows(ENCODING),
  ...each<CallModel>('markdown inlineMarkdown', { evaluate: (call) => markdown(call, call.arg(0), call.arg(1)) }),
  ...each('random uuid orderedUuid ulid password length wordCount position substrCount', CLEAN),
  ...each('contains containsAll startsWith endsWith is isAscii isJson isUrl isMatch', { returns: 'bool' }),
  ...each<CallModel>('isUuid isUlid', { returns: 'bool', guard: () => ({ position: 0, whenTrue: () => UNKNOWN }) }),
  ...each('before after beforeLast afterLast between', passes('0')),
};

function onString(model: (call: Call, text: Value) => Value | undefined): CallModel {
  return { evaluate: (call) => (call.receiver?.type === Type.String ? model(call, call.receiver) : undefined) };
}

export const helpers: Model = {
  functions: {
    ...each('__ trans', translates(1)),
    trans_choice: translates(2),
    str: asString,
    data_get: lookup,
    optional: { evaluate: (call) => (call.args.length > 1 ? call.invoke(call.arg(1), [call.arg(0)]) : call.arg(0)) },
    ...each('blank filled', { returns: 'bool' }),
    ...each<CallModel>(
      'base_path app_path storage_path public_path resource_path config_path database_path lang_path',
      {
        evaluate: (call) => call.concat([constant('/application/'), call.arg(0)]),
      },
    ),
  },
  ...modelOf(
    [
      { names: facade('Lang'), methods: { get: translates(1), choice: translates(2) }, otherwise: () => CLEAN },
      { names: ['Illuminate\\Support\\Str'], methods: strings, otherwise: () => ({ returns: 'string' }) },
      { names: ['Illuminate\\Support\\Arr'], methods: { ...each('get pull', lookup), query: flows(ENCODING) } },
      {
        names: [
          'Illuminate\\Http\\Resources\\Json\\JsonResource',
          'Illuminate\\Http\\Resources\\Json\\ResourceCollection',
        ],
        methods: each('make collection additional response', CLEAN),
      },
    ],
    { Str: { parents: ['Illuminate\\Support\\Str'] }, Arr: { parents: ['Illuminate\\Support\\Arr'] } },
  ),
  unknownMethods: {
    ...each(
      'markdown inlineMarkdown',
      onString((call, text) => markdown(call, text, call.arg(0))),
    ),
    ...each(
      'length wordCount',
      onString(() => ofType(Type.Int)),
    ),
    slug: onString((call, text) => call.text(text, WORDS)),
    ...each('toInteger toFloat toBoolean', { returns: 'int|float|bool' }),
    ...each(
      'trim lower upper squish toString value',
      onString((call, text) => call.text(text)),
    ),
    stripTags: onString((call, text) => (call.args.length === 0 ? call.text(text, AS_MARKUP) : undefined)),
  },
};
