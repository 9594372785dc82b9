/* Versions 2 and 3 put each service, library and model into a property of the controller, which all their classes see. */
import {
  CLEAN,
  constant,
  each,
  gives,
  isIntegerKey,
  joinAll,
  Kind,
  NOTHING,
  shapeOf,
  sink,
  stringsOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Surroundings,
  type Value,
} from '../../plugin';
import { exactly, lineageOf, modelOf } from '../kit/classes';
import { DATABASE } from './database';
import { configuresUpload } from './files';
import type { Settings } from './settings';
import { loadingViews } from './views';

const CONTROLLERS = ['CI_Controller', 'MX_Controller'];
const LOADER = 'CI_Loader';
const HOLDERS = [...CONTROLLERS, 'CI_Model', LOADER];

/** No application has another use for these names. */
const SERVICES = new Map(
  Object.entries({
    ...Object.fromEntries(
      'Input Output URI Router Config Lang Security Benchmark Session Form_validation Pagination Encryption'
        .split(' ')
        .map((name) => [name.toLowerCase(), name]),
    ),
    load: 'Loader',
    db: DATABASE.slice('CI_'.length),
    dbforge: 'DB_forge',
    agent: 'User_agent',
  }),
);
/** These are there once they are loaded, which another file may do. */
const LIBRARIES = /^(?:upload|parser|email|table|cache|zip|ftp|encrypt|image_lib|typography|calendar|cart|migration)$/;
/** These tell even on an object whose class is not known, such as `$CI` in a view. */
const TELLING = /^(?:load|db|input|form_validation|\w+_model|mdl_\w+)$/;

const noteOf = (property: string, className = ''): string => `class in ${className}->${property}`.toLowerCase();

function classNamed(surroundings: Surroundings, name: string): string | undefined {
  return surroundings.classesEndingIn(name).find((each) => !each.includes('\\'));
}

function isModel(surroundings: Surroundings, className: string): boolean {
  return surroundings.lineage(className).includes('ci_model');
}

function noteLoaded(call: Call, property: string, className: string): void {
  for (const owner of ['', call.caller.className]) call.define(noteOf(property, owner), constant(className));
}

/** One name and its alias, or a list of names, in which a name is the key of its alias. */
function loadedBy(call: Call, aliasAt: number): (readonly [className: string, property: string])[] {
  const pairs = (paths: readonly string[], aliases: readonly string[]): (readonly [string, string])[] =>
    paths.map((path) => path.replace(/^.*\/|\.php$/g, '')).map((name) => [name, aliases.find(Boolean) ?? name]);
  call.runsByName(call.arg(0));
  return [
    ...pairs(stringsOf(call.arg(0)), stringsOf(call.arg(aliasAt))),
    ...[...shapeOf(call.arg(0)).known].flatMap(([key, value]) =>
      isIntegerKey(key) ? pairs(stringsOf(value), []) : pairs([key], stringsOf(value)),
    ),
  ];
}

/** `Modules::run('module/controller/method', ...)`. The controller may have the module's name, and the method is `index`. */
const runsModule: CallModel = {
  evaluate(call) {
    const results = stringsOf(call.arg(0)).map((path) => {
      const names = path.split('/');
      const ways = [names.slice(-2), [names.at(-1), 'index']];
      const run = ([owner = '', method = '']: readonly (string | undefined)[]): Value | undefined =>
        call.invokeMagic(call.instance(owner), method, call.args.slice(1));
      return ways.reduce<Value | undefined>((result, way) => result ?? run(way), undefined) ?? NOTHING;
    });
    return joinAll([UNKNOWN, ...results]);
  },
};

