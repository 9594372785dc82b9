/* Forms: which of their fields take any text, and the state through which handlers get it. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  elementsOf,
  gives,
  Guess,
  isDefinite,
  join,
  Kind,
  knownElements,
  loosen,
  modify,
  NOTHING,
  onlyConstant,
  partAt,
  sink,
  stringsOf,
  Type,
  UNKNOWN,
  withGuess,
  withPart,
  type Call,
  type CallModel,
  type FunctionOutline,
  type Model,
  type Passing,
  type Surroundings,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { unlessRestricted } from './permissions';
import { nameOfFile } from './site';
import { saveConfig, saveVariable } from './stores';
import { childrenOf, core, isOn, namesIn, stringAt } from './values';

export const HANDLER = 'form handler';
const CONFIGURES = 'form of a plugin';
const FORM_STATE = core('Form\\FormStateInterface');

type Sort = 'text' | 'choice' | 'group';

/** Drupal checks these against their options or their format, or does not take them from the request. */
const CHOICES =
  /^(?:select|radios?|checkbox(?:es)?|tableselect|weight|value|number|range|date(?:time|list)?|color|machine_name|entity_autocomplete|(?:managed_)?file|language_select|submit|button|item|markup)$/;
const GROUPS = /^(?:fieldset|details|container|vertical_tabs|actions)$/;
const OWN_FIELDS = ['op', 'form_id', 'form_build_id', 'form_token'];
/** A form and its handlers mostly share a file. */
const fieldsName = ({ callerPath }: Surroundings, sort: Sort): string => `${sort} fields in ${callerPath}`;

/** What was typed into a field. A plugin's form is there to have it saved. */
function entered(surroundings: Surroundings): Value {
  const input = unlessRestricted(surroundings, surroundings.source('request'));
  return surroundings.roles.includes(CONFIGURES) ? withGuess(input, Guess.Stored) : input;
}

function sortOf(element: Value): Sort | undefined {
  const types = stringsOf(partAt(element, '#type'));
  if (types.length === 0) return undefined;
  const isNumber = stringsOf(elementsOf(partAt(element, '#element_validate'))).some((name) =>
    /integer|number|numeric/.test(name),
  );
  if (isNumber || types.every((type) => CHOICES.test(type))) return 'choice';
  return types.every((type) => GROUPS.test(type)) ? 'group' : 'text';
}

export function noteField(call: Call, name: string, element: Value): void {
  if (!element.shape) return;
  const sort = sortOf(element);
  if (sort) call.define(fieldsName(call, sort), constant(name));
  const [config, key] = stringAt(element, '#config_target')?.split(':') ?? [];
  if (sort === 'text' && key !== undefined) saveConfig(call, config, [key], entered(call));
  for (const [inner, child] of childrenOf(element)) noteField(call, inner, child);
}

function choicesIn(surroundings: Surroundings): string[] {
  const named = (sort: Sort): string[] => stringsOf(surroundings.constant(fieldsName(surroundings, sort)));
  const texts = named('text');
  return [...OWN_FIELDS, ...named('choice').filter((name) => !texts.includes(name))];
}

/** A field that is not seen is taken to hold text. A group has its fields below it if it is a `#tree`. */
function valuesIn(surroundings: Surroundings): Value {
  const input = modify(entered(surroundings), { type: Type.Array });
  const fields = choicesIn(surroundings).reduce((all, name) => withPart(all, name, UNKNOWN), input);
  const groups = stringsOf(surroundings.constant(fieldsName(surroundings, 'group')));
  return groups.reduce((all, name) => withPart(all, name, fields), fields);
}

/** A helper that is handed the state gets its values from its callers. Handlers that a form names are enrolled there. */
function rolesOf({ signature: { parameters, kind, isPublic }, name }: FunctionOutline): string[] {
  if (/^(?:submitConfigurationForm|blockSubmit)$/.test(name)) return [HANDLER, CONFIGURES];
  if (kind === 'method')
    return [
      ...(isPublic && /^form_?state$/i.test(parameters[1]?.name ?? '') ? [HANDLER] : []),
      ...(/Configuration|^blockValidate$/.test(name) ? [CONFIGURES] : []),
    ];
  const hasState = parameters[1]?.byReference === true || parameters[1]?.name === 'form_state';
  const isNamed = /_(?:submit|validate|alter)$/.test(name) && parameters.length <= 3;
  const isPlain =
    parameters.length === 2 && /^form$|^element$/.test(parameters[0]?.name ?? '') && /form$|callback$|ajax/.test(name);
  return hasState && (isNamed || isPlain) && parameters[0]?.name.match(/^form|^element/) ? [HANDLER] : [];
}

