/* The parameters' names, so that named arguments find their places without WordPress's source. */
import { each, parameterNames, type Model } from '../../plugin';

export const names: Model = {
  library: parameterNames({
    ...each('add_action add_filter', 'hook_name callback priority accepted_args'),
    ...each('wp_remote_get wp_remote_post wp_remote_head wp_remote_request', 'url args'),
    add_shortcode: 'tag callback',
    register_rest_route: 'route_namespace route args override',
    register_block_type: 'block_type args',
    get_template_part: 'slug name args',
    locate_template: 'template_names load load_once args',
    load_template: '_template_file load_once args',
    wp_die: 'message title args',
    wp_redirect: 'location status x_redirect_by',
    wp_mail: 'to subject message headers attachments embeds',
    wp_kses: 'content allowed_html allowed_protocols',
    wp_add_inline_script: 'handle data position',
    ...each('wp_enqueue_script wp_register_script', 'handle src deps ver args'),
    add_settings_error: 'setting code message type',
    add_meta_box: 'id title callback screen context priority callback_args',
    ...each('wpdb::insert wpdb::replace', 'table data format'),
    'wpdb::update': 'table data where format where_format',
    'wpdb::delete': 'table where where_format',
  }),
};
