/* Fixes in the framework's own words. */
import { each, Kind, type Escaper, type Model } from '../../plugin';
import { FOR_HTML } from '../php/html-fixes';
import { ESCAPES_SQL, READS_FIELD } from '../php/texts';
import type { Settings } from './settings';

const OLDER: Escaper['framework'] = {
  names: /^(?:ci|mx)_|^(?:get_instance|html_escape|site_url|base_url|form_open)$/,
  files: /(?:^|\/)system\/(?:core|helpers|libraries)\//,
  guard: /defined\s*\(\s*['"]BASEPATH['"]|\$this->load->/,
  otherwise: FOR_HTML,
};
const FOURTH: Escaper['framework'] = {
  names: /^codeigniter\\|^(?:esc|view|service|site_url|base_url|db_connect)$/,
  files: /(?:^|\/)system\/Common\.php$/,
  guard: /\$this->(?:extend|section|include|renderSection)\(/,
  otherwise: FOR_HTML,
};

function withHelper(name: string, framework: Escaper['framework']): Escaper {
  return {
    advice: `Escape it with ${name}().`,
    framework,
    wrap(site) {
      const usual = FOR_HTML.wrap(site);
      return usual === `htmlspecialchars(${site.asString}, ENT_QUOTES)` ? `${name}(${site.value})` : usual;
    },
  };
}

/** A second argument is a filter, and no default. */
const READS = { ...READS_FIELD, keeps: [], maxArguments: 1 };

export function fixes({ version }: Settings): Model {
  // Version 2 has no `html_escape` before 2.1.
  const helper =
    version === 4 ? withHelper('esc', FOURTH) : version === 3 ? withHelper('html_escape', OLDER) : FOR_HTML;
  return {
    escapers: new Map([[Kind.Html, helper]]),
    texts: {
      ...each(
        '::get_post ::post_get ::cookie ::getGet ::getPost ::getVar ::getPostGet ::getGetPost ::getCookie',
        READS,
      ),
      ...each('::escape_str ::escape_like_str ::escapeLikeString', ESCAPES_SQL),
    },
  };
}
