/* Validators that are made by hand, and rules that are objects. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  EMPTY_ARRAY,
  gives,
  hiddenPart,
  isFreshInput,
  ofType,
  shapeOf,
  stringsOf,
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
import { asValidatedInput, WHOLE_QUERY } from './requests';
import { checked, CHECKED, noteChecked, OPEN_RULES, validated } from './rules';

const RULES = 'Illuminate\\Validation\\Rules\\';
const VALIDATOR = 'Illuminate\\Validation\\Validator';

function made(call: Call): Value {
  const [data, rules] = [call.arg(0), call.arg(1)];
  const isOfRequest = [data, ...shapeOf(data).known.values()].some(({ taints }) => taints.some(isFreshInput));
  const parts = {
    validated: validated(call, data, rules),
    valid: checked(call, data, rules),
    'request rules': isOfRequest ? rules : EMPTY_ARRAY,
    'kept as': constant(hiddenPart(data, WHOLE_QUERY) ? CHECKED.query : CHECKED.input),
    'data in': constant(call.variableAt(0) ?? null),
  };
  return Object.entries(parts).reduce((all, [name, part]) => withHidden(all, name, part), call.instance(VALIDATOR));
}

/** The variables that differ once the data has passed: the one that holds it, and that with the request's rules. */
function variablesOf(validator: Value): string[] {
  return ['kept as', 'data in'].flatMap((name) => stringsOf(hiddenPart(validator, name) ?? UNKNOWN));
}

function run(call: Call, validator = call.owner): Value {
  const [rulesIn, dataIn] = variablesOf(validator);
  noteChecked(call, hiddenPart(validator, 'request rules') ?? EMPTY_ARRAY, rulesIn);
  const valid = hiddenPart(validator, 'valid');
  if (dataIn !== undefined && valid) call.setVariables(arrayOf(new Map([[dataIn, valid]])), true);
  return hiddenPart(validator, 'validated') ?? UNKNOWN;
}

/** Whoever asks for the outcome is taken to act on it. Where it is a failure, the data is as it was. */
function tells(failure: 'whenTrue' | 'whenFalse'): CallModel {
  return {
    evaluate(call) {
      const before = variablesOf(call.owner).map((name) => [name, call.variable(name)] as const);
      run(call);
      for (const [name, value] of before) call.guardVariable(name, { [failure]: () => value });
      return ofType(Type.Bool);
    },
  };
}

const RULE_OBJECTS = {
  In: 'in enum',
  Date: 'date dateTime',
  Numeric: 'numeric',
  File: 'file imageFile dimensions',
  Exists: 'exists',
  AnyOf: 'anyOf',
  StringRule: 'string',
  ExcludeIf: 'excludeIf excludeUnless',
};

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
        fails: tells('whenTrue'),
        passes: tells('whenFalse'),
        // A function that does not ask whether it has failed finds out from these.
        ...each<CallModel>('errors messages', {
          ...CLEAN,
          evaluate: (call) =>
            void (call.writtenCalls().some(({ name }) => /^(?:fails|passes)$/.test(name)) || run(call)),
        }),
        ...each<CallModel>('after sometimes stopOnFirstFailure setAttributeNames', {
          evaluate: (call) => call.receiver,
        }),
      },
      otherwise: () => CLEAN,
    },
    {
      names: ['Illuminate\\Validation\\Rule'],
      methods: Object.fromEntries(
        Object.entries(RULE_OBJECTS).flatMap(([name, methods]) => Object.entries(each(methods, gives(RULES + name)))),
      ),
      otherwise: () => CLEAN,
    },
    // Their methods only narrow them further.
    ...[...Object.keys(RULE_OBJECTS), 'Enum'].map((name) => ({
      names: [RULES + name],
      otherwise: () => gives(RULES + name),
    })),
  ]),
};
