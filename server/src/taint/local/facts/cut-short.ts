/* What becomes of a function whose analysis has failed. Like unknown code, it returns whatever it is given. */
import { THROUGH_UNKNOWN } from '../../domain/flow';
import { Guess } from '../../domain/guesses';
import { ALL_CAPTURED, ELEMENTS, EXTRA_ARGUMENTS, Origin, THIS } from '../../domain/origin';
import { carry, guessed, joinTaints, NO_TAINTS } from '../../domain/taint';
import { flatten } from '../../domain/traverse';
import { input } from '../../domain/value';
import { locate, RESULT } from '../../graph/flow-graph';
import { globalsRead } from './export-facts';
import { USUAL_FACTS, type CallFacts } from './facts';
import type { Frame } from '../frame';
import { writeSteps } from '../wires/wiring';

/** The wires that were made until then stay, and so do the sources that were seen to be returned. */
export function cutShort(frame: Frame): CallFacts {
  const { graph, fn } = frame;
  const { signature, body } = fn;
  const parameters = signature.parameters.map((_, position) => Origin.of('parameter', position));
  const inputs = [...parameters, Origin.of('parameter', EXTRA_ARGUMENTS), ALL_CAPTURED, THIS.extend(ELEMENTS)];
  const given = inputs.reduce((all, origin) => joinTaints(all, input(origin).taints), NO_TAINTS);
  const taints = joinTaints(guessed(carry(given, THROUGH_UNKNOWN), Guess.UnknownCode), flatten(frame.exits.returned));
  const references = [
    ...parameters.filter((_, position) => signature.parameters[position]?.byReference),
    ...body.captures.filter(({ byReference }) => byReference).map(({ name }) => Origin.of('captured', name)),
  ];
  graph.connect(taints, graph.output(RESULT));
  for (const origin of references) {
    const { root, steps } = locate(origin);
    graph.connect(joinTaints(taints, input(origin).taints), graph.output(root), writeSteps(steps));
  }
  return {
    ...USUAL_FACTS,
    globals: globalsRead(frame),
    assigned: new Map(references.map((origin) => [origin, USUAL_FACTS.result])),
  };
}
