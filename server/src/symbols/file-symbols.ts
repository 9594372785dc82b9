import type { FileIr } from '../syntax/ir';
import { FunctionSymbol, type ClassSymbol } from './declarations';
import { sameData } from './same-data';

/** The declarations of one version of a file. Whatever is unchanged from the last version keeps its identity. */
export class FileSymbols {
  readonly functions = new Map<string, FunctionSymbol>();
  readonly classes: ClassSymbol[];
  /** Functions that are new, or whose signature or body differs. */
  readonly edited: FunctionSymbol[] = [];
  /** The names that one of them has begun or ceased to call. */
  readonly changedCallees: string[] = [];

  constructor(
    readonly path: string,
    readonly isDependency: boolean,
    readonly ir: FileIr,
    previous?: FileSymbols,
  ) {
    for (const fn of ir.functions) {
      const old = previous?.functions.get(fn.key);
      const kept = old && sameData(old.signature, fn.signature) ? old : undefined;
      const symbol = kept ?? new FunctionSymbol(path, isDependency, fn);
      if (!kept || !sameData(kept.body, fn.body)) {
        const [before, after] = [symbol.body.callees, fn.body.callees];
        this.changedCallees.push(
          ...before.filter((name) => !after.includes(name)),
          ...after.filter((name) => !before.includes(name)),
        );
        symbol.body = fn.body;
        this.edited.push(symbol);
      }
      symbol.layout = fn.layout;
      this.functions.set(fn.key, symbol);
    }
    this.classes = ir.classes.map((declaration) => {
      const methods = new Map<string, FunctionSymbol>();
      for (const [name, key] of declaration.methods) {
        const method = this.functions.get(key);
        if (method) methods.set(name, method);
      }
      return { path, ir: declaration, methods };
    });
  }

  declaresSameAs(other: FileSymbols): boolean {
    const declarations = ({ functions, classes, ir }: FileSymbols): unknown[] => [
      functions,
      classes,
      ir.constants,
      ir.classAliases,
    ];
    return sameData(declarations(this), declarations(other));
  }
}
