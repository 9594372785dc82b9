/* Controllers, their actions, and standalone actions. */
import {
  CLEAN,
  each,
  gives,
  Kind,
  modify,
  shapeOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type FunctionOutline,
  type Model,
} from '../../plugin';
import { actionsBy, inherits } from '../kit/actions';
import { classNamesOf, type Methods } from '../kit/classes';
import { twigByName } from '../twig/environment';
import { givesComponent, returnUrl } from './application';
import { saveByAction } from './crud';
import { ACTION, BASE_CONTROLLER, CONSOLE_CONTROLLER, CONTROLLER, RESPONSE } from './names';
import { asText, created } from './objects';
import { REDIRECTS, sendBody } from './responses';
import { controllerFolders, foldersOfAnyController, renderView } from './view-files';

const SENDS_RESULT = 'Yii action with a result';
const LISTS_ACTIONS = 'Yii list of actions';

/** A controller may extend one from a package that is not there. */
function isOfController(fn: FunctionOutline): boolean {
  if (inherits(fn, BASE_CONTROLLER)) return !inherits(fn, CONSOLE_CONTROLLER);
  const isOfConsole = /(?:^|\/)(?:console|commands)\//.test(fn.path);
  return !isOfConsole && /(?:^|\/)controllers\//.test(fn.path) && (fn.lineage.length > 1 || /trait/i.test(fn.path));
}

function isAction(fn: FunctionOutline): boolean {
  if (/^action[A-Z\d_]/.test(fn.name)) return isOfController(fn);
  return fn.name === 'run' && inherits(fn, ACTION) && !/(?:^|\/)(?:console|commands)\//.test(fn.path);
}

/** Yii refuses an array unless the parameter is declared as one. */
const actions = actionsBy({
  role: 'Yii action',
  isAction,
  argument(passing) {
    const takesArray = ((passing.parameter.type?.bits ?? Type.None) & Type.Array) !== 0;
    return takesArray ? passing.source('request') : modify(passing.source('request'), { type: Type.String });
  },
});

/** A standalone action has the properties that its controller lists, and calls those that are closures. */
function configureActions(call: Call): void {
  for (const config of shapeOf(call.arg(0)).known.values()) {
    if (config.shape) created(call, config);
    saveByAction(call, config);
  }
}

const renders: CallModel = {
  evaluate(call) {
    const own = controllerFolders(call, call.owner);
    call.runsByName(call.owner);
    return renderView(call, 0, [...own, ...foldersOfAnyController(call)], call.arg(1));
  },
};

const answering: Methods = {
  ...each('render renderPartial renderAjax renderFile', renders),
  renderContent: { evaluate: (call) => (call.check(0, Kind.Html), call.text(UNKNOWN)) },
  redirect: REDIRECTS,
  goBack: { evaluate: (call) => (call.check(0, Kind.Redirect, asText(returnUrl(call))), call.instance(RESPONSE)) },
  ...each('goHome refresh asJson asXml', gives(RESPONSE)),
};

const byTwig = twigByName(false).unknownMethods ?? {};

/** For a controller whose parent is not there, or that is known only by where it is kept. */
function onAnyController(name: string, model: CallModel): CallModel {
  return {
    isLastResort: true,
    evaluate(call) {
      const isController =
        classNamesOf(call.owner).some((each) => each.endsWith('controller')) ||
        /^(?:controller|context)$/.test(call.receiverName ?? '');
      if (!isController) return byTwig[name]?.evaluate?.(call) ?? call.asUnknownCode();
      if (model === REDIRECTS) call.check(0, Kind.Redirect, asText(call.arg(0)));
      return model.evaluate?.(call) ?? call.instance(RESPONSE);
    },
  };
}

export const controllers: readonly Model[] = [
  actions,
  {
    rolesOf(fn) {
      if (fn.signature.isPublic !== true || fn.lineage[0]?.startsWith('yii\\rest\\')) return [];
      return isAction(fn) ? [SENDS_RESULT] : fn.name === 'actions' && isOfController(fn) ? [LISTS_ACTIONS] : [];
    },
    roles: { [SENDS_RESULT]: { returns: (call) => sendBody(call, 0) }, [LISTS_ACTIONS]: { returns: configureActions } },
    classes: {
      ...each(`${CONTROLLER} ${BASE_CONTROLLER}`, {
        methods: {
          ...answering,
          getView: givesComponent('view'),
          ...each('run runAction getRoute getUniqueId', CLEAN),
        },
        properties: {
          request: givesComponent('request'),
          response: givesComponent('response'),
          view: givesComponent('view'),
        },
        writes: { layout: { evaluate: (call) => void call.check(1, Kind.Path) } },
      }),
      [ACTION]: { properties: { controller: givesComponent('controller') } },
    },
    unknownMethods: Object.fromEntries(
      Object.entries(answering).map(([name, model]) => [name, onAnyController(name, model)]),
    ),
  },
];
