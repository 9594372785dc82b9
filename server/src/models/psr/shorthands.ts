/* Shorthands for the models of the libraries and frameworks that build on each other. */
import { CLEAN, constant, type Call, type CallModel, type Value } from '../../plugin';

/** Its result has this type, and nothing of its arguments in it. */
export function gives(returns: string, sinks?: CallModel['sinks']): CallModel {
  return { ...CLEAN, returns, sinks };
}

/** The address of a page of the application's own site, from the parts of its path. */
export function onSite(call: Call, ...path: readonly Value[]): Value {
  return call.concat([constant('https://site/'), ...path]);
}
