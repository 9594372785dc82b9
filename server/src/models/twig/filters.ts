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
  Kind,
  listOf,
  mapElements,
  modify,
  MOVED,
  NOTHING,
  passes,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { fromMarkdown } from '../markdown';
import { asJson, ENCODING } from '../php/escapers';
import { signatures } from '../psr/tables';
import { asDeclaredSafe, escapes, noLongerSafe, preEscaped } from './escaping';
import { declared } from './extensions';
import { WORDPRESS_FILTERS } from './timber';

const CLASS = 'Twig\\Phaint\\Filters';

/** Without the marks that keep a value from being escaped. */
function plain(value: Value): Value {
  return modify(value, { callables: [] });
}

function likePhp(name: string): CallModel {
  return { evaluate: (call) => plain(call.invoke(constant(name), call.args)) };
}

/** For a filter that picks or orders elements with a callable, which may be the name of any function. */
function picks(result: (call: Call) => Value): CallModel {
  return {
    evaluate: result,
    sinks: { 1: { kinds: Kind.Code, part: (arrow) => (arrow.callables.length > 0 ? UNKNOWN : arrow) } },
  };
}

function oneOf(call: Call): Value {
  return noLongerSafe(join(elementsOf(call.arg(0)), UNKNOWN));
}

function rearranged(call: Call): Value {
  return modify(plain(call.arg(0)), { constants: undefined, text: undefined, type: Type.Any });
}

function joined(call: Call): Value {
  const glue = join(definite(call.arg(1)), definite(call.arg(2)));
  return plain(call.invoke(constant('implode'), [glue === NOTHING ? constant('') : glue, call.arg(0)]));
}

/** The values take the place of placeholders, somewhere in the text. */
export const substitutes: CallModel = {
  evaluate: (call) => join(call.text(call.arg(0)), call.text(elementsOf(call.arg(1)), MOVED)),
};

const methods: Record<string, CallModel> = {
  raw: { evaluate: (call) => asDeclaredSafe(call.arg(0)) },
  ...each('e escape', escapes(0)),
  nl2br: { evaluate: (call) => asDeclaredSafe(preEscaped(call, call.arg(0))) },
  // Twig prints their results as they are, and does not escape their input.
  ...each<CallModel>('spaceless html_to_markdown inline_css inky_to_html', {
    evaluate: (call) => asDeclaredSafe(call.text(call.arg(0))),
  }),
  markdown_to_html: { evaluate: (call) => asDeclaredSafe(fromMarkdown(call, call.arg(0))) },
  url_encode: flows(ENCODING),
  json_encode: { evaluate: (call) => call.text(call.arg(0), asJson(call.arg(1))) },
  striptags: { evaluate: (call) => call.text(call.arg(0), isDefinite(call.arg(1)) ? undefined : AS_MARKUP) },
  sanitize_html: flows(AS_MARKUP),
  ...each('upper lower title capitalize trim convert_encoding humanize u plural singular emojify', passes('0')),
  trans: substitutes,
  replace: likePhp('strtr'),
  format: likePhp('sprintf'),
  join: { evaluate: joined },
  split: { evaluate: (call) => listOf(call.text(call.arg(0))) },
  default: { evaluate: (call) => noLongerSafe(join(definite(call.arg(0)), call.arg(1))) },
  merge: { evaluate: (call) => arrayMerge(call.arg(0), call.arg(1)) },
  keys: { evaluate: (call) => listOf(keysOf(call.arg(0))) },
  ...each('first last', { evaluate: oneOf }),
  ...each('slice reverse shuffle', { evaluate: rearranged }),
  find: picks(oneOf),
  sort: picks(rearranged),
  filter: { evaluate: (call) => mapElements(call.arg(0), (element) => call.approvedBy(call.arg(1), element)) },
  batch: { evaluate: (call) => listOf(listOf(join(elementsOf(call.arg(0)), call.arg(2)))) },
  column: { evaluate: (call) => listOf(elementAt(elementsOf(call.arg(0)), call.arg(1))) },
  map: {
    evaluate: (call) => mapElements(call.arg(0), (element) => call.invoke(call.arg(1), [element, keysOf(call.arg(0))])),
  },
  reduce: { evaluate: (call) => call.invoke(call.arg(1), [call.arg(2), elementsOf(call.arg(0))]) },
  ...each('length abs round', { returns: 'int|float' }),
  number_format: passes('2', '3'),
  date: passes('1'),
  ...each(
    `date_modify format_date format_datetime format_time format_number format_currency slug data_uri country_name
    currency_name currency_symbol language_name locale_name timezone_name`,
    CLEAN,
  ),
};

function byPattern(name: string): CallModel {
  if (WORDPRESS_FILTERS.test(name)) return likePhp(name);
  return /^format_\w+_number$/.test(name) ? CLEAN : declared('filter', name);
}

export const filters: Model = {
  library: signatures({
    [CLASS]: {
      'e escape': 'value strategy charset',
      date: 'value format timezone',
      join: 'value glue and',
      number_format: 'value decimal decimal_point thousand_sep',
      reduce: 'value arrow initial',
      trans: 'value arguments domain locale count',
    },
  }),
  classes: { [CLASS]: { methods } },
  methodNamed: (className, name) => (className === CLASS.toLowerCase() ? byPattern(name) : undefined),
};
