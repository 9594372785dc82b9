/* What an HTMLForm hands to the code that processes it, once each field has passed its validation. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  Guess,
  partAt,
  tupleOf,
  Type,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { typesOf } from './forms';
import { inNamespace } from './names';

const DATA = '{data}';

/** These admit only numbers, times or their own options. `namespaceselect` and `combobox` check nothing. */
const CHECKED = new Set(
  `select radio multiselect limitselect check toggle int float sizefilter checkmatrix language date time datetime
   expiry namespacesmultiselect info submit button edittools file`.split(/\s+/),
);

function submitted(call: Call, field: Value): Value {
  const types = typesOf(call, field);
  if (types.some((type) => CHECKED.has(type))) return UNKNOWN;
  const hasOwnCheck = ['validation-callback', 'filter-callback', 'exists'].some(
    (key) => partAt(field, key).type !== Type.Unset,
  );
  const isPlain = partAt(field, 'type').type !== Type.Unset && types.length > 0 && !types.includes('cloner');
  return isPlain && !hasOwnCheck ? call.source('request') : withGuess(call.source('request'), Guess.WeakCheck);
}

function dataFor(call: Call, fields: Value): Value {
  const known = fields.shape?.known;
  if (!known?.size) return withGuess(call.source('request'), Guess.WeakCheck);
  return arrayOf(new Map([...known].map(([name, field]) => [name, submitted(call, field)])));
}

function submit(call: Call, callback: Value, data: Value): void {
  call.publish('submitted form', [callback], tupleOf([data, call.instance('HTMLForm')]));
}

const form: Record<string, CallModel> = {
  __construct: { ...CLEAN, evaluate: (call) => void call.setField(call.owner, DATA, dataFor(call, call.arg(0))) },
  factory: { evaluate: (call) => call.construct(constant('HTMLForm'), [call.arg(1)]) },
  setSubmitCallback: {
    ...CLEAN,
    returns: 'static',
    evaluate: (call) => void submit(call, call.arg(0), call.field(call.owner, DATA)),
  },
};

export const formData: Model = {
  classes: [
    inNamespace('MediaWiki\\HTMLForm', 'HTMLForm', form),
    each('HTMLForm MediaWiki\\HTMLForm\\HTMLForm', { isGeneric: true }),
  ],
  roles: {
    'form fields': {
      returns: (call) =>
        submit(call, tupleOf([call.variable('this'), constant('onSubmit')]), dataFor(call, call.arg(0))),
    },
  },
  rolesOf: ({ name, lineage }) =>
    name.toLowerCase() === 'getformfields' && lineage.some((each) => /(?:^|\\)form(?:specialpage|action)$/.test(each))
      ? ['form fields']
      : [],
};
