/* The helpers that write markup. Their results are put together as they do it, so that each piece is judged in its place. */
import {
  amending,
  asString,
  CLEAN,
  constant,
  definite,
  each,
  elementsOf,
  flows,
  Guess,
  isDefinite,
  isIntegerKey,
  join,
  joinAll,
  keeping,
  Kind,
  mapText,
  onlyConstant,
  partAt,
  passes,
  shapeOf,
  someTaint,
  Type,
  UNKNOWN,
  unlikely,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { asJson, entities } from '../php/escapers';
import { NUMBER_NAME } from '../sql/tables';
import { HELPER, helper, isLegacy } from './names';
import { switchIn } from './options';
import { addressOf } from './responses';

const ENTITIES = entities(`"'`);
/** Options that are no attributes, or that are encoded whatever `escape` says. */
const NO_ATTRIBUTE = /^(?:escape|escapeTitle|confirm|block|inline|url|data|method|fullBase)$/;

type Piece = Value | string;

const markup = (call: Call, ...pieces: readonly Piece[]): Value =>
  call.concat(
    pieces.map((piece) => (typeof piece === 'string' ? constant(piece) : call.text(piece, keeping(Kind.Tainted)))),
  );
const escaped = (call: Call, value: Value, isEscaped = true): Value =>
  call.text(definite(value), isEscaped ? ENTITIES : undefined);

/** A field has the posted value only while a form is shown again. */
function shownAgain(call: Call): Value {
  const name = String(onlyConstant(call.arg(0))).replace(/^.*\./, '');
  const isNumber = NUMBER_NAME.test(name) || /^(?:created|modified)$/.test(name);
  return withGuess(unlikely(call.source('request')), isNumber ? Guess.TextColumn : Guess.None);
}

const writes = (evaluate: (call: Call) => Value): CallModel => ({ markup: 'adds', evaluate });

function attributes(call: Call, options: Value): Piece[] {
  const isEscaped = switchIn(call, options, 'escape') !== false;
  return [...shapeOf(options).known]
    .filter(([name, value]) => someTaint(value) && !NO_ATTRIBUTE.test(name) && !isIntegerKey(name))
    .flatMap(([name, value]) => [` ${name}="`, escaped(call, value, isEscaped), '"']);
}

function isTitleEscaped(call: Call, options: Value, byDefault = true): boolean {
  return switchIn(call, options, 'escapeTitle') ?? switchIn(call, options, 'escape') ?? byDefault;
}

const url = (call: Call, value: Value): Value => escaped(call, addressOf(call, definite(value)));

/** Without an address, the title is one. */
function link(call: Call): Value {
  const [title, options] = [call.arg(0), call.arg(2)];
  const address = url(call, call.args.length > 1 ? call.arg(1) : title);
  const text = escaped(call, title, isTitleEscaped(call, options));
  return markup(call, '<a href="', address, '"', ...attributes(call, options), '>', text, '</a>');
}

/** The content is escaped only on request. */
function tag(call: Call, start: readonly Piece[]): Value {
  const content = escaped(call, call.arg(1), switchIn(call, call.arg(2), 'escape') === true);
  return markup(call, ...start, ...attributes(call, call.arg(2)), '>', content, '</div>');
}

/** A helper prints into a block, or returns its markup. */
function inBlockOrResult(optionsAt: number, make: (call: Call) => Value): CallModel {
  return writes((call) => {
    const options = call.arg(optionsAt);
    if (switchIn(call, options, 'block') !== true && switchIn(call, options, 'inline') !== false) return make(call);
    call.check(0, Kind.Html, make(call));
    return UNKNOWN;
  });
}

/** A cell is its content, or a pair of that and its attributes. */
function cellsIn(cells: Value): Value {
  const [content, options] = ['0', '1'].map((key) => cells.shape?.known.get(key));
  const isPair = content && options?.shape && [...options.shape.known.keys()].some((key) => !isIntegerKey(key));
  if (isPair) return content;
  if (!cells.shape) return cells;
  const { known, listed, rest } = cells.shape;
  return joinAll([UNKNOWN, ...[...known.values(), listed, rest].map(cellsIn)]);
}

const html: Methods = {
  link: writes(link),
  tag: writes((call) => tag(call, call.arg(0).constants ? ['<div'] : ['<', call.arg(0)])),
  ...each(
    'div para',
    writes((call) => tag(call, ['<div class="', escaped(call, call.arg(0)), '"'])),
  ),
  ...each(
    'image media',
    writes((call) => markup(call, '<img src="/', url(call, call.arg(0)), '"', ...attributes(call, call.arg(1)), '>')),
  ),
  scriptBlock: inBlockOrResult(1, (call) => markup(call, '<script>', call.arg(0), '</script>')),
  ...each(
    'tableCells tableHeaders tableRow tableCell nestedList',
    writes((call) => markup(call, '<div>', cellsIn(call.arg(0)), '</div>')),
  ),
  // A crumb with an address is a link, and one without is printed as it is.
  addCrumb: {
    evaluate(call) {
      const hasAddress = isDefinite(call.arg(1)) && call.arg(1).type !== Type.Null;
      call.check(0, Kind.Html, hasAddress ? link(call) : call.arg(0));
      return call.owner;
    },
  },
  ...each('meta css script charset docType style scriptStart scriptEnd getCrumbs getCrumbList linkFromPath', CLEAN),
};

/** Version 2 prints labels and what stands around a field as they are. Later ones do so only if `escape` is off. */
function control(call: Call, options = call.arg(1)): Value {
  const label = definite(partAt(options, 'label'));
  const isOff = switchIn(call, options, 'escape') === false;
  const isLabelRaw = isLegacy(call) || isOff || switchIn(call, label, 'escape') === false;
  const raw = [
    ...(isLabelRaw ? [asString(label), partAt(label, 'text')] : []),
    ...(isLegacy(call) ? ['before', 'between', 'after', 'legend'].map((key) => partAt(options, key)) : []),
    ...(isOff ? [elementsOf(partAt(options, 'options')), partAt(options, 'value')] : []),
  ];
  return markup(call, '<div>', joinAll([UNKNOWN, ...raw.map(definite)]), '</div>');
}

function choices(call: Call): Value {
  const isEscaped = !(isLegacy(call) && /radio/i.test(call.name)) && switchIn(call, call.arg(2), 'escape') !== false;
  return markup(call, '<div>', escaped(call, elementsOf(call.arg(1)), isEscaped), '</div>');
}

function form(major: number | undefined): Methods {
  const isOld = (call: Call): boolean =>
    isLegacy(call) || (major === undefined ? call.callerPath.endsWith('.ctp') : major < 4);
  const around = (call: Call, text: Value, isEscaped: boolean): Value =>
    markup(call, '<div>', escaped(call, text, isEscaped), '</div>');
  return {
    ...each(
      'input control textarea',
      writes((call) => control(call)),
    ),
    ...each('select radio multiCheckbox', writes(choices)),
    label: writes((call) => around(call, call.arg(1), isTitleEscaped(call, call.arg(2), !isLegacy(call)))),
    button: writes((call) => around(call, call.arg(0), isTitleEscaped(call, call.arg(1), !isOld(call)))),
    postButton: writes((call) => around(call, call.arg(0), isTitleEscaped(call, call.arg(2), !isOld(call)))),
    postLink: writes((call) => around(call, call.arg(0), isTitleEscaped(call, call.arg(2)))),
    ...each<CallModel>('value getSourceValue', { evaluate: shownAgain }),
  };
}

const buildsUrl: CallModel = {
  evaluate: (call) =>
    escaped(call, addressOf(call, definite(call.arg(0))), switchIn(call, call.arg(1), 'escape') !== false),
};

const text: Methods = {
  ...each(
    'autoLink autoLinkUrls autoLinkEmails',
    writes((call) => markup(call, escaped(call, call.arg(0), switchIn(call, call.arg(1), 'escape') !== false))),
  ),
  ...each<CallModel>('autoParagraph highlight', { ...passes('0'), markup: 'adds' }),
  ...each('truncate truncateByWidth tail excerpt toList stripLinks wrap wordWrap', passes('0')),
  slug: CLEAN,
};

/** It escapes the elements of an array too, and leaves the keys. */
const escapes: CallModel = {
  passes: { 0: ENTITIES },
  adds: Kind.Escaped,
  evaluate(call) {
    if (call.arg(0).shape) return join(mapText(call.arg(0), ENTITIES), UNKNOWN);
    if (call.args.length < 2) call.check(0, Kind.Escaped);
    return undefined;
  },
};

const crumb: CallModel = {
  evaluate(call) {
    const titles = [asString(call.arg(0)), definite(partAt(elementsOf(call.arg(0)), 'title'))];
    call.check(0, Kind.Html, call.arg(0).shape ? joinAll(titles) : call.arg(0));
    return call.owner;
  },
};

const FIELDS =
  'control input create end text textarea password hidden checkbox radio select file date dateTime submit error';

/** A project's own form helper has a branch for each type of field, and what one of them prints is seldom in a given field. */
const inOwnFormHelper = amending(helper('Form'), FIELDS, {
  result: (call, usual) => (call.isModelled ? undefined : withGuess(usual, Guess.NarrowUse)),
});

export const helpers = (major: number | undefined): Model => ({
  amendments: inOwnFormHelper,
  functions: each('h Cake\\Core\\h', escapes),
  ...modelOf([
    { names: helper('Html'), methods: html },
    { names: helper('Form'), methods: form(major), otherwise: () => CLEAN },
    {
      names: helper('Url'),
      methods: each('build image css script assetUrl webroot', buildsUrl),
      otherwise: () => CLEAN,
    },
    { names: [HELPER[1]], methods: each('url assetUrl webroot', buildsUrl) },
    { names: [...helper('Text'), 'Cake\\Utility\\Text', 'CakeText', 'String'], methods: text },
    { names: helper('Js'), methods: each('value object', flows(asJson(constant(0)))) },
    { names: helper('Breadcrumbs'), methods: each('add prepend', crumb), otherwise: () => CLEAN },
    { names: ['Paginator', 'Time', 'Number', 'Flash', 'Rss'].flatMap(helper), otherwise: () => CLEAN },
  ]),
});
