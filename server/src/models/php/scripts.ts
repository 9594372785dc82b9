/* Text that is written into a PHP file runs when that file is included or requested. */
import {
  each,
  endingsOf,
  Guess,
  hiddenPart,
  Kind,
  someTaint,
  stringsOf,
  withGuess,
  withHidden,
  type Amendment,
  type Call,
  type Model,
} from '../../plugin';

const SCRIPT = /\.(?:php\d?|phtml)$/i;
/** Files of data are often named like scripts, and start with this so that nobody can fetch them. */
const STOPS = /<\?php\s+(?:exit|die|return\s*;)|__halt_compiler/i;
const CODE = /<\?php|[;,]\s*$/;
const HANDLE = 'script';

function namesScript(call: Call): boolean {
  return [...endingsOf(call.arg(0)), ...call.keysAt(0)].some((name) => SCRIPT.test(name));
}

/** The text's place in the file is not known, so it cannot be told whether escaped quotes are enough. */
function checkCode(call: Call, isAppended: boolean): void {
  const text = call.text(call.arg(1));
  const { strings } = call.writtenBefore();
  const written = [...strings, ...call.keysAt(1)];
  const mayNotRun =
    written.some((each) => STOPS.test(each)) || (isAppended && !written.some((each) => CODE.test(each)));
  const isEscaped = text.taints.every(({ escaped }) => escaped & (Kind.Sql | Kind.Html));
  call.check(1, Kind.Code, mayNotRun || isEscaped ? withGuess(text, Guess.WeakCheck) : text);
}

const writesToHandle: Amendment = {
  inspect(call) {
    const mode = hiddenPart(call.arg(0), HANDLE);
    if (mode && someTaint(call.arg(1)))
      checkCode(
        call,
        stringsOf(mode).some((each) => each.startsWith('a')),
      );
  },
};

/** For a function that takes a file's name and its content. */
export const WRITES_SCRIPT: Amendment = {
  inspect(call) {
    const isAppended = /^append/i.test(call.name) || call.constantNames(2).includes('FILE_APPEND');
    if (someTaint(call.arg(1)) && namesScript(call)) checkCode(call, isAppended);
  },
};

export const scripts: Model = {
  amendments: {
    fopen: {
      result: (call, usual) =>
        stringsOf(call.arg(1)).some((mode) => /^[waxc]|\+/.test(mode)) && namesScript(call)
          ? withHidden(usual, HANDLE, call.arg(1))
          : undefined,
    },
    ...each('fwrite fputs', writesToHandle),
  },
};
