/* The helpers for arrays, strings and output. */
import {
  elementsOf,
  join,
  modify,
  partAt,
  withPart,
  CLEAN,
  constant,
  each,
  elementAt,
  flows,
  listOf,
  mapText,
  ofType,
  passes,
  shapeOf,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { DIGITS, LETTERS, limitedTo, through, VISIBLE, withoutCharacters } from '../php/characters';
import { entities } from '../php/escapers';
import { orDefault, SLUG, WITHOUT_TAGS } from './filters';
import { families, givesA, named, REGISTRY } from './names';

const NUMBERS = listOf(ofType(Type.Int));

const arrays: Methods = {
  toInteger: { evaluate: () => NUMBERS },
  // Its types are casts, and no filters.
  getValue: {
    evaluate(call) {
      call.dependsOn(call.arg(1));
      const isNumber = /^(?:int(?:eger)?|float|double|bool(?:ean)?)$/i.test(stringsOf(call.arg(3)).join());
      return isNumber
        ? ofType(Type.Number)
        : orDefault(join(UNKNOWN, elementAt(call.arg(0), call.arg(1))), call.arg(2));
    },
  },
  fromObject: { evaluate: (call) => call.toArray(call.arg(0)) },
  ...each<CallModel>('toObject sortObjects arrayUnique', {
    evaluate: (call) => modify(call.arg(0), { type: Type.Any }),
  }),
  getColumn: { evaluate: (call) => call.invoke(constant('array_column'), call.args) },
  toString: {
    evaluate: (call: Call) => call.concat([constant('a="'), call.text(elementsOf(call.arg(0))), constant('"')]),
  },
};

const slugs: Methods = { stringURLSafe: flows(SLUG) };

function escapeProperties(call: Call): Value {
  const object = call.arg(0);
  const skipped = [call.arg(2), ...shapeOf(call.arg(2)).known.values()].flatMap(stringsOf);
  const escaped = (value: Value): Value => mapText(value, entities(`"'`));
  if (object.objects.length === 0)
    call.assign(
      0,
      skipped.reduce((all, name) => withPart(all, name, partAt(object, name)), escaped(object)),
    );
  else
    for (const [name, value] of shapeOf(call.toArray(object)).known)
      if (!skipped.includes(name)) call.setField(object, name, escaped(value));
  return UNKNOWN;
}

const output: Methods = {
  ...slugs,
  stringUrlUnicodeSlug: flows(limitedTo(withoutCharacters(VISIBLE, `:#*"@+=;!><&.%()]/'\\|[?`))),
  objectHTMLSafe: { evaluate: escapeProperties },
  cleanText: flows(entities('"')),
  stringJSSafe: flows(limitedTo(`${LETTERS}${DIGITS}\\`)),
  ...each('ampReplace linkXHTMLSafe stripImages stripIframes', passes('0')),
};

/** They do for UTF-8 what PHP's functions of these names do. */
const LIKE_PHP =
  /^(?:str(?:r?pos|len|to(?:lower|upper)|_ireplace|_split|(?:case)?cmp|c?spn|istr|rev)|substr(?:_replace)?|[lr]?trim|uc(?:first|words))$/;

export const utilities = families(
  { names: named('Joomla/Utilities/ArrayHelper'), methods: arrays },
  // In the old class it changes its argument.
  {
    names: named('JArrayHelper'),
    methods: { ...arrays, toInteger: { evaluate: (call) => (call.assign(0, NUMBERS), UNKNOWN) } },
  },
  { names: named('~Filter/OutputFilter Joomla/Filter/OutputFilter JFilterOutput'), methods: output },
  { names: named('~Application/ApplicationHelper JApplicationHelper'), methods: slugs, otherwise: () => CLEAN },
  {
    names: named('Joomla/String/StringHelper JString'),
    methods: { increment: passes('0') },
    otherwise: (name) =>
      LIKE_PHP.test(name) ? { evaluate: (call) => call.invoke(constant(name), call.args) } : undefined,
  },
  { names: named('~String/PunycodeHelper JStringPunycode'), otherwise: () => passes('0') },
  {
    names: named('~Component/ComponentHelper JComponentHelper'),
    methods: { getParams: givesA(REGISTRY), filterText: { ...flows(WITHOUT_TAGS), markup: 'admits' } },
    otherwise: () => CLEAN,
  },
  {
    names: named('~Mail/MailHelper JMailHelper'),
    methods: {
      isEmailAddress: {
        returns: 'bool',
        guard: (call) => ({
          position: 0,
          whenTrue: through(call, limitedTo(withoutCharacters(VISIBLE, '"(),:;<>[\\]'))),
        }),
      },
    },
  },
  ...['~Log/Log JLog', '~User/UserHelper JUserHelper', '~Access/Access JAccess', '~Editor/Editor JEditor'].map(
    (names) => ({
      names: named(names),
      otherwise: () => CLEAN,
    }),
  ),
);
