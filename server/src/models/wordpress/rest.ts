/* The REST API. A pattern in the route protects nothing: a query parameter of the same name wins over it. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  Guess,
  isIntegerKey,
  join,
  modify,
  ofType,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  source,
  stringsOf,
  Type,
  UNKNOWN,
  UNSET,
  withGuess,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { uploads } from '../php/input';
import { isError } from './errors';
import { isHarmless } from './schemas';

const FORMATS = new Map([
  ['email', 'sanitize_email'],
  ['uri', 'sanitize_url'],
  ['text-field', 'sanitize_text_field'],
  ['textarea-field', 'sanitize_textarea_field'],
]);

const CONTROLLER_METHOD = /^(?:get_items|(?:get|create|update|delete)_item)(?:_permissions_check)?$/;

/** The arguments are those of one endpoint, or a list of them. */
function endpoints(given: Value): Value[] {
  return [given, ...[...shapeOf(given).known].filter(([key]) => isIntegerKey(key)).map(([, part]) => part)];
}

/** WordPress holds an argument to its schema if it has a type and no sanitizer of its own, or if a callback says so. */
function sanitizerOf(schema: Value): Value | undefined {
  const own = partAt(schema, 'sanitize_callback');
  const name = onlyConstant(own);
  const isParsed =
    own.type === Type.Unset ? partAt(schema, 'type').type !== Type.Unset : name === 'rest_parse_request_arg';
  const isApplied = isParsed || name === 'rest_sanitize_request_arg';
  if (isApplied && isHarmless(schema, isParsed)) return constant('intval');
  if (!isApplied) return own;
  const byFormat = FORMATS.get(String(onlyConstant(partAt(schema, 'format'))));
  return byFormat === undefined ? undefined : constant(byFormat);
}

function validatorOf(schema: Value): Value {
  const own = partAt(schema, 'validate_callback');
  return onlyConstant(own) === 'rest_validate_request_arg' && isHarmless(schema) ? constant('is_numeric') : own;
}

/** The groups of a route's pattern that admit only the characters of a word. */
const PLAIN_GROUP = /\(\?P?<(\w+)>(?:\\[dw]|\[(?:\\[dw-]|[\w-])+\])(?:[+*]|\{[\d,]+\})\)/g;

function register(call: Call): Value {
  const given = call.arg(2);
  const route = [...stringsOf(call.arg(1)), ...call.writtenParts(1)].join(' ');
  for (const endpoint of endpoints(given)) {
    const schemas = new Map([given, endpoint].flatMap((each) => [...shapeOf(partAt(each, 'args')).known]));
    for (const schema of schemas.values()) call.enrol('given input', partAt(schema, 'validate_callback'));
    for (const [name, schema] of schemas) {
      // The project's own callbacks would report their sinks once more.
      const [validator, sanitizer] = [validatorOf(schema), sanitizerOf(schema)].map((each) =>
        each && call.hasCode(each) ? undefined : each,
      );
      const isText = someTaint(admitted(call, validator, sanitizer));
      call.define(`REST argument ${name}`, constant(isText ? 'text' : 'no text'));
    }
    for (const callback of ['callback', 'permission_callback'].map((key) => partAt(endpoint, key))) {
      call.enrol('endpoint', callback);
      // Only callbacks can be attached, so the names go as the name of one.
      call.attach(callback, 'arguments', constant([...schemas.keys()].join(' ')));
      for (const [name, schema] of schemas) {
        call.attach(callback, `sanitizer of ${name}`, sanitizerOf(schema) ?? UNKNOWN);
        call.attach(callback, `validator of ${name}`, validatorOf(schema));
      }
      for (const [, name] of route.matchAll(PLAIN_GROUP)) call.attach(callback, 'plain groups', constant(name ?? ''));
    }
  }
  return UNKNOWN;
}

