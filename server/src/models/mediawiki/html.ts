/* Building and sending HTML. */
import {
  CLEAN,
  constant,
  decoding,
  each,
  escapes,
  escapesHtml,
  escaping,
  flows,
  isDefinite,
  keeping,
  Kind,
  ofType,
  passes,
  sink,
  truthOf,
  Type,
  UNKNOWN,
  type CallModel,
  type Flow,
  type Model,
  type Selector,
} from '../../plugin';
import { ENCODING } from '../php/escapers';
import { inNamespace, isA, onlyIf } from './names';

/** Attributes are escaped, and it does no harm if they were before. */
const ATTRIBUTES: Flow = { ...escaping(Kind.Html), kinds: Kind.Tainted & ~Kind.Html };

/** Returns HTML, in which `text` is escaped, `html` stands as it is, and all other arguments are attributes. */
function markup({ text = [], html = [] }: { text?: readonly number[]; html?: readonly number[] } = {}): CallModel {
  const flowAt = (position: number): Flow => (html.includes(position) ? keeping(Kind.Tainted) : ATTRIBUTES);
  const positions = Array.from({ length: 7 }, (_, position): [Selector, Flow] => [String(position), flowAt(position)]);
  return {
    passes: Object.fromEntries(positions),
    sinks: Object.fromEntries(text.map((position) => [position, Kind.Escaped])),
    adds: Kind.Escaped,
  };
}

const SAFE_HTML: CallModel = { ...CLEAN, adds: Kind.Escaped };
const KEEPS_TEXT = passes('0');
const OUTPUTS = sink(Kind.Html, '0');

const makeExternalLink: CallModel = {
  evaluate(call) {
    const escapesText = !isDefinite(call.arg(2)) || truthOf(call.arg(2)) === true;
    if (escapesText) call.check(1, Kind.Escaped);
    return call.concat([
      call.text(call.arg(0), ATTRIBUTES),
      call.text(call.arg(1), escapesText ? ATTRIBUTES : undefined),
    ]);
  },
};

const html = {
  rawElement: markup({ html: [0, 2] }),
  element: markup({ html: [0], text: [2] }),
  ...each('openElement closeElement noticeBox warningBox successBox inlineScript inlineStyle', markup({ html: [0] })),
  errorBox: markup({ html: [0], text: [1] }),
  ...each('label linkButton', markup({ text: [0] })),
  textarea: markup({ text: [1] }),
  ...each(
    'expandAttributes input check radio hidden submitButton linkedScript linkedStyle namespaceSelector',
    markup(),
  ),
  encodeJsVar: markup(),
  encodeJsCall: markup({ html: [0] }),
};

const xml = {
  tags: html.rawElement,
  ...each('element elementClean', html.element),
  ...each('openElement closeElement encodeJsCall buildForm', markup({ html: [0] })),
  ...each('span label option inputLabel inputLabelSep checkLabel radioLabel', markup({ text: [0] })),
  wrapClass: markup({ html: [0, 2] }),
  fieldset: markup({ text: [0], html: [1] }),
  textarea: html.textarea,
  ...each(
    `expandAttributes input password check radio submitButton listDropDown encodeJsVar monthSelector dateMenu
     languageSelector buildTable buildTableRow`,
    markup(),
  ),
  escapeTagsOnly: escapes(Kind.Html),
};

const sanitizer = {
  ...each('removeHTMLtags removeSomeTags', { passes: { 0: ATTRIBUTES }, adds: Kind.Escaped }),
  ...each('internalRemoveHtmlTags escapeHtmlAllowEntities fixTagAttributes', { passes: { 0: ATTRIBUTES } }),
  ...each('encodeAttribute safeEncodeAttribute', escapesHtml()),
  safeEncodeTagAttributes: escapes(Kind.Html),
  // It leaves no punctuation but hyphens and underscores.
  escapeClass: escapes(Kind.Tainted),
  ...each(
    'stripAllTags decodeCharReferences decodeCharReferencesAndNormalize decodeTagAttributes checkCss normalizeCss',
    {
      passes: { 0: decoding(Kind.Html) },
    },
  ),
  ...each('normalizeCharReferences armorFrenchSpaces escapeCombiningChar', KEEPS_TEXT),
  validateEmail: { returns: 'bool' },
  // HTML5 ids keep every character but white space.
  ...each('escapeIdForAttribute escapeIdForLink escapeIdForExternalInterwiki', {
    passes: { 0: keeping(Kind.Tainted) },
  }),
};

