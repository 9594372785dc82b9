/* Widgets. The project's own are run with their configuration, and Yii's are known by what they print of theirs. */
import {
  arrayOf,
  arrayUnion,
  asArray,
  CLEAN,
  constant,
  definite,
  each,
  elementsOf,
  EMPTY_ARRAY,
  isDefinite,
  join,
  joinAll,
  Kind,
  NOTHING,
  partAt,
  shapeOf,
  shortName,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { isA, lineageOf } from '../kit/classes';
import { givesComponent } from './application';
import { valueAt } from './attributes';
import { formatted } from './formatter';
import { isOff } from './html';
import { WIDGET } from './names';
import { asText, classNameOf, configure, isClosure } from './objects';
import { providedModel } from './providers';
import { besideCaller, renderEach, renderView, widgetFolders } from './view-files';

type Path = readonly string[];

/** These options are markup in all of Yii's widgets, and in most others. */
const MARKUP = 'body content header footer title caption summary emptyText layout template brandLabel'.split(' ');

function checkMarkup(call: Call, value: Value, path: Path): void {
  if (someTaint(value)) call.checkItem(0, Kind.Html, value, path);
}

function checkOptions(call: Call, config: Value, names: readonly string[], path: Path = []): void {
  for (const name of names) checkMarkup(call, asText(config.shape?.known.get(name) ?? NOTHING), [...path, name]);
}

/** The items of a list, each with the keys that lead to it. */
function itemsIn(config: Value, name: string, path: Path = []): [item: Value, path: Path][] {
  const list = partAt(config, name);
  if (!list.shape) return list.taints.length > 0 ? [[elementsOf(list), [...path, name]]] : [];
  const { known, listed, rest } = list.shape;
  const others = join(listed, rest);
  return [
    ...[...known].map(([key, item]): [Value, Path] => [item, [...path, name, key]]),
    ...(others.type === Type.None ? [] : [[others, [...path, name]] satisfies [Value, Path]]),
  ];
}

/** A column of a grid, or a row of a detail view. In a grid, a `value` that is a text names an attribute. */
function checkColumn(call: Call, model: Value, column: Value, path: Path, isGrid: boolean): void {
  const attribute = (names: Value): Value => joinAll(stringsOf(names).map((name) => valueAt(call, model, name)));
  for (const written of stringsOf(column)) {
    const [name = '', format = 'text'] = written.split(':');
    if (format !== 'text') checkMarkup(call, formatted(call, attribute(constant(name)), constant(format)), path);
  }
  if (!column.shape) return;
  const option = (name: string): Value => column.shape?.known.get(name) ?? NOTHING;
  const run = (callback: Value): Value => call.invoke(callback, [model, UNKNOWN, UNKNOWN, UNKNOWN]);
  const [value, content] = [definite(option('value')), definite(option('content'))];
  checkOptions(
    call,
    column,
    ['header', 'footer', 'filter', ...(!isGrid || isOff(column, 'encodeLabel') ? ['label'] : [])],
    path,
  );
  for (const [name, button] of shapeOf(option('buttons')).known)
    if (isClosure(button))
      checkMarkup(call, call.invoke(button, [UNKNOWN, model, UNKNOWN]), [...path, 'buttons', name]);
  if (isClosure(content)) return checkMarkup(call, run(content), [...path, 'content']);
  if (option('format').type === Type.None) return;
  const shown = isClosure(value)
    ? run(value)
    : value.type === Type.None
      ? attribute(option('attribute'))
      : isGrid
        ? attribute(value)
        : value;
  checkMarkup(call, formatted(call, shown, option('format')), [...path, value.type === Type.None ? 'format' : 'value']);
}

function grid(call: Call, config: Value): void {
  const model = providedModel(call, partAt(config, 'dataProvider'), definite(partAt(config, 'filterModel')));
  for (const [column, path] of itemsIn(config, 'columns')) checkColumn(call, model, column, path, true);
}

function details(call: Call, config: Value): void {
  const model = definite(partAt(config, 'model'));
  if (model.classes.length === 0) call.runsByName(model);
  for (const [row, path] of itemsIn(config, 'attributes')) checkColumn(call, model, row, path, false);
}

function list(call: Call, config: Value): void {
  const model = providedModel(call, partAt(config, 'dataProvider'));
  const [view, given] = [definite(partAt(config, 'itemView')), partAt(config, 'viewParams')];
  if (isClosure(view)) return checkMarkup(call, call.invoke(view, [model, UNKNOWN, UNKNOWN, UNKNOWN]), ['itemView']);
  call.check(0, Kind.Path, asText(view), ['itemView']);
  renderEach(
    call,
    view,
    besideCaller(call),
    arrayUnion(given.shape ? asArray(given) : EMPTY_ARRAY, arrayOf(new Map([['model', model]]))),
  );
}

/** Labels are encoded unless the widget or the item says otherwise. */
function menu(call: Call, config: Value, path: Path = [], isRaw = isOff(config, 'encodeLabels')): void {
  if (isOff(config, 'encodeLabel')) checkOptions(call, config, ['label'], path);
  for (const [item, at] of [...itemsIn(config, 'items', path), ...itemsIn(config, 'links', path)]) {
    const isLabelRaw = isOff(item, 'encode') || (isRaw && !(item.shape && isDefinite(partAt(item, 'encode'))));
    if (isLabelRaw) checkMarkup(call, join(asText(item), asText(partAt(item, 'label'))), [...at, 'label']);
    checkOptions(call, item, ['content'], at);
    if (item.shape) menu(call, item, at, isRaw);
  }
}

const BY_NAME: readonly (readonly [RegExp, (call: Call, config: Value) => void])[] = [
  [/gridview$/, grid],
  [/detailview$/, details],
  [/listview$/, list],
];

function runOwn(call: Call, config: Value): Value {
  const widget = call.construct(classNameOf(call, call.owner), []);
  configure(call, widget, config);
  call.invokeMagic(widget, 'init');
  return call.invokeMagic(widget, 'run') ?? UNKNOWN;
}

/** What the widget returns. All else that it prints has been checked. */
function run(call: Call): Value {
  const config = call.arg(0);
  const lineage = lineageOf(call, call.owner);
  const check = BY_NAME.find(([pattern]) => lineage.some((name) => pattern.test(shortName(name))))?.[1];
  const hasCode =
    !/^yii\\/.test(lineage[0] ?? '') && ['run', 'init'].some((name) => call.codeOf(call.owner, name).some(isOwn));
  check?.(call, config);
  if (hasCode && !check) return call.text(runOwn(call, config));
  checkOptions(call, config, MARKUP);
  menu(call, config);
  const isKnown = check !== undefined || lineage.some((name) => name.startsWith('yii\\'));
  return call.text(isKnown || !config.shape ? UNKNOWN : call.unjudged(call.text(config), Kind.Html));
}

const isOwn = ({ className }: { className: string }): boolean => !/^yii\\/i.test(className);

const widget: CallModel = {
  evaluate: (call) => (call.receiver?.classes.length === 0 ? call.asUnknownCode() : run(call)),
};

/** Its result is printed by `end()`. */
const begin: CallModel = {
  evaluate(call) {
    if (call.receiver && !isA(call, call.receiver, WIDGET)) return call.asUnknownCode();
    checkMarkup(call, run(call), []);
    return call.instance(stringsOf(classNameOf(call, call.owner))[0] ?? WIDGET);
  },
};

export const widgets: Model = {
  classes: {
    [WIDGET]: {
      methods: {
        widget,
        begin,
        ...each('end getId setId', CLEAN),
        ...each<CallModel>('render renderFile', {
          evaluate: (call) => renderView(call, 0, widgetFolders(call), call.arg(1)),
        }),
        getView: givesComponent('view'),
      },
      properties: { view: givesComponent('view') },
    },
  },
  // For the widgets of packages that are not there.
  unknownMethods: { widget, begin },
};
