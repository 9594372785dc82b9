/* Stack traces, which show the arguments of the calls that are under way. */
import {
  arrayOf,
  CLEAN,
  each,
  elementsOf,
  Guess,
  joinAll,
  keeping,
  Kind,
  listOf,
  modify,
  Type,
  UNKNOWN,
  withGuess,
  type Call,
  type Model,
  type Value,
} from '../../plugin';

/** A setting can leave the arguments out. */
function argumentsIn(call: Call): Value[] {
  const all = [...call.triedArguments(), elementsOf(call.callerArguments())];
  return all.map((value) => withGuess(value, Guess.NarrowUse));
}

/** It has the first 15 characters of each string, which are enough for a tag. Arrays and objects are only named. */
export function traceText(call: Call): Value {
  const strings = argumentsIn(call).filter(({ type }) => type & Type.String);
  return call.text(joinAll(strings.map(({ taints }) => modify(UNKNOWN, { taints }))), keeping(Kind.Html));
}

export function traceFrames(call: Call): Value {
  const frame = { ...each('file line function class type', UNKNOWN), args: listOf(joinAll(argumentsIn(call))) };
  return listOf(arrayOf(new Map(Object.entries(frame))));
}

const hasArguments = (call: Call): boolean => !call.constantNames(0).includes('DEBUG_BACKTRACE_IGNORE_ARGS');

export const stackTraces: Model = {
  functions: {
    debug_backtrace: { ...CLEAN, evaluate: (call) => (hasArguments(call) ? traceFrames(call) : undefined) },
    debug_print_backtrace: { evaluate: (call) => void (hasArguments(call) && call.print(0, traceText(call))) },
  },
};
