/* What is collected while a file and each of its functions are lowered. */
import { NO_DOCBLOCK, readDocblock, type Docblock } from '../docblock';
import type {
  Block,
  ClassIr,
  ConstantIr,
  Documented,
  Expression,
  FunctionIr,
  Name,
  Site,
  Span,
  WrittenPath,
} from '../ir';
import type { Node } from '../parser/library';
import { intern } from './intern';
import { NameScope } from './name-scope';

/** An expression may hold a closure or a class, and those hold statements again. Imports lead only the other way. */
export interface NestedLowering {
  closure(outer: FunctionBuilder, node: Node, at: Site): Expression;
  class(outer: FunctionBuilder, node: Node): string;
  block(fn: FunctionBuilder, nodes: Node | Node[] | null | undefined): Block;
}

export class FileBuilder {
  readonly functions: FunctionIr[] = [];
  readonly classes: ClassIr[] = [];
  readonly constants: ConstantIr[] = [];
  readonly classAliases: [string, string][] = [];
  readonly includes: WrittenPath[] = [];
  readonly includers = new Set<string>();
  readonly classLayouts: Documented[] = [];
  readonly statementLayouts: Documented[] = [];
  names = new NameScope();
  private readonly keyCounts = new Map<string, number>();

  constructor(
    readonly text: string,
    readonly nested: NestedLowering,
  ) {}

  uniqueKey(name: string): string {
    const count = (this.keyCounts.get(name) ?? 0) + 1;
    this.keyCounts.set(name, count);
    return count === 1 ? name : `${name}#${count}`;
  }

  docblock(span: Span | undefined): Docblock {
    return span ? readDocblock(this.text.slice(span.start, span.end), this.names.resolveClass) : NO_DOCBLOCK;
  }
}

export class FunctionBuilder {
  readonly variables: string[] = [];
  readonly spans: number[] = [];
  readonly callees = new Set<string>();
  /** Where the latest statement starts. */
  latestStatement: number | undefined;
  callCount = 0;
  isGenerator = false;
  hasStatements = false;
  private readonly slots = new Map<string, number>();

  constructor(
    readonly file: FileBuilder,
    readonly key: string,
    readonly name: string,
    readonly className?: string,
  ) {}

  site({ start, end }: Span): Site {
    return this.spans.push(start, end) / 2 - 1;
  }

  /** `owner` is the class of a method, if the text shows it. */
  callsMethod(owner: Name | undefined, method: Name): void {
    const isOwn = owner === 'self' || owner === 'static' || owner === 'parent';
    const className = isOwn ? this.className : typeof owner === 'string' ? owner : '';
    if (typeof method === 'string') this.callees.add(`${className ?? ''}::${method}`.toLowerCase());
  }

  slot(name: string): number {
    let slot = this.slots.get(name);
    if (slot === undefined) {
      slot = this.variables.push(intern(name)) - 1;
      this.slots.set(name, slot);
    }
    return slot;
  }
}
