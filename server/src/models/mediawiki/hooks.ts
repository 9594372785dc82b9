/* Hooks, and the other functions that MediaWiki calls by itself. */
import {
  arrayMerge,
  asArray,
  CLEAN,
  constant,
  each,
  isDefinite,
  Kind,
  partAt,
  someTaint,
  stringsOf,
  truthOf,
  tupleOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Parameter,
  type Role,
  type Value,
} from '../../plugin';
import { handlersIn } from './handlers';
import { inMethodName, type Manifest } from './manifest';
import { inNamespace } from './names';
import { queryInfo } from './query-parts';

function eventOf(hook: string): string {
  return inMethodName(hook).toLowerCase();
}

/** Past this, a handler's data leaves it without the hook's arguments. */
const MAX_DATA = 4;

/** Handlers with data get the hook's arguments in later positions, and so subscribe to an event of their own. */
function afterData(event: string, count: number): string {
  return count === 0 ? event : `${event} after ${count}`;
}

const register: CallModel = {
  evaluate(call) {
    for (const hook of stringsOf(call.arg(0))) {
      for (const { callable, data } of handlersIn(call.arg(1), `on${inMethodName(hook)}`)) {
        call.subscribe(afterData(eventOf(hook), data.length), callable);
        // Only here is it known which data goes with which handler.
        if (data.some((item) => someTaint(item))) call.publish('handler data', [callable], tupleOf(data));
      }
    }
    return UNKNOWN;
  },
};

function publishAfterData(call: Call, event: string, args: Value): void {
  for (let count = 1; count <= MAX_DATA; count++)
    call.publish(afterData(event, count), [], arrayMerge(tupleOf(Array<Value>(count).fill(UNKNOWN)), args));
}

function enrols(role: string): CallModel {
  return { ...CLEAN, evaluate: (call) => void call.enrol(role, call.arg(1)) };
}

function isFrame({ name, type, docType }: Parameter): boolean {
  const classes = (type ?? docType)?.classes ?? [];
  return classes.length > 0 ? classes.some((each) => /(?:^|\\)ppframe$/i.test(each)) : name === 'frame';
}

const ROLES: Record<string, Role> = {
  'tag hook': {
    parameter: (position) => (position < 2 ? 'request' : undefined),
    returns(call) {
      const result = call.arg(0);
      call.check(0, Kind.Html, result.type === Type.Array ? partAt(result, '0') : result);
    },
  },
  'parser function': {
    // A frame is no text. As input, it would make all the services that it holds input too.
    parameter: (position, slot) =>
      isFrame(slot.parameter) ? slot.instance('PPFrame') : position > 0 ? 'request' : undefined,
    returns(call) {
      const flags = call.arg(0).shape?.known;
      const isHtml = flags?.get('isRawHTML') ?? flags?.get('isHTML');
      // Where branches have merged, it is not known which text the flag belongs to.
      const isMerged = !call.isLiteral(0) && truthOf(isHtml ?? UNKNOWN) === undefined;
      if (isHtml && isDefinite(isHtml) && truthOf(isHtml) !== false && !isMerged)
        call.check(0, Kind.Html, partAt(call.arg(0), '0'), ['0']);
    },
  },
  'query info': { returns: (call) => queryInfo(call, 0, call.arg(0), []) },
  // It prints to a terminal, and opens the files that its operator names.
  maintenance: { mutes: Kind.Html | Kind.FileAccess },
};

const parserHooks = { setHook: enrols('tag hook'), setFunctionHook: enrols('parser function') };

export function hooks(manifests: readonly Manifest[]): Model {
  const declared = new Map<string, string[]>();
  for (const { hook, callable } of manifests.flatMap(({ handlers }) => handlers))
    declared.set(eventOf(hook), [...(declared.get(eventOf(hook)) ?? []), callable]);
  const handlersOf = (event: string): Value[] => (declared.get(event) ?? []).map(constant);
  const run: CallModel = {
    evaluate(call) {
      for (const event of stringsOf(call.arg(0)).map(eventOf)) {
        call.publish(event, handlersOf(event), call.arg(1));
        publishAfterData(call, event, asArray(call.arg(1)));
      }
      return UNKNOWN;
    },
  };
  const runnerMethod = (event: string): CallModel => ({
    evaluate(call) {
      call.publish(event, handlersOf(event));
      publishAfterData(call, event, tupleOf(call.args));
      return UNKNOWN;
    },
  });
  return {
    functions: { '{append wgHooks}': register },
    classes: [
      inNamespace('MediaWiki\\HookContainer', 'HookContainer Hooks', {
        register,
        ...each('run runWithoutAbort', run),
      }),
      inNamespace('MediaWiki\\Parser', 'Parser', parserHooks),
    ],
    unknownMethods: parserHooks,
    methodNamed: (className, name) =>
      className.endsWith('hookrunner') && name.startsWith('on') ? runnerMethod(name.slice(2)) : undefined,
    roles: ROLES,
    rolesOf: ({ path, name, lineage }) => [
      ...(name.toLowerCase() === 'getqueryinfo' ? ['query info'] : []),
      ...(/(?:^|\/)maintenance\//.test(path) || lineage.some((each) => /(?:^|\\)maintenance$/.test(each))
        ? ['maintenance']
        : []),
    ],
  };
}
