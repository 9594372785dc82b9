/* Extbase's controllers and their actions. */
import { each, gives, Kind, sink, source, Type, type Model } from '../../plugin';
import { RESPONSE, SERVER_REQUEST } from '../psr/messages';
import { ROUTE_URL } from '../twig/functions';

const MVC = 'TYPO3\\CMS\\Extbase\\Mvc\\';
const CONTROLLER = `${MVC}Controller\\ActionController`;
const URI_BUILDER = `${MVC}Web\\Routing\\UriBuilder`;
const REQUEST = `${MVC}RequestInterface`;

export const controllers: Model = {
  classes: {
    [REQUEST]: { parents: [SERVER_REQUEST], methods: each('getArgument getArguments', source('request')) },
    [`${MVC}Request`]: { parents: [REQUEST] },
    [URI_BUILDER]: {
      methods: {
        ...each('uriFor build buildFrontendUri buildBackendUri', ROUTE_URL),
        ...each(
          `reset setRequest setArguments setSection setFormat setCreateAbsoluteUri setAddQueryString setTargetPageUid
          setTargetPageType setNoCache setLanguage setLinkAccessRestrictedPages`,
          gives('static'),
        ),
      },
    },
    [CONTROLLER]: {
      properties: {
        request: gives(REQUEST),
        uriBuilder: gives(URI_BUILDER),
        streamFactory: gives('Psr\\Http\\Message\\StreamFactoryInterface'),
        responseFactory: gives('Psr\\Http\\Message\\ResponseFactoryInterface'),
      },
      methods: {
        htmlResponse: { ...sink(Kind.Html, '0'), returns: RESPONSE },
        redirectToUri: { ...sink(Kind.Redirect, '0'), returns: RESPONSE },
        ...each('jsonResponse redirect', gives(RESPONSE)),
      },
    },
  },
};

export const actions: Model = {
  roles: {
    'Extbase action': {
      parameter: (_, { parameter: { type, docType } }) => {
        // Extbase converts an argument to its declared type, and takes that from the docblock too.
        const declared = type ?? docType;
        return declared && !(declared.bits & (Type.String | Type.Array)) ? undefined : 'request';
      },
      returns: (call) => void (call.arg(0).classes.length === 0 && call.check(0, Kind.Html)),
    },
  },
  rolesOf: ({ name, signature, lineage }) =>
    signature.isPublic && /^(?!initialize).+Action$/.test(name) && lineage.includes(CONTROLLER.toLowerCase())
      ? ['Extbase action']
      : [],
};
