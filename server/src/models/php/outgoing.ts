/* The headers and options of the requests that a server makes. Unlike `header()`, these pass line breaks on. */
import {
  Context,
  each,
  Guess,
  hiddenPart,
  Kind,
  onlyConstant,
  partAt,
  sink,
  someTaint,
  stringsOf,
  UNKNOWN,
  withGuess,
  withHidden,
  type Amendment,
  type Call,
  type Model,
  type Sink,
  type TextPiece,
  type Value,
} from '../../plugin';
import { flag } from './flags';
import { checkCallable } from './named-code';
import { MAIL_HEADERS } from './network';

type Check = (call: Call, position: number, value: Value) => void;

/** What a further header does depends on the other server. */
const HEADERS: Sink = {
  kinds: Kind.Header,
  start: Context.HeaderLine,
  part: (text) => withGuess(text, Guess.NarrowUse),
};

const as =
  (danger: Kind | Sink): Check =>
  (call, position, value) =>
    call.check(position, danger, value);

const CURL_OPTIONS = new Map(
  Object.entries({
    ...each('HTTPHEADER PROXYHEADER USERAGENT REFERER COOKIE CUSTOMREQUEST', as(HEADERS)),
    ...each('COOKIEFILE COOKIEJAR UNIX_SOCKET_PATH', as(Kind.FileAccess)),
    ...each('WRITEFUNCTION READFUNCTION HEADERFUNCTION PROGRESSFUNCTION', (call: Call, _: number, value: Value) =>
      checkCallable(call, value),
    ),
    PROXY: as(Kind.Request),
  }).map(([name, check]) => [String(flag(`CURLOPT_${name}`)), check]),
);

const HTTP_OPTIONS = new Map(
  Object.entries({ ...each('header user_agent method', as(HEADERS)), proxy: as(Kind.Request) }),
);

const SOAP_OPTIONS = new Map(Object.entries({ location: as(Kind.Request), user_agent: as(HEADERS) }));

/** With the first two, PHP's own requests get these headers. */
const SETTINGS = new Map(
  Object.entries({
    ...each('user_agent from', as(HEADERS)),
    ...each('error_log include_path session.save_path', as(Kind.FileAccess)),
  }),
);

type Options = ReadonlyMap<string, Check>;

/** The name is followed by the value. */
function checkOne(call: Call, options: Options, nameAt: number): void {
  const check = options.get(String(onlyConstant(call.arg(nameAt))));
  check?.(call, nameAt + 1, call.arg(nameAt + 1));
}

function checkAll(call: Call, options: Options, position: number, given: Value): void {
  for (const [name, value] of given.shape?.known ?? []) options.get(name)?.(call, position, value);
}

function takesContext(position: number): Amendment {
  return {
    inspect(call) {
      if (call.args.length === 4) checkOne(call, HTTP_OPTIONS, 2);
      else checkAll(call, HTTP_OPTIONS, position, partAt(call.arg(position), 'http'));
    },
  };
}

const SOCKET = 'socket';
const STARTS_REQUEST = /^(?:(?:GET|POST|PUT|HEAD|DELETE) |MAIL FROM:|RCPT TO:|[A-Z][\w-]+: )/;

/** A request that is written by hand has headers up to its first empty line. */
function checkWrittenRequest(call: Call): void {
  if (!hiddenPart(call.arg(0), SOCKET) || !someTaint(call.arg(1))) return;
  const flat = (piece: TextPiece): readonly TextPiece[] => piece.drafts()[0]?.flatMap(flat) ?? [piece];
  let head = '';
  for (const { value } of flat(call.piece(1))) {
    if (STARTS_REQUEST.test(head) && !/\n\r?\n/.test(head)) call.check(1, HEADERS, value);
    head += stringsOf(value)[0] ?? '?';
  }
}

export const outgoing: Model = {
  amendments: {
    ...each<Amendment>('fsockopen pfsockopen stream_socket_client', {
      result: (_, usual) => withHidden(usual, SOCKET, UNKNOWN),
    }),
    ...each('fwrite fputs', { inspect: checkWrittenRequest }),
    // With the type 1, it sends a mail.
    error_log: { inspect: (call) => void (onlyConstant(call.arg(1)) === 1 && call.check(3, MAIL_HEADERS)) },
    'SoapClient::__construct': { inspect: (call) => checkAll(call, SOAP_OPTIONS, 1, call.arg(1)) },
    curl_setopt: { inspect: (call) => checkOne(call, CURL_OPTIONS, 1) },
    curl_setopt_array: { inspect: (call) => checkAll(call, CURL_OPTIONS, 1, call.arg(1)) },
    ...each('stream_context_create stream_context_set_default stream_context_get_default', takesContext(0)),
    ...each('stream_context_set_option stream_context_set_options', takesContext(1)),
    ...each<Amendment>('ini_set ini_alter', { inspect: (call) => checkOne(call, SETTINGS, 0) }),
  },
  functions: { curl_file_create: sink(Kind.FileAccess, '0') },
  classes: { CURLFile: { methods: { __construct: sink(Kind.FileAccess, '0') } } },
};
