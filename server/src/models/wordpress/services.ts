/* Requests to other servers, files, and the functions that look things up. */
import {
  CLEAN,
  each,
  flows,
  keeping,
  Kind,
  modify,
  passes,
  sink,
  source,
  Type,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { through } from '../php/characters';
import { MAIL_HEADERS } from '../php/network';

const isError = (entry: string): boolean => /^=?wp_error$/.test(entry);

/** The text that the value may be otherwise is not in the error. */
function asError(value: Value): Value {
  const taints = value.type === Type.Object ? value.taints : value.taints.filter(({ origin }) => origin.isExact);
  return modify(value, { type: Type.Object, taints, shape: undefined, classes: value.classes.filter(isError) });
}

function withoutError(value: Value): Value {
  const classes = value.classes.filter((entry) => !isError(entry));
  return classes.length === value.classes.length
    ? value
    : modify(value, { classes, objects: classes.length > 0 ? value.objects : [] });
}

const requests: CallModel = { ...sink(Kind.Request, '0'), source: 'files' };

export const services: Model = {
  globals: { wp_filesystem: 'WP_Filesystem_Base' },
  functions: {
    ...each('wp_remote_get wp_remote_post wp_remote_head wp_remote_request wp_remote_fopen', requests),
    // They refuse private addresses.
    ...each(
      'wp_safe_remote_get wp_safe_remote_post wp_safe_remote_head wp_safe_remote_request download_url',
      source('files'),
    ),
    wp_http_validate_url: {
      ...flows(keeping(Kind.Tainted & ~Kind.Request)),
      guard: (call) => ({ position: 0, whenTrue: through(call, keeping(Kind.All & ~Kind.Request)) }),
    },
    ...each('wp_delete_file wp_mkdir_p', sink(Kind.FileAccess, '0')),
    ...each<CallModel>('get_plugin_data get_file_data', { ...sink(Kind.FileAccess, '0'), source: 'files' }),
    unzip_file: sink(Kind.FileAccess, '0', '1'),
    wp_mail: { ...CLEAN, sinks: { 3: MAIL_HEADERS } },
    plugin_basename: { ...passes('0'), keepsChecks: true },
    is_wp_error: { returns: 'bool', guard: () => ({ position: 0, whenTrue: asError, whenFalse: withoutError }) },
    // They check the name against those that are installed or allowed.
    ...each(
      'activate_plugin activate_plugins delete_plugins uninstall_plugin is_uninstallable_plugin determine_locale sanitize_option wpmu_validate_blog_signup wpmu_validate_user_signup',
      CLEAN,
    ),
    // Their arguments pick what they give, and they escape those for their queries.
    ...each(
      `get_post get_posts get_page get_pages get_page_by_path get_page_by_title get_children get_post_type get_post_status get_post_field
      get_the_title get_permalink get_edit_post_link get_post_type_object get_post_type_labels get_post_status_object get_taxonomy
      get_term get_terms get_term_by get_term_link get_category get_categories get_tags get_the_terms wp_get_object_terms term_exists
      get_user_by get_userdata get_users get_role get_comment get_comments get_site get_sites get_network get_bookmark get_bookmarks
      wp_get_nav_menu_object wp_get_nav_menu_items wp_get_attachment_url wp_get_attachment_metadata wp_get_attachment_image
      wp_get_attachment_image_src get_attached_file get_avatar wp_get_theme get_plugins get_bloginfo
      get_the_post_thumbnail get_the_post_thumbnail_url get_the_excerpt get_the_permalink get_author_posts_url get_category_link
      get_tag_link get_avatar_url wp_get_attachment_image_url wp_get_post_terms get_the_category`,
      source('database'),
    ),
    ...each(
      `wp_insert_post wp_update_post wp_insert_attachment wp_delete_post wp_trash_post wp_insert_user wp_update_user wp_create_user
      wp_insert_term wp_update_term wp_delete_term wp_set_object_terms wp_insert_comment wp_new_comment wp_update_comment
      wp_handle_upload wp_handle_sideload media_handle_upload current_user_can user_can check_admin_referer check_ajax_referer
      wp_verify_nonce _doing_it_wrong _deprecated_function _deprecated_argument`,
      CLEAN,
    ),
  },
  classes: [
    {
      WP_Http: { methods: each('request get post head', requests) },
      WP_Filesystem_Base: {
        methods: {
          ...each('get_contents get_contents_array', {
            ...sink(Kind.FileAccess, '0'),
            source: 'files',
          } satisfies CallModel),
          ...each('put_contents delete mkdir rmdir', sink(Kind.FileAccess, '0')),
          ...each('copy move', sink(Kind.FileAccess, '0', '1')),
        },
      },
    },
    each('WP_Query WP_User_Query WP_Term_Query WP_Comment_Query WP_Site_Query', {
      methods: each('__construct query parse_query set', CLEAN),
    }),
    each('WP_Error WP_Post WP_Term WP_User WP_Comment WP_Block', { isGeneric: true }),
  ],
};
