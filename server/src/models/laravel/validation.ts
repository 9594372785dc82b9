/* Validators that are made by hand, and rules that are objects. */
import {
  CLEAN,
  each,
  EMPTY_ARRAY,
  gives,
  hiddenPart,
  isFreshInput,
  ofType,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { facade, modelOf } from './classes';
import { asValidatedInput } from './requests';
import { noteChecked, validated } from './rules';

const RULES = 'Illuminate\\Validation\\Rules\\';
const VALIDATOR = 'Illuminate\\Validation\\Validator';

function made(call: Call): Value {
  const [data, rules] = [call.arg(0), call.arg(1)];
  const validator = withHidden(call.instance(VALIDATOR), 'validated', validated(call, data, rules));
  const isOfRequest = data.taints.some(isFreshInput);
  return withHidden(validator, 'request rules', isOfRequest ? rules : EMPTY_ARRAY);
}

/** Whoever asks for the outcome is taken to act on it. */
function run(call: Call, validator = call.receiver ?? UNKNOWN): Value {
  noteChecked(call, hiddenPart(validator, 'request rules') ?? EMPTY_ARRAY);
  return hiddenPart(validator, 'validated') ?? UNKNOWN;
}

export const validation: Model = {
  functions: { validator: { evaluate: made } },
  ...modelOf([
    {
      names: [...facade('Validator'), 'Illuminate\\Validation\\Factory', 'Illuminate\\Contracts\\Validation\\Factory'],
      methods: { make: { evaluate: made }, validate: { evaluate: (call) => run(call, made(call)) } },
    },
    {
      names: [VALIDATOR, 'Illuminate\\Contracts\\Validation\\Validator'],
      methods: {
        ...each<CallModel>('validate validated validateWithBag valid', { evaluate: (call) => run(call) }),
        safe: { evaluate: (call) => asValidatedInput(call, run(call)) },
        ...each<CallModel>('fails passes', { evaluate: (call) => (run(call), ofType(Type.Bool)) }),
        ...each<CallModel>('after sometimes stopOnFirstFailure setAttributeNames', {
          evaluate: (call) => call.receiver,
        }),
      },
      otherwise: () => CLEAN,
    },
    {
      names: ['Illuminate\\Validation\\Rule'],
      methods: {
        ...each('in enum', gives(`${RULES}In`)),
        ...each('date dateTime', gives(`${RULES}Date`)),
        numeric: gives(`${RULES}Numeric`),
      },
      otherwise: () => CLEAN,
    },
    // Their methods only narrow them further.
    { names: ['In', 'Enum', 'Date', 'Numeric'].map((name) => RULES + name), otherwise: () => gives('static') },
  ]),
};
