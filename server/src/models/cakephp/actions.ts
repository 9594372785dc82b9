/* Which methods are actions, what the router passes them, and which views get the variables that they set. */
import {
  arrayOf,
  constant,
  Guess,
  Kind,
  listOf,
  NOTHING,
  partAt,
  shortName,
  someTaint,
  stringsOf,
  tupleOf,
  Type,
  withGuess,
  type Call,
  type FunctionOutline,
  type Model,
  type Passing,
  type Signature,
  type Value,
} from '../../plugin';
import { actionsBy, asPage, inherits } from '../kit/actions';
import { isA } from '../kit/classes';
import { assign, assigned, share } from '../kit/views';
import { CONTROLLER, underscored } from './names';
import { sendsPage } from './responses';
import { chooseLayout, offerLayout, renderLayouts, renderView } from './templates';

const ACTION = 'CakePHP action';
/** A variable whose element `view` is the name of the view that is still to be rendered. It is empty for the action's own. */
const PAGE = '{page}';

const RENDERS = 'whether a view is rendered';

const CALLBACK = /^(?:initialize|before(?:Filter|Render)|afterFilter)$/i;
/** The router refuses the methods that the framework's own controller has. */
const NO_ACTION =
  /^(?:_|(?:beforeRedirect|isAuthorized|implementedEvents|viewClasses|redirect|render|referer|paginate|set|setAction|invokeAction|isAction|constructClasses|startupProcess|shutdownProcess|loadModel|loadComponent|flash|header|[gs]et(?:Request|Response|Name|Plugin)|appError)$)/i;
const CHOOSES_VIEW = /^(?:render|setTemplate|template)$/;

const folderOf = (controller: string): string => shortName(controller).replace(/Controller$/, '');
const isBase = (className: string): boolean => /(?:App|Base|Abstract\w*)Controller$/.test(className);
const isActionName = (name: string): boolean => !CALLBACK.test(name) && !NO_ACTION.test(name);
const isAction = ({ name, isPublic, isStatic }: Signature): boolean =>
  isPublic === true && !isStatic && isActionName(name);

/** It may have slashes, since most versions decode it after they have split the path. */
function argument(passing: Passing): Value | undefined {
  const { parameter, signature } = passing;
  if (parameter.type && !(parameter.type.bits & Type.String)) return undefined;
  const text = passing.text(passing.source('request'));
  const passed = isBase(signature.className ?? '') ? withGuess(text, Guess.Unrouted) : text;
  return parameter.variadic ? listOf(passed) : passed;
}

/** The controller that the calling code belongs to, unless that code serves many. */
export function ownController(call: Call): string | undefined {
  const { className } = call.caller;
  return className !== undefined && !isBase(className) && isA(call, call.instance(className), ...CONTROLLER)
    ? className
    : undefined;
}

/** The views of the other actions that run the calling method. A callback runs before or after each. */
function viewsServed(call: Call, controller: string): string[] {
  const { name: own } = call.caller;
  const others = call.methodsOf(controller).filter((method) => isAction(method) && method.name !== own);
  const served = others.flatMap(({ name }) => {
    const written = call.writtenCalls(tupleOf([call.instance(controller), constant(name)]));
    if (!CALLBACK.test(own) && !written.some((each) => each.name === own)) return [];
    const named = written.filter((each) => CHOOSES_VIEW.test(each.name)).map(({ args: [view] }) => view);
    return [name, ...named.filter((view) => typeof view === 'string')];
  });
  return [...new Set(served)];
}

function renderViews(call: Call, controller: string, views: readonly string[], variables: Value): void {
  for (const view of views) renderView(call, controller, view, variables);
  if (views.length > 0) renderLayouts(call, variables, [folderOf(controller)]);
}

/** Renders the view that is chosen by now. One whose name is computed is mostly the action's own. */
export function renderPage(call: Call): void {
  const variables = assigned(call);
  const controller = ownController(call);
  if (controller === undefined) return;
  offerLayout(call, call.declaredValue(call.instance(controller), 'layout') ?? NOTHING, folderOf(controller));
  const chosen = partAt(call.variable(PAGE), 'view');
  const views = (chosen.constants ? stringsOf(chosen) : ['']).map((view) => view || call.caller.name);
  if (someTaint(variables)) renderViews(call, controller, views, variables);
}

/** No view follows on this path. */
export function endPage(call: Call): void {
  call.setElement(PAGE, constant('view'), constant(null));
}

export function setAutoRender(call: Call, isOn: Value): void {
  call.remember(RENDERS, isOn);
}

/** Without a view, version 2 sends the string that an action returns. */
function checkReturned(call: Call): void {
  const own = call.instance(call.caller.className ?? '');
  const setting =
    call.remembered(RENDERS) === NOTHING ? call.declaredValue(own, 'autoRender') : call.remembered(RENDERS);
  if (setting?.constants?.includes(false) && isA(call, own, CONTROLLER[1]) && sendsPage(call))
    call.check(0, Kind.Html, asPage(call.arg(0)));
}

export function setTemplate(call: Call, name: Value): void {
  call.runsByName(name);
  call.setElement(PAGE, constant('view'), name);
  if (!call.roles.includes(ACTION)) renderPage(call);
}

export function setLayout(call: Call, name: Value): void {
  const controller = ownController(call);
  if (controller === undefined) return offerLayout(call, name);
  chooseLayout(call, name);
  const view = call.roles.includes(ACTION) ? `/${underscored(call.caller.name)}` : '';
  offerLayout(call, name, folderOf(controller) + view);
}

export function setVariables(call: Call, variables: Value): void {
  assign(call, variables);
  if (!someTaint(variables)) return;
  const controller = ownController(call);
  if (controller === undefined) share(call, variables);
  else renderViews(call, controller, viewsServed(call, controller), variables);
}

const routed = actionsBy({
  role: ACTION,
  isAction: (method: FunctionOutline) => inherits(method, ...CONTROLLER) && isActionName(method.signature.name),
  argument,
});

export const actions: Model = {
  ...routed,
  roles: { [ACTION]: { ...routed.roles?.[ACTION], leaves: renderPage, returns: checkReturned } },
  superglobals: { [PAGE]: { initial: () => arrayOf(new Map([['view', constant('')]])) } },
};
