/* How likely a method is to be meant, where only its name says so. */
import { shortName, type FunctionSymbol } from '../../../symbols/declarations';
import { Type } from '../../../syntax/types';
import { Guess } from '../../domain/guesses';
import type { Frame } from '../frame';
import { classesNamed, lineageOf } from '../lookups';
import type { Invocation } from './arguments';
import { namesakeTargets, type Target } from './targets';

/** Together these make a finding low. */
const UNLIKELY: Guess = Guess.Namesake | Guess.CommonName;
/** One short word, such as `get`, `post` or `handle`, which classes of all kinds have. */
const EVERYDAY_NAME = /^[a-z]{1,6}$/;

export function likelyNamesakes(frame: Frame, name: string, call: Invocation): readonly Target[] {
  const targets = namesakeTargets(frame, name);
  const [first] = targets;
  if (!first) return targets;
  const { receiverName, receiverExpression } = call;
  const holder = wordsOf(receiverName ?? '').filter((word) => word !== 'get');
  // A property or a getter is named for the service that it gives, which may well be a library's.
  const isService = receiverName !== undefined && receiverExpression?.op !== 'variable' && EVERYDAY_NAME.test(name);
  if (first.group) {
    const isLikely = !isService || first.group.callee.members?.some((fn) => resembles(holder, classOf(fn)));
    return isLikely ? targets : [{ ...first, guess: UNLIKELY }];
  }
  const named = targets.filter(({ fn }) => fn && isNamedAfter(frame, holder, fn));
  const expectsOther = named.length > 0 || isService;
  return targets.map((target) => {
    const { fn } = target;
    if (!fn) return target;
    if (!named.includes(target) && (expectsOther || !accepts(fn, call))) return { ...target, guess: UNLIKELY };
    return fits(frame.fn, fn, call) ? target : { ...target, guess: Guess.CommonName };
  });
}

function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

const classOf = ({ signature }: FunctionSymbol): string => signature.className ?? '';

function isNamedAfter(frame: Frame, holder: readonly string[], fn: FunctionSymbol): boolean {
  if (holder.length === 0) return false;
  const relatives = classesNamed(frame, classOf(fn)).flatMap((key) => lineageOf(frame, key));
  return [classOf(fn), ...relatives].some((className) => resembles(holder, className));
}

/** As `mailer` does `Mail`, `users` does `UserRepository`, and `db` does `Database`. */
function resembles(holder: readonly string[], className: string): boolean {
  const name = shortName(className);
  const words = wordsOf(name);
  return holder.some(
    (word) =>
      word.length > 1 &&
      (name.toLowerCase().includes(word) ||
        words.some((each) => (each.length > 2 && word.includes(each)) || abbreviates(word, each))),
  );
}

function abbreviates(short: string, word: string): boolean {
  return short.length <= 4 && new RegExp(`^${short.split('').join('.*')}`).test(word);
}

/** PHP would throw for text in the place of an object. */
function accepts({ signature: { parameters } }: FunctionSymbol, { actuals }: Invocation): boolean {
  if (actuals.some(({ spread, name }) => spread ?? name)) return true;
  return actuals.every(({ value }, position) => {
    const { type } = parameters[position] ?? {};
    return !type || (type.bits & ~Type.Inert) !== Type.Object || (value.type & (Type.Object | Type.Inert)) !== 0;
  });
}

/** A method that does not fit the call is seldom the one that is meant. Nor is one inside a library. */
function fits(caller: FunctionSymbol, fn: FunctionSymbol, { actuals }: Invocation): boolean {
  if (actuals.some(({ spread }) => spread)) return true;
  const { isPublic, isStatic, parameters, className } = fn.signature;
  const isVisible = isPublic === true || className === caller.signature.className;
  const isTooMany = actuals.length > parameters.length && parameters.length > 0 && !parameters.at(-1)?.variadic;
  return isVisible && !isStatic && !isTooMany && (caller.isDependency || !fn.isDependency);
}
