/* Core's other functions: what version 7 prints, its files and requests, and all that give nothing of their arguments back. */
import {
  CLEAN,
  constant,
  each,
  elementsOf,
  Guess,
  join,
  Kind,
  loosen,
  onlyConstant,
  passes,
  sink,
  someTaint,
  Type,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type Model,
} from '../../plugin';
import { INCLUDED_PATH, takesPaths } from '../php/paths';
import { checkUpload } from '../php/uploads';
import { oldFormat } from './texts';
import { asString, stringAt } from './values';

const inserts = (position: number): CallModel => ({
  ...CLEAN,
  sinks: { [position]: { kinds: Kind.Html, part: asString } },
});

export const SAVES_DATA: CallModel = {
  ...takesPaths('1'),
  evaluate: (call) => void (someTaint(call.arg(0)) && checkUpload(call, 1)),
};

/** The second argument is the kind of script, or a list of options with it. */
function addsScript(call: Call): undefined {
  const type = onlyConstant(call.arg(1)) ?? stringAt(call.arg(1), 'type');
  const opening = type === 'inline' ? '<script>' : type === 'external' ? '<script src="' : undefined;
  if (opening !== undefined) call.check(0, Kind.Html, call.concat([constant(opening), call.arg(0)]));
  return undefined;
}

/** The script of an autocomplete field shows the suggestions as HTML. */
function sendsJson(call: Call): undefined {
  if (call.caller.name.includes('autocomplete')) call.check(0, Kind.Html, asString(elementsOf(call.arg(0))));
  call.setContent(false);
  return undefined;
}

function addsHeader(call: Call): undefined {
  call.invoke(constant('header'), [call.concat([call.arg(0), constant(': '), call.arg(1)])]);
  return undefined;
}

export const oldFunctions: Model = {
  functions: {
    drupal_set_message: sink(Kind.Html, '0'),
    drupal_set_title: {
      ...CLEAN,
      evaluate: (call) => void (call.constantNames(1).includes('PASS_THROUGH') && call.check(0, Kind.Html)),
    },
    drupal_set_breadcrumb: { ...CLEAN, sinks: { 0: { kinds: Kind.Html, part: elementsOf } } },
    // The last releases filter a message when they show it.
    watchdog: {
      ...CLEAN,
      evaluate: (call) =>
        void call.check(1, Kind.Html, withGuess(oldFormat(call, 1, 2), Guess.NarrowUse | Guess.Stored)),
    },
    drupal_add_js: { ...CLEAN, evaluate: addsScript },
    drupal_json_output: { ...CLEAN, evaluate: sendsJson },
    drupal_add_http_header: { ...CLEAN, evaluate: addsHeader },
    ...each('ajax_command_insert ajax_command_replace ajax_command_html ajax_command_prepend', inserts(1)),
    ...each('ajax_command_append ajax_command_after ajax_command_before ctools_modal_command_display', inserts(1)),
    // It gives a text back as it is.
    render: { evaluate: (call) => join(UNKNOWN, call.arg(0).type === Type.Array ? UNKNOWN : asString(call.arg(0))) },
    drupal_exit: { ...CLEAN, exits: true },
    php_eval: sink(Kind.Code, '0'),
    drupal_http_request: { ...sink(Kind.Request, '0'), source: 'files' },
    ...each(
      'file_unmanaged_delete file_unmanaged_delete_recursive drupal_unlink drupal_rmdir drupal_mkdir',
      takesPaths('0'),
    ),
    ...each('file_transfer file_scan_directory', takesPaths('0')),
    ...each('file_unmanaged_copy file_unmanaged_move', takesPaths('0', '1')),
    ...each('file_copy file_move', takesPaths('1')),
    drupal_realpath: { evaluate: (call) => call.invoke(constant('realpath'), [call.arg(0)]) },
    drupal_basename: { evaluate: (call) => call.invoke(constant('basename'), [call.arg(0)]) },
    ...each('drupal_dirname drupal_map_assoc drupal_explode_tags drupal_implode_tags file_uri_target', passes('0')),
    drupal_array_get_nested_value: passes('0'),
    ...each(
      `drupal_render drupal_render_children drupal_render_page drupal_get_title drupal_add_css drupal_add_library drupal_add_html_head
      drupal_add_html_head_link drupal_add_tabledrag drupal_access_denied drupal_not_found drupal_get_path drupal_get_token
      drupal_valid_token drupal_valid_path drupal_match_path drupal_lookup_path drupal_strlen drupal_hash_base64 drupal_hmac_base64
      drupal_mail drupal_build_form drupal_rebuild_form drupal_retrieve_form drupal_is_front_page element_children element_info
      ajax_command_invoke ajax_command_settings ajax_command_alert ajax_command_data ajax_command_css ajax_command_remove
      format_date format_interval format_size valid_email_address ip_address variable_del cache_clear_all watchdog_exception
      module_exists module_implements module_hook module_list user_access user_roles user_save user_authenticate user_view node_access
      node_save node_delete node_view node_view_multiple node_type_get_name node_type_get_names node_type_get_types entity_view
      entity_save entity_delete entity_uri entity_get_info entity_extract_ids entity_access field_view_field field_view_value
      field_info_field field_info_instance field_info_instances field_language taxonomy_vocabulary_machine_name_load
      taxonomy_vocabulary_load image_style_url image_style_path file_save file_delete file_usage_add file_usage_delete
      menu_get_active_title menu_tree menu_load language_list pager_default_initialize pager_find_page theme_get_setting
      views_embed_view views_get_view`,
      CLEAN,
    ),
    file_create_url: { evaluate: (call) => call.invoke(constant('url'), [call.arg(0)]) },
    tablesort_get_sort: CLEAN,
  },
};

export const commonFunctions: Model = {
  functions: {
    ...each('file_save_data file_unmanaged_save_data', SAVES_DATA),
    system_retrieve_file: { ...takesPaths('1'), sinks: { ...takesPaths('1').sinks, 0: Kind.Request } },
    module_load_include: {
      ...CLEAN,
      evaluate: (call) =>
        void call.check(2, INCLUDED_PATH, call.concat([constant('modules/'), call.arg(2), constant('.inc')])),
    },
    // What it keeps between calls is not followed.
    drupal_static: { evaluate: (call) => join(UNKNOWN, loosen(call.arg(1))) },
  },
};
