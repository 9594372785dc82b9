/* Gives the solver the graph of each callee, and has a function analysed for a caller's constants once taint passes. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { nameOfClass } from '../../symbols/hierarchy';
import { siteCountOf } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { modify } from '../domain/operations';
import { Origin, THIS, type Step } from '../domain/origin';
import { stringsOf } from '../domain/scalars';
import { ofType, type Value } from '../domain/value';
import type { CallSite } from '../graph/flow-graph';
import {
  MAX_ACCESSOR_SITES,
  MAX_INSTANCE_STEPS,
  MAX_INSTANCES,
  MAX_REFINED_DEPENDENCY_SITES,
  REFINED_SHARE,
  REFINED_SITES,
} from '../limits';
import type { Analysis } from '../local/analyse';
import { sortedOrigins, Use } from '../local/facts/facts';
import {
  calleeWith,
  classesOf,
  constantsOf,
  general,
  isExact,
  namesOf,
  NOTHING_GIVEN,
  optionsIn,
  type Given,
} from '../local/given';
import { Nesting } from '../local/instances';
import type { KnownRequest } from '../local/state/known-request';
import type { LocalCall, LocalCallee, LocalGraph } from '../local/wires/graph-builder';
import type { World } from '../local/world';
import type { Analyses } from '../schedule/analyses';
import type { Linker } from '../solve/routine';
import { dispatchGraph } from './dispatch-graph';
import { Makers } from './makers';
import { Uses } from './uses';

/** Callers whose arguments have one of these share an analysis. Other mixtures decide few tests, and are many. */
const TELLING_TYPES: readonly Type[] = [
  Type.String,
  Type.Array,
  Type.Object,
  Type.Int,
  Type.Bool,
  Type.Inert,
  Type.String | Type.Inert,
  Type.String | Type.Array | Type.Inert,
];

export class GraphLinker implements Linker {
  private readonly makers: Makers;
  private readonly world: World;
  /** By key, as they were when the solver first asked. */
  private readonly analysesByKey = new Map<string, Analysis>();
  private readonly dispatchGraphs = new Map<string, LocalGraph>();
  private readonly instances = new Map<FunctionSymbol, { readonly keys: Set<string>; steps: number }>();
  /** The solver follows the surest flows first, so this runs out for the most doubtful. */
  private sitesLeft = REFINED_SITES;
  private readonly refused = new Set<CallSite>();
  private readonly uses = new Uses((callee) => this.graphOf(callee));

  constructor(private readonly analyses: Analyses) {
    this.world = analyses.finalWorld();
    this.makers = new Makers(this.world.program.hierarchy);
  }

  noteFunction({ id, layout }: FunctionSymbol): void {
    this.makers.note(this.analyses.analysisOf(id)?.made ?? []);
    this.sitesLeft += REFINED_SHARE * siteCountOf(layout);
  }

  isRefused(call: CallSite): boolean {
    return this.refused.has(call);
  }

  isEntity(classKey: string): boolean {
    const { hierarchy, models } = this.world.program;
    const { ir, methods } = hierarchy.declaration(classKey) ?? {};
    const attributes = methods?.values().next().value?.signature.classAttributes ?? [];
    return ir !== undefined && models.models.some(({ isEntity }) => isEntity?.(ir.name, attributes));
  }

  isCommon(classKey: string): boolean {
    return this.makers.areMany(classKey);
  }

  graphOf(callee: LocalCallee): LocalGraph | undefined {
    if (!callee.members) return this.analysisOf(callee)?.graph;
    let graph = this.dispatchGraphs.get(callee.key);
    if (!graph) {
      const facts = callee.members.flatMap((member) => this.analysisOf(general(member))?.facts ?? []);
      const others = facts
        .flatMap(({ globals, assigned }) => [...globals, ...assigned.keys()])
        .filter(({ kind }) => kind !== 'parameter');
      this.dispatchGraphs.set(callee.key, (graph = dispatchGraph(callee, sortedOrigins(others))));
    }
    return graph;
  }

  analysisOf(callee: LocalCallee): Analysis | undefined {
    let analysis = this.analysesByKey.get(callee.key);
    if (!analysis) {
      analysis =
        callee.instance ?? (callee.given ? undefined : this.analyses.analysisOf(callee.key)) ?? this.instanceOf(callee);
      if (analysis) this.analysesByKey.set(callee.key, analysis);
    }
    return analysis;
  }

  /** Also for a dependency's function that only an instance calls. */
  private instanceOf(callee: LocalCallee): Analysis | undefined {
    const { fn, key, given } = callee;
    if (given && !this.hasRoomFor(fn, key, true)) return this.analysisOf(general(fn));
    const instance = new Nesting().instanceFor(this.world, callee);
    const made = this.instances.get(fn);
    if (made && instance) made.steps += instance.steps;
    return instance;
  }

  private hasRoomFor(fn: FunctionSymbol, key: string, isNeeded: boolean): boolean {
    const made = this.instances.get(fn) ?? { keys: new Set<string>(), steps: 0 };
    this.instances.set(fn, made);
    const steps = made.steps + (this.analysisOf(general(fn))?.steps ?? 0);
    if (made.keys.has(key)) return true;
    const sites = siteCountOf(fn.layout);
    if (made.keys.size >= MAX_INSTANCES || steps >= MAX_INSTANCE_STEPS) return false;
    const isDear = fn.isDependency && sites > MAX_REFINED_DEPENDENCY_SITES;
    if (!isNeeded && (isDear || (sites > MAX_ACCESSOR_SITES && this.sitesLeft <= 0))) return false;
    this.sitesLeft -= sites;
    made.keys.add(key);
    return true;
  }

