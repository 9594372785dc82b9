/* Views with their templates, layouts, and the files of modules and site templates. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  EMPTY_ARRAY,
  join,
  joinAll,
  Kind,
  modify,
  stringsOf,
  Type,
  UNKNOWN,
  UNSET,
  withEnding,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
  type View,
} from '../../plugin';
import { inherits } from '../kit/actions';
import { classNamesOf, type Methods } from '../kit/classes';
import { phpView } from '../kit/views';
import { entities } from '../php/escapers';
import { OWN_SERVICES } from './application';
import {
  callOn,
  declareView,
  hasOwn,
  memberOf,
  modelFor,
  modelNamed,
  templateEndings,
  viewAt,
  viewNameAt,
} from './conventions';
import {
  APPLICATION,
  DOCUMENT,
  families,
  givesA,
  INPUT,
  isA,
  isVersion3,
  LIST_MODEL,
  ADMIN_MODEL,
  named,
  ownClassesOf,
  REGISTRY,
  VIEW,
} from './names';
import { objectMethods, propertyNamed, setProperties, setsProperty } from './objects';
import { stateOf } from './state';

const LAYOUT = named('~Layout/FileLayout ~Layout/BaseLayout JLayoutFile');
const DISPATCHER = named('~Dispatcher/AbstractModuleDispatcher ~Dispatcher/Dispatcher ~Dispatcher/ComponentDispatcher');
/** A view may show its templates through a base class, which does not know whose they are. */
const DISPLAYS = 'Joomla view';
const GIVES_VARIABLES = 'Joomla module data';

/** Version 3 leaves single quotes. */
const escape: CallModel = {
  sinks: { 0: Kind.Escaped },
  evaluate: (call) =>
    join(call.text(call.arg(0), entities(isVersion3(call) ? '"' : `"'`)), call.declared(Kind.Escaped)),
};

/** The request picks the layout. A template of another one still sees what any view of its class holds. */
const USUAL_LAYOUTS = ['default', 'edit', 'form', 'modal'];

/** `part` is what `loadTemplate()` is given. */
function renderTemplates(call: Call, object: Value, part: Value): Value {
  const [parts, layouts] = [stringsOf(part).filter(Boolean), layoutsOf(call)];
  const templates = parts.length > 0 ? layouts.flatMap((layout) => parts.map((each) => `${layout}_${each}`)) : layouts;
  const view = viewNameAt(call.callerPath) ?? memberOf(classNamesOf(object)[0] ?? '')?.name;
  if (!view) return UNKNOWN;
  for (const template of templates) call.render(templateEndings(view, template), arrayOf(new Map([['this', object]])));
  return UNKNOWN;
}

function display(call: Call, object: Value, part: Value): Value {
  declareView(call, object);
  call.share(object);
  return renderTemplates(call, object, part);
}

