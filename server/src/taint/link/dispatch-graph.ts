/* A call that may run many methods goes to one graph that calls them all. So callers and methods add up, and do not multiply. */
import { UNCHANGED } from '../domain/flow';
import { Guess } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import { EXTRA_ARGUMENTS, Origin, THIS } from '../domain/origin';
import { input } from '../domain/value';
import { RESULT, type ArgumentPort } from '../graph/flow-graph';
import { keyStep, type PathStep } from '../graph/paths';
import { NO_VALUES } from '../local/facts/facts';
import { general } from '../local/given';
import { GraphBuilder, type LocalCall, type LocalCallee, type LocalGraph } from '../local/wires/graph-builder';
import { parameterFor } from '../local/calls/inputs';

/** `others` are the globals that any of the methods reads or writes. */
export function dispatchGraph({ fn, members = [], given }: LocalCallee, others: readonly Origin[]): LocalGraph {
  const graph = new GraphBuilder();
  const { parameters } = fn.signature;
  const roots = parameters.map((_, position) => Origin.of('parameter', position));
  const values = roots.map((root) => given?.values.get(root) ?? input(root));
  for (const member of members) {
    const call: LocalCall = {
      site: 0,
      callee: general(member),
      outputs: [],
      arguments: [],
      clauses: [],
      output: UNCHANGED,

      muted: Kind.None,
      guess: Guess.None,
      ownGuess: Guess.None,
      isPublication: false,
      values,
      receiver: undefined,
      request: given?.request ?? NO_VALUES,
      isOffPage: false,
      readsInput: true,
    };
    graph.calls.push(call);
    const forward = (own: Origin, root: Origin, write?: readonly PathStep[]): void => {
      const port: ArgumentPort = {
        is: 'argument',
        call,
        root,
        site: 0,
        holders: [own],
        parts: undefined,
        isData: false,
        isObject: false,
      };
      call.arguments.push(port);
      graph.connect(input(own).taints, port, write);
    };
    const forwardBack = (name: Origin): void =>
      graph.connect(input(graph.resultOf(call, name).port.origin).taints, graph.output(name));
    for (const own of roots) {
      const { root, key } = parameterFor(member.signature.parameters, own.position);
      forward(own, root, key === undefined || parameters[own.position]?.variadic ? undefined : [keyStep(key)]);
      if (root === own) forwardBack(own);
    }
    for (const root of [THIS, Origin.of('parameter', EXTRA_ARGUMENTS), ...others]) forward(root, root);
    for (const name of [RESULT, THIS, ...others]) forwardBack(name);
  }
  return { ...graph.build(fn), isDispatch: true };
}
