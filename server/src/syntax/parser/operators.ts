/*
 * Operators, by precedence climbing. php-parser nests them to the right and rotates the tree afterwards, which
 * groups several of them wrongly and overflows the stack on long chains.
 */
import { token, type Node, type Token } from './library';
import { OperandParser } from './operands';
import { T } from './tokens';

/** PHP 8's levels, loosest first. */
const enum Level {
  Any,
  Or,
  Xor,
  And,
  Assignment,
  Ternary,
  Coalesce,
  BooleanOr,
  BooleanAnd,
  BitOr,
  BitXor,
  BitAnd,
  Equality,
  Comparison,
  Pipe,
  Concatenation,
  Shift,
  Sum,
  Product,
  Not,
  Instanceof,
  Unary,
  Power,
  Clone,
}

type Operator = readonly [name: string, level: Level];

const INFIX = new Map<Token, Operator>([
  [token('T_LOGICAL_OR'), ['||', Level.Or]],
  [token('T_LOGICAL_XOR'), ['xor', Level.Xor]],
  [token('T_LOGICAL_AND'), ['&&', Level.And]],
  ['?', ['?', Level.Ternary]],
  [token('T_COALESCE'), ['??', Level.Coalesce]],
  [token('T_BOOLEAN_OR'), ['||', Level.BooleanOr]],
  [token('T_BOOLEAN_AND'), ['&&', Level.BooleanAnd]],
  ['|', ['|', Level.BitOr]],
  ['^', ['^', Level.BitXor]],
  ['&', ['&', Level.BitAnd]],
  [token('T_IS_EQUAL'), ['==', Level.Equality]],
  [token('T_IS_NOT_EQUAL'), ['!=', Level.Equality]],
  [token('T_IS_IDENTICAL'), ['===', Level.Equality]],
  [token('T_IS_NOT_IDENTICAL'), ['!==', Level.Equality]],
  [token('T_SPACESHIP'), ['<=>', Level.Equality]],
  ['<', ['<', Level.Comparison]],
  ['>', ['>', Level.Comparison]],
  [token('T_IS_SMALLER_OR_EQUAL'), ['<=', Level.Comparison]],
  [token('T_IS_GREATER_OR_EQUAL'), ['>=', Level.Comparison]],
  [token('T_PIPE'), ['|>', Level.Pipe]],
  ['.', ['.', Level.Concatenation]],
  [token('T_SL'), ['<<', Level.Shift]],
  [token('T_SR'), ['>>', Level.Shift]],
  ['+', ['+', Level.Sum]],
  ['-', ['-', Level.Sum]],
  ['*', ['*', Level.Product]],
  ['/', ['/', Level.Product]],
  ['%', ['%', Level.Product]],
  [T.instanceof, ['instanceof', Level.Instanceof]],
  [token('T_POW'), ['**', Level.Power]],
]);

const PREFIX = new Map<Token, Operator>([
  [token('T_THROW'), ['throw', Level.Any]],
  [token('T_INCLUDE'), ['include', Level.Any]],
  [token('T_INCLUDE_ONCE'), ['include_once', Level.Any]],
  [token('T_REQUIRE'), ['require', Level.Any]],
  [token('T_REQUIRE_ONCE'), ['require_once', Level.Any]],
  [token('T_PRINT'), ['print', Level.Assignment]],
  [T.yieldFrom, ['yield from', Level.Assignment]],
  ['!', ['!', Level.Not]],
  ['+', ['+', Level.Unary]],
  ['-', ['-', Level.Unary]],
  ['~', ['~', Level.Unary]],
  ['@', ['@', Level.Unary]],
  [T.increment, ['++', Level.Unary]],
  [T.decrement, ['++', Level.Unary]],
  [token('T_INT_CAST'), ['(int)', Level.Unary]],
  [token('T_DOUBLE_CAST'), ['(float)', Level.Unary]],
  [token('T_STRING_CAST'), ['(string)', Level.Unary]],
  [token('T_ARRAY_CAST'), ['(array)', Level.Unary]],
  [token('T_OBJECT_CAST'), ['(object)', Level.Unary]],
  [token('T_BOOL_CAST'), ['(bool)', Level.Unary]],
  [T.unsetCast, ['(void)', Level.Unary]],
  [T.clone, ['clone', Level.Clone]],
]);

