/* Output to the page, and its buffers. */
import {
  decoding,
  each,
  escaping,
  hiddenPart,
  joinAll,
  Kind,
  MOVED,
  ofType,
  truthOf,
  Type,
  UNKNOWN,
  type BufferAction,
  type Call,
  type CallModel,
  type Escaper,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { isPage } from './files';
import { formatParts } from './format';
import { ENTITY_ESCAPERS, FOR_DUMP, FOR_HTML } from './html-fixes';

function printing(change: (value: Value, call: Call) => Value = (value) => value): CallModel {
  return {
    evaluate(call) {
      call.args.forEach((value, position) => call.print(position, change(value, call)));
      return UNKNOWN;
    },
  };
}

/** `first` is the position of the format. */
function printFormatted(call: Call, takesArray: boolean, first = 0): Value {
  for (const { position, value } of formatParts(call, takesArray, first)) call.print(position, value);
  return ofType(Type.Int);
}

/** An object decides what a dump shows of it. */
function dumped(value: Value, call: Call): Value {
  return call.text(call.invokeMagic(value, '__debugInfo') ?? value, MOVED);
}

/** Prints its first argument, or returns it if the second is true. */
function dump(...flows: readonly Flow[]): CallModel {
  return {
    evaluate(call) {
      const returns = truthOf(call.arg(1));
      const text = flows.reduce((all, flow) => call.text(all, flow), dumped(call.arg(0), call));
      if (returns !== true) call.print(0, text);
      return returns === false ? UNKNOWN : text;
    },
  };
}

/** A literal of PHP. Its own quotes end a string of SQL that stands around it. */
const exports = dump(decoding(Kind.Sql), escaping(Kind.Code));

function onBuffer(...actions: readonly BufferAction[]): CallModel {
  return { evaluate: (call) => actions.map((action) => call.buffer(action))[0] };
}

/** What goes to a stream in memory may be read back from it. */
function toStream(write: (call: Call) => void): CallModel {
  return {
    returns: 'int|bool',
    evaluate(call) {
      if (isPage(call.arg(0))) write(call);
      else if (hiddenPart(call.arg(0), 'memory'))
        call.assign(0, joinAll([call.arg(0), ...call.args.slice(1).map((value) => call.text(value))]));
      return undefined;
    },
  };
}

export const output: Model = {
  functions: {
    ...each('echo print', printing()),
    ...each('var_dump debug_zval_dump', { ...printing(dumped), escaper: null }),
    ...each('exit die', { ...printing(), exits: true }),
    print_r: { ...dump(), escaper: FOR_DUMP },
    var_export: { ...exports, escaper: null },
    printf: { evaluate: (call) => printFormatted(call, false) },
    vprintf: { evaluate: (call) => printFormatted(call, true) },
    ...each(
      'fwrite fputs',
      toStream((call) => call.print(1)),
    ),
    fputcsv: toStream((call) => call.print(1, call.text(call.arg(1)))),
    fprintf: toStream((call) => printFormatted(call, false, 1)),
    vfprintf: toStream((call) => printFormatted(call, true, 1)),
    stream_copy_to_stream: { evaluate: (call) => void (isPage(call.arg(1)) && call.print(0)) },
    fpassthru: { evaluate: (call) => void call.print(0) },
    ob_start: { evaluate: (call) => void call.buffer('start') },
    ob_get_contents: onBuffer('read'),
    ob_clean: onBuffer('erase'),
    ob_flush: onBuffer('flush'),
    ...each('ob_get_clean ob_end_clean', onBuffer('end')),
    ...each('ob_get_flush ob_end_flush', onBuffer('flush', 'end')),
  },
  escapers: new Map<Kind, Escaper>([
    [Kind.Html, FOR_HTML],
    [Kind.Escaped, { wrap: () => undefined, undoes: ENTITY_ESCAPERS }],
  ]),
};
