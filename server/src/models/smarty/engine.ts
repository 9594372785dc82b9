/* Smarty as PHP code uses it, with the names that Smarty 2 has for its methods. */
import {
  arrayUnion,
  asArray,
  CLEAN,
  constant,
  each,
  elementAt,
  EMPTY_ARRAY,
  hiddenPart,
  isDefinite,
  join,
  Kind,
  ofType,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type Amendment,
  type Call,
  type CallModel,
  type ClassModel,
  type Model,
  type Value,
} from '../../plugin';
import { classNamesOf } from '../kit/classes';
import { signatures } from '../psr/tables';
import { registers } from './plugins';
import { addDefaults, ESCAPING, isInUse, noteDeclared, noteUse, setEscaping, VARIABLE_FILTER } from './settings';
import { checkName, render, renderNamedBy } from './templates';
import { noteAssigner } from './unclaimed';
import { append, assign, assigned, carried, clear, note, noteShown, variablesGiven } from './variables';

export const TEMPLATE = 'Smarty_Internal_Template';
const ENGINES = 'Smarty SmartyBC Smarty\\Smarty';
const HOLDERS = `${TEMPLATE} Smarty_Internal_TemplateBase Smarty_Internal_Data Smarty_Data Smarty\\Template Smarty\\TemplateBase Smarty\\Data`;
const TEXT = ofType(Type.String);
/** As the position of an argument. */
const RECEIVER = -1;

function does(action: (call: Call) => void): CallModel {
  return { evaluate: (call) => (action(call), call.receiver ?? UNKNOWN) };
}

function noteSettings(call: Call): boolean {
  const lineage = classNamesOf(call.owner).flatMap((name) => call.lineage(name));
  return noteDeclared(call, call.owner, lineage);
}

/** A subclass may have set itself up before it calls this. */
function construct(call: Call): void {
  const escapes = noteSettings(call);
  if (!escapes && call.caller.name !== '__construct') note(call, ESCAPING, 'new');
}

function assignGiven(call: Call): void {
  const variables = variablesGiven(call);
  assign(call, variables);
  noteAssigner(call, variables);
  renderNamedBy(call, variables);
}

/** An array among the further arguments has more variables. */
function withOwn(call: Call): Value {
  const own = call.args.slice(1).filter(({ type }) => type === Type.Array);
  return own.reduce((all, variables) => arrayUnion(asArray(variables), all), assigned(call));
}

/** Findings stand in the template, so the text that comes back is clean. */
const shows: CallModel = {
  evaluate(call) {
    noteSettings(call);
    const isItself = call.args.length === 0 && hiddenPart(call.owner, 'template') !== undefined;
    if (render(call, isItself ? RECEIVER : 0, withOwn(call))) noteShown(call);
    return TEXT;
  },
};

const createsTemplate: CallModel = {
  evaluate(call) {
    checkName(call, 0);
    call.runsByName(call.arg(0));
    assign(
      call,
      call.args
        .slice(1)
        .filter(({ type }) => type === Type.Array)
        .reduce(join, EMPTY_ARRAY),
    );
    return withHidden(call.instance(TEMPLATE), 'template', call.arg(0));
  },
};

const filters = (action: (call: Call) => void): CallModel =>
  does((call) => void (stringsOf(call.arg(0)).includes('variable') && action(call)));

