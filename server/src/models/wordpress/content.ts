/* The functions that look up and store options, posts, terms, users and comments. They escape for their own queries. */
import { CLEAN, each, join, loosen, source, UNKNOWN, type CallModel, type Model } from '../../plugin';

/** It gives the argument at `position` if nothing is stored. */
function orDefault(position: number): CallModel {
  return {
    evaluate: (call) => join(join(UNKNOWN, call.source('database')), loosen(call.arg(position))),
  };
}

export const content: Model = {
  functions: {
    ...each('get_option get_site_option get_theme_mod get_user_setting', orDefault(1)),
    ...each('get_network_option get_blog_option', orDefault(2)),
    // Their arguments only pick what they give, which is input only if rows are.
    ...each(
      `get_transient get_site_transient get_metadata get_post_meta get_user_meta get_term_meta get_comment_meta get_site_meta
      get_post_custom get_post_custom_values get_user_option get_the_author_meta get_bloginfo

      get_post get_page get_pages get_page_by_path get_page_by_title get_children get_post_type get_post_status get_post_field
      get_post_format get_post_mime_type get_post_ancestors get_post_types get_post_type_labels get_the_title
      get_the_excerpt get_page_template_slug wp_get_recent_posts wp_get_post_revisions get_adjacent_post

      get_permalink get_the_permalink get_post_permalink get_page_link get_edit_post_link get_delete_post_link
      get_post_type_archive_link get_attachment_link get_author_posts_url get_edit_user_link get_term_link get_edit_term_link
      get_category_link get_tag_link get_comment_link get_comments_link wp_get_shortlink

      get_term get_terms get_term_by get_term_field get_term_children get_ancestors get_category get_category_by_slug get_cat_name
      get_categories get_tag get_tags get_the_terms get_the_tags get_the_category wp_get_object_terms wp_get_post_terms
      wp_get_post_categories wp_get_post_tags term_exists term_description category_description get_taxonomies get_object_taxonomies

      get_users get_blogs_of_user get_user_locale get_avatar_url
      get_comment get_comments get_comment_author get_comment_text wp_get_comment_status
      get_site get_sites get_network get_blog_details get_bookmark get_bookmarks wp_get_nav_menu_object wp_get_nav_menu_items get_plugins

      wp_get_attachment_url wp_get_attachment_metadata wp_get_attachment_caption wp_get_attachment_image wp_get_attachment_image_src
      wp_get_attachment_image_url wp_get_attachment_image_srcset wp_get_attachment_thumb_url wp_prepare_attachment_for_js
      get_attached_file get_attached_media get_the_post_thumbnail get_the_post_thumbnail_url`,
      source('database'),
    ),
    ...each<CallModel>('get_user_by get_userdata', { ...source('database'), returns: 'WP_User|false' }),
    wp_get_current_user: { ...source('database'), returns: 'WP_User' },
    wp_get_theme: { ...source('database'), returns: 'WP_Theme' },
    // They give a number, a truth value or an error with a fixed message.
    ...each(
      `update_option add_option delete_option update_site_option add_site_option delete_site_option update_network_option
      update_blog_option delete_blog_option set_transient set_site_transient delete_transient delete_site_transient set_theme_mod
      update_metadata add_metadata delete_metadata metadata_exists update_post_meta add_post_meta delete_post_meta update_user_meta
      add_user_meta delete_user_meta update_term_meta add_term_meta delete_term_meta update_comment_meta add_comment_meta
      delete_comment_meta update_user_option set_user_setting

      wp_insert_post wp_update_post wp_delete_post wp_trash_post wp_untrash_post wp_delete_attachment set_post_thumbnail
      wp_generate_attachment_metadata wp_update_attachment_metadata get_post_thumbnail_id has_post_thumbnail wp_get_post_parent_id
      wp_is_post_revision wp_is_post_autosave wp_count_posts url_to_postid attachment_url_to_postid post_exists
      wp_insert_term wp_update_term wp_delete_term wp_set_object_terms wp_set_post_terms wp_set_post_categories wp_set_post_tags
      wp_count_terms get_cat_ID has_term has_category has_tag in_category has_shortcode has_block
      wp_insert_comment wp_new_comment wp_update_comment wp_delete_comment wp_set_comment_status get_comments_number wp_count_comments

      wp_insert_user wp_update_user wp_create_user wp_delete_user wp_set_current_user username_exists email_exists count_user_posts
      current_user_can user_can is_super_admin is_user_member_of_blog check_admin_referer check_ajax_referer
      wp_check_password is_page is_single is_singular is_category is_tag is_tax is_author is_post_type_archive is_active_sidebar
      wp_next_scheduled wp_unschedule_event wp_clear_scheduled_hook`,
      CLEAN,
    ),
    // Their messages may name the user, with any tags stripped.
    ...each('wp_signon wp_authenticate check_password_reset_key get_password_reset_key', source('database')),
    // What is cached was looked up or computed before.
    ...each(
      `wp_cache_get wp_cache_set wp_cache_add wp_cache_replace wp_cache_delete wp_cache_get_multiple wp_cache_add_multiple
      wp_cache_set_multiple`,
      CLEAN,
    ),
  },
  classes: {
    ...each('WP_Post WP_Term WP_Comment WP_Block', { isGeneric: true }),
    WP_User: { isGeneric: true, methods: { ...each('__construct has_cap', CLEAN), get: source('database') } },
    WP_Theme: { methods: each('get display', source('files')) },
  },
};
