/* Requests to other servers, and the headers of the response. */
import {
  CLEAN,
  each,
  elementsOf,
  Kind,
  partAt,
  source,
  type CallModel,
  type Model,
  type Sink,
  type Value,
} from '../../plugin';
import { network as php } from '../php/network';
import { heldIn, inNamespace, onlyIf } from './names';

const FACTORY = 'MediaWiki\\Http\\HttpRequestFactory';

function requests(position: number): CallModel {
  return { ...source('files'), sinks: { [position]: Kind.Request } };
}

const prepares: CallModel = { ...CLEAN, sinks: { 0: Kind.Request }, returns: 'MWHttpRequest' };
const verbs = { ...each('get post', requests(0)), request: requests(1) };

/** A request is an array that has its address under `url`, or in the second place. */
function described(pick: (argument: Value) => Value): CallModel {
  const part: Sink['part'] = (argument) => pick(argument).shape?.known.get('1') ?? partAt(pick(argument), 'url');
  return { ...source('files'), sinks: { 0: { kinds: Kind.Request, part } } };
}

export const network: Model = {
  classes: [
    {
      [FACTORY]: {
        methods: {
          ...verbs,
          create: prepares,
          createMultiClient: { ...CLEAN, returns: 'MultiHttpClient' },
          createGuzzleClient: { ...CLEAN, returns: 'GuzzleHttp\\Client' },
        },
      },
      Http: { methods: verbs },
      MWHttpRequest: { methods: { factory: prepares, ...each('getContent getResponseHeader', source('files')) } },
    },
    inNamespace('Wikimedia\\Http', 'MultiHttpClient', {
      run: described((one) => one),
      runMulti: described(elementsOf),
    }),
    // Its addresses are paths below the services that the operator has mounted.
    { VirtualRESTServiceClient: { methods: each('run runMulti', source('files')) } },
    inNamespace('MediaWiki\\Request', 'WebRequest', {
      response: { ...CLEAN, returns: 'WebResponse' },
      // A header decides it only where the operator's proxy sets that.
      getRequestId: CLEAN,
    }),
    inNamespace('MediaWiki\\Request', 'WebResponse', {
      header: php.functions?.header ?? CLEAN,
      ...each('setCookie clearCookie statusHeader', CLEAN),
    }),
  ],
  unknownMethods: {
    getHttpRequestFactory: { ...CLEAN, returns: FACTORY },
    ...each(
      'get post create',
      onlyIf(heldIn(/^http(?:Request)?Factory$/i), (call) => {
        call.check(0, Kind.Request);
        return call.source('files');
      }),
    ),
  },
};
