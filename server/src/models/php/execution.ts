/* Running commands and code. */
import {
  asPrefix,
  CLEAN,
  Context,
  each,
  joinAll,
  Kind,
  listOf,
  literalText,
  NOWHERE,
  placesOf,
  sink,
  source,
  stringsOf,
  tupleOf,
  Type,
  UNKNOWN,
  Variant,
  withoutTaints,
  type CallModel,
  type Escaping,
  type FixSite,
  type Model,
  type Sink,
  type Value,
} from '../../plugin';
import { positional } from './arrays';
import { INCLUDED_PATH } from './paths';

export const COMMAND_LINE: Sink = { kinds: Kind.Shell, variant: Variant.Program };
const command: CallModel = { ...source('process'), sinks: { 0: COMMAND_LINE } };

const PROGRAM = placesOf(Context.ShellBare, Variant.Program);
const RUN = PROGRAM | placesOf(Context.ShellBare, Variant.ShellScript);

function runsWordAfter(start: string): boolean {
  return (asPrefix(literalText(start)).landsAt(PROGRAM) & RUN) !== NOWHERE;
}

/** Where a command starts, the value names the program, and quotes would not make that safe. */
function asArgument(site: FixSite): Escaping | string | undefined {
  const { value, asString, call, before, after, context, unsafeIn, isRepeatable } = site;
  if (/(?:^|[;|&(`\n]|\bsudo|\b(?:ba|z|da)?sh\s+-c|\beval)\s*["']?$/.test(before)) return undefined;
  if (call?.name === 'escapeshellcmd' || call?.name === 'addslashes') return `escapeshellarg(${call.args[0]})`;
  if (!(unsafeIn & Context.ShellBare)) return value;
  const code = `escapeshellarg(${asString})`;
  if (before.endsWith('~')) return { code, quotes: 'adds', doubt: 'the shell no longer finds the home folder' };
  const isWholeWord = context & Context.ShellBare && /\s$/.test(before) && !/^[^\s;|&<>)]/.test(after);
  if (!isWholeWord || !site.mayBeEmpty) return code;
  // Unquoted, an empty value was no argument at all.
  return isRepeatable
    ? `(${value} != '' ? ${code} : '')`
    : { code, quotes: 'adds', doubt: 'an empty value becomes an empty argument' };
}

/** Given an array, no shell is involved. What matters is the program, and what that runs in turn, as `sh -c` does. */
export function commandIn(line: Value): Value {
  if (!line.shape?.known.has('0') || line.type === Type.String) return line;
  let before = '';
  const run: Value[] = [];
  for (const word of [...line.shape.known.values()]) {
    if (runsWordAfter(before)) run.push(word);
    const [text = '?'] = stringsOf(word);
    before += `${/^[\w./@=-]+$/.test(text) ? text : '?'} `;
  }
  return joinAll(run);
}

/** It runs strings as code, unless the project is known to need a PHP that no longer does. */
function runsBeforePhp8(...positions: readonly number[]): CallModel {
  return {
    ...CLEAN,
    evaluate(call) {
      if (call.phpVersion >= 8 && Number.isFinite(call.phpVersion)) return undefined;
      for (const position of positions) if (call.arg(position).type & Type.String) call.check(position, Kind.Code);
      return undefined;
    },
  };
}

export const execution: Model = {
  functions: {
    ...each('shell_exec system passthru popen expect_popen', command),
    exec: {
      ...command,
      evaluate(call) {
        call.assign(1, listOf(call.source('process')));
        return undefined;
      },
    },
    proc_open: { ...source('process'), sinks: { 0: { ...COMMAND_LINE, part: commandIn } } },
    pcntl_exec: {
      ...sink(Kind.Shell, '0'),
      escaper: null,
      evaluate: (call) =>
        void call.check(
          1,
          Kind.Shell,
          commandIn(tupleOf([withoutTaints(call.arg(0)), ...(positional(call.arg(1)) ?? [])])),
        ),
    },
    ssh2_exec: { ...CLEAN, sinks: { 1: COMMAND_LINE } },
    eval: sink(Kind.Code, '0'),
    ...each<CallModel>('{call} {new}', { ...CLEAN, sinks: { 0: { kinds: Kind.Code, variant: Variant.Name } } }),
    create_function: runsBeforePhp8(0, 1),
    assert: runsBeforePhp8(0),
    ...each('include include_once require require_once', { ...CLEAN, sinks: { 0: INCLUDED_PATH }, escaper: null }),
    constant: {
      evaluate: (call) =>
        stringsOf(call.arg(0)).length > 0
          ? joinAll(stringsOf(call.arg(0)).map((name) => call.constant(name)))
          : UNKNOWN,
    },
    define: {
      evaluate(call) {
        for (const name of stringsOf(call.arg(0))) call.define(name, call.arg(1));
        return UNKNOWN;
      },
    },
  },
  escapers: new Map([[Kind.Shell, { wrap: asArgument, quotes: 'adds' }]]),
};
