/* Shell commands: which quote is open, and whether the next word is a program, a script or a mere argument. */
import { Context } from './context';
import { SHELL_QUOTES } from './quotes';
import type { Scanner } from './scanner';
import { placesOf, Variant, type Places } from './variants';

/** The first are the states of `SHELL_QUOTES`. The others are outside quotes, as the first is. */
enum Word {
  Argument,
  SingleQuoted,
  DoubleQuoted,
  Unknown,
  Program,
  /** After a program that runs the file or the code that it is given. */
  Interpreter,
  Script,
  /** Among the options of `ssh`, before and in the value of one, and in the user and the host. All that follows is a script. */
  SshOption,
  SshValue,
  InSshValue,
  InSshUser,
  InSshHost,
  Remote,
}

const STATES = 13;
/** No command that is told apart has more words than this before its script. */
const MAX_LENGTH = 300;

const WRAPPER = /^(?:sudo|doas|env|nohup|nice|exec|time|timeout|command|xargs|setsid|\d+[smh]?)$/;
const INTERPRETER = /^(?:(?:ba|z|da|k|a)?sh|source|php[\d.]*|python[\d.]*|perl|ruby|node)$/;
/** These are known wherever they stand, as after `sudo -u www` or `docker exec web`. */
const RUNS_SCRIPT = /(?:^|[\s/])(?:(?:ba|z|da|k|a)?sh\s+-\w*c|su\s.*-c|cmd(?:\.exe)?\s+\/[cC])\s+$/;
const SSH_TAKES_VALUE = /^-\w*[BbcDEeFIiJLlmOoPpQRSWw]$/;
const QUOTED = /\\[^]|'[^']*'|"(?:\\[^]|[^"\\])*"/g;
const UP_TO_COMMAND = /^[^]*(?:[;|\n]|(?<![<>])&(?!>)|\$\()/;
const UNKNOWN_WORD = '?';

const isBare = (state: Word): boolean => state === Word.Argument || state > Word.Unknown;

function afterProgram(word: string, isEnded: boolean): Word {
  const name = word.slice(word.lastIndexOf('/') + 1);
  if (name === '' || WRAPPER.test(name) || (isEnded && /^\w+=/.test(word))) return Word.Program;
  if (name === 'ssh') return Word.SshOption;
  return name === 'eval' ? Word.Remote : INTERPRETER.test(name) ? Word.Interpreter : Word.Argument;
}

/** A word that no space ends may go on in the next text. */
function afterWord(state: Word, word: string, isEnded: boolean): Word {
  switch (state) {
    case Word.Program:
      return afterProgram(word, isEnded);
    case Word.Interpreter:
      return /^-[a-z]*[cer]$/.test(word) ? Word.Script : word === '-f' ? state : Word.Argument;
    case Word.SshOption:
      if (word.startsWith('-')) return SSH_TAKES_VALUE.test(word) ? Word.SshValue : isEnded ? state : Word.InSshValue;
      return afterWord(Word.InSshHost, word, isEnded);
    case Word.SshValue:
    case Word.InSshValue:
      return isEnded ? Word.SshOption : Word.InSshValue;
    case Word.InSshUser:
    case Word.InSshHost:
      return isEnded ? Word.Remote : word.endsWith('@') ? Word.InSshUser : Word.InSshHost;
    case Word.Remote:
      // A redirection is the local shell's business.
      return /[<>]/.test(word) ? Word.Argument : state;
    default:
      return Word.Argument;
  }
}

function afterWords(start: Word, text: string): Word {
  let state = start;
  if ((state === Word.InSshValue || state === Word.InSshHost) && /^\s/.test(text)) state = afterWord(state, '', true);
  if (state !== Word.Argument)
    for (const [, word = '', space] of text.matchAll(/(\S+)(\s*)/g))
      if ((state = afterWord(state, word, space !== '')) === Word.Argument) break;
  return state;
}

function read(literal: string): number[] {
  const quotes = SHELL_QUOTES.read(literal);
  const isCommand =
    quotes[Word.Argument] === Word.Argument && literal.length <= MAX_LENGTH && !/<\/?\w+>/.test(literal);
  const bare = isCommand ? literal.replace(QUOTED, UNKNOWN_WORD) : '';
  const last = bare.replace(UP_TO_COMMAND, '');
  const fixed = RUNS_SCRIPT.test(last) ? Word.Script : last === bare ? undefined : afterWords(Word.Program, last);
  return Array.from({ length: STATES }, (_, state: Word) => {
    if (!isBare(state)) return quotes[state] ?? state;
    return isCommand ? (fixed ?? afterWords(state, last)) : (quotes[Word.Argument] ?? state);
  });
}

const PROGRAM = placesOf(Context.ShellBare, Variant.Program);
const SCRIPT = placesOf(Context.ShellBare, Variant.ShellScript);

function contextsOf(state: Word): Context {
  if (isBare(state)) return Context.ShellBare;
  return [Context.ShellSingleQuoted, Context.ShellDoubleQuoted][state - Word.SingleQuoted] ?? Context.None;
}

function placesIn(state: Word): Places {
  if (state === Word.Program || state === Word.Interpreter) return PROGRAM;
  return state === Word.Script || state >= Word.InSshHost ? SCRIPT : placesOf(contextsOf(state));
}

export const SHELL: Scanner = {
  states: STATES,
  read,
  skip: (state: Word) => (isBare(state) ? afterWord(state, UNKNOWN_WORD, false) : state),
  join: (a: Word, b: Word) => (isBare(a) && isBare(b) ? Word.Argument : Word.Unknown),
  entries: [
    [Context.ShellBare, Word.Argument, contextsOf],
    [Context.ShellSingleQuoted, Word.SingleQuoted, contextsOf],
    [Context.ShellDoubleQuoted, Word.DoubleQuoted, contextsOf],
  ],
  varying: [
    [placesOf(Context.ShellBare), Word.Argument, placesIn],
    [PROGRAM, Word.Program, placesIn],
    [SCRIPT, Word.Remote, placesIn],
  ],
};
