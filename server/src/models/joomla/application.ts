/* `Factory`, the application, and the services that they give. */
import {
  CLEAN,
  constant,
  Context,
  each,
  flows,
  gives,
  Guess,
  joinAll,
  Kind,
  sink,
  stringsOf,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { READS_SESSION, WRITES_SESSION } from '../php/session';
import { SLUG, WITHOUT_TAGS } from './filters';
import {
  APPLICATION,
  DATABASE,
  DOCUMENT,
  families,
  givesA,
  HARMLESS,
  INPUT,
  isVersion3,
  MVC_FACTORY,
  named,
  REGISTRY,
  URI,
  USER,
} from './names';
import { userState } from './state';

const SESSION = named('~Session/Session Joomla/Session/SessionInterface Joomla/Session/Session JSession');
const CONTAINER = named('Joomla/DI/Container');
const COMPONENT = named('~Extension/ComponentInterface');
const ASSETS = named('~WebAsset/WebAssetManager');
const MAILER = named('~Mail/Mail ~Mail/MailerInterface JMail');

/** Version 3 prints a message as it is. Later ones take scripts and handlers out of it. */
function checkMessage(call: Call, position: number): void {
  const text = call.arg(position);
  call.check(
    position,
    { kinds: Kind.Html, start: Context.HtmlText },
    isVersion3(call) ? text : call.unjudged(text, Kind.Html),
  );
}

export const MESSAGE: CallModel = { evaluate: (call) => (checkMessage(call, 0), UNKNOWN) };

/** The address may be followed by a message. */
export const redirects: CallModel = {
  ...sink(Kind.Redirect, '0'),
  evaluate: (call) => void checkMessage(call, 1),
};

/** The getters that controllers, models, views and plugins have from traits. */
export const OWN_SERVICES: Methods = {
  ...each('getDbo getDatabase', givesA(DATABASE)),
  getApplication: givesA(APPLICATION),
  getDocument: givesA(DOCUMENT),
  getMVCFactory: givesA(MVC_FACTORY),
  getCurrentUser: givesA(USER),
  getLanguage: givesA(HARMLESS),
};

const setsHeader: CallModel = {
  returns: 'static',
  evaluate(call) {
    const [name = ''] = stringsOf(call.arg(0)).map((text) => text.toLowerCase());
    if (name === 'location') call.check(1, Kind.Redirect);
    if (name === 'content-type') setType(call, 1);
    if (name === 'content-disposition' && call.keysAt(1).some((text) => /^attachment/i.test(text)))
      call.setContent(false, true);
    return undefined;
  },
};

function setType(call: Call, position: number): undefined {
  const types = call.keysAt(position).filter((type) => type.includes('/'));
  if (types.length > 0) call.setContent(types.some((type) => /html|xml/i.test(type)));
  return undefined;
}

const response: Methods = {
  setHeader: setsHeader,
  ...each('setBody appendBody prependBody', sink(Kind.Html, '0')),
};

const application: Methods = {
  ...OWN_SERVICES,
  ...userState,
  ...response,
  getInput: givesA(INPUT),
  getSession: givesA(SESSION),
  getIdentity: givesA(USER),
  ...each('getParams getConfig', givesA(REGISTRY)),
  ...each('getMenu getPathway', givesA(HARMLESS)),
  getContainer: givesA(CONTAINER),
  bootComponent: givesA(COMPONENT),
  getInstance: givesA(APPLICATION),
  stringURLSafe: flows(SLUG),
  enqueueMessage: MESSAGE,
  redirect: { ...redirects, exits: true },
  close: { ...CLEAN, exits: true },
};

const factory: Methods = {
  ...OWN_SERVICES,
  getUser: givesA(USER),
  getSession: givesA(SESSION),
  getConfig: givesA(REGISTRY),
  getContainer: givesA(CONTAINER),
  getDate: givesA(HARMLESS),
  getMailer: givesA(MAILER),
  getURI: { evaluate: (call) => call.invoke(constant(`${URI[0]}::getInstance`), call.args) },
};

const SERVICES: readonly (readonly [RegExp, string])[] = [
  [/^db$|Database(?:Driver|Interface)$/, DATABASE[0]],
  [/Application$/, APPLICATION[0]],
  [/MVCFactoryInterface$/, MVC_FACTORY[0]],
  [/^session$|SessionInterface$/, SESSION[0]],
];

const service: CallModel = {
  evaluate(call) {
    const names = stringsOf(call.arg(0)).map((id) => SERVICES.find(([ids]) => ids.test(id))?.[1] ?? id);
    return names.length > 0 ? joinAll(names.map((name) => call.instance(name))) : UNKNOWN;
  },
};

const writes = (start: Context): CallModel => ({ sinks: { 0: { kinds: Kind.Html, start } }, returns: 'static' });

const document: Methods = {
  addScriptDeclaration: writes(Context.ScriptCode),
  addStyleDeclaration: writes(Context.Css),
  ...each('addCustomTag setBuffer', writes(Context.HtmlText)),
  ...each('addScript addStyleSheet addHeadLink', writes(Context.DoubleQuotedAttribute)),
  setMimeEncoding: { returns: 'static', evaluate: (call) => setType(call, 0) },
  getWebAssetManager: givesA(ASSETS),
};

/** Anyone who may register picks it. It has no tags, and keeps its quotes. */
export const userName = (call: Call): Value => withGuess(call.text(call.source('request'), WITHOUT_TAGS), Guess.Stored);

const clean = (): CallModel => CLEAN;

export const services: Model = {
  ...families(
    { names: named('~Factory'), methods: factory, otherwise: clean },
    { names: named('JFactory'), methods: { ...factory, getApplication: gives('JApplicationCms') }, otherwise: clean },
    { names: APPLICATION, methods: application, properties: { input: givesA(INPUT) }, otherwise: clean },
    { names: named('JResponse'), methods: response, otherwise: clean },
    { names: CONTAINER, methods: { get: service } },
    { names: COMPONENT, methods: { getMVCFactory: givesA(MVC_FACTORY) } },
    { names: SESSION, methods: { get: READS_SESSION, set: WRITES_SESSION }, otherwise: clean },
    // It escapes its title and its meta data.
    { names: DOCUMENT, methods: document, otherwise: clean },
    {
      names: ASSETS,
      methods: { addInlineScript: writes(Context.ScriptCode), addInlineStyle: writes(Context.Css) },
      otherwise: () => gives('static'),
    },
    {
      names: USER,
      methods: {
        getInstance: givesA(USER),
        get: { evaluate: (call) => (stringsOf(call.arg(0)).includes('name') ? userName(call) : UNKNOWN) },
      },
      properties: { name: { evaluate: userName } },
      otherwise: clean,
    },
    { names: HARMLESS, methods: { getInstance: givesA(HARMLESS), __construct: CLEAN }, otherwise: clean },
    { names: MAILER, methods: { addAttachment: gives('static', { 0: Kind.FileAccess }) }, otherwise: clean },
    {
      names: named('JError'),
      methods: each<CallModel>('raiseWarning raiseNotice', {
        ...CLEAN,
        sinks: { 1: { kinds: Kind.Html, start: Context.HtmlText } },
      }),
      otherwise: clean,
    },
    {
      names: named('~Toolbar/ToolbarHelper JToolbarHelper'),
      methods: { title: { ...CLEAN, sinks: { 0: { kinds: Kind.Html, start: Context.HtmlText } } } },
      otherwise: clean,
    },
  ),
  functions: { jexit: { exits: true, evaluate: (call) => (call.print(0), UNKNOWN) }, jimport: CLEAN },
  globals: { mainframe: 'JApplicationCms' },
  unknownMethods: {
    enqueueMessage: { ...MESSAGE, isLastResort: true },
    ...each('addScriptDeclaration', writes(Context.ScriptCode)),
  },
};
