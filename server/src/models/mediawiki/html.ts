/* Building and sending HTML. */
import {
  CLEAN,
  decoding,
  each,
  escapes,
  escapesHtml,
  escaping,
  isDefinite,
  keeping,
  Kind,
  passes,
  sink,
  truthOf,
  Type,
  type CallModel,
  type Flow,
  type Model,
  type Selector,
} from '../../plugin';
import { inNamespace } from './names';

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
  ...each('encodeJsVar encodeJsCall', markup()),
};

const xml = {
  tags: html.rawElement,
  ...each('element elementClean', html.element),
  ...each('openElement closeElement', markup({ html: [0] })),
  ...each('span label option inputLabel checkLabel radioLabel', markup({ text: [0] })),
  wrapClass: markup({ html: [0, 2] }),
  fieldset: markup({ text: [0], html: [1] }),
  textarea: html.textarea,
  ...each('expandAttributes input password check radio submitButton listDropDown encodeJsVar encodeJsCall', markup()),
};

const sanitizer = {
  ...each('removeHTMLtags internalRemoveHtmlTags removeSomeTags escapeHtmlAllowEntities fixTagAttributes', {
    passes: { 0: ATTRIBUTES },
  }),
  ...each('encodeAttribute safeEncodeAttribute', escapesHtml()),
  ...each('safeEncodeTagAttributes escapeClass', escapes(Kind.Html)),
  ...each('stripAllTags decodeCharReferences decodeCharReferencesAndNormalize decodeTagAttributes', {
    passes: { 0: decoding(Kind.Html) },
  }),
  normalizeCharReferences: passes('0'),
  // HTML5 ids keep every character but white space.
  ...each('escapeIdForAttribute escapeIdForLink escapeIdForExternalInterwiki', {
    passes: { 0: keeping(Kind.Tainted) },
  }),
};

const outputPage = {
  ...each('addHTML prependHTML addScript addInlineScript addInlineStyle addHeadItems setIndicators', OUTPUTS),
  addHeadItem: sink(Kind.Html, '1'),
  ...each('parseAsContent parseAsInterface parseInlineAsInterface', SAFE_HTML),
  ...each(
    `addWikiTextAsInterface addWikiTextAsContent wrapWikiTextAsInterface addWikiMsg addWikiMsgArray wrapWikiMsg
     setPageTitle setHTMLTitle addJsConfigVars addModules addModuleStyles`,
    CLEAN,
  ),
};

/** The text is escaped unless it is `HtmlArmor`, which is checked where that is made. */
const link: CallModel = { ...SAFE_HTML, sinks: { 1: Kind.Escaped } };
const rawLink: CallModel = { passes: { 1: keeping(Kind.Tainted) }, adds: Kind.Escaped };

export const htmlOutput: Model = {
  functions: {
    wfEscapeWikiText: escapes(Kind.Html),
    wfUrlencode: { passes: { 0: { ...escaping(Kind.Tainted), kinds: Kind.None } } },
    wfArrayToCgi: CLEAN,
    wfAppendQuery: { evaluate: (call) => (call.arg(1).type === Type.Array ? call.text(call.arg(0)) : undefined) },
  },
  classes: [
    inNamespace('MediaWiki\\Html', 'Html', html),
    inNamespace('MediaWiki\\Xml', 'Xml', xml),
    inNamespace('MediaWiki\\Parser', 'Sanitizer', sanitizer),
    inNamespace('MediaWiki\\Output', 'OutputPage', outputPage),
    inNamespace('Wikimedia\\HtmlArmor', 'HtmlArmor', { __construct: OUTPUTS }),
    inNamespace('MediaWiki\\Linker', 'Linker', {
      makeExternalLink,
      ...each('link linkKnown makeSelfLinkObj', rawLink),
      ...each(
        'userLink userToolLinks userTalkLink formatComment commentBlock revComment revUserTools revUserLink',
        SAFE_HTML,
      ),
    }),
    inNamespace(
      'MediaWiki\\Linker',
      'LinkRenderer',
      each('makeLink makeKnownLink makeBrokenLink makePreloadedLink', link),
    ),
    inNamespace(
      'MediaWiki\\CommentFormatter',
      'CommentFormatter',
      each('format formatBlock formatRevision formatLinks', SAFE_HTML),
    ),
    inNamespace('MediaWiki\\Parser', 'ParserOutput', each('getText getRawText', SAFE_HTML)),
    inNamespace('MediaWiki\\CommentFormatter', 'CommentParser', { preprocess: SAFE_HTML, finalize: KEEPS_TEXT }),
    // They write angle brackets in strings as escapes.
    inNamespace(
      'MediaWiki\\ResourceLoader',
      'ResourceLoader',
      each('encodeJsonForScript makeConfigSetScript', escapes(Kind.Html)),
    ),
    // Wikitext stays wikitext. What the parser adds to it is sanitized with the rest.
    inNamespace('MediaWiki\\Parser', 'Parser', {
      ...each('recursiveTagParse recursiveTagParseFully', CLEAN),
      ...each('replaceVariables preprocess normalizeLinkUrl', KEEPS_TEXT),
    }),
    inNamespace('MediaWiki\\Parser', 'StripState', {
      ...each('addGeneral addNoWiki', CLEAN),
      ...each('unstripGeneral unstripNoWiki unstripBoth killMarkers', KEEPS_TEXT),
    }),
  ],
  unknownMethods: {
    ...each('addHTML prependHTML', OUTPUTS),
    getOutput: { ...CLEAN, returns: 'OutputPage' },
    getLinkRenderer: { ...CLEAN, returns: 'MediaWiki\\Linker\\LinkRenderer' },
  },
};
