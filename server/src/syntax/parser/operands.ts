/* Operands and what follows them: calls, offsets and members. Replaced for exact ranges and full dereferencing. */
import { interpolatedValue, numberValue, singleQuotedValue } from '../literal-values';
import { Cursor } from './cursor';
import { EOF, type Node, type Token } from './library';
import { T } from './tokens';
import { isNameStart } from './words';

const NAMES = new Set<Token>([T.name, T.qualifiedName, T.fullName, T.relativeName, T.static]);

export class OperandParser extends Cursor {
  protected readOperand(): Node {
    const { start, token } = this;
    switch (token) {
      case T.variable:
      case '$':
        return this.read_simple_variable();
      case T.string:
        return this.readString();
      case T.integer:
      case T.float:
        return this.literal(start, numberValue(this.takeText()));
      case T.array:
      case '[':
        return this.read_array();
      case T.list:
        return this.readList();
      case '"':
      case '`':
      case T.heredocStart:
        return this.readInterpolatedString();
      case T.new:
        return this.read_new_expr();
      case T.isset:
      case T.empty:
      case T.eval:
        return this.read_internal_functions_in_yacc();
      case T.exit: {
        const name = this.takeText().toLowerCase();
        const args = this.at('(') ? this.read_argument_list() : [];
        return { kind: 'exit', start, end: this.previousEnd, name, args };
      }
      case T.match:
        return this.tokenAfterParentheses() === '{' ? this.read_match_expression() : this.readName();
      case T.fn: {
        const after = this.tokenAfterParentheses();
        return after === T.doubleArrow || after === ':' ? this.readClosure() : this.readName();
      }
      case T.function:
      case T.attribute:
        return this.readClosure();
    }
    if (token === T.static && (this.peek() === T.function || this.peek() === T.fn)) return this.readClosure();
    if (NAMES.has(token)) return this.readName();
    if (!this.is('T_MAGIC_CONST')) this.error();
    return { kind: 'magic', start, name: this.takeText().toUpperCase(), end: this.previousEnd };
  }

  /** `start` is where the operand begins, its opening parentheses included. */
  protected readSuffixes(operand: Node, start: number, withoutCalls = false): Node {
    for (let what = operand; ;) {
      switch (this.token) {
        case '(':
          if (withoutCalls) return what;
          what = { kind: 'call', start, what, args: this.read_argument_list(), end: this.previousEnd };
          break;
        case '{':
          if (!this.isCurlyOffset(what)) return what;
          what = this.readOffset(what, start, '}');
          break;
        case '[':
          what = this.readOffset(what, start, ']');
          break;
        case T.arrow:
        case T.nullsafeArrow:
          what = { kind: 'property', start, what, member: this.next().readMember(), end: this.previousEnd };
          break;
        case T.doubleColon: {
          const isVariable = this.peek() === T.variable || this.peek() === '$';
          const member = this.next().readMember();
          what = { kind: 'staticmember', start, what, member, isVariable, end: this.previousEnd };
          break;
        }
        default:
          return what;
      }
    }
  }

