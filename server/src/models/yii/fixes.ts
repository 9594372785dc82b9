/* Fixes in Yii's idiom. */
import { inClasses, each, Kind, type Escaper, type Model } from '../../plugin';
import { FOR_HTML } from '../php/html-fixes';
import { itemsByName } from '../php/prepared';
import { READS_FIELD } from '../php/texts';
import { REQUEST } from './names';

const USES_YII = /\buse\s+yii\\helpers\\Html\b|@var\b.*\byii\\web\\View\b|\bYii::\$app\b/;

const withHelper: Escaper = {
  advice: 'Escape it with Html::encode().',
  framework: { names: /^yii(?:\\|$)/, files: /\byiisoft\//, guard: USES_YII, otherwise: FOR_HTML },
  wrap(site) {
    const usual = FOR_HTML.wrap(site);
    return usual === `htmlspecialchars(${site.asString}, ENT_QUOTES)`
      ? `\\yii\\helpers\\Html::encode(${site.asString})`
      : usual;
  },
};

/** The parts of one query share their parameters, so a name that a fix makes up for one part could be another's. */
export const QUOTES_VALUE: Escaper = {
  advice: "Pass the value in an array, as in ['name' => $name], or bind it as a parameter.",
  quotes: 'adds',
  wrap: ({ asString }) => `\\Yii::$app->db->quoteValue(${asString})`,
};

/** For a whole statement. */
export const WITH_PARAMETERS: Escaper = {
  advice: 'Bind the value as a parameter, in the second argument.',
  wrap: () => undefined,
  binder: {
    placeholder: (_, name) => `:${name}`,
    prepare: (site) => (site.args.length === 1 ? `${site.callee}(${site.args[0]}, [${itemsByName(site)}])` : undefined),
  },
};

export const fixes: Model = {
  escapers: new Map([[Kind.Html, withHelper]]),
  texts: each(inClasses([REQUEST], 'get post getQueryParam getBodyParam'), READS_FIELD),
};
