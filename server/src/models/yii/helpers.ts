/* Yii's static helpers for arrays, strings, JSON and files, and its client for HTTP. */
import {
  arrayMerge,
  asArray,
  CLEAN,
  constant,
  definite,
  each,
  elementsOf,
  EMPTY_ARRAY,
  encoded,
  flows,
  gives,
  isDefinite,
  join,
  joinAll,
  keysOf,
  Kind,
  knownElements,
  listOf,
  mapElements,
  mapOf,
  mapText,
  MOVED,
  partAt,
  passes,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  UNSET,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { fromMarkdown } from '../markdown';
import { DIGITS, LETTERS, limitedTo } from '../php/characters';
import { flag } from '../php/flags';
import { takesPaths } from '../php/paths';
import { jsonText } from '../php/serialization';
import { hasPrefix, lacksPrefix } from '../php/starts';
import { asData, valueAt } from './attributes';
import { ENTITIES } from './html';
import { helper } from './names';
import { isClosure, RECEIVER } from './objects';

/** One of PHP's own functions does the same with the arguments. */
function like(name: string, argumentsOf = (call: Call): readonly Value[] => call.args): CallModel {
  return { evaluate: (call) => call.invoke(constant(name), argumentsOf(call)) };
}

/** A key is a path with dots, a list of keys, or a callback. */
function picked(call: Call, holder: Value, key: Value): Value {
  if (isClosure(key)) return call.invoke(key, [holder, UNKNOWN]);
  call.dependsOn(key);
  const paths = key.shape
    ? [knownElements(key)?.flatMap(stringsOf).join('.') ?? '']
    : (key.constants ?? []).map(String);
  return paths.some(Boolean)
    ? joinAll(paths.map((path) => valueAt(call, holder, path)))
    : join(elementsOf(holder), UNKNOWN);
}

const rowsIn = (call: Call): Value => elementsOf(call.iterate(call.arg(0)));

const getValue = (call: Call): Value => join(picked(call, call.arg(0), call.arg(1)), definite(call.arg(2)));

const arrays: Methods = {
  getValue: { evaluate: getValue },
  remove: {
    evaluate(call) {
      const value = getValue(call);
      call.assign(
        0,
        stringsOf(call.arg(1)).reduce((left, key) => withPart(left, key, UNSET), call.arg(0)),
      );
      return value;
    },
  },
  getColumn: { evaluate: (call) => listOf(picked(call, rowsIn(call), call.arg(1))) },
  map: {
    evaluate(call) {
      const pairs = mapOf(call.text(picked(call, rowsIn(call), call.arg(1))), picked(call, rowsIn(call), call.arg(2)));
      return isDefinite(call.arg(3)) ? mapOf(UNKNOWN, pairs) : pairs;
    },
  },
  index: {
    evaluate: (call) => mapOf(UNKNOWN, isDefinite(call.arg(2)) ? listOf(rowsIn(call)) : rowsIn(call)),
  },
  merge: { evaluate: (call) => call.args.map(asArray).reduce(arrayMerge, EMPTY_ARRAY) },
  toArray: { evaluate: (call) => asData(call, call.arg(0)) },
  ...each<CallModel>('filter recursiveSort', { evaluate: (call) => call.arg(0) }),
  htmlEncode: {
    evaluate: (call) =>
      isDefinite(call.arg(1)) && truthOf(call.arg(1)) === false
        ? mapText(call.arg(0), ENTITIES)
        : mapElements(call.arg(0), (element) => mapText(element, ENTITIES)),
  },
  htmlDecode: {
    evaluate: (call) =>
      mapElements(call.arg(0), (element) => call.invoke(constant('htmlspecialchars_decode'), [element])),
  },
  isIn: { returns: 'bool', guard: (call) => ({ position: 0, whenTrue: () => join(UNKNOWN, elementsOf(call.arg(1))) }) },
  keyExists: {
    returns: 'bool',
    guard: (call) => ({ position: 0, whenTrue: () => join(UNKNOWN, keysOf(call.arg(1))) }),
  },
  ...each('multisort isAssociative isIndexed isSubset isTraversable', CLEAN),
};

const flags = (names: string): Value =>
  constant(names.split(' ').reduce((bits, name) => bits | flag(`JSON_${name}`), 0));

function json(usual: string): CallModel {
  return {
    evaluate(call) {
      const data = asData(call, call.arg(0));
      return encoded(jsonText(call, data, isDefinite(call.arg(1)) ? call.arg(1) : flags(usual)), data);
    },
  };
}

/** A closure that configures it is not followed. */
const purifies: CallModel = {
  markup: 'admits',
  evaluate: (call) =>
    call.invoke(constant('HTMLPurifier'), call.arg(1).type === Type.Array ? call.args : [call.arg(0)]),
};

const CLIENT_REQUEST = 'yii\\httpclient\\Request';
/** An array has the address first, and then its parameters. */
const requestsUrl = gives(CLIENT_REQUEST, {
  0: { kinds: Kind.Request, part: (url) => (url.shape ? partAt(url, '0') : url) },
});

export const helpers: Model = modelOf([
  { names: helper('ArrayHelper'), methods: arrays },
  {
    names: helper('Json'),
    methods: {
      encode: json('UNESCAPED_SLASHES UNESCAPED_UNICODE'),
      htmlEncode: json('HEX_QUOT HEX_TAG HEX_AMP HEX_APOS'),
      decode: like('json_decode', (call) => [call.arg(0), constant(true)]),
    },
  },
  { names: helper('HtmlPurifier'), methods: { process: purifies } },
  {
    names: helper('Markdown'),
    methods: each<CallModel>('process processParagraph', {
      markup: 'admits',
      evaluate: (call) => fromMarkdown(call, call.arg(0)),
    }),
  },
  {
    names: helper('StringHelper'),
    methods: {
      ...each('truncate truncateWords', passes('0', '2')),
      ...each('byteSubstr dirname mb_ucfirst mb_ucwords normalizeNumber mask findBetween', passes('0')),
      basename: like('basename'),
      explode: { evaluate: (call) => listOf(call.text(call.arg(0))) },
      base64UrlEncode: like('base64_encode'),
      base64UrlDecode: like('base64_decode'),
      startsWith: {
        returns: 'bool',
        guard: (call) => ({ position: 0, whenTrue: hasPrefix(call), whenFalse: lacksPrefix(call) }),
      },
    },
    otherwise: () => CLEAN,
  },
  {
    names: helper('Inflector'),
    methods: each('slug camelize variablize classify', flows(limitedTo(`${LETTERS}${DIGITS}-_`))),
    otherwise: () => passes('0'),
  },
  {
    names: helper('VarDumper'),
    methods: {
      dump: {
        evaluate: (call) => (
          call.print(0, truthOf(call.arg(2)) === true ? UNKNOWN : call.text(call.arg(0), MOVED)),
          UNKNOWN
        ),
      },
      dumpAsString: { evaluate: (call) => (truthOf(call.arg(2)) === true ? UNKNOWN : call.text(call.arg(0), MOVED)) },
      export: like('var_export', (call) => [call.arg(0), constant(true)]),
    },
  },
  {
    names: helper('FileHelper'),
    methods: {
      ...each('removeDirectory createDirectory unlink findFiles findDirectories changeOwnership', takesPaths('0')),
      copyDirectory: takesPaths('0', '1'),
      // It leaves the `..` at the start of a path.
      ...each('normalizePath localize', passes('0')),
    },
    otherwise: () => CLEAN,
  },
  {
    names: ['yii\\httpclient\\Client'],
    methods: {
      __construct: {
        evaluate: (call) => (call.check(0, Kind.Request, definite(partAt(call.arg(0), 'baseUrl'))), UNKNOWN),
      },
      ...each('get post put patch delete head options', requestsUrl),
      createRequest: gives(CLIENT_REQUEST),
    },
  },
  {
    names: [CLIENT_REQUEST],
    methods: {
      ...each('setUrl setFullUrl', requestsUrl),
      addFile: { ...RECEIVER, sinks: { 1: Kind.FileAccess } },
      send: CLEAN,
    },
    otherwise: () => RECEIVER,
  },
]);
