/* What is left of a field that has passed its rules. */
import {
  AS_MARKUP,
  beginningOf,
  constant,
  each,
  isIntegerKey,
  joinAll,
  Kind,
  mapElements,
  mapText,
  modify,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type Flow,
  type Value,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo } from '../php/characters';
import { filtered } from '../php/filters';
import { flag } from '../php/flags';
import { withMatch } from '../php/patterns';
import { readPattern } from '../php/regex';
import { ENTITIES, WORDS, XSS_CLEAN } from './escapers';

type Narrowing = (call: Call, value: Value, parameter: string) => Value;

/** Rules whose last parameter is computed, as in `'integer|is_unique[a.b,id,' . $id . ']'`. */
export const OPEN_RULES = /^[a-z_]+(?:\|[a-z_]+(?:\[[^\]]*\])?)*\|[a-z_]+\[[^\]]*$/;

const by =
  (flow: Flow): Narrowing =>
  (_, value) =>
    mapText(value, flow);
const byFilter =
  (name: string): Narrowing =>
  (call, value) =>
    filtered(call, value, constant(flag(name)));
const byPattern: Narrowing = (call, value, written) => {
  const pattern = readPattern(written);
  return pattern ? withMatch(call, pattern)(value) : call.unjudged(value, Kind.Input, 'the rule regex_match');
};

/** In the older versions, any function with one parameter is a rule that changes the field. */
const NARROWINGS = new Map<string, Narrowing>(
  Object.entries({
    ...each<Narrowing>(
      `numeric is_numeric integer decimal is_natural is_natural_no_zero greater_than greater_than_equal_to less_than
      less_than_equal_to in_list hex timezone valid_date valid_cc_number intval floatval md5 sha1`,
      () => UNKNOWN,
    ),
    ...each('alpha alpha_numeric alpha_dash url_title', by(WORDS)),
    ...each('alpha_space alpha_numeric_space alpha_numeric_spaces', by(limitedTo(`${LETTERS}${DIGITS} `))),
    alpha_numeric_punct: by(limitedTo(`${LETTERS}${DIGITS} ~!#$%&*-_+=|:.`)),
    valid_base64: by(limitedTo(`${LETTERS}${DIGITS}+/=`)),
    ...each('valid_email valid_emails', byFilter('FILTER_VALIDATE_EMAIL')),
    valid_ip: byFilter('FILTER_VALIDATE_IP'),
    regex_match: byPattern,
    xss_clean: by(XSS_CLEAN),
    strip_tags: by(AS_MARKUP),
    ...each('htmlspecialchars htmlentities html_escape prep_for_form', by(ENTITIES)),
  }),
);

/** These ask for a size, a form that any attack fits into, or something of other fields. */
const NO_PROTECTION =
  /^(?:|required\w*|permit_empty|if_exist|field_exists|[lr]?trim|\w+_length|matches|differs|is_unique|not_in_list|string|is_array|valid_(?:url\w*|json)|prep_url|strto(?:lower|upper)|uc(?:first|words)|encode_php_tags|strip_image_tags)$/;

/** A text with `|` between the rules, a list of them, or either under the key `rules`. */
function rulesIn(field: Value): string[] {
  const written = shapeOf(field).known.has('rules') ? partAt(field, 'rules') : field;
  const textOf = (value: Value): string[] => {
    const texts = stringsOf(value);
    // Of several choices, only the rules that all have count.
    const [first = [], ...others] = (texts.length > 0 ? texts : [beginningOf(value) ?? '']).map((text) =>
      text.split(/\|(?![^[]*\])/),
    );
    return first.filter((rule) => others.every((rules) => rules.includes(rule)));
  };
  return [written, ...[...shapeOf(written).known].flatMap(([key, rule]) => (isIntegerKey(key) ? [rule] : []))].flatMap(
    textOf,
  );
}

/** A callback, or a rule of the application's own, cannot be judged. */
function afterRules(call: Call, field: Value, rules: readonly string[]): Value {
  return rules.reduce((value, rule) => {
    const [, name = '', parameter = ''] = /^\s*(\w*)(?:\[(.*)\])?/s.exec(rule) ?? [];
    if (NO_PROTECTION.test(name) || !someTaint(value)) return value;
    return NARROWINGS.get(name)?.(call, value, parameter) ?? call.unjudged(value, Kind.Input, `the rule ${name}`);
  }, field);
}

function narrowedAt(value: Value, [step, ...rest]: readonly string[], narrow: (field: Value) => Value): Value {
  if (step === undefined) return narrow(value);
  if (step === '*') return mapElements(value, (element) => narrowedAt(element, rest, narrow));
  const part = partAt(value, step);
  const narrowed = narrowedAt(part, rest, narrow);
  return narrowed === part ? value : modify(withPart(value, step, narrowed), { type: Type.Array });
}

/** The steps to a field such as `a[b][]` or `a.b.*`. */
export function stepsOf(name: string): string[] {
  return name.replace(/\[\].*/, '').match(/[^.[\]]+/g) ?? [];
}

/** The function has run rules that it has not set itself, such as a group from the configuration. */
export const RAN_OTHER_RULES = 'whether unseen rules have run';

const noteOf = (field: string): string => `rules of the field ${field}`;

/** Keeps a form's rules like constants, for the models that read its fields. */
export function noteRules(call: Call, rules: Value): void {
  for (const [name, field] of shapeOf(rules).known) call.define(noteOf(name), constant(rulesIn(field).join('|')));
}

/**
 * A model often reads the field itself, after the controller has run the rules. Which action has called it is not known, so
 * what all rules for that name keep out is only doubted.
 */
export function asValidatedElsewhere(call: Call, field: Value): Value {
  const [name] = stringsOf(call.arg(0));
  const isInModel = call.lineage(call.caller.className ?? '').includes('ci_model');
  if (name === undefined || !(isInModel || call.remembered(RAN_OTHER_RULES).constants?.includes(true))) return field;
  const left = stringsOf(call.constant(noteOf(name))).map((rules) => afterRules(call, field, rulesIn(constant(rules))));
  if (left.length === 0 || left.includes(field)) return field;
  return joinAll([...left, call.unjudged(field, Kind.Input, `the rules for the field ${name}`)]);
}

/** All of `data`, with its fields narrowed by an array of their rules. */
export function checked(call: Call, data: Value, rules: Value): Value {
  return [...shapeOf(rules).known].reduce(
    (all, [name, field]) => narrowedAt(all, stepsOf(name), (value) => afterRules(call, value, rulesIn(field))),
    data,
  );
}
