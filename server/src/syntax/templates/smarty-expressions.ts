/* Smarty's expressions, as PHP. Their operators are PHP's, and so is their precedence. */
import { type Span } from '../ir';
import { callOf, code, separated, variableNamed, type Code, type Part } from './code';
import { Cursor, MODIFIERS, NAME, RUNTIME } from './smarty-cursor';
import { type Dialect } from './smarty-dialect';
import { closerAt } from './smarty-lexer';
import { quoted } from './translation';

const SYMBOL = /\s*(===?|!==?|<>|<=|>=|&&|\|\||\?\?|\*\*|<<|>>|[<>*/%&^]|\+(?!\+)|-(?![>-]))/y;
const WORD = /\s*\b(eq|neq?|[gl](?:te?|e)|mod|and|x?or)\b(?!\s*=)/iy;
const WORDS: Record<string, string | undefined> = {
  ...{ eq: '==', ne: '!=', neq: '!=', gt: '>', lt: '<', ge: '>=', gte: '>=', le: '<=', lte: '<=' },
  // To PHP, `+` may also join arrays.
  ...{ '+': '-', mod: '%', and: '&&', or: '||', xor: 'xor' },
};
/** PHP's own, which narrow what they test only if they are called as such. */
const CHECKS = /^(?:is_\w+|ctype_\w+|in_array|preg_match)$/;
const REQUEST = /^(?:get|post|cookies|server|env|session|request)$/;
/** The modes of `escape` after which Smarty 5 does not escape again. */
const FINAL_MODES = /^'(?:htmlall|url|urlpathinfo|quotes|javascript)'$/;

/** Holds what `{capture}` has kept under a name. */
export const capturedAs = (name: string): string => `$capture__${name.replace(/\W/g, '_')}`;
/** Holds the key that a loop's item has. */
export const keyOf = (item: string): string => `$${item}__key`;

/** The text of an expression that is a plain string. */
export function literalOf(value: Code | undefined): string | undefined {
  const [only, ...others] = value?.parts ?? [];
  return typeof only === 'string' && others.length === 0 ? /^'([^'\\]*)'$/.exec(only)?.[1] : undefined;
}

export class ExpressionReader extends Cursor {
  /** What the modifiers that have been read say of escaping the result. */
  escaping: 'raw' | 'final' | undefined;
  private openConditions = 0;

  constructor(
    template: string,
    inside: Span,
    private readonly dialect: Dialect,
  ) {
    super(template, inside);
  }

  expression(): Code {
    const start = this.skipBlanks();
    const test = this.operations();
    if (!this.accept(/\s*\?/y)) return test;
    this.openConditions++;
    const then = this.sees(/\s*:/y) ? '' : this.expression();
    this.openConditions--;
    this.expect(/\s*:/y);
    const otherwise = this.expression();
    return code(this.since(start), '(', test, '?', then, ':', otherwise, ')');
  }

  private operations(): Code {
    const start = this.skipBlanks();
    const first = this.tested();
    const parts: Part[] = [];
    for (let found; (found = this.accept(SYMBOL) ?? this.accept(WORD));) {
      const [, operator = ''] = found;
      parts.push(` ${WORDS[operator.toLowerCase()] ?? operator} `, this.tested());
    }
    return parts.length === 0 ? first : code(this.since(start), '(', first, ...parts, ')');
  }

  private tested(): Code {
    const start = this.skipBlanks();
    const subject = this.unary(() => this.modifiers(this.value()));
    const [, not, test, by] = this.accept(/\s+(?:is\s+(not\s+)?(in|even|odd|div)\b(\s+by\b)?|matches\b)/iy) ?? [
      '',
      '',
      '',
    ];
    if (test === '') return subject;
    const other = test === undefined || test === 'in' || by ? this.unary(() => this.value()) : 'null';
    const span = this.since(start);
    if (test === undefined) return callOf(span, '\\preg_match', other, subject);
    return test === 'in' ? callOf(span, `${not ? '!' : ''}\\in_array`, subject, other) : callOf(span, `${RUNTIME}test`);
  }

