/* What each of Yii's validators leaves of an attribute. */
import {
  constant,
  Context,
  definite,
  each,
  elementsOf,
  hiddenPart,
  isDefinite,
  join,
  keysOf,
  Kind,
  listOf,
  mapOf,
  modify,
  ofType,
  onlyConstant,
  partAt,
  shortName,
  someTaint,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type Value,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo, safeIn } from '../php/characters';
import { patternIn, withMatch, withoutMatch } from '../php/patterns';
import { mentions } from './code';
import { CHECKED_UPLOAD, UPLOAD } from './names';
import type { Rule } from './rules';

/** Undefined if the rule cannot be judged. */
type Narrowing = (call: Call, value: Value, rule: Rule, model: Value) => Value | undefined;

const HARMLESS = ofType(Type.String | Type.Null);
const ADDRESS = limitedTo(`${LETTERS}${DIGITS}!#$%&'*+/=?^_\`{|}~-.@`);
const isOn = ({ options }: Rule, name: string): boolean => truthOf(partAt(options, name)) !== false;

function nameOf({ validator }: Rule): string {
  const [written = ''] = stringsOf(validator);
  const own = /^\\?yii\\(?:validators|captcha)\\(\w+)Validator$/.exec(written)?.[1]?.toLowerCase();
  return own ?? written;
}

export const takesFile = (rule: Rule): boolean => /^(?:file|image)$/.test(nameOf(rule));

export function limitsExtensions(rule: Rule): boolean {
  const extensions = partAt(rule.options, 'extensions');
  const listed = [...stringsOf(extensions), ...stringsOf(elementsOf(extensions))];
  return takesFile(rule) && isOn(rule, 'extensions') && !listed.some((each) => /\bph[pt]/i.test(each));
}

/** A closure is found among those in the method's result. */
function callbackOf(call: Call, model: Value, written: Value): Value {
  const [key] = stringsOf(hiddenPart(written, 'closure') ?? UNKNOWN);
  if (key === undefined) return written;
  const filters = partAt(elementsOf(call.invokeMagic(model, 'rules') ?? UNKNOWN), 'filter');
  return modify(ofType(Type.Object), { callables: filters.callables.filter(({ target }) => target.endsWith(key)) });
}

const upload: Narrowing = (call, _, rule) => {
  const file = call.instance(limitsExtensions(rule) ? CHECKED_UPLOAD : UPLOAD);
  const maximum = onlyConstant(partAt(rule.options, 'maxFiles'));
  return join(maximum === null || maximum === 1 ? file : listOf(file), constant(null));
};

const NARROWINGS: Record<string, Narrowing | undefined> = {
  ...each<Narrowing>('integer number double boolean date datetime time ip captcha', () => HARMLESS),
  ...each<Narrowing>('required safe string trim default defaultvalue unique', (_, value) => value),
  // With `type`, it compares as numbers a text that only starts like one.
  compare: (_, value, { options }) =>
    isDefinite(partAt(options, 'compareValue')) &&
    !isDefinite(partAt(options, 'operator')) &&
    !isDefinite(partAt(options, 'type'))
      ? HARMLESS
      : value,
  ...each<Narrowing>('in range', (_, value, rule) => (isOn(rule, 'not') ? value : HARMLESS)),
  // MySQL finds the row with the number 1 for any text that starts with 1.
  exist: () => undefined,
  email: (call, value, rule) => (isOn(rule, 'allowName') ? value : call.text(value, ADDRESS)),
  // Its pattern ends with the host.
  url: (call, value) => call.text(value, safeIn(Context.UrlScheme)),
  ...each<Narrowing>('match regularexpression', (call, value, rule) => {
    const pattern = patternIn(partAt(rule.options, 'pattern'));
    return pattern && (isOn(rule, 'not') ? withoutMatch : withMatch)(call, pattern)(value);
  }),
  filter(call, value, { options }, model) {
    const callback = callbackOf(call, model, partAt(options, 'filter'));
    const isKnown = callback.callables.length > 0 || stringsOf(callback).length > 0 || callback.type === Type.Array;
    return isKnown ? call.invoke(callback, [value]) : undefined;
  },
  each(call, value, { options }, model) {
    const inner = partAt(options, 'rule');
    const rule = { attributes: [], validator: partAt(inner, '0'), options: inner };
    return mapOf(keysOf(value), afterRule(call, elementsOf(value), rule, model));
  },
  ...each('file image', upload),
};

const LOOKS_AT_TEXT =
  /^(?:preg_|ctype_|in_?array|is_numeric|filter_var|str_?pos|strpbrk|array_key_exists|isin$|keyexists)|purif|strip|encode|escape|sanit/i;
/** Validators of packages that leave any markup. */
const NO_PROTECTION = /spam|captcha|unique|length|password|required|strength/i;

/** A method of the model, a class or a closure. One that only counts or looks up something protects from nothing. */
function afterOwnRule(call: Call, value: Value, rule: Rule, model: Value): Value | undefined {
  const name = nameOf(rule);
  if (name === '') return undefined;
  const [owner, methods] = /\\/.test(name) ? [call.instance(name), 'validateAttribute validateValue'] : [model, name];
  const hasCode = methods.split(' ').some((method) => call.codeOf(owner, method).length > 0);
  return (hasCode ? !mentions(call, owner, methods, LOOKS_AT_TEXT) : NO_PROTECTION.test(name)) ? value : undefined;
}

function afterRule(call: Call, value: Value, rule: Rule, model: Value): Value {
  const name = nameOf(rule);
  const narrow = (Object.hasOwn(NARROWINGS, name) ? NARROWINGS[name] : undefined) ?? afterOwnRule;
  if (!someTaint(value) && !(narrow === upload && value.classes.length > 0)) return value;
  const narrowed = narrow(call, value, rule, model);
  const isSure = narrowed === value || narrow === upload || !isOn(rule, 'when');
  return narrowed && isSure
    ? narrowed
    : call.unjudged(value, Kind.Input, `the rule ${shortName(name) || 'with a closure'}`);
}

export function afterRules(call: Call, value: Value, rules: readonly Rule[], model: Value): Value {
  return rules.reduce((left, rule) => afterRule(call, left, rule, model), definite(value));
}
