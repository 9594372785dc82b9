/* The rules of validation that leave no room for an attack, and forms without a table. */
import {
  CLEAN,
  constant,
  each,
  partAt,
  shapeOf,
  stringsOf,
  tupleOf,
  UNKNOWN,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { DIGITS, LETTERS, limitedTo } from '../php/characters';
import type { Subject } from './subjects';

const HARMLESS = `alphaNumeric asciiAlphaNumeric boolean date dateTime datetime decimal enum hexColor iban inList integer ip ipv4
  ipv6 latitude longitude naturalNumber nonNegativeInteger numeric range time uuid`;
const EMAIL = limitedTo(`${LETTERS}${DIGITS}!#$%&'*+/=?^_\`{|}~-.@`);

function after(call: Call, rule: string, value: Value): Value {
  if (rule === 'email') return call.text(value, EMAIL);
  return HARMLESS.split(/\s+/).includes(rule) ? UNKNOWN : value;
}

/** A field has a rule's name, a rule with its options, or several of those by name. */
function rulesIn(declared: Value): string[] {
  if (!declared.shape) return stringsOf(declared);
  const rule = declared.shape.known.get('rule');
  if (rule) return stringsOf(rule.shape ? partAt(rule, '0') : rule);
  return [...declared.shape.known.values()].flatMap(rulesIn);
}

function rulesOf(call: Call, { object, isLegacy }: Subject): (readonly [field: string, rule: string])[] {
  if (isLegacy)
    return [...shapeOf(call.declaredValue(object, 'validate') ?? UNKNOWN).known].flatMap(([field, declared]) =>
      rulesIn(declared).map((rule) => [field, rule] as const),
    );
  const method = tupleOf([object, constant('validationDefault')]);
  return call
    .writtenCalls(method)
    .flatMap(({ name, args: [field] }) => (typeof field === 'string' ? [[field, name] as const] : []));
}

/** A row as it is once it has passed the default rules. */
export function validated(call: Call, subject: Subject, row: Value): Value {
  return rulesOf(call, subject).reduce((left, [field, rule]) => {
    const value = partAt(left, field);
    const checked = after(call, rule, value);
    return checked === value ? left : withPart(left, field, checked);
  }, row);
}

export const SHOWS_HARMLESS: CallModel = { returns: 'bool', guard: () => ({ position: 0, whenTrue: () => UNKNOWN }) };

export const validation: Model = modelOf([
  {
    names: ['Cake\\Form\\Form'],
    methods: { execute: { evaluate: (call) => (call.invokeMagic(call.owner, '_execute', [call.arg(0)]), UNKNOWN) } },
  },
  {
    names: ['Cake\\Validation\\Validation', 'Validation'],
    methods: {
      ...each(`${HARMLESS} isInteger`, SHOWS_HARMLESS),
      email: { returns: 'bool', guard: (call) => ({ position: 0, whenTrue: (value) => after(call, 'email', value) }) },
    },
    otherwise: () => CLEAN,
  },
]);
