/*
 * The parts of conditions and lists of columns that are raw SQL. Yii quotes a name only if it has no parenthesis or
 * quote in it, so names are as raw as conditions.
 */
import {
  asName,
  isIntegerKey,
  join,
  joinAll,
  keysOf,
  Kind,
  modify,
  NOTHING,
  ofType,
  shapeOf,
  stringsOf,
  Type,
  type Sink,
  type Value,
} from '../../plugin';
import { asText } from './objects';

const CONJUNCTION = /^(?:and|or|not)$/i;

const namesIn = (array: Value): Value =>
  array.type & Type.Array ? ofType(Type.String, keysOf(array).taints) : NOTHING;

/** Of an array whose items are not seen, the first two may be an operator and its column. */
function unseenPart(value: Value): Value {
  if (value.type === Type.String) return value;
  return value.type & Type.Array ? asName(modify(value, { shape: undefined })) : asText(value);
}

function rawPart(condition: Value): Value {
  if (!(condition.type & (Type.String | Type.Array))) return NOTHING;
  const own = join(unseenPart(condition), namesIn(condition));
  if (!condition.shape) return own;
  const { known, listed } = condition.shape;
  const [operator = NOTHING, first = NOTHING] = [known.get('0'), known.get('1')];
  const operators = stringsOf(operator);
  if (operators.length === 0 || !operators.every((each) => CONJUNCTION.test(each)))
    return joinAll([
      own,
      asText(operator),
      first.type === Type.Array && operators.some((each) => CONJUNCTION.test(each)) ? rawPart(first) : first,
    ]);
  const operands = [...known].flatMap(([key, operand]) => (isIntegerKey(key) ? [operand] : []));
  return joinAll([own, ...[...operands, listed].map(rawPart)]);
}

/** A string, `['column' => $value]`, or `['operator', 'column', $value]`. Values are bound. */
export const CONDITION: Sink = { kinds: Kind.Sql, part: rawPart };

/** A string, or an array with the columns as its keys and their directions as its values. */
export const ORDER: Sink = { kinds: Kind.Sql, part: (order) => join(asText(order), namesIn(order)) };

/** The keys of an array of columns and their values. */
export const COLUMN_NAMES: Sink = { kinds: Kind.Sql, part: namesIn };

/** A string or an array of columns or tables, of which each may be a subquery. */
export const NAMES: Sink = {
  kinds: Kind.Sql,
  part(names) {
    if (!names.shape) return names.type & (Type.String | Type.Array) ? names : NOTHING;
    const { known, listed, rest } = shapeOf(names);
    return joinAll([asText(names), namesIn(names), ...[...known.values(), listed, rest].map(asText)]);
  },
};
