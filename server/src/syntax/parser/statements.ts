/* Statements and class members are php-parser's. This wraps each, so that an error costs that one alone. */
import type { Span } from '../ir';
import { SyntaxFault } from './cursor';
import { EOF, type MemberFlags, type Node, type Token } from './library';
import { OperatorParser } from './operators';
import type { TokenList } from './tokenizer';
import { T } from './tokens';
import { isModifier } from './words';

export interface Program {
  readonly statements: Node[];
  readonly faults: SyntaxFault[];
  /** How many tokens recovery passed over. */
  readonly skipped: number;
}

/** A parameter's `flags`. */
export enum Promotion {
  None,
  Public,
  Hidden,
}

/** In the order in which the library numbers them. */
const VISIBILITIES: readonly Token[] = [T.public, T.protected, T.private];

/** Recovery rereads tokens. Past this many reads for each, it stops backing up. */
const READS_PER_TOKEN = 50;

export class StatementParser extends OperatorParser {
  private faults: SyntaxFault[] = [];
  private skipped = 0;
  private classDepth = 0;
  /** Errors before the next good statement are echoes of the first. */
  private recovering = false;

  parseProgram(source: string, list: TokenList): Program {
    this.open(source, list);
    this.faults = [];
    this.skipped = this.classDepth = 0;
    this.recovering = false;
    const statements: Node[] = [];
    while (!this.at(EOF)) {
      const statement = this.read_top_statement();
      if (statement) statements.push(statement);
    }
    return { statements, faults: this.faults, skipped: this.skipped };
  }

  private record(fault: SyntaxFault): void {
    if (!this.recovering && !this.faults.some(({ offset }) => offset === fault.offset)) this.faults.push(fault);
  }

  /** Reads one statement or member. After an error, resumes at the next line or `;`, keeping braces in pairs. */
  private recover(read: () => Node | null): Node | null {
    const { index, start, classDepth } = this;
    try {
      const node = read();
      this.recovering = false;
      if (node) Object.assign(node, { start, end: this.previousEnd }).docblock ??= this.list.docblocks.get(index);
      return node;
    } catch (error) {
      if (error instanceof RangeError) this.record(new SyntaxFault(start, 'nesting too deep'));
      else if (error instanceof SyntaxFault) this.record(error);
      else this.record(this.fault());
    }
    this.classDepth = classDepth;
    this.recovering = true;
    if (this.reads < READS_PER_TOKEN * this.list.types.length + 10_000) this.moveTo(index);
    while (!this.at(EOF) && !this.at('{')) {
      const passed = this.token;
      this.skipped++;
      this.next();
      if (passed === ';' || this.at('}') || this.startsLine()) return null;
    }
    return this.at('{') ? { kind: 'orphan', start, body: this.read_code_block(), end: this.previousEnd } : null;
  }

  override read_top_statement(): Node | null {
    return this.recover(() => this.readDeclarationOrStatement());
  }

  override read_inner_statement(): Node | null {
    return this.read_top_statement();
  }

  private readDeclarationOrStatement(): Node | null {
    const { index } = this;
    this.read_attr_list();
    const afterName = this.tokenAt(this.index + (this.peek() === '&' ? 2 : 1));
    const isClosure = (this.at(T.function) && afterName === '(') || this.at(T.fn) || this.at(T.static);
    const docblock = this.docblockBetween(index, this.index);
    this.moveTo(index);
    const node = isClosure ? this.read_statement() : super.read_top_statement();
    return node && Object.assign(node, { docblock });
  }

  override read_statement(): Node | null {
    // The library reads these twice, or takes them for declarations.
    const isCall = this.at(T.name) && this.peek() !== ':';
    if (!isCall && !(this.at(T.static) && this.peek() !== T.variable)) return super.read_statement();
    const { start } = this;
    const expression = this.read_expr();
    this.expectEndOfStatement();
    return { kind: 'expressionstatement', start, end: this.previousEnd, expression };
  }

