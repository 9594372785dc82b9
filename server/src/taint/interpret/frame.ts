import type { FunctionSymbol } from '../../symbols/declarations';
import { Query } from '../../symbols/queries';
import type { Site, Statement } from '../../syntax/ir';
import { isTemplate } from '../../syntax/languages';
import { uncounted } from '../domain/budget';
import type { Origin } from '../domain/origin';
import { mapTaints, NO_TAINTS, taintOf, type Taints } from '../domain/taint';
import { mapAllTaints, MAX_DEPTH, truncate } from '../domain/traverse';
import { join, NOTHING, type Value } from '../domain/value';
import type { Role } from '../model';
import { Use } from '../summary';
import type { Event } from '../trace/cause';
import { amendedVariable } from './amendments';
import { affordable } from './coarse';
import type { Composite } from './composites';
import type { Refinement } from './conditions';
import { type Outcome } from './conditions';
import type { Copy } from './copies';
import { type Derivation, type StoredDerivation } from './derivations';
import { ElementUpdate } from './element-updates';
import type { Output } from './findings';
import { initialValue } from './initial-values';
import { type Copying } from './keyed-loops';
import { type KnownRequest } from './known-request';
import type { Place } from './places';
import { releaseBuffers } from './printing';
import { State, type Snapshot } from './state';
import { type Twin } from './twins';
import type { Program, World } from './world';

const MAX_CALLS_IN_DETAIL = 7;
/** A source that is handed down through more calls than this has come too far by the time it is stored. */
const MAX_CALLS_AWAY = 2;

const NO_ALIASES: ReadonlyMap<number, Place> = new Map();

export interface JumpTarget {
  broken?: Snapshot;
  continued?: Snapshot;
}

/** An open `try`: the states from which its handlers can be entered, and what was thrown. */
export interface Handler {
  state: Snapshot | undefined;
  thrown: Value;
}

/** A callee that is analysed in place, for what its caller knows of some inputs. */
export interface Specialisation {
  readonly given: ReadonlyMap<Origin, Value>;
  /** The sources that the caller passes for an input. */
  readonly sourcesOf: (root: Origin) => Value;
  /** What the caller has made of the request. */
  readonly request: () => KnownRequest;
  /** The inputs that are the same object or variable as another. */
  readonly twins: ReadonlyMap<Origin, Twin>;
  readonly depth: number;
}

/** One analysis of one function, in progress. */
export class Frame {
  readonly program: Program;
  readonly state: State;
  readonly isScript: boolean;
  /** Its variables are globals, which a template's are not. */
  readonly hasGlobals: boolean;
  /**
   * Whether its summary speaks of single objects and their fields. A large function's would be as large, and change
   * with each of its callees, so it leaves them to the pools of their classes.
   */
  readonly isDetailed: boolean;

  returned = NOTHING;
  yielded = NOTHING;
  thrown = NOTHING;
  sinks: Taints = NO_TAINTS;
  /** The states in which the function returns, and in which it ends in any way. */
  atReturn: Snapshot | undefined;
  atEnd: Snapshot | undefined;
  /** The states in which it returns something true, and something false. */
  readonly outcomes: Partial<Record<Outcome, Snapshot>> = {};
  /** The slots that say how a switch has been tested, with its position. */
  readonly modeSlots = new Map<number, number>();
  readonly assignedParameters = new Set<number>();
  /** Those of them that have been given another value altogether. */
  readonly replaced = new Set<number>();
  /** By variable: the slots of the elements whose array or key it is. */
  keyedElements: Map<number, Set<number>> | undefined;
  /** The variables that have decided on another content than HTML, with the values that they had. */
  contentSwitches: Map<number, Value> | undefined;
  /** By the site of a call, and by the slot that holds its result. */
  derivations: Map<Site, Derivation> | undefined;
  storedDerivations: Map<number, StoredDerivation> | undefined;
  /** By the slot that holds each. */
  copies: Map<number, Copy> | undefined;
  composites: Map<number, Composite> | undefined;
  /** The parts of the latest tainted text that was put together. */
  concatenated: { readonly at: Site; readonly values: readonly Value[] } | undefined;
  /** By pool: the inputs that included files get, and report themselves. */
  readonly relays = new Map<string, Taints>();
  /** By depth of buffer: the reports that are due if it is sent. */
  readonly heldOutput = new Map<number, readonly (() => void)[]>();
  /** For a function that returns a reference: to what. */
  returnedPlace: Origin | undefined;
  /** What the latest call's result is a reference to. */
  reference: { readonly at: Site; readonly place: Place } | undefined;
  /** The open loops that assign to the element that they are at. */
  readonly currentElements: ElementUpdate[] = [];
  readonly copying: Copying[] = [];
  readonly escaping = new Map<Origin, number>();
  readonly routed = new Map<Origin, number>();
  readonly decisive = new Map<Origin, Use>();

