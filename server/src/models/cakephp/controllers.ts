/* What a controller can call, with its view builder and its paginator. */
import {
  arrayOf,
  CLEAN,
  each,
  elementsOf,
  gives,
  isDefinite,
  join,
  listOf,
  NOTHING,
  partAt,
  shortName,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { isA, modelOf, type Methods } from '../kit/classes';
import { variablesGiven } from '../kit/views';
import { REFERER } from '../psr/requests';
import { endPage, ownController, renderPage, setAutoRender, setLayout, setTemplate, setVariables } from './actions';
import { checkOptions, findOptions } from './conditions';
import { component, CONTROLLER, inVersion, isLegacy, RESPONSE, singular, TABLE } from './names';
import { withContained } from './queries';
import { entityOf } from './records';
import { REDIRECTS } from './responses';
import { locates, subjectNamed, subjectOf, type Subject } from './subjects';
import { LOCATING } from './tables';

const BUILDER = 'Cake\\View\\ViewBuilder';
const PAGING = 'options of the paginator';

function defaultSubject(call: Call): Subject | undefined {
  const controller = ownController(call);
  if (controller === undefined) return undefined;
  const object = call.instance(controller);
  const legacy = isA(call, object, CONTROLLER[1]);
  const name = shortName(controller).replace(/Controller$/, '');
  const declared = ['defaultTable', 'modelClass'].flatMap((each) =>
    stringsOf(call.declaredValue(object, each) ?? NOTHING),
  );
  const [used] = stringsOf(partAt(call.declaredValue(object, 'uses') ?? NOTHING, '0'));
  return subjectNamed(call, declared[0] ?? used ?? (legacy ? singular(name) : name), legacy);
}

function chaining(act: (call: Call) => void): CallModel {
  return { evaluate: (call) => (call.args.length > 0 ? (act(call), call.owner) : UNKNOWN) };
}

const sets = chaining((call) => setVariables(call, variablesGiven(call)));

export function controllers(major: number | undefined): Model {
  const sinks = findOptions(major);
  /** The paginator checks what the request asks to sort by. What the code gives it is a query's options. */
  const paginate: CallModel = {
    evaluate(call) {
      const [first, legacy] = [call.arg(0), isLegacy(call)];
      const [name] = stringsOf(first);
      if (!legacy) checkOptions(call, 1, sinks);
      else call.check(name === undefined && first.type === Type.Array ? 0 : 1, sinks.conditions ?? 0);
      const isTable = isA(call, first, ...TABLE);
      if (!legacy && isDefinite(first) && name === undefined && !isTable)
        return listOf(join(elementsOf(first), UNKNOWN));
      const subject = isTable
        ? subjectOf(call, first)
        : name === undefined
          ? defaultSubject(call)
          : subjectNamed(call, name, legacy);
      const result = entityOf(call, subject);
      return listOf(legacy ? result : withContained(call, result, partAt(call.remembered(PAGING), 'contain')));
    },
  };
  const setPaging = (call: Call, options: Value): void => {
    const byModel = [...(options.shape?.known ?? [])].filter(([key]) => /^[A-Z]/.test(key)).map(([, part]) => part);
    for (const each of [options, ...byModel]) checkOptions(call, 1, sinks, each, call.remembered(PAGING));
    call.remember(PAGING, options);
  };
  const writing = (act: (call: Call, value: Value) => void): CallModel => ({
    evaluate: (call) => void act(call, call.arg(1)),
  });
  const controller: Methods = {
    ...LOCATING,
    ...each('loadModel fetchModel', locates(isLegacy)),
    set: sets,
    render: {
      evaluate(call) {
        if (call.args.length > 1) setLayout(call, call.arg(1));
        if (call.args.length > 0 && call.arg(0).type !== Type.Null) setTemplate(call, call.arg(0));
        renderPage(call);
        endPage(call);
        return inVersion(call, RESPONSE);
      },
    },
    redirect: { evaluate: (call) => (endPage(call), REDIRECTS.evaluate?.(call)) },
    referer: REFERER,
    paginate,
    viewBuilder: gives(BUILDER),
    setAction: {
      evaluate: (call) => call.invokeMagic(call.owner, stringsOf(call.arg(0))[0] ?? '', call.args.slice(1)) ?? UNKNOWN,
    },
    ...each(
      '__construct loadComponent components setRequest setResponse getName getPlugin log disableAutoRender',
      CLEAN,
    ),
  };
  /** The Crud plugin reads the default table, and names the variable after it. */
  const executes: CallModel = {
    evaluate(call) {
      const subject = defaultSubject(call);
      const name = subject?.name.replace(/^./, (first) => first.toLowerCase());
      const result = entityOf(call, subject);
      if (name !== undefined)
        setVariables(
          call,
          arrayOf(new Map([/index$/.test(call.caller.name) ? [name, listOf(result)] : [singular(name), result]])),
        );
      return UNKNOWN;
    },
  };
  return modelOf(
    [
      { names: CONTROLLER, methods: controller },
      { names: component('Paginator'), methods: { paginate }, otherwise: () => CLEAN },
      { names: component('Crud'), methods: { execute: executes } },
      {
        names: [BUILDER],
        methods: {
          ...each('setVar setVars', sets),
          ...each(
            'setTemplate template',
            chaining((call) => setTemplate(call, call.arg(0))),
          ),
          ...each(
            'setLayout layout',
            chaining((call) => setLayout(call, call.arg(0))),
          ),
        },
        otherwise: (name) => (name.startsWith('get') ? CLEAN : gives('static')),
      },
    ],
    each(CONTROLLER.join(' '), {
      writes: {
        paginate: writing(setPaging),
        layout: writing(setLayout),
        view: writing(setTemplate),
        autoRender: writing(setAutoRender),
      },
    }),
    { [component('Paginator')[1]]: { writes: { settings: writing(setPaging) } } },
  );
}