const METHODS: Readonly<Record<string, CallModel>> = {
  ...each('assign assignGlobal assignByRef assign_by_ref', does(assignGiven)),
  ...each('append appendByRef append_by_ref', does(append)),
  ...each('clearAssign clear_assign clearAllAssign clear_all_assign', does(clear)),
  ...each<CallModel>('getTemplateVars get_template_vars', {
    evaluate: (call) =>
      isDefinite(call.arg(0)) ? (call.runsByName(call.arg(0)), elementAt(assigned(call), call.arg(0))) : assigned(call),
  }),
  ...each('display fetch', shows),
  createTemplate: createsTemplate,
  createData: { ...CLEAN, returns: 'Smarty_Data' },
  getSmarty: { ...CLEAN, returns: 'Smarty' },
  setEscapeHtml: does((call) => setEscaping(call, call.arg(0))),
  ...each(
    'setDefaultModifiers addDefaultModifiers',
    does((call) => addDefaults(call, call.arg(0))),
  ),
  loadFilter: filters(
    (call) => void (stringsOf(call.arg(1)).includes('htmlspecialchars') && setEscaping(call, constant(true))),
  ),
  registerFilter: filters((call) => call.subscribe(VARIABLE_FILTER, call.arg(1))),
  registerPlugin: registers(),
  register_modifier: registers('modifier'),
  register_function: registers('function'),
  register_block: registers('block'),
};

/** They matter to no flow, and are not worth reading in Smarty's source. */
const OTHER_METHODS = {
  ...each(
    `setTemplateDir addTemplateDir setCompileDir setCacheDir setConfigDir addConfigDir setPluginsDir addPluginsDir
    setCaching setCacheLifetime setCompileCheck setForceCompile setDebugging setErrorReporting setCompileId setCacheId
    setLeftDelimiter setRightDelimiter setAutoLiteral enableSecurity disableSecurity muteUndefinedOrNullWarnings
    registerResource registerClass registerObject registerCacheResource unregisterPlugin unregisterFilter addExtension
    configLoad config_load load_filter register_resource register_prefilter register_postfilter register_outputfilter`,
    does(() => undefined),
  ),
  ...each(
    `getTemplateDir getCompileDir getCacheDir getConfigDir getPluginsDir getConfigVars get_config_vars getRegisteredPlugin
    getLeftDelimiter getRightDelimiter loadPlugin clearCache clearAllCache clearCompiledTemplate clear_cache
    clear_all_cache clear_compiled_tpl compileAllTemplates testInstall`,
    CLEAN,
  ),
  ...each<CallModel>('isCached is_cached', { returns: 'bool' }),
  // Few texts are the name of a template, but one in another folder may be.
  ...each<CallModel>('templateExists template_exists', {
    returns: 'bool',
    guard: (call) => ({ position: 0, whenTrue: (name) => call.unjudged(name, Kind.Input & ~Kind.Path) }),
  }),
};

const holder: ClassModel = { methods: { ...METHODS, ...OTHER_METHODS } };

/** An object of an unknown class is taken for Smarty's by its name or, in a project with Smarty, by what it is asked. */
function isLikelySmarty(call: Call, method: string): boolean {
  if (/smarty|^xoopsTpl$/i.test(call.receiverName ?? '')) return (noteUse(call), true);
  if (/^(?:display|fetch)$/.test(method))
    return stringsOf(call.arg(0)).some((name) => name.endsWith('.tpl')) && isInUse(call);
  return /^(?:assign|register|setEscapeHtml)/.test(method) && isInUse(call);
}

function onUnknown(method: string, { evaluate }: CallModel): Amendment {
  return { result: (call) => (!call.isModelled && isLikelySmarty(call, method) ? evaluate?.(call) : undefined) };
}

export const engine: Model = {
  carried,
  library: signatures({
    [`${ENGINES} ${HOLDERS}`]: {
      assign: 'tpl_var value nocache',
      'display fetch': 'template cache_id compile_id parent',
    },
  }),
  classes: {
    ...each(HOLDERS, holder),
    ...each<ClassModel>(ENGINES, {
      methods: { ...holder.methods, ...each('__construct Smarty', does(construct)) },
      writes: {
        escape_html: does((call) => setEscaping(call, call.arg(1))),
        default_modifiers: does((call) => addDefaults(call, call.arg(1))),
      },
    }),
  },
  amendments: Object.fromEntries(
    Object.entries(METHODS).map(([name, model]) => [`?::${name}`, onUnknown(name, model)]),
  ),
};
