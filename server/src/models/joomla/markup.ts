/* `Text` and `HTMLHelper`. Neither escapes what it is given, except where it says so. */
import {
  CLEAN,
  constant,
  each,
  elementsOf,
  joinAll,
  partAt,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { classNamesOf } from '../kit/classes';
import { entities, SLASHES } from '../php/escapers';
import { callOn, hasOwn } from './conventions';
import { families, givesA, named } from './names';

/** A key without a translation is returned as it is. */
const translates: CallModel = {
  evaluate: (call) =>
    !call.arg(1).shape && truthOf(call.arg(1)) === true ? call.text(call.arg(0), SLASHES) : call.text(call.arg(0)),
};

/** The translation is not known, and is taken to have words around its arguments. */
const formatted = (call: Call): Value =>
  call.concat(call.args.flatMap((value) => [call.text(value), constant(' text ')]));

type Helper = (call: Call, args: readonly Value[]) => Value;

/** Puts the arguments in the places of `%0`, `%1` and so on. */
function fills(template: string): Helper {
  return (call, args) =>
    call.concat(
      template.split(/%(\d)/).map((text, at) => (at % 2 === 0 ? constant(text) : piece(call, args[Number(text)]))),
    );
}

/** Attributes are given as a text, or as an array whose values are put in quotes as they are. */
function piece(call: Call, value: Value = UNKNOWN): Value {
  return value.shape ? call.concat([constant('a="'), call.text(elementsOf(value)), constant('"')]) : call.text(value);
}

/** It escapes its options. An array that is the last argument holds settings, of which one has the attributes. */
const selectList: Helper = (call, [, name = UNKNOWN, attributes = UNKNOWN, ...rest]) => {
  const isSettings = rest.length === 0 && attributes.type !== Type.String;
  return fills('<select name="%0" %1></select>')(call, [
    name,
    isSettings ? partAt(attributes, 'list.attr') : attributes,
  ]);
};

const keepsText: Helper = (call, [text = UNKNOWN]) => call.text(text);

/** The others give nothing of their arguments, or escape it. */
const HELPERS = new Map<string, Helper>(
  Object.entries({
    link: fills('<a href="%0" %2>%1</a>'),
    image: fills('<img src="/%0" alt="%1" %2>'),
    iframe: fills('<iframe src="%0" name="%1" %2>%3</iframe>'),
    'select.genericlist': selectList,
    ...each('string.truncate string.truncatecomplex string.abridge content.prepare email.cloak', keepsText),
    tooltiptext: (call, args) =>
      args[3] && truthOf(args[3]) === false
        ? fills('%0 %1')(call, args)
        : call.text(joinAll(args.slice(0, 2)), entities('"')),
  } satisfies Record<string, Helper>),
);

const serviceNamed = (name: string): string => `HTML service ${name.toLowerCase()}`;

/** A key is `prefix.class.method`, `class.method` or `method`. */
function callHelper(call: Call, key: string, args: readonly Value[]): Value {
  const [method = '', owner, prefix = 'JHtml'] = key.split('.').reverse();
  const classes = owner === undefined ? [] : [prefix + owner, ...stringsOf(call.constant(serviceNamed(owner)))];
  const own = classes.map((name) => call.instance(name)).find((object) => hasOwn(call, object, method));
  const helper = HELPERS.get(key.toLowerCase());
  return helper ? helper(call, args) : own ? callOn(call, own, method, args) : UNKNOWN;
}

const byKey: CallModel = {
  markup: 'adds',
  evaluate(call) {
    call.runsByName(call.arg(0));
    return joinAll([UNKNOWN, ...stringsOf(call.arg(0)).map((key) => callHelper(call, key, call.args.slice(1)))]);
  },
};

const byName =
  (start: string) =>
  (name: string): CallModel => ({
    markup: 'adds',
    evaluate: (call) => HELPERS.get(start + name)?.(call, call.args) ?? UNKNOWN,
  });

const HTML_REGISTRY = named('~HTML/Registry');

export const markup: Model = families(
  {
    names: named('~Language/Text JText'),
    methods: {
      _: translates,
      alt: { evaluate: (call) => call.text(call.arg(0)) },
      ...each<CallModel>('sprintf plural', { evaluate: formatted }),
      printf: { evaluate: (call) => (call.print(1, formatted(call)), UNKNOWN) },
      script: CLEAN,
    },
  },
  {
    names: named('~HTML/HTMLHelper JHtml'),
    methods: { _: byKey, getServiceRegistry: givesA(HTML_REGISTRY) },
    otherwise: byName(''),
  },
  { names: named('~HTML/Helpers/Select JHtmlSelect'), otherwise: byName('select.') },
  { names: named('~HTML/Helpers/StringHelper JHtmlString'), otherwise: byName('string.') },
  {
    names: named('~Extension/MVCComponent ~HTML/HTMLRegistryAwareTrait'),
    methods: { getRegistry: givesA(HTML_REGISTRY) },
  },
  {
    names: HTML_REGISTRY,
    methods: {
      register: {
        evaluate(call) {
          const classes = [...classNamesOf(call.arg(1)), ...stringsOf(call.arg(1))];
          for (const name of stringsOf(call.arg(0))) call.define(serviceNamed(name), joinAll(classes.map(constant)));
          return UNKNOWN;
        },
      },
    },
  },
);
