/* Twig's expressions, as PHP. */
import { type Span } from '../ir';
import { callOf, code, separated, variableNamed, type Code, type Part } from './code';
import { quoted } from './translation';
import { FILTERS, FUNCTIONS, macroArgument, RUNTIME } from './twig-code';
import { type Segment, type Token } from './twig-lexer';

export class TwigSyntaxError extends Error {
  constructor(readonly token: Token) {
    super(token.kind === 'end' ? 'unexpected end of the tag' : `unexpected '${token.text}'`);
  }
}

/** What names mean at one place in a template. */
export interface Scope {
  /** Templates of macros, by the name that they are imported as. */
  readonly imports: Map<string, Code>;
  readonly macros: Map<string, { readonly template: Code; readonly name: string }>;
  /** Where the template's own variables are out of reach: the names that are not. */
  visible: Set<string> | undefined;
}

interface Argument {
  readonly name?: string;
  readonly value: Code;
}

type Write = (left: Code, right: Code) => Part[];

function infix(operator: string): Write {
  return (left, right) => ['(', left, ` ${operator} `, right, ')'];
}

function calling(callee: string, isReversed = false): Write {
  return (left, right) => [`${callee}(`, ...separated(isReversed ? [right, left] : [left, right]), ')'];
}

const LEVELS: readonly (readonly [precedence: number, operators: string, write?: Write])[] = [
  [10, 'or'],
  [12, 'xor'],
  [15, 'and'],
  [17, 'b-or,b-xor,b-and', infix('-')],
  [20, '==,!=,===,!==,<=>,<,>,<=,>='],
  [20, 'in', (left, right) => ['\\in_array(', left, ',', right, ',true)']],
  [20, 'not in', (left, right) => ['(!\\in_array(', left, ',', right, ',true))']],
  [20, 'matches', calling('\\preg_match', true)],
  [20, 'starts with', calling('\\str_starts_with')],
  [20, 'ends with', calling('\\str_ends_with')],
  [20, 'has some,has every', calling(`${RUNTIME}test`)],
  [25, '..', calling('\\range')],
  [30, '+,-', infix('-')],
  [40, '~', infix('.')],
  [60, '*,/,//,%', infix('*')],
  [100, 'is'],
  [200, '**'],
  [300, '??'],
];
const BINARY = new Map(
  LEVELS.flatMap(([precedence, names, write]) =>
    names.split(',').map((name) => [name, { precedence, write: write ?? infix(name) }] as const),
  ),
);
const NOT_PRECEDENCE = 50;
const SIGN_PRECEDENCE = 500;
const LITERALS = /^(?:true|false|null|none)$/i;

/** Reads the tokens of one tag. */
export class TagReader {
  private at = 0;
  private readonly last: Token;

  constructor(
    private readonly segment: Segment,
    private readonly scope: Scope,
  ) {
    const end = segment.tokens.at(-1)?.end ?? segment.start;
    this.last = { kind: 'end', text: '', start: end, end };
  }

