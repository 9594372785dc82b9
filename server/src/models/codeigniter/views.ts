/* Views, layouts, cells and the parser. A view also has the variables of the views that were loaded before it. */
import {
  arrayOf,
  arrayUnion,
  asArray,
  CLEAN,
  each,
  elementsOf,
  EMPTY_ARRAY,
  Guess,
  join,
  joinAll,
  Kind,
  NOTHING,
  onlyConstant,
  partAt,
  sink,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { assign, assigned, phpView, share, variablesGiven } from '../kit/views';
import { escapedFor } from './escapers';
import { isFourth, type Settings } from './settings';

export const RENDERER = 'CodeIgniter\\View\\View';
export const PARSER = 'CodeIgniter\\View\\Parser';
const RENDERS = /^(?:view|render|parse)$/i;
const HOLE = /^.*(?:\*|\})/;

const fileOf = (name: string): string => (/\.\w+$/.test(name) ? name : `${name}.php`);

/** With HMVC, the first folder may be a module. A namespace of version 4 is some folder above `Views`. */
function endingsOf(written: string): string[] {
  const file = fileOf(written.replaceAll('\\', '/').replace(/^\/+|^(?:\.\.\/)+/, ''));
  const [first = '', ...rest] = file.split('/');
  const inModule = `${first}/views/${rest.join('/')}`;
  const inNamespace = /(?:[^/]+\/)?Views\/.*/.exec(file)?.[0];
  if (inNamespace !== undefined) return [inNamespace, inNamespace.replace(/^[^/]+\/(?=Views\/)/, '')];
  const inViews = [`views/${file}`, `Views/${file}`];
  return rest.length === 0 ? inViews : [`modules/${inModule}`, ...inViews, inModule, file];
}

