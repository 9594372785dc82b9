/* PSR-7's response and its common implementations. */
import {
  CLEAN,
  each,
  gives,
  Kind,
  sink,
  Type,
  type Call,
  type CallModel,
  type ClassModel,
  type Classes,
} from '../../plugin';
import { checkBody, checkHeader, checkHeaders } from './content';
import { DIACTOROS, GUZZLE, MESSAGE, RESPONSE } from './names';
import { bodyOfResponse, checkOpened, checkStream } from './streams';
import { inNamespace } from './tables';

const STATUS_FIRST = `${GUZZLE}Response Nyholm\\Psr7\\Response`;

function response(headersAt: number, checkContent?: (call: Call) => void): ClassModel {
  const evaluate = (call: Call): undefined => void (checkHeaders(call, headersAt), checkContent?.(call));
  return { parents: [RESPONSE], methods: { __construct: { ...CLEAN, evaluate } } };
}

export const DATA_RESPONSE = response(2);
export const HTML_RESPONSE = response(2, (call) => checkBody(call, 0, call.arg(2)));
export const STREAM_RESPONSE = response(2, (call) =>
  call.arg(0).type === Type.Object ? checkStream(call, 0, call.arg(2)) : checkOpened(call),
);
export const REDIRECT_RESPONSE: ClassModel = {
  parents: [RESPONSE],
  methods: { __construct: sink(Kind.Redirect, '0') },
};

export const RESPONSE_SIGNATURES = {
  [STATUS_FIRST]: { __construct: 'status headers body version reason' },
  [`${DIACTOROS}Response`]: { __construct: 'body status headers' },
  [`${DIACTOROS}Response\\HtmlResponse`]: { __construct: 'html status headers' },
};

export const responses: Classes = {
  [RESPONSE]: {
    methods: {
      getBody: { evaluate: bodyOfResponse },
      ...each<CallModel>('withHeader withAddedHeader', {
        returns: 'static',
        evaluate: (call) => void checkHeader(call),
      }),
      withBody: { returns: 'static', evaluate: (call) => void checkStream(call, 0) },
      // Slim's addition.
      withRedirect: gives('static', { 0: Kind.Redirect }),
    },
  },
  [`${MESSAGE}ResponseFactoryInterface`]: { methods: { createResponse: gives(RESPONSE) } },
  ...each(`${GUZZLE}HttpFactory Nyholm\\Psr7\\Factory\\Psr17Factory`, {
    parents: ['Request', 'Response', 'Stream'].map((name) => `${MESSAGE}${name}FactoryInterface`),
  }),
  ...each(
    STATUS_FIRST,
    response(1, (call) => checkStream(call, 2, call.arg(1))),
  ),
  ...each(`Slim\\Psr7\\Response Slim\\Http\\Response ${DIACTOROS}Response\\EmptyResponse`, response(1)),
  [`${DIACTOROS}Response`]: STREAM_RESPONSE,
  ...each(inNamespace(`${DIACTOROS}Response\\`, 'JsonResponse TextResponse'), DATA_RESPONSE),
  [`${DIACTOROS}Response\\HtmlResponse`]: HTML_RESPONSE,
  [`${DIACTOROS}Response\\RedirectResponse`]: REDIRECT_RESPONSE,
};
