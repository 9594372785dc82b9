/* Files and streams. A handle is tainted like the data that is read from it. */
import {
  CLEAN,
  directoryOf,
  each,
  escapes,
  isDefinite,
  Kind,
  passes,
  sink,
  source,
  stringsOf,
  type CallModel,
  type Model,
} from '../../plugin';

const opens: CallModel = {
  sinks: { 0: Kind.FileAccess },
  evaluate: (call) =>
    call.source(stringsOf(call.arg(0)).some((name) => /^php:\/\/(?:input|stdin)$/i.test(name)) ? 'request' : 'files'),
};
const touches = sink(Kind.FileAccess, '0');

export const files: Model = {
  functions: {
    ...each('fopen file file_get_contents gzopen gzfile bzopen parse_ini_file simplexml_load_file', opens),
    ...each('opendir scandir dir glob readlink', { ...touches, source: 'files' } satisfies CallModel),
    ...each(
      'file_put_contents readfile readgzfile highlight_file show_source unlink rmdir mkdir touch chmod chown chgrp chdir chroot',
      touches,
    ),
    ...each('copy rename link symlink', sink(Kind.FileAccess, '0', '1')),
    move_uploaded_file: sink(Kind.FileAccess, 'to'),
    ...each('fgets fgetc fread fgetcsv fscanf stream_get_contents stream_get_line gzread gzgets readdir', passes('0')),
    ...each('fsockopen pfsockopen stream_socket_client curl_exec socket_read', source('files')),
    ...each(
      'stream_context_create curl_init curl_getinfo tempnam stat filetype getimagesize mime_content_type finfo_file md5_file sha1_file hash_file',
      CLEAN,
    ),
    basename: escapes(Kind.Path),
    dirname: {
      evaluate(call) {
        const directory = directoryOf(call.arg(0), isDefinite(call.arg(1)) ? call.arg(1) : undefined);
        return directory.constants ? directory : undefined;
      },
    },
    realpath: { evaluate: (call) => (stringsOf(call.arg(0)).length > 0 ? call.arg(0) : undefined) },
  },
  classes: {
    SplFileObject: { methods: { __construct: opens } },
    ...each('DirectoryIterator FilesystemIterator RecursiveDirectoryIterator', { methods: { __construct: touches } }),
  },
  // With no folder before it, the value was meant to be a whole path, and cutting it down would break the code.
  escapers: new Map([
    [Kind.Path, { wrap: ({ value, before }) => (/[/\\]/.test(before) ? `basename(${value})` : undefined) }],
  ]),
};
