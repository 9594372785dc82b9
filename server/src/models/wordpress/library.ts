/* What `scripts/wordpress-library.mjs` has found in core, for a project that does not hold it. An entry is read when it is asked for. */
import {
  AS_MARKUP,
  Context,
  Guess,
  joinAll,
  modify,
  ofType,
  parseType,
  Type,
  UNCHANGED,
  withGuess,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Signature,
  type Value,
} from '../../plugin';
import { safeIn } from '../php/characters';
import { ATTRIBUTE } from './escapers';
import data from './library.json';
import { WORD } from './sanitizers';

const table: Readonly<Record<string, string>> = data;

/** How an argument is in the result. One that is `inside` it cannot start an address. */
const FLOWS: Readonly<Record<string, Flow>> = {
  raw: UNCHANGED,
  inside: safeIn(Context.Url | Context.UrlScheme),
  markup: AS_MARKUP,
  escaped: ATTRIBUTE,
  word: WORD,
};

/** By signature: the words for each parameter. */
const passings = new WeakMap<Signature, readonly string[]>();
const signatures = new Map<string, Signature>();

function read(entry: string, name: string, className?: string): Signature {
  const [list = '', result = ''] = entry.split(':');
  const written = list === '' ? [] : list.split(',').map((parameter) => parameter.split('='));
  const parameters = written.map(([variable = '']) => ({
    name: variable.replace(/^[&.]+/, ''),
    byReference: variable.startsWith('&'),
    variadic: variable.includes('...'),
  }));
  const type = result === '' ? undefined : parseType(result, (each) => each);
  // The types come from docblocks, which are less exact where they list several.
  const isSure = type && (result === 'string' || (type.bits & ~Type.Inert) === 0);
  const returns = isSure ? { type } : { docType: type };
  const kind = className === undefined ? 'function' : 'method';
  const flags = { isStatic: false, isAbstract: false, isSealed: false };
  const signature: Signature = { kind, name, className, parameters, returns, annotations: [], ...flags };
  passings.set(
    signature,
    written.map(([, words = '']) => words),
  );
  return signature;
}

function signatureOf(name: string, className?: string): Signature | undefined {
  const key = className === undefined ? name : `${className}::${name}`;
  const entry = Object.hasOwn(table, key) ? table[key] : undefined;
  if (entry !== undefined && !signatures.has(key)) signatures.set(key, read(entry, name, className));
  return signatures.get(key);
}

function passedBy(call: Call, { parameters }: Signature, words: readonly string[]): Value[] {
  return call.args.flatMap((argument, position) => {
    const at = parameters.at(-1)?.variadic ? Math.min(position, parameters.length - 1) : position;
    const [word = '', extent] = (words[at] ?? '').split(' ');
    const flow = FLOWS[word];
    // Of an array of options only some are in the result, and which ones is not known.
    return flow ? [withGuess(call.text(argument, flow), extent ? Guess.UnknownCode : Guess.None)] : [];
  });
}

function modelOf(signature: Signature): CallModel | undefined {
  const words = passings.get(signature);
  if (!words) return undefined;
  return {
    passes: {},
    evaluate(call) {
      // WordPress may keep an object, and call it back.
      for (const argument of call.args) call.share(argument);
      const { taints } = joinAll(passedBy(call, signature, words));
      return taints.length > 0 ? modify(ofType(signature.returns.type?.bits ?? Type.Any), { taints }) : undefined;
    },
  };
}

export const library: Model = {
  declarations: {
    function: (name) => signatureOf(name),
    method: (className, name) => signatureOf(name, className),
    parents: () => undefined,
    modelOf,
  },
};
