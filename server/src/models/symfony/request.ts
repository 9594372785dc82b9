/* HttpFoundation's request. */
import {
  arrayOf,
  CLEAN,
  each,
  gives,
  join,
  Kind,
  onSite,
  OWN_URL,
  sink,
  source,
  stringsOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type ClassModel,
  type Model,
  type Value,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo, WITHOUT_PARENT } from '../php/characters';
import { filtered } from '../php/filters';
import { input as phpInput } from '../php/input';
import { READS_SESSION, WRITES_SESSION } from '../php/session';

export const HTTP = 'Symfony\\Component\\HttpFoundation\\';
export const REQUEST = `${HTTP}Request`;
export const UPLOAD = `${HTTP}File\\UploadedFile`;
const SESSION = `${HTTP}Session\\SessionInterface`;
const INPUT_BAG = `${HTTP}InputBag`;
/** A request's own bags get classes of their own here: other bags of the real classes hold no input. */
const HEADERS = `${HTTP}HeadersOfRequest`;
const ATTRIBUTES = `${HTTP}AttributesOfRequest`;
const SERVER = `${HTTP}ServerBag`;
const FILES = `${HTTP}FileBag`;

const input = source('request');
const withDefault: CallModel = { evaluate: (call) => join(call.source('request'), call.arg(1)) };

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

function serverVariable(call: Call): Value {
  const [name] = stringsOf(call.arg(0));
  const server = phpInput.superglobals?._SERVER;
  return (name === undefined ? server?.initial(call) : server?.element?.(name, call)) ?? UNKNOWN;
}

export const CLIENT_NAMES: Record<string, CallModel> = {
  // Only the last part of the client's path is kept.
  ...each<CallModel>('getClientOriginalName getClientOriginalExtension', {
    evaluate: (call) => call.text(call.source('request'), WITHOUT_PARENT),
  }),
  ...each('getClientOriginalPath getClientMimeType', input),
};

/** Their names are enough to know an upload by, such as one that comes out of a form. */
export const UPLOAD_METHODS: Record<string, CallModel> = {
  ...CLIENT_NAMES,
  ...each('getPathname getRealPath getMimeType guessExtension guessClientExtension', CLEAN),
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
      get: { evaluate: (call) => join(routeAttribute(call), call.arg(1)) },
      ...each('getContent toArray getUser getPassword getUserInfo getETags getAcceptableContentTypes', input),
      ...each('getRequestUri getPathInfo getUri', OWN_URL),
      getPayload: gives(INPUT_BAG),
      getSession: gives(SESSION),
      getUriForPath: { evaluate: (call) => onSite(call, call.arg(0)) },
      ...each('createFromGlobals create duplicate', gives(REQUEST)),
      // These are validated, encoded anew, or come from the server.
      ...each(
        `getQueryString getHost getHttpHost getSchemeAndHttpHost getScheme getPort getClientIp getClientIps getMethod
        getLocale getDefaultLocale getPreferredLanguage getBaseUrl getBasePath getScriptName getRequestFormat
        getContentTypeFormat`,
        CLEAN,
      ),
    },
  },
  [INPUT_BAG]: {
    methods: {
      ...TYPED,
      ...each('get getString', withDefault),
      ...each('all keys', { ...input, returns: 'array' }),
      getIterator: input,
      filter: { evaluate: (call) => filtered(call, call.source('request'), call.arg(2), call.arg(3)) },
    },
  },
  [HEADERS]: { methods: { ...TYPED, get: withDefault, ...each('all keys getIterator __toString', input) } },
  [ATTRIBUTES]: { methods: { ...TYPED, ...each('get getString', { evaluate: routeAttribute }), all: input } },
  [SERVER]: { methods: { ...TYPED, ...each('get getString all', { evaluate: serverVariable }), getHeaders: input } },
  [FILES]: { methods: { get: gives(`${UPLOAD}|${UPLOAD}[]`), all: gives(`${UPLOAD}[]`) } },
  [UPLOAD]: { methods: { ...UPLOAD_METHODS, getContent: input, move: sink(Kind.Path, '0') } },
  [SESSION]: { methods: { ...each('get all', READS_SESSION), set: WRITES_SESSION } },
  [`${HTTP}RequestStack`]: {
    methods: {
      ...each('getCurrentRequest getMainRequest getMasterRequest getParentRequest', gives(REQUEST)),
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

export const request: Model = {
  classes: [
    CLASSES,
    each(
      ['Request', 'Response', 'Controller', 'Exception', 'View', 'Kernel']
        .map((name) => `Symfony\\Component\\HttpKernel\\Event\\${name}Event`)
        .join(' '),
      { methods: { getRequest: gives(REQUEST) } },
    ),
  ],
};
