/* The request. Its fields are read from PHP's own arrays, so that what was checked or changed there counts. */
import {
  arrayOf,
  CLEAN,
  Context,
  definite,
  each,
  elementsOf,
  gives,
  join,
  joinAll,
  knownElements,
  listOf,
  mapOf,
  mapText,
  modify,
  onlyConstant,
  onSite,
  partAt,
  source,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  unlikely,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Model,
  type Sources,
  type Superglobal,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { ifNamedRequest } from '../kit/requests';
import { limitedTo, safeIn } from '../php/characters';
import { ENCODING } from '../php/escapers';
import { filtered } from '../php/filters';
import { input as phpInput } from '../php/input';
import { BASE_NAME } from '../php/paths';
import { headerNamed, REFERER, requestHeader } from '../psr/requests';
import { escapedFor, IN_URL, withEntities, XSS_CLEAN } from './escapers';
import { UPLOADS } from './files';
import { asValidatedElsewhere, stepsOf } from './rules';
import { isFourth, type Settings } from './settings';

export const REQUEST = 'CodeIgniter\\HTTP\\IncomingRequest';
/** Other objects of the class `URI` hold no input. */
export const REQUEST_URI = 'CodeIgniter\\HTTP\\SiteURI';
const HEADER = 'CodeIgniter\\HTTP\\HeaderOfRequest';
const AGENT = 'CodeIgniter\\HTTP\\UserAgent';
const NO_ATTRIBUTE = safeIn(Context.HtmlName | Context.UnquotedAttribute);

/** A segment of the path, as far as the router lets it pass. */
export function segmentOf(sources: Sources, { segmentCharacters }: Settings, input = sources.source('request')): Value {
  const text = sources.text(sources.text(input, BASE_NAME), limitedTo(segmentCharacters));
  return /[=<]/.test(segmentCharacters) ? text : sources.text(text, NO_ATTRIBUTE);
}

/** The field that the first argument names, those of a list of names, or all. */
function fieldOf(call: Call, data: Value): Value {
  const key = call.arg(0);
  if (onlyConstant(key) === null) return modify(data, { type: Type.Array });
  const follow = (name: string): Value => stepsOf(name).reduce(partAt, data);
  const listed = key.type === Type.Array ? knownElements(key)?.flatMap(stringsOf) : undefined;
  if (listed) return arrayOf(new Map(listed.map((name) => [name, follow(name)])));
  const names = stringsOf(key);
  call.dependsOn(key);
  const found = names.length > 0 ? joinAll(names.map(follow)) : elementsOf(data);
  return modify(found, { type: Type.Any, constants: undefined });
}

type Reader = (call: Call) => Value;

function from(...variables: readonly string[]): Reader {
  return (call) => joinAll(variables.map((name) => fieldOf(call, call.variable(name))));
}

const fromBody: Reader = (call) => fieldOf(call, call.source('request'));

const serverVariable: Reader = (call) => {
  const names = stringsOf(call.arg(0));
  const element = phpInput.superglobals?._SERVER?.element;
  call.dependsOn(call.arg(0));
  return names.length > 0 && element
    ? joinAll(names.map((name) => element(name.toUpperCase(), call)))
    : unlikely(call.source('request'));
};

const header = (name: string): CallModel => ({ evaluate: (call) => headerNamed(call, name) });

/** In version 4, a filter of PHP's and its flags may follow the name. */
function withFilter(read: Reader, filterAt = 1): CallModel {
  return {
    evaluate(call) {
      const [value, filter] = [read(call), call.arg(filterAt)];
      if (onlyConstant(filter) === null) return value;
      return modify(filtered(call, value, filter, call.arg(filterAt + 1)), { type: Type.Any });
    },
  };
}

const fourthRequest: Methods = {
  getGet: withFilter(from('_GET')),
  getPost: withFilter(from('_POST')),
  getVar: withFilter(from('_REQUEST')),
  getCookie: withFilter(from('_COOKIE')),
  ...each('getPostGet getGetPost', withFilter(from('_POST', '_GET'))),
  ...each('getJsonVar getRawInputVar', withFilter(fromBody, 2)),
  getServer: withFilter(serverVariable),
  ...each('getJSON getRawInput getBody getOldInput', source('request')),
  getHeaderLine: { evaluate: requestHeader },
  getUserAgent: gives(AGENT),
};

export function requests(settings: Settings): Model {
  const { cleansInput, version, mayBeFourth } = settings;
  const segment = (call: Call): Value =>
    isFourth(settings, call.callerPath) ? call.text(segmentOf(call, settings), IN_URL) : segmentOf(call, settings);
  const path = (call: Call): Value => call.text(segment(call), WITHIN_SITE);

  /** Version 2 has cleaned the arrays themselves, so that `false` cannot switch it off. */
  function withCleaning(read: Reader, switchAt = 1): CallModel {
    return {
      evaluate(call) {
        const asked = call.arg(switchAt);
        call.dependsOn(asked);
        const isCleaned = onlyConstant(asked) === null ? cleansInput : truthOf(asked) === true;
        return isCleaned ? mapText(read(call), XSS_CLEAN) : read(call);
      },
    };
  }

  const cleaned: Superglobal = {
    initial: (sources) => modify(mapText(sources.source('request'), XSS_CLEAN), { type: Type.Array }),
  };
  const oneSegment: CallModel = {
    evaluate: (call) => modify(join(segment(call), definite(call.arg(1))), { type: Type.Any }),
  };
  const segments: CallModel = { evaluate: (call) => listOf(segment(call)) };
  const ownPath: CallModel = { evaluate: path };
  const ownUrl: CallModel = { evaluate: (call) => onSite(call, path(call)) };
  const cookie = withCleaning(from('_COOKIE'));

  /** The value that a form was sent with, or else the second argument. */
  const sent = (call: Call): Value => join(fieldOf(call, call.source('request')), definite(call.arg(1)));

  return {
    superglobals: cleansInput && version === 2 ? each('_GET _POST _COOKIE', cleaned) : {},
    functions: {
      get_cookie: cookie,
      uri_string: ownPath,
      current_url: {
        evaluate: (call) =>
          isFourth(settings, call.callerPath) && truthOf(call.arg(0)) === true
            ? call.instance(REQUEST_URI)
            : onSite(call, path(call)),
      },
      set_value: {
        evaluate: (call) => (onlyConstant(call.arg(2)) === false ? sent(call) : withEntities(call, sent(call))),
      },
      ...(!mayBeFourth
        ? {}
        : {
            request: gives(REQUEST),
            // Its default is not escaped.
            old: { evaluate: (call) => join(escapedFor(call, fromBody(call), call.arg(2)), definite(call.arg(1))) },
            previous_url: ownUrl,
          }),
    },
    ...modelOf(
      [
        {
          names: ['CI_Input'],
          methods: {
            get: withCleaning(from('_GET')),
            post: withCleaning((call) => asValidatedElsewhere(call, from('_POST')(call))),
            ...each('get_post post_get', withCleaning(from('_POST', '_GET'))),
            cookie,
            input_stream: withCleaning(fromBody),
            server: withCleaning(serverVariable),
            user_agent: withCleaning((call) => headerNamed(call, 'User-Agent'), 0),
            get_request_header: withCleaning(requestHeader),
            request_headers: withCleaning((call) => call.source('request'), 0),
            _fetch_from_array: withCleaning((call) => elementsOf(call.arg(0)), 2),
          },
          otherwise: () => CLEAN,
        },
        {
          names: ['CI_URI'],
          methods: {
            ...each('segment rsegment slash_segment slash_rsegment', oneSegment),
            ...each('segment_array rsegment_array', segments),
            ...each<CallModel>('uri_to_assoc ruri_to_assoc', {
              evaluate: (call) => mapOf(segment(call), segment(call)),
            }),
            ...each('uri_string ruri_string', ownPath),
            assoc_to_uri: {},
          },
          otherwise: () => CLEAN,
        },
        {
          names: ['CI_User_agent', AGENT],
          methods: {
            ...each('agent_string getAgentString __toString', header('User-Agent')),
            ...each('referrer getReferrer', REFERER),
            ...each('languages charsets', source('request')),
          },
          otherwise: () => CLEAN,
        },
        {
          // The REST server that most applications of version 3 use.
          names: ['REST_Controller', 'RestController', 'chriskacerguis\\RestServer\\RestController'],
          methods: {
            ...each('get post put patch delete head options query', withCleaning(fromBody)),
            ...each('response set_response __construct _remap', CLEAN),
          },
        },
        {
          names: [REQUEST, 'CodeIgniter\\HTTP\\RequestInterface', 'CodeIgniter\\HTTP\\Request'],
          methods: {
            ...fourthRequest,
            ...UPLOADS,
            getUri: gives(REQUEST_URI),
            getPath: ownPath,
            ...each('header getHeader', gives(HEADER)),
            ...each<CallModel>('headers getHeaders', { evaluate: (call) => mapOf(UNKNOWN, call.instance(HEADER)) }),
          },
          otherwise: () => CLEAN,
        },
        { names: [HEADER], methods: each('getValue getValueLine getName __toString', source('request')) },
        {
          names: [REQUEST_URI],
          methods: {
            getSegment: oneSegment,
            getSegments: segments,
            ...each('getPath getRoutePath', ownPath),
            __toString: ownUrl,
            getQuery: { evaluate: (call) => call.text(call.source('request'), ENCODING) },
          },
          otherwise: (name) => (/^(?:set|with|add|strip|keep)/.test(name) ? gives(REQUEST_URI) : CLEAN),
        },
      ],
      {
        CI_Input: { properties: { raw_input_stream: source('request') } },
        CI_URI: { properties: { ...each('segments rsegments', segments), uri_string: ownPath } },
        [REQUEST]: { properties: { uri: gives(REQUEST_URI) } },
      },
    ),
    // For a request that has been handed on without its class.
    unknownMethods: !mayBeFourth
      ? {}
      : Object.fromEntries(
          Object.entries(fourthRequest)
            .filter(([name]) => /Get|Post|Var|Raw/.test(name))
            .map(([name, model]) => [name, ifNamedRequest(model)]),
        ),
  };
}
