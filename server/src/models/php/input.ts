/* Where input comes from. */
import {
  arrayOf,
  CLEAN,
  Context,
  each,
  Guess,
  join,
  joinAll,
  Kind,
  listOf,
  loosen,
  mapOf,
  mapText,
  modify,
  ofType,
  onlyConstant,
  onlyIn,
  REQUESTED_PATH,
  sink,
  source,
  stringsOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  unlikely,
  withGuess,
  WITHIN_SITE,
  withPart,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type SourceName,
  type Sources,
  type Superglobal,
  type Value,
} from '../../plugin';
import { filtered, filteredArray } from './filters';
import { flag } from './flags';
import { BASE_NAME, CONFINED } from './paths';
import { UPLOAD_PATH } from './uploads';

const CLIENT_SERVER_KEYS =
  /^(?:REDIRECT_)*(?:HTTP_(?!CONTENT_LENGTH$).*|QUERY_STRING|REQUEST_URI|URL|PHP_SELF|(?:ORIG_)?PATH_(?:INFO|TRANSLATED)|SCRIPT_UR[IL]|DOCUMENT_URI|UNENCODED_URL|CONTENT_TYPE|PHP_AUTH_.*)$/;
const COMMON_SERVER_KEYS = `DOCUMENT_ROOT HTTPS REMOTE_ADDR REMOTE_PORT REQUEST_METHOD REQUEST_SCHEME REQUEST_TIME
  SCRIPT_FILENAME SCRIPT_NAME SERVER_ADDR SERVER_NAME SERVER_PORT SERVER_PROTOCOL SERVER_SOFTWARE
  REQUEST_TIME_FLOAT REMOTE_HOST REMOTE_USER CONTENT_LENGTH GATEWAY_INTERFACE SERVER_ADMIN HTTP_HOST argc`.split(/\s+/);
/** Under CGI and FastCGI, the environment has the request in it. */
const REQUEST_IN_ENVIRONMENT =
  `QUERY_STRING REQUEST_URI PATH_INFO CONTENT_TYPE HTTP_HOST HTTP_USER_AGENT HTTP_REFERER HTTP_COOKIE
  HTTP_ORIGIN HTTP_ACCEPT HTTP_ACCEPT_LANGUAGE HTTP_AUTHORIZATION HTTP_CLIENT_IP HTTP_X_REAL_IP HTTP_X_FORWARDED_FOR
  HTTP_X_FORWARDED_HOST HTTP_X_REQUESTED_WITH`.split(/\s+/);

const AS_REQUESTED = /^(?:REDIRECT_)*(?:REQUEST_URI|UNENCODED_URL)$/;
/** The server has merged the slashes in these. */
const OWN_ADDRESS = /^(?:REDIRECT_)*(?:URL|PHP_SELF|SCRIPT_UR[IL]|DOCUMENT_URI)$/;

const request: Superglobal = { initial: (sources) => modify(sources.source('request'), { type: Type.Array }) };

/** These are passed on as they were sent, and a line break would have ended them. */
const ONE_LINE_KEYS = /^(?:REDIRECT_)*(?:HTTP_.*|QUERY_STRING|REQUEST_URI|UNENCODED_URL|CONTENT_TYPE)$/;
const ONE_LINE: Flow = { ...UNCHANGED, contexts: onlyIn(Context.All & ~Context.HeaderLine) };

function serverVariable(key: string, sources: Sources): Value {
  const given = sources.source(CLIENT_SERVER_KEYS.test(key) ? 'request' : 'environment');
  const value = ONE_LINE_KEYS.test(key) ? mapText(given, ONE_LINE) : given;
  // Servers refuse a slash in it, and a victim's browser sends the true one.
  if (key === 'HTTP_HOST') return unlikely(sources.text(sources.text(value, WITHIN_SITE), CONFINED));
  if (AS_REQUESTED.test(key)) return sources.text(value, REQUESTED_PATH);
  return OWN_ADDRESS.test(key) ? sources.text(value, WITHIN_SITE) : value;
}

function environment(sources: Sources): Value {
  const others = modify(sources.source('environment'), { type: Type.Array });
  return REQUEST_IN_ENVIRONMENT.reduce((all, key) => withPart(all, key, serverVariable(key, sources)), others);
}

