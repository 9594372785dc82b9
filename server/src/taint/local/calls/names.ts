/* The members and classes that an expression names. */
import type { Name } from '../../../syntax/ir';
import { Guess } from '../../domain/guesses';
import { union } from '../../domain/lists';
import { THIS } from '../../domain/origin';
import { stringsOf } from '../../domain/scalars';
import { withGuess } from '../../domain/traverse';
import { exactClass, input, type Value } from '../../domain/value';
import { resolveClass, scopeOf } from '../eval/declared-types';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { hasSubclasses, isTrait } from '../lookups';
import { checkName } from './constructs';

/** The names that a member may have. Empty if they are not known. */
export function evaluateName(frame: Frame, name: Name, construct?: string): readonly string[] {
  if (typeof name === 'string') return [name];
  const value = evaluate(frame, name);
  if (construct !== undefined) checkName(frame, construct, value, name.at);
  if (!value.constants) frame.dependsOn(value, construct === undefined ? Use.Key : Use.Code);
  return stringsOf(value);
}

export function ownInstance(frame: Frame): Value | undefined {
  const { className, isStatic } = frame.fn.signature;
  return className === undefined || isStatic ? undefined : frame.state.get(frame.state.slot('this'));
}

/** What `static` means in a static method, which a caller may know better. */
function lateClassesOf(frame: Frame): readonly string[] {
  const given = frame.specialisation?.values.get(THIS)?.classes;
  const own = resolveClass(frame, 'static', scopeOf(frame.fn));
  if (!given && own.some((key) => hasSubclasses(frame, key))) frame.dependsOn(input(THIS), Use.Class);
  return given ?? own;
}

/** The classes that the left side of `::`, or the operand of `new`, may mean. */
export function evaluateOwner(frame: Frame, owner: Name, construct?: string, guess = Guess.None): readonly string[] {
  const scope = scopeOf(frame.fn);
  if (owner === 'static') return ownInstance(frame)?.classes ?? lateClassesOf(frame);
  if (typeof owner === 'string') {
    return resolveClass(frame, owner, scope).map((key) =>
      owner === 'self' && isTrait(frame, key) ? key : exactClass(key),
    );
  }
  const value = evaluate(frame, owner);
  if (construct !== undefined) checkName(frame, construct, withGuess(value, guess), owner.at);
  return classesIn(frame, value);
}

/** The classes that a value names, or is an object of. */
export function classesIn(frame: Frame, value: Value): readonly string[] {
  if (!value.constants && value.classes.length === 0) frame.dependsOn(value, Use.Code);
  const named = stringsOf(value).flatMap((name) => resolveClass(frame, name.replace(/^\\/, ''), scopeOf(frame.fn)));
  return named.reduce((all, key) => union(all, [exactClass(key)]), value.classes);
}
