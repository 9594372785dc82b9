import { intern } from './intern';
const RELATIVE_CLASSES = new Set(['self', 'static', 'parent']);

export type ImportKind = 'class' | 'function' | 'const';

/** A namespace and its imports. Resolved names have no leading backslash. */
export class NameScope {
  private readonly imports = new Map<string, string>();

  constructor(readonly namespace = '') {}

  import(kind: ImportKind, target: string, alias?: string): void {
    const name = target.replace(/^\\/, '');
    this.imports.set(`${kind} ${(alias ?? name.slice(name.lastIndexOf('\\') + 1)).toLowerCase()}`, name);
  }

  declare(name: string): string {
    return this.namespace === '' ? name : `${this.namespace}\\${name}`;
  }

  readonly resolveClass = (name: string): string => intern(this.qualify(name));

  private qualify(name: string): string {
    if (name.startsWith('\\')) return name.slice(1);
    const separator = name.indexOf('\\');
    const first = (separator < 0 ? name : name.slice(0, separator)).toLowerCase();
    const rest = separator < 0 ? '' : name.slice(separator);
    if (rest === '' && RELATIVE_CLASSES.has(first)) return first;
    if (first === 'namespace') return this.declare(rest.slice(1));
    const imported = this.imports.get(`class ${first}`);
    return imported === undefined ? this.declare(name) : imported + rest;
  }

  /** Unqualified functions and constants fall back to the global namespace. */
  candidates(kind: 'function' | 'const', name: string): string[] {
    if (name.includes('\\')) return [this.resolveClass(name)];
    const imported = this.imports.get(`${kind} ${name.toLowerCase()}`);
    if (imported !== undefined) return [imported];
    return (this.namespace === '' ? [name] : [this.declare(name), name]).map(intern);
  }
}
