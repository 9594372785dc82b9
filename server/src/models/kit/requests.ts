/* A request whose class the code does not show. */
import type { CallModel } from '../../plugin';

/** An object whose class is not known is the request if its holder's name says so. */
export function ifNamedRequest({ evaluate, source: from }: CallModel): CallModel {
  return {
    evaluate(call) {
      if (!/^(?:request|req)$/i.test(call.receiverName ?? '')) return call.asUnknownCode();
      return from ? call.source(from) : evaluate?.(call);
    },
  };
}