  mayRunOn({ fn, members }: LocalCallee, owner: string): boolean {
    const { className } = fn.signature;
    if (members || className === undefined || fn.signature.kind !== 'method') return true;
    const { hierarchy } = this.world.program;
    const mayMix = (key: string): boolean => hierarchy.declaration(key)?.ir.kind !== 'class';
    const inherits = (heir: string, ancestor: string): boolean =>
      hierarchy.ancestry(heir).some(({ key }) => nameOfClass(key) === nameOfClass(ancestor));
    const isRelated = (key: string): boolean => mayMix(key) || inherits(key, owner) || inherits(owner, key);
    return mayMix(owner) || hierarchy.resolve(className, fn.path).some(isRelated);
  }

  usesOf(fn: FunctionSymbol, root: Origin): Use {
    const graph = this.graphOf(general(fn));
    return graph ? this.uses.of(graph, root) : Use.None;
  }

  takesKey(callee: LocalCallee): boolean {
    const graph = this.graphOf(callee);
    const isKey = (_: unknown, position: number): boolean =>
      graph !== undefined && (this.uses.of(graph, Origin.of('parameter', position)) & (Use.Key | Use.Names)) !== 0;
    return callee.fn.signature.parameters.some(isKey);
  }

  withoutKeys(site: CallSite): { callee: LocalCallee; keys: string[] } | undefined {
    const call = site as LocalCall;
    const graph = this.graphOf(call.callee);
    const keys: string[] = [];
    const values = call.values.map((value, position) => {
      const root = Origin.of('parameter', position);
      const strings = graph && !call.callee.given?.values.has(root) ? stringsOf(value) : [];
      const uses = graph && strings.length > 0 ? this.uses.of(graph, root) : Use.None;
      if ((uses & (Use.Key | Use.RequestKey)) !== Use.Key.valueOf()) return value;
      keys.push(...strings);
      return ofType(value.type);
    });
    const plain: LocalCall = { ...call, values };
    return keys.length > 0 ? { callee: this.refine(plain) ?? call.callee, keys } : undefined;
  }

  refine(site: CallSite, data?: Origin, mayAnalyse = true): LocalCallee | undefined {
    const { callee, values, receiver, request, readsInput } = site as LocalCall;
    const graph = this.graphOf(callee);
    const known = callee.given ?? NOTHING_GIVEN;
    let added: Map<Origin, Value> | undefined;
    const consider = (root: Origin, value: Value): void => {
      const isTelling =
        value.constants ?? value.shape ?? (root === THIS ? isOfSubclass(value, callee.fn) : value.type !== Type.Any);
      // Each of many methods would be analysed again for the type of each other argument.
      const heeded = callee.members && root !== data ? ~Use.Type : ~Use.None;
      const given =
        graph && isTelling && !known.values.has(root)
          ? knowledgeOf(value, root, this.uses.of(graph, root) & heeded, request, () =>
              this.uses.optionsOf(graph, root),
            )
          : undefined;
      if (given) (added ??= new Map(known.values)).set(root, given);
    };
    values.forEach((value, position) => {
      const root = Origin.of('parameter', position);
      consider(root, root === data ? modify(value, { type: value.type & ~Type.Object }) : value);
    });
    if (receiver) consider(THIS, receiver);
    const rereads = readsInput && callee.fn.signature.kind !== 'script' && request.size > 0 && known.request.size === 0;
    if (!added && !rereads) return undefined;
    const refined = withGiven(callee, {
      ...known,
      values: added ?? known.values,
      request: rereads ? request : known.request,
    });
    if (mayAnalyse && (callee.members ?? this.hasRoomFor(callee.fn, refined.key, false))) return refined;
    // What a type decides is seldom whether input passes.
    if ([...(added ?? [])].some(([root, { constants }]) => constants && !known.values.has(root)))
      this.refused.add(site);
    return undefined;
  }
}

export function withGiven({ fn, key, members }: LocalCallee, given: Given): LocalCallee {
  const callee = calleeWith(fn, given);
  return members ? { ...callee, key: `${key} ${callee.key}`, members } : callee;
}

function isOfSubclass({ classes }: Value, { signature }: FunctionSymbol): boolean {
  return classes.some((entry) => nameOfClass(entry) !== signature.className?.toLowerCase());
}

/** The part of what a caller knows that matters for these uses. */
function knowledgeOf(
  value: Value,
  root: Origin,
  uses: Use,
  request: KnownRequest,
  options: () => ReadonlyMap<Step, Use>,
): Value | undefined {
  if (root === THIS) return uses & Use.Subclass && value.classes.length > 0 ? classesOf(value) : undefined;
  const byValue = Use.Key | Use.Switch | Use.Pattern | (request.size > 0 ? Use.RequestKey : Use.None);
  const known =
    (uses & byValue ? constantsOf(value) : undefined) ??
    (uses & Use.Names ? namesOf(value, root) : undefined) ??
    (uses & Use.Option && value.shape ? optionsIn(value, root, options()) : undefined);
  if (known) return known;
  if (uses & Use.Subclass && isExact(value)) return classesOf(value);
  const type =
    uses & Use.Type && value.type !== Type.None ? TELLING_TYPES.find((each) => (value.type & ~each) === 0) : undefined;
  return type === undefined ? undefined : ofType(type);
}
