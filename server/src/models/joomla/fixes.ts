/* How fixes escape, and which calls leave plain text plain. */
import { byMethod, each, inClasses, type Escaper, type Model } from '../../plugin';
import { ESCAPES_SQL, READS_FIELD } from '../php/texts';
import { DATABASE, INPUT, QUERY } from './names';

/** The driver and its queries both have the method. */
export const QUOTED: Escaper = {
  ...byMethod('quote', 'adds'),
  advice: 'Put it through $db->quote(), or bind it. Check a column or a direction against a list.',
};

export const fixes: Model = {
  texts: {
    ...each(inClasses([...INPUT, 'JRequest'], 'getVar getRaw'), READS_FIELD),
    ...each(inClasses([...DATABASE, ...QUERY], 'escape'), { ...ESCAPES_SQL, keeps: [0], maxArguments: 1 }),
  },
};
