/* What special pages, API modules and REST handlers are given. The last two declare it, and ParamValidator holds the request to that. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  elementsOf,
  Guess,
  join,
  joinAll,
  Kind,
  listOf,
  modify,
  ofType,
  onlyConstant,
  partAt,
  shapeOf,
  sink,
  stringsOf,
  truthOf,
  tupleOf,
  Type,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { constants, extending, inNamespace } from './names';
import { validName } from './titles';

const TEXT_TYPES = new Set(['string', 'text', 'raw', 'password', 'NULL', 'array']);
const NAME_TYPES = new Set(['title', 'user']);

function text(call: Call): Value {
  return modify(call.source('request'), { type: Type.String | Type.Null });
}

/** For a declaration that cannot be read. */
function unjudged(call: Call): Value {
  return withGuess(call.source('request'), Guess.WeakCheck);
}

/** Without a type, that of the default holds. */
function likeDefault(call: Call, { type }: Value): Value {
  if (type & Type.String && type & (Type.Int | Type.Array)) return unjudged(call);
  return type & (Type.String | Type.Null | Type.Unset) ? text(call) : ofType(type);
}

function validated(call: Call, declared: Value): Value {
  if (!declared.shape) return declared.type === Type.Array ? unjudged(call) : likeDefault(call, declared);
  const setting = (name: string): Value => partAt(declared, `param-${name}`);
  const types = stringsOf(setting('type'));
  let value: Value;
  if (setting('type').type === Type.Unset) value = likeDefault(call, setting('default'));
  else if (types.some((type) => TEXT_TYPES.has(type))) value = text(call);
  else if (types.some((type) => NAME_TYPES.has(type)) && !truthOf(setting('return-object')))
    value = validName(call, call.source('request'));
  // A number, a time, or one of a list. A type that is computed is such a list.
  else value = UNKNOWN;
  return truthOf(setting('ismulti')) ? listOf(value) : value;
}

/** Declarations that are not written out may add any other name. */
function allValidated(call: Call, declarations: Value | undefined): Value {
  const known = declarations?.shape?.known;
  if (!known?.size) return unjudged(call);
  return arrayOf(new Map([...known].map(([name, declared]) => [name, validated(call, declared)])));
}

function declaredBy(call: Call, method: string): Value | undefined {
  const { owner, receiverName } = call;
  // Of another module, only the base class is mostly known, and asking that would run them all.
  return call.returnedLiteral(owner, method) ?? (receiverName === 'this' ? call.invokeMagic(owner, method) : undefined);
}

function givesAll(method: string): CallModel {
  return { evaluate: (call) => allValidated(call, declaredBy(call, method)) };
}

const givesOne: CallModel = {
  evaluate(call) {
    const all = allValidated(call, declaredBy(call, 'getAllowedParams'));
    const names = stringsOf(call.arg(0));
    return names.length > 0
      ? joinAll(names.map((name) => partAt(all, name)))
      : withGuess(elementsOf(all), Guess.ComputedKey | Guess.WeakCheck);
  },
};

/** Until `getBodyParamSettings` came, the values of a body were not held to their types. */
const givesBody: CallModel = {
  evaluate(call) {
    const declarations = declaredBy(call, 'getBodyParamSettings');
    return declarations?.shape?.known.size ? allValidated(call, declarations) : call.source('request');
  },
};

/** A SimpleHandler's `run` gets the parameters of the path, which are taken to be declared in their order. */
function runHandler(call: Call): void {
  const inPath = [...shapeOf(call.arg(0)).known.values()].filter(
    (declared) => onlyConstant(partAt(declared, 'rest-param-source')) === 'path',
  );
  const run = tupleOf([call.variable('this'), constant('run')]);
  if (inPath.length > 0) call.publish('REST request', [run], tupleOf(inPath.map((each) => validated(call, each))));
}

const SETTINGS = `DEFAULT TYPE REQUIRED ISMULTI ISMULTI_LIMIT1 ISMULTI_LIMIT2 ALL ALLOW_DUPLICATES SENSITIVE DEPRECATED
  DEPRECATED_VALUES IGNORE_UNRECOGNIZED_VALUES IGNORE_RANGE RANGE_ENFORCE MIN MAX MAX2 MAX_BYTES MAX_CHARS HELP_MSG
  HELP_MSG_APPEND HELP_MSG_INFO HELP_MSG_PER_VALUE VALUE_LINKS TEMPLATE_VARS SUBMODULE_MAP SUBMODULE_PARAM_PREFIX
  EXTRA_NAMESPACES ALLOWED_USER_TYPES RETURN_OBJECT MUST_EXIST USE_MAX TIMESTAMP_FORMAT DESCRIPTION`.split(/\s+/);

const SPECIAL_PAGE = /(?:^|\\)(?:\w*specialpage|\w*querypage|specialredirect\w+|redirectspecialarticle)$/;
const GETS_SUBPAGE = /^(?:execute|setparameter|beforeexecute|afterexecute|getredirect|getredirectquery)$/;

export const parameters: Model = {
  // Settings are told apart by their keys, so each needs a value of its own.
  library: constants(/(?:^|\\)(?:apibase|paramvalidator|typedef\\\w+|rest\\handler|validator\\validator)$/, {
    ...Object.fromEntries(
      SETTINGS.map((name) => [`PARAM_${name}`, `param-${name.toLowerCase().replaceAll('_', '-')}`]),
    ),
    PARAM_DFLT: 'param-default',
    PARAM_SOURCE: 'rest-param-source',
  }),
  classes: [
    inNamespace('MediaWiki\\Api', 'ApiBase', {
      extractRequestParams: givesAll('getAllowedParams'),
      getParameter: givesOne,
      getResult: { ...CLEAN, returns: 'ApiResult' },
    }),
    extending('ApiBase', 'MediaWiki\\Api', 'ApiQueryBase'),
    extending('ApiQueryBase', 'MediaWiki\\Api', 'ApiQueryGeneratorBase'),
    // The result is sent as JSON or the like, or escaped for a page.
    inNamespace('MediaWiki\\Api', 'ApiResult', each('addValue addContentValue getResultData', CLEAN)),
    {
      'MediaWiki\\Rest\\Handler': {
        methods: {
          getValidatedParams: givesAll('getParamSettings'),
          getValidatedBody: givesBody,
          getResponseFactory: { ...CLEAN, returns: 'MediaWiki\\Rest\\ResponseFactory' },
        },
      },
      'MediaWiki\\Rest\\SimpleHandler': { parents: ['MediaWiki\\Rest\\Handler'] },
      'MediaWiki\\Rest\\ResponseFactory': {
        methods: each(
          'createPermanentRedirect createTemporaryRedirect createLegacyTemporaryRedirect createSeeOther',
          sink(Kind.Redirect, '0'),
        ),
      },
    },
  ],
  roles: {
    // It is the rest of a valid title.
    subpage: {
      parameter: (position, slot) =>
        position === 0 ? join(validName(slot, slot.source('request')), constant(null)) : undefined,
    },
    'subpage search': { parameter: (position) => (position === 0 ? 'request' : undefined) },
    'path parameters': { returns: runHandler },
  },
  rolesOf({ name, lineage }) {
    const method = name.toLowerCase();
    if (method === 'getparamsettings')
      return lineage.includes('mediawiki\\rest\\simplehandler') ? ['path parameters'] : [];
    const role = GETS_SUBPAGE.test(method) ? ['subpage'] : method === 'prefixsearchsubpages' ? ['subpage search'] : [];
    return role.length > 0 && lineage.some((each) => SPECIAL_PAGE.test(each)) ? role : [];
  },
};
