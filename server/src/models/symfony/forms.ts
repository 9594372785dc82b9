/* Symfony's forms. A form and its builder are one object here, with a property for each field that is added. */
import {
  CLEAN,
  constant,
  each,
  gives,
  isDefinite,
  join,
  listOf,
  modify,
  onlyConstant,
  partAt,
  shapeOf,
  source,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { chains, inNamespace } from '../psr/tables';
import { constrained } from './constraints';
import { UPLOAD } from './request';

const NAMESPACE = 'Symfony\\Component\\Form\\';
const FORM = `${NAMESPACE}FormInterface`;
const BUILDER = `${NAMESPACE}FormBuilderInterface`;
export const FORM_FACTORY = `${NAMESPACE}FormFactoryInterface`;
const BUILT_FORM = `${NAMESPACE}FormWithItsBuilder`;
const CHOSEN_FIELD = `${NAMESPACE}FieldWithoutText`;
const FILE_FIELD = `${NAMESPACE}FieldWithUploads`;
const DATA = 'bound object';

/** `loose` is text that is not written to the property of its name. `other` is a type of the project's. */
type Sort = 'text' | 'loose' | 'chosen' | 'file' | 'other';

const TEXT_TYPES = 'Text Textarea Email Password Search Url Tel Color Range Hidden'.split(' ');
/** Their data is one of the choices, or is parsed into a number, a flag or an object. */
const CHOSEN_TYPES = `Choice Entity Enum Country Currency Language Locale Timezone Checkbox Radio Integer Number Money
  Percent Date DateTime DateInterval Time Birthday Week Uuid Ulid Submit Button Reset`.split(/\s+/);

function sortOf(type: Value, options: Value): Sort {
  const name = onlyConstant(type);
  const builtIn = /^Symfony\\.*\\(\w+)Type$/.exec(String(name))?.[1] ?? '';
  if (CHOSEN_TYPES.includes(builtIn)) return 'chosen';
  if (builtIn === 'File') return 'file';
  // Without a type, the form guesses one from the property.
  if (name !== null && !TEXT_TYPES.includes(builtIn)) return 'other';
  const mapped = partAt(options, 'mapped');
  const isElsewhere = isDefinite(partAt(options, 'property_path')) || truthOf(partAt(options, 'disabled')) === true;
  return isElsewhere || (isDefinite(mapped) && truthOf(mapped) === false) ? 'loose' : 'text';
}

const add: CallModel = {
  returns: 'static',
  evaluate(call) {
    const names = stringsOf(call.arg(0));
    const fields = names.length > 0 ? names.map((name) => `${sortOf(call.arg(1), call.arg(2))} ${name}`) : ['other *'];
    // Only the property's name matters, but one without input in it would be forgotten.
    for (const field of fields) call.setField(call.owner, field, call.source('request'));
    return undefined;
  },
};

function fieldsOf(call: Call, ...sorts: readonly Sort[]): string[] {
  return [...shapeOf(call.toArray(call.owner)).known.keys()].flatMap((field) => {
    const [sort, name = ''] = field.split(' ');
    return sorts.some((each) => each === sort) ? [name] : [];
  });
}

function chosenFields(call: Call): string[] {
  const open = fieldsOf(call, 'text', 'loose', 'file', 'other');
  return fieldsOf(call, 'chosen').filter((name) => !open.includes(name));
}

/** Writes the fields of text to the form's object, through its setters if it has them. */
const submits: CallModel = {
  returns: 'static',
  evaluate(call) {
    const data = call.field(call.owner, DATA);
    for (const name of data.classes.length > 0 ? fieldsOf(call, 'text') : []) {
      const text = constrained(call, data, name, call.text(call.source('request')));
      if (!call.invokeMagic(data, `set${name.replaceAll('_', '')}`, [text])) call.setField(data, name, text);
    }
    return undefined;
  },
};

function uploads(call: Call): Value {
  return join(call.instance(UPLOAD), listOf(call.instance(UPLOAD)));
}

function dataOf(call: Call): Value {
  const data = call.field(call.owner, DATA);
  const isAllKnown = fieldsOf(call, 'other').length === 0 && fieldsOf(call, 'text', 'chosen').length > 0;
  if (data.classes.length > 0 && isAllKnown) return data;
  const input = chosenFields(call).reduce((all, name) => withPart(all, name, UNKNOWN), call.source('request'));
  const withUploads = fieldsOf(call, 'file').reduce((all, name) => withPart(all, name, uploads(call)), input);
  return modify(withUploads, { type: Type.Any });
}

const child: CallModel = {
  evaluate(call) {
    const name = stringsOf(call.arg(0)).join();
    if (fieldsOf(call, 'file').includes(name)) return call.instance(FILE_FIELD);
    return call.instance(chosenFields(call).includes(name) ? CHOSEN_FIELD : FORM);
  },
};

/** The form's type, if the call names one, stands before its data. */
export function createsForm(dataAt: number): CallModel {
  return {
    evaluate(call) {
      const form = call.construct(constant(BUILT_FORM), []);
      call.setField(form, DATA, call.arg(dataAt));
      for (const type of dataAt > 0 ? stringsOf(call.arg(dataAt - 1)) : [])
        call.invokeMagic(call.instance(type), 'buildForm', [form, UNKNOWN]);
      return form;
    },
  };
}

export const forms: Model = {
  methodNamed: chains({ [BUILDER]: /^(?:set|add|reset|remove$)/ }),
  classes: {
    [FORM_FACTORY]: {
      methods: {
        ...each('create createBuilder', createsForm(1)),
        ...each('createNamed createNamedBuilder', createsForm(2)),
      },
    },
    [BUILDER]: { methods: { add, getForm: gives(FORM), ...each('create get', gives(BUILDER)) } },
    [FORM]: {
      methods: {
        add,
        ...each('handleRequest submit', submits),
        ...each('getData getNormData', { evaluate: dataOf }),
        ...each('getViewData getExtraData', source('request')),
        ...each('get offsetGet', child),
        ...each('getParent getRoot', gives(FORM)),
        all: gives(`${FORM}[]`),
        ...each('setData remove addError', gives('static')),
        createView: CLEAN,
      },
    },
    [`${NAMESPACE}Form`]: { parents: [FORM] },
    [BUILT_FORM]: { parents: [FORM, BUILDER], methods: { '{state}': CLEAN, getForm: gives('static') } },
    [FILE_FIELD]: { parents: [FORM], methods: each('getData getNormData', { evaluate: uploads }) },
    [CHOSEN_FIELD]: { parents: [FORM], methods: each('getData getNormData', CLEAN) },
    ...each(inNamespace(NAMESPACE, 'FormEvent Event\\SubmitEvent Event\\PostSubmitEvent'), {
      methods: { getForm: gives(FORM) },
    }),
    [`${NAMESPACE}Event\\PreSubmitEvent`]: { methods: { getForm: gives(FORM), getData: source('request') } },
  },
};
