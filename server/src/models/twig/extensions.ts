/* The filters and functions that a project adds to Twig. */
import {
  isDefinite,
  join,
  joinAll,
  modify,
  NOTHING,
  partAt,
  stringsOf,
  THROUGH_UNKNOWN,
  truthOf,
  tupleOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Value,
} from '../../plugin';
import { asDeclaredSafe, escaped } from './escaping';

type Sort = 'filter' | 'function';

/** The options that change how a callable is called. Each combination is an event of its own. */
interface Convention {
  /** How many arguments Twig puts before the template's. */
  readonly leading: number;
  readonly result: 'text' | 'safe' | 'safe from escaped';
}

const LEADING_OPTIONS = ['needs_charset', 'needs_environment', 'needs_context'];
const CONVENTIONS = [0, 1, 2, 3].flatMap((leading) =>
  (['text', 'safe', 'safe from escaped'] as const).map((result): Convention => ({ leading, result })),
);

function eventOf(sort: Sort, name: string, { leading, result }: Convention): string {
  return `Twig ${sort} ${name.toLowerCase()} ${leading} ${result}`;
}

/** The constructor of `TwigFilter` or `TwigFunction`. */
export function declares(sort: Sort): CallModel {
  return {
    evaluate(call) {
      const option = (name: string): Value => partAt(call.arg(2), name);
      const leading = LEADING_OPTIONS.filter((name) => truthOf(option(name)) === true).length;
      const safe = isDefinite(option('pre_escape')) ? 'safe from escaped' : 'safe';
      const result = option('is_safe').type === Type.Array ? safe : 'text';
      for (const name of stringsOf(call.arg(0))) call.subscribe(eventOf(sort, name, { leading, result }), call.arg(1));
      return UNKNOWN;
    },
  };
}

export function throughUnknown(call: Call, values: readonly Value[]): Value {
  return modify(joinAll([UNKNOWN, ...values.map((value) => call.text(value, THROUGH_UNKNOWN))]), { type: Type.Any });
}

/** One that the project does not declare is unknown code. */
export function declared(sort: Sort, name: string): CallModel {
  return {
    evaluate(call) {
      const results = CONVENTIONS.map((convention) => {
        const { leading, result } = convention;
        const own = call.args.map((arg, at) => (at === 0 && result === 'safe from escaped' ? escaped(call, arg) : arg));
        const args = tupleOf([...Array<Value>(leading).fill(UNKNOWN), ...own]);
        const value = call.publish(eventOf(sort, name, convention), [], args);
        return value === NOTHING || result === 'text' ? value : asDeclaredSafe(value);
      }).reduce(join);
      return results === NOTHING ? throughUnknown(call, call.args) : results;
    },
  };
}
