/* The shell, and services whose bodies would only mislead. */
import {
  CLEAN,
  constant,
  each,
  escapes,
  flows,
  Kind,
  partAt,
  truthOf,
  sink,
  someTaint,
  source,
  tupleOf,
  Type,
  type Value,
  type CallModel,
  type Model,
} from '../../plugin';
import { BASE_NAME } from '../php/paths';
import { SHELL_ARGUMENT } from '../php/escapers';
import { COMMAND_LINE, commandIn } from '../php/execution';
import { inNamespace } from './names';

const COMMAND = 'MediaWiki\\Shell\\Command';
/** Of a list of words, which are quoted, only the program matters, and what that runs in turn. */
function wordsThatRun(first: Value, ...others: readonly Value[]): Value {
  if (first.shape?.known.has('0')) return commandIn(first);
  return first.type & Type.Array ? partAt(first, '0') : commandIn(tupleOf([first, ...others]));
}

const runs: CallModel = {
  ...source('process'),
  sinks: { 0: { ...COMMAND_LINE, part: (command) => (command.type === Type.Array ? wordsThatRun(command) : command) } },
};
const makesCommand: CallModel = { ...CLEAN, returns: COMMAND };
const startsCommand: CallModel = {
  ...makesCommand,
  evaluate: (call) => void call.check(0, COMMAND_LINE, wordsThatRun(call.arg(0), ...call.args.slice(1))),
};
/** Each argument becomes a word of its own, so only the first can name a program. */
const quotes: CallModel = {
  evaluate: (call) =>
    call.concat(call.args.flatMap((word, at) => [constant(at > 0 ? ' ' : ''), call.text(word, SHELL_ARGUMENT)])),
};

/** One cache holds everything, and a reader gets only what was stored under its own key. */
const CACHE_METHOD = /^(?:get|set|delete)(?:multi)?$|^(?:add|incr|incrwithinit|lock|unlock|makekey|makeglobalkey)$/;

/** A file backend refuses a storage path that leaves its container. */
const STORAGE_METHOD =
  /^(?:do(?:quick)?operations?|(?:quick)?(?:create|copy|move|delete|describe)|prepare|secure|publish|clean|streamfile|(?:file|directory)exists|preload\w+|get(?:file|local|directory|top)\w+)$/;

const isFromRequest: Parameters<typeof someTaint>[1] = ({ origin }) => origin.isSource && origin.name === 'request';

