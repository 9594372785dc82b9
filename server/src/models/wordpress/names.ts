/* The parameters that WordPress has renamed or added since the version that `library.json` is made from. */
import { each, parameterNames, type Model } from '../../plugin';

export const names: Model = {
  library: parameterNames({
    register_rest_route: 'route_namespace route args override',
    locate_template: 'template_names load load_once args',
    load_template: '_template_file load_once args',
    wp_mail: 'to subject message headers attachments embeds',
    wp_kses: 'content allowed_html allowed_protocols',
    ...each('wp_enqueue_script wp_register_script', 'handle src deps ver args'),
  }),
};
