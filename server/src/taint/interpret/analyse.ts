/* Analyses one function: an abstract interpretation of its body, with its inputs left symbolic. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Site } from '../../syntax/ir';
import { expressionsIn } from '../../syntax/walk';
import { MAX_STEPS, TooMuchWork, withBudget } from '../domain/budget';
import { Kind } from '../domain/kinds';
import { Origin } from '../domain/origin';
import { joinTaints, type Taint, type Taints } from '../domain/taint';
import { OTHER_CONTENT } from '../domain/text';
import { constant, modify, NOTHING, type Value } from '../domain/value';
import { NO_VALUES, type Summary } from '../summary';
import { noteOutcome } from './checks';
import { cutShort } from './cut-short';
import { leaveScript } from './exceptions';
import { exportSummary } from './export-summary';
import { Output } from './findings';
import { Frame } from './frame';
import { askForEscaper } from './modes';
import { noteNamingFields } from './naming-fields';
import { advance } from './printing';
import { observed } from './reads';
import { withoutPassed } from './roles';
import { knownSources } from './sinks';
import { ESCAPER } from './sources';
import { execute, returnFrom } from './statements';
import { textTaints } from './strings';
import { bindTwins } from './twins';
import type { World } from './world';

export interface Analysis {
  readonly summary: Summary;
  /** See `Output`. */
  readonly contributions: ReadonlyMap<string, Value>;
  readonly flows: ReadonlyMap<string, Value>;
  readonly hasDebugRequests: boolean;
  readonly hasMutedHits: boolean;
  readonly readsRequest: boolean;
  /** What models have said of its calls. */
  readonly remarks: readonly string[] | undefined;
  /** Why the analysis was cut short. */
  readonly failure: string | undefined;
  /** See `affordable`. */
  readonly isCoarse: boolean;
}

export interface Explanation {
  readonly summary: Summary;
  readonly output: Output;
  readonly failure: string | undefined;
  /** The taints of an expression as text: the function's inputs, and the sources and pools that reach it. */
  taintsAt(site: Site): Taints;
}

/** A `goto` may jump backwards, and its label is reached only on the next pass. */
const GOTO_PASSES = 3;

/** A coarse analysis gets these besides, so that a function does not fail for its length alone. */
const STEPS_PER_EXPRESSION = 100;
/** Recording causes is work too, and what could be analysed should be explained. */
const TRACING_FACTOR = 2;

/** `isCoarse` says that an analysis in full has been tried before, in vain. */
export function analyse(fn: FunctionSymbol, world: World, isCoarse: boolean): Analysis {
  const { frame, summary, failure } = attempt(fn, world, false, isCoarse);
  const { output } = frame;
  const { contributions, flows, debugRequests } = output;
  return {
    summary,
    contributions: contributions.size > 0 ? contributions : NO_VALUES,
    flows: flows.size > 0 ? flows : NO_VALUES,
    hasDebugRequests: debugRequests.size > 0,
    hasMutedHits: output.hasMutedHits,
    readsRequest: output.readsRequest,
    remarks: output.remarks.size > 0 ? [...output.remarks] : undefined,
    failure,
    isCoarse: output.isCoarse,
  };
}

/** The same analysis, with the history of every taint and the value of every expression. */
export function explain(fn: FunctionSymbol, world: World, isCoarse: boolean): Explanation {
  const { frame, summary, failure } = attempt(fn, world, true, isCoarse);
  const taintsAt = (site: Site): Taints => {
    const taints = textTaints(frame, frame.output.values.get(site) ?? NOTHING, site);
    return taints.reduce(
      (all, taint) => (taint.origin.isInput ? joinTaints(all, knownSources(frame, taint)) : all),
      taints,
    );
  };
  return { summary, output: frame.output, failure, taintsAt };
}

interface Attempt {
  readonly frame: Frame;
  readonly summary: Summary;
  readonly failure: string | undefined;
}

/** In full, or else coarsely. If that fails too, what was found until then still counts. */
function attempt(fn: FunctionSymbol, world: World, tracing: boolean, isCoarse: boolean): Attempt {
  const frame = new Frame(fn, world, new Output(isCoarse), tracing);
  try {
    const steps = MAX_STEPS + (isCoarse ? STEPS_PER_EXPRESSION * expressionsIn(fn.body).length : 0);
    const summary = withBudget(tracing ? TRACING_FACTOR * steps : steps, () => {
      if (tracing) observeParameters(frame);
      return summarise(frame);
    });
    return { frame, summary, failure: undefined };
  } catch (error) {
    if (error instanceof TooMuchWork && !isCoarse) return attempt(fn, world, tracing, true);
    return { frame, summary: cutShort(frame), failure: reasonFor(error) };
  }
}

function observeParameters(frame: Frame): void {
  frame.fn.signature.parameters.forEach((_, slot) =>
    observed(frame, { op: 'variable', at: slot, slot }, frame.state.get(slot)),
  );
}

function reasonFor(error: unknown): string {
  if (error instanceof TooMuchWork) return 'it is too large';
  return error instanceof RangeError ? 'its nesting is too deep' : `of an internal error (${String(error)})`;
}

export function summarise(frame: Frame): Summary {
  const { statements } = frame.fn.body;
  bindTwins(frame);
  for (let pass = 0; pass === 0 || (frame.labels.size > 0 && pass < GOTO_PASSES); pass++) {
    frame.state.restore([]);
    if (frame.fn.body.isCommand) advance(frame, OTHER_CONTENT);
    execute(frame, statements);
    noteOutcome(frame, 'whenFalse', frame.state.save());
    returnFrom(frame, constant(null), 0);
  }
  leaveScript(frame);
  noteNamingFields(frame);
  askForEscaper(frame);
  frame.returned = withoutFallback(frame, withoutDoubtfulEscaping(withoutPassed(frame, frame.returned)));
  return exportSummary(frame);
}

/** A function that may also return its argument untouched has a switch, and its callers know how they set that. */
function withoutDoubtfulEscaping(returned: Value): Value {
  const { taints } = returned;
  const isUntouched = ({ origin }: Taint): boolean =>
    origin.kind === 'parameter' && origin.isExact && origin.length === 0;
  if (!taints.some(({ origin }) => origin === ESCAPER) || !taints.some(isUntouched)) return returned;
  return modify(returned, { taints: taints.filter(({ origin }) => origin !== ESCAPER) });
}

/** An escaper for SQL may hand back its argument if it has no connection. But then no query runs either. */
function withoutFallback({ fn }: Frame, returned: Value): Value {
  const [first] = fn.body.statements;
  const [branch] = first?.op === 'if' ? first.branches : [];
  const [exit] = branch?.body ?? [];
  if (!branch?.test || exit?.op !== 'return' || exit.value?.op !== 'variable') return returned;
  const origin = Origin.of('parameter', exit.value.slot);
  const isEscaped = returned.taints.some((taint) => taint.origin.root === origin && taint.escaped & Kind.Sql);
  const asksObject =
    isEscaped &&
    expressionsIn({ statements: [{ op: 'expression', value: branch.test }] }).some(({ op }) => op === 'property');
  return asksObject
    ? modify(returned, { taints: returned.taints.filter((taint) => taint.origin !== origin) })
    : returned;
}