/** By these names alone, the receiver is the page. */
const pageSinks = each(
  'addHTML prependHTML addInlineScript addInlineStyle addHeadItems setIndicators addSubtitle showFatalError',
  OUTPUTS,
);
const pageParsers = each('parseAsContent parseAsInterface parseInlineAsInterface', SAFE_HTML);

const outputPage = {
  redirect: sink(Kind.Redirect, '0'),
  ...pageSinks,
  ...pageParsers,
  ...each('addScript setSubtitle', OUTPUTS),
  addElement: { ...CLEAN, sinks: { 0: Kind.Html, 2: Kind.Escaped } },
  addHeadItem: sink(Kind.Html, '1'),
  ...each(
    `addWikiTextAsInterface addWikiTextAsContent wrapWikiTextAsInterface addWikiMsg addWikiMsgArray wrapWikiMsg
     setPageTitle setHTMLTitle addJsConfigVars addModules addModuleStyles`,
    CLEAN,
  ),
};

/** The text is escaped unless it is `HtmlArmor`, which is checked where that is made. */
const link: CallModel = { ...SAFE_HTML, sinks: { 1: Kind.Escaped } };
const links = each('makeLink makeKnownLink makeBrokenLink makePreloadedLink', link);
/** Unlike Linker's, it always escapes, and takes a message too. */
const externalLink: CallModel = {
  ...SAFE_HTML,
  sinks: { 1: { kinds: Kind.Escaped, part: (text) => (text.classes.length > 0 ? UNKNOWN : text) } },
};

function rawLink(selectors: string): CallModel {
  return { passes: each(selectors, keeping(Kind.Tainted)), adds: Kind.Escaped };
}

/** A query is encoded if it is an array. */
const url: CallModel = {
  evaluate: (call) => call.text(call.arg(0).type === Type.Array ? UNKNOWN : call.arg(0), keeping(Kind.Tainted)),
};

const parserOutput = {
  ...each('getText getRawText getContentHolderText', SAFE_HTML),
  // Unlike OutputPage's, `addHeadItem` has the HTML first.
  addHeadItem: OUTPUTS,
  setIndicator: sink(Kind.Html, '1'),
};
const makesParserOutput: CallModel = { ...CLEAN, returns: 'ParserOutput' };
/** What is half parsed may still be used as wikitext. */
const tagParsers = { recursiveTagParse: CLEAN, recursiveTagParseFully: SAFE_HTML };

const CODEX = 'Wikimedia\\Codex';

/** OOUI and Codex escape all that they are given, except `HtmlSnippet`, which is checked where that is made. */
function widgetMethod(className: string, name: string): CallModel | undefined {
  if (className === 'wikimedia\\codex\\utility\\codex') return { ...CLEAN, returns: `${CODEX}\\Contract\\Component` };
  if (!/^(?:ooui|wikimedia\\codex\\(?:component|contract))\\/.test(className)) return undefined;
  if (/^(?:__construct|(?:__)?tostring|gethtml)$/.test(name)) return CLEAN;
  return /^(?:set|add|append|prepend|build$)/.test(name) ? { ...CLEAN, returns: 'static' } : undefined;
}

