/* The container, the helpers of base classes, and the services that no other file has. From version 8 on. */
import { CLEAN, each, gives, Kind, passes, sink, stringsOf, UNKNOWN, type CallModel, type Model } from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { takesPaths } from '../php/paths';
import { HTTP, REQUEST } from '../symfony/request';
import { REDIRECT_RESPONSE, RESPONSE, JSON_RESPONSE } from '../symfony/responses';
import { SESSION } from '../symfony/session';
import { CONNECTION } from './database';
import { ACCOUNT, ENTITY_QUERY, ENTITY_TYPES } from './entities';
import { SAVES_DATA } from './functions';
import { MODULE_HANDLER } from './hooks';
import { ROUTE_MATCH } from './routes';
import type { Site } from './site';
import { CACHE_BACKEND, CONFIG_FACTORY, KEY_VALUE, OPENS_CONFIG, STATE, TEMP_STORES, USER_DATA } from './stores';
import { asString, component, core, namesIn } from './values';

const RENDERER = core('Render\\RendererInterface');
const MESSENGER = core('Messenger\\MessengerInterface');
const LOGGER = core('Logger\\LoggerChannelInterface');
const FILE_SYSTEM = core('File\\FileSystemInterface');
const FILES = 'Drupal\\file\\FileRepositoryInterface';
const FORM_BUILDER = core('Form\\FormBuilderInterface');
const TOKEN = core('Utility\\Token');
const CLIENT = 'GuzzleHttp\\Client';
const CONTAINER = 'Symfony\\Component\\DependencyInjection\\ContainerInterface';
const TRANSLATION = core('StringTranslation\\TranslationInterface');
const DESTINATION = core('Routing\\RedirectDestinationInterface');

/** What they give has nothing of their arguments in it, or has it escaped. */
const HARMLESS = {
  messenger: MESSENGER,
  form_builder: FORM_BUILDER,
  'logger.channel.default': LOGGER,
  'date.formatter': core('Datetime\\DateFormatterInterface'),
  language_manager: core('Language\\LanguageManagerInterface'),
  url_generator: core('Routing\\UrlGeneratorInterface'),
  link_generator: core('Utility\\LinkGeneratorInterface'),
  file_url_generator: core('File\\FileUrlGeneratorInterface'),
  'path.validator': core('Path\\PathValidatorInterface'),
  'entity.repository': core('Entity\\EntityRepositoryInterface'),
  'entity_field.manager': core('Entity\\EntityFieldManagerInterface'),
  'plugin.manager.mail': core('Mail\\MailManagerInterface'),
  csrf_token: core('Access\\CsrfTokenGenerator'),
};

const SERVICES = new Map(
  Object.entries({
    ...HARMLESS,
    ...each('database database.replica', CONNECTION),
    request_stack: `${HTTP}RequestStack`,
    session: SESSION,
    current_route_match: ROUTE_MATCH,
    current_user: ACCOUNT,
    'config.factory': CONFIG_FACTORY,
    state: STATE,
    ...each('cache.default cache.data', CACHE_BACKEND),
    ...each('tempstore.private tempstore.shared keyvalue keyvalue.expirable', TEMP_STORES),
    'user.data': USER_DATA,
    ...each('entity_type.manager entity.manager', ENTITY_TYPES),
    module_handler: MODULE_HANDLER,
    renderer: RENDERER,
    twig: core('Template\\TwigEnvironment'),
    token: TOKEN,
    file_system: FILE_SYSTEM,
    'file.repository': FILES,
    http_client: CLIENT,
    string_translation: TRANSLATION,
    'path.current': core('Path\\CurrentPathStack'),
    'redirect.destination': DESTINATION,
  }),
);

/** Those that the base classes of controllers, forms and plugins have, as `\Drupal` does. */
const HELPERS: Methods = {
  config: OPENS_CONFIG,
  configFactory: gives(CONFIG_FACTORY),
  state: gives(STATE),
  keyValue: gives(KEY_VALUE),
  cache: gives(CACHE_BACKEND),
  currentUser: gives(ACCOUNT),
  ...each('entityTypeManager entityManager', gives(ENTITY_TYPES)),
  moduleHandler: gives(MODULE_HANDLER),
  messenger: gives(MESSENGER),
  formBuilder: gives(FORM_BUILDER),
  ...each('logger getLogger', gives(LOGGER)),
};
const OF_BASE_CLASSES: Methods = {
  ...HELPERS,
  getRequest: gives(REQUEST),
  getRouteMatch: gives(ROUTE_MATCH),
  getRedirectDestination: gives(DESTINATION),
  redirect: gives(REDIRECT_RESPONSE),
};
const INJECTED: Methods = {
  configFactory: gives(CONFIG_FACTORY),
  entityTypeManager: gives(ENTITY_TYPES),
  moduleHandler: gives(MODULE_HANDLER),
  requestStack: gives(`${HTTP}RequestStack`),
  routeMatch: gives(ROUTE_MATCH),
};
const BASE_CLASSES = core(
  `Controller\\ControllerBase Form\\FormBase Form\\ConfigFormBase Form\\ConfirmFormBase Form\\ConfigFormBaseTrait
  Entity\\EntityForm Entity\\ContentEntityForm Entity\\EntityConfirmFormBase Entity\\ContentEntityConfirmFormBase`,
);

