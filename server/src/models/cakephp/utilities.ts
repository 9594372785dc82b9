/* Translation, arrays, files, other servers, settings and caches. */
import {
  CLEAN,
  each,
  flows,
  IN_SQL_STRING,
  inClasses,
  join,
  Kind,
  listOf,
  mapOf,
  mapText,
  passes,
  sink,
  UNKNOWN,
  type CallModel,
  type Model,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { DIGITS, LETTERS, limitedTo } from '../php/characters';
import { entities } from '../php/escapers';
import { takesPaths } from '../php/paths';
import { picked, switchIn } from './options';

const both = (namespace: string, name: string): string[] => [`Cake\\${namespace}\\${name}`, name];
const translating = (names: string, ...selectors: readonly string[]): Record<string, CallModel> =>
  each(names.replace(/\S+/g, '$& Cake\\I18n\\$&'), passes(...selectors));

const CACHES = both('Cache', 'Cache');

export const utilities: Model = {
  functions: {
    ...translating('__ __n __c', '0...'),
    ...translating('__d __dn __dc __dcn __x __xn', '1...'),
    ...translating('__dx __dxn', '2...'),
  },
  ...modelOf([
    {
      names: [...both('Utility', 'Hash'), 'Set'],
      methods: {
        get: { evaluate: (call) => picked(call, call.arg(0), 1) },
        extract: {
          evaluate(call) {
            const found = picked(call, call.arg(0), 1);
            return call.arg(1).constants?.some((path) => String(path).includes('{')) ? listOf(found) : found;
          },
        },
        combine: {
          evaluate: (call) =>
            mapOf(
              call.text(picked(call, call.arg(0), 1)),
              call.args.length > 2 ? picked(call, call.arg(0), 2) : UNKNOWN,
            ),
        },
        ...each<CallModel>('merge mergeDiff', { evaluate: (call) => call.args.reduce(join, UNKNOWN) }),
        ...each<CallModel>('filter sort remove', { evaluate: (call) => call.arg(0) }),
        ...each('check contains numeric dimensions maxDimensions', CLEAN),
      },
    },
    {
      names: both('Utility', 'Inflector'),
      methods: { slug: flows(limitedTo(`${LETTERS}${DIGITS}_-`)) },
      otherwise: () => passes('0'),
    },
    { names: both('Utility', 'Security'), methods: { decrypt: passes('0') }, otherwise: () => CLEAN },
    {
      names: ['Sanitize'],
      methods: {
        html: flows(entities(`"'`)),
        escape: flows(IN_SQL_STRING),
        paranoid: { evaluate: (call) => (call.args.length > 1 ? call.unjudged(call.arg(0)) : UNKNOWN) },
        clean: {
          evaluate: (call) =>
            Object.entries({ encode: entities(`"'`), escape: IN_SQL_STRING }).reduce(
              (data, [option, flow]) => (switchIn(call, call.arg(1), option) === false ? data : mapText(data, flow)),
              call.arg(0),
            ),
        },
      },
      otherwise: () => passes('0'),
    },
    {
      names: both('Filesystem', 'File'),
      methods: { ...each('__construct copy', takesPaths('0')), read: CLEAN },
    },
    { names: both('Filesystem', 'Folder'), methods: each('__construct create delete copy move cd', takesPaths('0')) },
    {
      names: ['Cake\\Http\\Client', 'Cake\\Network\\Http\\Client', 'HttpSocket'],
      methods: each('get post put patch delete head options', sink(Kind.Request, '0')),
    },
    {
      names: [...CACHES, ...both('Core', 'Configure')],
      methods: each('read readOrFail consume write check delete', CLEAN),
    },
    {
      names: [...both('Log', 'Log'), 'CakeLog', 'CakeTime', 'CakeNumber', 'Cake\\I18n\\Number', ...both('Core', 'App')],
      otherwise: () => CLEAN,
    },
  ]),
  stores: [
    { name: 'cache entry', write: inClasses(CACHES, 'write add'), read: inClasses(CACHES, 'read') },
    {
      name: 'setting',
      write: inClasses(both('Core', 'Configure'), 'write'),
      read: inClasses(both('Core', 'Configure'), 'read readOrFail consume'),
    },
  ],
};
