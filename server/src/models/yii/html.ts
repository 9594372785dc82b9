/* The helper `Html` and the fields of `ActiveForm`. They encode attributes and values, and not the content of a tag. */
import {
  CLEAN,
  constant,
  decodes,
  definite,
  each,
  elementsOf,
  EMPTY_ARRAY,
  gives,
  Guess,
  isDefinite,
  join,
  joinAll,
  keysOf,
  Kind,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  withGuess,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type TextPiece,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { QUOTES_AS_ENTITIES } from '../php/backslashes';
import { entities } from '../php/escapers';
import { errorsOf } from './forms';
import { helper } from './names';
import { asText, isClosure } from './objects';
import { urlOf } from './urls';

export const ENTITIES = entities(`"'`);
const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
/** Those that matter where the options are not written out. */
const ACTIVE_ATTRIBUTES = ['href', 'onclick'];
const FIELD = 'yii\\widgets\\ActiveField';
const FORM = 'yii\\widgets\\ActiveForm';

export const isOff = (options: Value, name: string): boolean =>
  isDefinite(partAt(options, name)) && truthOf(partAt(options, name)) === false;

/** Markup that has been put together, here or by a callee, is encoded on purpose: as a template in an attribute, for one. */
function mayBeMarkup(call: Call): boolean {
  const hasTags = (piece: TextPiece): boolean =>
    stringsOf(piece.value).some((text) => /<\/?[a-z]/i.test(text)) || piece.drafts().flat().some(hasTags);
  return call.arg(0).taints.some(({ origin }) => origin.kind === 'node') || hasTags(call.piece(0));
}

const encode: CallModel = {
  evaluate(call) {
    if (someTaint(call.arg(0)) && (!isDefinite(call.arg(1)) || truthOf(call.arg(1)) === true))
      call.check(0, Kind.Escaped, withGuess(call.arg(0), mayBeMarkup(call) ? Guess.StillPlainText : Guess.None));
    return join(call.text(call.text(call.arg(0), ENTITIES), QUOTES_AS_ENTITIES), call.declared(Kind.Escaped));
  },
};

/** The names are written as they are. */
function attributesIn(call: Call, options: Value): Value[] {
  if (!(options.type & Type.Array) || !someTaint(options)) return [];
  const names = new Set([...shapeOf(options).known.keys(), ...(options.taints.length > 0 ? ACTIVE_ATTRIBUTES : [])]);
  const known = [...names].flatMap((name) => {
    const value = partAt(options, name);
    return someTaint(value) ? [constant(` ${name}="`), call.text(value, ENTITIES), constant('"')] : [];
  });
  const keys = call.text(keysOf(options));
  return someTaint(keys) ? [...known, constant(' '), keys, constant('=""')] : known;
}

function startTag(call: Call, name: Value, options: Value): Value {
  return call.concat([constant('<'), name, ...attributesIn(call, options), constant('>')]);
}

export function tag(call: Call, name: Value, content: Value, options: Value): Value {
  const written = onlyConstant(name);
  if (written === null || written === false) return call.text(content);
  const own = written === undefined && !someTaint(name) ? constant('div') : name;
  const start = startTag(call, own, options);
  return VOID_ELEMENT.test(String(written))
    ? start
    : call.concat([start, call.text(content), constant(`</${written ?? 'div'}>`)]);
}

export function withAttribute(options: Value, name: string, value: Value): Value {
  return someTaint(value) ? withPart(options.type & Type.Array ? options : EMPTY_ARRAY, name, value) : options;
}

const markup = (evaluate: (call: Call) => Value): CallModel => ({ markup: 'adds', evaluate });

const withContent = (name: string, optionsAt = 1): CallModel =>
  markup((call) => tag(call, constant(name), call.arg(0), call.arg(optionsAt)));

const withUrl = (name: string, attribute: string, optionsAt = 1): CallModel =>
  markup((call) =>
    tag(call, constant(name), UNKNOWN, withAttribute(call.arg(optionsAt), attribute, urlOf(call, call.arg(0)))),
  );

/** Of an input's options, these are markup. */
const rawOptions = (options: Value, ...names: readonly string[]): Value =>
  joinAll([
    UNKNOWN,
    ...names.map((name) => (options.shape?.known.has(name) ? asText(partAt(options, name)) : UNKNOWN)),
  ]);

function input(optionsAt: number): CallModel {
  return markup((call) =>
    call.concat([
      startTag(call, constant('input'), call.arg(optionsAt)),
      rawOptions(call.arg(optionsAt), 'label', 'hint'),
    ]),
  );
}

/** Items are encoded unless the options say otherwise, or have a callback that writes them. */
function items(call: Call, list: Value, options: Value): Value {
  const [item, callback] = [elementsOf(list), definite(partAt(options, 'item'))];
  if (!isClosure(callback)) return isOff(options, 'encode') ? item : UNKNOWN;
  return call.invoke(
    callback,
    /^[uo]l$/i.test(call.name) ? [item, keysOf(list)] : [UNKNOWN, item, UNKNOWN, UNKNOWN, keysOf(list)],
  );
}

const list = (itemsAt: number): CallModel =>
  markup((call) =>
    tag(call, constant('div'), items(call, call.arg(itemsAt), call.arg(itemsAt + 1)), call.arg(itemsAt + 1)),
  );

const errorList = (optionsAt: number): CallModel =>
  markup((call) => {
    const options = call.arg(optionsAt);
    const messages = isOff(options, 'encode') ? errorsOf(call, call.arg(0)) : UNKNOWN;
    return call.concat([messages, rawOptions(options, 'header', 'footer')]);
  });

const LISTS = 'dropDownList listBox checkboxList radioList';
const active = (names: string): string => `${names} ${names.replace(/\w+/g, 'active$&')}`;

const methods: Methods = {
  encode,
  decode: decodes(Kind.Html),
  tag: markup((call) => (call.dependsOn(call.arg(0)), tag(call, call.arg(0), call.arg(1), call.arg(2)))),
  beginTag: markup((call) =>
    startTag(call, call.arg(0).constants || someTaint(call.arg(0)) ? call.arg(0) : constant('div'), call.arg(1)),
  ),
  endTag: markup((call) =>
    call.concat([constant('</'), call.arg(0).constants ? call.arg(0) : constant('div'), constant('>')]),
  ),
  renderTagAttributes: markup((call) => call.concat([constant(' '), ...attributesIn(call, call.arg(0))])),
  a: markup((call) =>
    tag(call, constant('a'), call.arg(0), withAttribute(call.arg(2), 'href', urlOf(call, call.arg(1)))),
  ),
  mailto: withContent('a', 2),
  label: withContent('label', 2),
  ...each('button submitButton resetButton', withContent('button')),
  script: withContent('script'),
  style: withContent('style'),
  img: withUrl('img', 'src'),
  jsFile: withUrl('script', 'src'),
  cssFile: withUrl('link', 'href'),
  beginForm: markup((call) =>
    startTag(call, constant('form'), withAttribute(call.arg(2), 'action', urlOf(call, call.arg(0)))),
  ),
  ...each('buttonInput submitInput resetInput', input(1)),
  ...each(
    `${active('textInput hiddenInput passwordInput fileInput textarea radio checkbox')} activeLabel activeHint`,
    input(2),
  ),
  ...each(active('input'), input(3)),
  ...each(active(LISTS), list(2)),
  ...each('ul ol', list(0)),
  errorSummary: errorList(1),
  error: errorList(2),
};

/** A field is printed where it is made, so what it takes as markup is checked at once. */
function addsToField(raw: (call: Call) => Value): CallModel {
  return { evaluate: (call) => (call.check(0, Kind.Html, call.text(raw(call))), call.instance(FIELD)) };
}

const fromHelper = (model: CallModel): CallModel => addsToField((call) => model.evaluate?.(call) ?? UNKNOWN);

export const html: Model = modelOf([
  { names: helper('Html'), methods, otherwise: () => CLEAN },
  {
    names: [FORM],
    methods: {
      field: gives(FIELD),
      errorSummary: errorList(1),
      ...each('validate validateMultiple beginField endField', CLEAN),
    },
  },
  {
    names: [FIELD],
    methods: {
      ...each(
        'label hint',
        addsToField((call) => call.arg(0)),
      ),
      ...each('textInput hiddenInput passwordInput fileInput textarea radio checkbox', fromHelper(input(0))),
      ...each(LISTS, fromHelper(list(0))),
      ...each('__toString render begin end', CLEAN),
    },
    otherwise: (name) => (name === 'init' ? undefined : gives(FIELD)),
  },
]);
