/* Requests to other servers, with Guzzle or PSR-17's factory. */
import { CLEAN, each, Kind, partAt, sink, source, type CallModel, type Classes } from '../../plugin';
import { MESSAGE } from './messages';

/** What another server answers is input only if files are. */
export function requests(urlAt: number, returns?: string): CallModel {
  return { ...sink(Kind.Request, String(urlAt)), source: 'files', returns };
}

export function withBaseUri(optionsAt: number, returns?: string): CallModel {
  return {
    ...CLEAN,
    returns,
    evaluate: (call) => void call.check(optionsAt, Kind.Request, partAt(call.arg(optionsAt), 'base_uri')),
  };
}

/** Its options, which follow the address, may give that another start. */
export function requestsWithOptions(urlAt: number): CallModel {
  return { ...withBaseUri(urlAt + 1), ...requests(urlAt) };
}

const VERBS = ['get', 'head', 'post', 'put', 'patch', 'delete'].flatMap((verb) => [verb, `${verb}Async`]).join(' ');

export const clients: Classes = {
  'GuzzleHttp\\ClientInterface': {
    methods: {
      ...each('request requestAsync', requestsWithOptions(1)),
      ...each(VERBS, requestsWithOptions(0)),
      send: source('files'),
    },
  },
  'GuzzleHttp\\Client': { parents: ['GuzzleHttp\\ClientInterface'], methods: { __construct: withBaseUri(0) } },
  ...each('GuzzleHttp\\Psr7\\Request Nyholm\\Psr7\\Request', { methods: { __construct: sink(Kind.Request, '1') } }),
  [`${MESSAGE}RequestFactoryInterface`]: { methods: { createRequest: sink(Kind.Request, '1') } },
};
