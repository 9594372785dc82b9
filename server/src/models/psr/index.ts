import { type FunctionOutline, type Model } from '../../plugin';
import { clients } from './clients';
import { messages } from './messages';

/** Slim and League's router pass a route's placeholders after the request and, in Slim, the response. */
function takesPlaceholders({ signature: { parameters } }: FunctionOutline): boolean {
  const takesRequest = parameters[0]?.type?.classes.some((name) =>
    /ServerRequestInterface$|^Slim\\.*Request$/.test(name),
  );
  return takesRequest === true && parameters.length <= 3 && parameters.at(-1)?.name === 'args';
}

export const psr: Model = {
  classes: [messages, clients],
  rolesOf: (fn) => (takesPlaceholders(fn) ? ['route handler'] : []),
  roles: { 'route handler': { parameter: (_, { parameter }) => (parameter.name === 'args' ? 'request' : undefined) } },
};
