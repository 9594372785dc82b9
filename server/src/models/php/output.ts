/* Output to the page. */
import { each, Kind, sink, truthOf, UNKNOWN, type CallModel, type Model } from '../../plugin';
import { format } from './format';

const echo = sink(Kind.Html, '0...');

function printsFormatted(takesArray: boolean): CallModel {
  return {
    sinks: { 0: Kind.Html },
    evaluate(call) {
      format(call, takesArray, (position, value) => call.check(position, Kind.Html, value));
      return UNKNOWN;
    },
  };
}

/** Prints its first argument, or returns it if the second is true. */
const dump: CallModel = {
  evaluate(call) {
    const returns = truthOf(call.arg(1));
    if (returns !== true) call.check(0, Kind.Html);
    return returns === false ? UNKNOWN : call.text(call.arg(0));
  },
};

export const output: Model = {
  functions: {
    ...each('echo print var_dump debug_zval_dump', echo),
    ...each('exit die', { ...echo, exits: true }),
    ...each('print_r var_export', dump),
    printf: printsFormatted(false),
    vprintf: printsFormatted(true),
  },
  escapers: new Map([[Kind.Html, { wrap: ({ value }) => `htmlspecialchars(${value}, ENT_QUOTES)` }]]),
};
