/* Sessions, caches, mail and the other services, and the ways in which version 4 hands them out. */
import {
  CLEAN,
  each,
  gives,
  inClasses,
  isDefinite,
  join,
  joinAll,
  Kind,
  NOTHING,
  onlyConstant,
  passes,
  source,
  stringsOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Surroundings,
  type Value,
} from '../../plugin';
import { adds } from '../kit/builders';
import { exactly, modelOf } from '../kit/classes';
import { WHOLE_PATH } from '../php/paths';
import { READS_SESSION, storeInSession } from '../php/session';
import { CONTROLLER, ROUTES } from './actions';
import { CONNECTION } from './database';
import { esc } from './escapers';
import { REQUEST, REQUEST_URI } from './requests';
import { RESPONSE } from './responses';
import { VALIDATOR } from './validation';
import { PARSER, RENDERER } from './views';

const SESSION = 'CodeIgniter\\Session\\Session';
const SESSIONS = ['CI_Session', SESSION, `${SESSION}Interface`];
const CACHE = 'CodeIgniter\\Cache\\CacheInterface';
const EMAIL = 'CodeIgniter\\Email\\Email';
const CLIENT = 'CodeIgniter\\HTTP\\CURLRequest';
const ENCRYPTER = 'CodeIgniter\\Encryption\\EncrypterInterface';
const PAGER = 'CodeIgniter\\Pager\\Pager';
const RESOURCE = 'CodeIgniter\\RESTful\\BaseResource';

const SERVICES = new Map(
  Object.entries({
    ...each('request incomingrequest', REQUEST),
    ...each('response redirectresponse', RESPONSE),
    session: SESSION,
    validation: VALIDATOR,
    renderer: RENDERER,
    parser: PARSER,
    routes: ROUTES,
    uri: REQUEST_URI,
    cache: CACHE,
    email: EMAIL,
    curlrequest: CLIENT,
    encrypter: ENCRYPTER,
    pager: PAGER,
    security: 'CodeIgniter\\Security\\Security',
  }),
);

/** Without a name, all that it holds. */
const readsSession: CallModel = {
  evaluate: (call) => (onlyConstant(call.arg(0)) === null ? call.variable('_SESSION') : READS_SESSION.evaluate?.(call)),
};
const writesSession = adds(undefined, storeInSession);

function modelsNamed(surroundings: Surroundings, name: Value): Value {
  const classes = stringsOf(name).flatMap((each) => surroundings.classesEndingIn(each.replaceAll('/', '\\')));
  return classes.length > 0 ? joinAll(classes.map((each) => exactly(surroundings, each))) : UNKNOWN;
}

const makesModel: CallModel = { evaluate: (call) => (call.runsByName(call.arg(0)), modelsNamed(call, call.arg(0))) };

/** The application's own services are methods of its `Config\Services`. */
function service(call: Call): Value {
  const [name = ''] = stringsOf(call.arg(0));
  const known = SERVICES.get(name.toLowerCase());
  if (known !== undefined) return call.instance(known);
  return call.invokeMagic(call.instance('Config\\Services'), name, call.args.slice(1)) ?? UNKNOWN;
}

const requestsAt = (position: number): CallModel => ({ ...source('files'), sinks: { [position]: Kind.Request } });

/** Older applications have functions of their own with these names. */
export const fourthFunctions: Model = {
  functions: {
    esc,
    ...each<CallModel>('service single_service', { evaluate: service }),
    model: makesModel,
    config: makesModel,
    db_connect: gives(CONNECTION),
    response: gives(RESPONSE),
    session: { evaluate: (call) => (isDefinite(call.arg(0)) ? readsSession.evaluate?.(call) : call.instance(SESSION)) },
    cache: {
      evaluate: (call) =>
        call.args.length > 0 ? join(UNKNOWN, call.load('cache entry', call.keysAt(0))) : call.instance(CACHE),
    },
    helper: CLEAN,
  },
};

export const services: Model = {
  stores: [
    { name: 'cache entry', write: inClasses(['CI_Cache', CACHE], 'save'), read: inClasses(['CI_Cache', CACHE], 'get') },
  ],
  functions: {
    // In version 4, the second argument fills the placeholders of the line.
    lang: passes('1'),
    ...each('log_message config_item random_string is_php', CLEAN),
  },
  ...modelOf(
    [
      {
        names: SESSIONS,
        methods: {
          ...each('userdata flashdata tempdata all_userdata get_userdata get getFlashdata getTempdata', readsSession),
          ...each('set_userdata set_flashdata set_tempdata set setFlashdata setTempdata', writesSession),
          ...each('__get __set', CLEAN),
        },
        otherwise: () => CLEAN,
      },
      {
        names: ['CI_Email', EMAIL],
        methods: { attach: adds({ 0: WHOLE_PATH }), ...each('send print_debugger printDebugger', CLEAN) },
        otherwise: () => adds(),
      },
      {
        names: [CLIENT],
        methods: { request: requestsAt(1), ...each('get post put patch delete head options', requestsAt(0)) },
        otherwise: () => adds(),
      },
      {
        names: [
          ...'Cache Lang Router Pagination Encryption Encrypt Benchmark Log Image_lib Calendar Migration'
            .split(' ')
            .map((name) => `CI_${name}`),
          ...['MX_Lang', 'MX_Router', CACHE, ENCRYPTER, PAGER],
        ],
        otherwise: () => CLEAN,
      },
      {
        names: ['Config\\Services', 'CodeIgniter\\Config\\Services', 'CodeIgniter\\Config\\BaseService'],
        methods: Object.fromEntries([...SERVICES].map(([name, className]) => [name, gives(className)])),
      },
      {
        names: ['Config\\Database', 'CodeIgniter\\Database\\Config'],
        methods: { connect: gives(CONNECTION), forge: gives('CodeIgniter\\Database\\Forge') },
      },
      { names: ['CodeIgniter\\Config\\Factories'], methods: { models: makesModel } },
      { names: [CONTROLLER, RESOURCE], methods: each('initController forceHTTPS cachePage', CLEAN) },
    ],
    each(SESSIONS.join(' '), {
      properties: { '*': READS_SESSION, userdata: { evaluate: (call: Call) => call.variable('_SESSION') } },
      onWrite: writesSession,
    }),
    {
      [CONTROLLER]: { properties: { request: gives(REQUEST) } },
      'App\\Controllers\\BaseController': { parents: [CONTROLLER] },
      ...each('CodeIgniter\\RESTful\\ResourceController CodeIgniter\\RESTful\\ResourcePresenter', {
        parents: [RESOURCE],
      }),
      [RESOURCE]: {
        parents: [CONTROLLER],
        properties: {
          model: {
            evaluate(call) {
              const named = call.declaredValue(call.owner, 'modelName') ?? NOTHING;
              return stringsOf(named).length > 0 ? modelsNamed(call, named) : call.field(call.owner, 'model');
            },
          },
        },
      },
    },
  ),
};
