/* The addresses that an application makes. */
import {
  CLEAN,
  constant,
  each,
  isDefinite,
  onlyConstant,
  joinAll,
  NOTHING,
  onSite,
  OWN_PATH,
  partAt,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { returnUrl } from './application';
import { helper, URL_MANAGER } from './names';
import { asText } from './objects';
import { leave } from './shared';

/** Its parameters are encoded. The route itself and the anchor are not. */
function routeUrl(call: Call, route: Value): Value {
  const written = route.shape ? [asText(partAt(route, '0')), constant('#'), asText(partAt(route, '#'))] : [];
  return onSite(call, UNKNOWN, asText(route), ...written);
}

/** An array is a route, and a text is the address itself. */
export function urlOf(call: Call, given: Value): Value {
  const asRoute = given.type & Type.Array ? routeUrl(call, given.shape ? given : UNKNOWN) : NOTHING;
  return joinAll([call.text(asText(given)), asRoute]);
}

const toRoute: CallModel = { evaluate: (call) => routeUrl(call, call.arg(0)) };

/** An empty text stands for the address of the request. */
const to: CallModel = {
  evaluate: (call) =>
    call.args.length === 0 || onlyConstant(call.arg(0)) === '' ? OWN_PATH.evaluate?.(call) : urlOf(call, call.arg(0)),
};

const remembers: CallModel = {
  evaluate(call) {
    if (!isDefinite(call.arg(1)) || truthOf(call.arg(1)) === false) leave(call, 'return URL', urlOf(call, call.arg(0)));
    return UNKNOWN;
  },
};

export const urls: Model = modelOf([
  {
    names: helper('Url'),
    methods: {
      to,
      toRoute,
      ...each<CallModel>('current canonical', { evaluate: (call) => onSite(call, UNKNOWN) }),
      ensureScheme: { evaluate: (call) => call.text(call.arg(0)) },
      remember: remembers,
      previous: { evaluate: returnUrl },
      // It takes `/\host` for a relative address, and browsers do not. So it is no check.
      isRelative: { returns: 'bool' },
    },
    otherwise: () => CLEAN,
  },
  { names: [URL_MANAGER], methods: each('createUrl createAbsoluteUrl', toRoute), otherwise: () => CLEAN },
]);
