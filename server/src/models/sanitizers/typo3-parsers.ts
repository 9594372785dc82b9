/* The HTML parsers of TYPO3's core. Only `HTMLcleaner` removes anything dangerous; the rest split and rewrite. */
import {
  arrayOf,
  constant,
  Context,
  decoding,
  definite,
  each,
  escaping,
  isDefinite,
  join,
  Kind,
  listOf,
  modify,
  NOTHING,
  onlyConstant,
  partAt,
  scalarText,
  tupleOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { admitsAttribute, admitsScript, isRisky, isScript } from './markup';
import { sanitized, stateful } from './policy';
import { entriesOf, itemsOf, mayBeOn, namesIn } from './settings';

const NAMESPACE = 'TYPO3\\CMS\\Core\\Html\\';
const SIMPLE_PARSER = `${NAMESPACE}SimpleParser`;
const NO_ATTRIBUTES = arrayOf(new Map([['allowedAttribs', constant('0')]]));

function isBlank(option: Value): boolean {
  const scalar = onlyConstant(option);
  return scalar !== undefined && scalarText(scalar) === '';
}

function faultOfTag(tag: string, options: Value): string | undefined {
  const keepsAll = `Without allowedAttribs or noAttrib, ${tag === '' ? 'each tag' : `<${tag}>`} keeps every attribute, such as onclick.`;
  if (!(options.type & Type.Array)) return options.type & ~(Type.Null | Type.Unset) ? keepsAll : undefined;
  if (mayBeOn(partAt(options, 'protect'))) return undefined;
  if (isScript(tag)) return admitsScript('The list of tags');
  if (!isBlank(partAt(options, 'overrideAttribs'))) return undefined;
  const allowed = partAt(options, 'allowedAttribs');
  if (isBlank(allowed)) return keepsAll;
  const risky = namesIn(allowed).find(isRisky);
  return risky === undefined ? undefined : admitsAttribute('allowedAttribs', risky);
}

function clean(call: Call, markup: Value, [tags = UNKNOWN, keepsAll = UNKNOWN, entities = UNKNOWN]: Value[]): Value {
  const faults = [
    mayBeOn(keepsAll) && onlyConstant(keepsAll) !== 'protect'
      ? '$keepAll (keepNonMatchedTags) keeps every tag that is not listed.'
      : undefined,
    Number(onlyConstant(entities)) === -1 ? '$hSC (htmlSpecialChars) of -1 decodes entities into tags.' : undefined,
    ...entriesOf(tags).map(([tag, options]) => faultOfTag(tag, options)),
    ...(tags.shape ? itemsOf(tags).map((options) => faultOfTag('', options)) : []),
  ];
  return sanitized(call, markup, faults.find(Boolean));
}

/** The arguments of `HTMLcleaner` that a configuration in TypoScript stands for. */
function fromTypoScript(configuration: Value): Value[] {
  const option = (name: string): Value => partAt(configuration, name);
  const tags = new Map(namesIn(option('allowTags')).map((tag) => [tag, constant(1)]));
  for (const [key, options] of entriesOf(option('tags.'))) {
    if (key.endsWith('.')) tags.set(key.slice(0, -1), options);
    else if (!mayBeOn(options)) tags.delete(key);
    else if (!tags.has(key)) tags.set(key, options);
  }
  for (const tag of namesIn(option('noAttrib'))) if (tags.has(tag)) tags.set(tag, NO_ATTRIBUTES);
  for (const tag of namesIn(option('removeTags'))) tags.delete(tag);
  const orZero = (name: string): Value =>
    join(definite(option(name)), isDefinite(option(name)) ? NOTHING : constant(0));
  return [arrayOf(tags), orZero('keepNonMatchedTags'), orZero('htmlSpecialChars'), UNKNOWN];
}

const convertsEntities: CallModel = {
  evaluate(call) {
    const direction = Number(onlyConstant(call.arg(1)));
    if (direction === -1) return call.text(call.arg(0), decoding(Kind.Html));
    const safeIn = Context.HtmlText | Context.DoubleQuotedAttribute;
    return call.text(call.arg(0), direction > 0 ? escaping(Kind.Html, Context.Html & ~safeIn) : undefined);
  },
};

function parsed(call: Call, parser: string, markup = call.arg(0)): Value {
  return call.remark(call.text(markup), `${parser} parses markup, and does not sanitize it.`);
}

function node(call: Call): Value {
  return modify(UNKNOWN, {
    taints: parsed(call, 'SimpleParser', call.field(call.receiver ?? UNKNOWN, '{markup}')).taints,
  });
}

export const typo3Parsers: Model = {
  classes: {
    [`${NAMESPACE}HtmlParser`]: {
      methods: {
        HTMLcleaner: { evaluate: (call) => clean(call, call.arg(0), call.args.slice(1)) },
        HTMLparserConfig: { evaluate: (call) => tupleOf(fromTypoScript(call.arg(0))) },
        bidir_htmlspecialchars: convertsEntities,
        ...each<CallModel>('getFirstTag removeFirstAndLastTag stripEmptyTags', {
          evaluate: (call) => parsed(call, 'HtmlParser'),
        }),
        ...each<CallModel>('splitIntoBlock splitTags', {
          evaluate: (call) => listOf(parsed(call, 'HtmlParser', call.arg(1))),
        }),
      },
    },
    [`${NAMESPACE}RteHtmlParser`]: {
      parents: [`${NAMESPACE}HtmlParser`],
      methods: each<CallModel>('transformTextForPersistence transformTextForRichTextEditor RTE_transform', {
        evaluate: (call) => parsed(call, 'RteHtmlParser'),
      }),
    },
    [SIMPLE_PARSER]: stateful({
      __construct: {
        evaluate(call) {
          if (call.receiver) call.setField(call.receiver, '{markup}', call.text(call.arg(0)));
          return UNKNOWN;
        },
      },
      fromString: { evaluate: (call) => call.construct(constant(SIMPLE_PARSER), call.args) },
      getNodes: { evaluate: (call) => listOf(node(call)) },
      ...each('getFirstNode getLastNode', { evaluate: node }),
    }),
    'TYPO3\\CMS\\Frontend\\ContentObject\\ContentObjectRenderer': {
      methods: { HTMLparser_TSbridge: { evaluate: (call) => clean(call, call.arg(0), fromTypoScript(call.arg(1))) } },
    },
  },
};
