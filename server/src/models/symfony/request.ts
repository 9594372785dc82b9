/* HttpFoundation's request. */
import {
  arrayOf,
  CLEAN,
  each,
  gives,
  isFreshInput,
  join,
  Kind,
  literalText,
  modify,
  ofType,
  onSite,
  OWN_PATH,
  OWN_URL,
  passes,
  sink,
  source,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type ClassModel,
  type Model,
  type Value,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo } from '../php/characters';
import { CONFINED, takesPaths, UPLOAD_NAME, WHOLE_PATH } from '../php/paths';
import { checkUpload, UPLOAD_PATH } from '../php/uploads';
import { filtered } from '../php/filters';
import { input as phpInput } from '../php/input';
import { requestHeader } from '../psr/requests';
import { inNamespace } from '../psr/tables';
import { session, SESSION } from './session';

export const HTTP = 'Symfony\\Component\\HttpFoundation\\';
const SECURITY = 'Symfony\\Component\\Security\\Http\\';
export const REQUEST = `${HTTP}Request`;
const FILE = `${HTTP}File\\File`;
export const UPLOAD = `${HTTP}File\\UploadedFile`;
const INPUT_BAG = `${HTTP}InputBag`;
/** A request's own bags get classes of their own here: other bags of the real classes hold no input. */
const HEADERS = `${HTTP}HeadersOfRequest`;
const ATTRIBUTES = `${HTTP}AttributesOfRequest`;
const SERVER = `${HTTP}ServerBag`;
const FILES = `${HTTP}FileBag`;

const input = source('request');

function orDefault(read: (call: Call) => Value): CallModel {
  return { evaluate: (call) => join(read(call), call.arg(1)) };
}

const TYPED: Record<string, CallModel> = {
  ...each('getInt count', gives('int')),
  ...each('getBoolean has contains', gives('bool')),
  ...each('getDigits getEnum getDate set add remove replace', CLEAN),
  ...each<CallModel>('getAlpha getAlnum', {
    evaluate: (call) => call.text(call.source('request'), limitedTo(LETTERS + DIGITS)),
  }),
};

/** Names that start with an underscore are the framework's. Of the others, those that the code does not set are the route's. */
function routeAttribute(call: Call): Value {
  const names = stringsOf(call.arg(0));
  const isOwn = names.length > 0 && names.every((name) => name.startsWith('_') && name !== '_route_params');
  return isOwn ? UNKNOWN : call.source('request');
}

/** It tries the attributes, the query and the body. The router's own attributes hide fields of the same names. */
function anyParameter(call: Call): Value {
  return /^_(?:route|controller|locale|format)$/.test(stringsOf(call.arg(0)).join()) ? UNKNOWN : call.source('request');
}

/** It does not end in a slash, so what follows can still name another host. */
function startOfUrl(usual: string): CallModel {
  return { evaluate: () => modify(ofType(Type.String), { text: literalText(usual) }) };
}

function serverVariable(call: Call): Value {
  const [name] = stringsOf(call.arg(0));
  const server = phpInput.superglobals?._SERVER;
  return (name === undefined ? server?.initial(call) : server?.element?.(name, call)) ?? UNKNOWN;
}

export const CLIENT_NAMES: Record<string, CallModel> = {
  // Only the last part of the client's path is kept.
  getClientOriginalName: UPLOAD_NAME,
  getClientOriginalExtension: { evaluate: (call) => call.text(call.source('request'), CONFINED) },
  ...each('getClientOriginalPath getClientMimeType', input),
};

/** Their names are enough to know an upload by, such as one that comes out of a form. */
export const UPLOAD_METHODS: Record<string, CallModel> = {
  ...CLIENT_NAMES,
  ...each('getPathname getRealPath getMimeType guessExtension guessClientExtension', CLEAN),
};

/** The server chooses the path, and the client what the file holds. */
export const TEMPORARY_PATH: CallModel = { evaluate: () => UPLOAD_PATH };
export const TEMPORARY_FILE = { ...each('getPathname getRealPath __toString', TEMPORARY_PATH), openFile: input };

/** Of the new name, only the last part is used. */
function movesUpload(call: Call): undefined {
  call.check(0, Kind.Path);
  checkUpload(call, 1);
  return undefined;
}

/** An upload from a form whose fields are not known is input like any other. */
export const MOVES_INPUT: CallModel = {
  evaluate(call) {
    if (call.receiver?.taints.some(isFreshInput)) movesUpload(call);
    return call.asUnknownCode();
  },
};

/** The methods that take a header apart, and check none of it. */
export const FROM_HEADERS: Record<string, CallModel> = {
  ...each(
    'getUser getPassword getUserInfo getETags getAcceptableContentTypes getLanguages getCharsets getEncodings',
    input,
  ),
  // Without a list to choose from, it gives what the header says.
  getPreferredLanguage: {
    evaluate: (call) => (call.args.length > 0 ? call.text(call.arg(0)) : call.source('request')),
  },
};

