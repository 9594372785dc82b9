import type { Body, ClassIr, ConstantIr, FunctionIr, Layout, Signature } from '../syntax/ir';

/** One object for as long as the function's signature stays the same. Edits replace its body and layout. */
export class FunctionSymbol {
  readonly id: string;
  readonly signature: Signature;
  body: Body;
  layout: Layout;

  constructor(
    readonly path: string,
    readonly isDependency: boolean,
    ir: FunctionIr,
  ) {
    this.id = functionId(path, ir.key);
    this.signature = ir.signature;
    this.body = ir.body;
    this.layout = ir.layout;
  }

  /** As messages show it: `name()` or `Class::name()`, without the namespace. */
  get title(): string {
    const { kind, name, className } = this.signature;
    if (kind === 'script') return this.path;
    if (kind === 'closure') return 'a closure';
    return className === undefined ? `${shortName(name)}()` : `${shortName(className)}::${name}()`;
  }
}

export interface ClassSymbol {
  readonly path: string;
  readonly ir: ClassIr;
  readonly methods: ReadonlyMap<string, FunctionSymbol>;
}

export interface ConstantSymbol {
  readonly path: string;
  readonly ir: ConstantIr;
}

export function functionId(path: string, key: string): string {
  return `${path}\n${key}`;
}

export function shortName(name: string): string {
  return name.slice(name.lastIndexOf('\\') + 1);
}
