/* The REST API. A pattern in the route protects nothing: a query parameter of the same name wins over it. */
import {
  CLEAN,
  constant,
  each,
  isIntegerKey,
  join,
  modify,
  onlyConstant,
  partAt,
  shapeOf,
  source,
  Type,
  UNKNOWN,
  UNSET,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { uploads } from '../php/input';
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
  const isChecked = isParsed || onlyConstant(partAt(schema, 'validate_callback')) === 'rest_validate_request_arg';
  const isApplied = isParsed || name === 'rest_sanitize_request_arg';
  if ((isChecked || isApplied) && isHarmless(schema, isChecked)) return constant('intval');
  if (!isApplied) return own;
  const byFormat = FORMATS.get(String(onlyConstant(partAt(schema, 'format'))));
  return byFormat === undefined ? undefined : constant(byFormat);
}

function register(call: Call): Value {
  const given = call.arg(2);
  for (const endpoint of endpoints(given)) {
    const schemas = new Map([given, endpoint].flatMap((each) => [...shapeOf(partAt(each, 'args')).known]));
    for (const schema of schemas.values()) call.enrol('given input', partAt(schema, 'validate_callback'));
    for (const callback of ['callback', 'permission_callback'].map((key) => partAt(endpoint, key))) {
      call.enrol('endpoint', callback);
      // Only callbacks can be attached, so the names go as the name of one.
      if (schemas.size > 0) call.attach(callback, 'arguments', constant([...schemas.keys()].join(' ')));
      for (const [name, schema] of schemas) {
        call.attach(callback, `sanitizer of ${name}`, sanitizerOf(schema) ?? UNKNOWN);
        call.attach(callback, `validator of ${name}`, partAt(schema, 'validate_callback'));
      }
    }
  }
  return UNKNOWN;
}

function parameter(call: Call, name: string): Value {
  const validator = call.attached(`validator of ${name}`);
  const sanitizer = call.attached(`sanitizer of ${name}`);
  const valid = validator ? call.approvedBy(validator, call.source('request')) : call.source('request');
  return sanitizer ? call.invoke(sanitizer, [valid]) : valid;
}

/** Those that the endpoint does not declare are there too. */
function parameters(call: Call): Value {
  const names = call.attached('arguments')?.callables.flatMap(({ target }) => target.split(' ')) ?? [];
  const all = modify(call.source('request'), { type: Type.Array });
  return names.reduce((array, name) => withPart(array, name, join(parameter(call, name), UNSET)), all);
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
    WP_REST_Request: {
      methods: {
        ...each<CallModel>('get_param offsetGet', {
          evaluate: (call) => parameter(call, String(onlyConstant(call.arg(0)))),
        }),
        ...each<CallModel>('get_params get_query_params get_body_params get_json_params get_url_params', {
          evaluate: parameters,
        }),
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