const enrols = (key: string): CallModel => ({
  evaluate: (call) => (call.enrol(HANDLER, elementsOf(partAt(call.arg(0), key))), UNKNOWN),
});
const NAMED_HANDLERS = Object.fromEntries(
  ['#submit', '#validate', '#element_validate'].map((key) => [key, enrols(key)]),
);

/** A validator of one element gets that, with its value. */
function elementFor(passing: Passing): Value | undefined {
  const isValidator = passing.parameter.name === 'element' && /validate/i.test(passing.signature.name);
  return isValidator ? arrayOf(new Map([['#value', entered(passing)]])) : undefined;
}

function handlers(stateFor: (passing: Passing) => Value | undefined): Model {
  return {
    rolesOf,
    items: NAMED_HANDLERS,
    roles: {
      [HANDLER]: {
        parameter: (position, passing) =>
          position === 0 ? elementFor(passing) : position === 1 ? stateFor(passing) : undefined,
        returns: (call) => childrenOf(call.arg(0)).forEach(([name, child]) => noteField(call, name, child)),
      },
    },
  };
}

/** The texts that a submitted element has, by the names under which they are saved. */
function submitted(call: Call, element: Value): [string, Value][] {
  return childrenOf(element).flatMap(([name, child]): [string, Value][] => {
    if (sortOf(child) === 'text') return [[name, entered(call)]];
    const inner = submitted(call, child);
    return isOn(partAt(child, '#tree')) ? [[name, arrayOf(new Map(inner))]] : inner;
  });
}

/** The further arguments go to the function that builds the form. */
const buildsForm: CallModel = {
  evaluate(call) {
    call.enrol(HANDLER, call.arg(0));
    if (call.args.length > 1 && call.hasCode(call.arg(0)))
      call.invoke(call.arg(0), [UNKNOWN, UNKNOWN, ...call.args.slice(1)]);
    return modify(UNKNOWN, { type: Type.Array });
  },
};

export const oldForms: Model = {
  ...handlers((passing) =>
    arrayOf(
      new Map([
        ['values', valuesIn(passing)],
        ['input', entered(passing)],
      ]),
    ),
  ),
  functions: {
    drupal_get_form: buildsForm,
    ...each('form_set_error form_error', sink(Kind.Html, '1')),
    // The question becomes the page's title as it is.
    confirm_form: { sinks: { 1: Kind.Html, 3: Kind.Html }, evaluate: (call) => loosen(call.arg(0)) },
    system_settings_form: {
      evaluate(call) {
        for (const [name, value] of submitted(call, call.arg(0))) saveVariable(call, [name], value);
        return loosen(call.arg(0));
      },
    },
  },
};

const setName = (key: Value): string => `value of the field ${(knownElements(key) ?? [key]).map(onlyConstant).join()}`;

/** The key is a name, or a list of names. */
function valueAt(call: Call): Value {
  const replaced = call.remembered(setName(call.arg(0)));
  if (replaced !== NOTHING && isDefinite(replaced)) return replaced;
  const path = (knownElements(call.arg(0)) ?? [call.arg(0)]).map((key) => String(onlyConstant(key)));
  if (choicesIn(call).some((name) => path.includes(name))) return join(UNKNOWN, loosen(call.arg(1)));
  const isGroup = stringsOf(call.constant(fieldsName(call, 'group'))).includes(path.at(-1) ?? '');
  return isGroup ? valuesIn(call) : join(entered(call), loosen(call.arg(1)));
}

export const newForms: Model = {
  ...handlers((passing) => (passing.parameter.type ? undefined : passing.instance(FORM_STATE))),
  ...modelOf([
    {
      names: namesIn(`${FORM_STATE} ${core('Form\\FormState Form\\SubformState Form\\SubformStateInterface')}`),
      methods: {
        getValue: { evaluate: valueAt },
        getValues: { evaluate: valuesIn },
        getUserInput: { evaluate: (call) => modify(entered(call), { type: Type.Array }) },
        setValue: { evaluate: (call) => (call.remember(setName(call.arg(0)), loosen(call.arg(1))), call.owner) },
        // What one step of a form keeps for the next.
        set: { evaluate: (call) => (call.save('form storage', storageKeys(call), call.arg(1)), call.owner) },
        get: { evaluate: (call) => join(UNKNOWN, call.load('form storage', storageKeys(call))) },
        ...each('cleanValues getCompleteFormState createForSubform', gives(FORM_STATE)),
      },
      otherwise: (name) => (name.startsWith('set') ? gives('static') : CLEAN),
    },
  ]),
};

function storageKeys(call: Call): string[] {
  const key = (knownElements(call.arg(0)) ?? [call.arg(0)]).map((each) => String(onlyConstant(each)));
  return [[nameOfFile(call.callerPath), ...key].join(' ')];
}
