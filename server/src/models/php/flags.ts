import { onlyConstant, type Value } from '../../plugin';
import { library } from './library';

/** The value of one of PHP's integer constants. */
export function flag(name: string): number {
  const value = library.constant(name);
  if (typeof value !== 'number') throw new Error(`The PHP library has no constant ${name}`);
  return value;
}

/** False also if the flags are not known. */
export function hasFlag(flags: Value, name: string): boolean {
  const bits = onlyConstant(flags);
  return typeof bits === 'number' && (bits & flag(name)) === flag(name);
}
