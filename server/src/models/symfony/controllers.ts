/* The helpers of Symfony's controllers, and its router. */
import { CLEAN, each, gives, Kind, stringsOf, UNKNOWN, type CallModel, type Model } from '../../plugin';
import { CONNECTION } from '../doctrine/dbal';
import { REGISTRY } from '../doctrine/orm';
import { WHOLE_PATH } from '../php/paths';
import { inNamespace } from '../psr/tables';
import { ENVIRONMENTS, renders } from '../twig/environment';
import { ROUTE_URL } from '../twig/functions';
import { createsForm, FORM_FACTORY } from './forms';
import { HTTP, MOVES_INPUT, UPLOAD_METHODS } from './request';
import { FILE_RESPONSE, JSON_RESPONSE, REDIRECT_RESPONSE, RESPONSE } from './responses';
import { ADDS_FLASH, SESSION } from './session';

export const CONTROLLERS = ['AbstractController', 'Controller'].map(
  (name) => `Symfony\\Bundle\\FrameworkBundle\\Controller\\${name}`,
);
const URL_GENERATOR = 'Symfony\\Component\\Routing\\Generator\\UrlGeneratorInterface';

const SERVICES = new Map([
  ['twig', 'Twig\\Environment'],
  ['doctrine', REGISTRY],
  ['doctrine.orm.entity_manager', 'Doctrine\\ORM\\EntityManagerInterface'],
  ['database_connection', CONNECTION],
  ['doctrine.orm.default_entity_manager', 'Doctrine\\ORM\\EntityManagerInterface'],
  ['doctrine.dbal.default_connection', CONNECTION],
  ['filesystem', 'Symfony\\Component\\Filesystem\\Filesystem'],
  ['form.factory', FORM_FACTORY],
  ['serializer', 'Symfony\\Component\\Serializer\\SerializerInterface'],
  ['session', SESSION],
  ['request_stack', `${HTTP}RequestStack`],
  ['knp_paginator', 'Knp\\Component\\Pager\\PaginatorInterface'],
  ['router', URL_GENERATOR],
]);

const service: CallModel = {
  evaluate(call) {
    const [id = ''] = stringsOf(call.arg(0));
    const className = SERVICES.get(id) ?? (id.includes('\\') ? id : undefined);
    return className === undefined ? UNKNOWN : call.instance(className);
  },
};

export const controllers: Model = {
  classes: {
    ...each(CONTROLLERS.join(' '), {
      properties: { container: gives('Symfony\\Component\\DependencyInjection\\ContainerInterface') },
      methods: {
        ...each('render renderForm stream', renders(1, RESPONSE)),
        renderView: renders(1),
        renderBlock: renders(2, RESPONSE),
        renderBlockView: renders(2),
        redirect: gives(REDIRECT_RESPONSE, { 0: Kind.Redirect }),
        file: gives(FILE_RESPONSE, { 0: WHOLE_PATH }),
        json: gives(JSON_RESPONSE),
        redirectToRoute: gives(REDIRECT_RESPONSE),
        // The controller may be any callable.
        forward: gives(RESPONSE, { 0: Kind.Code }),
        generateUrl: ROUTE_URL,
        createForm: createsForm(1),
        createFormBuilder: createsForm(0),
        getDoctrine: gives(REGISTRY),
        get: service,
        addFlash: ADDS_FLASH,
        ...each('isGranted isCsrfTokenValid', gives('bool')),
        ...each('getUser getParameter', CLEAN),
      },
    }),
    'Symfony\\Component\\DependencyInjection\\ContainerInterface': { methods: { get: service } },
    [URL_GENERATOR]: { methods: { generate: ROUTE_URL } },
    ...each(inNamespace('Symfony\\Component\\Routing\\', 'RouterInterface Router Generator\\UrlGenerator'), {
      parents: [URL_GENERATOR],
    }),
  },
};

export const framework: Model = {
  // The framework makes the environment that renders its pages, so the options of any other say nothing of them.
  classes: each(ENVIRONMENTS, { methods: { __construct: CLEAN } }),
  unknownMethods: { ...UPLOAD_METHODS, move: MOVES_INPUT },
};
