/* PSR-7's server request and its common implementations. */
import {
  CLEAN,
  Context,
  each,
  gives,
  join,
  joinAll,
  Kind,
  mapOf,
  onSite,
  passes,
  sink,
  source,
  stringsOf,
  tupleOf,
  UNKNOWN,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Classes,
  type ClassModel,
  type Flow,
  type Value,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo, safeIn, through } from '../php/characters';
import { input as phpInput } from '../php/input';
import { UPLOAD_NAME } from '../php/paths';
import { DIACTOROS, GUZZLE, MESSAGE, SERVER_REQUEST, STREAM } from './names';

const URI = `${MESSAGE}UriInterface`;
/** A request's address and body have classes of their own here, since other URIs and streams are no input. */
export const REQUEST_URI = `${MESSAGE}UriOfRequest`;
const REQUEST_BODY = `${MESSAGE}BodyOfRequest`;
const ROUTE = 'Slim\\Interfaces\\RouteInterface';
const ROUTE_PARSER = 'Slim\\Interfaces\\RouteParserInterface';
const ROUTE_CONTEXT = 'Slim\\Routing\\RouteContext';

/** A URI object encodes all other characters, whatever the client has sent. */
const IN_URI = limitedTo(`${LETTERS}${DIGITS}-._~!$&'()*+,;=%:@/?`);

const input = source('request');
const body: CallModel = { ...input, returns: REQUEST_BODY };

function partOfUri(...flows: readonly Flow[]): CallModel {
  return {
    evaluate: (call) => [...flows, IN_URI].reduce((text, flow) => call.text(text, flow), call.source('request')),
  };
}

function routeUrl(placeholdersAt: number): CallModel {
  return { evaluate: (call) => onSite(call, call.text(call.arg(placeholdersAt))) };
}

/** A header is what `$_SERVER` has for it. */
export function headerNamed(call: Call, name: string): Value {
  return phpInput.superglobals?._SERVER?.element?.(`HTTP_${name.toUpperCase().replaceAll('-', '_')}`, call) ?? UNKNOWN;
}

/** The page that a victim comes from is no surprise to them as the target of a redirect. */
export const REFERER: CallModel = {
  evaluate: (call) => join(call.text(headerNamed(call, 'referer'), WITHIN_SITE), UNKNOWN),
};

/** The header that the first argument names. */
export function requestHeader(call: Call): Value {
  const names = stringsOf(call.arg(0));
  return names.length > 0 ? joinAll(names.map((name) => headerNamed(call, name))) : call.source('request');
}

const serverRequest: ClassModel = {
  methods: {
    ...each('getQueryParams getParsedBody getCookieParams getHeaders', input),
    ...each('getHeader getHeaderLine', { evaluate: requestHeader }),
    // Slim's additions.
    ...each('getParam getParams getQueryParam getParsedBodyParam getCookieParam', input),
    getServerParams: { evaluate: (call) => call.variable('_SERVER') },
    getRequestTarget: partOfUri(WITHIN_SITE),
    getUri: gives(REQUEST_URI),
    getBody: body,
    getUploadedFiles: gives(`${MESSAGE}UploadedFileInterface[]`),
    // Middleware sets attributes, and most are objects of its own.
    getAttribute: passes('1'),
    ...each('getAttributes getMethod getProtocolVersion', CLEAN),
    hasHeader: gives('bool'),
    fromGlobals: gives(SERVER_REQUEST),
  },
};

export const serverRequests: Classes = {
  [SERVER_REQUEST]: serverRequest,
  ...each(
    `${GUZZLE}ServerRequest ${DIACTOROS}ServerRequest ${DIACTOROS}ServerRequestFactory Nyholm\\Psr7\\ServerRequest
      Slim\\Psr7\\Request Slim\\Http\\Request Slim\\Http\\ServerRequest`,
    { parents: [SERVER_REQUEST] },
  ),
  [REQUEST_URI]: {
    parents: [URI],
    methods: {
      ...each('getQuery getUserInfo', partOfUri()),
      ...each('getPath __toString', partOfUri(WITHIN_SITE)),
      ...each('getScheme getHost getPort getAuthority', CLEAN),
      withHost: { evaluate: (call) => (call.arg(0).constants ? call.owner : call.text(call.arg(0))) },
    },
  },
  [REQUEST_BODY]: { parents: [STREAM], methods: each('getContents read __toString', input) },
  [`${MESSAGE}UploadedFileInterface`]: {
    methods: {
      getClientFilename: UPLOAD_NAME,
      getClientMediaType: input,
      getStream: body,
      moveTo: sink(Kind.Path, '0'),
    },
  },
  [`${GUZZLE}Uri`]: {
    methods: {
      __construct: { ...passes('0'), keepsChecks: true },
      // Neither form has a scheme or a host.
      ...each<CallModel>('isAbsolutePathReference isRelativePathReference', {
        returns: 'bool',
        guard: (call) => ({ position: 0, whenTrue: through(call, safeIn(Context.Url | Context.UrlScheme)) }),
      }),
    },
  },
  [ROUTE_CONTEXT]: {
    methods: { fromRequest: gives(ROUTE_CONTEXT), getRoute: gives(ROUTE), getRouteParser: gives(ROUTE_PARSER) },
  },
  // The handler comes from the table of routes, and the placeholders from the address.
  'FastRoute\\Dispatcher': {
    methods: { dispatch: { evaluate: (call) => tupleOf([UNKNOWN, UNKNOWN, mapOf(UNKNOWN, call.text(call.arg(1)))]) } },
  },
  [ROUTE]: { methods: each('getArgument getArguments', input) },
  // It encodes the query, and puts the placeholders in as they are.
  [ROUTE_PARSER]: { methods: { ...each('urlFor relativeUrlFor', routeUrl(1)), fullUrlFor: routeUrl(2) } },
};
