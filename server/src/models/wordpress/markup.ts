/* Template tags, and the other functions that build markup. Most take their labels and wrappers as they are. */
import {
  CLEAN,
  constant,
  Context,
  each,
  flows,
  isDefinite,
  joinAll,
  Kind,
  partAt,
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
import { ATTRIBUTE } from './escapers';

/** The items of an array of options that are used as they are. */
function items(names: string): (options: Value) => Value {
  const keys = names.trim().split(/\s+/);
  return (options) => joinAll(keys.map((key) => partAt(options, key)));
}

/** No fix is offered, since it would escape the whole array. */
export function printsItems(names: string): CallModel {
  return { ...CLEAN, sinks: { 0: { kinds: Kind.Html, part: items(names) } }, escaper: null };
}

const isOff = (option: Value): boolean => isDefinite(option) && truthOf(option) === false;

/** It prints the arguments at `positions`, or returns them if the one at `switchAt` is false. */
function shows(switchAt: number, ...positions: readonly number[]): CallModel {
  return {
    evaluate(call) {
      if (isOff(call.arg(switchAt))) return call.text(joinAll(positions.map((position) => call.arg(position))));
      for (const position of positions) call.check(position, Kind.Html);
      return UNKNOWN;
    },
  };
}

function returnsItems(names: string, position = 0): CallModel {
  const part = items(names);
  return { evaluate: (call) => call.text(part(call.arg(position))) };
}

/** The same for options, of which `echo` is the switch. */
function showsItems(names: string): CallModel {
  const part = items(names);
  return {
    escaper: null,
    evaluate(call) {
      if (isOff(partAt(call.arg(0), 'echo'))) return call.text(part(call.arg(0)));
      call.check(0, { kinds: Kind.Html, part });
      return UNKNOWN;
    },
  };
}

/** Further attributes are escaped if they are given as an array. */
const buttonAttributes = (call: Call): Value => (call.arg(4).type === Type.Array ? UNKNOWN : call.arg(4));

const IN_TAG: Sink = { kinds: Kind.Html, start: Context.HtmlName };
const IN_HANDLER: Sink = { kinds: Kind.Html, start: Context.HandlerCode };
const IN_ATTRIBUTE: Sink = { kinds: Kind.Html, start: Context.DoubleQuotedAttribute };
const WRAPPERS = 'before after link_before link_after';
const PAGE_LINKS = 'prev_text next_text before_page_number after_page_number';

export const markup: Model = {
  functions: {
    // They add tags or entities to a text, or take some out, and leave the rest.
    ...each(
      `shortcode_unautop convert_chars strip_shortcodes ent2ncr antispambot capital_P_dangit wp_filter_content_tags wp_rel_nofollow
      links_add_target wp_encode_emoji wp_staticize_emoji get_the_content get_next_posts_link get_previous_posts_link
      get_next_comments_link get_previous_comments_link get_the_category_list`,
      passes('0'),
    ),
    ...each<CallModel>('wpautop wptexturize convert_smilies make_clickable', { ...passes('0'), markup: 'adds' }),
    ...each<CallModel>('balanceTags force_balance_tags do_shortcode apply_shortcodes do_blocks', {
      ...passes('0'),
      markup: 'admits',
    }),
    ...each('get_next_post_link get_previous_post_link', passes('0', '1')),
    get_post_class: flows(ATTRIBUTE),
    get_the_tag_list: passes('0', '1', '2'),
    get_the_term_list: passes('2', '3', '4'),
    get_archives_link: passes('1', '3', '4'),
    wp_get_attachment_link: passes('4'),
    wp_get_admin_notice: passes('0'),
    ...each(
      `the_content the_category the_time the_modified_time comment_date comment_time next_posts_link previous_posts_link
      next_comments_link previous_comments_link cancel_comment_reply_link the_feed_link post_comments_feed_link`,
      sink(Kind.Html, '0'),
    ),
    ...each(
      `the_archive_title the_archive_description next_post_link previous_post_link adjacent_post_link comment_form_title
      the_privacy_policy_link`,
      sink(Kind.Html, '0', '1'),
    ),
    ...each(
      `the_tags edit_post_link edit_comment_link edit_tag_link edit_bookmark_link comments_number comment_type
      comment_author_url_link posts_nav_link`,
      sink(Kind.Html, '0', '1', '2'),
    ),
    the_terms: sink(Kind.Html, '2', '3', '4'),
    the_shortlink: sink(Kind.Html, '0', '1', '2', '3'),
    ...each('previous_image_link next_image_link', sink(Kind.Html, '1')),
    comments_popup_link: { ...CLEAN, sinks: { ...each('0 1 2 4', Kind.Html), 3: IN_ATTRIBUTE } },
    ...each(
      'single_post_title single_cat_title single_tag_title single_term_title single_month_title post_type_archive_title',
      shows(1, 0),
    ),
    ...each('the_title wp_register', shows(2, 0, 1)),
    ...each('the_date the_modified_date', shows(3, 0, 1, 2)),
    ...each(
      'paginate_links get_the_posts_pagination get_the_posts_navigation get_the_post_navigation',
      returnsItems(PAGE_LINKS),
    ),
    ...each(
      'the_posts_pagination the_posts_navigation the_post_navigation the_comments_navigation the_comments_pagination',
      printsItems(PAGE_LINKS),
    ),
    ...each('comment_reply_link post_reply_link', printsItems('before after reply_text login_text')),
    the_taxonomies: printsItems('before sep after'),
    wp_tag_cloud: showsItems('separator'),
    wp_list_bookmarks: showsItems(`${WRAPPERS} title_li title_before title_after category_before category_after`),
    get_avatar: returnsItems('extra_attr', 4),
    wp_dropdown_pages: showsItems('show_option_none show_option_no_change'),
    wp_dropdown_categories: showsItems('show_option_all show_option_none'),
    wp_dropdown_users: showsItems('show_option_all show_option_none class'),
    ...each('wp_list_pages wp_list_categories', showsItems('title_li')),
    ...each('wp_link_pages wp_page_menu wp_get_archives', showsItems(WRAPPERS)),
    wp_nav_menu: showsItems(`${WRAPPERS} items_wrap`),
    comment_form: printsItems(`title_reply title_reply_before title_reply_after comment_field comment_notes_before
          comment_notes_after logged_in_as submit_field`),
    submit_button: { ...CLEAN, evaluate: (call) => void call.check(4, IN_TAG, buttonAttributes(call)) },
    get_submit_button: {
      evaluate: (call) => call.concat([constant('<input '), buttonAttributes(call), constant('>')]),
    },
    // They escape what they are given, or only compare it.
    ...each(
      `checked selected disabled wp_readonly wp_nonce_field wp_referer_field wp_original_referer_field settings_fields form_option
      get_block_wrapper_attributes body_class post_class the_title_attribute wp_loginout wp_login_form wp_star_rating wp_editor
      wp_admin_notice`,
      CLEAN,
    ),
  },
  classes: {
    Walker: { methods: { walk: returnsItems(WRAPPERS, 2), paged_walk: returnsItems(WRAPPERS, 4) } },
    // It escapes the values and texts that it is given.
    WP_HTML_Tag_Processor: {
      methods: {
        ...each('add_class remove_class set_modifiable_text', CLEAN),
        set_attribute: {
          ...CLEAN,
          evaluate: (call) =>
            void (stringsOf(call.arg(0)).some((name) => name.startsWith('on')) && call.check(1, IN_HANDLER)),
        },
      },
    },
  },
};
