/*
 * Render arrays. They travel through too many alterations to be followed to the page, so each item that Drupal prints
 * or runs is checked where it is written.
 */
import {
  arrayOf,
  asName,
  constant,
  each,
  elementsOf,
  Kind,
  onlyConstant,
  partAt,
  someTaint,
  stringsOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { HANDLER, noteField } from './forms';
import { linkText } from './addresses';
import { PAGE } from './menu';
import type { Site } from './site';
import { attributesOf } from './texts';
import { cellsOf, rowsOf, themeElement } from './themes';
import { asString, has, stringAt } from './values';

/** One item of an element, and how to report a part of it. */
interface Item {
  readonly call: Call;
  readonly value: Value;
  readonly element: Value;
  readonly check: (kinds: Kind, value: Value) => void;
}

type Rules = Readonly<Record<string, (item: Item) => void>>;

const printed = ({ value, check }: Item): void => check(Kind.Html, asString(value));
const isOfType = (element: Value, types: RegExp): boolean =>
  types.test(stringAt(element, '#type') ?? stringAt(element, '#theme') ?? '');
const printedIn =
  (types: RegExp, part: (value: Value) => Value = asString) =>
  ({ value, element, check }: Item): void =>
    void (isOfType(element, types) && check(Kind.Html, part(value)));

/** Values are escaped, which does not help in a link or a handler. */
function attributes({ call, value, element, check }: Item): void {
  const tag = stringAt(element, '#tag');
  const text = attributesOf(call, value, tag === undefined ? /^(?:href$|on)/ : /^(?:href$|src$|action$|on)/);
  check(Kind.Html, call.concat([constant(`<${tag ?? 'a'}`), text]));
}

const COMMON: Rules = {
  '#children': printed,
  '#attributes': attributes,
  ...each<Rules[string]>('#pre_render #post_render #access_callback', ({ value, check }) =>
    check(Kind.Code, asName(value.shape ? elementsOf(value) : value)),
  ),
};

const OLD: Rules = {
  ...COMMON,
  ...each('#markup #prefix #suffix #description #field_prefix #field_suffix', printed),
  // The labels of fields are filtered.
  '#title'(item) {
    const { value, element, check } = item;
    if (isOfType(element, /^link$/)) check(Kind.Html, linkText(value, partAt(element, '#options')));
    else printedIn(/^(?:fieldset|item_list)$/)(item);
  },
  '#text': ({ value, element, check }) => check(Kind.Html, linkText(value, partAt(element, '#options'))),
  '#value'({ call, value, element, check }) {
    if (has(element, '#tag')) check(Kind.Html, call.concat([constant(`<${stringAt(element, '#tag') ?? 'p'}>`), value]));
    else if (isOfType(element, /^fieldset$/)) check(Kind.Html, asString(value));
  },
  '#items': printedIn(/^item_list/, cellsOf),
  '#header': printedIn(/^table/, cellsOf),
  '#rows': printedIn(/^table/, rowsOf),
  '#options': printedIn(/^tableselect$/, rowsOf),
  ...each('#caption #empty', printedIn(/^table/)),
};

/** Other texts are filtered or escaped, unless they are markup objects, which are checked where they are made. */
const NEW: Rules = {
  ...COMMON,
  '#markup'(item) {
    if (stringsOf(elementsOf(partAt(item.element, '#allowed_tags'))).includes('script')) printed(item);
  },
  '#template': ({ value, check }) => check(Kind.Code, asString(value)),
  '#context'({ value, element, check }) {
    for (const [, name = ''] of stringAt(element, '#template')?.matchAll(/\{\{-?\s*(\w+)\s*\|\s*raw\s*-?\}\}/g) ?? [])
      check(Kind.Html, asString(partAt(value, name)));
  },
  // Filtering takes out tags, and leaves the code of a script alone.
  '#value'({ call, value, element, check }) {
    if (stringAt(element, '#tag') === 'script') check(Kind.Html, call.concat([constant('<script>'), value]));
  },
};

/** What it returns replaces a part of the page. */
function noteAjaxCallback(call: Call): Value {
  for (const role of [PAGE, HANDLER]) call.enrol(role, partAt(partAt(call.arg(0), '#ajax'), 'callback'));
  return UNKNOWN;
}

export function renderArrays(site: Site): Model {
  const rules = site.isOld ? OLD : NEW;
  const written = (key: string): CallModel => ({
    evaluate(call) {
      const [element, value] = [call.arg(0), partAt(call.arg(0), key)];
      if (someTaint(value))
        rules[key]?.({ call, value, element, check: (kinds, part) => call.checkItem(0, kinds, part, [key]) });
      return UNKNOWN;
    },
  });
  const assigned = (call: Call): Value => {
    const [key, value, element] = [String(onlyConstant(call.arg(0))), call.arg(1), call.arg(2)];
    if (!key.startsWith('#')) noteField(call, key, value);
    if (!key.startsWith('#') || !(someTaint(value) || key === '#theme')) return UNKNOWN;
    if (Object.hasOwn(rules, key))
      rules[key]?.({ call, value, element, check: (kinds, part) => call.check(1, kinds, part) });
    const hook = partAt(element, '#theme');
    if (stringsOf(hook).length > 0)
      themeElement(
        site,
        call,
        key === '#theme'
          ? element
          : arrayOf(
              new Map([
                ['#theme', hook],
                [key, value],
              ]),
            ),
      );
    return UNKNOWN;
  };
  const items = Object.fromEntries(Object.keys(rules).map((key) => [key, written(key)]));
  items['#theme'] = { evaluate: (call) => (themeElement(site, call, call.arg(0)), UNKNOWN) };
  if (site.isOld) items['#ajax'] = { evaluate: noteAjaxCallback };
  return { items, functions: { '{item}': { evaluate: assigned } } };
}
