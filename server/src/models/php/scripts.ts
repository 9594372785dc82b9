/* Text that is written into a PHP file runs when that file is included or requested. */
import {
  Context,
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
  type Sink,
  type Value,
} from '../../plugin';
import { formatParts } from './format';

const SCRIPT = /\.(?:php\d?|phtml)$/i;
/** Files of data are often named like scripts, and start with this so that nobody can fetch them. */
const STOPS = /<\?php\s+(?:exit|die|return\s*;)|__halt_compiler/i;
const CODE = /<\?php|[;,]\s*$/;
const HANDLE = 'script';

function namesScript(call: Call): boolean {
  return [...endingsOf(call.arg(0)), ...call.keysAt(0)].some((name) => SCRIPT.test(name));
}

/** PHP's strings end as SQL's do. Input that is escaped for one gets low confidence, since `$` may still be read in it. */
const AS_CODE: Sink = { kinds: Kind.Code, start: Context.SqlBare };

function checkCode(call: Call, position: number, isAppended: boolean, value = call.arg(position)): void {
  const text = call.text(value);
  const { strings } = call.writtenBefore();
  const written = [...strings, ...call.keysAt(position)];
  const mayNotRun =
    written.some((each) => STOPS.test(each)) || (isAppended && !written.some((each) => CODE.test(each)));
  const isEscaped = text.taints.every(({ escaped }) => escaped & (Kind.Sql | Kind.Html));
  call.check(position, AS_CODE, mayNotRun || isEscaped ? withGuess(text, Guess.WeakCheck) : text);
}

/** The mode in which a file is opened, if it is a script that is written. */
function modeOfScript(call: Call): Value | undefined {
  return stringsOf(call.arg(1)).some((mode) => /^[waxc]|\+/.test(mode)) && namesScript(call) ? call.arg(1) : undefined;
}

function checkWritten(call: Call, mode: Value | undefined, position: number, value = call.arg(position)): void {
  const modes = mode ? stringsOf(mode) : [];
  const isAppended = modes.some((each) => each.startsWith('a'));
  if (modes.length > 0 && someTaint(value)) checkCode(call, position, isAppended, value);
}

/** For a function that takes a file's name and its content. */
export const WRITES_SCRIPT: Amendment = {
  inspect(call) {
    const isAppended = /^append/i.test(call.name) || call.constantNames(2).includes('FILE_APPEND');
    if (someTaint(call.arg(1)) && namesScript(call)) checkCode(call, 1, isAppended);
  },
};

export const scripts: Model = {
  amendments: {
    fopen: {
      result(call, usual) {
        const mode = modeOfScript(call);
        return mode && withHidden(usual, HANDLE, mode);
      },
    },
    ...each<Amendment>('fwrite fputs', { inspect: (call) => checkWritten(call, hiddenPart(call.arg(0), HANDLE), 1) }),
    fprintf: {
      inspect(call) {
        const mode = hiddenPart(call.arg(0), HANDLE);
        for (const { position, value } of mode ? formatParts(call, false, 1) : [])
          checkWritten(call, mode, position, value);
      },
    },
    'SplFileObject::__construct': {
      inspect(call) {
        const mode = modeOfScript(call);
        if (mode) call.setField(call.owner, HANDLE, mode);
      },
    },
    'SplFileObject::fwrite': { inspect: (call) => checkWritten(call, call.field(call.owner, HANDLE), 0) },
  },
};
