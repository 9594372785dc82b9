/* What the PHP that stands for a template calls, apart from filters and functions. */
import {
  arrayOf,
  arrayUnion,
  constant,
  definite,
  EMPTY_ARRAY,
  elementAt,
  hiddenPart,
  isDefinite,
  join,
  joinAll,
  ofType,
  onlyConstant,
  shapeOf,
  someTaint,
  truthOf,
  tupleOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { sharedName } from '../kit/views';
import { modelledAttribute, REQUEST } from '../symfony/request';
import { READS_FLASHES, SESSION } from '../symfony/session';
import { asMarkup, autoescape, noLongerSafe } from './escaping';
import { throughUnknown } from './extensions';
import { render } from './templates';

const NOT_HTML = /\.(?:txt|text|js|json|css|csv|md|ya?ml|ini|conf|sql|sh|ics|php)\.twig$/i;

/** A constant that holds what `addGlobal()` is given. */
export const globalNamed = (name: string): string => `Twig global ${name}`;

/** The parts of Symfony's variable `app` that may hold input. */
const APP = new Map<string, CallModel['evaluate']>([
  ['request', (call) => call.instance(REQUEST)],
  ['session', (call) => call.instance(SESSION)],
  ['flashes', READS_FLASHES.evaluate],
  ['current_route_parameters', (call) => call.source('request')],
]);

/** The argument is the template's path. */
function start(call: Call): Value {
  if (NOT_HTML.test(String(onlyConstant(call.arg(0))))) call.setContent(false);
  const globals = [...shapeOf(call.variables()).known].flatMap(([name, given]) => {
    const global = join(call.constant(globalNamed(name)), call.constant(sharedName(name)));
    return someTaint(global) ? [[name, join(given, global)] as const] : [];
  });
  if (globals.length > 0) call.setVariables(arrayOf(new Map(globals)), true);
  return UNKNOWN;
}

/** The arguments are more variables, and whether the current ones stay in sight. Globals always do. */
function enterScope(call: Call): Value {
  if (truthOf(call.arg(1)) === false) {
    const names = [...shapeOf(call.variables()).known.keys()];
    call.setVariables(arrayOf(new Map(names.map((name) => [name, call.constant(globalNamed(name))]))), true);
  }
  call.setVariables(call.arg(0), true);
  return UNKNOWN;
}

/** `a.b` is an element, a property, a method or a getter. A getter of an unknown class is taken to return its property. */
export function attribute(call: Call, object: Value, key: Value, args: readonly Value[]): Value {
  const name = onlyConstant(key);
  if (typeof name !== 'string') return elementAt(object, key);
  const invoke = (method: string): Value => call.invoke(tupleOf([object, constant(method)]), args);
  const known = hiddenPart(object, 'app') ? APP.get(name)?.(call) : modelledAttribute(call, object, name, invoke);
  if (known) return known;
  const field = name.replace(/^get([A-Z])/, (_, first: string) => first.toLowerCase());
  const parts = [elementAt(object, key), object.type & Type.Object ? call.field(object, field) : UNKNOWN];
  return joinAll(args.length > 0 ? [...parts, throughUnknown(call, args)] : parts);
}

/** The arguments are a template, more variables, and whether it also gets the current ones. */
export const includes: CallModel = {
  evaluate(call) {
    const given = call.arg(1).type === Type.Unset ? EMPTY_ARRAY : definite(call.arg(1));
    const isAlone = isDefinite(call.arg(2)) && truthOf(call.arg(2)) === false;
    render(call, call.arg(0), isAlone ? given : arrayUnion(given, call.variables()));
    return ofType(Type.String);
  },
};

export const runtime: Model = {
  classes: {
    'Twig\\Phaint\\Runtime': {
      methods: {
        start: { evaluate: start },
        autoescape: { evaluate: autoescape },
        attribute: { evaluate: (call) => attribute(call, call.arg(0), call.arg(1), call.args.slice(2)) },
        app: { evaluate: (call) => withHidden(join(call.arg(0), UNKNOWN), 'app', UNKNOWN) },
        context: { evaluate: (call) => call.variables() },
        captured: { evaluate: (call) => asMarkup(call.arg(0)) },
        test: { returns: 'bool' },
        stored: { evaluate: (call) => noLongerSafe(call.arg(0)) },
        with: { evaluate: enterScope },
        include: includes,
        macro: { evaluate: (call) => (render(call, call.arg(0), call.arg(1)), ofType(Type.String)) },
      },
    },
  },
};
