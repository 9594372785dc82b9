import { each, type FunctionOutline, type Model, type Passing, type Value } from '../../plugin';
import { CLIENT_SIGNATURES, clients, optionNamed } from './clients';
import { withInherited } from './inheritance';
import { RESPONSE, SERVER_REQUEST } from './names';
import { REQUEST_URI, serverRequests } from './requests';
import { RESPONSE_SIGNATURES, responses } from './responses';
import { streams } from './streams';
import { chains, signatures } from './tables';

/** Slim and League's router pass a route's placeholders after the request and, in Slim, the response. Slim's manual leaves out the types. */
function isRouteHandler({ signature: { parameters, kind } }: FunctionOutline): boolean {
  if (!parameters[0]?.type) {
    const names = parameters.map(({ name }) => name).join();
    return names === 'request,response,args' || (kind === 'closure' && names === 'request,response');
  }
  const takesRequest = parameters[0].type.classes.some((name) =>
    /ServerRequestInterface$|^Slim\\.*Request$/.test(name),
  );
  return takesRequest && parameters.length <= 3 && parameters.at(-1)?.name === 'args';
}

function passedToHandler(passing: Passing): Value | undefined {
  const { name, type } = passing.parameter;
  if (name === 'args') return passing.source('request');
  return type ? undefined : passing.instance(name === 'request' ? SERVER_REQUEST : RESPONSE);
}

export const psr: Model = withInherited({
  classes: [serverRequests, responses, streams, clients],
  library: { ...signatures({ ...RESPONSE_SIGNATURES, ...CLIENT_SIGNATURES }), constant: optionNamed },
  methodNamed: chains(each(`${SERVER_REQUEST} ${REQUEST_URI} ${RESPONSE}`, /^with/)),
  rolesOf: (fn) => (isRouteHandler(fn) ? ['route handler'] : []),
  roles: { 'route handler': { parameter: (_, passing) => passedToHandler(passing) } },
});