const ASSIGNMENT = new Set<Token>([
  '=',
  ...['PLUS', 'MINUS', 'MUL', 'POW', 'DIV', 'CONCAT', 'MOD', 'AND', 'OR', 'XOR', 'SL', 'SR', 'COALESCE'].map((name) =>
    token(`T_${name}_EQUAL`),
  ),
]);
const ASSIGNABLE = new Set(['variable', 'offset', 'property', 'staticmember', 'array']);
const AFTER_BARE_YIELD = new Set<Token>([';', ')', ']', ',', ':']);

export class OperatorParser extends OperandParser {
  override read_expr(): Node {
    return this.readExpression(Level.Any);
  }

  private readExpression(minimum: Level): Node {
    const { start } = this;
    return this.readInfixes(this.readPrefixed(), start, minimum);
  }

  private readPrefixed(): Node {
    const { start } = this;
    if (this.at('(')) return this.readParenthesized();
    if (this.at(T.yield)) return this.readYield();
    const prefix = PREFIX.get(this.token);
    if (!prefix) return this.readPostfixed(this.readOperand(), start);
    const [operator, level] = prefix;
    this.next();
    if (operator === 'clone' && this.at('(')) return this.readCloneCall(start);
    return { kind: 'unary', start, operator, what: this.readExpression(level), end: this.previousEnd };
  }

  /** `clone($a, [...])` is a call since PHP 8.5; `clone ($a)->b` is the operator. */
  private readCloneCall(start: number): Node {
    const opening = this.start;
    const [first, changes] = this.read_argument_list().map((argument) =>
      argument.kind === 'named' ? argument.value : argument,
    );
    if (!first) this.error();
    const what = changes ? first : this.readSuffixes(first, opening);
    return { kind: 'unary', start, operator: 'clone', what, changes, end: this.previousEnd };
  }

  /** Keeps a run of opening parentheses in a list, so that their number costs no stack. */
  private readParenthesized(): Node {
    const openings: number[] = [];
    while (this.at('(')) {
      openings.push(this.start);
      this.next();
    }
    let inner = this.read_expr();
    for (let start = openings.pop(); start !== undefined; start = openings.pop()) {
      this.skip(')');
      inner = this.readPostfixed(inner, start);
      if (openings.length > 0) inner = this.readInfixes(inner, start, Level.Any);
    }
    return inner;
  }

  private readYield(): Node {
    const { start } = this;
    const first = AFTER_BARE_YIELD.has(this.next().token) ? undefined : this.readExpression(Level.Assignment);
    const second = first && this.accept(T.doubleArrow) ? this.readExpression(Level.Assignment) : undefined;
    return { kind: 'yield', start, end: this.previousEnd, key: second && first, value: second ?? first };
  }

  /** An assignment takes the variable on its left whatever stands before that: `!$a = f()`. */
  private readPostfixed(operand: Node, start: number): Node {
    const left = this.readSuffixes(operand, start);
    if (this.accept(T.increment) || this.accept(T.decrement)) {
      return { kind: 'unary', start, end: this.previousEnd, operator: '++', what: left };
    }
    if (!ASSIGNMENT.has(this.token)) return left;
    if (!ASSIGNABLE.has(left.kind)) this.error();
    const operator = this.takeText().slice(0, -1);
    if (operator === '' && this.accept('&')) {
      return { kind: 'bind', start, left, right: this.readPrefixed(), end: this.previousEnd };
    }
    const right = this.readExpression(Level.Assignment);
    return { kind: 'assign', start, end: this.previousEnd, operator, left, right };
  }

  private readInfixes(first: Node, start: number, minimum: Level): Node {
    for (let left = first; ;) {
      const infix = INFIX.get(this.token);
      if (!infix || infix[1] < minimum) return left;
      const [operator, level] = infix;
      this.next();
      if (operator === '?') {
        const then = this.at(':') ? undefined : this.read_expr();
        this.skip(':');
        const otherwise = this.readExpression(level + 1);
        left = { kind: 'ternary', start, end: this.previousEnd, test: left, then, otherwise };
      } else if (operator === 'instanceof') {
        left = { kind: 'instanceof', start, what: left, type: this.read_new_class_name(), end: this.previousEnd };
      } else {
        const right = this.readExpression(level === Level.Power ? level : level + 1);
        // A chain is one node with many operands, so its length costs no stack either.
        const extendsChain = left.kind === 'chain' && left.operator === operator;
        if (extendsChain) Object.assign(left, { start, end: this.previousEnd }).operands.push(right);
        else left = { kind: 'chain', start, end: this.previousEnd, operator, operands: [left, right] };
      }
    }
  }
}
