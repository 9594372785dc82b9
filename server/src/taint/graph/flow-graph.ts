/*
 * How taint moves within one function, as plain data. It knows nothing of what callees do: a call takes arguments at
 * ports, and what comes back arrives at nodes. The solver joins the graphs of all functions.
 */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Site } from '../../syntax/ir';
import type { Flow } from '../domain/flow';
import { Guess } from '../domain/guesses';
import type { Kind } from '../domain/kinds';
import { ALL_CAPTURED, ALL_VARIABLES, Origin, type Step } from '../domain/origin';
import type { Taints } from '../domain/taint';
import type { Saving } from '../spec/stores';
import type { Event } from '../trace/cause';
import type { PathStep } from './paths';

export interface FlowGraph {
  readonly fn: FunctionSymbol;
  readonly wires: readonly Wire[];
  readonly calls: readonly CallSite[];
  /** By number, as origins name them. */
  readonly nodes: readonly NodePort[];
  /** The cells that its wires read. */
  readonly cells: readonly string[];
  /** Whether a wire starts at a source. */
  readonly hasSources: boolean;
  /** It is no function, and only hands a call to each method that the call may run. */
  readonly isDispatch: boolean;
}

/** What arrives at each taint's origin goes to one part of a port. */
export interface Wire {
  readonly to: Port;
  readonly write: readonly PathStep[];
  /**
   * The parts that have been replaced, as an `all` step. After `$a = $_GET; $a['id'] = 1;`, that is `id`.
   * `KEYS_OR_STRING_STEP` says that the value may be a string instead.
   */
  readonly only: PathStep | undefined;
  readonly taints: Taints;
  /** The wire stands in for this property of an input, and so counts only where no caller knows the object. */
  readonly ifShared: Origin | undefined;
}

export type Port = NodePort | ArgumentPort | OutputPort | SinkPort | CellPort;

export interface NodePort {
  readonly is: 'node';
  readonly origin: Origin;
}

export interface ArgumentPort {
  readonly is: 'argument';
  readonly call: CallSite;
  /** The callee's input. */
  readonly root: Origin;
  /** Of the argument, or of the call if the input is not written as one. */
  readonly site: Site;
  /** For the value and for its named parts: what they are, if they are objects. */
  holders: readonly Holder[];
  parts: ReadonlyMap<string, readonly Holder[]> | undefined;
  /** If input passes here, the value is no object. */
  isData: boolean;
  /** Only an object with methods can be passed here. */
  readonly isObject: boolean;
}

/** An object that a caller passes is one of its own inputs, or any of its class. One that it has made is neither. */
export type Holder = Origin | 'shared';

export interface OutputPort {
  readonly is: 'output';
  /** `RESULT`, `THROWN`, or the input that is written to. */
  readonly name: Origin;
  /** These are an object's properties. What the function puts there by itself, any object of the class may hold. */
  readonly isOfObject: boolean;
}

export interface SinkPort {
  readonly is: 'sink';
  readonly event: SinkEvent;
  /** It is likely to be no danger, and is no concern of the callers'. */
  readonly isMuted: boolean;
}

export type SinkEvent = Omit<Event, 'fn' | 'action'>;

export interface CellPort {
  readonly is: 'cell';
  /** Without one, only the properties of objects in the value are stored, each in the cell of its class. */
  readonly cell: string | undefined;
  readonly guess: Guess;
  /** Only properties that hold a whole array of input are stored. */
  readonly isForRequest?: boolean;
  /** For a cell of a store. */
  readonly saving?: Saving;
}

/**
 * A router hands the object that wraps the request to code that it picks at run time. Such an object counts for every
 * function that takes its class. Other objects, such as events, hold something else each time, and stay apart.
 */
export const ROUTED: CellPort = { is: 'cell', cell: undefined, guess: Guess.None, isForRequest: true };

export const RESULT = Origin.of('output', 'result');
export const THROWN = Origin.of('output', 'thrown');
/** What a callee does to its arguments on their way to its sinks. */
export const SUNK = Origin.of('output', 'sunk');

export interface CallSite {
  readonly site: Site;
  readonly callee: Callee;
  /** Where each of the callee's outputs arrives, if the caller uses it. */
  readonly outputs: readonly (readonly [name: Origin, node: NodePort])[];
  readonly arguments: readonly ArgumentPort[];
  /** The `catch` clauses around it, the innermost first. */
  readonly clauses: readonly Clause[];
  /** What becomes of the callee's output: it may land in a tag, in a buffer, or in a response that is no page. */
  readonly output: Flow;
  /** The response is another content than a page by now. */
  readonly isOffPage: boolean;

  /** The dangers that the caller's role makes unlikely. */
  readonly muted: Kind;
  /** What it takes for the callee to be the one that runs, and for it to be the one that adds input by itself. */
  readonly guess: Guess;
  readonly ownGuess: Guess;
  /** The callee subscribes to an event, and so answers for what it does with the arguments. */
  readonly isPublication: boolean;
}

/** One function, or all the methods that a call may run. */
export interface Callee {
  /** The same for the same function with the same known arguments. */
  readonly key: string;
  readonly fn: FunctionSymbol;
}

export interface Clause {
  /** In lower case. Without any, it sees all that passes and catches nothing. */
  readonly classes: readonly string[];
  readonly node: NodePort;
}

export const ANY_THROWABLE = 'throwable';

/** A script's variables and a closure's captures are passed as one array each. */
export function locate(origin: Origin): { readonly root: Origin; readonly steps: readonly Step[] } {
  const { base: root, kind, name, steps } = origin;
  const all = kind === 'variable' ? ALL_VARIABLES : kind === 'captured' ? ALL_CAPTURED : root;

  return all === root ? { root, steps } : { root: all, steps: [name, ...steps] };
}
