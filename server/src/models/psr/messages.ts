/* PSR-7's messages and their common implementations. */
import {
  CLEAN,
  Context,
  each,
  gives,
  hiddenPart,
  Kind,
  OWN_URL,
  passes,
  sink,
  source,
  UNKNOWN,
  withHidden,
  type CallModel,
  type Classes,
  type ClassModel,
} from '../../plugin';
import { safeIn, through } from '../php/characters';
import { checkBody, checkHeader, checkHeaders, checkStream, streamOf } from './content';

export const MESSAGE = 'Psr\\Http\\Message\\';
export const SERVER_REQUEST = `${MESSAGE}ServerRequestInterface`;
export const RESPONSE = `${MESSAGE}ResponseInterface`;
const STREAM = `${MESSAGE}StreamInterface`;
/** A request's address and body have classes of their own here, since other URIs and streams are no input. */
const REQUEST_URI = `${MESSAGE}UriOfRequest`;
const REQUEST_BODY = `${MESSAGE}BodyOfRequest`;

const input = source('request');
const same: CallModel = { returns: 'static' };
const WITH_PARTS = 'withAttribute withoutAttribute withQueryParams withParsedBody withUri withMethod withHeader';

function inputObject(className: string): CallModel {
  return { ...input, returns: className };
}

const serverRequest: ClassModel = {
  methods: {
    ...each('getQueryParams getParsedBody getCookieParams getHeaders getHeader getHeaderLine', input),
    // Slim's additions.
    ...each('getParam getParams getQueryParam getParsedBodyParam getCookieParam', input),
    getServerParams: { evaluate: (call) => call.variable('_SERVER') },
    getRequestTarget: OWN_URL,
    getUri: gives(REQUEST_URI),
    getBody: inputObject(REQUEST_BODY),
    getUploadedFiles: gives(`${MESSAGE}UploadedFileInterface[]`),
    // Middleware sets attributes, and most are objects of its own.
    ...each('getAttribute getAttributes getMethod getProtocolVersion', CLEAN),
    ...each(WITH_PARTS, same),
    fromGlobals: gives(SERVER_REQUEST),
  },
};

const response: ClassModel = {
  methods: {
    getBody: { evaluate: (call) => withHidden(call.instance(STREAM), 'page', UNKNOWN) },
    ...each<CallModel>('withHeader withAddedHeader', { ...same, evaluate: (call) => void checkHeader(call) }),
    withRedirect: { ...same, sinks: { 0: Kind.Redirect } },
    withBody: { ...same, evaluate: (call) => void checkStream(call) },
    ...each('withStatus withoutHeader withJson', same),
  },
};

const makesStream: CallModel = { evaluate: (call) => streamOf(call, STREAM) };

export function responseWith(constructor: CallModel): ClassModel {
  return { parents: [RESPONSE], methods: { __construct: constructor } };
}

export const HTML_RESPONSE = responseWith({ ...CLEAN, evaluate: (call) => void checkBody(call, 0, call.arg(2)) });
export const REDIRECT_RESPONSE = responseWith(sink(Kind.Redirect, '0'));

export const messages: Classes = {
  [SERVER_REQUEST]: serverRequest,
  ...each(
    `GuzzleHttp\\Psr7\\ServerRequest Laminas\\Diactoros\\ServerRequest Laminas\\Diactoros\\ServerRequestFactory
      Nyholm\\Psr7\\ServerRequest Slim\\Psr7\\Request Slim\\Http\\Request Slim\\Http\\ServerRequest`,
    { parents: [SERVER_REQUEST] },
  ),
  [REQUEST_URI]: {
    parents: [`${MESSAGE}UriInterface`],
    methods: {
      getQuery: input,
      ...each('getPath __toString', OWN_URL),
      ...each('getScheme getHost getPort getAuthority', CLEAN),
    },
  },
  [REQUEST_BODY]: { parents: [STREAM], methods: each('getContents read __toString', input) },
  [`${MESSAGE}UploadedFileInterface`]: {
    methods: {
      ...each('getClientFilename getClientMediaType', input),
      getStream: inputObject(REQUEST_BODY),
      moveTo: sink(Kind.Path, '0'),
    },
  },
  [RESPONSE]: response,
  [STREAM]: {
    methods: {
      write: {
        returns: 'int',
        evaluate: (call) => void (call.receiver && hiddenPart(call.receiver, 'page') && checkBody(call, 0)),
      },
    },
  },
  [`${MESSAGE}StreamFactoryInterface`]: { methods: { createStream: makesStream } },
  'GuzzleHttp\\Psr7\\Uri': {
    methods: {
      __construct: { ...passes('0'), keepsChecks: true },
      // Neither form has a scheme or a host.
      ...each<CallModel>('isAbsolutePathReference isRelativePathReference', {
        returns: 'bool',
        guard: (call) => ({ position: 0, whenTrue: through(call, safeIn(Context.Url | Context.UrlScheme)) }),
      }),
    },
  },
  'GuzzleHttp\\Psr7\\Utils': { methods: { streamFor: makesStream } },
  ...each('GuzzleHttp\\Psr7\\HttpFactory Nyholm\\Psr7\\Factory\\Psr17Factory', {
    parents: ['Request', 'Response', 'Stream'].map((name) => `${MESSAGE}${name}FactoryInterface`),
  }),
  [`${MESSAGE}ResponseFactoryInterface`]: { methods: { createResponse: gives(RESPONSE) } },
  ...each(
    'GuzzleHttp\\Psr7\\Response Nyholm\\Psr7\\Response',
    responseWith({ ...CLEAN, evaluate: (call) => void (checkHeaders(call, 1), checkBody(call, 2, call.arg(1))) }),
  ),
  ...each('Slim\\Psr7\\Response Slim\\Http\\Response Laminas\\Diactoros\\Response', responseWith(CLEAN)),
  'Laminas\\Diactoros\\Response\\HtmlResponse': HTML_RESPONSE,
  'Laminas\\Diactoros\\Response\\RedirectResponse': REDIRECT_RESPONSE,
};