/** A command puts a text into the page as it is, and renders an array. */
const inserts = (position: number): Methods => ({
  __construct: { ...CLEAN, sinks: { [position]: { kinds: Kind.Html, part: asString } } },
});

export function services(site: Site): Model {
  const service: CallModel = {
    evaluate(call) {
      const [id = ''] = stringsOf(call.arg(0));
      const className = site.services.get(id) ?? SERVICES.get(id) ?? (id.includes('\\') ? id : undefined);
      return className === undefined ? UNKNOWN : call.instance(className);
    },
  };
  return {
    functions: { ...each('drupal_set_message watchdog_exception', CLEAN), ...each('render drupal_render', CLEAN) },
    ...modelOf(
      [
        {
          names: ['Drupal'],
          methods: {
            ...HELPERS,
            ...each('service classResolver', service),
            getContainer: gives(CONTAINER),
            request: gives(REQUEST),
            requestStack: gives(`${HTTP}RequestStack`),
            routeMatch: gives(ROUTE_MATCH),
            database: gives(CONNECTION),
            httpClient: gives(CLIENT),
            token: gives(TOKEN),
            translation: gives(TRANSLATION),
            destination: gives(DESTINATION),
            ...each('entityQuery entityQueryAggregate', ENTITY_QUERY),
          },
          otherwise: () => CLEAN,
        },
        { names: [CONTAINER], methods: { get: service } },
        { names: namesIn(BASE_CLASSES), methods: OF_BASE_CLASSES },
        { names: Object.values(HARMLESS), otherwise: () => CLEAN },
        { names: [RENDERER, core('Render\\Renderer')], otherwise: () => CLEAN },
        // What it puts in is escaped, and the rest of the text stays.
        { names: [TOKEN], methods: each('replace replacePlain', passes('0')), otherwise: () => CLEAN },
        { names: [core('Template\\TwigEnvironment')], methods: { renderInline: sink(Kind.Code, '0') } },
        {
          names: [core('Template\\Attribute')],
          methods: each('__construct __toString offsetSet', CLEAN),
          otherwise: () => gives('static'),
        },
        {
          names: [FILE_SYSTEM, core('File\\FileSystem')],
          methods: {
            ...each('delete deleteRecursive unlink rmdir mkdir chmod scanDirectory', takesPaths('0')),
            ...each('copy move', takesPaths('0', '1')),
            ...each('saveData moveUploadedFile', SAVES_DATA),
            ...each('realpath dirname getDestinationFilename', passes('0')),
          },
        },
        { names: [FILES], methods: { writeData: SAVES_DATA, ...each('copy move', takesPaths('1')) } },
        {
          names: namesIn(
            core(
              'Ajax\\InsertCommand Ajax\\HtmlCommand Ajax\\ReplaceCommand Ajax\\AppendCommand Ajax\\PrependCommand Ajax\\BeforeCommand Ajax\\AfterCommand Ajax\\OpenModalDialogCommand Ajax\\OpenOffCanvasDialogCommand',
            ),
          ),
          methods: inserts(1),
        },
        { names: [core('Ajax\\OpenDialogCommand')], methods: inserts(2) },
        { names: [core('Ajax\\AjaxResponse')], methods: { addCommand: gives('static') } },
        { names: [component('Serialization\\PhpSerialize')], methods: { decode: sink(Kind.Serialize, '0') } },
      ],
      {
        ...each(BASE_CLASSES, { properties: INJECTED }),
        ...each(core('Cache\\CacheableResponse Render\\HtmlResponse'), { parents: [RESPONSE] }),
        ...each(core('Cache\\CacheableJsonResponse Ajax\\AjaxResponse'), { parents: [JSON_RESPONSE] }),
        [core('Template\\TwigEnvironment')]: { parents: ['Twig\\Environment'] },
      },
    ),
  };
}
