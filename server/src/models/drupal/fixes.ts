/* Escaping and binding as Drupal's coding standards want them. */
import { each, Kind, type Escaper, type Model } from '../../plugin';
import { FOR_HTML } from '../php/html-fixes';
import { itemsByName } from '../php/prepared';
import { KEEPS_TEXT } from '../php/texts';
import type { Site } from './site';

const FRAMEWORK_NAMES =
  /^drupal(?:$|[\\_])|^db_(?:query|select)$|^(?:t|l|arg|theme|check_plain|variable_get|node_load|watchdog)$/;

const ONLY_IN_DRUPAL = /^(?:namespace|use) Drupal\\|\bImplements hook_/m;

function escaper(name: string, advice: string): Escaper {
  return {
    advice,
    framework: {
      names: FRAMEWORK_NAMES,
      files: /\bincludes\/bootstrap\.inc$|\bcore\/lib\//,
      guard: ONLY_IN_DRUPAL,
      otherwise: FOR_HTML,
    },
    wrap(site) {
      const usual = FOR_HTML.wrap(site);
      return usual === `htmlspecialchars(${site.asString}, ENT_QUOTES)` ? `${name}(${site.asString})` : usual;
    },
  };
}

/** For a query whose second argument is the values by name. */
export const BINDS: Escaper = {
  wrap: () => undefined,
  advice: 'Use a named placeholder, and pass the value in the second argument.',
  binder: {
    placeholder: (_, name) => `:${name}`,
    prepare(site) {
      const { callee, args, receiver } = site;
      // `db_query()` is Drupal 7's, which runs on PHP without short arrays.
      const values = receiver === undefined ? `array(${itemsByName(site)})` : `[${itemsByName(site)}]`;
      return args.length === 1 ? `${callee}(${args[0]}, ${values})` : undefined;
    },
  },
};

export const fixes = ({ isOld }: Site): Model => ({
  escapers: new Map([
    [
      Kind.Html,
      isOld
        ? escaper('check_plain', 'Escape it with check_plain(), or pass it to t() with an @ placeholder.')
        : escaper(
            '\\Drupal\\Component\\Utility\\Html::escape',
            'Escape it with Html::escape(), or pass it to t() with an @ placeholder.',
          ),
    ],
  ]),
  texts: {
    ...each('drupal_strtolower drupal_strtoupper drupal_ucfirst drupal_substr', KEEPS_TEXT),
    arg: { reads: 'field', maxArguments: 1 },
    '::getValue': { reads: 'field', keeps: [1], maxArguments: 2 },
  },
});
