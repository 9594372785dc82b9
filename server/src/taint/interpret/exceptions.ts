/* What is thrown is kept as an array: the text of each exception, under its class. */
import type { Catch, Site, StatementOf } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { arrayOf, definite, elementsOf, withPart } from '../domain/arrays';
import { sameTaints } from '../domain/taint';
import { flatten, someTaint } from '../domain/traverse';
import { classKey, join, joinAll, modify, NOTHING, ofType, type Value } from '../domain/value';
import { callConstruct } from './calls';
import { instanceOf, resolveClass, scopeOf } from './declared-types';
import type { Frame, Handler } from './frame';
import { lineageOf } from './lookups';
import { fieldsOf, pooledFields, readField } from './objects';
import { storeShared } from './shared-state';
import { execute } from './statements';
import { assign } from './writes';

const ANY_CLASS = 'throwable';
const MAX_THROWN_CLASSES = 6;

/** Control may leave for a handler here. */
export function mayThrow(frame: Frame, thrown: Value): void {
  const handler = frame.handlers.at(-1);
  if (!handler) {
    frame.thrown = addThrown(frame.thrown, thrown);
    return;
  }
  handler.state = frame.state.addTo(handler.state);
  handler.thrown = addThrown(handler.thrown, thrown);
}

function addThrown(all: Value, thrown: Value): Value {
  if (thrown.shape?.isInert ?? true) return all;
  const joined = join(all, thrown);
  const isWide = (joined.shape?.known.size ?? 0) > MAX_THROWN_CLASSES;
  return isWide ? arrayOf(new Map([[ANY_CLASS, elementsOf(joined)]])) : joined;
}

export function throwValue(frame: Frame, exception: Value, site: Site): void {
  const textIn = (field: string): Value =>
    ofType(Type.String, frame.noteTaints(flatten(readField(frame, exception, field)), { action: 'thrown', site }));
  const [message, previous] = [textIn('message'), textIn('previous')];
  const text =
    sameTaints(previous.taints, message.taints) || !someTaint(previous)
      ? message
      : withPart(message, 'previous', previous);
  // A handler reads the other properties from the pools of the class.
  for (const { name, value, pools } of exception.classes.length > 0
    ? pooledFields(frame, fieldsOf(frame, exception))
    : [])
    if (name !== 'message' && name !== 'previous') for (const pool of pools) storeShared(frame, pool, value);
  const classes = exception.classes.length > 0 ? exception.classes.map(classKey) : [ANY_CLASS];
  mayThrow(frame, arrayOf(new Map(classes.map((key) => [key, text]))));
  frame.terminate(false);
}

/** For an exception of PHP's own. It is seldom caught far away, and so counts only inside a `try`. */
export function throwQuoting(frame: Frame, className: string, message: Value): void {
  if (frame.handlers.length > 0) mayThrow(frame, arrayOf(new Map([[className.toLowerCase(), message]])));
}

export function executeTry(frame: Frame, { body, catches, finally: last }: StatementOf<'try'>): void {
  const { state, handlers } = frame;
  const guarded = (run: () => void): Handler => {
    const handler: Handler = { state: state.save(), thrown: NOTHING };
    handlers.push(handler);
    run();
    handlers.pop();
    return handler;
  };
  const tryAndCatch = (): void => {
    const handler = guarded(() => execute(frame, body));
    let after = state.take();
    const uncaught = new Map(handler.thrown.shape?.known);
    for (const clause of catches) {
      state.restore(handler.state?.slice());
      enterCatch(frame, clause, uncaught);
      execute(frame, clause.body);
      after = state.merge(after, state.take());
    }
    state.restore(handler.state);
    mayThrow(frame, arrayOf(uncaught));
    state.restore(after);
  };
  if (!last) return tryAndCatch();
  const returnedBefore = frame.returned;
  const abrupt = guarded(tryAndCatch);
  const normal = state.take();
  const returnedInside = frame.returned;
  frame.returned = returnedBefore;
  state.restore(abrupt.state);
  execute(frame, last);
  // A `finally` that returns replaces what the `try` has returned.
  if (state.live) frame.returned = join(returnedInside, frame.returned);
  mayThrow(frame, abrupt.thrown);
  frame.terminate(false);
  state.restore(normal);
  execute(frame, last);
}

/** Takes from `uncaught` what the clause is sure to catch. */
function enterCatch(frame: Frame, { classes, variable }: Catch, uncaught: Map<string, Value>): void {
  const keys = classes.flatMap((name) => resolveClass(frame, name, scopeOf(frame.fn)));
  const caught: Value[] = [];
  for (const [thrownClass, text] of uncaught) {
    const lineage = lineageOf(frame, thrownClass);
    const isSure = keys.some((key) => key === ANY_CLASS || lineage.includes(lineageOf(frame, key)[0] ?? key));
    if (isSure || thrownClass === ANY_CLASS || !lineage.includes(ANY_CLASS)) caught.push(definite(text));
    if (isSure) uncaught.delete(thrownClass);
  }
  const text = joinAll(caught);
  const exception = modify(instanceOf([...keys].sort()), { taints: text.taints });
  const previous = text.shape?.known.get('previous');
  if (variable) assign(frame, variable, previous ? withPart(exception, 'previous', previous) : exception);
}

/** Shows the models an exception that leaves a script, for its handler. */
export function leaveScript(frame: Frame): void {
  const { taints } = elementsOf(frame.thrown);
  if (!frame.isScript || taints.length === 0) return;
  const { state } = frame;
  state.restore(frame.atEnd?.slice() ?? frame.atReturn?.slice());
  if (state.live)
    callConstruct(frame, '{uncaught}', [{ value: modify(instanceOf([ANY_CLASS]), { taints }), site: 0 }], 0);
}
