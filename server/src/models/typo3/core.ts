/* TYPO3's requests, responses and utilities. */
import {
  CLEAN,
  Context,
  each,
  escapes,
  flows,
  gives,
  keeping,
  Kind,
  listOf,
  OWN_URL,
  sink,
  source,
  stringsOf,
  UNKNOWN,
  type CallModel,
  type Model,
} from '../../plugin';
import { requests } from '../psr/clients';
import { HTML_RESPONSE, REDIRECT_RESPONSE, responseWith, SERVER_REQUEST } from '../psr/messages';
import { LEGACY_CONNECTION } from './database';

const CORE = 'TYPO3\\CMS\\Core\\';

const input = source('request');

const makeInstance: CallModel = { evaluate: (call) => call.construct(call.arg(0), call.args.slice(1)) };

const environmentVariable: CallModel = {
  evaluate(call) {
    const [name = ''] = stringsOf(call.arg(0));
    if (/^(?:REQUEST_URI|TYPO3_REQUEST_URL|TYPO3_SITE_SCRIPT|PATH_INFO)$/.test(name)) return OWN_URL.evaluate?.(call);
    return /^(?:QUERY_STRING|HTTP_(?!HOST).*)$/.test(name) ? call.source('request') : UNKNOWN;
  },
};

const NORMALIZED_PARAMS = `${CORE}Http\\NormalizedParams`;
const PAGE_ARGUMENTS = `${CORE}Routing\\PageArguments`;
const ATTRIBUTES = new Map([
  ['normalizedParams', NORMALIZED_PARAMS],
  ['routing', PAGE_ARGUMENTS],
]);

const attribute: CallModel = {
  evaluate(call) {
    const className = ATTRIBUTES.get(stringsOf(call.arg(0)).join());
    return className === undefined ? UNKNOWN : call.instance(className);
  },
};

export const core: Model = {
  classes: {
    [`${CORE}Utility\\GeneralUtility`]: {
      methods: {
        makeInstance,
        ...each('_GP _GET _POST _GPmerged', input),
        getIndpEnv: environmentVariable,
        intExplode: CLEAN,
        ...each<CallModel>('trimExplode revExplode', { evaluate: (call) => listOf(call.text(call.arg(1))) }),
        // It brings its own quotes.
        quoteJSvalue: escapes(Kind.Html, '0', Context.SingleQuotedAttribute | Context.ScriptSingleQuoted),
        sanitizeLocalUrl: flows(keeping(Kind.Tainted & ~(Kind.Redirect | Kind.Request))),
        // It refuses a path that leads out of the project.
        getFileAbsFileName: flows(keeping(Kind.Tainted & ~Kind.Path)),
        getUrl: { ...source('files'), sinks: { 0: Kind.Request | Kind.FileAccess } },
        ...each('writeFile mkdir mkdir_deep rmdir', sink(Kind.FileAccess, '0')),
      },
    },
    [`${CORE}Utility\\MathUtility`]: {
      methods: {
        ...each('forceIntegerInRange convertToPositiveInteger', gives('int')),
        canBeInterpretedAsInteger: { returns: 'bool', guard: () => ({ position: 0, whenTrue: () => UNKNOWN }) },
      },
    },
    [`${CORE}Utility\\CommandUtility`]: {
      methods: {
        exec: { ...sink(Kind.Shell, '0'), source: 'process' },
        ...each(
          'escapeShellArgument escapeShellArguments',
          escapes(Kind.Shell, '0', Context.ShellSingleQuoted | Context.ShellDoubleQuoted),
        ),
      },
    },
    [`${CORE}Utility\\HttpUtility`]: { methods: { redirect: { ...sink(Kind.Redirect, '0'), exits: true } } },
    [`${CORE}Http\\ServerRequest`]: { parents: [SERVER_REQUEST] },
    [NORMALIZED_PARAMS]: {
      methods: {
        ...each('getHttpReferer getHttpUserAgent getHttpAcceptLanguage getHttpAcceptEncoding getQueryString', input),
        ...each('getRequestUri getRequestUrl getSiteScript getPathInfo', OWN_URL),
      },
    },
    [PAGE_ARGUMENTS]: {
      methods: each('get offsetGet getArguments getRouteArguments getQueryArguments getDynamicArguments', input),
    },
    [`${CORE}Http\\RequestFactory`]: { methods: { request: requests(0) } },
    ...each(`${CORE}Http\\Response ${CORE}Http\\JsonResponse`, responseWith(CLEAN)),
    [`${CORE}Http\\HtmlResponse`]: HTML_RESPONSE,
    [`${CORE}Http\\RedirectResponse`]: REDIRECT_RESPONSE,
  },
};

export const request: Model = {
  classes: { [SERVER_REQUEST]: { methods: { getAttribute: attribute } } },
  globals: { TYPO3_REQUEST: SERVER_REQUEST, TYPO3_DB: LEGACY_CONNECTION },
};
