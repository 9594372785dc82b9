/* Files and streams. A handle is tainted like the data that is read from it. */
import {
  arrayOf,
  CLEAN,
  constant,
  Context,
  directoryOf,
  each,
  escaping,
  flows,
  Guess,
  hiddenPart,
  isDefinite,
  join,
  keeping,
  Kind,
  onlyConstant,
  passes,
  someTaint,
  stringsOf,
  UNKNOWN,
  UNSET,
  withGuess,
  withHidden,
  type Call,
  type CallModel,
  type ClassModel,
  type Model,
  type Sink,
  type Value,
} from '../../plugin';
import { flag } from './flags';
import { BASE_NAME, leadsAsResult, resolved, takesPaths, WHOLE_PATH } from './paths';
import { namesUpload, withFixedEnd } from './uploads';

/** A name that starts like a URL makes a request instead. */
const REMOTE: Sink = { kinds: Kind.Request, start: Context.RemoteFile };

function names(file: Value, pattern: RegExp): boolean {
  return stringsOf(file).some((name) => pattern.test(name));
}

/** Whether a handle or a file's name stands for the page. */
export function isPage(stream: Value): boolean {
  return hiddenPart(stream, 'page') !== undefined || names(stream, /^php:\/\/output$/i);
}

/** Checks the name of a file that is opened, and gives what is in it. */
export function contentsOf(call: Call): Value {
  call.check(0, WHOLE_PATH);
  call.check(0, REMOTE);
  return textOfFile(call);
}

export function textOfFile(call: Call): Value {
  const file = call.arg(0);
  if (isPage(file)) return withHidden(UNKNOWN, 'page', UNKNOWN);
  if (names(file, /^php:\/\/(?:memory|temp)/i)) return withHidden(UNKNOWN, 'memory', UNKNOWN);
  if (names(file, /^php:\/\/stdin$/i)) return withGuess(call.source('request'), Guess.CommandLine);
  const isFromClient = namesUpload(call) || names(file, /^php:\/\/input$/i);
  return isFromClient ? withHidden(call.source('request'), 'uploaded bytes', UNKNOWN) : call.source('files');
}

export const opens: CallModel = { evaluate: contentsOf };
export const touches = takesPaths('0');

/** A digest tells whether a guess at a file's content is right. */
function digests(position: number): CallModel {
  return { ...takesPaths(String(position)), evaluate: (call) => void call.check(position, REMOTE) };
}

const PATH = 'path';

/** It touches no file until that is opened. */
const fileInfo: ClassModel = {
  methods: {
    __construct: { evaluate: (call) => void call.setField(call.owner, PATH, call.arg(0)) },
    openFile: {
      evaluate: (call) => call.construct(constant('SplFileObject'), [call.field(call.owner, PATH), ...call.args]),
    },
  },
};

/** Only the folder can lead elsewhere. */
const pathInfo: CallModel = {
  guard: (call) => ({
    position: 0,
    whenChecked(path, checked, key) {
      const isExtension = key === 'extension' || onlyConstant(call.arg(1)) === flag('PATHINFO_EXTENSION');
      if (isExtension) return someTaint(checked) ? path : withFixedEnd(path);
      const isFolder = key === 'dirname' || onlyConstant(call.arg(1)) === flag('PATHINFO_DIRNAME');
      return (isFolder ? leadsAsResult(call)?.whenChecked?.(path, checked) : undefined) ?? path;
    },
  }),
  evaluate(call) {
    const [folder, name] = [call.text(call.arg(0)), call.text(call.arg(0), BASE_NAME)];
    const extension = call.text(call.arg(0), escaping(Kind.Path));
    const part = isDefinite(call.arg(1)) ? onlyConstant(call.arg(1)) : flag('PATHINFO_ALL');
    if (part === flag('PATHINFO_EXTENSION')) return extension;
    if (part !== flag('PATHINFO_ALL'))
      return typeof part === 'number' && !(part & flag('PATHINFO_DIRNAME')) ? name : undefined;
    return arrayOf(
      new Map(
        Object.entries({
          dirname: join(folder, UNSET),
          ...each('basename filename', name),
          extension: join(extension, UNSET),
        }),
      ),
    );
  },
};

