/* The response: its format, its headers, redirects and files. */
import {
  CLEAN,
  each,
  gives,
  Kind,
  stringsOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { asPage } from '../kit/actions';
import { isA, modelOf } from '../kit/classes';
import { WHOLE_PATH } from '../php/paths';
import { checkHeader, nameOtherType } from '../psr/content';
import { classConstants } from '../sanitizers/settings';
import { mentions } from './code';
import { REST_ACTION, REST_CONTROLLER, RESPONSE } from './names';
import { asText, RECEIVER, withGetters } from './objects';
import { configured } from './shared';

const HEADERS = 'yii\\web\\HeaderCollection';
const FORMATS = ['raw', 'html', 'json', 'jsonp', 'xml'];
const DATA_FORMAT = /^(?:jsonp?|xml)$/;
const DATA_CONSTANT = /^FORMAT_(?:JSONP?|XML)$/;

/** An array is a route of the application's own. */
export const REDIRECTS: CallModel = gives(RESPONSE, { 0: { kinds: Kind.Redirect, part: asText } });

/** The format may be set for a whole controller, or a whole application. */
function sendsData(call: Call): boolean {
  const { className } = call.caller;
  const own = className === undefined ? UNKNOWN : call.instance(className);
  const formats = configured(call, 'format');
  return (
    [REST_CONTROLLER, REST_ACTION].some((name) => isA(call, own, name)) ||
    (formats.length > 0 && formats.every((format) => DATA_FORMAT.test(format))) ||
    mentions(call, own, 'init beforeAction afterAction behaviors', DATA_CONSTANT)
  );
}

/** A raw response has PHP's default type, which is HTML. */
export function sendBody(call: Call, position: number, body: Value = call.arg(position)): undefined {
  const page = asPage(body);
  if (page.taints.length === 0) return undefined;
  const isHtmlHere = call.remembered('format').constants?.some((format) => !DATA_FORMAT.test(String(format)));
  if (isHtmlHere === true || !sendsData(call)) call.print(position, page);
  return undefined;
}

function setFormat(call: Call): undefined {
  const formats = stringsOf(call.arg(1));
  call.runsByName(call.arg(1));
  if (formats.some((format) => /^(?:html|raw)$/.test(format))) call.remember('format', call.arg(1));
  if (formats.length > 0 && !formats.includes('raw')) call.setContent(formats.includes('html'));
  return undefined;
}

const setsHeader: CallModel = {
  evaluate(call) {
    checkHeader(call);
    const texts = call.args.flatMap(stringsOf);
    if (texts.some((text) => /^content-(?:type|disposition)$/i.test(text)) && nameOtherType(texts))
      call.setContent(false);
    return call.owner;
  },
};

const downloads = (sinks?: CallModel['sinks']): CallModel => ({
  sinks,
  evaluate: (call) => (call.setContent(false, true), call.instance(RESPONSE)),
});

/** The format may be set after the body. */
function setBody(call: Call): undefined {
  const { className, name } = call.caller;
  const isData = className !== undefined && mentions(call, call.instance(className), name, DATA_CONSTANT);
  return isData ? undefined : sendBody(call, 1);
}

export const responses: Model = {
  library: classConstants({
    [RESPONSE]: Object.fromEntries(FORMATS.map((name) => [`FORMAT_${name.toUpperCase()}`, name])),
  }),
  ...modelOf(
    [
      {
        names: [RESPONSE],
        methods: {
          __construct: CLEAN,
          redirect: REDIRECTS,
          ...each('sendFile xSendFile', downloads({ 0: WHOLE_PATH })),
          ...each('sendContentAsFile sendStreamAsFile setDownloadHeaders', downloads()),
          ...each('refresh setStatusCode setStatusCodeByException', RECEIVER),
          getHeaders: gives(HEADERS),
          getCookies: gives('yii\\web\\CookieCollection'),
        },
        otherwise: () => CLEAN,
      },
      { names: [HEADERS], methods: each('set add setDefault offsetSet', setsHeader), otherwise: () => CLEAN },
      { names: ['yii\\web\\CookieCollection'], otherwise: () => CLEAN },
    ],
    withGetters(RESPONSE),
    {
      [RESPONSE]: {
        writes: {
          format: { evaluate: setFormat },
          ...each<CallModel>('content data', { evaluate: setBody }),
        },
      },
    },
  ),
};
