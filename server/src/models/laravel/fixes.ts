import { Kind, type Escaper, type Model } from '../../plugin';
import { FOR_HTML } from '../php/html-fixes';
import { READS_FIELD } from '../php/texts';

const FRAMEWORK_NAMES =
  /^(?:illuminate|blade)\\|^(?:e|request|view|response|redirect|route|config|abort|app|db|input)$/;

const withHelper: Escaper = {
  advice: 'Escape it with e().',
  framework: { names: FRAMEWORK_NAMES, files: /\bIlluminate\//, otherwise: FOR_HTML },
  wrap(site) {
    const usual = FOR_HTML.wrap(site);
    return usual === `htmlspecialchars(${site.asString}, ENT_QUOTES)` ? `e(${site.asString})` : usual;
  },
};

export const fixes: Model = {
  escapers: new Map([[Kind.Html, withHelper]]),
  texts: { request: READS_FIELD, 'Blade\\request': READS_FIELD },
};
