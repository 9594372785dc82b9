/* Classes that keep callbacks, and register them with a framework later. */
import { keysWith } from '../../domain/keys';

/** By class: the names of the functions through which it registers what it has kept. */
export const registersKey = keysWith('registers for ');

/** Of several, a method's name mostly says which is meant, as `add_filter` does. */
export function registrarsFor(registrars: readonly string[], method: string): readonly string[] {
  const isNamed = (word: string): boolean => method.toLowerCase().includes(word);
  const named = registrars.filter((each) => each.split('_').slice(1).some(isNamed));
  return named.length > 0 ? named : registrars;
}
