/* Exceptions, which keep their message. */
import { CLEAN, each, keeping, Kind, UNKNOWN, type CallModel, type Model } from '../../plugin';

const throwable = {
  __construct: {
    evaluate(call) {
      if (call.receiver) call.setField(call.receiver, 'message', call.text(call.arg(0), keeping(Kind.Tainted)));
      return UNKNOWN;
    },
  },
  ...each<CallModel>('getMessage __toString', {
    evaluate: (call) => call.text(call.field(call.receiver ?? UNKNOWN, 'message')),
  }),
  ...each('getCode getFile getTrace getTraceAsString', CLEAN),
} satisfies Record<string, CallModel>;

export const exceptions: Model = { classes: each('Throwable Exception Error ErrorException', { methods: throwable }) };
