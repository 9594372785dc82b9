/* The request, which WordPress puts backslashes into, and the functions that read it by themselves. */
import {
  CLEAN,
  each,
  mapOf,
  mapText,
  modify,
  NOTHING,
  source,
  Type,
  type CallModel,
  type Model,
  type Superglobal,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { input } from '../php/input';
import { LOCAL_URL } from './addresses';
import { deeply, inElements, UNSLASHED } from './escapers';

/** Only the values get them. The keys stay as they came, also those of a field such as `amounts[7]`. */
function slashed({ initial, element }: Superglobal): Superglobal {
  return {
    initial(sources) {
      const all = mapText(initial(sources), SLASHES);
      const keys = sources.source('request');
      const field = modify(mapOf(keys, NOTHING), { type: Type.String | Type.Array });
      return all.shape ? all : modify(all, { shape: mapOf(keys, field).shape });
    },
    element: element && ((key, sources) => mapText(element(key, sources), SLASHES)),
  };
}

const { superglobals = {} } = input;
const withSlashes = Object.entries(superglobals).filter(([name]) => /^_(?:GET|POST|REQUEST|COOKIE|SERVER)$/.test(name));

export const request: Model = {
  superglobals: Object.fromEntries(withSlashes.map(([name, superglobal]) => [name, slashed(superglobal)])),
  functions: {
    ...each('wp_unslash stripslashes_deep stripslashes_from_strings_only', deeply(UNSLASHED)),
    ...each('wp_slash addslashes_gpc add_magic_quotes', inElements(SLASHES)),
    // What they do to the request is in the superglobals above.
    ...each('wp_magic_quotes wp_fix_server_vars', CLEAN),
    wp_get_raw_referer: source('request'),
    // They pass `wp_validate_redirect`.
    ...each<CallModel>('wp_get_referer wp_get_original_referer', {
      evaluate: (call) => call.text(call.source('request'), LOCAL_URL),
    }),
  },
};