  /** Variables that are references to another place. */
  aliases: ReadonlyMap<number, Place> = NO_ALIASES;
  /** The slots that hold the fields of objects that came in. */
  readonly inputObjects = new Map<Origin, number>();
  readonly objectIds = new Map<string, number>();
  readonly escapedObjects = new Set<number>();
  /** The slots that hold this function's own view of shared state. */
  readonly sharedSlots = new Set<number>();
  readonly pooledValues = new Map<Origin, Value>();

  readonly jumps: JumpTarget[] = [];
  readonly handlers: Handler[] = [];
  readonly loopHeads = new Map<Statement, Snapshot>();
  readonly labels = new Map<string, Snapshot | undefined>();
  /** The expression whose value the current statement drops. */
  discarded: Site | undefined;
  roleNames: readonly string[] | undefined;
  roles: Role[] | undefined;
  loopDepth = 0;
  conversionDepth = 0;
  hasCalledOut = false;
  /** Some path prints a value where it is not read as HTML. */
  printsOtherContent = false;
  exits = false;
  /** It says itself that its output is HTML. */
  startsPage = false;
  callsToHit = Infinity;
  onEntry: KnownRequest | undefined;
  /** What the latest call says of its arguments, should its result be tested. */
  guard: { readonly at: Site; readonly refinements: readonly Refinement[] } | undefined;

  constructor(
    readonly fn: FunctionSymbol,
    readonly world: World,
    readonly output: Output,
    readonly tracing: boolean,
    readonly specialisation?: Specialisation,
  ) {
    this.program = world.program;
    this.isScript = fn.signature.kind === 'script';
    this.hasGlobals = this.isScript && !isTemplate(fn.path);
    this.isDetailed = this.isScript || fn.body.callCount <= MAX_CALLS_IN_DETAIL;
    this.state = new State(
      fn.body.variables,
      (name, slot) =>
        amendedVariable(
          this,
          name.startsWith('global ') ? name.slice('global '.length) : name,
          initialValue(this, name, slot),
        ),
      (value) => affordable(this, value),
    );
  }

  /** A look-up in the symbol table, remembered under its first three arguments. It must not depend on this frame. */
  ask<Result>(kind: string, subject: string, detail: string, compute: (program: Program) => Result): Result {
    const { program } = this;
    const { queries } = program.symbols;
    const query =
      (queries.find(kind, subject, detail) as Query<Result> | undefined) ??
      queries.get(kind, subject, detail, bindProgram(compute, program));
    return this.world.answer(query);
  }

  contribute(key: string, value: Value): void {
    const { contributions } = this.output;
    contributions.set(key, join(contributions.get(key) ?? NOTHING, value));
  }

  /** Makes a variable a reference to a place or, given none, a variable of its own again. */
  setAlias(slot: number, place: Place | undefined): void {
    if (this.aliases.get(slot) === place) return;
    const aliases = new Map(this.aliases);
    if (place) aliases.set(slot, place);
    else aliases.delete(slot);
    this.aliases = aliases;
  }

  /** Ends the current path without returning. */
  terminate(byExit: boolean): void {
    this.exits ||= byExit;
    if (byExit) releaseBuffers(this);
    this.atEnd = this.state.merge(this.atEnd, this.state.take());
  }

  /** Notes that an input ends up in shared state, where a global is already. */
  keep({ kind, root, isInput }: Origin, callsAway = 0): void {
    if (!isInput || kind === 'global' || callsAway > MAX_CALLS_AWAY) return;
    this.escaping.set(root, Math.min(callsAway, this.escaping.get(root) ?? callsAway));
  }

  flow(pool: string, value: Value): void {
    const { flows } = this.output;
    flows.set(pool, truncate(join(flows.get(pool) ?? NOTHING, value), MAX_DEPTH));
  }

  /** Notes that the value's constant or class would tell more, if a caller knew it. */
  dependsOn(value: Value, use: Use): void {
    if (this.fn.body.callCount > use.valueOf()) return;
    for (const { origin } of value.taints) {
      const { holder } = origin;
      // A view keeps the name of its template in a property, and a service its strategy.
      const isOwnField = (use === Use.Code || use === Use.Receiver) && origin.kind === 'this' && holder.length === 1;
      if (origin.isPart || !origin.isInput || origin.kind === 'global' || (holder.length > 0 && !isOwnField)) continue;
      this.decisive.set(holder, Math.max(use, this.decisive.get(holder) ?? use));
    }
  }

  note(value: Value, event: Omit<Event, 'fn'>): Value {
    return this.tracing ? mapAllTaints(value, (taints) => this.noteTaints(taints, event)) : value;
  }

  noteTaints(taints: Taints, event: Omit<Event, 'fn'>): Taints {
    if (!this.tracing) return taints;
    const located = { ...event, fn: this.fn };
    return mapTaints(taints, (taint) => taintOf(taint.origin, taint, { from: [taint], event: located }));
  }
}

function bindProgram<Result>(compute: (program: Program) => Result, program: Program): () => Result {
  return () => uncounted(() => compute(program));
}
