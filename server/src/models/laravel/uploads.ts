/* Uploaded files. */
import {
  CLEAN,
  each,
  isFreshInput,
  Kind,
  sink,
  source,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
} from '../../plugin';
import { CONFINED } from '../php/paths';
import { checkUpload } from '../php/uploads';
import { CLIENT_NAMES, TEMPORARY_FILE, TEMPORARY_PATH, UPLOAD as SYMFONY_UPLOAD } from '../symfony/request';
import { modelOf, type Methods } from './classes';

export const UPLOAD = 'Illuminate\\Http\\UploadedFile';

/** Their names are enough to know an upload by. */
const distinctive: Methods = {
  ...CLIENT_NAMES,
  ...each<CallModel>('storeAs storePubliclyAs', {
    sinks: { 0: Kind.FileAccess, 1: Kind.FileAccess },
    passes: { 0: CONFINED, 1: CONFINED },
    evaluate: (call) => void checkUpload(call, call.args.length > 1 ? 1 : 0),
  }),
};

const STORES = 'store storePublicly move';
const checkNewName = (call: Call): undefined => void (/^move$/i.test(call.name) && checkUpload(call, 1));
const upload: Methods = {
  ...distinctive,
  ...TEMPORARY_FILE,
  path: TEMPORARY_PATH,
  ...each('get getContent', source('request')),
  ...each<CallModel>(STORES, { ...sink(Kind.FileAccess, '0'), evaluate: checkNewName }),
};

/** A field such as `$request->photo` has methods only if it is an upload. The server chooses what these return. */
function onField(evaluate?: CallModel['evaluate']): CallModel {
  return {
    evaluate(call) {
      if (!call.receiver?.taints.some(isFreshInput) || call.receiver.classes.length > 0) return call.asUnknownCode();
      return evaluate?.(call) ?? UNKNOWN;
    },
  };
}

export const uploads: Model = {
  ...modelOf([{ names: [UPLOAD, SYMFONY_UPLOAD], methods: upload, otherwise: () => CLEAN }]),
  unknownMethods: {
    ...distinctive,
    ...each(
      STORES,
      onField((call) => (call.check(0, Kind.FileAccess), checkNewName(call))),
    ),
    ...each('hashName extension guessExtension getMimeType clientExtension guessClientExtension getSize', onField()),
    ...each('getRealPath getPathname', onField(TEMPORARY_PATH.evaluate)),
  },
};
