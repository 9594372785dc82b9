/* Builders and DQL bind values by name. */
import type { Escaper } from '../../plugin';

const PLACEHOLDER = /:value(\d+)\b/g;

/** Each fix is made by itself, so a value is named after its own code. */
function nameFor(value: string): string {
  return (value.match(/[a-z]\w*/gi) ?? []).join('_').toLowerCase();
}

/** For a method whose result has `setParameter`. */
export const BY_NAME: Escaper = {
  wrap: () => undefined,
  binder: {
    takesFragments: true,
    placeholder: (number) => `:value${number}`,
    prepare({ callee, args, values }) {
      const names = values.map(nameFor);
      const written = args.join(', ');
      const isDistinct = new Set(names).size === new Set(values).size;
      if (!isDistinct || args.length > 1 || written.match(PLACEHOLDER)?.length !== values.length) return undefined;
      const query = written.replace(PLACEHOLDER, (_, number: string) => `:${names[Number(number) - 1]}`);
      const bindings = new Set(values.map((value, at) => `->setParameter('${names[at]}', ${value})`));
      return `${callee}(${query})${[...bindings].join('')}`;
    },
  },
};

/** For the comparisons of `$builder->expr()`. */
export const AS_PARAMETER: Escaper = {
  wrap({ value, receiver = '' }) {
    const [, builder] = /^(\$[\w>-]+)->expr\(\)$/.exec(receiver) ?? [];
    return builder && `${builder}->createNamedParameter(${value})`;
  },
};
