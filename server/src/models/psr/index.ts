import { each, type FunctionOutline, type Model } from '../../plugin';
import { CLIENT_SIGNATURES, clients } from './clients';
import { withInherited } from './inheritance';
import { RESPONSE, SERVER_REQUEST } from './names';
import { REQUEST_URI, serverRequests } from './requests';
import { RESPONSE_SIGNATURES, responses } from './responses';
import { streams } from './streams';
import { chains, signatures } from './tables';

/** Slim and League's router pass a route's placeholders after the request and, in Slim, the response. */
function takesPlaceholders({ signature: { parameters } }: FunctionOutline): boolean {
  const takesRequest = parameters[0]?.type?.classes.some((name) =>
    /ServerRequestInterface$|^Slim\\.*Request$/.test(name),
  );
  return takesRequest === true && parameters.length <= 3 && parameters.at(-1)?.name === 'args';
}

export const psr: Model = withInherited({
  classes: [serverRequests, responses, streams, clients],
  library: signatures({ ...RESPONSE_SIGNATURES, ...CLIENT_SIGNATURES }),
  methodNamed: chains(each(`${SERVER_REQUEST} ${REQUEST_URI} ${RESPONSE}`, /^with/)),
  rolesOf: (fn) => (takesPlaceholders(fn) ? ['route handler'] : []),
  roles: { 'route handler': { parameter: (_, { parameter }) => (parameter.name === 'args' ? 'request' : undefined) } },
});
