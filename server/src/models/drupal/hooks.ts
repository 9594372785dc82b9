/* Hooks, which are functions named after their module, or methods with `#[Hook]`. */
import {
  constant,
  join,
  joinAll,
  Kind,
  listOf,
  loosen,
  partAt,
  someTaint,
  stringsOf,
  tupleOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type FunctionOutline,
  type Model,
  type Role,
  type Signature,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { nameOfFile, type Site } from './site';
import { asString, core, namesIn } from './values';

const BY_ATTRIBUTE = 'hook method';
export const MODULE_HANDLER = core('Extension\\ModuleHandlerInterface');

function markedHooks({ name, attributes = [], classAttributes = [] }: Signature): string[] {
  const marks = [...attributes, ...(name === '__invoke' ? classAttributes : [])];
  return marks.flatMap((mark) =>
    mark.name === core('Hook\\Attribute\\Hook') ? (/["'](\w+)/.exec(mark.text)?.[1] ?? []) : [],
  );
}

export function implementsHook(
  { extensions }: Site,
  { name, path, signature }: FunctionOutline,
  hook: string,
): boolean {
  if (signature.kind !== 'function') return markedHooks(signature).includes(hook);
  const owner = name.endsWith(`_${hook}`) ? name.slice(0, -hook.length - 1) : undefined;
  return owner !== undefined && (owner === nameOfFile(path) || extensions.includes(owner));
}

function implementations(call: Call, modules: readonly string[], hook: string): Value[] {
  return modules.map((name) => constant(`${name}_${hook}`)).filter((callback) => call.hasCode(callback));
}

function invoked(call: Call, modules: readonly string[], hooks: Value, args: Value): Value {
  const results = stringsOf(hooks).map((hook) =>
    call.publish(`hook_${hook}`, implementations(call, modules, hook), args),
  );
  return join(UNKNOWN, loosen(joinAll(results)));
}

export function hooks(site: Site): Model {
  const { extensions } = site;
  const rest = (call: Call, from: number): Value => (site.isOld ? tupleOf(call.args.slice(from)) : call.arg(from));
  const invokesAll: CallModel = {
    evaluate(call) {
      // Arrays are merged, and other results listed.
      const result = invoked(call, extensions, call.arg(0), rest(call, 1));
      return result.shape || !someTaint(result) ? result : join(result, listOf(result));
    },
  };
  const invokesOne: CallModel = {
    evaluate(call) {
      const named = stringsOf(call.arg(0));
      return invoked(call, named.length > 0 ? named : extensions, call.arg(1), rest(call, 2));
    },
  };
  const alters: CallModel = {
    evaluate(call) {
      const callbacks = stringsOf(call.arg(0)).flatMap((type) => implementations(call, extensions, `${type}_alter`));
      const altered = callbacks.map((callback) => call.invokeOn(callback, call.arg(1), call.args.slice(2)));
      if (call.arg(1).type !== Type.Object) call.assign(1, joinAll([loosen(call.arg(1)), ...altered.map(loosen)]));
      return constant(null);
    },
  };
  const subscribes: Role = {
    leaves(call) {
      const method = tupleOf([call.instance(call.caller.className ?? ''), constant(call.caller.name)]);
      for (const hook of markedHooks(call.caller)) call.subscribe(`hook_${hook}`, method);
    },
  };
  if (site.isOld)
    return { functions: { module_invoke_all: invokesAll, module_invoke: invokesOne, drupal_alter: alters } };
  return {
    ...modelOf([
      {
        names: namesIn(`${MODULE_HANDLER} ${core('Extension\\ModuleHandler')}`),
        methods: { invokeAll: invokesAll, invoke: invokesOne, alter: alters },
      },
    ]),
    rolesOf: ({ signature }) => (markedHooks(signature).length > 0 ? [BY_ATTRIBUTE] : []),
    roles: { [BY_ATTRIBUTE]: subscribes },
  };
}

/** `*.api.php` documents hooks with examples that never run. */
export const examples: Model = {
  rolesOf: ({ path }) => (path.endsWith('.api.php') ? ['example of a hook'] : []),
  roles: { 'example of a hook': { mutes: Kind.All } },
};

function printsParts(partOf: (call: Call, key: string) => Value, ...keys: readonly string[]): Role {
  return { returns: (call) => keys.forEach((key) => call.checkItem(0, Kind.Html, asString(partOf(call, key)), [key])) };
}

const ofArray = (call: Call, key: string): Value => partAt(call.arg(0), key);
const ofObject = (call: Call, key: string): Value => call.field(call.arg(0), key);
const printsResult: Role = { returns: (call) => call.check(0, Kind.Html, asString(call.arg(0))) };

/** The hooks and handlers whose results version 7, Views and Panels print. */
export function printedResults(site: Site): Model {
  const roleOf = (fn: FunctionOutline): string | undefined => {
    if (fn.name.endsWith('_content_type_render')) return 'pane';
    if (fn.name === 'render' && fn.lineage.some((name) => /^views_handler_(?:field|area)/.test(name)))
      return 'field of a view';
    return ['block_view', 'help'].filter((hook) => implementsHook(site, fn, hook)).map((hook) => `hook_${hook}`)[0];
  };
  return {
    rolesOf: (fn) => [roleOf(fn) ?? []].flat(),
    roles: {
      hook_block_view: printsParts(ofArray, 'subject', 'content'),
      pane: printsParts(ofObject, 'title', 'content'),
      hook_help: printsResult,
      'field of a view': printsResult,
    },
  };
}
