/* Analyses one function: an abstract interpretation of its body, with its inputs and its callees' taint left symbolic. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { siteCountOf, type Site } from '../../syntax/ir';
import { stepsLeft, TooMuchWork, uncounted, withBudget } from '../domain/budget';
import { Guess } from '../domain/guesses';
import { modify } from '../domain/operations';
import { ESCAPER } from '../domain/origin';
import { guessed, joinTaints, mapTaints, type Taint, type Taints } from '../domain/taint';
import { OTHER_CONTENT } from '../domain/text';
import { flatten } from '../domain/traverse';
import { constant, NOTHING, type Value } from '../domain/value';
import {
  MAX_CHEAP_STEPS,
  MAX_DEPENDENCY_SITES,
  MAX_DESCRIBED_WEIGHT,
  STEPS_PER_FUNCTION,
  STEPS_PER_SITE,
} from '../limits';
import { Output } from './by-products';
import { bindAliasedInputs } from './calls/aliased-arguments';
import { invokeTarget } from './calls/invoke';
import { handedOver } from './calls/registration';
import { hasRole, withoutPassed } from './calls/roles';
import { leaveScript } from './eval/exceptions';
import { evaluateExpression } from './eval/expressions';
import { grow } from './eval/loops';
import { executeBlock, returnFrom } from './eval/statements';
import { textTaints } from './eval/strings';
import { cutShort } from './facts/cut-short';
import { exportFacts } from './facts/export-facts';
import { NO_VALUES, type CallFacts } from './facts/facts';
import { objectWeightOf, outlineOf } from './facts/outline';
import { Frame } from './frame';
import type { Given } from './given';
import { noteOutcome } from './guards/checks';
import { asCleaned } from './guards/unjudged';
import type { Nesting } from './instances';
import type { Interpreter } from './interpreter';
import { bodyOf } from './lookups';
import { applyAmendment } from './modelled/apply-amendment';
import { FrameSurroundings } from './modelled/surroundings';
import { advance } from './output/printing';
import { noteNamingFields } from './state/naming-fields';
import { classesMade } from './state/object-slots';
import { observed } from './state/reads';
import type { Snapshot } from './state/state';
import type { LocalGraph } from './wires/graph-builder';
import { sharedTaints } from './wires/shared-inputs';
import type { World } from './world';

export interface Analysis {
  readonly facts: CallFacts;
  readonly graph: LocalGraph;
  /** See `Output`. */
  readonly contributions: ReadonlyMap<string, Value>;
  /** The classes of the new objects that it does not return. */
  readonly made: readonly string[];
  readonly hasDebugRequests: boolean;
  readonly readsRequest: boolean;
  /** Anyone may request a script, and a closure or a framework's callback has callers that are not seen. */
  readonly hasUnseenCallers: boolean;
  /** What models have said of its calls. */
  readonly remarks: readonly string[] | undefined;
  /** Why the analysis was cut short. */
  readonly failure: string | undefined;
  /** See `affordable`. */
  readonly isCoarse: boolean;
  /** The work that it took. */
  readonly steps: number;
}

export interface Explanation {
  /** The same as the analysis has, with the history of each taint. */
  readonly graph: LocalGraph;
  readonly output: Output;
  /** The taints of an expression as text, with the cells that stand in for inputs. */
  taintsAt(site: Site): Taints;
  /** The same for all the parts of a value. */
  textOf(value: Value): Taints;
}

export interface Options {
  readonly given?: Given;
  readonly nesting: Nesting;
  /** An analysis in full has been tried before, in vain. */
  readonly isCoarse?: boolean;
}

/** After a coarse analysis there is no other. */
const COARSE_FACTOR = 3;
/** Recording causes is work too, and what could be analysed should be explained. */
const TRACING_FACTOR = 2;
const TOO_LARGE = 'it is too large';

const INTERPRETER: Interpreter = {
  evaluate: evaluateExpression,
  execute: executeBlock,
  invoke: invokeTarget,
  underAmendment: applyAmendment,
  handedOver,
  surroundings: (frame, site) => new FrameSurroundings(frame, site),
};

export function analyse(fn: FunctionSymbol, world: World, options: Options): Analysis {
  const { frame, facts, failure, steps } = attempt(fn, world, false, options);
  const { contributions, debugRequests, readsRequest, remarks, isCoarse } = frame.output;
  const { kind } = fn.signature;
  const told = objectWeightOf(facts) > MAX_DESCRIBED_WEIGHT ? outlineOf(facts) : facts;
  return {
    facts: isCoarse || failure !== undefined || steps > MAX_CHEAP_STEPS ? { ...told, isCostly: true } : told,
    graph: frame.graph.build(fn),
    contributions: contributions.size > 0 ? contributions : NO_VALUES,
    made: classesMade(frame),
    hasDebugRequests: debugRequests.size > 0,
    readsRequest,
    hasUnseenCallers: kind === 'script' || kind === 'closure' || hasRole(frame),
    remarks: remarks.size > 0 ? [...remarks] : undefined,
    failure,
    isCoarse,
    steps,
  };
}

