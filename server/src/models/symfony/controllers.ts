/* The helpers of Symfony's controllers, its router and its forms. */
import { CLEAN, each, gives, Kind, sink, source, stringsOf, UNKNOWN, type CallModel, type Model } from '../../plugin';
import { CONNECTION } from '../doctrine/dbal';
import { REGISTRY } from '../doctrine/orm';
import { ENVIRONMENTS, renders } from '../twig/environment';
import { ROUTE_URL } from '../twig/functions';
import { FLASHES } from '../twig/runtime';
import { HTTP, UPLOAD_METHODS } from './request';
import { RESPONSE } from './responses';

export const CONTROLLERS = ['AbstractController', 'Controller'].map(
  (name) => `Symfony\\Bundle\\FrameworkBundle\\Controller\\${name}`,
);
const FORM = 'Symfony\\Component\\Form\\FormInterface';
const FORM_BUILDER = 'Symfony\\Component\\Form\\FormBuilderInterface';
const URL_GENERATOR = 'Symfony\\Component\\Routing\\Generator\\UrlGeneratorInterface';

const SERVICES = new Map([
  ['twig', 'Twig\\Environment'],
  ['doctrine', REGISTRY],
  ['doctrine.orm.entity_manager', 'Doctrine\\ORM\\EntityManagerInterface'],
  ['database_connection', CONNECTION],
  ['request_stack', `${HTTP}RequestStack`],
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
        redirect: { ...sink(Kind.Redirect, '0'), returns: `${HTTP}RedirectResponse` },
        file: { ...sink(Kind.FileAccess, '0'), returns: `${HTTP}BinaryFileResponse` },
        json: gives(`${HTTP}JsonResponse`),
        ...each('redirectToRoute forward', gives(RESPONSE)),
        generateUrl: ROUTE_URL,
        createForm: gives(FORM),
        createFormBuilder: gives(FORM_BUILDER),
        getDoctrine: gives(REGISTRY),
        get: service,
        addFlash: { ...CLEAN, evaluate: (call) => void call.define(FLASHES, call.arg(1)) },
        ...each('getUser getParameter', CLEAN),
      },
    }),
    'Symfony\\Component\\DependencyInjection\\ContainerInterface': { methods: { get: service } },
    [URL_GENERATOR]: { methods: { generate: ROUTE_URL } },
    'Symfony\\Component\\Routing\\RouterInterface': { parents: [URL_GENERATOR] },
    'Symfony\\Component\\Form\\FormFactoryInterface': {
      methods: { ...each('create createNamed', gives(FORM)), createBuilder: gives(FORM_BUILDER) },
    },
    [FORM_BUILDER]: { methods: { ...each('add setAction setMethod', gives('static')), getForm: gives(FORM) } },
    [FORM]: {
      methods: {
        getData: source('request'),
        ...each('get offsetGet add handleRequest submit setData', gives(FORM)),
        createView: CLEAN,
      },
    },
  },
};

export const framework: Model = {
  // The framework makes the environment that renders its pages, so the options of any other say nothing of them.
  classes: each(ENVIRONMENTS, { methods: { __construct: CLEAN } }),
  unknownMethods: UPLOAD_METHODS,
};
