/* The request: `Input` and its bags, and `JRequest`. */
import {
  arrayOf,
  CLEAN,
  each,
  elementAt,
  elementsOf,
  gives,
  Kind,
  ofType,
  onlyConstant,
  OWN_URL,
  partAt,
  shapeOf,
  source,
  Type,
  withUnknownKey,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { uploads } from '../php/input';
import { asString, filtered, filterNamed, isFilter, orDefault } from './filters';
import { families, givesA, INPUT, named } from './names';

const FILES = named('Joomla/Input/Files ~Input/Files JInputFiles');
const JSON_BODY = named('Joomla/Input/Json ~Input/Json JInputJson');
const COOKIES = named('Joomla/Input/Cookie ~Input/Cookie JInputCookie');
/** `$input->server` is a plain `Input`, whose keys are not all the client's. */
const SERVER = named('Joomla/Input/ServerBag');

type Reader = (call: Call) => Value;

const fromRequest: Reader = (call) => call.source('request');

const fromServer: Reader = (call) => {
  call.dependsOn(call.arg(0));
  return elementAt(call.variable('_SERVER'), call.arg(0));
};

/** `types` has a filter's name, or more such arrays, under each key. */
function picked(call: Call, types: Value, data: Value): Value {
  const known = [...shapeOf(types).known].map(([key, type]): [string, Value] => {
    const part = partAt(data, key);
    return [key, type.shape ? picked(call, type, part) : filtered(call, part, type, 'string')];
  });
  return known.length > 0 ? arrayOf(new Map(known)) : filtered(call, data, call.arg(2), 'string');
}

function getter(read: Reader, name: string): CallModel | undefined {
  const type = name.slice('get'.length);
  if (!name.startsWith('get')) return undefined;
  return { evaluate: (call) => orDefault(filterNamed(type)(read(call)), call.arg(1)) };
}

function bag(read: Reader): Methods {
  return {
    get: { evaluate: (call) => orDefault(filtered(call, read(call), call.arg(2), 'cmd'), call.arg(1)) },
    getArray: {
      evaluate: (call) =>
        picked(call, call.arg(0), call.arg(1).type & Type.Array ? call.arg(1) : call.source('request')),
    },
    getMethod: gives('string'),
    getInputForRequestMethod: givesA(INPUT),
    ...each('__construct set def', CLEAN),
  };
}

const properties: Methods = {
  ...each('get post request put patch delete', givesA(INPUT)),
  cookie: givesA(COOKIES),
  json: givesA(JSON_BODY),
  files: givesA(FILES),
  ...each('server env', givesA(SERVER)),
};

/** Unless it is asked for the raw upload, it refuses one with PHP in its name or content. */
const upload: CallModel = {
  evaluate(call) {
    const file = elementsOf(uploads(call));
    const isRaw = String(onlyConstant(call.arg(2))).toLowerCase() === 'raw';
    const one = isRaw ? file : call.unjudged(file, Kind.Upload);
    // A form's files are grouped under its name, as in `jform[photo]`.
    return withUnknownKey(one, ofType(Type.Int | Type.String), one);
  },
};

const ALLOWS_RAW = 2;

function hashOf(call: Call, position: number): string {
  call.dependsOn(call.arg(position));
  return String(onlyConstant(call.arg(position))).toLowerCase();
}

function legacy(call: Call, value: Value, maskAt: number, filter: (value: Value) => Value): Value {
  const isRaw =
    call.constantNames(maskAt).includes('JREQUEST_ALLOWRAW') ||
    call.arg(maskAt).constants?.some((mask) => Number(mask) & ALLOWS_RAW) === true;
  return isRaw ? value : filter(value);
}

function legacyVariable(call: Call): Value {
  const hash = hashOf(call, 2);
  return hash === 'files' ? elementsOf(uploads(call)) : hash === 'server' ? fromServer(call) : fromRequest(call);
}

const request: Methods = {
  getVar: {
    evaluate: (call) =>
      orDefault(
        legacy(call, legacyVariable(call), 4, (value) => filtered(call, value, call.arg(3), 'string')),
        call.arg(1),
      ),
  },
  getString: { evaluate: (call) => orDefault(legacy(call, legacyVariable(call), 3, asString), call.arg(1)) },
  get: {
    evaluate(call) {
      const hash = hashOf(call, 0);
      const all = hash === 'files' ? uploads(call) : hash === 'server' ? call.variable('_SERVER') : fromRequest(call);
      return legacy(call, all, 1, asString);
    },
  },
  getURI: OWN_URL,
  ...each('getMethod setVar set checkToken clean', CLEAN),
};

const methods = bag(fromRequest);
const HOLDS_INPUT = /^_?(?:j|app_?)?input$|^getInput$/i;

/** On an object of unknown class, the name of what holds it must show that it is the request. */
function ifInput(model: CallModel | undefined): CallModel {
  return {
    evaluate: (call) => (HOLDS_INPUT.test(call.receiverName ?? '') ? model?.evaluate?.(call) : call.asUnknownCode()),
  };
}

const typed = (names: string, wrap: (model: CallModel | undefined) => CallModel | undefined): Methods =>
  Object.fromEntries(names.split(' ').map((name) => [name, wrap(getter(fromRequest, name.toLowerCase())) ?? CLEAN]));

const withGetters = (read: Reader) => (name: string) => (isFilter(name.slice(3)) ? getter(read, name) : undefined);

export const input: Model = {
  ...families(
    { names: INPUT, methods, properties, otherwise: (name) => getter(fromRequest, name) },
    { names: COOKIES, methods, otherwise: withGetters(fromRequest) },
    { names: JSON_BODY, methods: { ...methods, getRaw: source('request') }, otherwise: withGetters(fromRequest) },
    { names: SERVER, methods: bag(fromServer), otherwise: withGetters(fromServer) },
    { names: FILES, methods: { ...methods, get: upload, getArray: { evaluate: uploads } } },
    { names: named('JRequest'), methods: request, otherwise: withGetters(legacyVariable) },
  ),
  unknownMethods: {
    ...typed('getCmd getWord getAlnum getBase64', (model) => model && { ...model, isLastResort: true }),
    ...typed('getString getRaw getHtml getVar getPath getUsername getInt getUint getFloat getBool', ifInput),
    getArray: ifInput(methods.getArray),
    get: ifInput(methods.get),
  },
};
