/* Models: what `load()` puts into their attributes, and what `validate()` leaves there. */
import {
  appended,
  CLEAN,
  constant,
  definite,
  each,
  elementsOf,
  EMPTY_ARRAY,
  isDefinite,
  isIntegerKey,
  join,
  joinAll,
  Kind,
  knownElements,
  listOf,
  mapOf,
  ofType,
  onlyConstant,
  partAt,
  shapeOf,
  shortName,
  someTaint,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  UNSET,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { isA } from '../kit/classes';
import type { Tables } from '../sql/tables';
import { attributesOf, eachClassOf, namesSet, saveRow, tablesOf, valueAt } from './attributes';
import { BASE_RECORD, DYNAMIC_MODEL, MODEL } from './names';
import { assignProperty, declaredNamesOf, fieldOf, plainProperty, reads, SETS_FIELD } from './objects';
import { attributesIn, rulesFor, rulesIn, rulesOf, safeAttributes, type Rule } from './rules';
import { afterRules, takesFile } from './validators';

const BOOLEAN = ofType(Type.Bool);
/** The fields in which a model keeps its messages, and the rules that are added to it. */
const ERRORS = '{errors}';
const ADDED = '{rules}';

function allRules(call: Call, model: Value): Rule[] {
  const added = call.fieldsSet(model).get(ADDED);
  const rules = [...rulesOf(call, model), ...(added ? rulesIn(added) : [])];
  // The rules may be a subclass's, which a caller knows.
  if (rules.length === 0) call.runsByName(model);
  return rules;
}

/** Nothing tells which object it is, so what it is given cannot be followed to its `save()`. */
export function isAnyObject({ objects, taints }: Value): boolean {
  return objects.every((id) => id === 0) && !taints.some(({ origin }) => origin.isFollowed);
}

/** For a value that is taken to be validated and saved later. */
export function saveAhead(call: Call, tables: Tables, record: Value, row: ReadonlyMap<string, Value>): void {
  const rules = rulesOf(call, record);
  const checked = [...row].map(
    ([name, value]) => [name, afterRules(call, value, rulesFor(rules, name), record)] as const,
  );
  saveRow(call, tables, record, new Map(checked));
}

export function knownAttributes(call: Call, tables: Tables, model: Value): string[] {
  const columns = isA(call, model, BASE_RECORD)
    ? tablesOf(call, model).flatMap((table) => tables.columnsOf(call, table))
    : [];
  return [
    ...columns.flatMap(({ name, holdsNoText }) => (holdsNoText ? [] : name)),
    ...attributesIn(rulesOf(call, model)),
    ...namesSet(call, model),
  ];
}

export function setAttributes(call: Call, tables: Tables, models: Value, values: Value, isSafeOnly = true): void {
  if (!someTaint(values)) return;
  for (const model of eachClassOf(models)) {
    const declared = (): string[] => call.propertiesOf(model).flatMap(({ name, isPublic }) => (isPublic ? name : []));
    const all = (): string[] => [
      ...new Set([...knownAttributes(call, tables, model), ...declared(), ...shapeOf(values).known.keys()]),
    ];
    const rules = allRules(call, model);
    // Where nothing names the columns, any key may be one.
    if (!isSafeOnly && all().length === 0 && isA(call, model, BASE_RECORD))
      tables.save(call, tablesOf(call, model), values);
    const names = isSafeOnly ? safeAttributes(call, model, rules, all) : all();
    // The application replaces a file's attribute with the upload, or with the name that it gives to that.
    const valueOf = (name: string): Value =>
      rulesFor(rules, name).some(takesFile)
        ? call.unjudged(partAt(values, name), Kind.Input, 'the rule for a file')
        : partAt(values, name);
    const given = new Map(names.map((name) => [name, valueOf(name)] as const).filter(([, value]) => someTaint(value)));
    for (const [name, value] of given)
      assignProperty(call, model, name, isDefinite(value) ? value : join(value, fieldOf(call, model, name)));
    if (
      isAnyObject(model) &&
      isA(call, model, BASE_RECORD) &&
      call.writtenCallees().some((name) => /save|update/i.test(name))
    )
      saveAhead(call, tables, model, given);
  }
}

/** The part of the data that a form's name picks. */
function scoped(call: Call, model: Value, data: Value, given: Value): Value {
  const named = onlyConstant(given) === null ? call.returnedLiteral(model, 'formName') : given;
  const names = named ? stringsOf(named) : declaredNamesOf(call, model).map(shortName);
  if (names.length === 0) return join(data, elementsOf(data));
  return joinAll(names.map((name) => (name === '' ? data : partAt(data, name))));
}

/** Whoever validates is taken to act on the outcome. Returns what is left, since an object that may be one of several keeps its old values. */
export function validate(call: Call, models: Value, only: Value = UNSET): Map<string, Value> {
  const listed = (knownElements(only) ?? [only]).flatMap(stringsOf);
  const narrowed = new Map<string, Value>();
  call.invokeMagic(models, 'beforeValidate');
  for (const model of eachClassOf(models)) {
    const rules = allRules(call, model);
    const set = call.fieldsSet(model);
    for (const name of attributesIn(rules).filter((each) => listed.length === 0 || listed.includes(each))) {
      const value = fieldOf(call, model, name);
      const checked = afterRules(call, value, rulesFor(rules, name), model);
      if (checked === value) continue;
      narrowed.set(name, checked);
      // A record that has been given no value still has that of its column.
      call.setField(model, name, isDefinite(set.get(name) ?? UNSET) ? checked : join(checked, UNSET));
    }
  }
  call.invokeMagic(models, 'afterValidate');
  return narrowed;
}

const errors = (shaped: (message: Value) => Value): CallModel => ({
  evaluate: (call) => shaped(errorsOf(call, call.owner)),
});

export const errorsOf = (call: Call, model: Value): Value => call.text(call.field(model, ERRORS));

function addError(call: Call, message: Value): Value {
  if (someTaint(message)) call.setField(call.owner, ERRORS, join(errorsOf(call, call.owner), call.text(message)));
  return UNKNOWN;
}

function addRules(call: Call, model: Value, rules: Value): Value {
  call.setField(model, ADDED, appended(call.fieldsSet(model).get(ADDED) ?? EMPTY_ARRAY, rules));
  return model;
}

function defineAttributes(call: Call): Value {
  for (const [key, value] of shapeOf(call.arg(0)).known)
    if (!isIntegerKey(key)) call.setField(call.owner, key, definite(value));
  return UNKNOWN;
}

function validateData(call: Call): Value {
  const model = addRules(call, call.construct(constant(DYNAMIC_MODEL), [call.arg(0)]), call.arg(1));
  for (const name of attributesIn(rulesIn(call.arg(1))))
    call.setField(model, name, definite(partAt(call.arg(0), name)));
  validate(call, model);
  return model;
}

const allErrors: CallModel = {
  evaluate: (call) =>
    errors((message) =>
      isDefinite(call.arg(0)) && call.name === 'getErrors' ? listOf(message) : mapOf(UNKNOWN, listOf(message)),
    ).evaluate?.(call),
};
const firstErrors = errors((message) => mapOf(UNKNOWN, message));
export const ATTRIBUTES: CallModel = { evaluate: (call) => attributesOf(call, call.owner) };

export function forms(tables: Tables): Model {
  const methods: Methods = {
    load: {
      evaluate: (call) => (
        setAttributes(call, tables, call.owner, scoped(call, call.owner, call.arg(0), call.arg(1))),
        BOOLEAN
      ),
    },
    loadMultiple: {
      evaluate(call) {
        const models = elementsOf(call.arg(0));
        setAttributes(call, tables, models, elementsOf(scoped(call, models, call.arg(1), call.arg(2))));
        return BOOLEAN;
      },
    },
    setAttributes: {
      evaluate(call) {
        setAttributes(
          call,
          tables,
          call.owner,
          call.arg(0),
          truthOf(definite(call.arg(1))) !== false || !isDefinite(call.arg(1)),
        );
        return UNKNOWN;
      },
    },
    validate: { evaluate: (call) => (validate(call, call.owner, call.arg(0)), BOOLEAN) },
    validateMultiple: { evaluate: (call) => (validate(call, elementsOf(call.arg(0)), call.arg(1)), BOOLEAN) },
    ...each('getAttributes toArray getIterator', ATTRIBUTES),
    offsetGet: reads(valueAt),
    offsetSet: SETS_FIELD,
    addError: { evaluate: (call) => addError(call, call.arg(1)) },
    addErrors: { evaluate: (call) => addError(call, elementsOf(call.arg(0))) },
    getErrors: allErrors,
    ...each('getFirstErrors getErrorSummary', firstErrors),
    getFirstError: errors((message) => message),
    ...each<CallModel>('hasErrors isAttributeRequired isAttributeSafe isAttributeActive offsetExists', {
      returns: 'bool',
    }),
    ...each(
      'clearErrors setScenario getScenario getAttributeLabel getAttributeHint safeAttributes activeAttributes',
      CLEAN,
    ),
  };
  return {
    classes: {
      [MODEL]: {
        methods,
        properties: { attributes: ATTRIBUTES, errors: allErrors, firstErrors, scenario: CLEAN },
        writes: { attributes: { evaluate: (call) => void setAttributes(call, tables, call.owner, call.arg(1)) } },
      },
      [DYNAMIC_MODEL]: {
        methods: {
          __construct: { evaluate: defineAttributes },
          __get: reads(plainProperty),
          ...each('__set defineAttribute', SETS_FIELD),
          validateData: { evaluate: validateData },
          addRule: {
            evaluate(call) {
              const options = call.arg(2).shape ? call.arg(2) : EMPTY_ARRAY;
              return addRules(call, call.owner, withPart(withPart(options, '0', call.arg(0)), '1', call.arg(1)));
            },
          },
        },
      },
    },
  };
}
