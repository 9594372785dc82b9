/* The names in the PHP that stands for a Twig template. */

/** The classes whose static methods the Twig model describes. */
export const RUNTIME = '\\Twig\\Phaint\\Runtime::';
export const FILTERS = '\\Twig\\Phaint\\Filters::';
export const FUNCTIONS = '\\Twig\\Phaint\\Functions::';

/** A macro's arguments reach it as variables of its template, one for each position or name. */
export function macroArgument(macro: string, key: string | number): string {
  return `${macro}__${key}`;
}
