import type { FunctionSymbol } from '../../symbols/declarations';
import type { Query } from '../../symbols/queries';
import type { Site, Statement } from '../../syntax/ir';
import { isTemplate } from '../../syntax/languages';
import { uncounted } from '../domain/budget';
import type { Origin } from '../domain/origin';
import { mapTaints, taintOf, type Taints } from '../domain/taint';
import { mapAllTaints } from '../domain/traverse';
import { join, NOTHING, type Value } from '../domain/value';
import type { Clause } from '../graph/flow-graph';
import type { Role } from '../spec/model';
import type { Event } from '../trace/cause';
import { amendedVariable } from './modelled/amendments';
import { affordable } from './coarse';
import type { Composite } from './guards/composites';
import type { Outcome, Refinement } from './guards/conditions';
import type { Copies } from './guards/copies';
import type { Derivation, StoredDerivation } from './guards/derivations';
import type { ElementUpdate } from './eval/element-updates';
import { isMove, Use } from './facts/facts';
import type { Given } from './given';
import { GraphBuilder } from './wires/graph-builder';
import { initialValue } from './state/initial-values';
import type { Nesting } from './instances';
import type { Copying } from './eval/keyed-loops';
import { isRequestVariable, type KnownRequest } from './state/known-request';
import type { Output } from './by-products';
import type { Place } from './state/places';
import { releaseBuffers } from './output/printing';
import { State, type Snapshot } from './state/state';
import type { Program, World } from './world';

const NO_ALIASES: ReadonlyMap<number, Place> = new Map();

export interface JumpTarget {
  broken?: Snapshot;
  continued?: Snapshot;
}

/** An open `try`: the states from which its handlers can be entered, and what was thrown. */
export interface Handler {
  state: Snapshot | undefined;
  thrown: Value;
  /** Where exceptions from callees arrive. */
  readonly clauses: readonly Clause[];
}

/** One analysis of one function, in progress. */
export class Frame {
  readonly program: Program;
  readonly state: State;
  readonly isScript: boolean;
  /** Its variables are globals, which a template's are not. */
  readonly hasGlobals: boolean;
  readonly graph = new GraphBuilder();

  returned = NOTHING;
  yielded = NOTHING;
  thrown = NOTHING;

  /** The states in which the function returns, and in which it ends in any way. */
  atReturn: Snapshot | undefined;
  atEnd: Snapshot | undefined;
  /** The states in which it returns something true, and something false. */
  readonly outcomes: Partial<Record<Outcome, Snapshot>> = {};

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
  copies: Copies | undefined;
  /** By the slot that holds each. */
  composites: Map<number, Composite> | undefined;
  /** The parts of the latest tainted text that was put together. */
  concatenated: { readonly at: Site; readonly values: readonly Value[] } | undefined;

  /** By depth of buffer: the reports that are due if it is sent. */
  readonly heldOutput = new Map<number, readonly (() => void)[]>();
  /** For a function that returns a reference: to what. */
  returnedPlace: Origin | undefined;
  /** What the latest call's result is a reference to. */
  reference: { readonly at: Site; readonly place: Place } | undefined;
  /** The open loops that assign to the element that they are at. */
  readonly currentElements: ElementUpdate[] = [];
  readonly copying: Copying[] = [];
  /** The parameters that it prints as they are. */
  readonly printedRaw = new Set<Origin>();
  /** The inputs that end up in shared state. */
  readonly escaping = new Set<Origin>();

  /** Variables that are references to another place. */
  aliases: ReadonlyMap<number, Place> = NO_ALIASES;
  /** The slots that hold the fields of objects that came in. */
  readonly inputObjects = new Map<Origin, number>();
  readonly objectIds = new Map<string, number>();
  readonly escapedObjects = new Set<number>();
  /** The slots that hold this function's own view of shared state. */
  readonly sharedSlots = new Set<number>();
  readonly sharedInputs = new Map<Origin, Value>();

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
  private readonly knownSlots: number[] = [];
  private checkedSlots = 0;
  /** Of the project and its dependencies, in all passes. */
  callsMade = 0;

  exits = false;
  /** It says itself that its output is HTML. */
  startsPage = false;
  /** The latest answer of `knownRequest`, with the values that it was made from. */
  request: { readonly values: readonly (Value | undefined)[]; readonly known: KnownRequest } | undefined;
  /** In a script, it sees the exceptions that nothing catches. */
  uncaught: Clause | undefined;
  /** What the latest call says of its arguments, should its result be tested. */
  guard: { readonly at: Site; readonly refinements: readonly Refinement[] } | undefined;

  constructor(
    readonly fn: FunctionSymbol,
    readonly world: World,
    readonly output: Output,
    readonly tracing: boolean,
    readonly nested: Nesting,
    readonly specialisation?: Given,
  ) {
    this.program = world.program;
    this.isScript = fn.signature.kind === 'script';
    this.hasGlobals = this.isScript && !isTemplate(fn.path);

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

  /** Of the superglobals that hold the request, as far as the function has met them. */
  requestSlots(): readonly number[] {
    const { state, knownSlots } = this;
    for (; this.checkedSlots < state.size; this.checkedSlots++)
      if (isRequestVariable(this, state.nameOf(this.checkedSlots))) knownSlots.push(this.checkedSlots);
    return knownSlots;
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

  /** Notes that the value's constant or class would tell more, if a caller knew it. */
  dependsOn(value: Value, use: Use): void {
    for (const { origin } of value.taints) {
      const moves = origin.isPart ? undefined : this.graph.nodeOf(origin)?.marks.filter(isMove);
      for (const { holder, isPart, isInput, kind } of moves?.map((move) => move.origin) ?? [origin]) {
        // A view keeps the name of its template in a property, and a service its strategy.
        const isOwnField = (use & (Use.Code | Use.Class)) !== 0 && kind === 'this' && holder.length === 1;
        if (!isPart && isInput && kind !== 'global' && (holder.length === 0 || isOwnField)) this.noteUse(holder, use);
      }
    }
  }

  noteUse(origin: Origin, use: Use): void {
    this.graph.uses.set(origin, use | (this.graph.uses.get(origin) ?? Use.None));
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
