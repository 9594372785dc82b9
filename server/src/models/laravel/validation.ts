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
import { only } from './keys';
import { asValidatedInput } from './requests';
import { checked, noteChecked, OPEN_RULES, validated } from './rules';

const RULES = 'Illuminate\\Validation\\Rules\\';
const VALIDATOR = 'Illuminate\\Validation\\Validator';

function made(call: Call): Value {
  const [data, rules] = [call.arg(0), call.arg(1)];
  const validator = withHidden(call.instance(VALIDATOR), 'validated', validated(call, data, rules));
  const isOfRequest = data.taints.some(isFreshInput);
  return withHidden(
    withHidden(validator, 'valid', checked(call, data, rules)),
    'request rules',
    isOfRequest ? rules : EMPTY_ARRAY,
  );
}

/** Whoever asks for the outcome is taken to act on it. */
function run(call: Call, validator = call.receiver ?? UNKNOWN): Value {
  noteChecked(call, hiddenPart(validator, 'request rules') ?? EMPTY_ARRAY);
  return hiddenPart(validator, 'validated') ?? UNKNOWN;
}

export const validation: Model = {
  beginnings: OPEN_RULES,
  functions: { validator: { evaluate: made } },
  ...modelOf([
    {
      names: [...facade('Validator'), 'Illuminate\\Validation\\Factory', 'Illuminate\\Contracts\\Validation\\Factory'],
      methods: { make: { evaluate: made }, validate: { evaluate: (call) => run(call, made(call)) } },
    },
    {
      names: [VALIDATOR, 'Illuminate\\Contracts\\Validation\\Validator'],
      methods: {
        ...each<CallModel>('validate validated validateWithBag', { evaluate: (call) => run(call) }),
        // It has the fields without rules too.
        valid: { evaluate: (call) => hiddenPart(call.owner, 'valid') ?? UNKNOWN },
        safe: { evaluate: (call) => asValidatedInput(call, only(run(call), call.args)) },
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
        ...each('file imageFile dimensions', gives(`${RULES}File`)),
      },
      otherwise: () => CLEAN,
    },
    // Their methods only narrow them further.
    ...['In', 'Enum', 'Date', 'Numeric', 'File'].map((name) => ({
      names: [RULES + name],
      otherwise: () => gives(RULES + name),
    })),
  ]),
};
