/* Dates and numbers, which parse what they are given and keep none of its text. */
import { CLEAN, each, passes, type Model } from '../../plugin';

export const dates: Model = {
  functions: each('date_create date_create_immutable date_create_from_format date_create_immutable_from_format', CLEAN),
  classes: each('DateTime DateTimeImmutable DateTimeZone DateInterval NumberFormatter', {
    methods: { __construct: CLEAN, format: passes('0') },
  }),
};
