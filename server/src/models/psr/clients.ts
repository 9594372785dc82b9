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

const VERBS = ['get', 'head', 'post', 'put', 'patch', 'delete'].flatMap((verb) => [verb, `${verb}Async`]).join(' ');

export const clients: Classes = {
  'GuzzleHttp\\ClientInterface': {
    methods: { ...each('request requestAsync', requests(1)), ...each(VERBS, requests(0)), send: source('files') },
  },
  'GuzzleHttp\\Client': { parents: ['GuzzleHttp\\ClientInterface'], methods: { __construct: withBaseUri(0) } },
  ...each('GuzzleHttp\\Psr7\\Request Nyholm\\Psr7\\Request', { methods: { __construct: sink(Kind.Request, '1') } }),
  [`${MESSAGE}RequestFactoryInterface`]: { methods: { createRequest: sink(Kind.Request, '1') } },
};
