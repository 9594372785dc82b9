/* What WordPress puts into a page for a plugin: scripts, styles, the administration's screens, and last words. */
import {
  CLEAN,
  constant,
  Context,
  each,
  escaping,
  Kind,
  partAt,
  sink,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Sink,
  type Value,
} from '../../plugin';
import { messageOf } from './errors';
import { printsItems } from './markup';

const SCRIPT: Sink = { kinds: Kind.Html, start: Context.ScriptCode };

const dies: CallModel = {
  exits: true,
  evaluate(call) {
    // An error object's messages, the title and the link's text are printed as they are too.
    call.check(0, Kind.Html, messageOf(call, call.arg(0)));
    call.check(1, Kind.Html, call.arg(1).type === Type.Array ? UNKNOWN : call.arg(1));
    call.checkItem(2, Kind.Html, partAt(call.arg(2), 'link_text'), ['link_text']);
    return UNKNOWN;
  },
};

/** The address is escaped, but whoever picks its host writes the script. */
function loadsScript(position: number, address: (call: Call) => Value): CallModel {
  const host: Sink = { kinds: Kind.Html, start: Context.UrlStart };
  return {
    ...CLEAN,
    escaper: { wrap: () => undefined, advice: 'Put a fixed host and "/" before it, or pick from a fixed list.' },
    evaluate: (call) => void call.check(position, host, call.text(address(call), escaping(Kind.Html))),
  };
}

export const pages: Model = {
  globals: { wp_admin_bar: 'WP_Admin_Bar' },
  functions: {
    wp_die: dies,
    ...each('wp_send_json wp_send_json_success wp_send_json_error wp_nonce_ays', { ...CLEAN, exits: true }),
    ...each(
      'wp_enqueue_script wp_register_script wp_enqueue_script_module wp_register_script_module',
      loadsScript(1, (call) => call.arg(1)),
    ),
    wp_print_script_tag: loadsScript(0, (call) => partAt(call.arg(0), 'src')),
    wp_add_inline_script: { ...CLEAN, sinks: { 1: SCRIPT } },
    wp_print_inline_script_tag: { ...CLEAN, sinks: { 0: SCRIPT } },
    wp_get_inline_script_tag: {
      evaluate: (call) => call.concat([constant('<script>'), call.arg(0), constant('</script>')]),
    },
    // The data becomes JSON. The variable's name is code.
    wp_localize_script: { ...CLEAN, sinks: { 1: SCRIPT } },
    wp_add_inline_style: sink(Kind.Html, '1'),
    // Titles and messages are printed as they are.
    ...each('show_message iframe_header comment_footer_die', sink(Kind.Html, '0')),
    ...each(
      `add_meta_box add_settings_section add_settings_field wp_add_dashboard_widget add_menu_page add_options_page
      add_management_page add_theme_page add_plugins_page add_users_page add_dashboard_page add_posts_page add_media_page
      add_links_page add_pages_page add_comments_page`,
      sink(Kind.Html, '1'),
    ),
    ...each('add_settings_error add_submenu_page', sink(Kind.Html, '2')),
    login_header: sink(Kind.Html, '0', '1'),
    get_current_screen: { evaluate: (call) => call.instance('WP_Screen') },
  },
  classes: {
    WP_Admin_Bar: { methods: each('add_node add_menu', printsItems('title')) },
    WP_Screen: {
      methods: {
        add_help_tab: printsItems('content'),
        set_help_sidebar: sink(Kind.Html, '0'),
      },
    },
  },
};
