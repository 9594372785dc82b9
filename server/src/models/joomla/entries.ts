/* The project's code that Joomla calls by its name: plugins, routers, form fields and the handlers of `com_ajax`. */
import {
  Context,
  each,
  joinAll,
  Kind,
  type CallModel,
  type FunctionOutline,
  type Model,
  type Role,
} from '../../plugin';
import { asPage, inherits } from '../kit/actions';
import { OWN_SERVICES } from './application';
import type { Forms } from './forms';
import { APPLICATION, DATABASE, families, FIELD, FORM, givesA, named, PLUGIN, REGISTRY } from './names';

const ROUTER = named(`~Component/Router/RouterInterface ~Component/Router/RouterBase ~Component/Router/RouterView
  ~Component/Router/Rules/RulesInterface JComponentRouterInterface JComponentRouterBase JComponentRouterView
  JComponentRouterRulesInterface`);

/** Stands for whatever a content plugin is given, whose text is printed afterwards. */
const ARTICLE = 'Joomla\\CMS\\Article';
const showsText: CallModel = { sinks: { 1: { kinds: Kind.Html, start: Context.HtmlText } } };

const printed: Role = { returns: (call) => call.check(0, Kind.Html, asPage(call.arg(0))) };
const getsInput: Role = { parameter: (position) => (position === 0 ? 'request' : undefined) };

const ENTRIES: readonly (readonly [name: string, role: Role, applies: (fn: FunctionOutline) => boolean])[] = [
  // The client may ask for `format=raw`, which prints the result as a page.
  [
    'Joomla Ajax handler',
    printed,
    (fn) =>
      inherits(fn, PLUGIN[0])
        ? /^onAjax\w/.test(fn.name)
        : /\wAjax$/.test(fn.name) && /^mod\w+helper$|\\module\\.*helper$/i.test(fn.signature.className ?? ''),
  ],
  [
    'Joomla content',
    printed,
    (fn) => /^onContent(?:(?:Before|After)Display|AfterTitle)$/.test(fn.name) && inherits(fn, PLUGIN[0]),
  ],
  [
    'Joomla article',
    { parameter: (position, passing) => (position === 1 ? passing.instance(ARTICLE) : undefined) },
    (fn) => fn.name === 'onContentPrepare' && inherits(fn, PLUGIN[0]),
  ],
  ['Joomla form field', printed, (fn) => /^get(?:Input|Label)$/.test(fn.name) && inherits(fn, FIELD[0])],
  [
    'Joomla router',
    getsInput,
    (fn) =>
      fn.signature.kind === 'function'
        ? /\wParseRoute$/i.test(fn.name)
        : /^(?:parse|get(?!Router)\w+Id)$/.test(fn.name) && inherits(fn, ROUTER[0]),
  ],
  ['Joomla login', getsInput, (fn) => fn.name === 'onUserAuthenticate' && inherits(fn, PLUGIN[0])],
  // Joomla sends what these print with the content type of their format.
  ['Joomla JSON', { mutes: Kind.Html }, (fn) => /\.json\.php$|\/Json(?:api)?View\.php$/.test(fn.path)],
];

/** It is meant for a request with `format=json`, and the client may leave that out. */
const jsonResponse: CallModel = { evaluate: (call) => call.unjudged(call.text(joinAll(call.args)), Kind.Html) };

export const entries = (forms: Forms): Model => ({
  ...families(
    {
      names: PLUGIN,
      methods: OWN_SERVICES,
      properties: { app: givesA(APPLICATION), db: givesA(DATABASE), params: givesA(REGISTRY) },
    },
    {
      names: FIELD,
      methods: OWN_SERVICES,
      properties: { form: givesA(FORM), value: { evaluate: (call) => forms.valueOfField(call) } },
    },
    { names: [ARTICLE], writes: each('text introtext fulltext', showsText) },
    { names: ROUTER, properties: { app: givesA(APPLICATION) } },
    { names: named('Joomla/Database/DatabaseAwareTrait'), methods: { getDatabase: givesA(DATABASE) } },
    { names: named('~Response/JsonResponse JResponseJson'), methods: { __construct: jsonResponse } },
  ),
  rolesOf: (fn) => ENTRIES.flatMap(([name, , applies]) => (applies(fn) ? [name] : [])),
  roles: Object.fromEntries(ENTRIES.map(([name, role]) => [name, role])),
});
