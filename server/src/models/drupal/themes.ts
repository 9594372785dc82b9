/* Theme hooks: their preprocess functions, theme functions and templates. */
import {
  arrayOf,
  constant,
  elementsOf,
  EMPTY_ARRAY,
  isDefinite,
  join,
  joinAll,
  Kind,
  loosen,
  ofType,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  tupleOf,
  Type,
  withoutParameters,
  type Call,
  type FunctionOutline,
  type Model,
  type Surroundings,
  type Value,
  type View,
} from '../../plugin';
import { linkText } from './addresses';
import { entityNamed, ENTITY_VARIABLES } from './content';
import { entityForTwig } from './entities';
import { implementsHook } from './hooks';
import { nameOfFile, type Site } from './site';
import { asString, declare, has } from './values';

const PREPROCESS = 'preprocess function';
const THEME_FUNCTION = 'theme function';
const DECLARES = 'hook_theme';
const PREPROCESSED = /_(?:pre)?process_(\w+)$/;
const VARIABLES = /^(?:vars|variables)$/;

const templateOf = (hook: string): string => `template of the theme hook ${hook}`;
const sharedName = (hook: string, variable: string): string => `$${variable} of the theme hook ${hook}`;

/** A cell, a header or a list's item is its content, or has that under `data`. Its other keys are attributes. */
export function cellsOf(cells: Value): Value {
  const cell = elementsOf(cells);
  return join(asString(cell), asString(partAt(cell, 'data')));
}

export function rowsOf(rows: Value): Value {
  const row = elementsOf(rows);
  return cellsOf(has(row, 'data') ? partAt(row, 'data') : row);
}

/** What version 7's own theme functions print of their variables as it is. */
const PRINTED = new Map<string, Readonly<Record<string, (value: Value, all: Value) => Value>>>([
  ['table', { header: cellsOf, rows: rowsOf, caption: asString, empty: asString }],
  ['item_list', { title: asString, items: cellsOf }],
  ['breadcrumb', { breadcrumb: cellsOf }],
  ['progress_bar', { message: asString, percent: asString }],
  ['link', { text: (text, all) => linkText(text, partAt(all, 'options')) }],
  ['links', { links: (links) => linkText(partAt(elementsOf(links), 'title'), elementsOf(links)) }],
]);

function renderTemplate({ isOld }: Site, call: Call, hook: string, variables: Value): void {
  const names = [...stringsOf(call.constant(templateOf(hook))), hook.replaceAll('_', '-')];
  call.render(
    names.map((name) => `${name}${isOld ? '.tpl.php' : '.html.twig'}`),
    variables,
  );
}

/** A suggestion such as `node__article` falls back on its base. */
function hooksIn(names: Value): string[] {
  const written = stringsOf(names.shape ? elementsOf(names) : names);
  return [...new Set(written.flatMap((name) => [name, name.replace(/__.*/, '')]))];
}

function theme(site: Site, call: Call, names: Value, given: Value): void {
  if (!someTaint(given)) return;
  call.runsByName(names);
  for (const hook of hooksIn(names)) {
    const owners = ['template', ...site.extensions.filter((name) => hook.startsWith(name))];
    const variables = owners
      .map((owner) => constant(`${owner}_preprocess_${hook}`))
      .filter((preprocess) => call.hasCode(preprocess))
      .reduce((before, preprocess) => call.invokeOn(preprocess, before, [constant(hook)]), given);
    const themeFunction = constant(`theme_${hook}`);
    if (call.hasCode(themeFunction) && !PRINTED.has(hook))
      call.publish(THEME_FUNCTION, [themeFunction], tupleOf([variables]));
    renderTemplate(site, call, hook, variables);
  }
}

/** The properties of an element with `#theme` are the variables. */
export function themeElement(site: Site, call: Call, element: Value): void {
  const properties = [...shapeOf(element).known].filter(([key]) => key.startsWith('#'));
  const variables = arrayOf(new Map(properties.map(([key, value]) => [key.slice(1), value])));
  theme(site, call, partAt(element, '#theme'), loosen(variables));
}

function callsTheme(site: Site, call: Call): Value {
  const variables = isDefinite(call.arg(1)) ? call.arg(1) : EMPTY_ARRAY;
  for (const hook of hooksIn(call.arg(0)))
    for (const [name, part] of Object.entries(PRINTED.get(hook) ?? {}))
      call.checkItem(1, Kind.Html, part(partAt(variables, name), variables), [name]);
  theme(site, call, call.arg(0), variables);
  return ofType(Type.String);
}

/** Drupal itself calls it for core's hooks, so what it adds is rendered from here. */
function preprocessed(site: Site, call: Call): void {
  const { name, parameters, attributes = [] } = call.caller;
  const written = [name, ...attributes.map(({ text }) => `_${/["'](\w+)/.exec(text)?.[1]}`)];
  const hook = written.map((each) => PREPROCESSED.exec(each)?.[1]).find(Boolean);
  const added = withoutParameters(call.variable(parameters[0]?.name ?? ''));
  if (hook === undefined || !someTaint(added)) return;
  renderTemplate(site, call, hook, added);
  for (const [variable, value] of shapeOf(added).known)
    if (someTaint(value)) call.define(sharedName(hook, variable), value);
}

function viewAt({ isOld }: Site, path: string): View | undefined {
  if (!path.endsWith(isOld ? '.tpl.php' : '.html.twig')) return undefined;
  const [base = '', suggestion] = nameOfFile(path).split('--');
  return {
    variable(name, surroundings) {
      const entity = isOld ? entityNamed(surroundings, name) : entityForTwig(surroundings, name);
      if (entity || suggestion === undefined) return entity;
      const shared = surroundings.constant(sharedName(base.replaceAll('-', '_'), name));
      return someTaint(shared) ? shared : undefined;
    },
  };
}

function rolesOf(site: Site, fn: FunctionOutline): string[] {
  const { name, path, signature } = fn;
  const [first] = signature.parameters;
  if (implementsHook(site, fn, 'theme')) return [DECLARES];
  const isMarked = signature.attributes?.some(({ text }) => /["']preprocess_/.test(text)) === true;
  if (first?.byReference && (isMarked || (signature.kind === 'function' && PREPROCESSED.test(name))))
    return [PREPROCESS];
  const isThemed = name.startsWith('theme_') || (path.endsWith('template.php') && !name.startsWith('_'));
  const takesVariables = signature.parameters.length === 1 && VARIABLES.test(first?.name ?? '') && !first?.byReference;
  return signature.kind === 'function' && isThemed && takesVariables ? [THEME_FUNCTION] : [];
}

export function themes(site: Site, entityAt: (surroundings: Surroundings, name: string) => Value | undefined): Model {
  const parameter = (position: number, passing: Surroundings): Value | undefined => {
    const entities = ENTITY_VARIABLES.map((name) => [name, joinAll([entityAt(passing, name) ?? []].flat())] as const);
    return position === 0 ? arrayOf(new Map(entities)) : undefined;
  };
  return {
    functions: site.isOld ? { theme: { evaluate: (call) => callsTheme(site, call) } } : {},
    viewAt: (path) => viewAt(site, path),
    rolesOf: (fn) => rolesOf(site, fn),
    roles: {
      [PREPROCESS]: { parameter, leaves: (call) => preprocessed(site, call) },
      [THEME_FUNCTION]: { parameter, returns: (call) => call.check(0, Kind.Html, asString(call.arg(0))) },
      [DECLARES]: {
        returns(call) {
          for (const [hook, info] of shapeOf(call.arg(0)).known)
            declare(call, templateOf(hook), partAt(info, 'template'));
        },
      },
    },
  };
}
