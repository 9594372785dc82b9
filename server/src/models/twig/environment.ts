/* Twig as PHP code uses it. */
import {
  CLEAN,
  constant,
  each,
  elementsOf,
  gives,
  Kind,
  ofType,
  onlyConstant,
  partAt,
  sink,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type CallModel,
  type ClassModel,
  type Model,
} from '../../plugin';
import { signatures } from '../psr/tables';
import { DEFAULT_STRATEGY, escapes, NO_ESCAPING } from './escaping';
import { declares, throughUnknown } from './extensions';
import { globalNamed } from './runtime';
import { render } from './templates';

const TEMPLATE = 'Twig\\TemplateWrapper';
const SLIM_VIEW = 'Slim\\Views\\Twig';
const ESCAPER = 'Twig\\Runtime\\EscaperRuntime';

/** Findings stand in the template, so the text that comes back is clean. */
export function renders(variablesAt: number, returns = 'string'): CallModel {
  return { ...CLEAN, returns, evaluate: (call) => void render(call, call.arg(0), call.arg(variablesAt)) };
}

function rendersItself(variablesAt: number): CallModel {
  return {
    evaluate(call) {
      render(call, call.receiver ?? UNKNOWN, call.arg(variablesAt));
      return ofType(Type.String);
    },
  };
}

const loads: CallModel = {
  evaluate(call) {
    call.runsByName(call.arg(0));
    return withHidden(call.instance(TEMPLATE), 'template', call.arg(0));
  },
};

const configures: CallModel = {
  ...CLEAN,
  evaluate(call) {
    const isOff = onlyConstant(partAt(call.arg(1), 'autoescape')) === false;
    call.define(DEFAULT_STRATEGY, constant(isOff ? NO_ESCAPING : 'html'));
    return undefined;
  },
};

export const ENVIRONMENTS = 'Twig\\Environment Twig_Environment';

export const environment: Model = {
  library: signatures({
    [ENVIRONMENTS]: { __construct: 'loader options', 'render display': 'name context' },
    [SLIM_VIEW]: { render: 'response template data' },
  }),
  functions: { twig_escape_filter: escapes(1) },
  classes: {
    ...each<ClassModel>(ENVIRONMENTS, {
      methods: {
        __construct: configures,
        ...each('render display', renders(1)),
        ...each('load loadTemplate resolveTemplate', loads),
        createTemplate: { ...sink(Kind.Code, '0'), returns: TEMPLATE },
        addGlobal: {
          ...CLEAN,
          evaluate: (call) => void call.define(globalNamed(String(onlyConstant(call.arg(0)))), call.arg(1)),
        },
        getRuntime: { evaluate: (call) => stringsOf(call.arg(0)).map((name) => call.instance(name))[0] },
        ...each('addFilter addFunction addExtension', CLEAN),
      },
    }),
    ...each<ClassModel>(`${TEMPLATE} Twig_TemplateWrapper`, {
      methods: {
        ...each('render display stream', rendersItself(0)),
        ...each('renderBlock displayBlock streamBlock', rendersItself(1)),
      },
    }),
    ...each<ClassModel>('Twig\\Loader\\ArrayLoader Twig_Loader_Array', {
      methods: {
        __construct: { ...CLEAN, sinks: { 0: { kinds: Kind.Code, part: elementsOf } } },
        setTemplate: sink(Kind.Code, '1'),
      },
    }),
    ...each('Twig\\Markup Twig_Markup', { methods: { __construct: sink(Kind.Html, '0') } }),
    ...each('Twig\\TwigFilter Twig_SimpleFilter Twig_Filter', { methods: { __construct: declares('filter') } }),
    ...each('Twig\\TwigFunction Twig_SimpleFunction Twig_Function', { methods: { __construct: declares('function') } }),
    [ESCAPER]: { methods: { escape: escapes(0) } },
    [SLIM_VIEW]: {
      methods: {
        __construct: configures,
        create: { ...configures, returns: SLIM_VIEW },
        getEnvironment: gives('Twig\\Environment'),
        fetchBlock: renders(2),
        render: { evaluate: (call) => (render(call, call.arg(1), call.arg(2)), call.arg(0)) },
        fetch: renders(1),
        fetchFromString: sink(Kind.Code, '0'),
        fromRequest: gives(SLIM_VIEW),
      },
    },
  },
};

/** Slim's view takes the response first. */
const probablyRenders: CallModel = {
  evaluate(call) {
    const isTwig = /twig/i.test(call.receiverName ?? '');
    const nameAt = [0, 1].find((at) => stringsOf(call.arg(at)).some((name) => isTwig || name.endsWith('.twig')));
    if (nameAt === undefined) return throughUnknown(call, call.args);
    render(call, call.arg(nameAt), call.arg(nameAt + 1));
    return UNKNOWN;
  },
};

const probablyCompiles: CallModel = {
  evaluate: (call) => void (/twig/i.test(call.receiverName ?? '') && call.check(0, Kind.Code)),
};

/** For services whose class is not known. Unless Twig is likely, the project's own methods of these names go first. */
export function twigByName(isLikely: boolean): Model {
  return {
    unknownMethods: {
      ...each('render display renderView renderResponse', { ...probablyRenders, isLastResort: !isLikely }),
      createTemplate: { ...probablyCompiles, isLastResort: !isLikely },
    },
  };
}
