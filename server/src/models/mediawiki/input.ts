/* Requests, and interface messages, which a wiki's users can edit. */
import { CLEAN, each, Kind, passes, sink, source, type CallModel, type Model } from '../../plugin';
import { inNamespace } from './names';

const makesMessage: CallModel = { ...CLEAN, returns: 'Message' };
/** MediaWiki keeps file names and serialized objects in its database, and phan-taint-check is silent on both there. */
const STORED = Kind.Classic & ~(Kind.FileAccess | Kind.Serialize);

const message = {
  __construct: CLEAN,
  ...each('text plain', source('database')),
  ...each('parse parseAsBlock escaped __toString', { ...CLEAN, adds: Kind.Escaped }),
  rawParams: { ...sink(Kind.Html, '0...'), returns: 'static' },
  rawParam: sink(Kind.Html, '0'),
  ...each(
    `params numParams durationParams expiryParams dateTimeParams dateParams timeParams timeperiodParams sizeParams
     bitrateParams plaintextParams setContext inLanguage inContentLanguage useDatabase title page`,
    { ...CLEAN, returns: 'static' },
  ),
  ...each('newFromKey newFromSpecifier newFallbackSequence', makesMessage),
};

const request = {
  ...each(
    `getRawVal getVal getText getArray getValues getValueNames getQueryValues getQueryValuesOnly getPostValues
     getRawQueryString getRawPostString getRawInput getCookie getCrossSiteCookie getRequestURL getFullRequestURL
     getFileName getAllHeaders getHeader getAcceptLang`,
    source('request'),
  ),
  ...each('getInt getIntOrNull getFloat getBool getFuzzyBool getCheck wasPosted', { returns: 'int|float|bool|null' }),
  ...each('getIntArray getIP getMethod appendQueryValue appendQueryArray setVal', CLEAN),
};

export const input: Model = {
  sources: ['environment', 'session', 'process'],
  storedDanger: STORED,
  functions: each('wfMessage wfMessageFallback', makesMessage),
  classes: [
    inNamespace('MediaWiki\\Message', 'Message', message),
    inNamespace('MediaWiki\\Request', 'WebRequest', request),
    // It checks each parameter against its declared type, and its result is no source to phan-taint-check.
    inNamespace('MediaWiki\\Api', 'ApiBase', each('extractRequestParams getParameter', CLEAN)),
    inNamespace('MediaWiki\\Language', 'Language', each('formatNum formatNumNoSeparators', passes('0'))),
    // Titles and user names have no angle brackets, and those of all pages and users would share one pool.
    inNamespace(
      'MediaWiki\\Title',
      'Title TitleFactory',
      each('makeTitle makeTitleSafe newFromText newFromTextThrow newFromDBkey newFromURL', {
        ...CLEAN,
        returns: 'Title|MediaWiki\\Title\\Title|null',
      }),
    ),
    inNamespace('MediaWiki\\User', 'User UserFactory', {
      newFromName: { ...CLEAN, returns: 'User|MediaWiki\\User\\User|null' },
    }),
    // It is one of the table's own columns.
    inNamespace('MediaWiki\\Pager', 'TablePager', { getIndexField: CLEAN }),
    inNamespace('MediaWiki\\Language', 'MessageLocalizer', { msg: makesMessage }),
    inNamespace('MediaWiki\\Context', 'ContextSource RequestContext', { msg: makesMessage }),
  ],
  unknownMethods: { msg: makesMessage, getRequest: { ...CLEAN, returns: 'WebRequest' } },
};
