/* The filters and functions that a project adds to Twig. */
import {
  constant,
  elementsOf,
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
  type Model,
  type Value,
} from '../../plugin';
import { asDeclaredSafe, noLongerSafe, preEscaped } from './escaping';

type Sort = 'filter' | 'function';

/** The options that change how a callable is called. Each combination is an event of its own. */
interface Convention {
  /** How many arguments Twig puts before the template's. */
  readonly leading: number;
  readonly escapesFirst: boolean;
  readonly isSafe: boolean;
}

const LEADING_OPTIONS = ['needs_charset', 'needs_environment', 'needs_context'];
const SAFE_IN_HTML = /\b(?:all|html|html_attr)\b/;
const ATTRIBUTE = /^Twig\\Attribute\\AsTwig(Filter|Function)$/;
const CONVENTIONS = [0, 1, 2, 3].flatMap((leading) =>
  [false, true].flatMap((escapesFirst) =>
    [false, true].map((isSafe): Convention => ({ leading, escapesFirst, isSafe })),
  ),
);

function eventOf(sort: Sort, name: string, { leading, escapesFirst, isSafe }: Convention): string {
  return `Twig ${sort} ${name.toLowerCase()} ${leading} ${escapesFirst} ${isSafe}`;
}

/** The constructor of `TwigFilter` or `TwigFunction`. */
export function declares(sort: Sort): CallModel {
  return {
    evaluate(call) {
      const option = (name: string): Value => partAt(call.arg(2), name);
      const strategies = elementsOf(option('is_safe')).constants;
      const convention = {
        leading: LEADING_OPTIONS.filter((name) => truthOf(option(name)) === true).length,
        escapesFirst: stringsOf(option('pre_escape')).length > 0,
        isSafe: option('is_safe').type === Type.Array && (!strategies || SAFE_IN_HTML.test(strategies.join())),
      };
      for (const name of stringsOf(call.arg(0))) call.subscribe(eventOf(sort, name, convention), call.arg(1));
      return UNKNOWN;
    },
  };
}

/** The calling method has `#[AsTwigFilter]` or `#[AsTwigFunction]`. */
function declareCaller(call: Call): void {
  const { className, name: method, attributes = [], parameters } = call.caller;
  const takesEnvironment = parameters.some(({ type }) => type?.classes.includes('Twig\\Environment'));
  for (const { name: attribute, text } of attributes) {
    const sort = ATTRIBUTE.exec(attribute)?.[1];
    const name = (/\bname\s*:\s*["'](\w+)/.exec(text) ?? /["'](\w+)/.exec(text))?.[1];
    if (sort === undefined || name === undefined) continue;
    const convention = {
      leading: Number(takesEnvironment) + [...text.matchAll(/needs(?:Charset|Context)\s*:\s*true/gi)].length,
      escapesFirst: /preEscape\s*:\s*["']/.test(text),
      isSafe: SAFE_IN_HTML.test(/isSafe\s*:\s*\[([^\]]*)/.exec(text)?.[1] ?? ''),
    };
    const event = eventOf(sort === 'Filter' ? 'filter' : 'function', name, convention);
    call.subscribe(event, tupleOf([call.instance(className ?? ''), constant(method)]));
  }
}

export const byAttribute: Model = {
  roles: { 'Twig callable': { returns: declareCaller } },
  rolesOf: ({ signature }) => (signature.attributes?.some(({ name }) => ATTRIBUTE.test(name)) ? ['Twig callable'] : []),
};

export function throughUnknown(call: Call, values: readonly Value[]): Value {
  return modify(joinAll([UNKNOWN, ...values.map((value) => call.text(value, THROUGH_UNKNOWN))]), { type: Type.Any });
}

/** One that the project does not declare is unknown code. */
export function declared(sort: Sort, name: string): CallModel {
  return {
    evaluate(call) {
      const given = call.args.map(noLongerSafe);
      const escapedFirst = [preEscaped(call, call.arg(0)), ...given.slice(1)];
      const results = CONVENTIONS.map((convention) => {
        const { leading, escapesFirst, isSafe } = convention;
        const args = tupleOf([...Array<Value>(leading).fill(UNKNOWN), ...(escapesFirst ? escapedFirst : given)]);
        const value = call.publish(eventOf(sort, name, convention), [], args);
        return isSafe && value !== NOTHING ? asDeclaredSafe(value) : value;
      }).reduce(join);
      return results === NOTHING ? throughUnknown(call, call.args) : results;
    },
  };
}