const CLASSES: Record<string, ClassModel> = {
  [REQUEST]: {
    properties: {
      ...each('query request cookies', gives(INPUT_BAG)),
      headers: gives(HEADERS),
      attributes: gives(ATTRIBUTES),
      server: gives(SERVER),
      files: gives(FILES),
    },
    methods: {
      get: orDefault(anyParameter),
      ...each('getContent toArray __toString', input),
      ...FROM_HEADERS,
      ...each('getRequestUri getPathInfo', OWN_PATH),
      getUri: OWN_URL,
      getSchemeAndHttpHost: startOfUrl('https://site'),
      ...each('getBaseUrl getBasePath', startOfUrl('')),
      getPayload: gives(INPUT_BAG),
      getSession: gives(SESSION),
      getUriForPath: { evaluate: (call) => onSite(call, call.arg(0)) },
      ...each('createFromGlobals create duplicate', gives(REQUEST)),
      // These are validated, encoded anew, or come from the server.
      ...each(
        `getQueryString getHost getHttpHost getScheme getPort getClientIp getClientIps getMethod
        getRealMethod getLocale getDefaultLocale getScriptName getRequestFormat
        getPreferredFormat getContentTypeFormat getFormat getMimeType isMethod`,
        CLEAN,
      ),
    },
  },
  [INPUT_BAG]: {
    methods: {
      ...TYPED,
      ...each(
        'get getString',
        orDefault((call) => call.source('request')),
      ),
      ...each('all keys', { ...input, returns: 'array' }),
      getIterator: input,
      filter: { evaluate: (call) => filtered(call, call.source('request'), call.arg(2), call.arg(3)) },
    },
  },
  [HEADERS]: {
    methods: { ...TYPED, get: orDefault(requestHeader), ...each('all keys getIterator __toString', input) },
  },
  [ATTRIBUTES]: { methods: { ...TYPED, ...each('get getString', orDefault(routeAttribute)), all: input } },
  [SERVER]: { methods: { ...TYPED, ...each('get getString all', orDefault(serverVariable)), getHeaders: input } },
  [FILES]: { methods: { get: gives(`${UPLOAD}|${UPLOAD}[]`), all: gives(`${UPLOAD}[]`) } },
  [UPLOAD]: {
    methods: {
      ...UPLOAD_METHODS,
      ...TEMPORARY_FILE,
      ...each('getContent getErrorMessage', input),
      move: { ...gives(FILE), evaluate: movesUpload },
    },
  },
  [FILE]: {
    methods: {
      __construct: passes('0'),
      ...each<CallModel>('getContent openFile', { ...takesPaths('this'), source: 'files' }),
      move: { ...gives(FILE, { this: WHOLE_PATH }), evaluate: movesUpload },
      ...each('guessExtension getMimeType', CLEAN),
    },
  },
  ...session,
  [`${HTTP}RequestStack`]: {
    methods: {
      ...each('getCurrentRequest getMainRequest getMasterRequest getParentRequest pop', gives(REQUEST)),
      getSession: gives(SESSION),
    },
  },
};

const BY_LOWER_NAME = new Map(Object.entries(CLASSES).map(([name, model]) => [name.toLowerCase(), model]));

/** What `object.name` gives in a template, if the object is a request or a part of one. */
export function modelledAttribute(
  call: Call,
  object: Value,
  name: string,
  invoke: (method: string) => Value,
): Value | undefined {
  const model = object.classes.map((key) => BY_LOWER_NAME.get(key)).find(Boolean);
  if (!model) return undefined;
  const bag = Object.entries(model.properties ?? {}).find(([property]) => property === name)?.[1].returns;
  if (bag !== undefined) return call.instance(bag);
  const wanted = [name, `get${name}`].map((each) => each.toLowerCase());
  const method = Object.keys(model.methods ?? {}).find((each) => wanted.includes(each.toLowerCase()));
  return method === undefined ? UNKNOWN : invoke(method);
}

/** A template does not learn the classes of its variables, so it gets a request as an array with input in it. */
export function forTemplate(call: Call, value: Value): Value {
  if (!value.classes.includes(REQUEST.toLowerCase())) return value;
  const parts = each('query request cookies headers payload content get', call.source('request'));
  return arrayOf(new Map(Object.entries(parts)));
}

const EVENTS = [
  inNamespace(
    'Symfony\\Component\\HttpKernel\\Event\\',
    `KernelEvent RequestEvent ResponseEvent ControllerEvent ControllerArgumentsEvent ExceptionEvent ViewEvent
    FinishRequestEvent TerminateEvent GetResponseEvent FilterResponseEvent FilterControllerEvent`,
  ),
  inNamespace(
    `${SECURITY}Event\\`,
    'InteractiveLoginEvent LoginSuccessEvent LoginFailureEvent LogoutEvent SwitchUserEvent',
  ),
].join(' ');

export const request: Model = {
  classes: {
    ...CLASSES,
    ...each(EVENTS, { methods: { getRequest: gives(REQUEST) } }),
    [`${SECURITY}Util\\TargetPathTrait`]: { methods: { saveTargetPath: sink(Kind.Redirect, '2') } },
    [`${SECURITY}Authentication\\AuthenticationUtils`]: { methods: { getLastUsername: input } },
  },
};
