/* Translations, paths, and the helpers that call back. */
import {
  CLEAN,
  constant,
  each,
  elementsOf,
  join,
  joinAll,
  Kind,
  MOVED,
  ofType,
  sink,
  Type,
  type CallModel,
  type Model,
} from '../../plugin';
import { facade, modelOf } from './classes';
import { BOOLEAN, isClosure, resolved } from './operations';

export const TRANSLATOR = 'Illuminate\\Translation\\Translator';

/** The replacements are put into the message as they are, and a key that has no message is returned. */
export function translates(replacementsAt: number): CallModel {
  return {
    markup: 'adds',
    evaluate: (call) =>
      call.args.length === 0
        ? call.instance(TRANSLATOR)
        : join(call.text(call.arg(0)), call.text(elementsOf(call.arg(replacementsAt)), MOVED)),
  };
}

export const IN_APPLICATION: CallModel = { evaluate: (call) => call.concat([constant('/application/'), call.arg(0)]) };

const handsOver: CallModel = {
  evaluate: (call) => (call.args.length > 1 ? call.invoke(call.arg(1), [call.arg(0)]) : call.arg(0)),
};

export const helpers: Model = {
  functions: {
    ...each('__ trans', translates(1)),
    trans_choice: translates(2),
    ...each('optional with transform', handsOver),
    tap: { evaluate: (call) => (handsOver.evaluate?.(call), call.arg(0)) },
    value: {
      evaluate: (call) => (isClosure(call.arg(0)) ? call.invoke(call.arg(0), call.args.slice(1)) : call.arg(0)),
    },
    when: {
      evaluate: (call) => joinAll([constant(null), ...call.args.slice(1).map((branch) => resolved(call, branch))]),
    },
    once: { evaluate: (call) => call.invoke(call.arg(0), []) },
    rescue: { evaluate: (call) => join(call.invoke(call.arg(0), []), resolved(call, call.arg(1))) },
    retry: { evaluate: (call) => call.invoke(call.arg(1), [ofType(Type.Int)]) },
    ...each('blank filled', BOOLEAN),
    ...each(
      'base_path app_path storage_path public_path resource_path config_path database_path lang_path',
      IN_APPLICATION,
    ),
  },
  ...modelOf([
    {
      names: [...facade('Lang'), TRANSLATOR, 'Illuminate\\Contracts\\Translation\\Translator'],
      methods: { ...each('get string', translates(1)), choice: translates(2), load: sink(Kind.Path, '1', '2') },
      otherwise: () => CLEAN,
    },
    // It includes the file that the locale and the group name.
    {
      names: ['Illuminate\\Contracts\\Translation\\Loader', 'Illuminate\\Translation\\FileLoader'],
      methods: { load: sink(Kind.Path, '0', '1') },
    },
    {
      names: [
        'Illuminate\\Http\\Resources\\Json\\JsonResource',
        'Illuminate\\Http\\Resources\\Json\\ResourceCollection',
      ],
      methods: each('make collection additional response', CLEAN),
    },
  ]),
};
