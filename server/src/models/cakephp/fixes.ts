import { each, Kind, type Escaper, type Model } from '../../plugin';
import { FOR_HTML } from '../php/html-fixes';
import { READS_FIELD } from '../php/texts';
import { TEMPLATE_FILE } from './templates';

const withFunction: Escaper = {
  advice: 'Escape it with h().',
  framework: {
    names: /^cake\\|^(?:h|__d?|app(?:controller|model|helper)|controller|classregistry|configure|router)$/,
    files: /(?:^|\/)(?:lib\/Cake|cakephp\/cakephp)\//,
    views: TEMPLATE_FILE,
    otherwise: FOR_HTML,
  },
  wrap(site) {
    const usual = FOR_HTML.wrap(site);
    return usual === `htmlspecialchars(${site.asString}, ENT_QUOTES)` ? `h(${site.value})` : usual;
  },
};

export const fixes: Model = {
  escapers: new Map([[Kind.Html, withFunction]]),
  texts: each('::getQuery ::getData ::getCookie', READS_FIELD),
};
