/* The addresses that an application makes. A `Uri` is held as its string, with the class added. */
import {
  CLEAN,
  constant,
  each,
  gives,
  Kind,
  literalText,
  mapText,
  modify,
  ofType,
  onlyConstant,
  onSite,
  textOf,
  Type,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { ENCODING } from '../php/escapers';
import { modelOf } from './classes';
import { RECEIVER } from './operations';

const URI = 'Illuminate\\Support\\Uri';

/** A path that is a whole address already is returned as it is. */
export const address: CallModel = {
  evaluate(call) {
    const path = call.arg(0);
    // The root has no last slash, so what is put after it is still a part of the host.
    if (onlyConstant(path) === '/' || onlyConstant(path) === '')
      return modify(ofType(Type.String), { text: literalText('https://site') });
    return path.constants ? onSite(call, ofType(Type.String)) : call.text(path);
  },
};

export const namedRoute: CallModel = {
  evaluate: (call) => onSite(call, mapText(call.text(call.arg(1)), ENCODING)),
};

export function asUri(call: Call, text: Value): Value {
  return modify(ofType(Type.String, text.taints), { text: textOf(text), classes: call.instance(URI).classes });
}

const asText = (call: Call): Value => modify(call.owner, { type: Type.String, classes: [], objects: [] });
const makes: CallModel = { evaluate: (call) => asUri(call, call.concat([call.arg(0)])) };

export const uris: Model = {
  functions: { uri: makes },
  ...modelOf(
    [
      {
        names: [URI],
        methods: {
          '{state}': {},
          ...each('of to __construct', makes),
          ...each<CallModel>('route signedRoute temporarySignedRoute action', {
            evaluate: (call) => asUri(call, onSite(call)),
          }),
          withHost: {
            evaluate: (call) => asUri(call, call.concat([constant('https://'), call.arg(0), constant('/')])),
          },
          redirect: gives('Illuminate\\Http\\RedirectResponse', { this: Kind.Redirect }),
          ...each<CallModel>('value toString toHtml __toString host path query fragment decode', { evaluate: asText }),
        },
        // The other parts are encoded.
        otherwise: (name) => (/^(?:with|push|replace)/.test(name) ? RECEIVER : CLEAN),
      },
    ],
    { Uri: { parents: [URI] } },
  ),
};
