/* Uploads, and the helpers and libraries that take paths. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  elementsOf,
  gives,
  isDefinite,
  join,
  joinAll,
  Kind,
  listOf,
  mapOf,
  mapText,
  modify,
  onlyConstant,
  partAt,
  shapeOf,
  sink,
  source,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { adds } from '../kit/builders';
import { modelOf, type Methods } from '../kit/classes';
import { BASE_NAME, CONFINED, UPLOAD_NAME, WHOLE_PATH } from '../php/paths';
import { checkUpload, UPLOAD_PATH, withFixedEnd } from '../php/uploads';
import { FILE_NAME } from './escapers';

const UPLOAD = 'CodeIgniter\\HTTP\\Files\\UploadedFile';
const TYPES = 'allowed types of the upload';
const IS_RENAMED = 'whether the upload is renamed';
const RUNS_AS_CODE = /^\*$|(?:^|\|)ph(?:p\d?|tml|ar)(?:\||$)/i;

const clientName = (call: Call): Value => mapText(call.source('request'), BASE_NAME);

export function configuresUpload(call: Call, position: number): void {
  const settings = call.arg(position);
  const { known } = shapeOf(settings);
  if (known.has('upload_path')) call.check(position, Kind.FileAccess, partAt(settings, 'upload_path'));
  if (known.has('allowed_types')) call.remember(TYPES, partAt(settings, 'allowed_types'));
  const isRenamed = truthOf(partAt(settings, 'encrypt_name')) === true || known.has('file_name');
  if (settings.shape) call.remember(IS_RENAMED, constant(isRenamed));
}

const uploads: CallModel = {
  evaluate(call) {
    const types = call.remembered(TYPES);
    const isOpen = [...stringsOf(types), ...stringsOf(elementsOf(types))].some((type) => RUNS_AS_CODE.test(type));
    if (isOpen) checkUpload(call, 0, clientName(call));
    return modify(UNKNOWN, { type: Type.Bool });
  },
};

/** The library takes quotes and angle brackets out of all names but `client_name`. Spaces become underscores. */
const uploadData: CallModel = {
  evaluate(call) {
    const isRenamed = onlyConstant(call.remembered(IS_RENAMED)) === true;
    const original = withFixedEnd(call.text(call.text(call.source('request'), CONFINED), FILE_NAME));
    const data = arrayOf(
      new Map([
        ['client_name', clientName(call)],
        ['orig_name', original],
        ...Object.entries(each('file_name raw_name', isRenamed ? UNKNOWN : original)),
        ...Object.entries(
          each(
            'full_path file_path file_ext file_type file_size is_image image_type image_width image_height image_size_str',
            UNKNOWN,
          ),
        ),
      ]),
    );
    return call.args.length === 0
      ? data
      : joinAll([UNKNOWN, ...stringsOf(call.arg(0)).map((key) => partAt(data, key))]);
  },
};

/** Without a name, `move` keeps the client's. */
const moves: CallModel = {
  sinks: { 0: Kind.FileAccess, 1: Kind.FileAccess },
  evaluate(call) {
    const isNamed = isDefinite(call.arg(1)) && onlyConstant(call.arg(1)) !== null;
    if (isNamed) checkUpload(call, 1);
    else if (call.name === 'move') checkUpload(call, 0, clientName(call));
    return UNKNOWN;
  },
};

const upload = (call: Call): Value => call.instance(UPLOAD);

/** Of the request. */
export const UPLOADS: Methods = {
  getFile: gives(UPLOAD),
  getFileMultiple: { evaluate: (call) => listOf(upload(call)) },
  getFiles: { evaluate: (call) => mapOf(UNKNOWN, join(upload(call), listOf(upload(call)))) },
};

export const files: Model = {
  functions: {
    read_file: { ...source('files'), sinks: { 0: WHOLE_PATH } },
    write_file: { evaluate: (call) => (call.invoke(constant('file_put_contents'), call.args.slice(0, 2)), UNKNOWN) },
    ...each('delete_files get_filenames get_dir_file_info get_file_info directory_map', sink(Kind.FileAccess, '0')),
    get_mime_by_extension: CLEAN,
  },
  ...modelOf([
    {
      names: ['CI_Upload'],
      methods: {
        ...each(
          'initialize __construct',
          adds(undefined, (call) => configuresUpload(call, 0)),
        ),
        set_allowed_types: adds(undefined, (call) => call.remember(TYPES, call.arg(0))),
        set_upload_path: adds({ 0: Kind.FileAccess }),
        do_upload: uploads,
        data: uploadData,
      },
      otherwise: () => CLEAN,
    },
    {
      names: [UPLOAD],
      methods: {
        ...each('getName getClientName getClientExtension', UPLOAD_NAME),
        ...each('getClientMimeType getClientPath', source('request')),
        ...each<CallModel>('getTempName getPathname getRealPath __toString', { evaluate: () => UPLOAD_PATH }),
        ...each('move store', moves),
      },
      otherwise: () => CLEAN,
    },
    {
      names: ['CodeIgniter\\Files\\File'],
      methods: { __construct: sink(Kind.FileAccess, '0') },
      otherwise: () => CLEAN,
    },
    {
      names: ['CI_Zip'],
      methods: each('read_file read_dir archive', sink(Kind.FileAccess, '0')),
      otherwise: () => CLEAN,
    },
    {
      names: ['CI_Ftp'],
      methods: { upload: sink(Kind.FileAccess, '0'), download: sink(Kind.FileAccess, '1') },
      otherwise: () => CLEAN,
    },
  ]),
};
