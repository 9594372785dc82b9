/* The request and form requests. */
import {
  arrayMerge,
  arrayOf,
  asArray,
  CLEAN,
  constant,
  definite,
  each,
  gives,
  isDefinite,
  join,
  keeping,
  Kind,
  listOf,
  mapOf,
  modify,
  onlyConstant,
  onSite,
  OWN_PATH,
  OWN_URL,
  shapeOf,
  someTaint,
  source,
  Type,
  UNKNOWN,
  unlikely,
  withHidden,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { ifNamedRequest } from '../kit/requests';
import { ENCODING } from '../php/escapers';
import { input as phpInput } from '../php/input';
import { requestHeader } from '../psr/requests';
import { segment } from '../symfony/placeholders';
import { FROM_HEADERS } from '../symfony/request';
import { parameterNamed, REQUEST } from './actions';
import { facade, modelOf, type Methods } from './classes';
import { asCollection } from './collections';
import { DATE } from './dates';
import { FORM_REQUEST, formRules } from './form-rules';
import { atKey, except, only } from './keys';
import { checked, CHECKED, noteChecked, rulesFor, rulesSoFar, validated } from './rules';
import { asStringable, PARAMETER } from './strings';
import { UPLOAD } from './uploads';
import { asUri } from './uris';

const BAG = 'Symfony\\Component\\HttpFoundation\\InputBag';
const ROUTE = 'Illuminate\\Routing\\Route';
const SERVER_BAG = 'Symfony\\Component\\HttpFoundation\\ServerBag';
const HEADERS = 'Symfony\\Component\\HttpFoundation\\HeadersOfRequest';
const AT_SERVER = keeping(Kind.Tainted & ~(Kind.Html | Kind.Redirect));
const VALIDATED_INPUT = 'Illuminate\\Support\\ValidatedInput';

/** Marks what `query()` gives without a key. */
export const WHOLE_QUERY = 'query';

/** `key` is the field that will be read of it, if that is only one. */
function allInput(call: Call, key = UNKNOWN): Value {
  return [formRules(call), rulesSoFar(call), rulesSoFar(call, CHECKED.query)].reduce(
    (input, rules) => checked(call, input, rulesFor(rules, key)),
    call.source('request'),
  );
}

/** Rules see a field of the body, where one of the query has the same name. Only a direct request can send both. */
const fromQuery: CallModel = {
  evaluate(call) {
    const key = call.arg(0);
    const passed = atKey(allInput(call, key), key, call.arg(1));
    if (call.args.length === 0) return withHidden(passed, WHOLE_QUERY, UNKNOWN);
    const sent = atKey(checked(call, call.source('request'), rulesFor(rulesSoFar(call, CHECKED.query), key)), key);
    const isChecked = [formRules(call), rulesSoFar(call)].some((rules) => shapeOf(rulesFor(rules, key)).known.size > 0);
    const isHidden = isChecked && !passed.taints.some(({ kinds }) => (kinds & Kind.Input) === Kind.Input.valueOf());
    return isHidden && passed.classes.length === 0 ? join(passed, unlikely(call.text(sent, AT_SERVER))) : passed;
  },
};

/** The methods that read from an array of input. */
function readersOf(data: (call: Call, key?: Value) => Value): Methods {
  const field = (call: Call): Value => atKey(data(call, call.arg(0)), call.arg(0), call.arg(1));
  const fields = (call: Call): Value =>
    call.arg(0).type === Type.Array ? only(data(call), [call.arg(0)]) : asArray(field(call));
  return {
    ...each<CallModel>('input get query post json offsetGet', { evaluate: field }),
    ...each<CallModel>('string str', { evaluate: (call) => asStringable(call, call.text(field(call))) }),
    ...each<CallModel>('array fluent', { evaluate: fields }),
    collect: { evaluate: (call) => asCollection(call, fields(call)) },
    ...each<CallModel>('all only', { evaluate: (call) => only(data(call), call.args) }),
    except: { evaluate: (call) => except(data(call), call.args) },
    // Where the framework converts any `Arrayable`, that is no reason to think of the request.
    toArray: { evaluate: (call) => (call.caller.className?.startsWith('Illuminate\\') ? UNKNOWN : data(call)) },
    date: DATE,
    ...each<CallModel>('whenHas whenFilled', {
      evaluate: (call) => call.invoke(call.arg(1), [atKey(data(call), call.arg(0), UNKNOWN)]),
    }),
  };
}

/** Input as it came, whatever rules it has passed. */
export const unchecked: CallModel = {
  evaluate: (call) => atKey(modify(call.source('request'), { type: Type.Array }), call.arg(0), call.arg(1)),
};

function validates(rulesAt: number): CallModel {
  return {
    evaluate(call) {
      noteChecked(call, call.arg(rulesAt));
      return validated(call, call.source('request'), call.arg(rulesAt));
    },
  };
}

const formInput = (call: Call): Value => validated(call, call.source('request'), formRules(call));

const serverVariable: CallModel = {
  evaluate(call) {
    const name = onlyConstant(call.arg(0));
    const element = phpInput.superglobals?._SERVER?.element;
    return typeof name === 'string' && element ? element(name, call) : unlikely(call.source('request'));
  },
};

function routeParameter(call: Call): Value {
  return modify(parameterNamed(call), {
    type: Type.String | Type.Object | Type.Null,
    classes: call.instance(PARAMETER).classes,
  });
}

/** A field that the code overwrites with something clean is as good as checked. */
const overwrites: CallModel = {
  evaluate(call) {
    const fields = [...shapeOf(call.arg(0)).known].filter(([, value]) => isDefinite(value));
    const rules = arrayOf(new Map(fields.map(([name, value]) => [name, constant(someTaint(value) ? '' : 'in')])));
    for (const variable of Object.values(CHECKED)) noteChecked(call, rules, variable);
    return call.receiver ?? call.instance(REQUEST);
  },
};

const ownUrl = (call: Call): Value => onSite(call, call.text(call.source('request'), WITHIN_SITE));

const reading: Methods = {
  ...readersOf(allInput),
  ...each('query get', fromQuery),
  ...each('old cookie', unchecked),
  header: { evaluate: (call) => join(modify(requestHeader(call), { type: Type.Any }), definite(call.arg(1))) },
  ...FROM_HEADERS,
  ...each('getContent bearerToken userAgent', source('request')),
  segment: { evaluate: (call) => join(segment(call), call.arg(1)) },
  segments: { evaluate: (call) => listOf(segment(call)) },
  getPayload: gives(BAG),
  keys: { evaluate: (call) => modify(call.source('request'), { type: Type.Array }) },
  ...each('path decodedPath url getUri', OWN_URL),
  ...each('getRequestUri getPathInfo', OWN_PATH),
  // The query is put together again, with encoding.
  ...each<CallModel>('fullUrl fullUrlWithQuery fullUrlWithoutQuery', { evaluate: ownUrl }),
  uri: { evaluate: (call) => asUri(call, ownUrl(call)) },
  getQueryString: { evaluate: (call) => call.text(call.source('request'), ENCODING) },
  server: serverVariable,
  user: source('database'),
  allFiles: { evaluate: (call) => mapOf(call.text(call.source('request')), call.instance(UPLOAD)) },
  route: { evaluate: (call) => (isDefinite(call.arg(0)) ? routeParameter(call) : call.instance(ROUTE)) },
  file: { evaluate: (call) => modify(call.instance(UPLOAD), { type: Type.Object | Type.Array | Type.Null }) },
  validate: validates(0),
  validateWithBag: validates(1),
  validated: { evaluate: (call) => atKey(formInput(call), call.arg(0), call.arg(1)) },
  safe: { evaluate: (call) => asValidatedInput(call, only(formInput(call), call.args)) },
};

export function asValidatedInput(call: Call, data: Value): Value {
  return modify(data, { type: Type.Array | Type.Object, classes: call.instance(VALIDATED_INPUT).classes });
}

const validatedData = (call: Call): Value => modify(call.receiver ?? UNKNOWN, { type: Type.Array, classes: [] });

const merges: CallModel = { evaluate: (call) => asValidatedInput(call, arrayMerge(validatedData(call), call.arg(0))) };

export const requestHelper: CallModel = {
  evaluate(call) {
    if (!isDefinite(call.arg(0)) && call.args.length === 0) return call.instance(REQUEST);
    return call.arg(0).type === Type.Array
      ? only(allInput(call), [call.arg(0)])
      : atKey(allInput(call, call.arg(0)), call.arg(0), call.arg(1));
  },
};

const KNOWN_BY_NAME =
  'input query post json all only except header cookie getContent validated safe string str collect get'.split(' ');

export const requests: Model = {
  functions: { request: requestHelper, old: unchecked },
  ...modelOf(
    [
      {
        names: [REQUEST, FORM_REQUEST, ...facade('Request'), ...facade('Input')],
        methods: {
          ...reading,
          ...each('merge replace', overwrites),
          ...each('instance capture mergeIfMissing duplicate createFromGlobals', gives(REQUEST)),
          session: gives('Illuminate\\Session\\Store'),
        },
        // The application's own form requests declare `rules`.
        otherwise: (name) => (name === 'rules' ? undefined : CLEAN),
      },
      { names: [BAG], methods: each('get all getString keys getIterator', unchecked), otherwise: () => CLEAN },
      { names: [SERVER_BAG], methods: each('get getString all', serverVariable) },
      { names: [VALIDATED_INPUT], methods: { ...readersOf(validatedData), merge: merges }, otherwise: () => CLEAN },
      { names: [PARAMETER], otherwise: () => source('database') },
      { names: facade('Cookie'), methods: { get: unchecked }, otherwise: () => CLEAN },
      {
        names: ['Illuminate\\Foundation\\Validation\\ValidatesRequests', 'Laravel\\Lumen\\Routing\\Controller'],
        methods: { validate: validates(1), validateWithBag: validates(2) },
      },
    ],
    {
      [FORM_REQUEST]: { parents: [REQUEST] },
      'Laravel\\Lumen\\Http\\Request': { parents: [REQUEST] },
      [REQUEST]: {
        properties: {
          ...each('query request cookies', gives(BAG)),
          headers: gives(HEADERS),
          server: gives(SERVER_BAG),
          files: gives('Symfony\\Component\\HttpFoundation\\FileBag'),
          attributes: CLEAN,
          '*': { evaluate: (call) => atKey(allInput(call, call.arg(0)), call.arg(0), UNKNOWN) },
        },
      },
      [PARAMETER]: { properties: { '*': source('database') } },
      [VALIDATED_INPUT]: {
        properties: { '*': { evaluate: (call) => atKey(validatedData(call), call.arg(0), UNKNOWN) } },
      },
    },
  ),
  unknownMethods: {
    ...Object.fromEntries(KNOWN_BY_NAME.map((name) => [name, ifNamedRequest(reading[name] ?? {})])),
    // A controller's parent, which brings this method, may not be among the files.
    validate: {
      evaluate: (call) =>
        call.arg(1).type === Type.Array && call.receiverName === 'this'
          ? validates(1).evaluate?.(call)
          : ifNamedRequest(validates(0)).evaluate?.(call),
    },
  },
};
