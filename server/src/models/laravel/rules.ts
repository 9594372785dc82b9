/* What is left of input that has passed validation rules. */
import {
  arrayOf,
  Context,
  elementsOf,
  EMPTY_ARRAY,
  listOf,
  mapText,
  modify,
  ofType,
  onlyConstant,
  partAt,
  shapeOf,
  Type,
  withPart,
  type Call,
  type Value,
} from '../../plugin';
import { ASCII, limitedTo, safeIn, through } from '../php/characters';
import { withMatch } from '../php/patterns';
import { readPattern } from '../php/regex';

const HARMLESS =
  /^(?:int|integer|numeric|decimal|digits|digits_between|bool|boolean|accepted|declined|in|uuid|ulid|ip|ipv4|ipv6|mac_address|hex_color|timezone|date|date_format|file|image|mimes|prohibited|exclude)(?::|$)/;
export const WORDS = limitedTo(ASCII.replace(/[^\w-]/g, ''));

/** A rule that admits only a date, a number, or one of the program's own values. */
function isChoice({ type, classes }: Value): boolean {
  return (
    type === Type.Object &&
    classes.some((key) => /^=?illuminate\\validation\\rules\\(?:in|enum|date|numeric)$/.test(key))
  );
}

/** A method's result has lost its strings, and its code does not show which objects it makes. */
export function withChoices(written: Value, returned: Value): Value {
  const choices = [...shapeOf(returned).known].filter(([, field]) => rulesIn(field).includes('in'));
  return choices.reduce((rules, [key, field]) => withPart(rules, key, field), written);
}

/** Rules that only may be there do not count. */
function rulesIn(field: Value): string[] {
  const text = onlyConstant(field);
  if (typeof text === 'string') return text.split('|');
  const rules = [field, ...shapeOf(field).known.values()];
  return rules.map((rule) => (isChoice(rule) ? 'in' : onlyConstant(rule))).filter((rule) => typeof rule === 'string');
}

function afterRule(call: Call, value: Value, rule: string): Value {
  if (HARMLESS.test(rule)) return ofType(Type.String);
  if (/^alpha(?:_num|_dash)?(?::|$)/.test(rule)) return through(call, WORDS)(value);
  if (/^url(?::|$)/.test(rule)) return mapText(value, safeIn(Context.UrlScheme));
  const pattern = rule.startsWith('regex:') ? readPattern(rule.slice('regex:'.length)) : undefined;
  return pattern ? withMatch(call, pattern)(value) : value;
}

function narrowedAt(value: Value, [step, ...rest]: readonly string[], narrow: (field: Value) => Value): Value {
  if (step === undefined) return narrow(value);
  if (step === '*') return listOf(narrowedAt(elementsOf(value), rest, narrow));
  return modify(withPart(value, step, narrowedAt(partAt(value, step), rest, narrow)), { type: Type.Array });
}

/** All of `data`, with its fields narrowed by their rules. */
export function checked(call: Call, data: Value, rules: Value): Value {
  return [...shapeOf(rules).known].reduce(
    (all, [key, field]) =>
      narrowedAt(all, key.split('.'), (value) =>
        rulesIn(field).reduce((left, rule) => afterRule(call, left, rule), value),
      ),
    modify(data, { type: Type.Array }),
  );
}

/** Only the fields that have rules, if those are known. */
export function validated(call: Call, data: Value, rules: Value): Value {
  const all = checked(call, data, rules);
  const { known, rest } = shapeOf(rules);
  const names = [...known.keys()].map((key) => key.split('.')[0] ?? key);
  return rest.type !== Type.None || names.length === 0 || names.includes('*') ? all : picked(all, names);
}

export function picked(data: Value, names: readonly string[]): Value {
  return arrayOf(new Map(names.map((name) => [name, partAt(data, name)])));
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
