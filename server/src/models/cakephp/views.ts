/* What a template does with its view: elements, blocks and cells. Also flash messages and mails, which have templates too. */
import {
  arrayOf,
  arrayUnion,
  CLEAN,
  definite,
  each,
  EMPTY_ARRAY,
  gives,
  Guess,
  isDefinite,
  join,
  joinAll,
  Kind,
  knownElements,
  modify,
  NOTHING,
  onlyConstant,
  partAt,
  shortName,
  someTaint,
  stringsOf,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { assign, assigned, phpView, variablesGiven } from '../kit/views';
import { CELL, component, isLegacy, underscored, VIEW } from './names';
import { picked, switchIn } from './options';
import { classesFor, locates } from './subjects';
import { LOCATING } from './tables';
import {
  cellFolders,
  chooseLayout,
  ELEMENTS,
  endingsIn,
  FLASHES,
  TEMPLATE_FILE,
  MAILS,
  renderLayouts,
  viewEndings,
} from './templates';

const BLOCK = 'block';
const PARENT = 'template that is extended';
const MAIL = 'template of the mail';
const MAIL_VARIABLES = 'variables of the mail';

const blockName = (name: string): string => `{block:${name}}`;

/** Those that the template has been given or has set. Its local variables stay its own. */
function viewVariables(call: Call): Value {
  if (call.caller.kind !== 'script') return EMPTY_ARRAY;
  return arrayUnion(assigned(call), modify(EMPTY_ARRAY, { taints: call.variables().taints }));
}

function element(call: Call): Value {
  const variables = isDefinite(call.arg(1)) ? arrayUnion(call.arg(1), viewVariables(call)) : viewVariables(call);
  call.runsByName(call.arg(0));
  for (const name of stringsOf(call.arg(0))) call.render(endingsIn(ELEMENTS, name), variables);
  return UNKNOWN;
}

/** The template's own folder and name. */
function placeOf({ callerPath }: Call): [folder: string, view: string] {
  const [folder = '', file = ''] = callerPath.split('/').slice(-2);
  return [folder, `${folder}/${file.replace(/\.\w+$/, '')}`];
}

function renderParent(call: Call, variables: Value): void {
  const [folder] = placeOf(call);
  for (const name of stringsOf(call.remembered(PARENT))) call.render(viewEndings(folder, name), variables);
}

function extend(call: Call): Value {
  call.remember(PARENT, call.arg(0));
  renderParent(call, viewVariables(call));
  return call.owner;
}

/** The template that this one extends, and the layout, are rendered after it. */
function handOn(call: Call, variables: Value): Value {
  assign(call, variables);
  if (someTaint(variables)) renderParent(call, variables);
  renderLayouts(call, variables, placeOf(call));
  return call.owner;
}

/** A block travels like a variable. One that an element or a helper fills may also be fetched by any view. */
function fillBlock(call: Call): Value {
  const [names, content] = [stringsOf(call.arg(0)), definite(call.arg(1))];
  const earlier = (name: string): Value =>
    /^assign$/i.test(call.name) ? NOTHING : definite(partAt(assigned(call), blockName(name)));
  call.save(BLOCK, names, withGuess(content, Guess.SharedKey));
  return handOn(call, arrayOf(new Map(names.map((name) => [blockName(name), join(content, earlier(name))]))));
}

function fetchBlock(call: Call): Value {
  call.dependsOn(call.arg(0));
  const filled = stringsOf(call.arg(0)).flatMap((name) => [
    partAt(viewVariables(call), blockName(name)),
    call.load(BLOCK, [name]),
  ]);
  return joinAll([UNKNOWN, ...[call.arg(1), ...filled].map(definite)]);
}

function cell(call: Call): Value {
  for (const written of stringsOf(call.arg(0))) {
    const [name = '', method = 'display'] = written.split('::');
    for (const className of classesFor(call, name, 'Cell', CELL))
      call.invokeMagic(call.instance(className), method, knownElements(call.arg(1)) ?? []);
  }
  return UNKNOWN;
}

const choosesLayout: CallModel = {
  evaluate(call) {
    const name = call.args.at(-1) ?? NOTHING;
    chooseLayout(call, name);
    renderLayouts(call, viewVariables(call), []);
    return call.owner;
  },
};

const view: Methods = {
  element: { evaluate: element },
  extend: { evaluate: extend },
  cell: { evaluate: cell },
  // What is printed between `start()` and `end()` is checked where it is printed.
  ...each<CallModel>('assign append prepend', { evaluate: fillBlock }),
  fetch: { evaluate: fetchBlock },
  set: { evaluate: (call) => handOn(call, variablesGiven(call)) },
  setLayout: choosesLayout,
  ...each<CallModel>('get getVar', { evaluate: (call) => picked(call, viewVariables(call)) }),
  ...each('start startIfEmpty end reset exists blocks elementExists loadHelper addHelper render renderLayout', CLEAN),
};

const setsForCell: CallModel = {
  evaluate(call) {
    const name = shortName(call.caller.className ?? '').replace(/Cell$/, '');
    call.render(endingsIn(cellFolders(name), underscored(call.caller.name)), variablesGiven(call));
    return call.owner;
  },
};

function flashVariables(message: Value, params: Value): Value {
  return arrayOf(new Map(Object.entries({ message, params: isDefinite(params) ? params : EMPTY_ARRAY })));
}

/** The elements that come with an application escape a message, unless `escape` is off. */
function flashes(kind: string, escaping: readonly string[]): CallModel {
  return {
    evaluate(call) {
      const options = call.arg(1);
      const params = partAt(options, 'params');
      const [name = kind === 'set' ? 'default' : underscored(call.name)] = stringsOf(partAt(options, 'element'));
      const isRaw = !isLegacy(call) && [options, params].some((each) => switchIn(call, each, 'escape') === false);
      if (isRaw) call.check(0, Kind.Html);
      else if (!escaping.includes(name)) call.render(endingsIn(FLASHES, name), flashVariables(call.arg(0), params));
      return UNKNOWN;
    },
  };
}

/** Without an element, version 2 prints the message as it is. */
function setFlash(call: Call): Value {
  const name = isDefinite(call.arg(1)) ? onlyConstant(call.arg(1)) : 'default';
  call.dependsOn(call.arg(1));
  if (name === 'default' || name === '' || name === null) call.check(0, Kind.Html);
  else if (typeof name === 'string')
    call.render(endingsIn(ELEMENTS, name), arrayUnion(flashVariables(call.arg(0), EMPTY_ARRAY), definite(call.arg(2))));
  return UNKNOWN;
}

/** The template and its variables are given in either order. */
function mails(slot: string, given: (call: Call) => Value): CallModel {
  return {
    evaluate(call) {
      call.remember(slot, given(call));
      const variables = call.remembered(MAIL_VARIABLES);
      for (const name of variables.shape ? stringsOf(call.remembered(MAIL)) : [])
        call.render(endingsIn(MAILS, name), variables);
      return call.owner;
    },
  };
}

const MAILER = 'Cake\\Mailer\\Mailer';
const mailer: Methods = {
  ...each(
    'template setTemplate',
    mails(MAIL, (call) => call.arg(0)),
  ),
  ...each('viewVars setViewVars set setVar setVars', mails(MAIL_VARIABLES, variablesGiven)),
  viewBuilder: { evaluate: (call) => call.instance(MAILER) },
};

const [modernView, legacyView] = VIEW.map((className) => phpView({ this: className }));

export const FLASH_FILE = /(?:^|\/)[eE]lements?\/[fF]lash\/(\w+)\.(?:ctp|php)$/;

/** The elements for flash messages that escape behind a switch, which is on unless a call says otherwise. */
export function escapingFlashesIn(texts: Readonly<Record<string, string>>): string[] {
  return Object.entries(texts).flatMap(([path, text]) =>
    /\$message\s*=[^;]*\bh\(\s*\$message/.test(text) ? (FLASH_FILE.exec(path)?.[1] ?? []) : [],
  );
}

export const views = (escapingFlashes: readonly string[]): Model => ({
  ...modelOf(
    [
      { names: VIEW, methods: view },
      { names: [CELL], methods: { ...LOCATING, loadModel: locates(() => false), set: setsForCell } },
      {
        names: [...component('Flash'), 'Cake\\Http\\FlashMessage'],
        otherwise: (name) => (/config|^initialize$/.test(name) ? CLEAN : flashes(name, escapingFlashes)),
      },
      { names: [component('Session')[1]], methods: { setFlash: { evaluate: setFlash } }, otherwise: () => CLEAN },
      {
        names: [MAILER, 'Cake\\Mailer\\Email', 'CakeEmail'],
        methods: mailer,
        otherwise: (name) => (/^get|^send$|^deliver$/.test(name) ? CLEAN : gives('static')),
      },
    ],
    each(VIEW.join(' '), { properties: { viewVars: { evaluate: viewVariables } }, writes: { layout: choosesLayout } }),
  ),
  viewAt(path) {
    if (!TEMPLATE_FILE.test(path)) return undefined;
    return path.endsWith('.ctp') && !/(?:^|\/)Template\//.test(path) ? legacyView : modernView;
  },
});
