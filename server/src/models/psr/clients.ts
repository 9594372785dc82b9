/* Requests to other servers, with Guzzle or PSR-17's factory. */
import { CLEAN, each, Kind, partAt, sink, source, type CallModel, type Classes } from '../../plugin';
import { GUZZLE, MESSAGE } from './names';

const CLIENT = 'GuzzleHttp\\ClientInterface';
const REQUESTS = `${GUZZLE}Request Nyholm\\Psr7\\Request`;
const VERBS = ['get', 'head', 'post', 'put', 'patch', 'delete'].flatMap((verb) => [verb, `${verb}Async`]).join(' ');

/** `sink` is the file that Guzzle saves the answer in. */
const OPTIONS = { base_uri: Kind.Request, proxy: Kind.Request, sink: Kind.FileAccess };

/** Each constant of Guzzle's `RequestOptions` is its own name in lower case. */
export function optionNamed(constant: string): string | undefined {
  return /^guzzlehttp\\requestoptions::(\w+)$/.exec(constant.toLowerCase())?.[1];
}

/** What another server answers is input only if files are. */
export function requests(urlAt: number, returns?: string): CallModel {
  return { ...sink(Kind.Request, String(urlAt)), source: 'files', returns };
}

export function takesOptions(optionsAt: number, returns?: string): CallModel {
  return {
    ...CLEAN,
    returns,
    evaluate(call) {
      for (const [name, kinds] of Object.entries(OPTIONS))
        call.check(optionsAt, kinds, partAt(call.arg(optionsAt), name));
      return undefined;
    },
  };
}

export function requestsWithOptions(urlAt: number, optionsAt = urlAt + 1): CallModel {
  return { ...takesOptions(optionsAt), ...requests(urlAt) };
}

export const CLIENT_SIGNATURES = {
  [CLIENT]: { 'request requestAsync': 'method uri options', [VERBS]: 'uri options' },
  [REQUESTS]: { __construct: 'method uri headers body version' },
};

export const clients: Classes = {
  [CLIENT]: {
    methods: {
      ...each('request requestAsync', requestsWithOptions(1)),
      ...each(VERBS, requestsWithOptions(0)),
      ...each('send sendAsync', { ...takesOptions(1), ...source('files') }),
    },
  },
  'GuzzleHttp\\Client': { parents: [CLIENT], methods: { __construct: takesOptions(0) } },
  ...each(REQUESTS, { methods: { __construct: sink(Kind.Request, '1') } }),
  [`${MESSAGE}RequestFactoryInterface`]: { methods: { createRequest: sink(Kind.Request, '1') } },
};