/** The name may be one of several, as in a loop over the headers that proxies set. */
function namedVariable(call: Call, name: Value | undefined, otherwise: SourceName): Value {
  if (!name) return call.source(otherwise);
  const names = stringsOf(name);
  call.dependsOn(name);
  return names.length > 0 ? joinAll(names.map((key) => serverVariable(key, call))) : call.source(otherwise);
}

export function uploads(sources: Sources): Value {
  const fromClient = sources.source('request');
  const fields = {
    // PHP takes the folders off the name.
    name: mapText(fromClient, BASE_NAME),
    ...each('full_path type', fromClient),
    ...each('size error', UNKNOWN),
    // A field named `files[]` gives a list.
    tmp_name: join(UPLOAD_PATH, listOf(UPLOAD_PATH)),
  };
  return mapOf(fromClient, arrayOf(new Map(Object.entries(fields))));
}

/** For `$GLOBALS` as a whole. Before PHP 8.1, it held itself. */
function allGlobals(sources: Sources): Value {
  const known = Object.entries(each('_GET _POST _COOKIE', sources.source('request')));
  const globals = loosen(arrayOf(new Map(known)));
  return withPart(globals, 'GLOBALS', globals);
}

function inputOf(call: Call, key?: Value): Value {
  const type = onlyConstant(call.arg(0));
  if (type === flag('INPUT_SERVER') && !key) return call.variable('_SERVER');
  if (type === flag('INPUT_ENV')) return namedVariable(call, key, 'environment');
  return type === flag('INPUT_SERVER') ? namedVariable(call, key, 'request') : call.source('request');
}

/** `$_SERVER` and the command line. `guess` is what it takes for a script's arguments to be an attacker's. */
export function serverInput(guess: Guess): Model {
  const argument = (sources: Sources): Value => withGuess(sources.source('request'), guess);
  const element = (key: string, sources: Sources): Value =>
    key === 'argv' ? argument(sources) : serverVariable(key, sources);
  return {
    superglobals: {
      ...each<Superglobal>('_SERVER HTTP_SERVER_VARS', {
        initial: (sources) =>
          COMMON_SERVER_KEYS.reduce((all, key) => withPart(all, key, element(key, sources)), sources.source('request')),
        element,
      }),
      // The first is the script's own name.
      argv: { initial: (sources) => withPart(argument(sources), '0', ofType(Type.String)) },
    },
    functions: each<CallModel>('getopt readline', { evaluate: argument }),
  };
}

const server = serverInput(Guess.CommandLine);

export const input: Model = {
  classes: { Locale: { methods: { acceptFromHttp: CLEAN } } },
  superglobals: {
    ...server.superglobals,
    ...each('_GET _POST _REQUEST _COOKIE HTTP_GET_VARS HTTP_POST_VARS HTTP_COOKIE_VARS', request),
    HTTP_RAW_POST_DATA: { initial: (sources) => sources.source('request') },
    ...each('_FILES HTTP_POST_FILES', { initial: uploads }),
    http_response_header: { initial: (sources) => sources.source('files') },
    _ENV: { initial: (sources) => sources.source('environment'), element: serverVariable, keyDanger: Kind.Setting },
    _SESSION: { initial: (sources) => sources.source('session'), persists: true, keyDanger: Kind.Setting },
    GLOBALS: { initial: allGlobals },
  },
  functions: {
    ...server.functions,
    ...each<CallModel>('getallheaders apache_request_headers', {
      evaluate: (call) => modify(mapText(call.source('request'), ONE_LINE), { type: Type.Array }),
    }),
    request_parse_body: source('request'),
    // It picks one of the locales that are installed.
    locale_accept_from_http: CLEAN,
    ...each('ini_set ini_alter putenv apache_setenv', sink(Kind.Setting, '0')),
    ...each<CallModel>('getenv apache_getenv', {
      evaluate: (call) => (call.args.length > 0 ? namedVariable(call, call.arg(0), 'environment') : environment(call)),
    }),
    filter_input: { evaluate: (call) => filtered(call, inputOf(call, call.arg(1)), call.arg(2), call.arg(3)) },
    filter_input_array: { evaluate: (call) => filteredArray(call, inputOf(call), call.arg(1)) },
    filter_var_array: { evaluate: (call) => filteredArray(call, call.arg(0), call.arg(1)) },
  },
};
