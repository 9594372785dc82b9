/* Responses, redirects and the router's addresses. */
import {
  asString,
  CLEAN,
  constant,
  definite,
  each,
  gives,
  join,
  Kind,
  onlyConstant,
  onSite,
  OWN_URL,
  partAt,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { NO_INNER_PARENT, WHOLE_PATH } from '../php/paths';
import { checkBody, checkHeader, checkHeaders } from '../psr/content';
import { RESPONSE as PSR_RESPONSE } from '../psr/names';
import { responses as psrResponses } from '../psr/responses';
import { component, isLegacy, REQUEST, RESPONSE } from './names';

/** The router encodes the parts of an array. It leaves a string that has a scheme, or starts with `//`, as it is. */
export function addressOf(call: Call, url: Value): Value {
  const host = definite(partAt(url, '_host'));
  const ofHost = url.shape && someTaint(host) ? call.concat([constant('https://'), host]) : onSite(call);
  return url.type & Type.String ? join(asString(url), url.shape ? ofHost : UNKNOWN) : ofHost;
}

/** Version 2 ends the script, unless it is told not to. */
export const REDIRECTS: CallModel = {
  evaluate(call) {
    call.check(0, Kind.Redirect, addressOf(call, call.arg(0)));
    if (isLegacy(call) && call.args.length < 3) call.exit();
    return call.instance(RESPONSE[0]);
  },
};

export function sendsPage(call: Call): boolean {
  return !call
    .writtenCalls()
    .some(({ name, args: [type] }) =>
      /^(?:with)?type$|^respondAs$/i.test(name)
        ? !/html|svg|xml/.test(String(type))
        : /^(?:with)?download$/i.test(name),
    );
}

function changing(change: (call: Call) => void): CallModel {
  return { evaluate: (call) => (call.args.length > 0 ? (change(call), call.owner) : UNKNOWN) };
}

/** It counts for what the action prints too. */
const setsType = changing((call) => {
  const [type] = stringsOf(call.arg(0));
  if (type !== undefined) call.setContent(/html|svg|xml/.test(type));
});

export const responses: Model = modelOf(
  [
    {
      names: [...RESPONSE, 'Cake\\Network\\Response'],
      methods: {
        ...psrResponses[PSR_RESPONSE]?.methods,
        ...each(
          'body withStringBody',
          changing((call) => sendsPage(call) && checkBody(call, 0)),
        ),
        type: setsType,
        download: changing((call) => call.setContent(false, true)),
        __construct: {
          evaluate(call) {
            const types = ['type', 'contentType'].flatMap((key) => stringsOf(partAt(call.arg(0), key)));
            if (types.every((type) => type.includes('html')) && sendsPage(call))
              checkBody(call, 0, undefined, definite(partAt(call.arg(0), 'body')));
            return UNKNOWN;
          },
        },
        ...each(
          'location withLocation',
          changing((call) => call.check(0, Kind.Redirect)),
        ),
        header: changing((call) =>
          onlyConstant(call.arg(0)) === undefined ? checkHeaders(call, 0) : checkHeader(call),
        ),
        // They refuse `../`, but take an absolute path.
        ...each(
          'file withFile',
          changing((call) => call.check(0, WHOLE_PATH, call.text(call.arg(0), NO_INNER_PARENT))),
        ),
      },
      otherwise: (name) => (name.startsWith('with') ? gives('static') : CLEAN),
    },
    { names: component('RequestHandler'), methods: { respondAs: setsType }, otherwise: () => CLEAN },
    {
      names: ['Cake\\Routing\\Router', 'Router'],
      methods: {
        ...each<CallModel>('url normalize', {
          evaluate: (call) => (call.args.length > 0 ? addressOf(call, call.arg(0)) : OWN_URL.evaluate?.(call)),
        }),
        getRequest: { evaluate: (call) => call.instance(REQUEST[call.owner.classes.join().includes('\\') ? 0 : 1]) },
      },
      otherwise: () => CLEAN,
    },
  ],
  { [RESPONSE[0]]: { parents: [PSR_RESPONSE] } },
);