export function loader(settings: Settings): Model {
  const { prefix, autoloaded } = settings;

  /** The application may extend one of the framework's classes, or have a library of its own. */
  function objectOf(surroundings: Surroundings, name: string): Value {
    const isFrameworks = LIBRARIES.test(name.toLowerCase()) || [...SERVICES.values()].some(sameAs(name));
    const own = classNamed(surroundings, prefix + name) ?? (isFrameworks ? undefined : classNamed(surroundings, name));
    return own === undefined ? surroundings.instance(isFrameworks ? `CI_${name}` : name) : exactly(surroundings, own);
  }

  /** Two controllers may give one alias to different models. */
  function classesIn(call: Call, name: string, isDeclared: boolean): string[] {
    const service = SERVICES.get(name);
    if (service !== undefined) return [service];
    const namesake = classNamed(call, name);
    if (namesake !== undefined && isModel(call, namesake) && (!isDeclared || TELLING.test(name))) return [namesake];
    if (isDeclared) return [];
    const noted = [...lineageOf(call, call.owner), ''].map((owner) => stringsOf(call.constant(noteOf(name, owner))));
    const loaded = autoloaded.get(name) ?? (LIBRARIES.test(name) ? name : undefined);
    return noted.find(({ length }) => length > 0) ?? (loaded === undefined ? [] : [loaded]);
  }

  function provided(call: Call): Value {
    const [name = '', known] = call.args.flatMap(stringsOf).map((each) => each.toLowerCase());
    const lineage = lineageOf(call, call.owner);
    const isHolder = HOLDERS.some((each) => lineage.includes(each.toLowerCase()));
    // A library mostly gets at them through a `__get` of its own.
    const mayForward = known === 'magic' && (TELLING.test(name) || SERVICES.has(name)) && !lineage[0]?.includes('\\');
    if (!isHolder && !mayForward && (lineage.length > 0 || !TELLING.test(name))) return UNKNOWN;
    const classes = classesIn(call, name, known === 'declared');
    return classes.length > 0 ? joinAll(classes.map((each) => objectOf(call, each))) : UNKNOWN;
  }

  function loads(aliasAt: number): CallModel {
    return {
      sinks: { 0: Kind.Path },
      evaluate(call) {
        for (const [className, property] of loadedBy(call, aliasAt)) {
          noteLoaded(call, property, className);
          if (sameAs(className)('upload')) configuresUpload(call, 1);
          else if (aliasAt === 2 && call.args.length > 1)
            call.invokeMagic(objectOf(call, className), '__construct', [call.arg(1)]);
        }
        return call.owner;
      },
    };
  }

  const loadsModule: CallModel = {
    evaluate(call) {
      const loaded = loadedBy(call, call.args.length);
      for (const [className, property] of loaded) noteLoaded(call, property, className);
      return joinAll(loaded.length > 0 ? loaded.map(([className]) => call.instance(className)) : [UNKNOWN]);
    },
  };

  return {
    globals: { CI: 'CI_Controller' },
    functions: {
      '{property}': { evaluate: provided },
      get_instance: gives('CI_Controller'),
      load_class: {
        evaluate: (call) => joinAll([UNKNOWN, ...stringsOf(call.arg(0)).map((name) => objectOf(call, name))]),
      },
    },
    ...modelOf(
      [
        {
          names: HOLDERS,
          methods: { ...each('__construct __get', CLEAN), get_instance: gives('CI_Controller') },
        },
        {
          names: [LOADER, 'MX_Loader'],
          methods: {
            ...loadingViews,
            ...each('model models', loads(1)),
            ...each('library libraries driver', loads(2)),
            module: loadsModule,
            database: gives(DATABASE),
            dbforge: gives('CI_DB_forge'),
            ...each('helper helpers config language', sink(Kind.Path, '0')),
            file: sink(Kind.Path, '0'),
          },
          otherwise: () => CLEAN,
        },
        { names: ['Modules'], methods: { run: runsModule, load: loadsModule } },
      ],
      {
        // Their files may be left out, as where a module is scanned alone.
        ...each(`${prefix}Controller REST_Controller chriskacerguis\\RestServer\\RestController`, {
          parents: ['CI_Controller'],
        }),
        [`${prefix}Model`]: { parents: ['CI_Model'] },
        MX_Loader: { parents: [LOADER] },
        ...Object.fromEntries(['Config', 'Lang', 'Router'].map((name) => [`MX_${name}`, { parents: [`CI_${name}`] }])),
      },
    ),
  };
}

function sameAs(name: string): (other: string) => boolean {
  return (other) => other.toLowerCase() === name.toLowerCase();
}
