import { shortName, type FunctionSymbol } from '../../symbols/declarations';
import type { Query } from '../../symbols/queries';
import { siteCountOf } from '../../syntax/ir';
import { uncounted } from '../domain/budget';
import { join } from '../domain/operations';
import { ALL_VARIABLES, Origin } from '../domain/origin';
import { mapTaints, taintOf, type Taints } from '../domain/taint';
import { mapAllTaints } from '../domain/traverse';
import { NOTHING, type Value } from '../domain/value';
import type { Purpose, Role, View } from '../spec/model';
import type { Event } from '../trace/cause';
import type { Output } from './by-products';
import { affordable } from './coarse';
import { Control } from './control';
import { Exits } from './exits';
import { isMove, Use } from './facts/facts';
import type { Given } from './given';
import { Equalities } from './guards/equalities';
import type { Nesting } from './instances';
import type { Interpreter } from './interpreter';
import { amendedVariable } from './modelled/amendments';
import { Page } from './output/page';
import { releaseBuffers } from './output/printing';
import { Heap } from './state/heap';
import { initialValue } from './state/initial-values';
import { isRequestVariable, type KnownRequest } from './state/known-request';
import type { Place } from './state/places';
import { State } from './state/state';
import { GraphBuilder } from './wires/graph-builder';
import type { Program, World } from './world';

/** One analysis of one function, in progress. */
export class Frame {
  readonly program: Program;
  readonly state: State;
  readonly isScript: boolean;
  /** Its variables are globals, which a template's are not. */
  readonly hasGlobals: boolean;
  readonly view: View | undefined;
  readonly purpose: Purpose | undefined;
  readonly graph = new GraphBuilder();
  readonly control = new Control();
  readonly exits = new Exits();
  readonly heap = new Heap();
  readonly equalities = new Equalities();
  readonly page = new Page();

  /** By site: what each expression gave when it was last evaluated. */
  readonly values: (Value | undefined)[];
  /** A model has remembered something for later calls. */
  remembers = false;
  roleNames: readonly string[] | undefined;
  roles: Role[] | undefined;
  hasCalledOut = false;
  private readonly knownSlots: number[] = [];
  private checkedSlots = 0;
  /** Of the project and its dependencies, in all passes. */
  callsMade = 0;

  /** The latest answer of `knownRequest`, with the values that it was made from. */
  request: { readonly values: readonly (Value | undefined)[]; readonly known: KnownRequest } | undefined;

  constructor(
    readonly interpreter: Interpreter,
    readonly fn: FunctionSymbol,
    readonly world: World,
    readonly output: Output,
    readonly tracing: boolean,
    readonly nested: Nesting,
    readonly specialisation?: Given,
  ) {
    this.program = world.program;
    this.values = new Array<Value | undefined>(siteCountOf(fn.layout));
    this.isScript = fn.signature.kind === 'script';
    this.view = this.isScript ? world.program.models.viewAt(fn.path) : undefined;
    this.hasGlobals = this.isScript && !this.view && !fn.body.isTemplate;
    const purpose = world.program.models.purposeOf(shortName(fn.signature.name));
    this.purpose = (purpose?.checks ?? purpose?.cleans) ? purpose : undefined;

    this.state = new State(
      fn.body.variables,
      (name, slot) =>
        amendedVariable(
          this,
          name.startsWith('global ') ? name.slice('global '.length) : name,
          initialValue(this, name, slot),
        ),
      (value, name) => affordable(this, value, name),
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
    if (this.heap.aliases.get(slot) === place) return;
    const aliases = new Map(this.heap.aliases);
    if (place) aliases.set(slot, place);
    else aliases.delete(slot);
    this.heap.aliases = aliases;
  }

  /** Ends the current path without returning. */
  terminate(byExit: boolean): void {
    this.exits.endsScript ||= byExit;
    if (byExit) releaseBuffers(this);
    this.exits.atEnd = this.state.merge(this.exits.atEnd, this.state.take());
  }

  /** Notes that the value's constant or class would tell more, if a caller knew it. */
  dependsOn(value: Value, use: Use): void {
    for (const { origin } of value.taints) {
      // A template hands on variables that it does not name, and one may name the next template.
      const isHandedOn = origin.parent === ALL_VARIABLES && (use & Use.Code) !== 0 && /^\w+$/.test(origin.step);
      if (isHandedOn && this.fn.body.isTemplate) this.noteUse(Origin.of('variable', origin.step), use);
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