/** The same analysis, with the history of every taint and the value of every expression. */
export function explain(fn: FunctionSymbol, world: World, options: Options): Explanation {
  const { frame } = attempt(fn, world, true, options);
  const withShared = (taints: Taints): Taints =>
    taints.reduce((all, taint) => joinTaints(all, sharedTaints(frame, taint)), taints);
  return {
    graph: frame.graph.build(fn),
    output: frame.output,
    taintsAt: (site) => withShared(textTaints(frame, frame.output.values.get(site) ?? NOTHING, site)),
    textOf: (value) => withShared(flatten(value)),
  };
}

interface Attempt {
  readonly frame: Frame;
  readonly facts: CallFacts;
  readonly failure: string | undefined;
  readonly steps: number;
}

/** In full, or else coarsely. If that fails too, what was found until then still counts. */
function attempt(fn: FunctionSymbol, world: World, tracing: boolean, options: Options): Attempt {
  const { given, nesting, isCoarse = false } = options;
  const frame = new Frame(INTERPRETER, fn, world, new Output(isCoarse), tracing, nesting, given);
  // An instance is part of its caller's analysis, which must be redone if this body changes.
  if (given) bodyOf(frame, fn.id);
  const sites = siteCountOf(fn.layout);
  if (fn.isDependency && sites > MAX_DEPENDENCY_SITES)
    return { frame, facts: uncounted(() => cutShort(frame)), failure: TOO_LARGE, steps: 0 };
  const steps = (STEPS_PER_FUNCTION + STEPS_PER_SITE * sites) * (isCoarse ? COARSE_FACTOR : 1);
  try {
    return withBudget(tracing ? TRACING_FACTOR * steps : steps, () => {
      const facts = interpret(frame);
      return { frame, facts, failure: undefined, steps: steps - stepsLeft() };
    });
  } catch (error) {
    if (error instanceof TooMuchWork && !isCoarse) return attempt(fn, world, tracing, { ...options, isCoarse: true });
    return { frame, facts: uncounted(() => cutShort(frame)), failure: reasonFor(error), steps };
  }
}

function reasonFor(error: unknown): string {
  if (error instanceof TooMuchWork) return TOO_LARGE;
  return error instanceof RangeError ? 'its nesting is too deep' : `of an internal error (${String(error)})`;
}

function interpret(frame: Frame): CallFacts {
  const { state, fn } = frame;
  const { labels } = frame.control;
  if (frame.tracing)
    fn.signature.parameters.forEach((_, slot) => observed(frame, { op: 'variable', at: slot, slot }, state.get(slot)));
  bindAliasedInputs(frame);
  const beforePass = frame.graph.beforeLoop();
  // A `goto` may jump backwards, and its label is reached only on the next pass.
  const heads = new Map<string, Snapshot>();
  for (let grew = true; grew;) {
    beforePass();
    state.restore([]);
    if (fn.body.isCommand) advance(frame, OTHER_CONTENT);
    executeBlock(frame, fn.body.statements);
    noteOutcome(frame, 'whenFalse', state.save());
    returnFrom(frame, constant(null), 0);
    grew = false;
    for (const [label, arrived] of labels) {
      const head = heads.get(label);
      if (!head && arrived) heads.set(label, arrived.slice());
      grew = (head ? grow(frame, head, arrived) : arrived !== undefined) || grew;
      labels.set(label, heads.get(label)?.slice());
    }
  }
  leaveScript(frame);
  noteNamingFields(frame);
  frame.exits.returned = asCleaned(frame, withDoubtfulEscaping(withoutPassed(frame, frame.exits.returned)));
  return exportFacts(frame);
}

/** A function that may also return its argument untouched has a switch, and its callers know how they set that. */
function withDoubtfulEscaping(returned: Value): Value {
  const isUntouched = ({ origin }: Taint): boolean =>
    origin.kind === 'parameter' && origin.isExact && origin.length === 0;
  if (!returned.taints.some(isUntouched)) return returned;
  const doubt = (taint: Taint): Taint | undefined =>
    taint.origin === ESCAPER ? guessed([taint], Guess.StillPlainText)[0] : taint;
  return modify(returned, { taints: mapTaints(returned.taints, doubt) });
}
