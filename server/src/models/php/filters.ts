/* The filters of `filter_var` and its relatives. */
import {
  arrayOf,
  definite,
  each,
  join,
  modify,
  ofType,
  onlyConstant,
  partAt,
  Type,
  UNKNOWN,
  UNSET,
  type Call,
  type Flow,
  type Value,
} from '../../plugin';
import { ASCII, limitedTo, withoutCharacters } from './characters';
import { ENCODING, entities, SLASHES } from './escapers';
import { flag } from './flags';
import { patternIn, withMatch } from './patterns';

const INERT =
  'VALIDATE_INT VALIDATE_FLOAT VALIDATE_BOOL VALIDATE_IP VALIDATE_MAC SANITIZE_NUMBER_INT SANITIZE_NUMBER_FLOAT';
const VISIBLE = ASCII.slice(33, 127);

/** A valid address may have markup between quotes, and a valid URL anywhere after its host. */
const FLOWS: Record<string, Flow> = {
  ...each('VALIDATE_EMAIL VALIDATE_URL SANITIZE_URL', limitedTo(VISIBLE)),
  SANITIZE_EMAIL: limitedTo(withoutCharacters(VISIBLE, '"(),/:;<>\\')),
  SANITIZE_ENCODED: ENCODING,
  SANITIZE_ADD_SLASHES: SLASHES,
  ...each('SANITIZE_SPECIAL_CHARS SANITIZE_FULL_SPECIAL_CHARS SANITIZE_STRING', entities('"\'')),
};

function isOneOf(filter: Value, names: string): boolean {
  return names.split(' ').some((name) => onlyConstant(filter) === flag(`FILTER_${name}`));
}

export function isValidatingFilter(filter: Value): boolean {
  return isOneOf(
    filter,
    'VALIDATE_INT VALIDATE_FLOAT VALIDATE_BOOL VALIDATE_IP VALIDATE_MAC VALIDATE_EMAIL VALIDATE_URL VALIDATE_REGEXP',
  );
}

export function filtered(call: Call, value: Value, filter: Value, options = UNKNOWN): Value {
  call.dependsOn(filter);
  const settings = partAt(options, 'options');
  if (isOneOf(filter, 'CALLBACK')) return call.invoke(settings, [value]);
  const fallback = definite(settings.shape?.known.get('default') ?? UNSET);
  if (isOneOf(filter, INERT)) return join(UNKNOWN, fallback);
  const pattern = isOneOf(filter, 'VALIDATE_REGEXP') ? patternIn(partAt(settings, 'regexp')) : undefined;
  const flow = Object.entries(FLOWS).find(([name]) => isOneOf(filter, name))?.[1];
  const text = pattern ? withMatch(call, pattern)(value) : call.text(value, flow);
  return join(modify(text, { type: Type.Any }), fallback);
}

export function filteredArray(call: Call, array: Value, definition: Value): Value {
  if (!definition.shape) return filtered(call, array, definition);
  const filterOf = (options: Value): Value => options.shape?.known.get('filter') ?? options;
  const entries = [...definition.shape.known].map(
    ([key, options]) => [key, filtered(call, partAt(array, key), filterOf(options), options)] as const,
  );
  return join(arrayOf(new Map(entries)), ofType(Type.Null));
}
