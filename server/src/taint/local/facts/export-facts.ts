/* Turns the state in which a function ends into its facts, and the last wires of its graph. */
import { Type } from '../../../syntax/types';
import type { Origin } from '../../domain/origin';
import type { Value } from '../../domain/value';
import { isCarriedInput } from '../../graph/cells';
import { wireThrown } from '../eval/exceptions';
import { generatorOf } from '../eval/generators';
import type { Frame } from '../frame';
import { exportChecks } from '../guards/checks';
import { printedText } from '../output/printing';
import { doubtSwitchedEscaping } from '../output/sinks';
import { wireSharedInputs } from '../wires/shared-inputs';
import { Exporter } from './exporter';
import { isMove, isWildcard, NO_VALUES, sortedOrigins, Use, USUAL_FACTS, type CallFacts } from './facts';
import { publishFinalState } from './final-state';

export function exportFacts(frame: Frame): CallFacts {
  const { state } = frame;
  const exporter = new Exporter(frame);
  const returns = frame.exits.atReturn !== undefined;
  state.restore(frame.exits.atReturn?.slice() ?? []);
  const printed = printedText(frame);
  const result = exporter.result(frame.fn.body.isGenerator ? generatorOf(frame) : frame.exits.returned);
  const assigned = returns ? exporter.assigned() : NO_VALUES;
  const fields = returns ? exporter.fields() : NO_VALUES;
  const objects = exporter.objects();
  const checks = exportChecks(frame);
  wireThrown(frame);
  state.restore(state.merge(frame.exits.atEnd, frame.exits.atReturn?.slice()) ?? []);
  publishFinalState(frame);
  doubtSwitchedEscaping(frame);
  const globals = globalsRead(frame);
  wireSharedInputs(frame);
  return {
    result,
    returns: returns || frame.fn.body.isGenerator,
    exits: !returns && frame.exits.endsScript,
    checks,
    printed,
    returnedPlace: frame.exits.returnedPlace,
    assigned,
    fields,
    objects,
    escaping: sortedOrigins(frame.heap.escaping),

    globals,
    decisive: decisiveInputs(frame, result, fields.size > 0),
    isCostly: false,
  };
}

export function globalsRead({ graph, isScript }: Frame): readonly Origin[] {
  const globals: Origin[] = [];
  for (const { taints } of graph.wires)
    for (const { origin } of taints)
      if (origin.kind === 'global' && (!isScript || isCarriedInput(origin.root))) globals.push(origin.root);
  return sortedOrigins(globals);
}

/** A pattern decides what a check shows or leaves in the request, and a key which object comes out of a container. */
function decisiveInputs({ graph }: Frame, result: Value, writesFields: boolean): CallFacts['decisive'] {
  const isTest = (result.type & Type.Bool) !== 0 && (result.type & ~Type.Inert) === 0;
  const isContainer = writesFields || result.taints.some((mark) => isMove(mark) && mark.origin.steps.some(isWildcard));
  const wanted =
    Use.Code |
    Use.Class |
    (isTest || [...graph.uses.values()].some((use) => use & Use.Code) ? Use.Pattern : 0) |
    (isContainer ? Use.Key : 0);
  const decisive = [...graph.uses].flatMap(([origin, use]) =>
    use & wanted ? [[origin, use & (use & Use.Code ? wanted | Use.Names | Use.RequestKey : wanted)] as const] : [],
  );
  return decisive.length > 0 ? decisive.sort(([a], [b]) => (a.key < b.key ? -1 : 1)) : USUAL_FACTS.decisive;
}
