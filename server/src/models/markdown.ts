/* Markdown's converters. Their classes have names of their own, so the model applies to every project. */
import {
  AS_MARKUP,
  decoding,
  each,
  gives,
  joinAll,
  Kind,
  onlyConstant,
  partAt,
  truthOf,
  UNSET,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../plugin';
import { adding, Policies, policiesAt, stateful } from './sanitizers/policy';

/** A converter's policy lists under `checks` what it makes harmless: the text's own `tags`, and its `links`. */
const policies = new Policies(() => undefined, { checks: [] });

/** `[a](javascript:b)` has nothing for an escaper to change, so escaping the text first helps only if links are checked. */
function converted(call: Call, text: Value, checks: readonly string[]): Value {
  if (!checks.includes('links')) return call.text(text, decoding(Kind.Html));
  return call.text(text, checks.includes('tags') ? AS_MARKUP : undefined);
}

function checksIn(options: Value): string[] {
  const html = onlyConstant(partAt(options, 'html_input'));
  return [
    ...(html === 'strip' || html === 'escape' ? ['tags'] : []),
    ...(onlyConstant(partAt(options, 'allow_unsafe_links')) === false ? ['links'] : []),
  ];
}

/** As league/commonmark converts it. Without options, it does what all converters do by default. */
export function fromMarkdown(call: Call, text: Value, options = UNSET): Value {
  return converted(call, text, checksIn(options));
}

/** The settings of a converter that was made out of sight are not known. */
const converts: CallModel = {
  markup: 'admits',
  evaluate(call) {
    const known = policiesAt(call).flatMap(({ checks }) => (checks ? [converted(call, call.arg(0), checks)] : []));
    return known.length > 0 ? joinAll(known) : call.asUnknownCode();
  },
};

const convertsUnsafely: CallModel = { markup: 'admits', evaluate: (call) => fromMarkdown(call, call.arg(0)) };

const commonMark = stateful({
  __construct: policies.starts((_, call) =>
    call.args.length === 0 || call.isLiteral(0) ? { checks: checksIn(call.arg(0)) } : {},
  ),
  ...each('convert convertToHtml __invoke', converts),
});

function turnsOn(...checks: readonly string[]): CallModel {
  return policies.changes((policy, call) =>
    truthOf(call.arg(0)) === false ? policy : adding(policy, 'checks', checks),
  );
}

const parsedown = stateful({
  __construct: policies.starts(),
  setSafeMode: turnsOn('tags', 'links'),
  setMarkupEscaped: turnsOn('tags'),
  ...each('setBreaksEnabled setUrlsLinked setStrictMode', gives('static')),
  ...each('text line parse', converts),
});

export const markdown: Model = {
  classes: {
    ...each('League\\CommonMark\\CommonMarkConverter League\\CommonMark\\GithubFlavoredMarkdownConverter', commonMark),
    ...each('Parsedown ParsedownExtra', parsedown),
    ...each('Michelf\\Markdown Michelf\\MarkdownExtra', { methods: { defaultTransform: convertsUnsafely } }),
    ...each('cebe\\markdown\\Markdown cebe\\markdown\\GithubMarkdown cebe\\markdown\\MarkdownExtra', {
      methods: each('parse parseParagraph', convertsUnsafely),
    }),
  },
};
