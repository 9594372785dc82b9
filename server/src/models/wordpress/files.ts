/* Paths, files and uploads. */
import {
  CLEAN,
  combine,
  constant,
  directoryOf,
  each,
  flows,
  isFreshInput,
  join,
  Kind,
  partAt,
  passes,
  scalarText,
  sink,
  someTaint,
  truthOf,
  Type,
  UNKNOWN,
  Variant,
  withEnding,
  withPart,
  type Amendment,
  type Call,
  type CallModel,
  type Model,
  type Sink,
  type Value,
} from '../../plugin';
import { WITHOUT_LONE_BACKSLASH } from '../php/backslashes';
import { through } from '../php/characters';
import { Form, withForm } from '../php/forms';
import { BASE_NAME, NO_PARENT, takesPaths } from '../php/paths';
import { checkUpload, COPIES_FILE, UPLOAD_PATH, WRITES_FILE } from '../php/uploads';
import { FILE_NAME, harmless } from './sanitizers';

const touches = takesPaths('0');
const reads: CallModel = { ...touches, source: 'files' };

/** It refuses `../`, so input matters only where it starts the path. */
const PATH_START: Sink = { kinds: Kind.FileAccess, variant: Variant.PathStart };

/** Nothing checks that it is an upload. The file is copied to the public folder, and deleted. */
const SIDELOADED: Sink = { kinds: Kind.FileAccess, part: (file) => partAt(file, 'tmp_name') };

/** A known path stays known, since it may name a file to include. */
function endingIn(call: Call, path: Value, ending: string): Value {
  const known = combine(path, constant(''), Type.String, (text) => scalarText(text).replace(/[/\\]+$/, '') + ending);
  return known.constants ? known : call.concat([ending === '' ? call.text(path) : path, constant(ending)]);
}

const filesystem = {
  ...each('get_contents get_contents_array dirlist', reads),
  ...each('put_contents delete mkdir rmdir touch chmod chown chgrp', touches),
  ...each('copy move', takesPaths('0', '1')),
  ...each('exists is_file is_dir is_readable is_writable size mtime', CLEAN),
};

/** It takes a backslash for a slash. Any other path stays the value that it is, which may name a file to include. */
function withoutBackslashes(call: Call): Value {
  const path = call.arg(0);
  return someTaint(path, isFreshInput) ? through(call, WITHOUT_LONE_BACKSLASH)(path) : path;
}

export const files: Model = {
  globals: { wp_filesystem: 'WP_Filesystem_Base' },
  functions: {
    trailingslashit: { evaluate: (call) => endingIn(call, call.arg(0), '/'), keepsChecks: true },
    untrailingslashit: { evaluate: (call) => endingIn(call, call.arg(0), ''), keepsChecks: true },
    plugin_dir_path: {
      evaluate: (call) => endingIn(call, call.arg(0).constants ? directoryOf(call.arg(0)) : call.arg(0), '/'),
    },
    wp_normalize_path: { evaluate: withoutBackslashes, keepsChecks: true },
    // An absolute path wins over the base.
    path_join: {
      evaluate: (call) => join(call.concat([call.arg(0), constant('/'), call.arg(1)]), call.text(call.arg(1))),
    },
    ...each<CallModel>('get_theme_file_path get_parent_theme_file_path', {
      evaluate: (call) => withEnding(call.text(call.arg(0)), call.arg(0)),
    }),
    plugin_basename: { ...passes('0'), keepsChecks: true },
    wp_basename: { evaluate: (call) => call.text(withoutBackslashes(call), BASE_NAME) },
    wp_unique_filename: flows(FILE_NAME, '1'),
    wp_tempnam: { ...passes('1'), sinks: { 1: Kind.FileAccess } },
    validate_file: {
      returns: 'int',
      guard: (call) => ({
        position: 0,
        // With a list of the files that are allowed, it is one of them.
        whenFalse: call.args.length > 1 ? harmless().whenTrue : through(call, NO_PARENT),
      }),
    },
    path_is_absolute: {
      returns: 'bool',
      guard: () => ({ position: 0, whenFalse: (path) => withForm(path, Form.NoSlash) }),
    },
    wp_is_stream: {
      returns: 'bool',
      guard: () => ({ position: 0, whenFalse: (path) => withForm(path, Form.NoWrapper) }),
    },
    validate_file_to_edit: flows(NO_PARENT),
    ...each('wp_delete_file insert_with_markers wp_save_image_file wp_create_image_subsizes delete_theme', touches),
    wp_crop_image: { ...passes('0', '8'), sinks: { 0: Kind.FileAccess, 8: Kind.FileAccess } },
    plugin_sandbox_scrape: sink(Kind.Path, '0'),
    require_if_theme_supports: sink(Kind.Path, '1'),
    // It holds the real path against the folder.
    wp_delete_file_from_directory: sink(Kind.FileAccess, '1'),
    wp_mkdir_p: { ...CLEAN, sinks: { 0: PATH_START } },
    ...each(
      `get_plugin_data get_theme_data get_file_data list_files wp_json_file_decode wp_read_image_metadata
      extract_from_markers load_script_translations`,
      reads,
    ),
    wp_get_image_editor: { ...touches, returns: 'WP_Image_Editor|WP_Error' },
    ...each('unzip_file copy_dir move_dir', takesPaths('0', '1')),
    // Deleting the attachment deletes this file.
    ...each('wp_insert_attachment update_attached_file', sink(Kind.FileAccess, '1')),
    ...each<CallModel>('wp_handle_sideload media_handle_sideload', { ...CLEAN, sinks: { 0: SIDELOADED } }),
    ...each<CallModel>('wp_handle_upload wp_import_handle_upload', {
      evaluate: () => withPart(UNKNOWN, 'file', UPLOAD_PATH),
    }),
    // They clean the name, and pick the folder and the type themselves.
    ...each(
      'media_handle_upload wp_upload_bits wp_upload_dir wp_check_filetype wp_check_filetype_and_ext wp_is_writable',
      CLEAN,
    ),
  },
  amendments: {
    ...each<Amendment>('wp_handle_upload wp_handle_sideload', {
      inspect(call) {
        if (truthOf(partAt(call.arg(1), 'test_type')) === false && call.arg(1).shape?.known.has('test_type'))
          checkUpload(call, 0, partAt(call.arg(0), 'name'));
      },
    }),
    'WP_Filesystem_Base::put_contents': WRITES_FILE,
    ...each('WP_Filesystem_Base::move WP_Filesystem_Base::copy', COPIES_FILE),
  },
  classes: {
    ...each('WP_Filesystem_Base WP_Filesystem_Direct', { methods: filesystem }),
    WP_Image_Editor: { methods: { save: touches } },
  },
};