/** A name often starts with a theme's folder that a setting gives. */
function endingsOfPattern(pattern: string): string[] {
  const end = pattern.replace(HOLE, '').replace(/^\//, '');
  if (end === pattern.replace(/^\//, '')) return endingsOf(pattern);
  return /^\w[\w/.-]+$/.test(end) ? [`views/${fileOf(end)}`, `Views/${fileOf(end)}`, fileOf(end)] : [];
}

function givenAt(call: Call, data: Value): Value {
  if (data.type === Type.None || !(data.type & (Type.Array | Type.Object))) return EMPTY_ARRAY;
  return data.objects.length > 0 ? call.toArray(data) : asArray(data);
}

function render(call: Call, position: number, data: Value, name = call.arg(position)): Value {
  call.check(position, Kind.Path, name);
  return show(call, position, data, name);
}

function show(call: Call, position: number, data: Value, name: Value): Value {
  call.runsByName(name);
  assign(call, givenAt(call, data));
  const variables = call.caller.kind === 'script' ? arrayUnion(assigned(call), call.variables()) : assigned(call);
  const names = name === call.arg(position) ? call.keysAt(position) : stringsOf(name);
  for (const endings of names.map(endingsOfPattern)) if (endings.length > 0) call.render(endings, variables);
  return UNKNOWN;
}

/** The view may be rendered by another function. */
function keep(call: Call, variables: Value): Value {
  assign(call, variables);
  if (!call.writtenCallees().some((name) => RENDERS.test(name))) share(call, variables);
  return call.owner;
}

const rendersView: CallModel = { evaluate: (call) => render(call, 0, call.arg(1)) };

export const loadingViews: Methods = {
  view: rendersView,
  vars: { evaluate: (call) => keep(call, givenAt(call, variablesGiven(call))) },
  get_var: { evaluate: (call) => join(UNKNOWN, partAt(assigned(call), stringsOf(call.arg(0))[0] ?? '')) },
  // An application's own loader calls these.
  _ci_load: { evaluate: (call) => render(call, 0, partAt(call.arg(0), '_ci_vars'), partAt(call.arg(0), '_ci_view')) },
  ...each<CallModel>('_ci_prepare_view_vars _ci_object_to_array', { evaluate: (call) => call.arg(0) }),
};

/** The older parser puts each value in place of its `{name}` as it is. */
function parses(template: (call: Call) => Value): CallModel {
  return {
    evaluate(call) {
      const page = join(template(call), withGuess(call.text(elementsOf(call.arg(1))), Guess.ComputedKey));
      if (truthOf(call.arg(2)) !== true) call.print(1, page);
      return page;
    },
  };
}

function setsVariables(variables: (call: Call) => Value, contextAt: number): CallModel {
  return {
    evaluate(call) {
      const context = call.arg(contextAt);
      return keep(call, onlyConstant(context) === null ? variables(call) : escapedFor(call, variables(call), context));
    },
  };
}

/** `Class::method` gets the array, or its items by name. A class alone has them as properties, and a view beside it. */
function cell(call: Call, written: string): Value {
  const [name = '', method] = written.split(/:+/);
  const data = givenAt(call, call.arg(1));
  const results = call.classesEndingIn(name).map((className) => {
    const object = call.instance(className);
    const isControlled = call.lineage(className).includes('codeigniter\\view\\cells\\cell');
    const called = method ?? (isControlled ? 'mount' : 'index');
    const { parameters = [] } = call.methodsOf(className).find((each) => each.name === called) ?? {};
    const takesAll =
      parameters.length === 1 && (parameters[0]?.name === 'params' || parameters[0]?.type?.bits === Type.Array);
    const result = call.invokeMagic(
      object,
      called,
      takesAll ? [data] : parameters.map((each) => partAt(data, each.name)),
    );
    if (!isControlled) return result ?? NOTHING;
    const file = className
      .replace(/^.*\\/, '')
      .replace(/\B[A-Z]/g, '_$&')
      .toLowerCase();
    const views = [...stringsOf(call.declaredValue(object, 'view') ?? NOTHING), file, file.replace(/_cell$/, '')];
    const properties = call.propertiesOf(object).filter(({ isPublic }) => isPublic);
    call.render(
      views.filter(Boolean).map((view) => `Cells/${fileOf(view.replace(/^.*\//, ''))}`),
      arrayOf(new Map(properties.map((each) => [each.name, partAt(data, each.name)]))),
    );
    return NOTHING;
  });
  return joinAll([UNKNOWN, ...results]);
}

const includes: CallModel = { evaluate: (call) => render(call, 0, EMPTY_ARRAY) };
const evaluates = sink(Kind.Code, '0');

export function views(settings: Settings): Model {
  const [older, fourth] = [phpView({ this: 'CI_Loader' }), phpView({ this: RENDERER })];
  const rendersCell: CallModel = {
    evaluate: (call) => (
      call.check(0, Kind.Code),
      joinAll([UNKNOWN, ...stringsOf(call.arg(0)).map((name) => cell(call, name))])
    ),
  };
  return {
    // An application's own loader mostly looks for the same name in the folder of a theme.
    amendments: {
      [`${settings.prefix}Loader::view`]: {
        inspect: (call) => void (call.isModelled || show(call, 0, call.arg(1), call.arg(0))),
      },
    },
    viewAt: (path) =>
      /(?:^|\/)(?:[vV]iews\/|Cells\/[a-z])/.test(path) ? (isFourth(settings, path) ? fourth : older) : undefined,
    functions: settings.mayBeFourth ? { view: rendersView, view_cell: rendersCell } : {},
    ...modelOf([
      {
        names: ['CI_Parser'],
        methods: {
          parse: parses((call) => render(call, 0, call.arg(1))),
          parse_string: parses((call) => call.text(call.arg(0))),
        },
        otherwise: () => CLEAN,
      },
      {
        names: [RENDERER, 'CodeIgniter\\View\\RendererInterface'],
        methods: {
          ...each('render include extend', includes),
          setData: setsVariables((call) => givenAt(call, call.arg(0)), 1),
          setVar: setsVariables(variablesGiven, 2),
          renderString: evaluates,
          excerpt: { evaluate: (call) => call.text(call.arg(0)) },
        },
        otherwise: () => CLEAN,
      },
      {
        // It escapes what it puts in, and evaluates the conditions of a template.
        names: [PARSER],
        methods: { render: sink(Kind.Path, '0'), renderString: evaluates },
        otherwise: () => ({ evaluate: (call) => call.owner }),
      },
    ]),
  };
}
