/* What WordPress's own hooks pass to their subscribers, and what it does with the results. */
import {
  arrayOf,
  elementsOf,
  join,
  Kind,
  mapOf,
  modify,
  partAt,
  Type,
  UNKNOWN,
  type Model,
  type Passing,
  type Role,
  type Value,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { uploads } from '../php/input';
import { parsedBlock, shortcodeAttributes } from './authors';
import { returnsInto } from './callbacks';
import { requestedVariables } from './queries';
import { TEXT_FIELD } from './sanitizers';
import { ALLOWS_OPTIONS, ADDS_CONTACTS } from './settings';

type Passed = (passing: Passing) => Value;

const raw: Passed = (passing) => passing.source('request');
const slashed: Passed = (passing) => modify(passing.text(raw(passing), SLASHES), { type: Type.Any });
/** It has been through `sanitize_user`, and has lost its backslashes. */
const userName: Passed = (passing) => passing.text(raw(passing), TEXT_FIELD);
const upload: Passed = (passing) => elementsOf(uploads(passing));

/** Its text has not been filtered yet. */
const comment: Passed = (passing) => {
  const name = modify(passing.text(slashed(passing), TEXT_FIELD), { type: Type.Any });
  const texts = ['comment_content', 'comment_author_url'].map((key) => [key, slashed(passing)] as const);
  return join(arrayOf(new Map([...texts, ['comment_author', name]])), mapOf(UNKNOWN, UNKNOWN));
};

function objectOf(className: string): Passed {
  return (passing) => passing.instance(className);
}

/** By position. */
function gets(parameters: Readonly<Record<number, Passed>>): Role {
  return { parameter: (position, passing) => parameters[position]?.(passing) };
}

const [QUERY, REQUEST] = [objectOf('WP_Query'), objectOf('WP_REST_Request')];

/** A role's name, the patterns of its hooks, and the role. */
const HOOKS: readonly (readonly [string, string, Role])[] = [
  [
    'printed',
    `the_content the_excerpt get_the_excerpt the_title excerpt_more the_content_more_link get_the_archive_(?:title|description)
    pre_get_document_title comment_text widget_(?:text|text_content|title) get_search_form get_avatar post_thumbnail_html
    wp_nav_menu(?:_items|_.+_items)? walker_nav_menu_start_el render_block(?:_.+/.+)? do_shortcode_tag (?:script|style)_loader_tag
    login_(?:message|messages|errors|headertext|form_top|form_middle|form_bottom) admin_footer_text update_footer
    (?:network_admin_)?plugin_action_links(?:_.+)? plugin_row_meta (?:post|page|user|media|comment|tag)_row_actions views_.+
    manage_.+_(?:columns|custom_column) display_post_states (?:post|media)_date_column_time admin_post_thumbnail_html
    get_sample_permalink_html (?:plugin|theme)_auto_update_setting_html media_meta (?:image|media)_send_to_editor
    login_(?:site_html_link|title) lost_password_html_link loginout register admin_title the_password_form the_editor
    wp_dropdown_(?:users|pages|cats) wp_list_(?:pages|categories|bookmarks) wp_(?:link_pages|page_menu|tag_cloud) get_calendar
    the_(?:author|author_posts_link|category|tags|terms|date|time) (?:get_)?comment_author_link comment_reply_link
    comment_form_(?:field_\\w+|default_fields|fields|submit_(?:button|field)|logged_in) edit_(?:post|comment)_link
    (?:next|previous)_post_link get_(?:archives_link|custom_logo|image_tag) paginate_links_output widget_block_content
    wp_get_attachment_(?:image|link) embed_(?:oembed|handler)_html (?:pre_)?oembed_result language_attributes
    pre_(?:get_avatar|render_block|do_shortcode_tag) post_(?:gallery|playlist) gallery_style img_caption_shortcode
    wp_(?:audio|video)_shortcode(?:_override)?`,
    { returns: returnsInto(Kind.Html) },
  ],
  [
    'included',
    `template_include (?:index|404|archive|author|category|tag|taxonomy|date|embed|home|frontpage|privacypolicy)_template
    (?:page|search|single|singular|attachment|comments)_template`,
    { returns: returnsInto(Kind.Path) },
  ],
  [
    'clause of posts',
    `posts_(?:where|join|orderby|groupby|fields|distinct|search|search_orderby|clauses)(?:_paged|_request)? posts_request
    post_limits(?:_request)?`,
    { ...gets({ 1: QUERY }), returns: returnsInto(Kind.Sql) },
  ],
  [
    'clause',
    `(?:comments|terms|sites|networks)_clauses get_terms_(?:orderby|fields) list_terms_exclusions get_(?:meta|date)_sql
    getarchives_(?:where|join) get_(?:next|previous)_post_(?:where|join|sort) comment_feed_(?:join|where|groupby|orderby|limits)
    found_(?:posts|comments|users|sites|networks)_query user_search_columns dbdelta_(?:create_|insert_)?queries query`,
    { returns: returnsInto(Kind.Sql) },
  ],
  [
    'redirect',
    'wp_redirect redirect_(?:canonical|(?:post|term)_location) comment_edit_redirect old_slug_redirect_url',
    { returns: returnsInto(Kind.Redirect) },
  ],
  [
    'attributes of a shortcode',
    'post_(?:gallery|playlist) img_caption_shortcode wp_(?:audio|video)_shortcode_override',
    gets({ 1: shortcodeAttributes }),
  ],
  [
    'around a shortcode',
    '(?:pre_)?do_shortcode_tag shortcode_atts_.+ embed_(?:oembed|handler)_html',
    gets({ 2: shortcodeAttributes }),
  ],
  ['around a block', 'render_block(?:_.+/.+|_context)? pre_render_block', gets({ 1: parsedBlock })],
  [
    'settings of a block',
    'register_block_type_args block_type_metadata_settings',
    { returns: (call) => call.enrol('block', partAt(call.arg(0), 'render_callback')) },
  ],
  ['parsed block', 'render_block_data', gets({ 0: parsedBlock })],
  ['query variables', 'request', gets({ 0: requestedVariables })],
  ['query for users', 'pre_user_query pre_get_users', gets({ 0: objectOf('WP_User_Query') })],
  ['comment', 'preprocess_comment', gets({ 0: comment })],
  ['credentials', 'wp_authenticate', gets({ 0: slashed, 1: slashed })],
  ['new user', 'register_post', gets({ 1: raw })],
  ['posted third', 'registration_errors set-screen-option set_screen_option_.+', gets({ 2: raw })],
  ['posted second', 'attachment_fields_to_save wp_authenticate_user', gets({ 1: slashed })],
  ['allowed options', '(?:allowed|whitelist)_options', ALLOWS_OPTIONS],
  ['contact methods', 'user_contactmethods', ADDS_CONTACTS],
  ['tab', 'site_health_tab_content', gets({ 0: slashed })],
  ['query', 'pre_get_posts parse_query', gets({ 0: QUERY })],
  ['request', 'parse_request send_headers wp', gets({ 0: objectOf('WP') })],
  ['toolbar', 'admin_bar_menu', gets({ 0: objectOf('WP_Admin_Bar') })],
  ['screen', 'current_screen', gets({ 0: objectOf('WP_Screen') })],
  ['REST query', 'rest_\\w+_query rest_(?:pre_|after_)?insert_\\w+', gets({ 1: REQUEST })],
  [
    'REST dispatch',
    'rest_(?:pre|post)_dispatch rest_request_(?:before|after)_callbacks rest_pre_serve_request rest_prepare_\\w+',
    gets({ 2: REQUEST }),
  ],
  ['login', 'authenticate', gets({ 1: userName, 2: slashed })],
  ['failed login', 'wp_login_failed', gets({ 0: userName })],
  ['login redirect', '(?:login|logout)_redirect', gets({ 1: slashed })],
  ['heartbeat', 'heartbeat_(?:nopriv_)?received', gets({ 1: raw })],
  ['upload', 'wp_handle_upload_prefilter', gets({ 0: upload })],
];

const PATTERNS = HOOKS.map(([role, hooks]) => [role, new RegExp(`^(?:${hooks.split(/\s+/).join('|')})$`)] as const);

export function rolesOfHook(hook: string): string[] {
  return PATTERNS.filter(([, pattern]) => pattern.test(hook)).map(([role]) => role);
}

export const coreHooks: Model = { roles: Object.fromEntries(HOOKS.map(([name, , role]) => [name, role])) };