export const htmlOutput: Model = {
  methodNamed: widgetMethod,
  functions: {
    wfEscapeWikiText: escapes(Kind.Html),
    wfUrlencode: flows(ENCODING),
    wfArrayToCgi: CLEAN,
    wfAppendQuery: {
      evaluate: (call) =>
        call.concat([call.arg(0), constant('?'), call.arg(1).type === Type.String ? call.arg(1) : ofType(Type.String)]),
    },
  },
  classes: [
    inNamespace('MediaWiki\\Html', 'Html', html),
    inNamespace('MediaWiki\\Xml', 'Xml', xml),
    inNamespace('MediaWiki\\Xml', 'XmlSelect', {
      ...each('__construct addOption addOptions', CLEAN),
      getHTML: SAFE_HTML,
    }),
    // What a template leaves unescaped cannot be seen from PHP.
    inNamespace('MediaWiki\\Html', 'TemplateParser', { processTemplate: CLEAN }),
    each(`OOUI\\HtmlSnippet ${CODEX}\\Component\\HtmlSnippet`, { methods: each('__construct setContent', OUTPUTS) }),
    {
      [`${CODEX}\\Utility\\Codex`]: {
        methods: { htmlSnippet: { ...OUTPUTS, returns: `${CODEX}\\Component\\HtmlSnippet` } },
      },
    },
    inNamespace('MediaWiki\\Parser', 'Sanitizer', sanitizer),
    inNamespace('MediaWiki\\Output', 'OutputPage', outputPage),
    inNamespace('Wikimedia\\HtmlArmor', 'HtmlArmor', { __construct: OUTPUTS }),
    inNamespace('MediaWiki\\Linker', 'Linker', {
      makeExternalLink,
      ...each('link linkKnown makeMediaLinkObj', rawLink('1')),
      makeSelfLinkObj: rawLink('1 3 4'),
      makeMediaLinkFile: rawLink('2'),
      ...each(
        `userLink userToolLinks userToolLinksRedContribs userTalkLink blockLink emailLink formatComment commentBlock
         revComment revUserTools revUserLink makeExternalImage specialLink revDeleteLink getRevDeleteLink
         formatRevisionSize generateRollback`,
        SAFE_HTML,
      ),
    }),
    inNamespace('MediaWiki\\Linker', 'LinkRenderer', {
      ...links,
      makeExternalLink: externalLink,
      ...each('makeUserLink makeRedirectHeader', SAFE_HTML),
    }),
    inNamespace('MediaWiki\\Linker', 'UserLinkRenderer', { userLink: SAFE_HTML }),
    inNamespace(
      'MediaWiki\\CommentFormatter',
      'CommentFormatter',
      each('format formatBlock formatRevision formatLinks formatStrings formatRevisions', SAFE_HTML),
    ),
    inNamespace('MediaWiki\\Parser', 'ParserOutput', parserOutput),
    inNamespace('MediaWiki\\CommentFormatter', 'CommentParser', { preprocess: SAFE_HTML, finalize: KEEPS_TEXT }),
    // They write angle brackets in strings as escapes.
    inNamespace(
      'MediaWiki\\ResourceLoader',
      'ResourceLoader',
      each('encodeJsonForScript makeConfigSetScript', escapes(Kind.Html)),
    ),
    // Wikitext stays wikitext. What the parser adds to it is sanitized with the rest.
    inNamespace('MediaWiki\\Parser', 'Parser', {
      ...tagParsers,
      ...each('parse getOutput', makesParserOutput),
      ...each('replaceVariables preprocess normalizeLinkUrl', KEEPS_TEXT),
    }),
    inNamespace('MediaWiki\\Parser', 'StripState', {
      ...each('addGeneral addNoWiki', CLEAN),
      ...each('unstripGeneral unstripNoWiki unstripBoth killMarkers', KEEPS_TEXT),
    }),
  ],
  unknownMethods: {
    ...pageSinks,
    ...pageParsers,
    ...tagParsers,
    ...links,
    makeExternalLink: externalLink,
    ...each('getLocalURL getFullURL getLinkURL getCanonicalURL', url),
    // As unknown code, they would return all that the pager holds.
    ...each(
      'getBody getNavigationBar',
      onlyIf(isA(/pager$/), (call) => call.concat([])),
    ),
    ...each('beginRecentChangesList recentChangesLine endRecentChangesList', CLEAN),
    // These are sinks only without core, whose own calls of them carry the merged text of all pages.
    insertStripItem: OUTPUTS,
    ...each(
      'setText setRawText setContentHolderText',
      onlyIf(isA(/(?:^|\\)parseroutput$/), (call) => void call.check(0, Kind.Html)),
    ),
    getParser: { ...CLEAN, returns: 'Parser' },
    getParserOutput: makesParserOutput,
    getCommentFormatter: { ...CLEAN, returns: 'MediaWiki\\CommentFormatter\\CommentFormatter' },
    getOutput: { ...CLEAN, returns: 'OutputPage' },
    getLinkRenderer: { ...CLEAN, returns: 'MediaWiki\\Linker\\LinkRenderer' },
  },
};
