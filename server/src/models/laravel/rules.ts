/* What is left of input that has passed validation rules. */
import {
  arrayOf,
  beginningOf,
  constant,
  definite,
  each,
  EMPTY_ARRAY,
  joinAll,
  mapElements,
  modify,
  ofType,
  onlyConstant,
  partAt,
  shapeOf,
  tupleOf,
  Type,
  UNSET,
  withPart,
  type Call,
  type Scalar,
  type Value,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo, startingWith, through } from '../php/characters';
import { withMatch } from '../php/patterns';
import { readPattern } from '../php/regex';
import { picked } from './keys';
import { asValidUrl, WORDS } from './strings';
import { UPLOAD } from './uploads';

type Narrowing = (call: Call, value: Value, parameters: string) => Value;

/** Laravel takes `alpha_num`, `alphaNum` and `AlphaNum` alike. */
const NARROWINGS: Record<string, Narrowing | undefined> = {
  ...each<Narrowing>(
    `int integer numeric decimal digits digitsbetween mindigits maxdigits multipleof bool boolean accepted declined in
    uuid ulid ip ipv4 ipv6 macaddress hexcolor timezone date dateformat prohibited missing`,
    () => ofType(Type.String),
  ),
  ...each<Narrowing>('file image mimes mimetypes extensions dimensions', (call) => call.instance(UPLOAD)),
  ...each<Narrowing>('alpha alphanum alphadash', (call, value) => through(call, WORDS)(value)),
  base64: (call, value) => through(call, limitedTo(`${LETTERS}${DIGITS}+/=`))(value),
  url: (call, value) => asValidUrl(call)(value),
  startswith: (call, value, starts) => joinAll(starts.split(',').map((start) => startingWith(call, start)(value))),
  regex(call, value, written) {
    const pattern = readPattern(written);
    return pattern ? withMatch(call, pattern)(value) : value;
  },
};

/** The rules that are objects, each with a rule that says as much. */
const RULE_CLASSES: Record<string, string | undefined> = {
  ...each('in enum date numeric', 'in'),
  ...each('file imagefile dimensions', 'file'),
};

/** Rules whose last parameters are computed, as in `'integer|max:' . $max`. */
export const OPEN_RULES = /^[a-z_]+(?:[|:,][\w.]+)*[:,]$/;

function ruleText(rule: Value): Scalar | undefined {
  // Of the last rule, the name is known and not the parameters.
  return onlyConstant(rule) ?? beginningOf(rule)?.replace(/(?<=^|\|)starts_with:[^|]*$/, '');
}

function ruleOf(rule: Value): string | undefined {
  const text = ruleText(rule);
  if (typeof text === 'string') return text;
  const names = rule.classes.flatMap((key) => /^=?illuminate\\validation\\rules\\(\w+)$/.exec(key)?.[1] ?? []);
  return rule.type === Type.Object ? names.map((name) => RULE_CLASSES[name]).find(Boolean) : undefined;
}

/** A method's result has lost its strings, and its code does not show which objects it makes. */
export function withChoices(written: Value, returned: Value): Value {
  return [...shapeOf(returned).known].reduce((rules, [key, field]) => {
    const objects = [field, ...shapeOf(field).known.values()].filter(
      (rule) => rule.type === Type.Object && ruleOf(rule),
    );
    const own = rulesIn(partAt(rules, key)).map(constant);
    return objects.length > 0 ? withPart(rules, key, tupleOf([...own, ...objects])) : rules;
  }, written);
}

/** Rules that only may be there do not count. */
function rulesIn(field: Value): string[] {
  const text = ruleText(field);
  if (typeof text === 'string') return text.split('|');
  return [field, ...shapeOf(field).known.values()].flatMap((rule) => ruleOf(rule) ?? []);
}

/** `isResult`: the field is read from the validator's result, which lacks it if it is excluded. */
function afterRules(call: Call, field: Value, rules: readonly string[], isResult: boolean): Value {
  let value = field;
  for (const rule of rules) {
    const [, written = '', parameters = ''] = /^([^:]*):?(.*)/s.exec(rule) ?? [];
    const name = written.replace(/[\s_-]/g, '').toLowerCase();
    if (name === 'exclude' && isResult) return UNSET;
    // The rules that follow may not have run, and the request still has the field.
    if (name.startsWith('exclude') && !isResult) break;
    if (Object.hasOwn(NARROWINGS, name)) value = NARROWINGS[name]?.(call, value, parameters) ?? value;
  }
  return value;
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

/** The request's rules are kept as a variable of the caller's, so that they hold only on the paths that check them. */
const CHECKED = '__validated_rules';

export function noteChecked(call: Call, rules: Value): void {
  const all = new Map([...shapeOf(rulesSoFar(call)).known, ...shapeOf(rules).known]);
  call.setVariables(arrayOf(new Map([[CHECKED, arrayOf(all)]])), true);
}

export function rulesSoFar(call: Call): Value {
  const rules = call.variable(CHECKED);
  return rules.type === Type.Array ? rules : EMPTY_ARRAY;
}
