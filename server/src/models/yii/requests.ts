/* The request, with its headers and cookies. */
import {
  CLEAN,
  definite,
  each,
  gives,
  join,
  Kind,
  listOf,
  modify,
  onlyConstant,
  OWN_PATH,
  OWN_URL,
  partAt,
  source,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { headerNamed, REFERER, requestHeader } from '../psr/requests';
import { REQUEST } from './names';
import { withGetters } from './objects';
import { configured } from './shared';

/** The response has collections of the same classes, which are no input. So the request's have names of their own here. */
const HEADERS = 'yii\\web\\HeadersOfRequest';
const COOKIES = 'yii\\web\\CookiesOfRequest';
const COOKIE = 'yii\\web\\Cookie';

const input = source('request');
const header = (name: string): CallModel => ({ evaluate: (call) => headerNamed(call, name) });
const all = (call: Call): Value => modify(call.source('request'), { type: Type.Array });

/** By name, with a default. Without a name, it is all of them. */
const parameter: CallModel = {
  evaluate: (call) =>
    onlyConstant(call.arg(0)) === null ? all(call) : join(call.source('request'), definite(call.arg(1))),
};

/** Yii signs its cookies unless that is switched off. A client then gets back only what the application has put in. */
function cookieValue(call: Call): Value {
  const sent = call.source('request');
  if (configured(call, 'cookies').length > 0) return sent;
  return join(call.unjudged(sent, Kind.Input, 'the signature of cookies'), call.load('cookie', call.keysAt(0)));
}

const cookie: CallModel = {
  evaluate: (call) => modify(cookieValue(call), { type: Type.Object | Type.String | Type.Null }),
};

const makesCookie: CallModel = {
  evaluate(call) {
    call.save('cookie', stringsOf(partAt(call.arg(0), 'name')), definite(partAt(call.arg(0), 'value')));
    return UNKNOWN;
  },
};

export const requests: Model = modelOf(
  [
    {
      names: [REQUEST],
      methods: {
        ...each('get post getQueryParam getBodyParam', parameter),
        ...each<CallModel>('getQueryParams getBodyParams', { evaluate: all }),
        ...each('getRawBody getAuthUser getAuthPassword getAuthCredentials resolve', input),
        ...each('getAcceptableLanguages getAcceptableContentTypes getETags getCsrfTokenFromHeader', input),
        ...each('getUrl', OWN_PATH),
        ...each('getAbsoluteUrl getQueryString getPathInfo', OWN_URL),
        ...each('getHostInfo getHostName', header('Host')),
        getReferrer: REFERER,
        getOrigin: header('Origin'),
        getUserAgent: header('User-Agent'),
        getContentType: header('Content-Type'),
        getHeaders: gives(HEADERS),
        getCookies: gives(COOKIES),
      },
      otherwise: () => CLEAN,
    },
    {
      names: [HEADERS],
      methods: {
        ...each<CallModel>('get offsetGet', { evaluate: requestHeader }),
        ...each<CallModel>('toArray toOriginalArray getIterator', { evaluate: all }),
      },
      otherwise: () => CLEAN,
    },
    {
      names: [COOKIES],
      methods: {
        getValue: { evaluate: (call) => join(cookieValue(call), definite(call.arg(1))) },
        ...each('get offsetGet', cookie),
        ...each<CallModel>('toArray getIterator', { evaluate: (call) => listOf(cookieValue(call)) }),
      },
      otherwise: () => CLEAN,
    },
    { names: [COOKIE], methods: { __construct: makesCookie } },
  ],
  withGetters(REQUEST),
);
