/* What callers are told of a function whose analysis has failed. Like unknown code, it returns whatever it is given. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { THROUGH_UNKNOWN } from '../domain/flow';
import { ALL_ARGUMENTS, Origin, THIS } from '../domain/origin';
import { carry, filterTaints, joinTaints, NO_TAINTS } from '../domain/taint';
import { flatten } from '../domain/traverse';
import { input, join, ofType } from '../domain/value';
import { EMPTY_SUMMARY, type Summary } from '../summary';
import type { Frame } from './frame';

/** With the sinks that were found, and the sources that were seen to be returned, until then. */
export function cutShort({ fn, sinks, returned }: Frame): Summary {
  const summary = passingOn(fn);
  const sources = filterTaints(flatten(returned), ({ origin }) => origin.isSource);
  return { ...summary, sinks, returned: join(summary.returned, ofType(Type.Any, sources)) };
}

export function passingOn({ signature, body }: FunctionSymbol): Summary {
  const parameters = signature.parameters.map((_, position) => Origin.of('parameter', position));
  const captured = body.captures.map(({ name }) => Origin.of('captured', name));
  const hasReceiver = signature.kind === 'closure' || (signature.className !== undefined && !signature.isStatic);
  const inputs = [Origin.of('parameter', ALL_ARGUMENTS), ...captured, ...(hasReceiver ? [THIS] : [])];
  const taints = inputs.reduce((all, origin) => joinTaints(all, input(origin).taints), NO_TAINTS);
  const returned = ofType(Type.Any, carry(taints, THROUGH_UNKNOWN));
  const references = [
    ...parameters.filter((_, position) => signature.parameters[position]?.byReference),
    ...captured.filter((_, index) => body.captures[index]?.byReference),
  ];
  return {
    ...EMPTY_SUMMARY,
    returned,
    assigned: new Map(references.map((origin) => [origin, join(input(origin), returned)])),
  };
}