export const services: Model = {
  methodNamed(className, name) {
    if (/(?:bagostuff|wanobjectcache)$/.test(className) && CACHE_METHOD.test(name)) return CLEAN;
    return /filebackend(?:store|multiwrite)?$/.test(className) && STORAGE_METHOD.test(name) ? CLEAN : undefined;
  },
  functions: {
    // phan-taint-check checks no names, and MediaWiki builds many from its registries. Only the plainest case is left.
    ...each<CallModel>('{call} {new}', {
      evaluate: (call) => void (someTaint(call.arg(0), isFromRequest) && call.check(0, Kind.Code)),
    }),
    // It is how MediaWiki's operator configures it, and no source to phan-taint-check.
    getenv: CLEAN,
    ...each('wfShellExec wfShellExecWithStderr', runs),
    ...each('wfEscapeShellArg wfShellWikiCmd', quotes),
    wfBaseName: flows(BASE_NAME),
    ...each('wfTimestamp wfTimestampOrNull wfDebug wfDebugLog wfWarn wfLogWarning wfDeprecated wfDeprecatedMsg', CLEAN),
  },
  classes: [
    { 'MediaWiki\\Shell\\Shell': { methods: { escape: quotes, ...each('command makeScriptCommand', startsCommand) } } },
    { 'MediaWiki\\Shell\\CommandFactory': { methods: each('create createBoxed', makesCommand) } },
    each(`${COMMAND} Shellbox\\Command\\Command Shellbox\\Command\\BoxedCommand`, {
      methods: {
        ...each(
          `params replaceParams limits cpuTimeLimit wallTimeLimit memoryLimit fileSizeLimit environment input stdin
           passStdin includeStderr logStderr forwardStderr workingDirectory profileMethod cgroup restrict disableNetwork
           disableSandbox firejailDefaultSeccomp noNewPrivs privateDev privateUserNamespace whitelistPaths allowPath
           disallowPath routeName inputFileFromString inputFileFromFile outputFileToString outputFileToFile`,
          { ...CLEAN, returns: 'static' },
        ),
        ...each('unsafeParams unsafeCommand', { ...sink(Kind.Shell, '0...'), returns: 'static' }),
        execute: { ...CLEAN, returns: 'MediaWiki\\Shell\\Result' },
      },
    }),
    each('MediaWiki\\Shell\\Result Shellbox\\Command\\UnboxedResult Shellbox\\Command\\BoxedResult', {
      methods: each('getStdout getStderr', source('process')),
    }),
    // As unknown code, it would make each of the job's parameters as dangerous as the worst.
    inNamespace('MediaWiki\\JobQueue', 'Job', { factory: { ...CLEAN, returns: 'Job' } }),
    // A template's arguments are the editor's text, and so is what a frame makes of a node.
    inNamespace('MediaWiki\\Parser', 'PPFrame', {
      ...each('getArgument getArguments getNamedArguments getNumberedArguments', source('request')),
      ...each<CallModel>('expand cachedExpand implode implodeWithFlags', {}),
    }),
    // They give hexadecimal numbers.
    { 'Wikimedia\\IPUtils': { methods: each('toHex parseRange', CLEAN) } },
    inNamespace('Wikimedia\\MapCacheLRU', 'MapCacheLRU', each('get getField set setField has hasField', CLEAN)),
    // They refuse language codes that are not well formed, and give what the translators wrote.
    inNamespace('MediaWiki\\Language', 'LocalisationCache', each('getItem getSubitem getSubitemList', CLEAN)),
    inNamespace(
      'MediaWiki\\Languages',
      'LanguageFactory LanguageFallback',
      each('getLanguage getRawLanguage getAll', CLEAN),
    ),
    // With no dot in it, it cannot lead upwards.
    inNamespace('Wikimedia\\FileBackend', 'FileBackend', { extensionFromPath: escapes(Kind.Path) }),
    // They give null for a path that leaves its container.
    inNamespace(
      'Wikimedia\\FileBackend',
      'FileBackend FileBackendStore',
      each('normalizeStoragePath normalizeContainerPath resolveStoragePath resolveStoragePathReal', CLEAN),
    ),
    // The file's handler checks the parameters.
    inNamespace('MediaWiki\\FileRepo\\File', 'File', {
      transform: { ...CLEAN, returns: 'MediaTransformOutput|false' },
    }),
    // Settings are the operator's, and all services come out of one method by name. Following them costs a tenth of a scan.
    inNamespace('MediaWiki\\Config', 'Config GlobalVarConfig MultiConfig HashConfig EtcdConfig', { get: CLEAN }),
    { 'MediaWiki\\MediaWikiServices': { methods: { getService: CLEAN } } },
    // Stores like the caches. The installer's holds what the operator has typed.
    inNamespace('MediaWiki\\Skin', 'QuickTemplate', { set: CLEAN }),
    inNamespace('MediaWiki\\Installer', 'Installer', each('getVar setVar', CLEAN)),
    inNamespace('MediaWiki\\Session', 'Session', each('setSecret getSecret', CLEAN)),
    inNamespace('MediaWiki\\Logging', 'LogPage ManualLogEntry', each('addEntry setParameters setComment', CLEAN)),
    // One letter is no attack.
    inNamespace('MediaWiki\\Collation', 'Collation', { getFirstLetter: CLEAN }),
    // It loads no entities, and takes a file's name unless its third argument says otherwise.
    inNamespace('Wikimedia\\Mime', 'XmlTypeCheck', {
      __construct: {
        ...CLEAN,
        evaluate: (call) =>
          void ((call.args.length < 3 || truthOf(call.arg(2)) !== false) && call.check(0, Kind.FileAccess)),
      },
      newFromFilename: sink(Kind.FileAccess, '0'),
      newFromString: CLEAN,
    }),
    inNamespace('MediaWiki\\Mail', 'UserMailer', each('send sendWithPear', CLEAN)),
    {
      'Psr\\Log\\LoggerInterface': {
        methods: each('emergency alert critical error warning notice info debug log', CLEAN),
      },
    },
  ],
  unknownMethods: { getShellCommandFactory: { ...CLEAN, returns: 'MediaWiki\\Shell\\CommandFactory' } },
};