  private unary(operand: () => Code): Code {
    const start = this.skipBlanks();
    const [prefix] =
      this.accept(/!|not\b|[-+]|\(\s*(?:int|integer|bool|boolean|float|double|string|array)\s*\)/iy) ?? [];
    if (prefix === undefined) return operand();
    const inner = this.unary(operand);
    return code(this.since(start), `(${/^not/i.test(prefix) ? '!' : prefix}`, inner, ')');
  }

  modifiers(subject: Code): Code {
    let result = subject;
    while (this.accept(/\s*\|(?!\|)\s*@?/y)) result = this.modifier(result);
    return result;
  }

  modifier(subject: Code): Code {
    const [name] = this.expect(NAME);
    const args: Code[] = [];
    while (this.accept(this.openConditions > 0 ? /:/y : /\s*:/y)) args.push(this.unary(() => this.value()));
    const [mode] = args[0]?.parts ?? [];
    if (name === 'raw' || name === 'smarty') this.escaping = 'raw';
    if (name === 'escape' && typeof mode === 'string' && FINAL_MODES.test(mode)) this.escaping ??= 'final';
    return this.call({ start: subject.span.start, end: Math.max(this.at, subject.span.end) }, name, [subject, ...args]);
  }

  private call(span: Span, name: string, args: readonly Code[]): Code {
    return callOf(span, CHECKS.test(name) ? `\\${name}` : MODIFIERS + name, ...args);
  }

