/* What the user's state keeps in the session, and what a model keeps for one request. */
import {
  constant,
  each,
  elementsOf,
  joinAll,
  NOTHING,
  stringsOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { classNamesOf, type Methods } from '../kit/classes';
import { hasOwn } from './conventions';
import { filtered, orDefault } from './filters';
import { isA, LIST_MODEL, ownClassesOf } from './names';

const USER_STATE = 'user state';

function fromRequest(call: Call, unfiltered: Value): Value {
  const value = joinAll([filtered(call, call.source('request'), call.arg(3), 'string'), unfiltered]);
  call.save(USER_STATE, call.keysAt(0), value);
  return orDefault(value, call.arg(2));
}

export const userState: Methods = {
  getUserStateFromRequest: { evaluate: (call) => fromRequest(call, NOTHING) },
  getUserState: {
    evaluate: (call) => orDefault(joinAll([UNKNOWN, call.load(USER_STATE, call.keysAt(0))]), call.arg(1)),
  },
  setUserState: { evaluate: (call) => (call.save(USER_STATE, call.keysAt(0), call.arg(1)), UNKNOWN) },
};

const storeOf = (call: Call, className: string): string => `state of ${call.declaredName(className)}`;
/** For a model whose class is not known. */
const ANY_MODEL = 'state of a model';

/** The keys that a class sets after it has had `ListModel` fill its state. */
const replacedBy = (className: string): string => `list state of ${className}`;

/** `ListModel` checks the ordering against `filter_fields`, and cleans the rest of these. */
const CHECKED = /^list\.(?:ordering|direction|fullordering|limit|start|select)$/;

/** It copies the arrays `filter` and `list` of the request into the state as they are. */
function isFromRequest(call: Call, model: Value, key: string): boolean {
  if (!/^(?:filter|list)\./.test(key) || CHECKED.test(key) || !isA(call, model, LIST_MODEL)) return false;
  const forbidden = ['filterForbiddenList', 'filterBlacklist', 'listForbiddenList', 'listBlacklist'].flatMap((name) =>
    stringsOf(elementsOf(call.declaredValue(model, name) ?? NOTHING)),
  );
  if (forbidden.includes(key.replace(/^\w+\./, ''))) return false;
  if (!hasOwn(call, model, 'populateState')) return true;
  const lists = ownClassesOf(call, model).flatMap((name) => stringsOf(call.constant(replacedBy(name))));
  return lists.length > 0 && !lists.includes(key);
}

function populate(call: Call): Value {
  const { strings } = call.writtenBefore();
  const later = call
    .writtenCalls()
    .flatMap(({ name, args: [key] }) => (/^set(?:State)?$/i.test(name) && typeof key === 'string' ? [key] : []))
    .filter((key) => !strings.includes(key));
  call.define(replacedBy(call.caller.className?.toLowerCase() ?? ''), joinAll(['', ...later].map(constant)));
  return UNKNOWN;
}

function read(call: Call, model: Value): Value {
  const keys = call.keysAt(0);
  const stores = [...ownClassesOf(call, model).map((name) => storeOf(call, name)), ANY_MODEL];
  const requested = keys.some((key) => isFromRequest(call, model, key)) ? call.source('request') : UNKNOWN;
  // The usual columns of a list say more than the few callers that replace them.
  if (keys.join() === 'list.select' && call.arg(1).constants) return call.arg(1);
  return orDefault(joinAll([UNKNOWN, requested, ...stores.map((store) => call.load(store, keys))]), call.arg(1));
}

function write(call: Call, model: Value): Value {
  const [own] = ownClassesOf(call, model);
  const keys = call.keysAt(0);
  // A copy of `ListModel`'s loop checks each value by its key.
  const value = keys.includes('list.*') ? call.unjudged(call.arg(1)) : call.arg(1);
  call.save(own === undefined ? ANY_MODEL : storeOf(call, own), keys, value);
  return UNKNOWN;
}

/** The object that `getState()` gives has a class for each model, so that it is known wherever it goes. */
const STATE_OF = 'joomla\\cms\\state of\\';

export function stateOf(call: Call, model: Value): Value {
  return call.instance(STATE_OF + (classNamesOf(model)[0] ?? ''));
}

export const modelState: Methods = {
  getState: { evaluate: (call) => (call.args.length > 0 ? read(call, call.owner) : stateOf(call, call.owner)) },
  setState: { evaluate: (call) => write(call, call.owner) },
  populateState: { evaluate: (call) => (isA(call, call.owner, LIST_MODEL) ? populate(call) : UNKNOWN) },
  // For `filter_x`, it falls back on `filter[x]`, which gets no filter.
  getUserStateFromRequest: {
    evaluate: (call) =>
      fromRequest(
        call,
        stringsOf(call.arg(1)).some((name) => name.startsWith('filter_')) ? call.source('request') : NOTHING,
      ),
  },
};

export const state: Model = {
  methodNamed(className, name): CallModel | undefined {
    if (!className.startsWith(STATE_OF)) return undefined;
    const access = name === 'get' ? read : name === 'set' ? write : undefined;
    return access && { evaluate: (call) => access(call, call.instance(className.slice(STATE_OF.length))) };
  },
  unknownMethods: {
    ...userState,
    ...each('setState', { evaluate: (call: Call) => write(call, call.owner), isLastResort: true }),
  },
};