export const files: Model = {
  functions: {
    ...each('fopen file file_get_contents gzopen gzfile bzopen parse_ini_file php_strip_whitespace dio_open', opens),
    ...each('opendir scandir dir glob readlink', { ...touches, source: 'files' } satisfies CallModel),
    ...each('readgzfile highlight_file show_source unlink rmdir mkdir touch chmod chown chgrp chdir chroot', touches),
    ...each(
      'tempnam lchown lchgrp posix_mkfifo posix_mknod session_save_path xattr_get xattr_set xattr_remove',
      touches,
    ),
    ...each('md5_file sha1_file', digests(0)),
    ...each('hash_file hash_hmac_file hash_update_file', digests(1)),
    ...each(
      'openssl_csr_export_to_file openssl_pkcs12_export_to_file openssl_pkey_export_to_file openssl_x509_export_to_file',
      takesPaths('output_filename'),
    ),
    ...each(
      `openssl_pkcs7_sign openssl_pkcs7_encrypt openssl_pkcs7_decrypt
       openssl_cms_sign openssl_cms_encrypt openssl_cms_decrypt`,
      takesPaths('input_filename', 'output_filename'),
    ),
    file_put_contents: { ...touches, evaluate: (call) => void (isPage(call.arg(0)) && call.print(1)) },
    // A file is sent as it is, and its type is the business of the headers.
    readfile: {
      ...CLEAN,
      evaluate(call) {
        const text = contentsOf(call);
        if (names(call.arg(0), /^php:/i)) call.print(0, text);
        return undefined;
      },
    },
    copy: { ...takesPaths('0', '1'), evaluate: (call) => void call.check(0, REMOTE) },
    ...each('rename link symlink', takesPaths('0', '1')),
    move_uploaded_file: takesPaths('to'),
    ...each('fgets fgetc fread fgetcsv fscanf stream_get_contents stream_get_line gzread gzgets readdir', passes('0')),
    // The path in it is that of a stream which is open already.
    stream_get_meta_data: flows(keeping(Kind.All & ~Kind.Path)),
    ...each('stream_context_create stat lstat filetype mime_content_type finfo_file finfo_buffer', CLEAN),
    // With the type 3, it appends to a file.
    error_log: {
      ...CLEAN,
      evaluate: (call) => void (onlyConstant(call.arg(1)) === 3 && call.check(2, WHOLE_PATH)),
    },
    pathinfo: pathInfo,
    basename: flows(BASE_NAME),
    dirname: {
      guard: leadsAsResult,
      evaluate(call) {
        const directory = directoryOf(call.arg(0), isDefinite(call.arg(1)) ? call.arg(1) : undefined);
        return directory.constants ? directory : undefined;
      },
    },
    realpath: {
      guard: leadsAsResult,
      evaluate: (call) => (stringsOf(call.arg(0)).length > 0 ? call.arg(0) : resolved(call, call.arg(0))),
    },
  },
  classes: {
    finfo: { methods: each('file buffer', CLEAN) },
    SplFileInfo: fileInfo,
    SplFileObject: { methods: { __construct: opens } },
    ...each('DirectoryIterator FilesystemIterator RecursiveDirectoryIterator GlobIterator', {
      methods: { __construct: touches },
    }),
  },
  // With no folder before it, the value was meant to be a whole path, and cutting it down would break the code.
  // Before a slash, `..` would be left.
  escapers: new Map([
    [
      Kind.Path,
      {
        wrap: ({ asString, before, after }) =>
          /[/\\]/.test(before) && !/^[/\\]/.test(after) ? `basename(${asString})` : undefined,
        doubt: 'a path with folders loses them',
      },
    ],
  ]),
};
