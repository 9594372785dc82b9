/* The escapers and cleaners of all versions. Each takes an array as well as a text. */
import {
  CLEAN,
  Context,
  each,
  escaping,
  flows,
  isDefinite,
  join,
  Kind,
  mapText,
  onlyConstant,
  truthOf,
  Type,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { ASCII, DIGITS, LETTERS, limitedTo, withoutCharacters } from '../php/characters';
import { entities, IN_DOCUMENT, IN_NAVIGATION, URL_ENCODING } from '../php/escapers';
import { BASE_NAME, NO_INNER_PARENT } from '../php/paths';

export const ENTITIES = entities(`"'`);
/** `xss_clean` defuses tags and `javascript:`. It leaves quotes, and looks for handlers only inside of tags. */
export const XSS_CLEAN = escaping(
  Kind.Html,
  Context.Html & ~(Context.HtmlText | Context.HtmlComment | Context.UrlScheme),
);
export const WORDS = limitedTo(`${LETTERS}${DIGITS}_-`);
/** Version 4 encodes all other characters of an address. */
export const IN_URL = limitedTo(`${LETTERS}${DIGITS}-._~:@&=+$,/;%?#`);
export const FILE_NAME = limitedTo(withoutCharacters(ASCII, `<>'"&$#{}[]=;?\\\n\r`));

const CONTEXTS = new Map<unknown, Flow>([
  // The browser decodes the entities before it follows a link or runs a handler.
  ['attr', escaping(Kind.Html, Context.UrlScheme | Context.Handler | Context.Css, IN_DOCUMENT)],
  ['js', escaping(Kind.Html, Context.None, IN_NAVIGATION)],
  ['css', escaping(Kind.Html)],
  ['url', URL_ENCODING],
]);

export function withEntities(call: Call, value: Value): Value {
  const escaped = mapText(value, ENTITIES);
  return value.type === Type.Array ? escaped : join(escaped, call.declared(Kind.Escaped));
}

/** As `esc` does it. A context that is not known is taken to be that of HTML. */
export function escapedFor(call: Call, value: Value, context: Value): Value {
  call.dependsOn(context);
  const name = String(onlyConstant(context)).toLowerCase();
  const flow = CONTEXTS.get(name);
  if (name === 'raw' || name === 'false') return value;
  return flow ? mapText(value, flow) : withEntities(call, value);
}

export const esc: CallModel = {
  evaluate(call) {
    const isForHtml = !isDefinite(call.arg(1)) || onlyConstant(call.arg(1)) === 'html';
    if (isForHtml && call.arg(0).type !== Type.Array) call.check(0, Kind.Escaped);
    return escapedFor(call, call.arg(0), call.arg(1));
  },
};

const htmlEscape: CallModel = {
  evaluate(call) {
    const encodesTwice = !isDefinite(call.arg(1)) || truthOf(call.arg(1)) === true;
    if (encodesTwice && call.arg(0).type !== Type.Array) call.check(0, Kind.Escaped);
    return withEntities(call, call.arg(0));
  },
};

const xssClean: CallModel = { markup: 'admits', evaluate: (call) => mapText(call.arg(0), XSS_CLEAN) };

const sanitizeFilename: CallModel = {
  evaluate: (call) =>
    call.text(call.text(call.arg(0), FILE_NAME), truthOf(call.arg(1)) === false ? BASE_NAME : NO_INNER_PARENT),
};

export const escapers: Model = {
  functions: {
    html_escape: htmlEscape,
    form_prep: { evaluate: (call) => withEntities(call, call.arg(0)) },
    xss_clean: xssClean,
    sanitize_filename: sanitizeFilename,
    ...each('url_title mb_url_title', flows(WORDS)),
    xml_convert: flows(ENTITIES),
    quotes_to_entities: flows(limitedTo(withoutCharacters(ASCII, `'"`))),
    strip_quotes: flows(limitedTo(withoutCharacters(ASCII, `'"`))),
    do_hash: CLEAN,
  },
  ...modelOf([
    {
      names: ['CI_Security', 'CodeIgniter\\Security\\Security'],
      methods: { xss_clean: xssClean, ...each('sanitize_filename sanitizeFilename', sanitizeFilename) },
      otherwise: (name) => (/^(?:entity_decode|strip_image_tags)$/.test(name) ? {} : CLEAN),
    },
  ]),
};
