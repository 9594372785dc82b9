/* Collects a function's flow graph while it is interpreted. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { Site } from '../../../syntax/ir';
import { glanceAt, spend } from '../../domain/budget';
import type { Flow } from '../../domain/flow';
import type { Guess } from '../../domain/guesses';
import { sameItems } from '../../domain/lists';
import { Origin } from '../../domain/origin';
import { joinTaints, NO_TAINTS, type Taints } from '../../domain/taint';
import type { Value } from '../../domain/value';
import type {
  ArgumentPort,
  Callee,
  CallSite,
  CellPort,
  FlowGraph,
  NodePort,
  OutputPort,
  Port,
  Wire,
} from '../../graph/flow-graph';
import { Path, type PathStep } from '../../graph/paths';
import type { Use } from '../facts/facts';
import type { Given } from '../given';
import type { Instance } from '../instances';
import type { KnownRequest } from '../state/known-request';

/** A call, with what is needed to analyse its callee anew once taint is known to pass. */
export interface LocalCall extends CallSite {
  readonly callee: LocalCallee;
  readonly outputs: [name: Origin, node: NodePort][];
  readonly arguments: ArgumentPort[];
  output: Flow;

  /** By position, with defaults in the place of those that are left out. */
  values: readonly Value[];
  receiver: Value | undefined;
  /** What the caller has made of the request, and whether it has sent another content than a page. */
  request: KnownRequest;
  isOffPage: boolean;
  /** The callee hands back input that it reads by itself. */
  readsInput: boolean;
}

/** A function as it is for any caller, as it is for what one caller knows, or all the methods that a call may run. */
export interface LocalCallee extends Callee {
  readonly given?: Given;
  /** Present if the caller has needed its facts. */
  readonly instance?: Instance;
  readonly members?: readonly FunctionSymbol[];
}

export interface LocalGraph extends FlowGraph {
  readonly calls: readonly LocalCall[];
  /** What its inputs decide in its own code. */
  readonly uses: ReadonlyMap<Origin, Use>;
}

/** What is known of a node without the solver. */
export interface NodeFacts {
  readonly port: NodePort;
  readonly call: LocalCall | undefined;
  /** As in `CallFacts`, for all that arrives at it. */
  marks: Taints;
}

interface Visit {
  readonly kind: unknown;
  readonly item: unknown;
  isTaken: boolean;
}

interface OpenWire extends Wire {
  taints: Taints;
}

const FEW_WIRES = 12;

export class GraphBuilder {
  readonly wires: OpenWire[] = [];
  readonly calls: LocalCall[] = [];
  readonly nodes: NodeFacts[] = [];
  readonly uses = new Map<Origin, Use>();
  private readonly wiresByPort = new Map<Port, OpenWire[]>();
  private readonly visits = new Map<Site, Visit[]>();
  private readonly taken: Visit[] = [];
  private readonly outputs = new Map<Origin, OutputPort[]>();
  private readonly cells = new Map<string | undefined, CellPort[]>();
  private readonly pathsByPort = new Map<Port, Path>();
  private readonly wiresByPath = new Map<Path, OpenWire[]>();

  /** One item for each time that a site needs one of a kind. Later passes of a loop get those of the first again. */
  at<Item>(site: Site, kind: unknown, make: () => Item): Item {
    let visits = this.visits.get(site);
    if (!visits) this.visits.set(site, (visits = []));
    glanceAt(visits.length);
    let visit = visits.find((each) => each.kind === kind && !each.isTaken);
    if (!visit) visits.push((visit = { kind, item: make(), isTaken: false }));
    visit.isTaken = true;
    this.taken.push(visit);
    return visit.item as Item;
  }

  /** Returns what to call before each pass of a loop. */
  beforeLoop(): () => void {
    const { taken } = this;
    const { length } = taken;
    return () => {
      while (taken.length > length) (taken.pop() as Visit).isTaken = false;
    };
  }

