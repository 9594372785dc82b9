/* The JSON schemas of an endpoint's arguments and of a block's attributes. */
import { isDefinite, onlyConstant, partAt, stringsOf, type Value } from '../../plugin';

/** Whether a schema admits no text of the client's choice. If it is only applied and not checked, just its types count. */
export function isHarmless(schema: Value, isChecked = true): boolean {
  const type = partAt(schema, 'type');
  const types = [type, ...(type.shape?.known.values() ?? [])].flatMap(stringsOf);
  const format = String(onlyConstant(partAt(schema, 'format')));
  const admitsNoText = (name: string): boolean => {
    if (name === 'array') return isHarmless(partAt(schema, 'items'), isChecked);
    if (name === 'string') return format === 'hex-color' || (isChecked && /^(?:uuid|date-time|ip)$/.test(format));
    return /^(?:integer|number|boolean|null)$/.test(name);
  };
  return (isChecked && isDefinite(partAt(schema, 'enum'))) || (types.length > 0 && types.every(admitsNoText));
}
