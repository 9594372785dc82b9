/* Requests, and interface messages, which a wiki's users can edit. */
import {
  CLEAN,
  each,
  Kind,
  modify,
  ofType,
  OWN_URL,
  passes,
  sink,
  source,
  stringsOf,
  Type,
  unlikely,
  type Call,
  type CallModel,
  type Model,
  type Superglobal,
  type Value,
} from '../../plugin';
import { constants, extending, heldIn, inNamespace, onlyIf } from './names';

const makesMessage: CallModel = { ...CLEAN, returns: 'Message' };
/** MediaWiki keeps file names and serialized objects in its database, and phan-taint-check is silent on both there. */
const STORED = Kind.Classic & ~(Kind.FileAccess | Kind.Serialize);

const rawParams: CallModel = { ...sink(Kind.Html, '0...'), returns: 'static' };

/** Only a wiki's administrators and translators write messages. */
function messageText(call: Call): Value {
  return unlikely(call.source('database'));
}

const message = {
  __construct: CLEAN,
  ...each('text plain', { evaluate: messageText }),
  ...each('parse parseAsBlock escaped __toString', { ...CLEAN, adds: Kind.Escaped }),
  toString: {
    ...CLEAN,
    evaluate: (call) =>
      stringsOf(call.arg(0)).some((format) => format === 'text' || format === 'plain') ? messageText(call) : undefined,
  } satisfies CallModel,
  rawParams,
  rawParam: sink(Kind.Html, '0'),
  ...each('numParam plaintextParam', CLEAN),
  ...each(
    `params numParams durationParams expiryParams dateTimeParams dateParams timeParams timeperiodParams sizeParams
     bitrateParams plaintextParams userGroupParams objectParams setContext inLanguage inContentLanguage useDatabase
     setInterfaceMessageFlag title page`,
    { ...CLEAN, returns: 'static' },
  ),
  ...each('newFromKey newFromSpecifier newFallbackSequence', makesMessage),
};

/** By these names alone, the receiver is the request. */
const distinctive = each(
  `getRawVal getVal getQueryValues getQueryValuesOnly getPostValues getRawQueryString getRawPostString getRawInput`,
  source('request'),
);

/** A REST handler's `getRequest()` gives another class, which cannot be told from WebRequest without core. */
const restRequest = each(
  'getQueryParams getPostParams getPathParams getPathParam getCookieParams getHeaderLine',
  source('request'),
);

const request = {
  ...each('getRequestURL getFullRequestURL', OWN_URL),
  ...distinctive,
  ...restRequest,
  ...each(
    `getText getArray getValues getValueNames getCookie getCrossSiteCookie getGlobalRequestURL getRequestPathSuffix
     getFileName getAllHeaders getHeader getAcceptLang`,
    source('request'),
  ),
  getUpload: { ...CLEAN, returns: 'WebRequestUpload' },
  ...each('getInt getIntOrNull getFloat getBool getFuzzyBool getCheck wasPosted', { returns: 'int|float|bool|null' }),
  ...each(
    'getIntArray getIP getMethod appendQueryValue appendQueryArray setVal getLimitOffsetForUser getFileTempname',
    CLEAN,
  ),
};

/** Core sets the global, so an extension alone does not show its class. */
function holding(className: string): Superglobal {
  return { initial: () => modify(ofType(Type.Object), { classes: [className.toLowerCase()] }) };
}

export const input: Model = {
  sources: ['environment', 'session', 'process'],
  storedDanger: STORED,
  functions: each('wfMessage wfMessageFallback', makesMessage),
  library: constants(/(?:^|\\)message$/, { FORMAT_TEXT: 'text', FORMAT_PLAIN: 'plain' }),
  superglobals: { wgRequest: holding('WebRequest'), wgOut: holding('OutputPage') },
  classes: [
    inNamespace('MediaWiki\\Message', 'Message', message),
    extending('Message', 'MediaWiki\\Language', 'RawMessage'),
    extending('Message', 'MediaWiki\\Api', 'ApiMessage ApiRawMessage'),
    inNamespace('Wikimedia\\Message', 'MessageValue', { rawParams }),
    inNamespace('MediaWiki\\Request', 'WebRequest', request),
    extending('WebRequest', 'MediaWiki\\Request', 'FauxRequest DerivativeRequest'),
    inNamespace('MediaWiki\\Request', 'WebRequestUpload', each('getName getType', source('request'))),
    { 'MediaWiki\\Rest\\RequestInterface': { methods: restRequest } },
    inNamespace('MediaWiki\\Language', 'Language', each('formatNum formatNumNoSeparators', passes('0'))),
    // It is one of the table's own columns.
    inNamespace('MediaWiki\\Pager', 'TablePager', { getIndexField: CLEAN }),
    inNamespace('MediaWiki\\Language', 'MessageLocalizer', { msg: makesMessage }),
    inNamespace('MediaWiki\\Context', 'ContextSource RequestContext', { msg: makesMessage }),
  ],
  unknownMethods: {
    ...distinctive,
    ...each(
      'getText getArray getValues getCookie getHeader',
      onlyIf(heldIn(/req(?:uest)?$/i), (call) => call.source('request')),
    ),
    ...each('getInt getIntOrNull getBool getCheck', { returns: 'int|bool|null' }),
    msg: makesMessage,
    getRequest: { ...CLEAN, returns: 'WebRequest' },
    // As unknown code, they would return all that the special page, action or skin holds.
    ...each('getContext getConfig getUser getAuthority getLanguage getSkin getTitle getPageTitle', CLEAN),
  },
};
