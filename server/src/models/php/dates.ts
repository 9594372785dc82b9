/* Dates and numbers, which parse what they are given and keep none of its text. */
import { CLEAN, each, onlyConstant, passes, type CallModel, type Model } from '../../plugin';
import { DIGITS, LETTERS, limitedTo, through } from './characters';

/** In a format, these stand for any characters. */
const WILDCARD = /[?*+]/;

/** The error quotes the text that it could not read. */
const parses: CallModel = { ...CLEAN, evaluate: (call) => void call.mayThrow('Exception', call.arg(0)) };

const parsesByFormat: CallModel = {
  ...CLEAN,
  guard(call) {
    const format = onlyConstant(call.arg(0));
    call.dependsOn(call.arg(0));
    if (typeof format !== 'string' || WILDCARD.test(format)) return undefined;
    // Names of months and zones have letters, and a zone or `#` some signs.
    const signs = /[eOPpT#]/.test(format) ? '+-:/_.,;()' : '';
    return { position: 1, whenTrue: through(call, limitedTo(LETTERS + DIGITS + signs + format)) };
  },
};

/** PHP's reader of dates fails on any other character. */
const DATE = limitedTo(`${LETTERS}${DIGITS} \t\n\r\v\f\0()+,-./:@_`);
const readsDate: CallModel = { ...CLEAN, guard: (call) => ({ position: 0, whenTrue: through(call, DATE) }) };

export const dates: Model = {
  functions: {
    ...each('strtotime date_create date_create_immutable', readsDate),
    numfmt_format: CLEAN,
    ...each('date_format date_interval_format', passes('1')),
    ...each('date_create_from_format date_create_immutable_from_format', parsesByFormat),
  },
  classes: [
    { IntlDateFormatter: { methods: { format: passes('this') } } },
    { NumberFormatter: { methods: { ...each('__construct format', CLEAN), formatCurrency: passes('1') } } },
    each('DateTime DateTimeImmutable DateTimeZone DateInterval', {
      methods: { __construct: parses, format: passes('0') },
    }),
    each('DateTime DateTimeImmutable', { methods: { createFromFormat: parsesByFormat } }),
  ],
};
