/* What is left of input that has passed validation rules. */
import {
  arrayOf,
  beginningOf,
  constant,
  definite,
  EMPTY_ARRAY,
  isDefinite,
  mapElements,
  modify,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  tupleOf,
  Type,
  UNSET,
  withPart,
  type Call,
  type Scalar,
  type Value,
} from '../../plugin';
import { picked } from './keys';
import { afterRule } from './narrowings';
import { afterOwnRule, isRuleObject, writtenAs } from './own-rules';

/** A text, or a closure or an object that is not Laravel's. */
type Rule = string | Value;

/** Rules whose last parameters are computed, as in `'integer|max:' . $max`. */
export const OPEN_RULES = /^[a-z_]+(?:[|:,][\w.]+)*[:,]$/;

function ruleText(rule: Value): Scalar | undefined {
  // Of the last rule, the name is known and not the parameters.
  return onlyConstant(rule) ?? beginningOf(rule)?.replace(/(?<=^|\|)(?:starts_with|ends_with|array):[^|]*$/, '');
}

function ruleOf(rule: Value): Rule | undefined {
  const text = ruleText(rule);
  if (typeof text === 'string') return text;
  return isRuleObject(rule) ? (writtenAs(rule) ?? rule) : undefined;
}

/** Rules that only may be there do not count. */
function rulesIn(field: Value): Rule[] {
  const text = ruleText(field);
  if (typeof text === 'string') return text.split('|');
  const listed = field.type & Type.Unset ? [] : [field, ...shapeOf(field).known.values()];
  return listed.flatMap((rule) => ruleOf(rule) ?? []);
}

/** A method's result has lost its strings, and its code does not show which objects it makes. */
export function withChoices(written: Value, returned: Value): Value {
  return [...shapeOf(returned).known].reduce((rules, [key, field]) => {
    const objects = [field, ...shapeOf(field).known.values()].filter(isRuleObject);
    const texts = rulesIn(partAt(rules, key)).flatMap((rule) => (typeof rule === 'string' ? [constant(rule)] : []));
    return objects.length > 0 ? withPart(rules, key, tupleOf([...objects, ...texts])) : rules;
  }, written);
}

/** `isResult`: the field is read from the validator's result, which lacks it if it is excluded. */
function afterRules(call: Call, field: Value, rules: readonly Rule[], isResult: boolean): Value {
  const parts = rules.map((rule) => /^([^:]*):?(.*)/s.exec(typeof rule === 'string' ? rule : '') ?? []);
  const names = parts.map(([, written = '']) => written.replace(/[\s_-]/g, '').toLowerCase());
  if (isResult && names.includes('exclude')) return UNSET;
  // The rules that follow may not have run, and the request still has the field.
  const end = isResult ? -1 : names.findIndex((name) => name.startsWith('exclude'));
  return rules.slice(0, end < 0 ? undefined : end).reduce<Value>((value, rule, at) => {
    if (typeof rule === 'string') return afterRule(call, value, names[at] ?? '', parts[at]?.[2] ?? '', names);
    return someTaint(value) ? afterOwnRule(call, value, rule) : value;
  }, field);
}

function narrowedAt(value: Value, [step, ...rest]: readonly string[], narrow: (field: Value) => Value): Value {
  if (step === undefined) return narrow(value);
  // The keys are still the client's.
  if (step === '*') return mapElements(value, (element) => narrowedAt(element, rest, narrow));
  return modify(withPart(value, step, narrowedAt(partAt(value, step), rest, narrow)), { type: Type.Array });
}

/** All of `data`, with its fields narrowed by their rules. */
export function checked(call: Call, data: Value, rules: Value, isResult = false): Value {
  return [...shapeOf(rules).known].reduce(
    (all, [key, field]) =>
      narrowedAt(all, key.split('.'), (value) =>
        afterRules(call, value, rulesIn(isResult && !key.includes('.') ? definite(field) : field), isResult),
      ),
    modify(data, { type: Type.Array }),
  );
}

/** Only the fields that have rules, if those are known. */
export function validated(call: Call, data: Value, rules: Value): Value {
  const all = checked(call, data, rules, true);
  const { known, rest } = shapeOf(rules);
  const names = [...known.keys()].map((key) => key.split('.')[0] ?? key);
  return rest.type !== Type.None || names.length === 0 || names.includes('*') ? all : picked(all, names);
}

/** The rules for one field, which is all that a read of it needs. */
export function rulesFor(rules: Value, key: Value): Value {
  const name = isDefinite(key) ? onlyConstant(key) : undefined;
  if (typeof name !== 'string' || name.startsWith('*')) return rules;
  const wanted = [name.replace(/\..*/s, ''), '*'];
  return arrayOf(new Map([...shapeOf(rules).known].filter(([field]) => wanted.includes(field.replace(/\..*/s, '')))));
}

/**
 * The request's rules are kept as variables of the caller's, so that they hold only on the paths that check them. A field
 * of the body hides that of the query, so rules for all input say nothing of the query.
 */
export const CHECKED = { input: '__validated_rules', query: '__validated_query' };

export function noteChecked(call: Call, rules: Value, variable = CHECKED.input): void {
  const all = new Map([...shapeOf(rulesSoFar(call, variable)).known, ...shapeOf(rules).known]);
  call.setVariables(arrayOf(new Map([[variable, arrayOf(all)]])), true);
}

export function rulesSoFar(call: Call, variable = CHECKED.input): Value {
  const rules = call.variable(variable);
  return rules.type === Type.Array ? rules : EMPTY_ARRAY;
}
