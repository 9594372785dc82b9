/* The page, links, widgets and the parser. */
import {
  CLEAN,
  constant,
  Context,
  each,
  escapes,
  flows,
  keeping,
  Kind,
  ofType,
  passes,
  sink,
  Type,
  UNKNOWN,
  type CallModel,
  type Model,
} from '../../plugin';
import { safeIn } from '../php/characters';
import { URL_ENCODING } from '../php/escapers';
import { externalLink, linkedScript } from './elements';
import { inNamespace, isA, onlyIf } from './names';

const SAFE_HTML: CallModel = { ...CLEAN, adds: Kind.Escaped };
const KEEPS_TEXT = passes('0');
const OUTPUTS = sink(Kind.Html, '0');

/** By these names alone, the receiver is the page. */
const pageSinks: Record<string, CallModel> = {
  ...each('addHTML prependHTML addHeadItems setIndicators addSubtitle showFatalError', OUTPUTS),
  addInlineScript: { ...CLEAN, sinks: { 0: { kinds: Kind.Html, start: Context.ScriptCode } } },
  addInlineStyle: { ...CLEAN, sinks: { 0: { kinds: Kind.Html, start: Context.Css } } },
};
const pageParsers = each('parseAsContent parseAsInterface parseInlineAsInterface', SAFE_HTML);

const outputPage: Record<string, CallModel> = {
  redirect: sink(Kind.Redirect, '0'),
  ...pageSinks,
  ...pageParsers,
  ...each('addScript setSubtitle', OUTPUTS),
  addElement: { ...CLEAN, sinks: { 0: Kind.Html, 2: Kind.Escaped } },
  addHeadItem: sink(Kind.Html, '1'),
  addScriptFile: { ...CLEAN, evaluate: (call) => void call.check(0, Kind.Html, linkedScript.evaluate?.(call)) },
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
const rendersExternalLink: CallModel = {
  ...SAFE_HTML,
  sinks: { 1: { kinds: Kind.Escaped, part: (text) => (text.classes.length > 0 ? UNKNOWN : text) } },
};

function rawLink(selectors: string): CallModel {
  return { passes: each(selectors, keeping(Kind.Tainted)), adds: Kind.Escaped };
}

/** A query is encoded if it is an array. */
const url: CallModel = {
  evaluate: (call) =>
    call.concat([
      constant('/index.php?'),
      call.text(call.arg(0).type === Type.Array ? UNKNOWN : call.arg(0), keeping(Kind.Tainted)),
    ]),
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
    wfUrlencode: flows(URL_ENCODING),
    wfArrayToCgi: CLEAN,
    wfAppendQuery: {
      evaluate: (call) =>
        call.concat([call.arg(0), constant('?'), call.arg(1).type === Type.String ? call.arg(1) : ofType(Type.String)]),
    },
  },
  classes: [
    inNamespace('MediaWiki\\Xml', 'XmlSelect', {
      ...each('__construct addOption addOptions', CLEAN),
      getHTML: SAFE_HTML,
    }),
    each(`OOUI\\HtmlSnippet ${CODEX}\\Component\\HtmlSnippet`, { methods: each('__construct setContent', OUTPUTS) }),
    {
      [`${CODEX}\\Utility\\Codex`]: {
        methods: { htmlSnippet: { ...OUTPUTS, returns: `${CODEX}\\Component\\HtmlSnippet` } },
      },
    },
    inNamespace('MediaWiki\\Output', 'OutputPage', outputPage),
    inNamespace('Wikimedia\\HtmlArmor', 'HtmlArmor', { __construct: OUTPUTS }),
    inNamespace('MediaWiki\\Linker', 'Linker', {
      makeExternalLink: externalLink,
      // The caption is the parser's, which has sanitized it.
      ...each('makeImageLink makeThumbLinkObj makeThumbLink2 makeBrokenImageLinkObj', SAFE_HTML),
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
      makeExternalLink: rendersExternalLink,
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
    // The texts that are compared are escaped, also by an external program.
    inNamespace('MediaWiki\\Diff', 'SlotDiffRenderer TextSlotDiffRenderer', each('getDiff getTextDiff', CLEAN)),
    inNamespace('MediaWiki\\Diff', 'DifferenceEngine', { setContent: CLEAN }),
    // They give an address with a known scheme, or that of a page.
    inNamespace('MediaWiki\\Skin', 'Skin', {
      makeInternalOrExternalUrl: flows(safeIn(Context.UrlScheme)),
      ...each('makeUrl makeSpecialUrl makeSpecialUrlSubpage makeMainPageUrl', CLEAN),
    }),
    // The operator lists the wikis of a farm, and the name of the page is encoded.
    inNamespace('MediaWiki\\WikiMap', 'WikiMap', each('getForeignURL getWiki', CLEAN)),
    // Only a pager with a `makeLink` of its own sets one, and that gets the text to escape.
    inNamespace('MediaWiki\\Navigation', 'PagerNavigationBuilder', {
      setMakeLinkCallback: { ...CLEAN, returns: 'static' },
    }),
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
    makeExternalLink: rendersExternalLink,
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