  override read_top_statements(stopAtNamespace = false): Node[] {
    const statements: Node[] = [];
    while (!this.at(EOF) && !this.at(stopAtNamespace ? T.namespace : '}')) {
      const statement = this.read_top_statement();
      if (statement) statements.push(statement);
    }
    return statements;
  }

  override expectEndOfStatement(): boolean {
    if (this.accept(';')) return true;
    if (!this.at(EOF) && !this.at('}') && !this.startsLine()) this.error(';');
    this.record(new SyntaxFault(this.previousEnd, 'missing ";"'));
    return true;
  }

  override read_code_block(): Node {
    const { start } = this;
    this.skip('{');
    const children: Node[] = [];
    // A visibility keyword means that the next member has begun, and this block was left open.
    while (!this.at('}') && !this.at(EOF) && !(this.classDepth > 0 && isModifier(this.token))) {
      const statement = this.read_inner_statement();
      if (statement) children.push(statement);
    }
    this.closeBlock();
    return { kind: 'block', start, end: this.previousEnd, children };
  }

  private closeBlock(): void {
    if (!this.accept('}')) this.record(this.fault('}'));
  }

  override read_class_body(): Node[] {
    const members: Node[] = [];
    this.classDepth++;
    while (!this.at('}') && !this.at(EOF)) {
      const member = this.recover(() => this.readClassMember());
      if (member) members.push(member);
    }
    this.classDepth--;
    this.closeBlock();
    return members;
  }

  override read_interface_body(): Node[] {
    return this.read_class_body();
  }

  private readClassMember(): Node {
    if (this.at(T.use)) return this.read_trait_use_statement();
    const { index } = this;
    const attributes = this.read_attr_list();
    this.accept(T.var);
    const flags = this.read_member_flags();
    const docblock: Span | undefined = this.docblockBetween(index, this.index);
    let member: Node;
    if (this.at(T.function)) {
      if (this.isBodiless()) flags[2] = 1;
      member = this.read_function(false, flags, attributes);
    } else if (this.at(T.case) || this.at(T.const)) {
      member = this.at(T.case) ? this.read_enum_case(attributes) : this.read_constant_list(flags, attributes);
      this.expectEndOfStatement();
    } else member = this.read_variable_list(flags, attributes);
    return Object.assign(member, { docblock });
  }

  /** The library takes every bracket after a visibility for `(set)`, also that of `private (A&B)|null $a`. */
  override read_member_flags(): MemberFlags {
    const flags: MemberFlags = [[-1, -1], 0, 0, 0];
    while (this.is('T_MEMBER_FLAGS')) {
      const modifier = this.token;
      const visibility = VISIBILITIES.indexOf(modifier);
      this.next();
      if (modifier === T.static) flags[1] = 1;
      else if (modifier === T.readonly) flags[3] = 1;
      else if (visibility < 0) flags[2] = modifier === T.final ? 2 : 1;
      else if (this.isAtWriteVisibility()) {
        flags[0] = [Math.max(flags[0][0] ?? 0, 0), visibility];
        this.moveTo(this.index + 3);
      } else flags[0][0] = visibility;
    }
    return flags;
  }

  /** A type in brackets has at least two names. */
  private isAtWriteVisibility(): boolean {
    return this.at('(') && this.tokenAt(this.index + 2) === ')';
  }

  private isBodiless(): boolean {
    let { index } = this;
    while (![';', '{', EOF].includes(this.tokenAt(index))) index++;
    return this.tokenAt(index) === ';';
  }

  override read_parameter(): Node {
    return super.read_parameter(true);
  }

  /** Promoted properties may be `final` since PHP 8.5, with or without a visibility. */
  override read_promoted(): [number, number] {
    let promoted = Promotion.None;
    while (isModifier(this.token) || this.at(T.final) || this.at(T.readonly)) {
      const isHidden = this.at(T.private) || this.at(T.protected);
      const writeVisibility = this.next().isAtWriteVisibility();
      if (writeVisibility) this.moveTo(this.index + 3);
      promoted = isHidden && !writeVisibility ? Promotion.Hidden : promoted || Promotion.Public;
    }
    return [promoted, 0];
  }
}