  /** PHP 7's `$text{0}`, as opposed to a block after an unfinished statement. */
  private isCurlyOffset(base: Node): boolean {
    const indexable = base.kind === 'variable' || base.kind === 'offset' || base.kind === 'property';
    return indexable && !/^\{[ \t]*[\r\n]/.test(this.source.slice(this.start, this.start + 40));
  }

  private readOffset(what: Node, start: number, close: string): Node {
    const key = this.next().at(close) ? undefined : this.readKey();
    this.skip(close);
    return { kind: 'offset', start, end: this.previousEnd, what, key };
  }

  private readKey(): Node {
    return this.at(T.stringKey) ? this.literal(this.start, this.takeText()) : this.read_expr();
  }

  private readMember(): string | Node {
    if (this.at(T.name)) return this.takeText();
    if (!this.accept('{')) return this.read_simple_variable();
    const name = this.read_expr();
    this.skip('}');
    return name;
  }

  private readName(): Node {
    return { kind: 'name', start: this.start, name: this.takeText(), end: this.previousEnd };
  }

  private literal(start: number, value: string | number): Node {
    return { kind: 'literal', start, end: this.previousEnd, value };
  }

  private readString(): Node {
    const { start } = this;
    const text = this.takeText();
    const body = text.slice(1, -1);
    return this.literal(start, text.startsWith("'") ? singleQuotedValue(body) : interpolatedValue(body, '"'));
  }

  private readList(): Node {
    const { start } = this;
    this.next().skip('(');
    const items = this.read_array_pair_list(false);
    this.skip(')');
    return { kind: 'array', start, end: this.previousEnd, items };
  }

  private readClosure(): Node {
    const { start, index } = this;
    const attributes = this.read_attr_list();
    const flags = this.accept(T.static) ? [0, 1, 0] : undefined;
    const docblock = this.docblockBetween(index, this.index);
    const closure = this.read_inline_function(flags, attributes);
    return Object.assign(closure, { start, end: this.previousEnd, docblock });
  }

  private tokenAfterParentheses(): Token {
    let index = this.index + (this.peek() === '&' ? 2 : 1);
    if (this.tokenAt(index) !== '(') return EOF;
    for (let depth = 0; this.tokenAt(index) !== EOF; index++) {
      if (this.tokenAt(index) === '(') depth++;
      else if (this.tokenAt(index) === ')' && --depth === 0) break;
    }
    return this.tokenAt(index + 1);
  }

  private readInterpolatedString(): Node {
    const { start, token } = this;
    const opening = this.takeText();
    const isHeredoc = token === T.heredocStart;
    const parts: Node[] = [];
    while (!this.at(isHeredoc ? T.heredocEnd : token)) {
      parts.push(this.at(T.stringText) ? this.literal(this.start, this.takeText()) : this.readInterpolation());
    }
    const indentation = /^[ \t]*/.exec(this.takeText())?.[0] ?? '';
    parts.forEach((part, position) => {
      if (part.kind !== 'literal') return;
      if (isHeredoc) part.value = heredocText(part.value, indentation, position === 0, position === parts.length - 1);
      if (!opening.includes("'")) part.value = interpolatedValue(part.value, opening);
    });
    return { kind: 'interpolated', start, end: this.previousEnd, parts, quote: isHeredoc ? 'heredoc' : opening };
  }

  private readInterpolation(): Node {
    const { start } = this;
    if (this.at(T.variable)) return this.read_variable();
    let part: Node;
    if (this.accept(T.curlyOpen)) part = this.read_variable();
    else {
      this.skip(T.dollarCurlyOpen);
      const name = this.at(T.stringVariable) ? this.takeText() : this.read_expr();
      part = this.readSuffixes({ kind: 'variable', start, end: this.previousEnd, name }, start);
      part.end = this.start + 1;
    }
    this.skip('}');
    return part;
  }

  override read_simple_variable(): Node {
    const { start } = this;
    if (this.at(T.variable)) return { kind: 'variable', start, name: this.takeText().slice(1), end: this.previousEnd };
    this.skip('$');
    if (this.at(T.name)) this.error();
    return { kind: 'variable', start, name: this.readMember(), end: this.previousEnd };
  }

  override read_variable(withoutCalls = false): Node {
    const byref = this.accept('&');
    const { start } = this;
    let operand: Node;
    if (this.accept('(')) {
      operand = this.read_expr();
      this.skip(')');
    } else operand = this.readOperand();
    // Only a class name stops at `(`, and the library passes the same flag for `[&$a->b()->c]`.
    const variable = this.readSuffixes(operand, start, withoutCalls && this.tokenBefore(start) !== '&');
    if (byref) variable.byref = true;
    return variable;
  }

  private tokenBefore(offset: number): Token {
    return this.tokenAt(this.list.starts.lastIndexOf(offset, this.index) - 1);
  }

  override read_new_class_name(): Node {
    const named = NAMES.has(this.token) && this.peek() !== T.doubleColon;
    return named ? this.readName() : this.read_variable(true);
  }

  override read_argument(): Node {
    const { start } = this;
    if (this.accept(T.ellipsis)) return { kind: 'spread', start, value: this.read_expr(), end: this.previousEnd };
    if (this.peek() === ':' && isNameStart(this.source.charCodeAt(start))) {
      const name = this.takeText();
      return { kind: 'named', start, name, value: this.next().read_expr(), end: this.previousEnd };
    }
    // PHP 5.2 allowed `f(&$a)`.
    this.accept('&');
    return this.read_expr();
  }

  override read_match_arm_conds(): Node[] | null {
    if (!this.accept(T.default)) return super.read_match_arm_conds();
    this.accept(',');
    this.skip(T.doubleArrow);
    return null;
  }
}

function heredocText(text: string, indentation: string, isFirst: boolean, isLast: boolean): string {
  const body = isLast ? text.replace(/(?:\r\n?|\n)$/, '') : text;
  if (indentation === '') return body;
  return body.replace(new RegExp(`(${isFirst ? '^|' : ''}\\r\\n?|\\n)${indentation}`, 'g'), '$1');
}
