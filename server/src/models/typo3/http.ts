/* TYPO3's requests and responses. */
import { each, gives, join, OWN_URL, source, stringsOf, UNKNOWN, type CallModel, type Model } from '../../plugin';
import { requestsWithOptions } from '../psr/clients';
import { MESSAGE, SERVER_REQUEST } from '../psr/names';
import { headerNamed } from '../psr/requests';
import { DATA_RESPONSE, HTML_RESPONSE, REDIRECT_RESPONSE, STREAM_RESPONSE } from '../psr/responses';
import { FILE_STREAM } from '../psr/streams';
import { signatures } from '../psr/tables';
import { LEGACY_CONNECTION } from './database';
import { EXTBASE_REQUESTS } from './extbase';

const HTTP = 'TYPO3\\CMS\\Core\\Http\\';
const NORMALIZED_PARAMS = `${HTTP}NormalizedParams`;
const PAGE_ARGUMENTS = 'TYPO3\\CMS\\Core\\Routing\\PageArguments';
const ATTRIBUTES = new Map([
  ['normalizedParams', NORMALIZED_PARAMS],
  ['routing', PAGE_ARGUMENTS],
]);

const input = source('request');

const attribute: CallModel = {
  evaluate(call) {
    const className = ATTRIBUTES.get(stringsOf(call.arg(0)).join());
    return className === undefined ? join(UNKNOWN, call.arg(1)) : call.instance(className);
  },
};

export const http: Model = {
  library: signatures({
    [`${HTTP}Response`]: { __construct: 'body statusCode headers reasonPhrase' },
    [`${HTTP}HtmlResponse`]: { __construct: 'content status headers' },
    [`${HTTP}RequestFactory`]: { request: 'uri method options context' },
  }),
  classes: {
    [`${HTTP}ServerRequest`]: { parents: [SERVER_REQUEST] },
    [`${HTTP}ServerRequestFactory`]: { methods: { fromGlobals: gives(SERVER_REQUEST) } },
    [NORMALIZED_PARAMS]: {
      methods: {
        getHttpReferer: { evaluate: (call) => headerNamed(call, 'Referer') },
        ...each('getHttpUserAgent getHttpAcceptLanguage getHttpAcceptEncoding getQueryString', input),
        ...each('getRequestUri getRequestUrl getSiteScript getPathInfo', OWN_URL),
      },
    },
    [PAGE_ARGUMENTS]: {
      methods: each('get offsetGet getArguments getRouteArguments getQueryArguments getDynamicArguments', input),
    },
    'TYPO3\\CMS\\Frontend\\Plugin\\AbstractPlugin': { properties: { piVars: input } },
    [`${HTTP}RequestFactory`]: {
      parents: [`${MESSAGE}RequestFactoryInterface`],
      methods: { request: requestsWithOptions(0, 2) },
    },
    [`${HTTP}ResponseFactory`]: { parents: [`${MESSAGE}ResponseFactoryInterface`] },
    [`${HTTP}StreamFactory`]: { parents: [`${MESSAGE}StreamFactoryInterface`] },
    [`${HTTP}Stream`]: FILE_STREAM,
    [`${HTTP}Response`]: STREAM_RESPONSE,
    [`${HTTP}JsonResponse`]: DATA_RESPONSE,
    [`${HTTP}HtmlResponse`]: HTML_RESPONSE,
    [`${HTTP}RedirectResponse`]: REDIRECT_RESPONSE,
  },
};

export const request: Model = {
  classes: each(`${SERVER_REQUEST} ${HTTP}ServerRequest ${EXTBASE_REQUESTS}`, { methods: { getAttribute: attribute } }),
  globals: { TYPO3_REQUEST: SERVER_REQUEST, TYPO3_DB: LEGACY_CONNECTION },
};
