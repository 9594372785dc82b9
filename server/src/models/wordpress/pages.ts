/* Ending a request, and including a theme's files. */
import {
  arrayOf,
  CLEAN,
  Context,
  each,
  Kind,
  onSite,
  passes,
  sink,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Sink,
  type Value,
} from '../../plugin';

const SCRIPT: Sink = { kinds: Kind.Html, start: Context.ScriptCode };

const dies: CallModel = {
  exits: true,
  evaluate(call) {
    // An error object's messages, and the title, are printed as they are too.
    call.check(0, Kind.Html);
    call.check(1, Kind.Html, call.arg(1).type === Type.Array ? UNKNOWN : call.arg(1));
    return UNKNOWN;
  },
};

function includes(endings: (call: Call) => readonly string[], argsAt: number): CallModel {
  return { evaluate: (call) => void call.render(endings(call), arrayOf(new Map([['args', call.arg(argsAt)]]))) };
}

function variants(slugs: readonly string[], name: Value): string[] {
  return slugs.flatMap((slug) => [...stringsOf(name).map((each) => `${slug}-${each}.php`), `${slug}.php`]);
}

export const pages: Model = {
  functions: {
    wp_die: dies,
    ...each('wp_send_json wp_send_json_success wp_send_json_error wp_nonce_ays', { ...CLEAN, exits: true }),
    wp_redirect: sink(Kind.Redirect, '0'),
    wp_safe_redirect: CLEAN,
    get_template_part: {
      ...includes((call) => variants(stringsOf(call.arg(0)), call.arg(1)), 2),
      sinks: { 0: Kind.Path, 1: Kind.Path },
    },
    ...Object.fromEntries(
      ['header', 'footer', 'sidebar'].map((part) => [
        `get_${part}`,
        { ...includes((call) => variants([part], call.arg(0)), 1), sinks: { 0: Kind.Path } },
      ]),
    ),
    load_template: {
      ...includes((call) => stringsOf(call.arg(0)).map((path) => path.split('/').slice(-2).join('/')), 2),
      sinks: { 0: Kind.Path },
    },
    locate_template: {
      ...passes('0'),
      evaluate: (call) => void (truthOf(call.arg(1)) === true && call.check(0, Kind.Path)),
    },
    // The site's own address comes before the path.
    ...each<CallModel>(
      'home_url site_url admin_url self_admin_url network_admin_url network_home_url network_site_url user_admin_url rest_url content_url includes_url plugins_url',
      { evaluate: (call) => onSite(call, call.arg(0)) },
    ),
    ...each<CallModel>('get_home_url get_site_url get_admin_url get_rest_url', {
      evaluate: (call) => onSite(call, call.arg(1)),
    }),
    ...each('wp_login_url wp_logout_url wp_lostpassword_url get_pagenum_link paginate_links', CLEAN),
    wp_add_inline_script: { ...CLEAN, sinks: { 1: SCRIPT } },
    wp_print_inline_script_tag: { ...CLEAN, sinks: { 0: SCRIPT } },
    wp_add_inline_style: sink(Kind.Html, '1'),
    add_settings_error: sink(Kind.Html, '2'),
    // Titles are printed as they are.
    ...each('add_meta_box add_settings_section add_settings_field', sink(Kind.Html, '1')),
    // They escape what they are given.
    ...each(
      'wp_localize_script wp_nonce_field wp_referer_field submit_button get_block_wrapper_attributes wp_dropdown_pages wp_dropdown_categories wp_dropdown_users',
      CLEAN,
    ),
  },
  classes: { WP_Widget: { methods: { ...each('get_field_name get_field_id', passes('0')), _set: CLEAN } } },
};
