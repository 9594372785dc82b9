/* Smarty's templates have no extension of their own, so their text decides whether they are read. */
import { dialectOf, mayBeSmarty } from '../syntax/templates/smarty-dialect';
import { textOf } from './other-files';

export function isSmartyFile(root: string, file: string): boolean {
  return mayBeSmarty(file) && dialectOf(textOf(root, file)) !== undefined;
}
