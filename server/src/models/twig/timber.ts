/* Timber, which brings Twig to WordPress. It switches autoescaping off. */
import { CLEAN, constant, each, Kind, sink, stringsOf, type Call, type CallModel, type Model } from '../../plugin';
import { DEFAULT_STRATEGY, NO_ESCAPING } from './escaping';
import { render } from './templates';

/** Its filters that are WordPress's functions of the same names. */
export const WORDPRESS_FILTERS = /^(?:esc_(?:html|attr|url|js)|wp_kses(?:_post)?)$/;

/** A project that changes Twig's options, which are not read here, is taken to switch it on. */
function addsFilter(call: Call): void {
  if (stringsOf(call.arg(0)).includes('timber/twig/environment/options'))
    call.define(DEFAULT_STRATEGY, constant('html'));
}

function renders(call: Call): undefined {
  call.define(DEFAULT_STRATEGY, constant(NO_ESCAPING));
  render(call, call.arg(0), call.arg(1));
}

export const timber: Model = {
  amendments: { add_filter: { inspect: addsFilter } },
  classes: each('Timber Timber\\Timber', {
    methods: {
      ...each<CallModel>('render compile fetch', { ...CLEAN, returns: 'string', evaluate: renders }),
      ...each('render_string compile_string', sink(Kind.Code, '0')),
      ...each<CallModel>('context get_context', { ...CLEAN, returns: 'array' }),
    },
  }),
};
