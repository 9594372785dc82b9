/* What is left of a form's text once the constraints on its property have passed it. */
import { constant, join, UNKNOWN, type Attribute, type Call, type Value } from '../../plugin';
import { patternIn, withMatch } from '../php/patterns';

const CONSTRAINT = /^Symfony\\Component\\Validator\\Constraints\\(\w+)$/;
/** These admit only the entries of a list, or a code of letters and digits. */
const CLOSED = /^(?:Choice|Country|Currency|Language|Timezone|Uuid|Ulid|Date|Time|Iban|Bic|Isbn|Issn|Luhn)$/;
/** With these options it applies only to some forms, or means the opposite. */
const CONDITIONAL = /\b(?:groups|match|normalizer)\b['"]?\s*(?::|=>)/;

function afterConstraint(call: Call, text: Value, { name, text: options }: Attribute): Value {
  const constraint = CONSTRAINT.exec(name)?.[1] ?? '';
  if (CONDITIONAL.test(options)) return text;
  if (CLOSED.test(constraint)) return UNKNOWN;
  const [, , written] =
    (constraint === 'Regex' && /^(?:pattern:\s*)?(['"])((?:\\.|(?!\1)[^\\])*)\1/.exec(options)) || [];
  const pattern = written === undefined ? undefined : patternIn(constant(written.replace(/\\([\\'"])/g, '$1')));
  return pattern ? withMatch(call, pattern)(text) : text;
}

/** A form writes even what is not valid, so that remains possible, for code that goes on without asking. */
export function constrained(call: Call, object: Value, name: string, text: Value): Value {
  const { attributes = [] } = call.propertiesOf(object).find((each) => each.name === name) ?? {};
  const valid = attributes.reduce((left, attribute) => afterConstraint(call, left, attribute), text);
  const isAsked = valid !== text && call.writtenCalls().some((each) => each.name === 'isValid');
  return isAsked ? join(valid, call.unjudged(text, undefined, 'isValid()')) : text;
}
