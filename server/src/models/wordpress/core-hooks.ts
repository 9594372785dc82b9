/* What WordPress's own hooks pass to their subscribers, and what it does with the results. */
import { elementsOf, Kind, modify, Type, type Model, type Passing, type Role, type Value } from '../../plugin';
import { SLASHES } from '../php/escapers';
import { uploads } from '../php/input';
import { returnsInto } from './callbacks';
import { TEXT_FIELD } from './sanitizers';

type Passed = (passing: Passing) => Value;

const raw: Passed = (passing) => passing.source('request');
const slashed: Passed = (passing) => modify(passing.text(raw(passing), SLASHES), { type: Type.Any });
/** It has been through `sanitize_user`, and has lost its backslashes. */
const userName: Passed = (passing) => passing.text(raw(passing), TEXT_FIELD);
const upload: Passed = (passing) => elementsOf(uploads(passing));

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
    manage_.+_(?:columns|custom_column) display_post_states`,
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
    '(?:comments|terms|sites)_clauses get_terms_orderby getarchives_(?:where|join) get_(?:next|previous)_post_(?:where|join|sort)',
    { returns: returnsInto(Kind.Sql) },
  ],
  ['redirect', 'wp_redirect', { returns: returnsInto(Kind.Redirect) }],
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
