/* PSR-7's streams. The text in one is a page only once it is a response's body. */
import {
  CLEAN,
  constant,
  each,
  hiddenPart,
  join,
  Kind,
  sink,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type ClassModel,
  type Classes,
  type Value,
} from '../../plugin';
import { checkBody, setsOtherTypeAnywhere } from './content';
import { DIACTOROS, GUZZLE, MESSAGE, STREAM } from './names';

const TEXT = 'written text';

function add(call: Call, stream: Value): Value {
  call.setField(stream, TEXT, join(call.field(stream, TEXT), call.text(call.arg(0))));
  return stream;
}

export function bodyOfResponse(call: Call): Value {
  return withHidden(call.instance(STREAM), 'page', UNKNOWN);
}

/** For an argument that is a stream or a text. */
export function checkStream(call: Call, position: number, headers?: Value): void {
  const body = call.arg(position);
  if (!setsOtherTypeAnywhere(call))
    checkBody(call, position, headers, body.type === Type.Object ? call.field(body, TEXT) : body);
}

/** A string is the name of a file to open. */
export function checkOpened(call: Call): void {
  if (call.arg(0).type !== Type.Object) call.check(0, Kind.FileAccess);
}

const holdsText: CallModel = { evaluate: (call) => add(call, call.construct(constant(STREAM), [])) };

export const FILE_STREAM: ClassModel = {
  parents: [STREAM],
  methods: { __construct: { ...CLEAN, evaluate: (call) => void checkOpened(call) } },
};

export const streams: Classes = {
  [STREAM]: {
    methods: {
      '{state}': CLEAN,
      write: {
        returns: 'int',
        evaluate: (call) => void (hiddenPart(call.owner, 'page') ? checkStream(call, 0) : add(call, call.owner)),
      },
      ...each<CallModel>('getContents read __toString', {
        evaluate: (call) => call.text(call.field(call.owner, TEXT)),
      }),
    },
  },
  ...each(`${GUZZLE}LazyOpenStream ${DIACTOROS}Stream`, FILE_STREAM),
  [`${MESSAGE}StreamFactoryInterface`]: {
    methods: { createStream: holdsText, createStreamFromFile: { ...sink(Kind.FileAccess, '0'), returns: STREAM } },
  },
  [`${GUZZLE}Utils`]: { methods: { streamFor: holdsText, tryFopen: sink(Kind.FileAccess, '0') } },
};
