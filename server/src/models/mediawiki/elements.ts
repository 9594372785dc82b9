/* Html, Xml and Sanitizer. They write entities, and know nothing of links, handlers or scripts. */
import {
  AS_MARKUP,
  CLEAN,
  constant,
  Context,
  decoding,
  each,
  elementsOf,
  escapes,
  escaping,
  flows,
  isDefinite,
  isFreshInput,
  join,
  keeping,
  keysOf,
  Kind,
  mapOf,
  modify,
  ofType,
  onlyConstant,
  partAt,
  passes,
  shapeOf,
  someTaint,
  textOf,
  truthOf,
  Type,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Selector,
  type Value,
} from '../../plugin';
import { safeIn } from '../php/characters';
import { asJson, entities } from '../php/escapers';
import { flag } from '../php/flags';
import { constants, inNamespace } from './names';

/** It does no harm to such a step if the text was escaped before. */
function once(flow: Flow): Flow {
  return { ...flow, kinds: Kind.Tainted & ~Kind.Html };
}

/** In a harmless place of the markup that is returned. */
const ENCLOSED = once(escaping(Kind.Html));
const ATTRIBUTE = once(entities('"\''));
const TEXT = once(entities(''));
const RAW = keeping(Kind.Tainted);
const JSON_FOR_PAGE = once(asJson(constant(flag('JSON_HEX_TAG') | flag('JSON_HEX_AMP'))));

/** Returns HTML, in which `text` is escaped, `html` stands as it is, and all other arguments are harmless attributes. */
function markup({ text = [], html = [] }: { text?: readonly number[]; html?: readonly number[] } = {}): CallModel {
  const flowAt = (position: number): Flow => (html.includes(position) ? RAW : ENCLOSED);
  const positions = Array.from({ length: 7 }, (_, position): [Selector, Flow] => [String(position), flowAt(position)]);
  return {
    passes: Object.fromEntries(positions),
    sinks: Object.fromEntries(text.map((position) => [position, Kind.Escaped])),
    adds: Kind.Escaped,
  };
}

type Parts = readonly (Value | string)[];

function joined(call: Call, parts: Parts): Value {
  return call.concat(parts.map((part) => (typeof part === 'string' ? constant(part) : part)));
}

/** Markup, which must not be escaped again. */
function written(call: Call, parts: Parts): Value {
  const text = joined(call, parts);
  return modify(text, {
    constants: undefined,
    text: textOf(text),
    taints: join(text, call.declared(Kind.Escaped)).taints,
  });
}

function attribute(call: Call, name: string, value: Value): Parts {
  return [` ${name}="`, call.text(value, ATTRIBUTE), '"'];
}

/** Names are written as they are. They count only where they plainly come from the request, as a tag hook's do. */
function attributes(call: Call, list: Value): Parts {
  if (!someTaint(list)) return [];
  const { known, rest } = shapeOf(list);
  const names = call.text(keysOf(list), RAW);
  return [
    ...[...known].flatMap(([name, value]) => (someTaint(value) ? attribute(call, name, value) : [])),
    ...(list.taints.length > 0 && !known.has('href') ? attribute(call, 'href', partAt(list, 'href')) : []),
    ...attribute(call, 'title', join(rest, modify(list, { shape: undefined }))),
    ' ',
    modify(names, { taints: names.taints.filter((taint) => isFreshInput(taint) && taint.origin.name === 'request') }),
  ];
}

/** Its arguments are the name, the attributes and, if it has a flow for that, the content. */
function element(content?: Flow): CallModel {
  return {
    sinks: content === TEXT ? { 2: Kind.Escaped } : {},
    evaluate(call) {
      const known = onlyConstant(call.arg(0));
      const name = typeof known === 'string' ? [known] : ['x', call.text(call.arg(0), RAW)];
      const start = ['<', ...name, ...attributes(call, call.arg(1)), '>'];
      return written(call, content ? [...start, call.text(call.arg(2), content), '</', ...name, '>'] : start);
    },
  };
}

function around(before: string, flow: Flow, after: string): CallModel {
  return { evaluate: (call) => written(call, [before, call.text(call.arg(0), flow), after]) };
}

export const linkedScript = around('<script src="', ATTRIBUTE, '"></script>');

export const externalLink: CallModel = {
  evaluate(call) {
    const escapesText = !isDefinite(call.arg(2)) || truthOf(call.arg(2)) === true;
    if (escapesText) call.check(1, Kind.Escaped);
    const label = call.text(call.arg(1), escapesText ? ENCLOSED : undefined);
    return joined(call, ['<a', ...attribute(call, 'href', call.arg(0)), '>', label, '</a>']);
  },
};

