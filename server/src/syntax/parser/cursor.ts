/* Feeds php-parser's grammar from a token list, and has it build nodes with plain offsets. */
import type { Span } from '../ir';
import {
  EOF,
  LibraryParser,
  nodeClasses,
  PHP_VERSION,
  tokenTable,
  type Node,
  type NodeBuilder,
  type Token,
} from './library';
import type { TokenList } from './tokenizer';

/** Not an `Error`: recovery throws many, and none needs a stack trace. */
export class SyntaxFault {
  constructor(
    readonly offset: number,
    readonly message: string,
  ) {}
}

/** What the library's grammar asks of a lexer, which is only to back up to a token that it has seen. */
class LexerStandIn {
  readonly tok = tokenTable;
  readonly EOF = EOF;
  readonly yylloc = { first_offset: 0, first_line: 0, first_column: 0 };
  index = -1;
  readonly tokens = {
    push: ([, index]: [Token, number]): void => {
      this.index = index - 1;
    },
  };

  getState(): number {
    return this.index;
  }
}

const ignore = (): void => undefined;

export class Cursor extends LibraryParser {
  declare private readonly lexer: LexerStandIn;
  protected source = '';
  protected list!: TokenList;
  /** Every token read, repeats included: recovery stops when this outgrows the file. */
  protected reads = 0;

  constructor() {
    super(new LexerStandIn(), nodeClasses);
    this.version = PHP_VERSION;
  }

  protected open(source: string, list: TokenList): void {
    this.source = source;
    this.list = list;
    this.reads = 0;
    this.moveTo(0);
  }

  protected get index(): number {
    return this.lexer.index;
  }

  protected get start(): number {
    return this.list.starts[this.index] ?? this.source.length;
  }

  protected get previousEnd(): number {
    return this.list.ends[this.index - 1] ?? 0;
  }

  protected moveTo(index: number): this {
    this.reads++;
    this.lexer.index = Math.min(index, this.list.types.length - 1);
    this.token = this.tokenAt(index);
    return this;
  }

  protected tokenAt(index: number): Token {
    return this.list.types[index] ?? EOF;
  }

  /** Compares without narrowing the type of `token`, which `next` changes behind the compiler's back. */
  protected at(expected: Token): boolean {
    return this.token === expected;
  }

  protected accept(expected: Token): boolean {
    if (this.token !== expected) return false;
    this.next();
    return true;
  }

  protected skip(expected: Token): void {
    if (!this.accept(expected)) this.error(expected);
  }

  protected takeText(): string {
    const text = this.text();
    this.next();
    return text;
  }

  protected startsLine(): boolean {
    return /[\r\n]/.test(this.source.slice(this.previousEnd, this.start));
  }

  /** The last docblock before any of the tokens in a range. */
  protected docblockBetween(first: number, last: number): Span | undefined {
    for (let index = last; index >= first; index--) {
      const docblock = this.list.docblocks.get(index);
      if (docblock) return docblock;
    }
    return undefined;
  }

  protected fault(expected?: unknown): SyntaxFault {
    const found = this.at(EOF) ? 'end of file' : JSON.stringify(this.text().slice(0, 20));
    const hint = typeof expected === 'string' && expected.length === 1 ? `, expected "${expected}"` : '';
    return new SyntaxFault(this.at(EOF) ? this.previousEnd : this.start, `unexpected ${found}${hint}`);
  }

  override next(): this {
    return this.moveTo(this.index + 1);
  }

  override peek(): Token {
    return this.tokenAt(this.index + 1);
  }

  override peekSkipComments(): Token {
    return this.peek();
  }

  override text(): string {
    return this.source.slice(this.start, this.list.ends[this.index]);
  }

  override expect(expected: Token | Token[]): boolean {
    if (Array.isArray(expected) ? !expected.includes(this.token) : this.token !== expected) this.error(expected);
    return true;
  }

  override error(expected?: unknown): never {
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- an Error would capture a stack for each fault
    throw this.fault(expected);
  }

  /** The library raises these for code that it has parsed but finds illegal, which is PHP's business. */
  override raiseError(): void {}

  override node(kind?: string): NodeBuilder {
    const { start } = this;
    const build = (...fields: any[]): Node => {
      const NodeClass = this.ast[kind ?? fields.shift()];
      const node: Node = new NodeClass(...fields);
      node.start = start;
      node.end = this.previousEnd;
      return node;
    };
    build.destroy = ignore;
    return build;
  }
}
