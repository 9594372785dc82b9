/* The filters of `filter_var` and its relatives. */
import {
  arrayOf,
  definite,
  each,
  join,
  keeping,
  Kind,
  listOf,
  mapElements,
  modify,
  ofType,
  onlyConstant,
  partAt,
  truthOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  UNSET,
  type Call,
  type Flow,
  type Value,
} from '../../plugin';
import { QUOTES_AS_ENTITIES } from './backslashes';
import { DIGITS, LETTERS, limitedTo, reducedTo, VISIBLE, withoutCharacters } from './characters';
import { ENCODING, entities, SLASHES } from './escapers';
import { flag, hasFlag } from './flags';
import { patternIn, withMatch } from './patterns';

const INERT = 'VALIDATE_INT VALIDATE_FLOAT VALIDATE_BOOL VALIDATE_MAC SANITIZE_NUMBER_INT SANITIZE_NUMBER_FLOAT';
const VALIDATING =
  'VALIDATE_INT VALIDATE_FLOAT VALIDATE_BOOL VALIDATE_IP VALIDATE_MAC VALIDATE_EMAIL VALIDATE_URL VALIDATE_REGEXP VALIDATE_DOMAIN';

/** An IP address can still be that of an inner host. */
export const ADDRESS = keeping(Kind.Request);

/** A valid address may have markup between quotes, and a valid URL anywhere after its host. */
const FLOWS: Record<string, Flow | readonly Flow[]> = {
  ...each('VALIDATE_EMAIL VALIDATE_URL SANITIZE_URL', limitedTo(VISIBLE)),
  SANITIZE_EMAIL: reducedTo(withoutCharacters(VISIBLE, '"(),/:;<>\\')),
  SANITIZE_ENCODED: ENCODING,
  SANITIZE_ADD_SLASHES: SLASHES,
  ...each('SANITIZE_SPECIAL_CHARS SANITIZE_FULL_SPECIAL_CHARS SANITIZE_STRING', [entities('"\''), QUOTES_AS_ENTITIES]),
};

function isOneOf(filter: Value, names: string): boolean {
  return names.split(' ').some((name) => onlyConstant(filter) === flag(`FILTER_${name}`));
}

function hasOption(options: Value, name: string): boolean {
  return hasFlag(options.shape?.known.get('flags') ?? options, `FILTER_${name}`);
}

function flowOf(filter: Value, options: Value): Flow | readonly Flow[] | undefined {
  const has = (name: string): boolean => hasOption(options, `FLAG_${name}`);
  // The loopback and link-local ranges count as reserved, and not as private.
  const isPublic = has('GLOBAL_RANGE') || (has('NO_PRIV_RANGE') && has('NO_RES_RANGE'));
  if (isOneOf(filter, 'VALIDATE_IP')) return isPublic ? keeping(Kind.None) : ADDRESS;
  if (isOneOf(filter, 'VALIDATE_DOMAIN') && has('HOSTNAME')) return limitedTo(`${LETTERS}${DIGITS}.-`);
  if (isOneOf(filter, 'SANITIZE_FULL_SPECIAL_CHARS SANITIZE_STRING') && has('NO_ENCODE_QUOTES')) return entities('');
  return Object.entries(FLOWS).find(([name]) => isOneOf(filter, name))?.[1];
}

function defaultIn(options: Value): Value | undefined {
  return partAt(options, 'options').shape?.known.get('default');
}

/** With a default that is true, the result does not tell whether the value passed. */
export function isValidatingFilter(filter: Value, options: Value): boolean {
  const fallback = defaultIn(options);
  return isOneOf(filter, VALIDATING) && (!fallback || truthOf(fallback) === false);
}

/** A filter changes the elements of an array, and leaves its keys. */
function filteredElements(call: Call, array: Value, filter: Value, options: Value): Value {
  return join(
    mapElements(array, (element) => filteredText(call, element, filter, options)),
    ofType(Type.Bool | Type.Null),
  );
}

export function filtered(call: Call, value: Value, filter: Value, options = UNKNOWN): Value {
  if (hasOption(options, 'REQUIRE_ARRAY')) return filteredElements(call, value, filter, options);
  const text = filteredText(call, value, filter, options);
  return hasOption(options, 'FORCE_ARRAY') ? join(filteredElements(call, value, filter, options), listOf(text)) : text;
}

function filteredText(call: Call, value: Value, filter: Value, options: Value): Value {
  call.dependsOn(filter);
  const settings = partAt(options, 'options');
  if (isOneOf(filter, 'CALLBACK')) return call.invoke(settings, [value]);
  const fallback = definite(defaultIn(options) ?? UNSET);
  if (isOneOf(filter, INERT)) return join(UNKNOWN, fallback);
  const pattern = isOneOf(filter, 'VALIDATE_REGEXP') ? patternIn(partAt(settings, 'regexp')) : undefined;
  const text = pattern
    ? withMatch(call, pattern)(value)
    : [flowOf(filter, options) ?? UNCHANGED].flat().reduce((all, flow) => call.text(all, flow), value);
  return join(modify(text, { type: Type.Any }), fallback);
}

export function filteredArray(call: Call, array: Value, definition: Value): Value {
  if (!definition.shape) return filteredElements(call, array, definition, UNKNOWN);
  const filterOf = (options: Value): Value => options.shape?.known.get('filter') ?? options;
  const entries = [...definition.shape.known].map(
    ([key, options]) => [key, filtered(call, partAt(array, key), filterOf(options), options)] as const,
  );
  return join(arrayOf(new Map(entries)), ofType(Type.Null));
}
