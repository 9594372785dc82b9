/* Validators. Their rules are remembered for the function, and narrow the request's own arrays once they have run. */
import {
  arrayOf,
  arrayUnion,
  CLEAN,
  constant,
  each,
  EMPTY_ARRAY,
  gives,
  isDefinite,
  isFreshInput,
  modify,
  NOTHING,
  ofType,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  Type,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { adds } from '../kit/builders';
import { modelOf } from '../kit/classes';
import { CONTROLLER } from './actions';
import { checked, noteRules, OPEN_RULES, RAN_OTHER_RULES, stepsOf } from './rules';

export const VALIDATOR = 'CodeIgniter\\Validation\\Validation';
const RULES = 'rules of the validator';
const DATA = 'data of the validator';
const VALIDATED = 'validated data';
const REQUEST_ARRAYS = ['_POST', '_GET', '_REQUEST'];

function rulesSoFar(call: Call): Value {
  const rules = call.remembered(RULES);
  return rules.shape ? rules : EMPTY_ARRAY;
}

/** An array, or the name of a group in the configuration. */
function rulesAt(call: Call, position: number): Value {
  const [group] = stringsOf(call.arg(position));
  return group === undefined
    ? call.arg(position)
    : (call.declaredValue(call.instance('Config\\Validation'), group) ?? EMPTY_ARRAY);
}

function addRules(call: Call, rules: Iterable<readonly [string, Value]>): void {
  call.remember(RULES, arrayUnion(arrayOf(new Map(rules)), rulesSoFar(call)));
}

/** A field with its label and its rules, or a list of arrays that have the three. */
const setsRules = adds(undefined, (call) => {
  const listed = [...shapeOf(call.arg(0)).known.values()].map((row) => [partAt(row, 'field'), row] as const);
  const fields = [[call.arg(0), call.arg(2)] as const, ...listed];
  addRules(
    call,
    fields.flatMap(([field, rules]) => stringsOf(field).map((name) => [name, rules] as const)),
  );
});

/** Whoever asks for the outcome is taken to act on it. Where it is a failure, the data is as it was. */
function narrow(call: Call, variables: readonly string[], rules: Value): Value {
  for (const name of variables) {
    const before = call.variable(name);
    const after = checked(call, before, rules);
    if (after === before) continue;
    for (const [key, part] of shapeOf(after).known)
      if (part !== shapeOf(before).known.get(key)) call.setElement(name, constant(key), part);
    call.guardVariable(name, { whenFalse: () => before });
  }
  return ofType(Type.Bool);
}

/** The data may be the request's, which the function then reads again. */
function run(call: Call, rules: Value, dataAt?: number): Value {
  const isGiven = dataAt !== undefined && isDefinite(call.arg(dataAt));
  const data = isGiven ? call.arg(dataAt) : call.source('request');
  const valid = checked(call, data, rules);
  const names = [...shapeOf(rules).known.keys()].flatMap((name) => stepsOf(name).slice(0, 1));
  call.remember(
    VALIDATED,
    names.length > 0 ? arrayOf(new Map(names.map((name) => [name, partAt(valid, name)]))) : valid,
  );
  const holder = isGiven ? call.variableAt(dataAt) : undefined;
  return narrow(
    call,
    [...(holder === undefined ? [] : [holder]), ...(someTaint(data, isFreshInput) ? REQUEST_ARRAYS : [])],
    rules,
  );
}

const olderRun: CallModel = {
  evaluate(call) {
    const holders = stringsOf(call.remembered(DATA));
    noteRules(call, rulesSoFar(call));
    call.remember(RAN_OTHER_RULES, constant(shapeOf(rulesSoFar(call)).known.size === 0));
    return narrow(call, holders.length > 0 ? holders.filter(Boolean) : ['_POST'], rulesSoFar(call));
  },
};

const validated: CallModel = {
  evaluate(call) {
    const data = call.remembered(VALIDATED);
    // The rules have run in another function.
    return modify(someTaint(data) || data.shape ? data : call.unjudged(call.source('request')), { type: Type.Array });
  },
};

export const validation: Model = {
  beginnings: OPEN_RULES,
  items: {
    rules: {
      evaluate(call) {
        const names = stringsOf(partAt(call.arg(0), 'field'));
        noteRules(call, arrayOf(new Map(names.map((name) => [name, call.arg(0)]))));
        return NOTHING;
      },
    },
  },
  functions: {
    ...each('validation_errors validation_list_errors validation_show_error', CLEAN),
    // Only a field that has rules can have an error.
    form_error: { ...CLEAN, guard: () => ({ position: 0, whenTrue: () => ofType(Type.String) }) },
  },
  ...modelOf(
    [
      {
        names: ['CI_Form_validation'],
        methods: {
          set_rules: setsRules,
          set_data: adds(undefined, (call) => call.remember(DATA, constant(call.variableAt(0) ?? ''))),
          reset_validation: adds(undefined, (call) => call.remember(RULES, NOTHING)),
          run: olderRun,
          set_value: { evaluate: (call) => partAt(call.variable('_POST'), stringsOf(call.arg(0))[0] ?? '') },
          ...each('prep_url strip_image_tags encode_php_tags prep_for_form', {}),
        },
        otherwise: () => CLEAN,
      },
      {
        names: [VALIDATOR, `${VALIDATOR}Interface`],
        methods: {
          setRule: setsRules,
          setRules: adds(undefined, (call) => call.remember(RULES, call.arg(0))),
          ...each('withRequest reset', adds()),
          run: { evaluate: (call) => run(call, isDefinite(call.arg(1)) ? rulesAt(call, 1) : rulesSoFar(call), 0) },
          setRuleGroup: adds(undefined, (call) => call.remember(RULES, rulesAt(call, 0))),
          getValidated: validated,
        },
        otherwise: () => CLEAN,
      },
      {
        names: [CONTROLLER],
        methods: {
          validate: { evaluate: (call) => run(call, rulesAt(call, 0)) },
          validateData: { evaluate: (call) => run(call, rulesAt(call, 1), 0) },
        },
      },
    ],
    { [CONTROLLER]: { properties: { validator: gives(VALIDATOR) } } },
  ),
};
