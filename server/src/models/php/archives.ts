/* Archives. Whoever made one has chosen the names of its entries, which may lead out of a folder. */
import {
  arrayOf,
  CLEAN,
  each,
  join,
  Kind,
  ofType,
  sink,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { contentsOf, opens, touches } from './files';
import { keeps, own } from './objects';

function entry(call: Call): Value {
  const numbers = each('index crc size mtime comp_size comp_method encryption_method', ofType(Type.Int));
  return arrayOf(new Map(Object.entries({ name: call.text(own(call)), ...numbers })));
}

const text: CallModel = { evaluate: (call) => call.text(own(call)) };
const extracts: CallModel = { ...touches, returns: 'bool' };

export const archives: Model = {
  functions: {
    ...each('zip_open rar_open', opens),
  },
  classes: {
    ZipArchive: {
      methods: {
        open: keeps(contentsOf),
        extractTo: extracts,
        ...each('addFile replaceFile addGlob', touches),
        addPattern: { ...CLEAN, sinks: { pattern: Kind.Regex, path: Kind.FileAccess } },
        ...each('getNameIndex getCommentIndex getCommentName getArchiveComment', text),
        ...each<CallModel>('getFromIndex getFromName getStream getStreamIndex getStreamName', {
          evaluate: (call) => join(UNKNOWN, own(call)),
        }),
        ...each('statIndex statName', { evaluate: entry }),
        getStatusString: CLEAN,
      },
      properties: { comment: text, ...each('numFiles status statusSys lastId', { returns: 'int' }) },
    },
    ...each('Phar PharData', {
      methods: {
        __construct: opens,
        extractTo: extracts,
        ...each('addFile buildFromDirectory loadPhar unlinkArchive', touches),
        mount: sink(Kind.FileAccess, '1'),
      },
    }),
    RarArchive: { methods: { open: opens } },
  },
};