const layoutAt = (path: string): string => path.replace(/^.*\//, '').replace(/[_.].*/, '');

function layoutsOf(call: Call): string[] {
  const own = viewNameAt(call.callerPath) && layoutAt(call.callerPath);
  const set = call
    .writtenCalls()
    .flatMap(({ name, args: [layout] }) => (name === 'setLayout' && layout ? String(layout) : []));
  return own ? [own] : [...new Set([...USUAL_LAYOUTS, ...set])];
}

function modelOfView(call: Call, name: Value): Value | undefined {
  if (stringsOf(name).length > 0) return modelNamed(call, name, UNSET);
  if (!memberOf(classNamesOf(call.owner)[0] ?? '')?.name) call.runsByName(call.owner);
  return modelFor(call, call.owner, call.callerPath);
}

/** `get('Items')` calls the model's `getItems()`, or else reads a property. */
function fromModel(call: Call): Value {
  call.runsByName(call.arg(0));
  const model = modelOfView(call, call.arg(1)) ?? modelOfView(call, UNSET);
  const isInherited = (name: string): boolean =>
    /^(?:state|errors?|pagination|filterform)$/i.test(name) ||
    (model !== undefined &&
      isA(call, model, /^items$/i.test(name) ? LIST_MODEL : ADMIN_MODEL) &&
      /^items?$/i.test(name));
  const getters = stringsOf(call.arg(0)).filter(
    (name) => model && (hasOwn(call, model, `get${name}`) || isInherited(name)),
  );
  if (!model || getters.length === 0) return propertyNamed(call);
  return joinAll(getters.map((name) => callOn(call, model, `get${name}`)));
}

const view: Methods = {
  ...objectMethods,
  ...OWN_SERVICES,
  escape,
  get: { evaluate: fromModel },
  getModel: { evaluate: (call) => modelOfView(call, call.arg(0)) ?? modelNamed(call, UNKNOWN, UNSET) },
  ...each<CallModel>('assign assignRef', {
    evaluate: (call) => (call.args.length > 1 ? setsProperty.evaluate?.(call) : setProperties(call)),
  }),
  display: {
    evaluate: (call) =>
      call.roles.includes(DISPLAYS) && stringsOf(call.arg(0)).length === 0
        ? UNKNOWN
        : display(call, call.owner, call.arg(0)),
  },
  loadTemplate: {
    evaluate(call) {
      call.runsByName(call.arg(0));
      return call.arg(0).constants || call.args.length === 0 ? renderTemplates(call, call.owner, call.arg(0)) : UNKNOWN;
    },
  },
  // A layout's name is cleaned before it is part of a path.
  ...each('__construct setLayout getLayout getName setModel addTemplatePath setDocumentTitle', CLEAN),
};

const viewProperties: Methods = {
  document: givesA(DOCUMENT),
  state: {
    evaluate(call) {
      const [own, model] = [call.field(call.owner, 'state'), modelFor(call, call.owner, call.callerPath)];
      return model && own.classes.length === 0 && own.type & Type.Object ? stateOf(call, model) : own;
    },
  },
};

function renderLayout(call: Call, name: Value, data: Value): Value {
  call.runsByName(name);
  for (const path of stringsOf(name).map((each) => `${each.replaceAll('.', '/')}.php`))
    call.render([`layouts/${path}`, ...(path.includes('/') ? [path] : [])], arrayOf(new Map([['displayData', data]])));
  return UNKNOWN;
}

const layout: Methods = {
  escape,
  ...each<CallModel>('__construct setLayoutId', {
    evaluate: (call) => (call.setField(call.owner, '{layout}', call.arg(0)), call.owner),
  }),
  render: { evaluate: (call) => renderLayout(call, call.field(call.owner, '{layout}'), call.arg(0)) },
  sublayout: {
    evaluate(call) {
      for (const name of stringsOf(call.arg(0)))
        call.render(
          [call.callerPath.replace(/\.php$/, `/${name}.php`)],
          arrayOf(new Map([['displayData', call.arg(1)]])),
        );
      return UNKNOWN;
    },
  },
};

/** The layout is mostly a setting, whose default stands for it. */
function layoutPath(position: number): CallModel {
  return {
    evaluate(call) {
      const given = stringsOf(call.arg(position));
      const part = call.writtenParts(position).at(-1);
      const names = given.length > 0 ? given : [`default${part?.startsWith('_') ? part : ''}`];
      return withEnding(UNKNOWN, joinAll(names.map((name) => constant(`tmpl/${name}.php`))));
    },
  };
}

const IN_MODULE = { app: APPLICATION[0], input: INPUT[0], params: REGISTRY[0] };
/** The files that Joomla runs itself, by their paths. */
const FILES: readonly (readonly [RegExp, View])[] = [
  [/(?:^|\/)layouts\/.*\.php$/, phpView({ this: LAYOUT[0] })],
  [/(?:^|\/)mod_\w+\.php$|(?:^|\/)mod_\w+\/(?:tmpl\/)?[\w-]+\.php$|^tmpl\/[\w-]+\.php$/, phpView(IN_MODULE)],
  [/(?:^|\/)templates\/\w+\/(?:index|component|error|offline)\.php$/, phpView({ this: DOCUMENT[0] })],
];

function fileAt(path: string): View | undefined {
  if (viewNameAt(path) === undefined) return FILES.find(([paths]) => paths.test(path))?.[1];
  const isRendered = USUAL_LAYOUTS.includes(layoutAt(path));
  return {
    variable(name, around) {
      if (name !== 'this') return undefined;
      const object = viewAt(around, path);
      // Views with a base class whose code is there share the properties that they do not declare, and would see each other's.
      const hasBase = ownClassesOf(around, object).length > 1 || around.methodsOf(VIEW[0]).length > 0;
      return isRendered && hasBase ? modify(object, { objects: [] }) : object;
    },
  };
}

export const views: Model = {
  ...families(
    { names: VIEW, methods: view, properties: viewProperties },
    { names: LAYOUT, methods: layout, otherwise: () => CLEAN },
    {
      names: named('~Layout/LayoutHelper JLayoutHelper'),
      methods: { render: { evaluate: (call) => renderLayout(call, call.arg(0), call.arg(1)) } },
    },
    {
      names: named('~Helper/ModuleHelper JModuleHelper'),
      methods: { getLayoutPath: layoutPath(1) },
      otherwise: () => CLEAN,
    },
    {
      names: named('~Plugin/PluginHelper JPluginHelper'),
      methods: { getLayoutPath: layoutPath(2) },
      otherwise: () => CLEAN,
    },
    {
      names: DISPATCHER,
      methods: {
        ...OWN_SERVICES,
        getLayoutData: {
          evaluate: (call) =>
            Object.entries(IN_MODULE).reduce(
              (all, [name, className]) => withPart(all, name, call.instance(className)),
              EMPTY_ARRAY,
            ),
        },
      },
      properties: { app: givesA(APPLICATION), input: givesA(INPUT) },
    },
  ),
  viewAt: fileAt,
  rolesOf(fn) {
    if (/^display$/i.test(fn.name) && inherits(fn, VIEW[0])) return [DISPLAYS];
    return fn.name === 'getLayoutData' && inherits(fn, DISPATCHER[0]) ? [GIVES_VARIABLES] : [];
  },
  roles: {
    [DISPLAYS]: { leaves: (call) => void display(call, call.variable('this'), UNSET) },
    [GIVES_VARIABLES]: { returns: (call) => call.render(['tmpl/default.php'], call.arg(0)) },
  },
};
