/* Uploads that are kept under an extension of the client's choice. */
import {
  constant,
  each,
  Guess,
  hiddenPart,
  keeping,
  Kind,
  mapText,
  someTaint,
  UNKNOWN,
  withGuess,
  withHidden,
  type Amendment,
  type Call,
  type Model,
  type Value,
} from '../../plugin';
import { WRITES_SCRIPT } from './scripts';

/** The name ends in an extension that is allowed. */
export function withFixedEnd(name: Value): Value {
  return mapText(name, keeping(Kind.All & ~Kind.Upload));
}

const HARMLESS =
  /^\.?(?:jpe?g|png|gif|pdf|csv|zip|txt|xml|json|xlsx?|docx?|mp[34])$|[(|,](?:jpe?g|png|gif|pdf|csv)\b|mimes:|extensions:|(?:^|\|)image(?:\||$)/i;
const FORBIDDEN = /(?:^|[.(|,])ph(?:p\d?|tml)(?:$|[)|,])/i;
const TAKES_EXTENSION = /^(?:pathinfo|strrchr|explode)$|extension|filetype/i;
const CHECKS = /^(?:in_array|array_key_exists)$|allowed|valid|check_filetype/i;
const SEEN = 'strings before an upload';

/** A check of the extension often sets a flag, or is made on a copy of the name. */
function mayBeChecked(call: Call): boolean {
  const { strings, callees } = call.writtenBefore();
  const own = strings.slice(
    Math.max(0, ...(call.remembered(SEEN).constants ?? []).map(Number).filter((count) => count < strings.length)),
  );
  call.remember(SEEN, constant(strings.length));
  if (own.some((text) => FORBIDDEN.test(text) && !/\w\.php$/.test(text))) return false;
  const isFirst = own.length === strings.length && !own.some((text) => /^(?:image|text|application)\/\w/.test(text));
  const looksUp = [TAKES_EXTENSION, CHECKS].every((names) => callees.some((callee) => names.test(callee)));
  return own.some((text) => HARMLESS.test(text)) || (isFirst && looksUp);
}

export function checkUpload(call: Call, position: number, name = call.arg(position)): void {
  if (someTaint(name)) call.check(position, Kind.Upload, mayBeChecked(call) ? withGuess(name, Guess.WeakCheck) : name);
}

/** The path of an upload's temporary file. */
export const UPLOAD_PATH = withHidden(UNKNOWN, 'upload', UNKNOWN);

/** A framework's object for an upload turns into that path. */
function isUpload(file: Value): boolean {
  return hiddenPart(file, 'upload') !== undefined || file.classes.some((name) => name.endsWith('\\uploadedfile'));
}

const MOVED_TO = 'upload in ';
const WRAPPER = /^(?:zip|phar|compress\.\w+|file):\/\//;

/** As in `"zip://$upload#entry"`. */
function isWrapped(call: Call): boolean {
  return (
    WRAPPER.test(call.writtenParts(0)[0] ?? '') &&
    call
      .piece(0)
      .drafts()
      .flat()
      .some(({ value }) => isUpload(value))
  );
}

/** Whether the first argument is an upload's path, also after the function has moved it. */
export function namesUpload(call: Call): boolean {
  const variable = call.variableAt(0);
  call.runsByName(call.arg(0));
  const isMoved = variable !== undefined && call.remembered(MOVED_TO + variable).constants?.includes(true) === true;
  return isMoved || isUpload(call.arg(0)) || isWrapped(call);
}

const movesUpload: Amendment = {
  inspect(call) {
    const variable = call.variableAt(1);
    checkUpload(call, 1);
    if (variable !== undefined) call.remember(MOVED_TO + variable, constant(true));
  },
};

function keepsUploadAs(position: number, isMeant: (call: Call) => boolean = () => true): Amendment {
  return { inspect: (call) => void (isMeant(call) && checkUpload(call, position)) };
}

/** For a function that takes a file and its new name. */
export const COPIES_FILE = keepsUploadAs(1, (call) => isUpload(call.arg(0)));
/** For one that takes a name and the content. */
export const WRITES_FILE: Amendment = {
  inspect(call) {
    if (hiddenPart(call.arg(1), 'uploaded bytes')) checkUpload(call, 0);
    WRITES_SCRIPT.inspect?.(call);
  },
};

export const uploads: Model = {
  amendments: {
    move_uploaded_file: movesUpload,
    ...each('copy rename', COPIES_FILE),
    file_put_contents: WRITES_FILE,
    'Psr\\Http\\Message\\UploadedFileInterface::moveTo': keepsUploadAs(0),
  },
};
