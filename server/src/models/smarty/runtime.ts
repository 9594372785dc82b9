/* What the PHP that stands for a template calls, apart from modifiers. */
import {
  arrayOf,
  arrayUnion,
  constant,
  definite,
  each,
  elementsOf,
  join,
  joinAll,
  Kind,
  NOTHING,
  ofType,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  truthOf,
  tupleOf,
  Type,
  UNKNOWN,
  type Call,
  type Model,
  type Value,
} from '../../plugin';
import { throughUnknown } from '../twig/extensions';
import { TEMPLATE } from './engine';
import { modified } from './modifiers';
import { callPlugin, eventOf } from './plugins';
import { filtered, HTML, noteUse } from './settings';
import { render } from './templates';
import { fromAfar, unclaimed } from './unclaimed';
import { assigned } from './variables';

const CLASS = 'Smarty\\Phaint\\Runtime';
const NOT_HTML = /[._-](?:txt|text|plain|json|css|csv|ini|conf|sql|sh|ics)\.\w+$/i;
/** Such a template is not HTML if it has no markup. */
const MESSAGE = /mail|sms|subject/i;
const TEXT = ofType(Type.String);

/** Adds to the variables that the template names. */
function addToVariables(call: Call, valueOf: (name: string, own: Value) => Value | undefined): void {
  const added = [...shapeOf(call.variables()).known].flatMap(([name, own]) => {
    const value = name.includes('__') ? undefined : valueOf(name, own);
    return value && someTaint(value) ? [[name, join(own, definite(value))] as const] : [];
  });
  if (added.length > 0) call.setVariables(arrayOf(new Map(added)), true);
}

/** The arguments are whether the template has markup, and whether it surely is Smarty's. */
function start(call: Call): Value {
  if (NOT_HTML.test(call.callerPath) || (truthOf(call.arg(0)) === false && MESSAGE.test(call.callerPath)))
    call.setContent(false);
  if (truthOf(call.arg(1)) === true) noteUse(call);
  const valueOf = fromAfar(call);
  if (valueOf) addToVariables(call, (name, own) => (own.constants ? undefined : valueOf(name)));
  return UNKNOWN;
}

/** All that another template or a function sees, with the attributes of the tag that calls it. */
function inSight(call: Call, attributes: Value): Value {
  const own = call.variables();
  const left = call.caller.kind === 'script' ? unclaimed(call) : undefined;
  return arrayUnion(attributes, left ? arrayUnion(own, left) : own);
}

type Tag = (call: Call, attribute: (name: string) => Value) => Value;

function printsRaw(...names: readonly string[]): Tag {
  return (call, attribute) => joinAll([TEXT, ...names.map((name) => call.text(attribute(name)))]);
}

function checks(kinds: Kind, name: string): Tag {
  return (call, attribute) => (call.checkItem(1, kinds, attribute(name), [name]), TEXT);
}

/** Smarty's own functions, with the attributes that they do not escape. */
const BUILT_IN: Readonly<Record<string, Tag>> = {
  eval: checks(Kind.Code, 'var'),
  math: checks(Kind.Code, 'equation'),
  fetch: checks(Kind.Path, 'file'),
  include_php: checks(Kind.Path, 'file'),
  html_options: printsRaw('name', 'id', 'class'),
  ...each('html_checkboxes html_radios', printsRaw('separator')),
  html_table: printsRaw('loop', 'cols', 'caption', 'table_attr', 'th_attr', 'tr_attr', 'td_attr', 'trailpad'),
  ...each('html_select_date html_select_time', printsRaw('prefix', 'field_array', 'all_extra', 'field_separator')),
  mailto: printsRaw('extra'),
  cycle: printsRaw('values'),
  html_image: (call, attribute) =>
    call.concat([constant('<a href="'), call.text(attribute('href'), HTML), constant('"></a>')]),
  ...each('counter textformat', printsRaw()),
};

/** The arguments are a name, the attributes, and whether the tag has an end. */
function tag(call: Call): Value {
  const [name, attributes] = [onlyConstant(call.arg(0)), call.arg(1)];
  if (typeof name !== 'string') return TEXT;
  if (call.publish(eventOf('template function', name), [], tupleOf([inSight(call, attributes)])) !== NOTHING)
    return TEXT;
  if (Object.hasOwn(BUILT_IN, name)) return BUILT_IN[name]?.(call, (key) => partAt(attributes, key)) ?? TEXT;
  const template = call.instance(TEMPLATE);
  const [inserted] = name === 'insert' ? stringsOf(partAt(attributes, 'name')) : [];
  const result =
    inserted !== undefined
      ? (callPlugin(call, 'insert', inserted, [attributes, template]) ??
        call.invoke(constant(`insert_${inserted}`), [attributes, template]))
      : truthOf(call.arg(2)) === true
        ? callPlugin(call, 'block', name, [attributes, UNKNOWN, template, ofType(Type.Bool)])
        : callPlugin(call, 'function', name, [attributes, template]);
  if (!result) return throughUnknown(call, [elementsOf(attributes)]);
  // A plugin may assign variables.
  const { known } = shapeOf(assigned(call));
  if (known.size > 0) addToVariables(call, (each) => known.get(each));
  return result;
}

/** A template that extends this one says which blocks it replaces. */
function isShown(call: Call): Value {
  call.runsByName(call.arg(0));
  return constant(onlyConstant(call.arg(0)) !== 'yes');
}

export const runtime: Model = {
  functions: { 'smarty\\phaint\\is_shown': { evaluate: isShown, isFixed: true } },
  classes: {
    [CLASS]: {
      methods: {
        assigned: { evaluate: start },
        autoescape: { evaluate: (call) => filtered(call, (name, args) => modified(call, name, args)) },
        include: { evaluate: (call) => (render(call, 0, inSight(call, call.arg(1))), TEXT) },
        plugin: { evaluate: tag },
        define: {
          evaluate: (call) => (
            call.subscribe(eventOf('template function', String(onlyConstant(call.arg(0)))), call.arg(1)),
            UNKNOWN
          ),
        },
        enter: { evaluate: (call) => (call.setVariables(call.arg(0), true), UNKNOWN) },
        test: { returns: 'bool' },
        index: { returns: 'int' },
        setting: { evaluate: () => UNKNOWN },
      },
    },
  },
  texts: { [`${CLASS}::autoescape`]: { keeps: [0] } },
};
