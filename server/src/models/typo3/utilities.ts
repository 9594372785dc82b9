/* TYPO3's classes of static helpers. */
import {
  CLEAN,
  constant,
  Context,
  ContextMap,
  each,
  elementsOf,
  escapes,
  flows,
  gives,
  join,
  joinAll,
  keeping,
  keysOf,
  Kind,
  listOf,
  MOVED,
  OWN_URL,
  passes,
  shapeOf,
  sink,
  source,
  stringsOf,
  truthOf,
  UNKNOWN,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { through } from '../php/characters';
import { asJson, ENCODING, entities, SHELL_ARGUMENT } from '../php/escapers';
import { COMMAND_LINE, commandIn } from '../php/execution';
import { flag } from '../php/flags';
import { BASE_NAME, NO_PARENT } from '../php/paths';

const UTILITY = 'TYPO3\\CMS\\Core\\Utility\\';
const ENTITIES = entities('"\'');
const HEX_JSON = asJson(constant(flag('JSON_HEX_TAG') | flag('JSON_HEX_APOS')));

/** It refuses `..`, but input at the start still picks any file of the project, such as the one with its passwords. */
const WITHIN_PROJECT: Flow = {
  ...keeping((Kind.Tainted & ~(Kind.Path | Kind.Redirect | Kind.Request)) | Kind.FileAccess),
  contexts: ContextMap.of((context) => (context & Context.LocalPath ? Context.UrlStart : context & ~Context.Url)),
};

const environmentVariable: CallModel = {
  evaluate(call) {
    const [name = ''] = stringsOf(call.arg(0));
    if (/^(?:REQUEST_URI|TYPO3_REQUEST_URL|TYPO3_SITE_SCRIPT|PATH_INFO)$/.test(name)) return OWN_URL.evaluate?.(call);
    return /^(?:QUERY_STRING|HTTP_(?!HOST).*)$/.test(name) ? call.source('request') : UNKNOWN;
  },
};

function checks(position: number, whenTrue: (call: Call) => (value: Value) => Value): CallModel {
  return { returns: 'bool', guard: (call) => ({ position, whenTrue: whenTrue(call) }) };
}

function attributes(call: Call): Value {
  const all = call.arg(0);
  const flow = truthOf(call.arg(1)) === true ? ENTITIES : undefined;
  const written = (name: Value, value: Value): Value =>
    call.concat([name, constant('="'), call.text(value, flow), constant('"')]);
  const named = [...shapeOf(all).known].map(([name, value]) => written(constant(name), value));
  return joinAll([written(call.text(keysOf(all)), elementsOf(all)), ...named]);
}

/** The values are encoded. The names are only if the last argument says so. */
function queryString(call: Call): Value {
  const names = call.text(join(call.arg(0), keysOf(call.arg(1))), truthOf(call.arg(4)) === true ? ENCODING : undefined);
  return call.concat([call.arg(2), constant('&'), names, constant('='), call.text(call.arg(1), ENCODING)]);
}

function jsonForAttribute(call: Call): Value {
  const json = call.text(call.arg(0), HEX_JSON);
  return call.args.length > 1 && truthOf(call.arg(1)) === false ? json : call.text(json, ENTITIES);
}

const general: Record<string, CallModel> = {
  makeInstance: { evaluate: (call) => call.construct(call.arg(0), call.args.slice(1)) },
  callUserFunction: { ...passes('1'), sinks: { 0: Kind.Code } },
  ...each('_GP _GET _POST _GPmerged', source('request')),
  getIndpEnv: environmentVariable,
  ...each('intExplode hmac md5int shortMD5', CLEAN),
  ...each<CallModel>('trimExplode revExplode', { evaluate: (call) => listOf(call.text(call.arg(1))) }),
  inList: checks(1, (call) => () => call.text(call.arg(0))),

  // It brings its own quotes.
  quoteJSvalue: escapes(
    Kind.Html,
    '0',
    Context.SingleQuotedAttribute | Context.ScriptSingleQuoted | Context.HandlerSingleQuoted | Context.ScriptTemplate,
  ),
  jsonEncodeForJavaScript: flows(HEX_JSON),
  jsonEncodeForHtmlAttribute: { evaluate: jsonForAttribute },
  implodeAttributes: { evaluate: attributes },

  implodeArrayForUrl: { evaluate: queryString },
  sanitizeLocalUrl: flows(WITHIN_SITE),
  isOnCurrentHost: checks(0, (call) => through(call, WITHIN_SITE)),
  // It leaves an address alone that has a scheme or a host.
  locationHeaderUrl: passes('0'),

  getFileAbsFileName: flows(WITHIN_PROJECT),
  validPathStr: checks(0, (call) => through(call, NO_PARENT)),
  getUrl: { ...source('files'), sinks: { 0: Kind.Request | Kind.FileAccess } },
  ...each('writeFile mkdir mkdir_deep rmdir get_dirs getFilesInDir', sink(Kind.FileAccess, '0')),
  ...each('upload_copy_move copyDirectory', sink(Kind.FileAccess, '0', '1')),
};

export const utilities: Model = {
  classes: {
    [`${UTILITY}GeneralUtility`]: { methods: general },
    [`${UTILITY}MathUtility`]: {
      methods: {
        ...each('forceIntegerInRange convertToPositiveInteger', gives('int')),
        ...each(
          'canBeInterpretedAsInteger canBeInterpretedAsFloat',
          checks(0, () => () => UNKNOWN),
        ),
      },
    },
    [`${UTILITY}ArrayUtility`]: {
      methods: {
        mergeRecursiveWithOverrule: {
          ...CLEAN,
          evaluate: (call) => void call.assign(0, join(call.arg(0), call.arg(1))),
        },
      },
    },
    [`${UTILITY}PathUtility`]: { methods: { basename: flows(BASE_NAME) } },
    [`${UTILITY}CommandUtility`]: {
      methods: {
        exec: { ...source('process'), sinks: { 0: { ...COMMAND_LINE, part: commandIn } } },
        ...each('escapeShellArgument escapeShellArguments', flows(SHELL_ARGUMENT)),
      },
    },
    [`${UTILITY}HttpUtility`]: {
      methods: { redirect: { ...sink(Kind.Redirect, '0'), exits: true }, buildQueryString: flows(ENCODING) },
    },
    // A key that has no label gives null.
    'TYPO3\\CMS\\Extbase\\Utility\\LocalizationUtility': { methods: { translate: flows(MOVED, '2') } },
  },
};
