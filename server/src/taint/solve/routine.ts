/* The solver's state for one flow graph. */
import { isOpenKey } from '../domain/open-keys';
import { fieldName, OWN_TEXT, type Origin } from '../domain/origin';
import { isFreshInput } from '../domain/taint';
import { locate, type Callee, type CallSite, type FlowGraph } from '../graph/flow-graph';
import { STRING_STEP, type Path, type PathStep } from '../graph/paths';
import type { Allowance } from './allowance';
import { Entry, type Edge } from './facts';

/** A call, in the routine that makes it. */
export type Caller = readonly [routine: Routine, call: CallSite];

/** What the solver needs of the rest of the engine. */
export interface Linker {
  /** Undefined for a function that has not been analysed. */
  graphOf(callee: Callee): FlowGraph | undefined;
  /** Whether the objects of the class are kept in a database. */
  isEntity(classKey: string): boolean;
  /** Whether the program makes objects of the class, or of its subclasses, in many places. */
  isCommon(classKey: string): boolean;
  /** The callee as it is for this call's constants and types, if they make a difference. It has no new flows. `data` is no object. */
  refine(call: CallSite, data?: Origin, mayAnalyse?: boolean): Callee | undefined;
  /** Whether `refine` has had no room for this call's constants, so that the callee's flows may not be those of the call. */
  isRefused(call: CallSite): boolean;
  /** False for a method that no object has which has the properties of this class. */
  mayRunOn(callee: Callee, classKey: string): boolean;
  /** Whether it uses an argument as a key, itself or in a callee. */
  takesKey(callee: Callee): boolean;
  /** The refined callee without the strings that it uses as keys, and those strings. Undefined if there are none. */
  withoutKeys(call: CallSite): { readonly callee: Callee; readonly keys: readonly string[] } | undefined;
}

const NO_EDGES: readonly Edge[] = [];
const FEW_EDGES = 8;

export class Routine {
  /** All calls of it, and those of them that take what it adds by itself. */
  readonly callers: Caller[] = [];
  readonly listeners: Caller[] = [];
  /** The listeners that know a key for it, which has not mattered so far. See `StoredKeys`. */
  keyless: Set<Caller> | undefined;
  /** Its sources and the cells that it reads have been followed. */
  isActive = false;
  /** The callers that have not been matched with the callee that they really run, since it has made no difference yet. */
  bystanders: Caller[] = [];
  /** Once it has read input by a computed key: whether a caller may know that key. */
  isKeyed: boolean | undefined;
  /** Findings come from it. A refined function only repeats those of the general one. */
  reports = false;
  /** All its callers have checked the request, so another routine has its findings. */
  isReplaced = false;

  private hasFreshWire: boolean | undefined;
  private ownEntry: Entry | undefined;
  private readonly entered: Entry[] = [];
  private entriesByRoot: Map<Origin, Map<Path, Entry>> | undefined;
  private readsByRoot: Map<Origin, Map<PathStep, boolean>> | undefined;
  private edgesByName: Map<Origin, Map<string | undefined, Edge[]>> | undefined;
  private edgesByRoot: Map<Origin, Edge[]> | undefined;

  constructor(
    readonly callee: Callee,
    readonly graph: FlowGraph,
    readonly allowance: Allowance,
    /** It only stands in for a more general one, for callers that know an argument. */
    public isRefined = false,
  ) {}

  /** For the facts that it has from its own sources, its callees and cells. */
  get own(): Entry {
    return (this.ownEntry ??= new Entry(this));
  }

  get readsFreshInput(): boolean {
    const { hasSources, wires } = this.graph;
    return (this.hasFreshWire ??= hasSources && wires.some(({ taints }) => taints.some(isFreshInput)));
  }

  get hasFacts(): boolean {
    return this.entered.length > 0 || (this.ownEntry?.ports.size ?? 0) > 0;
  }

  get entries(): readonly Entry[] {
    return this.ownEntry ? [this.ownEntry, ...this.entered] : this.entered;
  }

  enter(root: Origin, path: Path, floor: number): Entry {
    const entry = new Entry(this, root, path, floor);
    this.entriesAt(root).set(path, entry);
    this.entered.push(entry);
    return entry;
  }

  /** By the first step of a path into an input: whether that part is ever read. */
  readsAt(root: Origin): Map<PathStep, boolean> {
    let reads = (this.readsByRoot ??= new Map<Origin, Map<PathStep, boolean>>()).get(root);
    if (!reads) this.readsByRoot.set(root, (reads = new Map<PathStep, boolean>()));
    return reads;
  }

  entriesAt(root: Origin): Map<Path, Entry> {
    let byPath = (this.entriesByRoot ??= new Map<Origin, Map<Path, Entry>>()).get(root);
    if (!byPath) this.entriesByRoot.set(root, (byPath = new Map<Path, Entry>()));
    return byPath;
  }

  /** Those that may read a path with this first step. */
  edgesFor(root: Origin, head: PathStep | undefined): readonly Edge[] {
    const all = this.edges.get(root) ?? NO_EDGES;
    if (all.length <= FEW_EDGES || (head?.is !== 'key' && head?.is !== 'field') || isOpenKey(head.name)) return all;
    let byName = (this.edgesByName ??= new Map<Origin, Map<string | undefined, Edge[]>>()).get(root);
    if (!byName) {
      this.edgesByName.set(root, (byName = new Map<string | undefined, Edge[]>()));
      for (const edge of all) {
        const first = isOpenKey(edge.read[0] ?? '') ? undefined : edge.read[0];
        const name = first === undefined || !first.startsWith('\0') ? first : fieldName(first);
        if (!byName.get(name)?.push(edge)) byName.set(name, [edge]);
      }
    }
    const [named, others = NO_EDGES] = [byName.get(head.name), byName.get(undefined)];
    return named ? [...named, ...others] : others;
  }

  /** Input reaches few functions, so the wires are sorted only when it does. */
  get edges(): ReadonlyMap<Origin, readonly Edge[]> {
    if (this.edgesByRoot) return this.edgesByRoot;
    const edges = new Map<Origin, Edge[]>();
    this.graph.wires.forEach((wire, wireIndex) => {
      for (const taint of wire.taints) {
        const { root, steps } = locate(taint.origin);
        const edge = { wire, wireIndex, taint, read: wire.write.at(-1) === STRING_STEP ? [...steps, OWN_TEXT] : steps };
        if (!edges.get(root)?.push(edge)) edges.set(root, [edge]);
      }
    });
    return (this.edgesByRoot = edges);
  }
}
