/* Uploaded files. */
import {
  CLEAN,
  constant,
  each,
  Guess,
  join,
  listOf,
  mapText,
  source,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { BASE_NAME, NO_DOTS, WHOLE_PATH } from '../php/paths';
import { checkUpload, UPLOAD_PATH, withFixedEnd } from '../php/uploads';
import { CHECKED_UPLOAD, UPLOAD } from './names';
import { rulesOf } from './rules';
import { limitsExtensions } from './validators';

const clientName = (call: Call): Value => mapText(call.source('request'), BASE_NAME);
const name: CallModel = { evaluate: clientName };
const extension: CallModel = { evaluate: (call) => call.text(clientName(call), NO_DOTS) };
const checkedName: CallModel = { evaluate: (call) => withFixedEnd(clientName(call)) };

/** A form that keeps its own upload has mostly been validated by its caller. */
function isInCheckedForm(call: Call): boolean {
  const { className } = call.caller;
  return className !== undefined && rulesOf(call, call.instance(className)).some(limitsExtensions);
}

const saveAs: CallModel = {
  sinks: { 0: WHOLE_PATH },
  returns: 'bool',
  evaluate: (call) =>
    void checkUpload(call, 0, withGuess(call.arg(0), isInCheckedForm(call) ? Guess.WeakCheck : Guess.None)),
};

const one = (call: Call): Value => call.instance(UPLOAD);

export const uploads: Model = {
  classes: {
    [UPLOAD]: {
      methods: {
        ...each<CallModel>('getInstance getInstanceByName', { evaluate: (call) => join(one(call), constant(null)) }),
        ...each<CallModel>('getInstances getInstancesByName', { evaluate: (call) => listOf(one(call)) }),
        ...each('__toString getBaseName', name),
        getExtension: extension,
        getHasError: CLEAN,
        saveAs,
      },
      properties: {
        ...each('name baseName', name),
        extension,
        ...each('type fullPath', source('request')),
        tempName: { evaluate: () => UPLOAD_PATH },
        ...each('size error hasError', CLEAN),
      },
    },
    [CHECKED_UPLOAD]: {
      methods: { ...each('__toString getBaseName', checkedName), getExtension: CLEAN },
      properties: { ...each('name baseName', checkedName), extension: CLEAN },
    },
  },
  unknownMethods: { saveAs: { ...saveAs, isLastResort: true } },
};
