/* Headers, mail, requests to other servers, directories and XPath. */
import {
  CLEAN,
  contentAfter,
  Context,
  each,
  escapes,
  Kind,
  modify,
  onlyConstant,
  partAt,
  sink,
  source,
  textOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  type CallModel,
  type Model,
  type Sink,
} from '../../plugin';
import { flag } from './flags';

const URL_OPTION = flag('CURLOPT_URL');
const HOST: Sink = { kinds: Kind.Request, start: Context.UrlHost };
/** PHP checks the headers of a mail only if they are given as an array. */
export const MAIL_HEADERS: Sink = {
  kinds: Kind.Header,
  start: Context.HeaderLine,
  part: (headers) => (headers.type === Type.Array ? UNKNOWN : headers),
};
const REQUESTS = sink(Kind.Request, '0');

/** PHP refuses line breaks in a header, so input matters only where it picks the header or where it leads. */
const header: CallModel = {
  ...sink(Kind.Header, '0'),
  evaluate(call) {
    call.check(0, { kinds: Kind.Redirect, start: Context.Location });
    const content = contentAfter(textOf(call.arg(0)));
    if (content === 'open') call.runsByName(call.arg(0));
    else if (content) call.setContent(content === 'html', content === 'download');
    return undefined;
  },
};

const curlOptions: CallModel = {
  evaluate(call) {
    const options = call.arg(1);
    call.check(
      1,
      Kind.Request,
      options.shape?.known.get(String(URL_OPTION)) ?? partAt(modify(options, { shape: undefined }), String(URL_OPTION)),
    );
    return undefined;
  },
};

const mail: CallModel = {
  ...CLEAN,
  sinks: {
    additional_headers: MAIL_HEADERS,
    additional_params: Kind.Shell,
  },
};
const queriesXml: CallModel = { sinks: { 0: Kind.XPath }, passes: { this: UNCHANGED } };

export const network: Model = {
  functions: {
    header,
    ...each('mail mb_send_mail', mail),
    // It writes the recipients and the subject into the mail as they are.
    imap_mail: { ...CLEAN, sinks: each('0 1 3 4 5', MAIL_HEADERS) },
    ...each('curl_init get_headers get_meta_tags', { ...REQUESTS, source: 'files' } satisfies CallModel),
    curl_setopt: {
      evaluate: (call) => void (onlyConstant(call.arg(1)) === URL_OPTION && call.check(2, Kind.Request)),
    },
    curl_setopt_array: curlOptions,
    curl_getinfo: CLEAN,
    ...each('curl_exec curl_multi_getcontent socket_read', source('files')),
    ...each('fsockopen pfsockopen ftp_connect ftp_ssl_connect ssh2_connect', {
      ...source('files'),
      sinks: { 0: HOST },
    }),
    ...each('stream_socket_client ldap_connect', { ...source('files'), sinks: { 0: Kind.Request } }),
    socket_connect: { sinks: { 1: HOST } },
    socket_sendto: { sinks: { 4: HOST } },
    ...each('xpath_eval xpath_eval_expression', sink(Kind.XPath, '1')),
  },
  classes: {
    SoapClient: { methods: { __construct: REQUESTS, __setLocation: REQUESTS, __doRequest: sink(Kind.Request, '1') } },
    ...each('DOMXPath Dom\\XPath', { methods: { ...each('query evaluate', queriesXml), quote: escapes(Kind.XPath) } }),
    SimpleXMLElement: { methods: { xpath: queriesXml } },
  },
  unknownMethods: { xpath: queriesXml },
};
