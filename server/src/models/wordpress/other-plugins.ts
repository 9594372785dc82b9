/* The functions of plugins that many others build on, such as WooCommerce and Advanced Custom Fields. */
import { CLEAN, each, source, type Model } from '../../plugin';
import { deeply } from './escapers';
import { TEXT_FIELD, TEXTAREA_FIELD } from './sanitizers';

export const otherPlugins: Model = {
  functions: {
    ...each('wc_clean give_clean', deeply(TEXT_FIELD)),
    wc_sanitize_textarea: deeply(TEXTAREA_FIELD),
    // They give a number or a truth value, or markup that is made from one.
    ...each(
      `wc_price wc_format_decimal wc_format_sale_price wc_stock_amount wc_string_to_bool wc_bool_to_string wc_get_rating_html
      wc_get_page_id wc_get_product_id_by_sku wc_get_order_id_by_order_key wc_get_price_including_tax wc_get_price_excluding_tax
      wc_get_price_to_display wc_create_new_customer wc_add_order_item wc_add_order_item_meta wc_update_order_item_meta
      update_field have_rows pll_get_post pll_get_term icl_object_id wpml_object_id_filter
      as_enqueue_async_action as_schedule_single_action as_schedule_recurring_action as_next_scheduled_action`,
      CLEAN,
    ),
    // Their arguments only pick what they give.
    ...each(
      `wc_get_product wc_get_products wc_get_order wc_get_orders wc_create_order wc_get_product_terms wc_get_product_term_ids
      wc_get_order_item_meta wc_get_page_permalink wc_get_attribute wc_get_related_products wcs_get_subscription
      wcs_get_subscriptions wcs_get_subscriptions_for_order wcs_get_users_subscriptions
      get_field get_fields get_field_object get_field_objects get_sub_field acf_get_field acf_get_fields acf_get_field_group
      rwmb_meta carbon_get_post_meta carbon_get_theme_option
      bp_core_get_user_domain bp_core_get_user_displayname bp_core_get_userlink bp_members_get_user_url xprofile_get_field_data
      groups_get_group groups_get_groupmeta bp_activity_get_meta bp_get_user_meta bbp_get_topic bbp_get_forum bbp_get_reply
      edd_get_download edd_get_payment edd_get_order edd_get_download_price pll_get_post_language pll_home_url`,
      source('database'),
    ),
  },
  classes: {
    ...each('WC_Order WC_Product WC_Customer', { methods: { __construct: CLEAN } }),
    GFAPI: { methods: each('get_form get_forms get_entry get_entries get_field', source('database')) },
  },
};
