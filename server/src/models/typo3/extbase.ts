/* Extbase's controllers and their actions. */
import {
  CLEAN,
  each,
  gives,
  Kind,
  modify,
  sink,
  source,
  Type,
  type Model,
  type Passing,
  type Value,
} from '../../plugin';
import { RESPONSE, SERVER_REQUEST } from '../psr/names';
import { chains } from '../psr/tables';
import { ROUTE_URL } from '../twig/functions';
import { VIEW } from './views';

const MVC = 'TYPO3\\CMS\\Extbase\\Mvc\\';
const CONTROLLER = `${MVC}Controller\\ActionController`;
const URI_BUILDER = `${MVC}Web\\Routing\\UriBuilder`;
const REQUEST = `${MVC}RequestInterface`;
export const EXTBASE_REQUESTS = `${REQUEST} ${MVC}Request`;

export const controllers: Model = {
  methodNamed: chains({ [URI_BUILDER]: /^(?:re)?set/ }),
  classes: {
    [REQUEST]: { parents: [SERVER_REQUEST], methods: each('getArgument getArguments', source('request')) },
    [`${MVC}Request`]: { parents: [REQUEST] },
    [URI_BUILDER]: { methods: each('uriFor build buildFrontendUri buildBackendUri', ROUTE_URL) },
    'TYPO3\\CMS\\Backend\\Routing\\UriBuilder': { methods: each('buildUriFromRoute buildUriFromRoutePath', ROUTE_URL) },
    'TYPO3\\CMS\\Extbase\\Http\\ForwardResponse': { parents: [RESPONSE], methods: { __construct: CLEAN } },
    [CONTROLLER]: {
      properties: {
        request: gives(REQUEST),
        view: gives(VIEW),
        uriBuilder: gives(URI_BUILDER),
        streamFactory: gives('Psr\\Http\\Message\\StreamFactoryInterface'),
        responseFactory: gives('Psr\\Http\\Message\\ResponseFactoryInterface'),
      },
      methods: {
        htmlResponse: { ...sink(Kind.Html, '0'), returns: RESPONSE },
        redirectToUri: { ...sink(Kind.Redirect, '0'), returns: RESPONSE },
        ...each('jsonResponse redirect', gives(RESPONSE)),
        throwStatus: { ...sink(Kind.Html, '2'), exits: true },
      },
    },
  },
};

/** An object is looked up by its ID. Only a form can also fill it, and these are the usual actions to send one to. */
const TAKES_FORM = /^(?:create|update|save|submit|send|confirm|search)/;

function argument(passing: Passing): Value | undefined {
  // Extbase converts an argument to its declared type, and takes that from the docblock too.
  const declared = passing.parameter.type ?? passing.parameter.docType;
  if (!declared || declared.bits & (Type.String | Type.Array)) return passing.source('request');
  const isFilled = declared.classes.some((name) => name.includes('\\')) && TAKES_FORM.test(passing.signature.name);
  return isFilled ? modify(passing.source('request'), { type: Type.Any }) : undefined;
}

export const actions: Model = {
  roles: {
    'Extbase action': {
      parameter: (_, passing) => argument(passing),
      returns: (call) => void (call.arg(0).classes.length === 0 && call.check(0, Kind.Html)),
    },
  },
  rolesOf: ({ name, signature, lineage }) =>
    signature.isPublic && /^(?!initialize).+Action$/.test(name) && lineage.includes(CONTROLLER.toLowerCase())
      ? ['Extbase action']
      : [],
};