  private value(): Code {
    const start = this.skipBlanks();
    if (this.sees(/\$/y)) return this.variable();
    if (this.accept(/"/y)) return this.interpolation(start);
    const [number] = this.accept(/0x[\da-f]+|\d+(?:\.\d+)?(?!\w)|\.\d+/iy) ?? [];
    if (number !== undefined) return code(this.since(start), String(Math.min(Number(number), 1e15)));
    const [, string] = this.accept(/'((?:[^'\\]|\\[^])*)'/y) ?? [];
    if (string !== undefined) return code(this.since(start), quoted(string.replace(/\\([\\'])/g, '$1')));
    if (this.accept(/#\$?[\w.]+#/y)) return this.accesses(callOf(this.since(start), `${RUNTIME}setting`));
    const nested = this.nestedTag();
    if (nested) return nested;
    if (this.accept(/\(/y)) {
      const inner = this.expression();
      this.expect(/\s*\)/y);
      return { ...inner, span: this.since(start) };
    }
    const closer = this.accept(/\[/y) ? /\s*\]/y : this.accept(/array\s*\(/iy) && /\s*\)/y;
    if (!closer) return this.named(start);
    const items = this.until(closer, () => this.item());
    return code(this.since(start), '[', ...separated(items), ']');
  }

  private until(closer: RegExp, read: () => Code): Code[] {
    const items: Code[] = [];
    while (!this.accept(closer)) {
      items.push(read());
      if (!this.sees(closer)) this.expect(/\s*,/y);
    }
    return items;
  }

  private item(): Code {
    const first = this.expression();
    if (!this.accept(/\s*=>/y)) return first;
    const value = this.expression();
    return code(this.since(first.span.start), first, '=>', value);
  }

  private arguments(): Code[] {
    return this.until(/\s*\)/y, () => this.expression());
  }

  /** A function, a member of a class, a constant, or a string without quotes. */
  private named(start: number): Code {
    const [name] = this.expect(/\\?\w+(?:\\[a-z_]\w*)*/iy);
    const [, member] = (/^\d/.test(name) ? undefined : this.accept(/::(\$?[a-z_]\w*)/iy)) ?? [];
    const args = this.accept(/\s*\(/y) && this.arguments();
    const span = this.since(start);
    const whole = `\\${name.replace(/^\\/, '')}`;
    if (member !== undefined)
      return this.accesses(args ? callOf(span, `${whole}::${member}`, ...args) : code(span, `${whole}::${member}`));
    if (args)
      return this.accesses(/^[a-z_]\w*$/i.test(name) ? this.call(span, name, args) : callOf(span, whole, ...args));
    return code(span, /^(?:true|false|null)$/i.test(name) ? name : quoted(name));
  }

  /** A tag that stands for a value. What a plugin gives there is not followed. */
  private nestedTag(): Code | undefined {
    const { template, dialect, at: start } = this;
    const from = start + dialect.open.length;
    const isTag = template.startsWith(dialect.open, start) && /\S/.test(template.charAt(from));
    const end = isTag ? closerAt(template, from, dialect) : undefined;
    if (end === undefined || end >= this.inside.end) return undefined;
    const reader = new ExpressionReader(template, { start: from, end }, dialect);
    this.at = end + dialect.close.length;
    const isExpression = reader.sees(/[$'"(\d]|[\w\\]+(?:\(|::)/y);
    return isExpression ? reader.expression() : callOf(this.since(start), `${RUNTIME}setting`);
  }

  private interpolation(start: number): Code {
    const parts: Part[] = [];
    let text = '';
    while (!this.accept(/"/y)) {
      const value = this.interpolated();
      if (value) parts.push(quoted(text), value);
      text = value ? '' : text + this.expect(/\\[^]|[^]/y)[0].replace(/^\\(?=["$\\])/, '');
    }
    const span = this.since(start);
    return parts.length === 0
      ? code(span, quoted(text))
      : code(span, '(', ...separated([...parts, quoted(text)], ' . '), ')');
  }

  private interpolated(): Code | undefined {
    const start = this.at;
    if (this.accept(/`(?=\$)/y)) {
      const value = this.expression();
      this.expect(/`/y);
      return value;
    }
    const [, name] = this.accept(/\$([a-z_]\w*)/iy) ?? [];
    return name === undefined ? this.nestedTag() : code(this.since(start), variableNamed(name));
  }

  variable(): Code {
    const start = this.skipBlanks();
    this.expect(/\$/y);
    if (this.accept(/smarty\./y)) return this.accesses(this.reserved(start));
    const [name = ''] = this.accept(/[\w\u0080-\uffff]+/y) ?? [];
    let isComputed = /^\d/.test(name);
    for (; this.nestedTag(); this.accept(/\w+/y)) isComputed = true;
    if (isComputed) return this.accesses(code(this.since(start), '$computed__'));
    if (name === '') this.fail();
    const [, property] = this.accept(/@(\w+)/y) ?? [];
    if (property === undefined) return this.accesses(code(this.since(start), variableNamed(name)));
    return property === 'key' ? code(this.since(start), keyOf(name)) : callOf(this.since(start), `${RUNTIME}index`);
  }

  /** What follows `$smarty.`. */
  private reserved(start: number): Code {
    const [name] = this.expect(NAME);
    if (REQUEST.test(name)) return code(this.since(start), `$_${name.replace('cookies', 'cookie').toUpperCase()}`);
    const [, key] =
      (/^(?:const|capture)$/.test(name) ? this.accept(/(?:\.|\[['"])(\w+)(?:['"]\])?/y) : undefined) ?? [];
    const span = this.since(start);
    if (key === undefined) return callOf(span, `${RUNTIME}setting`);
    return name === 'const' ? callOf(span, '\\constant', quoted(key)) : code(span, capturedAs(key));
  }

  private accesses(subject: Code): Code {
    const parts: Part[] = [];
    for (let access; (access = this.access());) parts.push(...access);
    return parts.length === 0 ? subject : code(this.since(subject.span.start), subject, ...parts);
  }

  private access(): Part[] | undefined {
    if (this.accept(/\.(?=[\w${])/y)) return ['[', this.key(), ']'];
    if (this.accept(/\[\s*\]/y)) return ['[]'];
    // The name of a section stands for its index.
    if (this.accept(/\[[a-z_]\w*(?:\.\w+)?\]/iy)) return [`[${RUNTIME}index()]`];
    if (this.accept(/\[/y)) {
      const key = this.expression();
      this.expect(/\s*\]/y);
      return ['[', key, ']'];
    }
    if (!this.accept(/\??->/y)) return undefined;
    const name = this.accept(NAME) ?? ['{', this.key(), '}'];
    return ['->', ...name, ...(this.accept(/\(/y) ? ['(', ...separated(this.arguments()), ')'] : [])];
  }

  private key(): Part {
    const start = this.at;
    const [, variable, property] = this.accept(/\$([a-z_]\w*)(@\w+)?/iy) ?? [];
    if (variable === undefined) return this.nestedTag() ?? quoted(this.expect(/[\w\u0080-\uffff]+/y)[0]);
    if (property === undefined) return code(this.since(start), variableNamed(variable));
    return property === '@key' ? keyOf(variable) : `${RUNTIME}index()`;
  }
}
