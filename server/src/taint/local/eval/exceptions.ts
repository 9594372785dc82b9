/* What is thrown is kept as an array: the text of each exception, under its class. */
import type { Catch, Site, StatementOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { arrayOf, definite, elementsOf, withPart } from '../../domain/arrays';
import { Guess } from '../../domain/guesses';
import { join, joinAll, modify } from '../../domain/operations';
import { fieldName, TEXT } from '../../domain/origin';
import { guessed, joinTaints, NO_TAINTS, sameTaints } from '../../domain/taint';
import { flatten, someTaint } from '../../domain/traverse';
import { classKey, input, NOTHING, ofType, shapeOf, type Value } from '../../domain/value';
import { ANY_THROWABLE, THROWN, type Clause } from '../../graph/flow-graph';
import { classStep, keyStep } from '../../graph/paths';
import { callConstruct } from '../calls/constructs';
import type { Handler } from '../control';
import type { Frame } from '../frame';
import { execute } from '../interpreter';
import { lineageOf } from '../lookups';
import { cellsOfProperty } from '../state/object-slots';
import { fieldsOf, readField } from '../state/objects';
import { storeShared } from '../state/shared-state';
import { assign } from '../state/writes';
import { instanceOf, resolveClass, scopeOf } from './declared-types';
import { mayThrow } from './throwing';

export function throwValue(frame: Frame, exception: Value, site: Site): void {
  const textIn = (field: string): Value =>
    ofType(Type.String, frame.noteTaints(flatten(readField(frame, exception, field)), { action: 'thrown', site }));
  const [message, previous] = [textIn('message'), textIn('previous')];
  const text =
    sameTaints(previous.taints, message.taints) || !someTaint(previous)
      ? message
      : withPart(message, 'previous', previous);
  // A handler reads the other properties from the cells of the class.
  for (const [step, value] of exception.classes.length > 0 ? shapeOf(fieldsOf(frame, exception)).known : []) {
    const name = fieldName(step) ?? step;
    for (const cell of name === 'message' || name === 'previous' ? [] : cellsOfProperty(frame, exception.classes, name))
      storeShared(frame, cell, value, site, Guess.AnyObject);
  }
  const classes = exception.classes.length > 0 ? exception.classes.map(classKey) : [ANY_THROWABLE];
  mayThrow(frame, arrayOf(new Map(classes.map((key) => [key, text]))));
  frame.terminate(false);
}

export function executeTry(frame: Frame, { body, catches, finally: last }: StatementOf<'try'>): void {
  const { state } = frame;
  const { handlers } = frame.control;
  const guarded = (run: () => void, clauses: readonly Clause[] = []): Handler => {
    const handler: Handler = { state: state.save(), thrown: NOTHING, clauses };
    handlers.push(handler);
    run();
    handlers.pop();
    return handler;
  };
  const tryAndCatch = (): void => {
    const clauses = catches.map((clause) => clauseOf(frame, clause));
    const callsBefore = frame.callsMade;
    const handler = guarded(() => execute(frame, body), clauses);
    const hasCalls = frame.callsMade > callsBefore;
    let after = state.take();
    const uncaught = new Map(handler.thrown.shape?.known);
    for (const [at, clause] of catches.entries()) {
      state.restore(handler.state?.slice());
      enterCatch(frame, clause, uncaught, hasCalls ? clauses[at] : undefined);
      frame.control.catchDepth++;
      execute(frame, clause.body);
      frame.control.catchDepth--;
      after = state.merge(after, state.take());
    }
    state.restore(handler.state);
    mayThrow(frame, arrayOf(uncaught));
    state.restore(after);
  };
  if (!last) return tryAndCatch();
  const returnedBefore = frame.exits.returned;
  const abrupt = guarded(tryAndCatch);
  const normal = state.take();
  const returnedInside = frame.exits.returned;
  frame.exits.returned = returnedBefore;
  state.restore(abrupt.state);
  execute(frame, last);
  // A `finally` that returns replaces what the `try` has returned.
  if (state.live) frame.exits.returned = join(returnedInside, frame.exits.returned);
  mayThrow(frame, abrupt.thrown);
  frame.terminate(false);
  state.restore(normal);
  execute(frame, last);
}

/** Takes from `uncaught` what the clause is sure to catch. */
function enterCatch(
  frame: Frame,
  { classes, variable }: Catch,
  uncaught: Map<string, Value>,
  fromCallees?: Clause,
): void {
  const keys = classes.flatMap((name) => resolveClass(frame, name, scopeOf(frame.fn)));
  const caught = fromCallees ? [caughtBy(fromCallees)] : [];
  for (const [thrownClass, text] of uncaught) {
    const lineage = lineageOf(frame, thrownClass);
    const isSure = keys.some((key) => key === ANY_THROWABLE || lineage.includes(lineageOf(frame, key)[0] ?? key));
    if (isSure || thrownClass === ANY_THROWABLE || !lineage.includes(ANY_THROWABLE)) caught.push(definite(text));
    if (isSure) uncaught.delete(thrownClass);
  }
  const text = joinAll(caught);
  const exception = modify(instanceOf([...keys].sort()), { taints: text.taints });
  const previous = text.shape?.known.get('previous');
  if (variable) assign(frame, variable, previous ? withPart(exception, 'previous', previous) : exception);
}

function clauseOf(frame: Frame, clause: Catch): Clause {
  const keys = clause.classes.flatMap((name) => resolveClass(frame, name, scopeOf(frame.fn)));
  const node = frame.graph.nodeAt(clause.variable?.at ?? 0, clause).port;
  return { classes: keys.map((key) => lineageOf(frame, key)[0] ?? key), node };
}

function caughtBy({ node }: Clause): Value {
  const textOf = (part: string): Value => ofType(Type.String, input(node.origin.along([part, TEXT])).taints);
  return withPart(textOf('message'), 'previous', textOf('previous'));
}

/** No expression has this site. */
const END_OF_SCRIPT = -1;
const NO_CLAUSES: readonly Clause[] = [];

/** Those that an exception from a call at this place meets, the innermost first. */
export function openClauses(frame: Frame): readonly Clause[] {
  const { isScript } = frame;
  const { handlers } = frame.control;
  if (handlers.length === 0 && !isScript) return NO_CLAUSES;
  const last = isScript ? [(frame.control.uncaught ??= { classes: [], node: frame.graph.addNode().port })] : [];
  return [...handlers.toReversed().flatMap(({ clauses }) => clauses), ...last];
}

export function wireThrown(frame: Frame): void {
  const { graph } = frame;
  const { thrown } = frame.exits;
  for (const [key, text] of thrown.shape?.known ?? []) {
    const parts = { message: text.taints, previous: text.shape?.known.get('previous')?.taints ?? NO_TAINTS };
    for (const [name, taints] of Object.entries(parts))
      graph.connect(guessed(taints, Guess.Thrown), graph.output(THROWN), [
        classStep(lineageOf(frame, key)),
        keyStep(name),
      ]);
  }
}

/** Shows the models an exception that leaves a script, for its handler. */
export function leaveScript(frame: Frame): void {
  const { state } = frame;
  const { uncaught } = frame.control;
  const taints = joinTaints(elementsOf(frame.exits.thrown).taints, uncaught ? caughtBy(uncaught).taints : NO_TAINTS);
  if (!frame.isScript || taints.length === 0) return;
  state.restore(frame.exits.atEnd?.slice() ?? frame.exits.atReturn?.slice());
  if (state.live)
    callConstruct(
      frame,
      '{uncaught}',
      [{ value: modify(instanceOf([ANY_THROWABLE]), { taints }), site: END_OF_SCRIPT }],
      END_OF_SCRIPT,
    );
}