/** WordPress refuses a value only for `false` or an error. It takes 0 and `null` for consent. */
function validated(call: Call, validator: Value, value: Value): Value {
  const verdict = call.invoke(validator, [ofType(Type.String)]);
  const types: Type = verdict.type & ~Type.Unset;
  if (types === (Type.Int | Type.Bool) || types === Type.Int || types === (Type.Null | Type.Bool)) return value;
  const approved = call.approvedBy(validator, value);
  // An error counts as true, so what the validator has checked before `true` is not known.
  return verdict.classes.some(isError) ? withGuess(approved, Guess.WeakCheck) : approved;
}

function admitted(call: Call, validator: Value | undefined, sanitizer: Value | undefined): Value {
  const isCallback = (value: Value | undefined): value is Value =>
    value !== undefined && (value.callables.length > 0 || stringsOf(value).length > 0 || call.hasCode(value));
  const valid = isCallback(validator) ? validated(call, validator, call.source('request')) : call.source('request');
  return isCallback(sanitizer) ? call.invoke(sanitizer, [valid]) : valid;
}

function parameter(call: Call, name: string, isValidated = true): Value {
  const validator = isValidated ? call.attached(`validator of ${name}`) : undefined;
  const value = admitted(call, validator, call.attached(`sanitizer of ${name}`));
  // A function that an endpoint hands its request to is likely to get the argument as all routes declare it.
  const isChecked = !call.attached('arguments') && onlyConstant(call.constant(`REST argument ${name}`)) === 'no text';
  return isChecked ? withGuess(value, Guess.WeakCheck) : value;
}

const schemaWith = (key: string, value: string): Value => arrayOf(new Map([[key, constant(value)]]));

/** The arguments that every list of items has. */
const PAGING = {
  ...each('page per_page', schemaWith('type', 'integer')),
  search: schemaWith('sanitize_callback', 'sanitize_text_field'),
};

const namesIn = (call: Call, list: string): string[] =>
  call.attached(list)?.callables.flatMap(({ target }) => target.match(/\S+/g) ?? []) ?? [];

/** Those that the endpoint does not declare are there too. */
function parameters(call: Call, isValidated = true): Value {
  const all = modify(call.source('request'), { type: Type.Array });
  return namesIn(call, 'arguments').reduce(
    (array, name) => withPart(array, name, join(parameter(call, name, isValidated), UNSET)),
    all,
  );
}

function routeParameters(call: Call): Value {
  return namesIn(call, 'plain groups').reduce((all, name) => withPart(all, name, UNKNOWN), parameters(call, false));
}

export const rest: Model = {
  functions: {
    register_rest_route: { evaluate: register },
    register_rest_field: {
      ...CLEAN,
      evaluate: (call) => void call.enrol('given input', partAt(call.arg(2), 'update_callback')),
    },
  },
  roles: {
    endpoint: { parameter: (position, passing) => (position === 0 ? passing.instance('WP_REST_Request') : undefined) },
  },
  rolesOf: ({ name, lineage }) =>
    lineage.includes('wp_rest_controller') && CONTROLLER_METHOD.test(name) ? ['endpoint'] : [],
  classes: {
    WP_REST_Controller: {
      methods: { get_collection_params: { evaluate: () => arrayOf(new Map(Object.entries(PAGING))) } },
    },
    WP_REST_Request: {
      methods: {
        ...each<CallModel>('get_param offsetGet', {
          evaluate: (call) => parameter(call, String(onlyConstant(call.arg(0)))),
        }),
        ...each<CallModel>('get_params get_body_params get_json_params', { evaluate: (call) => parameters(call) }),
        // A validator sees only the value that wins, and one in the body hides these. A sanitizer sees them all.
        get_query_params: { evaluate: (call) => parameters(call, false) },
        get_url_params: { evaluate: routeParameters },
        get_file_params: { evaluate: uploads },
        ...each('get_body get_header get_headers get_header_as_array get_content_type', source('request')),
        ...each(
          'set_param offsetSet has_param set_query_params set_body_params set_body get_route get_method get_attributes',
          CLEAN,
        ),
      },
    },
  },
};
