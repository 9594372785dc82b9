import { Context } from './context';
import { forEachState, type Scanner } from './scanner';
import { NOWHERE, placesOf, Variant } from './variants';

/** What a string's first word shows it to be. */
export enum Lead {
  Start,
  Other,
  Sql,
}

const NAME = placesOf(Context.Encoded, Variant.Name);
const SQL_VERB = /^[\s(]*(?:select|insert|update|delete|replace|create|drop|alter|truncate|show|call|with)\b/i;

export const LEAD: Scanner = {
  states: 3,
  entries: [],
  varying: [[NAME, Lead.Start, (state: Lead) => (state === Lead.Start ? NAME : NOWHERE)]],
  read: forEachState(3, (state: Lead, literal) => {
    if (state !== Lead.Start || literal.trim() === '') return state;
    return SQL_VERB.test(literal) ? Lead.Sql : Lead.Other;
  }),
  skip: (state: Lead) => (state === Lead.Start ? Lead.Other : state),
  join: Math.max,
};
