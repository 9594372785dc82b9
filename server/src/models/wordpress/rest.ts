/* The REST API. A pattern in the route protects nothing: a query parameter of the same name wins over it. */
import {
  CLEAN,
  constant,
  each,
  isDefinite,
  isIntegerKey,
  onlyConstant,
  partAt,
  shapeOf,
  source,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { uploads } from '../php/input';

/** The arguments are those of one endpoint, or a list of them. */
function endpoints(given: Value): Value[] {
  return [given, ...[...shapeOf(given).known].filter(([key]) => isIntegerKey(key)).map(([, part]) => part)];
}

/** WordPress holds an argument to its schema only if it has no sanitizer of its own. */
function sanitizerOf(schema: Value): Value | undefined {
  const own = partAt(schema, 'sanitize_callback');
  if (own.type !== Type.Unset && onlyConstant(own) !== 'rest_parse_request_arg') return own;
  return isHarmless(schema) ? constant('intval') : undefined;
}

/** Whether a schema admits no text of the client's choice. */
function isHarmless(schema: Value): boolean {
  const types = stringsOf(partAt(schema, 'type'));
  const format = onlyConstant(partAt(schema, 'format'));
  const admitsNoText = (type: string): boolean => {
    if (type === 'array') return isHarmless(partAt(schema, 'items'));
    return type === 'string'
      ? /^(?:uuid|date-time|hex-color)$/.test(String(format))
      : /^(?:integer|number|boolean|null)$/.test(type);
  };
  return types.length > 0 && (isDefinite(partAt(schema, 'enum')) || types.every(admitsNoText));
}

function register(call: Call): Value {
  const given = call.arg(2);
  for (const endpoint of endpoints(given)) {
    const schemas = [given, endpoint].flatMap((each) => [...shapeOf(partAt(each, 'args')).known]);
    for (const callback of ['callback', 'permission_callback'].map((key) => partAt(endpoint, key))) {
      call.enrol('endpoint', callback);
      for (const [name, schema] of schemas) {
        call.attach(callback, `sanitizer of ${name}`, sanitizerOf(schema) ?? UNKNOWN);
        call.attach(callback, `validator of ${name}`, partAt(schema, 'validate_callback'));
      }
    }
  }
  return UNKNOWN;
}

const parameter: CallModel = {
  evaluate(call) {
    const name = onlyConstant(call.arg(0));
    const validator = call.attached(`validator of ${name}`);
    const sanitizer = call.attached(`sanitizer of ${name}`);
    const valid = validator ? call.approvedBy(validator, call.source('request')) : call.source('request');
    return sanitizer ? call.invoke(sanitizer, [valid]) : valid;
  },
};

export const rest: Model = {
  functions: { register_rest_route: { evaluate: register } },
  roles: {
    endpoint: { parameter: (position, passing) => (position === 0 ? passing.instance('WP_REST_Request') : undefined) },
  },
  classes: {
    WP_REST_Request: {
      methods: {
        ...each('get_param offsetGet', parameter),
        get_file_params: { evaluate: uploads },
        ...each(
          'get_params get_query_params get_body_params get_json_params get_url_params get_body get_header get_headers get_header_as_array',
          source('request'),
        ),
        ...each(
          'set_param offsetSet set_query_params set_body_params set_body get_route get_method get_attributes',
          CLEAN,
        ),
      },
    },
  },
};
