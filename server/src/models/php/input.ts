/* Where input comes from. */
import {
  arrayOf,
  each,
  Guess,
  join,
  Kind,
  listOf,
  loosen,
  mapOf,
  modify,
  ofType,
  onlyConstant,
  sink,
  source,
  Type,
  UNKNOWN,
  unlikely,
  withGuess,
  withHidden,
  WITHIN_SITE,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Sources,
  type Superglobal,
  type Value,
} from '../../plugin';
import { WITHOUT_PARENT } from './characters';
import { filtered, filteredArray } from './filters';
import { flag } from './flags';

const CLIENT_SERVER_KEYS =
  /^(?:REDIRECT_)*(?:HTTP_.*|QUERY_STRING|REQUEST_URI|URL|PHP_SELF|(?:ORIG_)?PATH_(?:INFO|TRANSLATED)|SCRIPT_UR[IL]|DOCUMENT_URI|UNENCODED_URL|CONTENT_TYPE|PHP_AUTH_.*)$/;
const COMMON_SERVER_KEYS = `DOCUMENT_ROOT HTTPS REMOTE_ADDR REMOTE_PORT REQUEST_METHOD REQUEST_SCHEME REQUEST_TIME
  SCRIPT_FILENAME SCRIPT_NAME SERVER_ADDR SERVER_NAME SERVER_PORT SERVER_PROTOCOL SERVER_SOFTWARE`.split(/\s+/);

const OWN_ADDRESS = /^(?:REDIRECT_)*(?:REQUEST_URI|URL|PHP_SELF|SCRIPT_UR[IL]|DOCUMENT_URI|UNENCODED_URL)$/;

const request: Superglobal = { initial: (sources) => modify(sources.source('request'), { type: Type.Array }) };

function serverVariable(key: string, sources: Sources): Value {
  const value = sources.source(CLIENT_SERVER_KEYS.test(key) ? 'request' : 'environment');
  // Servers refuse a slash in it, and a victim's browser sends the true one.
  if (key === 'HTTP_HOST') return unlikely(sources.text(sources.text(value, WITHIN_SITE), WITHOUT_PARENT));
  return OWN_ADDRESS.test(key) ? sources.text(value, WITHIN_SITE) : value;
}

export function uploads(sources: Sources): Value {
  const fromClient = sources.source('request');
  const file = withHidden(UNKNOWN, 'upload', UNKNOWN);
  const fields = {
    ...each('name full_path type', fromClient),
    ...each('size error', UNKNOWN),
    // A field named `files[]` gives a list.
    tmp_name: join(file, listOf(file)),
  };
  return mapOf(fromClient, arrayOf(new Map(Object.entries(fields))));
}

/** For `$GLOBALS` as a whole. Before PHP 8.1, it held itself. */
function allGlobals(sources: Sources): Value {
  const known = Object.entries(each('_GET _POST _COOKIE', sources.source('request')));
  const globals = loosen(arrayOf(new Map(known)));
  return withPart(globals, 'GLOBALS', globals);
}

function inputOf(call: Call, key: Value): Value {
  const type = onlyConstant(call.arg(0));
  const name = onlyConstant(key);
  if (type === flag('INPUT_ENV')) return call.source('environment');
  return type === flag('INPUT_SERVER') && typeof name === 'string'
    ? serverVariable(name, call)
    : call.source('request');
}

/** `$_SERVER` and the command line. `guess` is what it takes for a script's arguments to be an attacker's. */
export function serverInput(guess: Guess): Model {
  const argument = (sources: Sources): Value => withGuess(sources.source('request'), guess);
  const element = (key: string, sources: Sources): Value =>
    key === 'argv' ? argument(sources) : serverVariable(key, sources);
  return {
    superglobals: {
      _SERVER: {
        initial: (sources) =>
          COMMON_SERVER_KEYS.reduce((all, key) => withPart(all, key, element(key, sources)), sources.source('request')),
        element,
      },
      // The first is the script's own name.
      argv: { initial: (sources) => withPart(argument(sources), '0', ofType(Type.String)) },
    },
    functions: each<CallModel>('getopt readline', { evaluate: argument }),
  };
}

const server = serverInput(Guess.CommandLine);

export const input: Model = {
  superglobals: {
    ...server.superglobals,
    ...each('_GET _POST _REQUEST _COOKIE HTTP_GET_VARS HTTP_POST_VARS HTTP_COOKIE_VARS', request),
    HTTP_RAW_POST_DATA: { initial: (sources) => sources.source('request') },
    _FILES: { initial: uploads },
    http_response_header: { initial: (sources) => sources.source('files') },
    _ENV: { initial: (sources) => sources.source('environment'), keyDanger: Kind.Setting },
    _SESSION: { initial: (sources) => sources.source('session'), persists: true, keyDanger: Kind.Setting },
    GLOBALS: { initial: allGlobals },
  },
  functions: {
    ...server.functions,
    ...each('getallheaders apache_request_headers request_parse_body', source('request')),
    ...each('ini_set ini_alter putenv apache_setenv', sink(Kind.Setting, '0')),
    getenv: {
      evaluate(call) {
        const name = onlyConstant(call.arg(0));
        return typeof name === 'string' ? serverVariable(name, call) : call.source('environment');
      },
    },
    filter_input: { evaluate: (call) => filtered(call, inputOf(call, call.arg(1)), call.arg(2), call.arg(3)) },
    filter_input_array: { evaluate: (call) => filteredArray(call, inputOf(call, UNKNOWN), call.arg(1)) },
    filter_var_array: { evaluate: (call) => filteredArray(call, call.arg(0), call.arg(1)) },
  },
};
