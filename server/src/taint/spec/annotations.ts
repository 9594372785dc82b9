/* What `@param-taint` and `@return-taint`, or the same words in a configuration, say of a function. */
import { closest } from 'fastest-levenshtein';
import type { Annotation, Parameter, Signature } from '../../syntax/ir';
import type { Directives, Vocabulary } from './directives';

export interface Contract {
  readonly parameters: readonly (Directives | undefined)[];
  readonly returns: Directives | undefined;
  readonly errors: readonly string[];
}

type Subject = number | 'return';

const contracts = new WeakMap<Signature, Contract>();

export function contractOf(signature: Signature, vocabulary: Vocabulary): Contract | undefined {
  if (signature.annotations.length === 0) return undefined;
  let contract = contracts.get(signature);
  if (!contract) {
    const errors: string[] = [];
    const lists = signature.annotations.flatMap((annotation): [Subject | undefined, string][] => {
      if (annotation.tag === 'return-taint') return [['return', annotation.text]];
      return annotation.tag === 'param-taint' ? [readTarget(annotation, signature.parameters, errors)] : [];
    });
    contracts.set(signature, (contract = contractWith(lists, vocabulary, errors)));
  }
  return contract;
}

/** `taints` are by `$name`, by position from 1, or under `return`. Names need the signature. */
export function statedContract(
  taints: Readonly<Record<string, string>>,
  signature: Signature | undefined,
  vocabulary: Vocabulary,
): Contract {
  const errors: string[] = [];
  const subjectOf = (key: string): Subject | undefined => {
    if (key === 'return') return key;
    const position = key.startsWith('$')
      ? (signature?.parameters.findIndex(({ name }) => `$${name}` === key) ?? -1)
      : Number(key) - 1;
    if (position >= 0) return position;
    errors.push(
      signature
        ? `It has no parameter ${key}.`
        : `Its declaration is not in the project, so give the position of ${key}, from 1.`,
    );
    return undefined;
  };
  return contractWith(
    Object.entries(taints).map(([key, list]) => [subjectOf(key), list]),
    vocabulary,
    errors,
  );
}

function contractWith(
  lists: readonly (readonly [Subject | undefined, string])[],
  vocabulary: Vocabulary,
  errors: string[],
): Contract {
  const words = new Map<Subject, string[]>();
  for (const [subject, list] of lists) {
    const found = subject === undefined ? [] : vocabulary.split(list, subject === 'return', errors);
    if (subject !== undefined && found.length > 0) words.set(subject, [...(words.get(subject) ?? []), ...found]);
  }
  const parameters: (Directives | undefined)[] = [];
  for (const [subject, list] of words) if (subject !== 'return') parameters[subject] = vocabulary.read(list, false);
  const returned = words.get('return');
  return { parameters, returns: returned && vocabulary.read(returned, true), errors };
}

function readTarget(
  { text }: Annotation,
  parameters: readonly Parameter[],
  errors: string[],
): [number | undefined, string] {
  const [, dots, name, list = ''] = /^&?(\.\.\.)?&?\$([\w\x80-\uffff]+)\s*(.*)/.exec(text) ?? [];
  const position = parameters.findIndex((parameter) => parameter.name === name);
  const parameter = parameters[position];
  const names = parameters.map((each) => `$${each.name}`);
  if (name === undefined) {
    errors.push(
      `@param-taint needs a parameter's name first, as in "@param-taint ${names[0] ?? '$name'} ${text || 'exec_html'}".`,
    );
  } else if (!parameter) {
    const hint =
      names.length > 0 ? `Did you mean ${closest(`$${name}`, names)}?` : 'The function has none: remove the line.';
    errors.push(`@param-taint names $${name}, which is not a parameter. ${hint}`);
  } else if (parameter.variadic !== (dots !== undefined)) {
    const [state, spelling] = parameter.variadic ? ['variadic', `...$${name}`] : ['not variadic', `$${name}`];
    errors.push(`$${name} is ${state}: write "@param-taint ${spelling}".`);
  }
  return [parameter && position, list];
}
