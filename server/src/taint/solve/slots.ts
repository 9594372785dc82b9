/* The facts about one port or cell, as a tree of its parts. */
import type { ContextMap } from '../domain/context-map';
import type { Flow } from '../domain/flow';
import { doubtOf, Guess, LOW } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import { entersObject, mergedStep, type Path, type PathStep } from '../graph/paths';
import { MAX_BRANCHES } from '../limits';
import type { Derivation, Fact, State } from './facts';

const NO_FACTS: readonly Fact[] = [];

/** One part. What holds for it holds for all the parts below. */
export class Slot {
  facts: readonly Fact[] = NO_FACTS;
  /** Facts that add nothing to the others are not followed. They are kept to tell where input comes from, by earlier slot. */
  covered: Map<Slot | undefined, Fact[]> | undefined;
  /** Most have one part at most, and a map takes several times the room of a slot. */
  private firstPart: Slot | undefined;
  private otherParts: Map<PathStep, Slot> | undefined;

  readonly root: Slot;
  /** The slot around it, unless it lies in an object. */
  private readonly whole: Slot | undefined;

  constructor(
    around?: Slot,
    readonly step?: PathStep,
  ) {
    this.root = around?.root ?? this;
    this.whole = step && entersObject(step) ? undefined : around;
  }

  get parts(): Slot[] {
    return this.firstPart ? [this.firstPart, ...(this.otherParts?.values() ?? [])] : [];
  }

  partAt(step: PathStep): Slot | undefined {
    return this.firstPart?.step === step ? this.firstPart : this.otherParts?.get(step);
  }

  addPart(step: PathStep): Slot {
    const part = new Slot(this, step);
    if (this.firstPart) (this.otherParts ??= new Map()).set(step, part);
    else this.firstPart = part;
    return part;
  }

  /** The slot whose facts say all that this one would: this, or one of a whole that it is part of. */
  covering(flow: Flow, state: State, isCoarse = false): Slot | undefined {
    return this.facts.length > 0 && this.covers(flow, state, isCoarse)
      ? this
      : this.whole?.covering(flow, state, isCoarse);
  }

  /** Whether facts that have come since this one say all that it does. */
  supersedes(fact: Fact): boolean {
    const { facts, whole } = this;
    if (whole?.covering(fact.flow, fact)) return true;
    return facts.at(-1) !== fact && this.covers(fact.flow, fact, false, facts.indexOf(fact) + 1);
  }

  /** Applying a flow distributes over joining, so what the facts say together need not be said again. */
  private covers(flow: Flow, { source, doubt, ifShared, isAnswered }: State, isCoarse: boolean, from = 0): boolean {
    // Where a source lands changes only the advice. Where an input does decides whether its escaping fits,
    // which is not worth asking of a flow that is in much doubt, or in a function that has used its allowance.
    const isRough = source !== undefined || isCoarse || doubt >= doubtOf(Guess.MergedKeys);
    let { kinds, escaped, restored } = flow;
    let contexts: ContextMap | undefined;
    let exposed = flow.contexts.dangerousIn;
    let exposedVariants = flow.contexts.dangerousInVariants;
    for (let at = from; at < this.facts.length; at++) {
      const other = this.facts[at] as Fact;
      if (other.source !== source || other.doubt > doubt || (other.isAnswered && !isAnswered)) continue;
      if (other.ifShared !== undefined && other.ifShared !== ifShared) continue;
      kinds &= ~other.flow.kinds;
      escaped &= ~(other.flow.escaped | (isRough ? other.flow.kinds : Kind.None));
      restored &= ~other.flow.restored;
      exposed &= ~other.flow.contexts.dangerousIn;
      exposedVariants &= ~other.flow.contexts.dangerousInVariants;
      contexts = isRough ? other.flow.contexts : (contexts?.or(other.flow.contexts) ?? other.flow.contexts);
    }
    if ((kinds | escaped | restored) !== 0 || !contexts || ((exposed | exposedVariants) !== 0 && doubt < LOW))
      return false;
    return isRough || contexts.or(flow.contexts) === contexts;
  }

  /** One is enough for each step from each earlier slot. */
  noteCovered(via: Derivation, make: (slot: Slot) => Fact): void {
    const earlier = via.is === 'start' ? undefined : (('value' in via && via.value) || via.from)?.slot;
    const stepOf = (each: Derivation): unknown =>
      each.is === 'wire' ? each.edge : each.is === 'return' ? each.call : 'from' in each && each.from.port;
    const known = (this.covered ??= new Map<Slot | undefined, Fact[]>()).get(earlier);
    if (!known) this.covered.set(earlier, [make(this)]);
    else if (!known.some((fact) => stepOf(fact.via) === stepOf(via))) known.push(make(this));
  }

  allFacts(): Fact[] {
    return [...this.facts, ...this.parts.flatMap((part) => part.allFacts())];
  }
}

/** The whole of a port. It keeps the tree small: data that is built by recursion has no end of paths. */
export class Slots extends Slot {
  private size = 0;
  /** Of the parts that have parts, and of those that stand for all keys but some. */
  private branches = 0;

  /** The deepest slot on the way that exists, if the rest of the way is data. */
  nearest(path: Path): Slot | undefined {
    let slot: Slot | undefined;
    for (let rest: Path | undefined = path; rest?.head; rest = rest.tail) {
      const part: Slot | undefined = (slot ?? this).partAt(rest.head);
      if (!part && rest.hasObject) return undefined;
      if (!part) break;
      slot = part;
    }
    return slot ?? this;
  }

  /** The slot of the path if there is room for it, and else of a start of it. An array may have many keys, but few arrays. */
  make(path: Path, maxLength: number, maxSize: number): { readonly slot: Slot; readonly steps?: PathStep[] } {
    let slot: Slot | undefined;
    let length = 0;
    for (let rest: Path | undefined = path; rest?.head; rest = rest.tail, length++) {
      const whole: Slot = slot ?? this;
      const { head } = rest;
      // Nothing lies below these.
      const isText = head.is === 'string' || head.is === 'keys' || (!rest.tail?.head && isMerged(head));
      slot = length < maxLength || isText ? whole.partAt(head) : undefined;
      if (slot) continue;
      const isVaried = 'except' in head && head.except.size > 0;
      const isBranch = !isText && (isVaried || (length > 1 && !hasParts(whole)));
      if (!isText && (length >= maxLength || this.size >= maxSize || (isBranch && this.branches >= MAX_BRANCHES)))
        return { slot: whole, steps: [...path.steps.slice(0, length), ...mergedFrom(rest)] };
      this.size++;
      this.branches += Number(isBranch);
      slot = whole.addPart(head);
    }
    return { slot: slot ?? this };
  }
}

function isMerged(step: PathStep): boolean {
  return step.is === 'object' || mergedStep(step) === step;
}

/** What takes the place of a path that there is no room for. */
function mergedFrom({ head, steps }: Path): PathStep[] {
  const last = steps.at(-1);
  const step = last?.is === 'keys' || last?.is === 'object' ? last : head && mergedStep(head);
  return step ? [step] : [];
}

function hasParts({ parts }: Slot): boolean {
  return parts.some(({ step }) => step?.is !== 'string' && step?.is !== 'keys' && step?.is !== 'object');
}
