/* The variables of templates that are picked in a way that the code does not show. */
import {
  arrayOf,
  asArray,
  constant,
  EMPTY_ARRAY,
  Guess,
  join,
  joinAll,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  withGuess,
  type Call,
  type Value,
} from '../../plugin';
import { ANY_TOPIC, isAroundPages, topicsOfTemplate } from './topics';
import { OF_ANOTHER_PAGE, VARIABLES } from './variables';

/** Constants that hold what is given to templates whose names are not known, and the part of it that is no single page's. */
const FOR_ANY = 'variables of some template of Smarty';
const FOR_CONTENT = 'variables of any content of Smarty';
/** A name that more files assign, such as `id`, means something else on each page. */
const MAX_ASSIGNERS = 2;
const MAIN = /(?:^|\/)(?:main|index|default|page)\.\w+$/;

const assignersOf = (name: string): string => `files that assign ${name} in Smarty`;

export function noteAssigner(call: Call, variables: Value): void {
  for (const name of shapeOf(variables).known.keys()) call.define(assignersOf(name), constant(call.callerPath));
}

function assigners(call: Call, name: string): string[] {
  return stringsOf(call.constant(assignersOf(name)));
}

function held(call: Call, name: string): Value {
  const variables = call.constant(name);
  return someTaint(variables) ? asArray(variables) : EMPTY_ARRAY;
}

export function leaveForAny(call: Call, variables: Value): void {
  call.define(FOR_ANY, variables);
  const isGeneral = (files: readonly string[]): boolean => files.length <= 1 || files.includes(call.callerPath);
  const general = [...shapeOf(variables).known].filter(
    ([name, value]) => someTaint(value) && isGeneral(assigners(call, name)),
  );
  call.define(FOR_CONTENT, arrayOf(new Map(general)));
}

/** For a template that only a variable names: what the code that shows the layout adds. */
export function ofLayout(call: Call): Value {
  return withGuess(held(call, FOR_CONTENT), Guess.ComputedKey);
}

function leftFor(call: Call): Value {
  return joinAll([undefined, ...topicsOfTemplate(call.callerPath)].map((topic) => call.leftBehind(VARIABLES, topic)));
}

/** If no known call renders this template: what it hands on to those that it includes. */
export function unclaimed(call: Call): Value | undefined {
  return call.isGivenCarried ? undefined : join(leftFor(call), withGuess(held(call, FOR_ANY), Guess.ComputedKey));
}

/** What each variable of this template may hold besides what it is rendered with, if anything. */
export function fromAfar(call: Call): ((name: string) => Value) | undefined {
  // A layout shows the `$title` of every page, however many there are.
  const isLayout = isAroundPages(call.callerPath);
  const ofPages = isLayout ? call.leftBehind(VARIABLES, ANY_TOPIC) : EMPTY_ARRAY;
  if (call.isGivenCarried) return isLayout ? (name) => partAt(ofPages, name) : undefined;
  const [left, forAny] = [join(leftFor(call), ofPages), held(call, FOR_ANY)];
  return (name) => {
    const isCommon = !isLayout && !MAIN.test(call.callerPath) && assigners(call, name).length > MAX_ASSIGNERS;
    return join(partAt(left, name), withGuess(partAt(forAny, name), isCommon ? OF_ANOTHER_PAGE : Guess.None));
  };
}
