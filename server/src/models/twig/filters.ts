/* The filters of Twig, of its extra packages and of Symfony's bridge. */
import {
  arrayMerge,
  AS_MARKUP,
  CLEAN,
  constant,
  definite,
  each,
  elementAt,
  elementsOf,
  flows,
  isDefinite,
  join,
  keysOf,
  listOf,
  mapElements,
  modify,
  MOVED,
  onlyConstant,
  passes,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { asJson, ENCODING } from '../php/escapers';
import { asDeclaredSafe, escaped } from './escaping';
import { declared } from './extensions';

const CLASS = 'Twig\\Phaint\\Filters';

/** Without the marks that keep a value from being escaped. */
function plain(value: Value): Value {
  return modify(value, { callables: [] });
}

function likePhp(name: string, args = (call: Call) => call.args): CallModel {
  return { evaluate: (call) => plain(call.invoke(constant(name), args(call))) };
}

function escape(call: Call): Value {
  const strategy = isDefinite(call.arg(1)) ? onlyConstant(call.arg(1)) : 'html';
  return escaped(call, call.arg(0), strategy ?? 'unknown');
}

/** The values take the place of placeholders, somewhere in the text. */
export const substitutes: CallModel = {
  evaluate: (call) => join(call.text(call.arg(0)), call.text(elementsOf(call.arg(1)), MOVED)),
};

const methods: Record<string, CallModel> = {
  raw: { evaluate: (call) => call.arg(0) },
  ...each('e escape', { evaluate: escape }),
  nl2br: { evaluate: (call) => escaped(call, call.arg(0)) },
  // Twig prints their results as they are, and does not escape their input.
  ...each<CallModel>('spaceless markdown_to_html inline_css inky_to_html', {
    evaluate: (call) => asDeclaredSafe(call.text(call.arg(0))),
  }),
  url_encode: flows(ENCODING),
  json_encode: { evaluate: (call) => call.text(call.arg(0), asJson(call.arg(1))) },
  striptags: { evaluate: (call) => call.text(call.arg(0), isDefinite(call.arg(1)) ? undefined : AS_MARKUP) },
  sanitize_html: flows(AS_MARKUP),
  ...each('upper lower title capitalize trim convert_encoding humanize u', passes('0')),
  ...each('replace trans', substitutes),
  format: likePhp('sprintf'),
  join: likePhp('implode', (call) => [isDefinite(call.arg(1)) ? call.arg(1) : constant(''), call.arg(0)]),
  split: { evaluate: (call) => listOf(call.text(call.arg(0))) },
  default: { evaluate: (call) => join(definite(call.arg(0)), call.arg(1)) },
  merge: { evaluate: (call) => arrayMerge(call.arg(0), call.arg(1)) },
  keys: { evaluate: (call) => listOf(keysOf(call.arg(0))) },
  ...each<CallModel>('first last find', { evaluate: (call) => join(elementsOf(call.arg(0)), UNKNOWN) }),
  ...each<CallModel>('slice reverse sort shuffle filter', {
    evaluate: (call) => modify(plain(call.arg(0)), { constants: undefined, text: undefined, type: Type.Any }),
  }),
  batch: { evaluate: (call) => listOf(listOf(join(elementsOf(call.arg(0)), call.arg(2)))) },
  column: { evaluate: (call) => listOf(elementAt(elementsOf(call.arg(0)), call.arg(1))) },
  map: { evaluate: (call) => mapElements(call.arg(0), (element) => call.invoke(call.arg(1), [element, UNKNOWN])) },
  reduce: { evaluate: (call) => call.invoke(call.arg(1), [call.arg(2), elementsOf(call.arg(0))]) },
  ...each('length abs round number_format', { returns: 'int|float' }),
  date: passes('1'),
  ...each(
    `date_modify format_date format_datetime format_time format_number format_currency slug data_uri country_name
    currency_name currency_symbol language_name locale_name timezone_name`,
    CLEAN,
  ),
};

export const filters: Model = {
  classes: { [CLASS]: { methods } },
  methodNamed: (className, name) => (className === CLASS.toLowerCase() ? declared('filter', name) : undefined),
};
