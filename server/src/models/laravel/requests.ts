/* The request and form requests. */
import {
  arrayMerge,
  CLEAN,
  each,
  elementsOf,
  EMPTY_ARRAY,
  gives,
  isDefinite,
  join,
  joinAll,
  modify,
  onlyConstant,
  onSite,
  OWN_URL,
  partAt,
  source,
  stringsOf,
  Type,
  UNKNOWN,
  unlikely,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { ENCODING } from '../php/escapers';
import { input as phpInput } from '../php/input';
import { facade, modelOf, type Methods } from './classes';
import { checked, noteChecked, picked, rulesSoFar, validated, withChoices } from './rules';
import { UPLOAD } from './uploads';

export const REQUEST = 'Illuminate\\Http\\Request';
const FORM_REQUEST = 'Illuminate\\Foundation\\Http\\FormRequest';
const BAG = 'Symfony\\Component\\HttpFoundation\\InputBag';
const ROUTE = 'Illuminate\\Routing\\Route';
const VALIDATED_INPUT = 'Illuminate\\Support\\ValidatedInput';

function formRules(call: Call): Value {
  const { receiver } = call;
  const returned = receiver && call.invokeMagic(receiver, 'rules');
  if (!returned) return EMPTY_ARRAY;
  return withChoices(call.returnedLiteral(receiver, 'rules') ?? returned, returned);
}

function allInput(call: Call): Value {
  return checked(call, checked(call, call.source('request'), formRules(call)), rulesSoFar(call));
}

/** The part that a key with dots names, or `fallback`. Without a key, it is all of `data`. */
export function atKey(data: Value, key: Value, fallback: Value): Value {
  if (onlyConstant(key) === null) return data;
  const follow = (path: string): Value =>
    path.split('.').reduce((part, step) => (step === '*' ? elementsOf(part) : partAt(part, step)), data);
  const paths = stringsOf(key);
  const found = paths.length > 0 ? joinAll(paths.map(follow)) : elementsOf(data);
  const value = modify(found, { type: found.type === Type.Array ? Type.Array : Type.Any, constants: undefined });
  return isDefinite(fallback) ? join(value, fallback) : value;
}

/** The methods that read from an array of input. */
function readersOf(data: (call: Call) => Value): Methods {
  const only = (call: Call): Value => {
    const keys = call.args.flatMap((key) => (key.shape ? [...key.shape.known.values()] : [key])).map(onlyConstant);
    const names = keys.flatMap((key) => (typeof key === 'string' ? key.split('.').slice(0, 1) : []));
    return names.length > 0 && names.length === keys.length ? picked(data(call), names) : data(call);
  };
  const field = (call: Call): Value => atKey(data(call), call.arg(0), call.arg(1));
  return {
    ...each<CallModel>('input get query post json offsetGet', { evaluate: field }),
    ...each<CallModel>('string str', { evaluate: (call) => call.text(field(call)) }),
    ...each<CallModel>('array collect fluent', { evaluate: (call) => modify(field(call), { type: Type.Array }) }),
    ...each<CallModel>('all only', { evaluate: only }),
    ...each<CallModel>('except toArray', { evaluate: data }),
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

const reading: Methods = {
  ...readersOf(allInput),
  ...each('old header cookie', unchecked),
  ...each('getContent bearerToken userAgent segment getUser getPassword', source('request')),
  getPayload: gives(BAG),
  ...each<CallModel>('keys segments', { evaluate: (call) => modify(call.source('request'), { type: Type.Array }) }),
  ...each('path decodedPath url getRequestUri getPathInfo getUri', OWN_URL),
  // The query is put together again, with encoding.
  ...each<CallModel>('fullUrl fullUrlWithQuery fullUrlWithoutQuery', {
    evaluate: (call) => onSite(call, call.text(call.source('request'), WITHIN_SITE)),
  }),
  getQueryString: { evaluate: (call) => call.text(call.source('request'), ENCODING) },
  server: {
    evaluate(call) {
      const name = onlyConstant(call.arg(0));
      const element = phpInput.superglobals?._SERVER?.element;
      return typeof name === 'string' && element ? element(name, call) : unlikely(call.source('request'));
    },
  },
  route: { evaluate: (call) => (isDefinite(call.arg(0)) ? call.source('request') : call.instance(ROUTE)) },
  file: { evaluate: (call) => modify(call.instance(UPLOAD), { type: Type.Object | Type.Array | Type.Null }) },
  validate: validates(0),
  validateWithBag: validates(1),
  validated: { evaluate: (call) => atKey(formInput(call), call.arg(0), call.arg(1)) },
  safe: { evaluate: (call) => asValidatedInput(call, formInput(call)) },
};

export function asValidatedInput(call: Call, data: Value): Value {
  return modify(data, { type: Type.Array | Type.Object, classes: call.instance(VALIDATED_INPUT).classes });
}

const validatedData = (call: Call): Value => modify(call.receiver ?? UNKNOWN, { type: Type.Array, classes: [] });

const merges: CallModel = { evaluate: (call) => asValidatedInput(call, arrayMerge(validatedData(call), call.arg(0))) };

/** An object whose class is not known is the request if its holder's name says so. */
function ifNamedRequest({ evaluate, source: from }: CallModel): CallModel {
  return {
    evaluate(call) {
      if (!/^(?:request|req)$/i.test(call.receiverName ?? '')) return undefined;
      return from ? call.source(from) : evaluate?.(call);
    },
  };
}

export const requestHelper: CallModel = {
  evaluate(call) {
    if (!isDefinite(call.arg(0)) && call.args.length === 0) return call.instance(REQUEST);
    return call.arg(0).type === Type.Array ? allInput(call) : atKey(allInput(call), call.arg(0), call.arg(1));
  },
};

const KNOWN_BY_NAME = 'input post all only except header cookie getContent validated string get'.split(' ');

export const requests: Model = {
  functions: { request: requestHelper, old: unchecked },
  ...modelOf(
    [
      {
        names: [REQUEST, FORM_REQUEST, ...facade('Request'), ...facade('Input')],
        methods: {
          ...reading,
          ...each('instance capture merge mergeIfMissing replace duplicate createFromGlobals', gives(REQUEST)),
          session: gives('Illuminate\\Session\\Store'),
        },
        // The application's own form requests declare `rules`.
        otherwise: (name) => (name === 'rules' ? undefined : CLEAN),
      },
      { names: [BAG], methods: each('get all getString keys', unchecked), otherwise: () => CLEAN },
      { names: [VALIDATED_INPUT], methods: { ...readersOf(validatedData), merge: merges }, otherwise: () => CLEAN },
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
          ...each('query request headers cookies', gives(BAG)),
          ...each('attributes server files', CLEAN),
          '*': { evaluate: (call) => atKey(allInput(call), call.arg(0), UNKNOWN) },
        },
      },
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
