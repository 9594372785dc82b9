/* How fixes escape, and which calls leave plain text plain. */
import { byMethod, each, type Escaper, type Model } from '../../plugin';
import { READS_FIELD } from '../php/texts';

/** The driver and its queries both have the method. */
export const QUOTED: Escaper = {
  ...byMethod('quote', 'adds'),
  advice: 'Put it through $db->quote(), or bind it. Check a column or a direction against a list.',
};

/** No filter makes markup of a field. `JRequest`'s mask may ask for some, and comes after these arguments. */
export const fixes: Model = {
  texts: {
    ...each('::get ::getRaw ::getVar JRequest::getString', { ...READS_FIELD, maxArguments: 3 }),
    'JRequest::getVar': { ...READS_FIELD, maxArguments: 4 },
    '::getUserStateFromRequest': { ...READS_FIELD, keeps: [2], maxArguments: 4 },
  },
};
