/* Twig's escaping strategies, and the values that it leaves alone. */
import {
  Context,
  escaping,
  hiddenPart,
  isDefinite,
  joinAll,
  Kind,
  NOTHING,
  onlyConstant,
  withHidden,
  type Call,
  type CallModel,
  type Flow,
  type Value,
} from '../../plugin';
import { entities, IN_DOCUMENT, IN_NAVIGATION, URL_ENCODING } from '../php/escapers';

const HTML = entities('"\'');
const STRATEGIES = new Map<unknown, Flow>([
  ['html', HTML],
  // The browser decodes the entities before it follows a link or runs a handler.
  ['html_attr', escaping(Kind.Html, Context.UrlScheme | Context.Handler | Context.Css, IN_DOCUMENT)],
  ['js', escaping(Kind.Html, Context.None, IN_NAVIGATION)],
  ['url', URL_ENCODING],
]);
/** `css` leaves little but letters and digits. A project's own strategy is taken to be right. */
const THOROUGH = escaping(Kind.Html);

/** A constant that holds the `autoescape` option of each environment that the project makes. */
export const DEFAULT_STRATEGY = 'default strategy of Twig';
export const NO_ESCAPING = 'none';

function escaped(call: Call, value: Value, strategy: unknown = 'html'): Value {
  return call.text(value, STRATEGIES.get(strategy) ?? THOROUGH);
}

/** Captured output, which stays markup in a variable. */
export function asMarkup(text: Value): Value {
  return withHidden(text, 'markup', text);
}

/** The result of a filter or function with `is_safe`, which counts only where it is used directly. */
export function asDeclaredSafe(text: Value): Value {
  return withHidden(text, 'safe', text);
}

/** For such a result that goes into a variable, or through another filter. */
export function noLongerSafe(value: Value): Value {
  return hiddenPart(value, 'safe') ? withHidden(value, 'safe', NOTHING) : value;
}

function escapedUnless(call: Call, marks: readonly string[], value: Value, strategy: unknown): Value {
  return joinAll([escaped(call, value, strategy), ...marks.map((mark) => hiddenPart(value, mark) ?? NOTHING)]);
}

/** What a filter with `pre_escape` is given. */
export function preEscaped(call: Call, value: Value): Value {
  return escapedUnless(call, ['markup', 'safe'], value, 'html');
}

/** The arguments are a value, the strategy in force, and whether the value comes straight from a call. */
export function autoescape(call: Call): Value {
  const [value, written] = [call.arg(0), onlyConstant(call.arg(1))];
  const isOff = written === true ? onlyConstant(call.constant(DEFAULT_STRATEGY)) === NO_ESCAPING : written === false;
  if (isOff) return value;
  const marks = onlyConstant(call.arg(2)) === true ? ['markup', 'safe'] : ['markup'];
  return escapedUnless(call, marks, value, written === true ? 'html' : written);
}

/** For a call that has a value and then, perhaps, a strategy. */
export function escapes(valueAt: number): CallModel {
  return {
    evaluate(call) {
      const strategy = isDefinite(call.arg(valueAt + 1)) ? onlyConstant(call.arg(valueAt + 1)) : 'html';
      return escaped(call, call.arg(valueAt), strategy ?? 'unknown');
    },
  };
}
