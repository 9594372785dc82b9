/* Version 7's router: `hook_menu()` names callbacks, and says which parts of the path they get. */
import {
  constant,
  elementsOf,
  Guess,
  joinAll,
  Kind,
  knownElements,
  modify,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  tupleOf,
  Type,
  UNKNOWN,
  withGuess,
  type Call,
  type Model,
  type Passing,
  type Role,
  type Value,
} from '../../plugin';
import { segment } from '../symfony/placeholders';
import { HANDLER } from './forms';
import { implementsHook } from './hooks';
import { isRestricted, RESTRICTED } from './permissions';
import type { Site } from './site';
import { asString, has, isOn, stringAt } from './values';

export const PAGE = 'page callback';
/** A path has no more parts. */
const POSITIONS = [...Array(9).keys()];
const atPosition = (position: number): string => `menu argument ${position}`;
const fromPosition = (position: number): string => `menu arguments from ${position}`;
const DELIVERS_HTML = /^(?:drupal_deliver_html_page|ajax_deliver)$/;
/** A form's builder gets the form and its state first. */
const FORM_OFFSET = 2;

interface Callback {
  readonly callable: Value;
  readonly args: readonly Value[] | undefined;
  /** The position at which it gets the first of them. */
  readonly offset: number;
}

function callbackOf(item: Value, purpose: string): Callback {
  const callable = partAt(item, `${purpose} callback`);
  const args = has(item, `${purpose} arguments`) ? knownElements(partAt(item, `${purpose} arguments`)) : [];
  return onlyConstant(callable) === 'drupal_get_form'
    ? { callable: args?.[0] ?? UNKNOWN, args: args?.slice(1), offset: FORM_OFFSET }
    : { callable, args, offset: 0 };
}

/** The parts of the requested path beyond the item's are passed after its arguments. */
function notePage(call: Call): Value {
  const item = call.arg(0);
  const { callable, args, offset } = callbackOf(item, 'page');
  if (offset === 0 && DELIVERS_HTML.test(stringAt(item, 'delivery callback') ?? 'ajax_deliver'))
    call.enrol(PAGE, callable);
  if (offset > 0) call.enrol(HANDLER, callable);
  if (args) call.enrol(fromPosition(offset + args.length), callable);
  const declared = stringsOf(call.constant(RESTRICTED));
  const permissions = stringsOf(elementsOf(partAt(item, 'access arguments')));
  if (offset > 0 && permissions.some((name) => isRestricted(name, declared)))
    for (const form of stringsOf(callable))
      call.enrol(RESTRICTED, joinAll(['', '_validate', '_submit'].map((ending) => constant(form + ending))));
  return UNKNOWN;
}

/** A number among the arguments stands for that part of the path. `%name` has `name_load()` make something of it. */
function noteWildcards(call: Call, path: string, { callable, args = [], offset }: Callback): void {
  const parts = path.split('/');
  const loaded = args.map((argument, position) => {
    const index = onlyConstant(argument);
    const part = typeof index === 'number' ? (parts[index] ?? '%') : '';
    if (part === '%') call.enrol(atPosition(offset + position), callable);
    const loader = constant(`${part.slice(1)}_load`);
    if (!/^%\w/.test(part)) return UNKNOWN;
    call.enrol(atPosition(0), loader);
    if (!call.hasCode(loader)) return UNKNOWN;
    // A loader mostly looks something up.
    return withGuess(call.publish('loader', [loader], tupleOf([segment(call)])), Guess.Lookup);
  });
  if (loaded.some((value) => someTaint(value)))
    call.publish(PAGE, [callable], tupleOf([...Array<Value>(offset).fill(UNKNOWN), ...loaded]));
}

function pathPart(passing: Passing): Value | undefined {
  const { type, byReference } = passing.parameter;
  const takesText = !byReference && (!type || (type.bits & Type.String) !== 0);
  return takesText ? modify(segment(passing), { type: Type.String }) : undefined;
}

const passing = (isMeant: (position: number) => boolean): Role => ({
  parameter: (position, given) => (isMeant(position) ? pathPart(given) : undefined),
});

export const menu = (site: Site): Model => ({
  items: { 'page callback': { evaluate: notePage } },
  rolesOf: (fn) =>
    ['menu', 'permission'].filter((hook) => implementsHook(site, fn, hook)).map((hook) => `hook_${hook}`),
  roles: {
    hook_permission: {
      returns(call) {
        for (const [name, info] of shapeOf(call.arg(0)).known)
          if (isOn(partAt(info, 'restrict access'))) call.define(RESTRICTED, constant(name));
      },
    },
    hook_menu: {
      returns(call) {
        for (const [path, item] of shapeOf(call.arg(0)).known)
          for (const purpose of ['page', 'access', 'title', 'theme'])
            noteWildcards(call, path, callbackOf(item, purpose));
      },
    },
    [PAGE]: { returns: (call) => call.check(0, Kind.Html, asString(call.arg(0))) },
    ...Object.fromEntries(
      POSITIONS.flatMap((at) => [
        [atPosition(at), passing((position) => position === at)],
        [fromPosition(at), passing((position) => position >= at)],
      ]),
    ),
  },
});
