import { posix } from 'node:path';
import type { SymbolTable } from './symbol-table';

/** What `__DIR__` is at the project's root. The same everywhere, so that results do not depend on the checkout. */
const VIRTUAL_ROOT = '/a/project/that/lies/here';

const FEW_MATCHES = 3;

export function virtualPath(path: string): string {
  return posix.join(VIRTUAL_ROOT, path);
}

/** The project's files that `include $target` may load from the file `from`. */
export function resolveInclude(symbols: SymbolTable, target: string, from: string): string[] {
  const normal = target.replaceAll('\\', '/');
  const exists = (path: string): boolean => symbols.pathsWithBaseName(posix.basename(path)).includes(path);
  if (normal.startsWith('/a/')) {
    const path = posix.relative(VIRTUAL_ROOT, normal);
    return exists(path) ? [path] : [];
  }
  // PHP tries the working directory too, which is that of whichever script was requested.
  for (let folder = posix.dirname(from); ; folder = posix.dirname(folder)) {
    const path = posix.join(folder, normal);
    if (exists(path)) return [path];
    if (folder === '.') return resolveSuffix(symbols, normal, from);
  }
}

/** The files that end in `suffix`; of those, the ones that share the most folders with `from`. */
export function resolveSuffix(symbols: SymbolTable, suffix: string, from: string): string[] {
  const tail = posix.join('/', suffix.replaceAll('\\', '/'));
  const matches = symbols.pathsWithBaseName(posix.basename(tail)).filter((path) => `/${path}`.endsWith(tail));
  const folders = from.split('/');
  const shared = (path: string): number => path.split('/').findIndex((part, depth) => part !== folders[depth]);
  const most = Math.max(...matches.map(shared));
  const nearest = matches.filter((path) => shared(path) === most);
  // The start that is not known is mostly the folder of the project, or of a part of it.
  const depth = (path: string): number => path.split('/').length;
  const least = Math.min(...nearest.map(depth));
  return nearest.length > FEW_MATCHES ? nearest.filter((path) => depth(path) === least) : nearest;
}
