/* The request, its uploads and the session. */
import {
  CLEAN,
  constant,
  definite,
  each,
  EMPTY_ARRAY,
  gives,
  isDefinite,
  join,
  joinAll,
  keysOf,
  Kind,
  listOf,
  modify,
  NOTHING,
  onlyConstant,
  OWN_PATH,
  partAt,
  shapeOf,
  sink,
  source,
  stringsOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Sources,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { input as phpInput, uploads } from '../php/input';
import { UPLOAD_NAME } from '../php/paths';
import { checkUpload } from '../php/uploads';
import { MESSAGE, SERVER_REQUEST } from '../psr/names';
import { headerNamed, REFERER, requestHeader, serverRequests } from '../psr/requests';
import { loadRow } from '../sql/tables';
import { component, helper, isLegacy, REQUEST, SESSION } from './names';
import { picked } from './options';

const UPLOAD = `${MESSAGE}UploadedFileInterface`;
const PSR = serverRequests[SERVER_REQUEST]?.methods ?? {};
/** Code changes the posted data in place, as it may `$_POST`. */
const POSTED = '{posted}';
/** The router has matched these with a class, a method or a list, or the framework has set them. */
const OWN_PARAMETERS = `controller action plugin prefix admin ext _ext _name _matchedRoute _method _csrfToken _Token isAjax paging
  models bare requested return autoRender`;

const input = source('request');
const fields = (sources: Sources): Value => modify(sources.source('request'), { type: Type.Array });

function posted(call: Call): Value {
  return call.remembered(POSTED) === NOTHING ? fields(call) : call.variable(POSTED);
}

function changePosted(call: Call, data: Value): void {
  call.remember(POSTED, constant(true));
  for (const [key, part] of shapeOf(data).known) if (isDefinite(part)) call.setElement(POSTED, constant(key), part);
}

function withPath(data: Value, [key, ...rest]: readonly string[], value: Value): Value {
  return key === undefined ? value : withPart(data, key, withPath(definite(partAt(data, key)), rest, value));
}

function parameters(call: Call): Value {
  const arrays = { named: fields(call), pass: listOf(call.text(call.source('request'))), form: uploads(call) };
  const known = Object.entries({ ...each(OWN_PARAMETERS, UNKNOWN), ...arrays });
  return known.reduce((all, [name, value]) => withPart(all, name, value), fields(call));
}

/** From version 3.4 on, it is taken from a PSR-7 URI. */
const here: CallModel = { evaluate: (call) => (isLegacy(call) ? OWN_PATH : PSR.getRequestTarget)?.evaluate?.(call) };

/** What the request has as properties. Version 2 also has them on controllers, views and helpers. */
export const REQUEST_PROPERTIES: Methods = {
  data: { evaluate: posted },
  params: { evaluate: parameters },
  here,
  ...each('action base webroot', CLEAN),
};

export const identity = (call: Call): Value => loadRow(call, ['users']);
export const READS_IDENTITY: CallModel = { evaluate: (call) => picked(call, identity(call)) };

function attribute(call: Call): Value | undefined {
  const name = onlyConstant(call.arg(0));
  call.dependsOn(call.arg(0));
  if (name === 'params') return parameters(call);
  if (name === 'identity') return identity(call);
  if (name === 'session') return call.instance(SESSION);
  return name === 'here' ? here.evaluate?.(call) : join(UNKNOWN, definite(call.arg(1)));
}

/** With a second argument, the old `data()` writes. */
function readsOrWrites(call: Call): Value {
  if (call.args.length < 2) return picked(call, posted(call));
  for (const path of stringsOf(call.arg(0))) changePosted(call, withPath(posted(call), path.split('.'), call.arg(1)));
  return call.owner;
}

const readsParameter: CallModel = { evaluate: (call) => picked(call, parameters(call)) };
const ENVIRONMENT = phpInput.functions?.getenv ?? CLEAN;

const request: Methods = {
  ...PSR,
  getData: { evaluate: (call) => picked(call, posted(call)) },
  getParsedBody: { evaluate: posted },
  ...each<CallModel>('data withData', { evaluate: readsOrWrites }),
  ...each<CallModel>('getQuery query getCookie cookie', { evaluate: (call) => picked(call, fields(call)) }),
  ...each('getParam param', readsParameter),
  offsetGet: {
    evaluate: (call) => (onlyConstant(call.arg(0)) === 'data' ? posted(call) : picked(call, parameters(call))),
  },
  ...each('input contentType acceptLanguage parseAccept', input),
  header: { evaluate: requestHeader },
  ...each('env getEnv', ENVIRONMENT),
  ...each<CallModel>('host domain subdomains', { evaluate: (call) => headerNamed(call, 'host') }),
  referer: REFERER,
  here,
  getPath: here,
  getAttribute: { evaluate: attribute },
  getUploadedFile: gives(UPLOAD),
  ...each('session getSession', gives(SESSION)),
  getFlash: gives('Cake\\Http\\FlashMessage'),
};

function writeSession(call: Call): Value {
  const [name, value] = [call.arg(0), call.arg(1)];
  call.dependsOn(name);
  call.check(0, Kind.Setting, call.args.length > 1 ? name : keysOf(name));
  for (const [path, part] of [...stringsOf(name).map((each) => [each, value] as const), ...shapeOf(name).known]) {
    const [key = '', ...rest] = path.split('.');
    call.setElement('_SESSION', constant(key), withPath(EMPTY_ARRAY, rest, definite(part)));
  }
  return UNKNOWN;
}

function readSession(call: Call): Value {
  const isOfUser = stringsOf(call.arg(0)).some((path) => /^Auth\b/.test(path));
  const user = isOfUser ? picked(call, withPath(EMPTY_ARRAY, ['Auth', 'User'], identity(call))) : NOTHING;
  call.dependsOn(call.arg(0));
  return stringsOf(call.arg(0)).length > 0
    ? joinAll([picked(call, call.variable('_SESSION')), user])
    : call.source('session');
}

const session: Methods = {
  ...each<CallModel>('read readOrFail consume', { evaluate: readSession }),
  write: { evaluate: writeSession },
};

export const requests: Model = {
  ...modelOf(
    [
      {
        names: [...REQUEST, 'Cake\\Network\\Request'],
        methods: request,
        otherwise: (name) => (name.startsWith('with') ? gives('static') : CLEAN),
      },
      {
        names: [SESSION, 'Cake\\Network\\Session', 'CakeSession', ...component('Session'), ...helper('Session')],
        methods: session,
        otherwise: () => CLEAN,
      },
      // Version 2 takes a value that is not encrypted as it is.
      { names: [component('Cookie')[1]], methods: { read: input }, otherwise: () => CLEAN },
      { names: component('Auth'), methods: { user: READS_IDENTITY, identify: READS_IDENTITY }, otherwise: () => CLEAN },
      {
        names: component('Authentication'),
        methods: each('getIdentity getIdentityData', READS_IDENTITY),
        otherwise: () => CLEAN,
      },
      { names: helper('Identity'), methods: { get: READS_IDENTITY }, otherwise: () => CLEAN },
    ],
    { [REQUEST[0]]: { parents: [SERVER_REQUEST] } },
    each(`${REQUEST.join(' ')} Cake\\Network\\Request`, {
      properties: {
        ...REQUEST_PROPERTIES,
        ...each<CallModel>('query cookies', { evaluate: fields }),
        url: here,
        '*': { evaluate: (call) => picked(call, parameters(call)) },
      },
      writes: { data: { evaluate: (call) => void changePosted(call, call.arg(1)) } },
    }),
  ),
  superglobals: { [POSTED]: { initial: fields } },
  functions: each('env Cake\\Core\\env', ENVIRONMENT),
  // From version 4 on, uploads are objects among the posted data.
  unknownMethods: {
    getClientFilename: UPLOAD_NAME,
    getClientMediaType: input,
    moveTo: { ...sink(Kind.Path, '0'), evaluate: (call) => void checkUpload(call, 0), isLastResort: true },
    ...each<CallModel>('getSize getError getStream', { ...CLEAN, isLastResort: true }),
  },
};