const script = {
  encodeJsVar: flows(JSON_FOR_PAGE),
  encodeJsCall: {
    evaluate: (call) => joined(call, [call.text(call.arg(0), RAW), '(', call.text(call.arg(1), JSON_FOR_PAGE), ');']),
  } satisfies CallModel,
};

const shared = {
  ...script,
  element: element(TEXT),
  openElement: element(),
  closeElement: around('</', RAW, '>'),
  expandAttributes: { evaluate: (call) => written(call, attributes(call, call.arg(0))) } satisfies CallModel,
  textarea: markup({ text: [1] }),
};

const html = {
  ...shared,
  rawElement: element(RAW),
  inlineScript: around('<script>', RAW, '</script>'),
  inlineStyle: around('<style>', RAW, '</style>'),
  linkedScript,
  ...each('noticeBox warningBox successBox', markup({ html: [0] })),
  errorBox: markup({ html: [0], text: [1] }),
  ...each('label linkButton', markup({ text: [0] })),
  ...each('input check radio hidden submitButton linkedStyle namespaceSelector', markup()),
};

const xml = {
  ...shared,
  tags: element(RAW),
  elementClean: shared.element,
  buildForm: markup({ html: [0] }),
  ...each('span label option inputLabel inputLabelSep checkLabel radioLabel', markup({ text: [0] })),
  wrapClass: markup({ html: [0, 2] }),
  fieldset: markup({ text: [0], html: [1] }),
  ...each(
    'input password check radio submitButton listDropDown monthSelector dateMenu languageSelector buildTable buildTableRow',
    markup(),
  ),
  escapeTagsOnly: flows(entities('"')),
};

const sanitizer = {
  ...each('removeHTMLtags removeSomeTags', { ...flows(once(AS_MARKUP)), adds: Kind.Escaped }),
  internalRemoveHtmlTags: flows(once(AS_MARKUP)),
  escapeHtmlAllowEntities: flows(ATTRIBUTE),
  ...each('encodeAttribute safeEncodeAttribute', {
    ...flows(entities('"\'')),
    sinks: { 0: Kind.Escaped },
    adds: Kind.Escaped,
  }),
  fixTagAttributes: flows(ENCLOSED),
  safeEncodeTagAttributes: escapes(Kind.Html),
  // They keep the attributes that wikitext may have, with harmless links and styles. Those are yet to be escaped.
  ...each<CallModel>('validateTagAttributes validateAttributes', {
    evaluate: (call) =>
      mapOf(ofType(Type.String), call.text(elementsOf(call.arg(0)), safeIn(Context.UrlScheme | Context.Css))),
  }),
  // It leaves no punctuation but hyphens and underscores.
  escapeClass: escapes(Kind.Tainted),
  ...each('stripAllTags decodeCharReferences decodeCharReferencesAndNormalize decodeTagAttributes normalizeCss', {
    passes: { 0: decoding(Kind.Html) },
  }),
  checkCss: {
    evaluate: (call) => call.text(call.text(call.arg(0), decoding(Kind.Html)), safeIn(Context.Css)),
  } satisfies CallModel,
  ...each('normalizeCharReferences armorFrenchSpaces escapeCombiningChar', passes('0')),
  validateEmail: { returns: 'bool' },
  // HTML5 ids keep every character but white space.
  ...each('escapeIdForAttribute escapeIdForLink escapeIdForExternalInterwiki', flows(RAW)),
};

const XMLMETA_OK = 2;

/** It leaves slashes, and escapes angle brackets unless it is told not to. */
const encodesJson: CallModel = {
  evaluate(call) {
    const keepsTags = Number(onlyConstant(call.arg(2))) & XMLMETA_OK;
    return call.text(call.arg(0), keepsTags ? asJson(constant(flag('JSON_UNESCAPED_SLASHES'))) : JSON_FOR_PAGE);
  },
};

export const elements: Model = {
  // It writes entities for the signs of wikitext, which include those of HTML.
  functions: { wfEscapeWikiText: flows(entities('"\'')) },
  library: constants(/(?:^|\\)formatjson$/, { UTF8_OK: 1, XMLMETA_OK, ALL_OK: 3 }),
  classes: [
    inNamespace('MediaWiki\\Html', 'Html', html),
    inNamespace('MediaWiki\\Xml', 'Xml', xml),
    inNamespace('MediaWiki\\Parser', 'Sanitizer', sanitizer),
    inNamespace('MediaWiki\\Json', 'FormatJson', { encode: encodesJson }),
    // What a template leaves unescaped cannot be seen from PHP.
    inNamespace('MediaWiki\\Html', 'TemplateParser', { processTemplate: CLEAN }),
  ],
};
