/* The parts that the words of annotations are made of. */
import { Kind, KIND_NAMES } from '../domain/kinds';

export const TYPES: readonly (readonly [string, Kind])[] = [
  ...[...KIND_NAMES].map(([kind, name]): [string, Kind] => [name, kind]),
  ['htmlnoent', Kind.Html],
  ['sql_numkey', Kind.Sql],
  ['misc', Kind.Code | Kind.Path | Kind.Regex],
  ['tainted', Kind.Tainted],
  ['none', Kind.None],
];
export const TYPE_NAMES = TYPES.map(([name]) => name);

export const PREFIX_MEANINGS: ReadonlyMap<string, string> = new Map([
  ['', 'The result is dangerous for TYPE. On a parameter: only if the argument is.'],
  ['exec_', 'The parameter is a sink: its argument must be safe for TYPE.'],
  ['escapes_', 'The function returns the argument, made safe for TYPE.'],
  ['onlysafefor_', 'The result is safe for TYPE, and dangerous for all else.'],
  ['validates_', 'If the function returns true, the argument is safe for TYPE.'],
  ['asserts_', 'The function exits or throws unless the argument is safe for TYPE.'],
]);

export const FLAG_MEANINGS: ReadonlyMap<string, string> = new Map([
  ['array_ok', 'An array is safe at this sink.'],
  ['allow_override', "What the function's body shows counts as well."],
  ['raw_param', 'An older way to say that the parameter is a sink.'],
]);
