/* `Route` and `Uri`. */
import {
  CLEAN,
  constant,
  Context,
  each,
  gives,
  isDefinite,
  join,
  modify,
  onlyConstant,
  onlyIn,
  onSite,
  stringsOf,
  truthOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Flow,
  type Value,
} from '../../plugin';
import { limitedTo, through, VISIBLE, withoutCharacters } from '../php/characters';
import { entities } from '../php/escapers';
import { families, named, URI } from './names';

const WITHOUT_SPACES: Flow = { ...UNCHANGED, contexts: onlyIn(Context.All & ~Context.HeaderLine) };
const ROUTE_AS_HTML: Flow = {
  ...entities('"'),
  contexts: onlyIn(Context.All & ~(Context.UnquotedAttribute | Context.HtmlName)).after(entities('"').contexts),
};

/**
 * The router leaves single quotes, and encodes nothing else but spaces unless the result is for HTML. It returns an
 * address that does not start with `index.php` as it is, and input at that start stays dangerous in a link.
 */
function routes(position: number): CallModel {
  return {
    evaluate(call) {
      const [address, isHtml] = [call.arg(position), call.arg(position + 1)];
      const flow = isDefinite(isHtml) && truthOf(isHtml) === false ? WITHOUT_SPACES : ROUTE_AS_HTML;
      return modify(call.text(address, flow), { text: call.concat([address]).text });
    },
  };
}

const ADDRESS = '{address}';
/** Quotes and angle brackets are percent-encoded in the request's own address. */
const AS_REQUESTED = limitedTo(withoutCharacters(VISIBLE, `"'<>`));

const requested = (call: Call): Value => through(call, WITHIN_SITE, AS_REQUESTED)(call.source('request'));
const addressOf = (call: Call): Value => call.text(call.field(call.owner, ADDRESS));

/** The query is then built anew from its decoded values. */
function changeQuery(call: Call): Value {
  const isOwn = stringsOf(call.field(call.owner, '{from}')).includes('SERVER');
  const values = [isOwn ? call.source('request') : UNKNOWN, ...call.args].map((value) => call.text(value, WITHIN_SITE));
  call.setField(call.owner, ADDRESS, values.reduce(join, addressOf(call)));
  return UNKNOWN;
}

export const addresses = families(
  { names: named('~Router/Route JRoute'), methods: { _: routes(0), link: routes(1) } },
  {
    names: URI,
    methods: {
      __construct: { evaluate: (call) => (call.setField(call.owner, ADDRESS, call.text(call.arg(0))), UNKNOWN) },
      getInstance: {
        evaluate(call) {
          const isOwn = call.args.length === 0 || onlyConstant(call.arg(0)) === 'SERVER';
          const uri = call.construct(constant(URI[0]), [isOwn ? requested(call) : call.arg(0)]);
          if (isOwn) call.setField(uri, '{from}', constant('SERVER'));
          return uri;
        },
      },
      // With `true`, they give a path without a slash at its end.
      ...each<CallModel>('base root', {
        evaluate: (call) => modify(UNKNOWN, { type: Type.String, text: onSite(call).text }),
      }),
      current: { evaluate: requested },
      ...each<CallModel>('toString __toString render getPath getQuery getFragment', { evaluate: addressOf }),
      getVar: { evaluate: (call) => call.invoke(constant('urldecode'), [addressOf(call)]) },
      ...each<CallModel>('setVar delVar setQuery', { evaluate: changeQuery }),
      buildQuery: { evaluate: (call) => call.text(call.arg(0), WITHIN_SITE) },
      isInternal: { ...gives('bool'), guard: (call) => ({ position: 0, whenTrue: through(call, WITHIN_SITE) }) },
    },
    otherwise: () => CLEAN,
  },
);
