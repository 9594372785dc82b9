/*
 * Turns a whole file into a list of tokens before parsing starts, so that looking ahead and backing up are exact.
 * php-parser's lexer reads numbers, operators and casts. Its stateful parts (tags, strings, heredocs, attributes)
 * loop or reject valid code, and are read here.
 */
import type { Span } from '../ir';
import { createLexer, EOF, type Token } from './library';
import { T } from './tokens';
import { classifyWord, endOfName, isNameStart, matchAt } from './words';

export interface TokenList {
  readonly types: Token[];
  readonly starts: number[];
  readonly ends: number[];
  readonly comments: Span[];
  /** By the index of the token that follows each. */
  readonly docblocks: Map<number, Span>;
  /** Offsets of the quotes whose strings run over a line's end: the suspects when a quote is left open. */
  readonly longStrings: number[];
  unclosedComment?: number;
}

const OPEN_TAG = /<\?(?:php(?=\s|$)|=|(?!xml))/gi;
const LINE_COMMENT_END = /[\r\n]|\?>|$/g;
const LINE_END = /\r\n?|\n/y;
const HEREDOC_START = /<<<[ \t]*(['"]?)([a-z_\x80-\uffff][\w\x80-\uffff]*)\1(?:\r\n?|\n)/iy;
const YIELD_FROM = /\s+from\b/iy;
const VOID_CAST = /\([ \t]*void[ \t]*\)/iy;
const SIMPLE_KEY = /\[(\$?-?[\w\x80-\uffff]+)\]/y;
const SIMPLE_PROPERTY = /\??->(?=[a-z_\x80-\uffff])/iy;
const BRACED_VARIABLE = /[a-z_\x80-\uffff][\w\x80-\uffff]*(?=[[}])/iy;

const lexer = createLexer();

class Tokenizer {
  readonly list: TokenList = { types: [], starts: [], ends: [], comments: [], docblocks: new Map(), longStrings: [] };
  private offset = 0;

  constructor(private readonly text: string) {
    lexer.setInput(text);
    this.readHtml();
    this.readCode(false);
    this.offset = text.length;
    this.emit(EOF, text.length);
  }

  private emit(type: Token, end: number): void {
    this.list.types.push(type);
    this.list.starts.push(this.offset);
    this.list.ends.push(end);
    this.offset = end;
  }

  private readHtml(): void {
    const tag = matchAt(OPEN_TAG, this.text, this.offset);
    const end = tag?.index ?? this.text.length;
    if (end > this.offset) this.emit(T.html, end);
    if (tag?.[0] === '<?=') this.emit(T.echo, end + 3);
    else this.offset += tag?.[0].length ?? 0;
  }

  /** Reads to the end of the text or, inside a string, through the brace that closes the interpolation. */
  private readCode(inString: boolean): void {
    const { text } = this;
    let depth = 0;
    while (this.offset < text.length) {
      const code = text.charCodeAt(this.offset);
      if (code === 32 || code === 9 || code === 10 || code === 13) this.offset++;
      else if (isNameStart(code) || code === 92) this.readWord();
      else {
        if (code === 123) depth++;
        const closes = code === 125 && depth-- === 0;
        this.readSymbol(text.charAt(this.offset));
        if (closes && inString) return;
      }
    }
  }

  private readSymbol(character: string): void {
    const { text, offset } = this;
    switch (character) {
      case '$': {
        const named = isNameStart(text.charCodeAt(offset + 1));
        return named ? this.emit(T.variable, endOfName(text, offset + 1)) : this.emit('$', offset + 1);
      }
      case ')':
      case '[':
      case ']':
      case '{':
      case '}':
      case ',':
      case ';':
        return this.emit(character, offset + 1);
      case "'":
      case '"':
      case '`':
        return this.readQuoted(character);
      case '#':
        return text[offset + 1] === '[' ? this.emit(T.attribute, offset + 2) : this.readLineComment();
      case '/':
        if (text[offset + 1] === '/') return this.readLineComment();
        if (text[offset + 1] === '*') return this.readBlockComment();
        break;
      case '?':
        if (text[offset + 1] !== '>') break;
        this.emit(';', offset + 2);
        this.offset += matchAt(LINE_END, text, this.offset)?.[0].length ?? 0;
        return this.readHtml();
      case '<': {
        const heredoc = matchAt(HEREDOC_START, text, offset);
        if (heredoc) return this.readHeredoc(heredoc);
        break;
      }
      case '(':
        if (matchAt(VOID_CAST, text, offset)) return this.emit(T.unsetCast, VOID_CAST.lastIndex);
        break;
    }
    this.readWithLibrary(character);
  }

  private readWithLibrary(character: string): void {
    lexer.offset = this.offset;
    lexer.yytext = '';
    lexer.conditionStack.length = 1;
    try {
      const type = lexer.matchST_IN_SCRIPTING();
      this.emit(type, Math.max(lexer.offset, this.offset + 1));
    } catch {
      // A character that PHP has no use for: the parser reports it.
      this.emit(character, this.offset + 1);
    }
  }

  private readWord(): void {
    const { text, offset } = this;
    const firstEnd = endOfName(text, offset);
    let end = firstEnd;
    while (text[end] === '\\') end = endOfName(text, end + 1);
    if (end > firstEnd) {
      const relative = text.slice(offset, firstEnd).toLowerCase() === 'namespace';
      return this.emit(firstEnd === offset ? T.fullName : relative ? T.relativeName : T.qualifiedName, end);
    }
    if (end === offset + 1 && /^b(?:['"]|<<<)/i.test(text.slice(offset, offset + 4))) {
      this.offset = end;
      return;
    }
    const type = classifyWord(text, offset, end, this.list.types);
    if (type === T.halt) this.offset = text.length;
    else if (type === T.yield && matchAt(YIELD_FROM, text, end)) this.emit(T.yieldFrom, YIELD_FROM.lastIndex);
    else this.emit(type, end);
  }

  private readLineComment(): void {
    this.skipComment(matchAt(LINE_COMMENT_END, this.text, this.offset)?.index ?? this.text.length);
  }

  private readBlockComment(): void {
    const { text, offset, list } = this;
    const close = text.indexOf('*/', offset + 2);
    if (close < 0) list.unclosedComment = offset;
    const span = this.skipComment(close < 0 ? text.length : close + 2);
    if (text[offset + 2] === '*' && close > offset + 2) list.docblocks.set(list.types.length, span);
  }

  private skipComment(end: number): Span {
    const span = { start: this.offset, end };
    this.list.comments.push(span);
    this.offset = end;
    return span;
  }

  private readQuoted(quote: string): void {
    const { text, offset } = this;
    let end = offset + 1;
    let spansLines = false;
    let interpolated = quote === '`';
    for (; end < text.length && text[end] !== quote; end++) {
      const character = text[end];
      if (character === '\\') end++;
      else if (character === '\n' || character === '\r') spansLines = true;
      else if (character === '$' && quote === '"') interpolated = true;
    }
    if (spansLines || end >= text.length) this.list.longStrings.push(offset);
    if (!interpolated) return end < text.length ? this.emit(T.string, end + 1) : this.emit("'", text.length);
    this.emit(quote, offset + 1);
    if (this.readStringBody((at) => text[at] === quote, true)) this.emit(quote, this.offset + 1);
  }

  private readHeredoc([opening, quote, label]: RegExpExecArray): void {
    const { text } = this;
    const start = this.offset;
    const closing = new RegExp(`[ \\t]*${label}(?![\\w\\x80-\\uffff])`, 'y');
    const closesAt = (at: number): boolean =>
      (text[at - 1] === '\n' || text[at - 1] === '\r') && matchAt(closing, text, at) !== null;
    this.emit(T.heredocStart, start + opening.length);
    if (this.readStringBody(closesAt, quote !== "'")) this.emit(T.heredocEnd, closing.lastIndex);
    else this.list.longStrings.push(start);
  }

  /** Returns whether the string was closed. */
  private readStringBody(closesAt: (offset: number) => boolean, interpolates: boolean): boolean {
    const { text } = this;
    let at = this.offset;
    while (at < text.length && !closesAt(at)) {
      const character = interpolates ? text[at] : '';
      const opens =
        (character === '$' && (text[at + 1] === '{' || isNameStart(text.charCodeAt(at + 1)))) ||
        (character === '{' && text[at + 1] === '$');
      if (opens) {
        if (at > this.offset) this.emit(T.stringText, at);
        this.readInterpolation();
        at = this.offset;
      } else at += character === '\\' ? 2 : 1;
    }
    if (at > this.offset) this.emit(T.stringText, Math.min(at, text.length));
    return at < text.length;
  }

  private readInterpolation(): void {
    const { text, offset } = this;
    if (text[offset] === '{') {
      this.emit(T.curlyOpen, offset + 1);
      return this.readCode(true);
    }
    if (text[offset + 1] === '{') {
      this.emit(T.dollarCurlyOpen, offset + 2);
      if (matchAt(BRACED_VARIABLE, text, this.offset)) this.emit(T.stringVariable, BRACED_VARIABLE.lastIndex);
      return this.readCode(true);
    }
    this.emit(T.variable, endOfName(text, offset + 1));
    const key = matchAt(SIMPLE_KEY, text, this.offset)?.[1];
    if (key !== undefined) {
      this.emit('[', this.offset + 1);
      this.emit(key.startsWith('$') ? T.variable : T.stringKey, this.offset + key.length);
      this.emit(']', this.offset + 1);
    } else if (matchAt(SIMPLE_PROPERTY, text, this.offset)) {
      this.emit(T.arrow, SIMPLE_PROPERTY.lastIndex);
      this.emit(T.name, endOfName(text, this.offset));
    }
  }
}

export function tokenize(text: string): TokenList {
  return new Tokenizer(text).list;
}
