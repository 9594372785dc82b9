/* Dates and numbers, which keep none of the text that they are made from. */
import { CLEAN, each, gives, passes, type Model } from '../../plugin';
import { facade, modelOf, type Service } from './classes';

const CARBON = 'Illuminate\\Support\\Carbon';

/** Its hundreds of methods give a date or a scalar. */
export const DATE = gives(`${CARBON}|string|int|bool|null`);

const modelOfDates = (names: readonly string[]): Service => ({
  names,
  methods: {
    ...each('format isoFormat translatedFormat', passes('0')),
    ...each('__construct __toString', CLEAN),
  },
  otherwise: () => DATE,
});

/** Projects without Laravel use it too. */
export const carbon: Model = modelOf([
  modelOfDates([CARBON, ...['Carbon', 'CarbonImmutable', 'CarbonInterface'].map((name) => `Carbon\\${name}`)]),
]);

export const dates: Model = {
  functions: each('now today', DATE),
  ...modelOf([modelOfDates(facade('Date')), { names: ['Illuminate\\Support\\Number'], otherwise: () => CLEAN }], {
    Number: { parents: ['Illuminate\\Support\\Number'] },
  }),
};
