/* Exceptions, which keep their message. */
import {
  CLEAN,
  constant,
  each,
  join,
  joinAll,
  keeping,
  Kind,
  modify,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { traceFrames, traceText } from './stack-traces';

function messageOf(call: Call, exception: Value): Value {
  return call.text(call.field(exception, 'message'));
}

/** Those of the whole chain of exceptions that have led to one. */
function earlierMessages(call: Call, exception: Value): Value {
  return call.text(call.field(exception, 'previous'));
}

const throwable = {
  __construct: {
    evaluate(call) {
      if (!call.receiver) return UNKNOWN;
      call.setField(call.receiver, 'message', call.text(call.arg(0), keeping(Kind.Tainted)));
      const previous = call.args.slice(1).find(({ classes }) => classes.length > 0);
      if (previous)
        call.setField(call.receiver, 'previous', join(messageOf(call, previous), earlierMessages(call, previous)));
      return UNKNOWN;
    },
  },
  getMessage: { evaluate: (call) => messageOf(call, call.owner) },
  __toString: {
    evaluate: (call) => joinAll([messageOf(call, call.owner), earlierMessages(call, call.owner), traceText(call)]),
  },
  getPrevious: {
    evaluate: (call) =>
      join(modify(call.instance('Throwable'), { taints: earlierMessages(call, call.owner).taints }), constant(null)),
  },
  getTrace: { evaluate: traceFrames },
  getTraceAsString: { evaluate: traceText },
  ...each('getCode getFile', CLEAN),
} satisfies Record<string, CallModel>;

export const exceptions: Model = { classes: each('Throwable Exception Error ErrorException', { methods: throwable }) };