  peek(ahead = 0): Token {
    return this.segment.tokens[this.at + ahead] ?? this.last;
  }

  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.kind !== 'string';
  }

  accept(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.at++;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw new TwigSyntaxError(this.peek());
  }

  take(kind: Token['kind']): Token {
    const token = this.peek();
    if (token.kind !== kind) throw new TwigSyntaxError(token);
    this.at++;
    return token;
  }

  /** Items with commas between them. */
  several<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.accept(',')) items.push(read());
    return items;
  }

  /** The same, up to a closing bracket. */
  until<Item>(closer: string, read: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(closer)) {
      items.push(read());
      if (!this.sees(closer)) this.expect(',');
    }
    return items;
  }

  /** A variable that is being given a value. */
  target(): Code {
    const token = this.take('name');
    this.scope.visible?.add(token.text);
    return code(token, variableNamed(token.text));
  }

  private since({ start }: Span): Span {
    return { start, end: this.peek(-1).end };
  }

  expression(): Code {
    if (this.seesArrow()) return this.arrow();
    let test = this.binary(0);
    while (this.accept('?')) {
      const then = this.sees(':') ? undefined : this.expression();
      const otherwise = this.accept(':') ? this.expression() : "''";
      const parts = ['(', test, '?', then ?? '', ':', otherwise, ')'];
      test = { ...code(this.since(test.span), ...parts), results: [then ? 3 : 1, 5] };
    }
    return test;
  }

  private seesArrow(): boolean {
    if (!this.sees('(')) return this.peek().kind === 'name' && this.sees('=>', 1);
    let ahead = 1;
    while (this.peek(ahead).kind === 'name' || this.sees(',', ahead)) ahead++;
    return this.sees(')', ahead) && this.sees('=>', ahead + 1);
  }

  private arrow(): Code {
    const first = this.peek();
    const parameters = this.accept('(') ? this.until(')', () => this.target()) : [this.target()];
    this.expect('=>');
    const body = this.expression();
    return code(this.since(first), '(fn(', ...separated(parameters), ')=>', body, ')');
  }

  private binary(minimum: number): Code {
    let left = this.unary();
    for (;;) {
      const name = [`${this.peek().text} ${this.peek(1).text}`, this.peek().text].find((each) => BINARY.has(each));
      const operator = this.peek().kind === 'string' ? undefined : BINARY.get(name ?? '');
      if (name === undefined || !operator || operator.precedence < minimum) return left;
      this.at += name.split(' ').length;
      if (name === 'is') left = this.test(left);
      else {
        const right = this.binary(operator.precedence + 1);
        left = { ...code(this.since(left.span), ...operator.write(left, right)), results: name === '??' ? [1, 3] : [] };
      }
    }
  }

  private test(subject: Code): Code {
    const negation = this.accept('not') ? '!' : '';
    const { text: name } = this.take('name');
    const hasTwoWords = (name === 'same' && this.accept('as')) || (name === 'divisible' && this.accept('by'));
    const [argument] = this.sees('(') ? this.arguments() : hasTwoWords ? [{ value: this.unary() }] : [];
    const span = this.since(subject.span);
    const isComparison = argument && /^same(?:as)?$/.test(name);
    const test = isComparison ? infix('===')(subject, argument.value) : [callOf(span, `${RUNTIME}test`, subject)];
    return code(span, `(${negation}`, ...test, ')');
  }

  private unary(): Code {
    const first = this.peek();
    const isNegation = this.accept('not');
    if (!isNegation && !this.accept('-') && !this.accept('+')) return this.postfix(this.primary());
    const operand = this.binary(isNegation ? NOT_PRECEDENCE : SIGN_PRECEDENCE);
    return code(this.since(first), isNegation ? '(!' : '(-', operand, ')');
  }

  private primary(): Code {
    const first = this.peek();
    this.at++;
    if (first.kind === 'name') return this.named(first);
    if (first.kind === 'number') return code(first, String(Math.min(Number(first.text.replaceAll('_', '')), 1e15)));
    if (first.kind === 'string') return { ...code(first, quoted(first.text)), form: 'safe' };
    if (first.kind === 'quote') return this.interpolation(first);
    if (first.text === '(') {
      const inner = this.expression();
      this.expect(')');
      return { ...inner, span: this.since(first) };
    }
    if (first.text !== '[' && first.text !== '{') throw new TwigSyntaxError(first);
    const items = first.text === '[' ? this.until(']', () => this.element()) : this.until('}', () => this.entry());
    return code(this.since(first), '[', ...separated(items), ']');
  }

  private interpolation(first: Token): Code {
    const parts: Part[] = ["''"];
    while (!this.accept('"')) {
      if (this.accept('#{')) {
        parts.push(this.expression());
        this.expect('}');
      } else parts.push(quoted(this.take('string').text));
    }
    return code(this.since(first), '(', ...separated(parts, ' . '), ')');
  }

  private element(): Code {
    if (!this.accept('...')) return this.expression();
    const value = this.expression();
    return code(value.span, '...', value);
  }

  private entry(): Code {
    const first = this.peek();
    if (this.sees('...')) return this.element();
    const key = first.kind === 'name' ? quoted(this.take('name').text) : this.primary();
    const isShorthand = first.kind === 'name' && !this.sees(':');
    if (!isShorthand) this.expect(':');
    const value = isShorthand ? this.variable(first) : this.expression();
    return code(this.since(first), key, '=>', value);
  }

  private variable(token: Token): Code {
    const { text } = token;
    if (text === '_self') return code(token, '__FILE__');
    if (text === '_context') return callOf(token, `${RUNTIME}context`);
    if (text === 'app') return callOf(token, `${RUNTIME}app`, '$app');
    return code(token, this.scope.visible?.has(text) === false ? 'null' : variableNamed(text));
  }

  private named(token: Token): Code {
    const { text } = token;
    if (LITERALS.test(text)) return code(token, /^none$/i.test(text) ? 'null' : text);
    const imported = text === '_self' ? this.variable(token) : this.scope.imports.get(text);
    if (imported && this.peek(1).kind === 'name' && this.accept('.'))
      return this.macroCall(token, imported, this.take('name').text);
    if (!this.sees('(')) return this.variable(token);
    const macro = this.scope.macros.get(text);
    return macro ? this.macroCall(token, macro.template, macro.name) : this.call(token, FUNCTIONS + text, []);
  }

  private macroCall(first: Token, template: Code, macro: string): Code {
    const items = this.arguments().map(({ name, value }, position) =>
      code(value.span, `${quoted(macroArgument(macro, name ?? position))}=>`, value),
    );
    const span = this.since(first);
    return callOf(span, `${RUNTIME}macro`, code(span, ...template.parts), code(span, '[', ...separated(items), ']'));
  }

  private arguments(): Argument[] {
    if (!this.accept('(')) return [];
    return this.until(')', () => {
      const isNamed = this.peek().kind === 'name' && (this.sees('=', 1) || this.sees(':', 1));
      const name = isNamed ? this.peek().text : undefined;
      if (isNamed) this.at += 2;
      this.accept('...');
      return { name, value: this.expression() };
    });
  }

  private call(first: Span, callee: string, leading: readonly Part[]): Code {
    // Twig takes a name in camel case too.
    const args = this.arguments().map(({ name, value }) =>
      name === undefined ? value : code(value.span, `${name.replace(/\B[A-Z]/g, '_$&').toLowerCase()}:`, value),
    );
    return { ...callOf(this.since(first), callee, ...leading, ...args), form: 'call' };
  }

  filter(subject: Code): Code {
    const { text: name } = this.take('name');
    const filtered = this.call(subject.span, FILTERS + name, [subject]);
    return name === 'raw' ? { ...filtered, form: 'safe' } : filtered;
  }

  private postfix(primary: Code): Code {
    for (let subject = primary; ;) {
      if (this.accept('|')) subject = this.filter(subject);
      else if (this.accept('[')) subject = this.subscript(subject);
      else if (this.accept('.') || this.accept('?.')) {
        const { kind } = this.peek();
        const name = kind === 'name' || kind === 'number' ? quoted(this.take(kind).text) : this.primary();
        subject = { ...this.call(subject.span, `${RUNTIME}attribute`, [subject, name]), form: undefined };
      } else return subject;
    }
  }

  private subscript(subject: Code): Code {
    const key = this.sees(':') ? '0' : this.expression();
    const isSlice = this.accept(':');
    if (isSlice && !this.sees(']')) this.expression();
    this.expect(']');
    return callOf(this.since(subject.span), isSlice ? `${FILTERS}slice` : `${RUNTIME}attribute`, subject, key);
  }
}
