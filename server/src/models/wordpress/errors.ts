/* `WP_Error`, which functions return in place of their result. */
import {
  asInstance,
  CLEAN,
  each,
  elementsOf,
  join,
  listOf,
  mapOf,
  modify,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';

export const isError = (entry: string): boolean => /^=?wp_error$/.test(entry);

function asError(call: Call, value: Value): Value {
  const known = value.classes.filter(isError);
  return modify(asInstance(value), { classes: known.length > 0 ? known : call.instance('WP_Error').classes });
}

function withoutError(value: Value): Value {
  const classes = value.classes.filter((entry) => !isError(entry));
  return classes.length === value.classes.length
    ? value
    : modify(value, { classes, objects: classes.length > 0 ? value.objects : [] });
}

/** Messages and data are kept by their code, in the properties that WordPress has for them. */
function add(call: Call): Value {
  const [error, code] = [call.owner, call.text(call.arg(0))];
  call.setField(error, 'errors', join(call.field(error, 'errors'), mapOf(code, listOf(call.arg(1)))));
  call.setField(error, 'error_data', join(call.field(error, 'error_data'), mapOf(code, call.arg(2))));
  return UNKNOWN;
}

const messages = (call: Call, error = call.owner): Value => elementsOf(call.field(error, 'errors'));

/** What is shown of a text or an error. */
export function messageOf(call: Call, value: Value): Value {
  return value.type === Type.Object && value.classes.some(isError) ? messages(call, value) : value;
}

export const errors: Model = {
  functions: {
    is_wp_error: {
      returns: 'bool',
      guard: (call) => ({ position: 0, whenTrue: (value) => asError(call, value), whenFalse: withoutError }),
    },
  },
  classes: {
    WP_Error: {
      isGeneric: true,
      methods: {
        ...each<CallModel>('__construct add', { evaluate: add }),
        get_error_messages: { evaluate: (call) => listOf(call.text(messages(call))) },
        get_error_message: { evaluate: (call) => call.text(messages(call)) },
        get_error_data: { evaluate: (call) => join(UNKNOWN, elementsOf(call.field(call.owner, 'error_data'))) },
        ...each('get_error_code get_error_codes has_errors', CLEAN),
      },
    },
  },
};
