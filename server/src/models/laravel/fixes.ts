import { Kind, type Escaper, type Model } from '../../plugin';
import { FOR_HTML } from '../php/html-fixes';

const withHelper: Escaper = {
  advice: 'Escape it with e().',
  wrap(site) {
    const usual = FOR_HTML.wrap(site);
    return usual === `htmlspecialchars(${site.value}, ENT_QUOTES)` ? `e(${site.value})` : usual;
  },
};

export const fixes: Model = { escapers: new Map([[Kind.Html, withHelper]]) };