  addNode(call?: LocalCall): NodeFacts {
    const node = {
      port: { is: 'node', origin: Origin.of('node', this.nodes.length) } as const,
      call,
      marks: NO_TAINTS,
    };
    this.nodes.push(node);
    return node;
  }

  nodeAt(site: Site, kind: unknown): NodeFacts {
    return this.at(site, kind, () => this.addNode());
  }

  nodeOf({ kind, name }: Origin): NodeFacts | undefined {
    return kind === 'node' ? this.nodes[Number(name)] : undefined;
  }

  /** Where one of a callee's outputs arrives. */
  resultOf(call: LocalCall, name: Origin): NodeFacts {
    const known = call.outputs.find(([wanted]) => wanted === name);
    const node = (known && this.nodeOf(known[1].origin)) ?? this.addNode(call);
    if (!known) call.outputs.push([name, node.port]);
    return node;
  }

  output(name: Origin, isOfObject = false): OutputPort {
    const ports = this.outputs.get(name) ?? [];
    const port = ports.find((each) => each.isOfObject === isOfObject) ?? { is: 'output', name, isOfObject };
    if (!ports.includes(port)) this.outputs.set(name, [...ports, port]);
    return port;
  }

  cell(cell: string | undefined, guess: Guess): CellPort {
    const ports = this.cells.get(cell) ?? [];
    const port = ports.find((each) => each.guess === guess) ?? { is: 'cell', cell, guess };
    if (!ports.includes(port)) this.cells.set(cell, [...ports, port]);
    return port;
  }

  connect(taints: Taints, to: Port, write: readonly PathStep[] = [], only?: PathStep, ifShared?: Origin): void {
    if (taints.length === 0) return;
    spend(1);
    const ofPort = this.wiresByPort.get(to);
    const alike = ofPort && ofPort.length > FEW_WIRES ? this.wiresAlong(to, write) : ofPort;
    const known = alike?.find(
      (wire) => wire.only === only && wire.ifShared === ifShared && sameItems(wire.write, write),
    );
    if (known) return void (known.taints = joinTaints(known.taints, taints));
    const wire = { to, write, only, taints, ifShared };
    this.wires.push(wire);
    if (alike !== ofPort) alike?.push(wire);
    if (ofPort) ofPort.push(wire);
    else this.wiresByPort.set(to, [wire]);
  }

  /** Of a port with many wires. Its first few are not among them, and may thus be there twice, which only costs a little. */
  private wiresAlong(to: Port, write: readonly PathStep[]): OpenWire[] {
    const whole = this.pathsByPort.get(to) ?? new Path();
    const path = whole.underAll(write);
    const wires = this.wiresByPath.get(path) ?? [];
    this.pathsByPort.set(to, whole);
    this.wiresByPath.set(path, wires);
    return wires;
  }

  wiresTo(port: Port): readonly Wire[] {
    return this.wiresByPort.get(port) ?? NONE;
  }

  build(fn: FunctionSymbol): LocalGraph {
    const cells = new Set<string>();
    let hasSources = false;
    for (const { taints } of this.wires) {
      for (const { origin } of taints) {
        if (origin.kind === 'cell') cells.add(origin.name);
        hasSources ||= origin.isSource;
      }
    }
    const { wires, calls, nodes, uses } = this;
    return {
      fn,
      wires: tight(wires),
      calls: tight(calls),
      nodes: tight(nodes.map(({ port }) => port)),
      cells: tight([...cells]),
      hasSources,
      isDispatch: false,
      uses: uses.size > 0 ? uses : NO_USES,
    };
  }
}

const NONE: readonly never[] = [];
export const NO_USES: ReadonlyMap<Origin, Use> = new Map();

/** An array that has grown has room to spare, and a graph is kept for good. */
function tight<Item>(items: readonly Item[]): readonly Item[] {
  return items.length > 0 ? items.slice() : NONE;
}
