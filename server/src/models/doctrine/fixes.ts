/* Builders and DQL bind values by name. */
import type { Escaper } from '../../plugin';

const PLACEHOLDER = /:value(\d+)\b/g;

/** Each fix is made by itself, so a name comes from the value's code and the clause that it stands in. */
function nameFor(value: string, clause: string): string {
  const check = [...(value + clause)].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 997, 0);
  return `${
    value
      .match(/[a-z]\w*/gi)
      ?.at(-1)
      ?.toLowerCase() ?? 'value'
  }${check}`;
}

/** These leave a builder's parameters behind, replace them all, or number them. */
const LOSES_PARAMETERS = /->(?:getSQL|getDQL|setParameters|createPositionalParameter)\(|->setParameter\(\s*\d/i;

/** For a method whose result has `setParameter`. */
export const BY_NAME: Escaper = {
  wrap: () => undefined,
  notIn: LOSES_PARAMETERS,
  binder: {
    takesFragments: true,
    placeholder: (number) => `:value${number}`,
    prepare({ callee, args, values, isInLoop }) {
      const written = args.join(', ');
      const names = values.map((value) => nameFor(value, written));
      const isDistinct = new Set(names).size === new Set(values).size;
      if (isInLoop || !isDistinct || args.length > 1 || written.match(PLACEHOLDER)?.length !== values.length)
        return undefined;
      const query = written.replace(PLACEHOLDER, (_, number: string) => `:${names[Number(number) - 1]}`);
      const bindings = new Set(values.map((value, at) => `->setParameter('${names[at]}', ${value})`));
      return `${callee}(${query})${[...bindings].join('')}`;
    },
  },
};

/** For the comparisons of `$builder->expr()`. */
export const AS_PARAMETER: Escaper = {
  notIn: LOSES_PARAMETERS,
  wrap({ value, receiver = '' }) {
    const [, builder] = /^(\$[\w>-]+)->expr\(\)$/.exec(receiver) ?? [];
    return builder && `${builder}->createNamedParameter(${value})`;
  },
};
