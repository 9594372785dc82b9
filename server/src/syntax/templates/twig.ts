/* Twig's tags, as PHP. A template is one script, whose variables are those that it is rendered with. */
import { type Span } from '../ir';
import { callOf, code, emit, separated, variableNamed, type Code, type Part } from './code';
import { quoted, type Translation } from './translation';
import { macroArgument, RUNTIME } from './twig-code';
import { TagReader, TwigSyntaxError, type Scope } from './twig-expressions';
import { segmentsOf, type Segment } from './twig-lexer';

interface OpenTag {
  readonly name: string;
  readonly segment: Segment;
  readonly closing: readonly Part[];
  /** What its end tag restores. */
  readonly outer: { readonly strategy: string; readonly visible: Scope['visible'] };
}

const PAIRED = /^(?:if|guard|for|set|block|macro|embed|with|autoescape|apply|filter)$/;
/** Their result is as safe as their input, so the body's findings can stay on their own lines. */
const KEEPS_MARKUP = /^(?:raw|spaceless|inline_css|inky_to_html)$/;
/** A branch that nothing comes out of: what is set in it stays there. */
const APART = { opening: `if(${RUNTIME}test()){`, closing: 'return;}' };
const MAX_VARARGS = 6;
const CAPTURED = `${RUNTIME}captured(\\ob_get_clean())`;

export function translateTwig(translation: Translation): void {
  new TwigTranslator(translation).translate();
}

/** What a filter or function has marked as safe is no longer so in a variable. */
function stored(value: Code): Code {
  return (value.form ?? value.results?.length) ? callOf(value.span, `${RUNTIME}stored`, value) : value;
}

class TwigTranslator {
  private readonly scope: Scope = { imports: new Map(), macros: new Map(), visible: undefined };
  private readonly open: OpenTag[] = [];
  /** As PHP. `true` is the environment's default. */
  private strategy = 'true';
  private parent: Code | undefined;
  /** Inside `{% trans %}`: the placeholders that the tag has given values. */
  private placeholders: Set<string> | undefined;
  private temporaries = 0;

  constructor(private readonly translation: Translation) {}

  translate(): void {
    const { translation } = this;
    this.write({ start: 0, end: 0 }, `${RUNTIME}start(__FILE__);`);
    for (const segment of segmentsOf(translation.template)) {
      if (segment.isUnclosed) translation.fail(segment.start, 'this is never closed');
      if (segment.kind === 'text') this.text(segment);
      else if (segment.kind === 'comment') translation.comment(segment);
      else this.read(segment);
    }
    this.closeDownTo(0);
    if (this.parent) emit(translation, this.parent);
  }

  private write(span: Span, ...parts: readonly Part[]): void {
    emit(this.translation, code(span, ...parts));
  }

  /** Symfony's `trans` tag fills `%name%` from the variable of that name, and does not escape it. */
  private text({ start, end }: Span): void {
    const { translation, placeholders } = this;
    let at = start;
    const found = placeholders ? translation.template.slice(start, end).matchAll(/%([a-z_]\w*)%/gi) : [];
    for (const { 0: whole, 1: name = '', index } of found) {
      if (placeholders?.has(whole)) continue;
      const span = { start: start + index, end: start + index + whole.length };
      translation.print({ start: at, end: span.start });
      this.write(span, `echo ${variableNamed(name)};`);
      at = span.end;
    }
    translation.print({ start: at, end });
  }

  private read(segment: Segment): void {
    const reader = new TagReader(segment, this.scope);
    const depth = this.open.length;
    try {
      if (segment.kind === 'print') this.write(segment, ...this.printing(reader.expression()));
      else if (!this.tag(reader.take('name').text, reader, segment)) return;
      reader.take('end');
    } catch (error) {
      if (!(error instanceof TwigSyntaxError)) throw error;
      if (!segment.isUnclosed) this.translation.fail(error.token.start, error.message);
      const name = segment.kind === 'tag' ? (segment.tokens[0]?.text ?? '') : '';
      // Its end tag is still to come.
      if (PAIRED.test(name) && name !== 'set' && this.open.length === depth)
        this.begin(name, segment, [APART.opening], ['}']);
    }
  }

  private printing(value: Code): Part[] {
    return ['echo ', this.escaped(value), ';'];
  }

  /** Twig escapes each result of a conditional by itself. */
  private escaped(value: Code): Code {
    const { form, results, parts, span } = value;
    if (form === 'safe') return value;
    if (!results?.length) return callOf(span, `${RUNTIME}autoescape`, value, this.strategy, String(form === 'call'));
    const isResult = (part: Part, index: number): part is Code => typeof part !== 'string' && results.includes(index);
    return code(span, ...parts.map((part, index) => (isResult(part, index) ? this.escaped(part) : part)));
  }

  private begin(name: string, segment: Segment, opening: readonly Part[], closing: readonly Part[]): void {
    this.write(segment, ...opening);
    this.open.push({ name, segment, closing, outer: { strategy: this.strategy, visible: this.scope.visible } });
  }

  private close(): void {
    const tag = this.open.pop();
    if (!tag) return;
    this.write(tag.segment, ...tag.closing);
    this.strategy = tag.outer.strategy;
    this.scope.visible = tag.outer.visible;
  }

  private closeDownTo(depth: number): void {
    for (const { name, segment } of this.open.slice(depth).reverse()) {
      this.translation.fail(segment.start, `'${name}' has no 'end${name}'`);
      this.close();
    }
  }

  /** Returns false if the rest of the tag does not matter. Extensions add tags, so no name is an error. */
  private tag(name: string, reader: TagReader, segment: Segment): boolean {
    switch (name) {
      case 'if':
        this.begin(name, segment, ['if(', reader.expression(), '){'], ['}']);
        return true;
      case 'guard':
        this.begin(name, segment, [APART.opening], ['}']);
        return false;
      case 'elseif':
      case 'else':
        return this.alternative(name, reader, segment);
      case 'for':
        return this.loop(reader, segment);
      case 'set':
        return this.assignment(reader, segment);
      case 'do':
        this.write(segment, reader.expression(), ';');
        return true;
      case 'autoescape':
        return this.autoescape(reader, segment);
      case 'apply':
      case 'filter':
        return this.apply(name, reader, segment);
      case 'block':
        return this.block(reader, segment);
      case 'extends':
        this.parent = code(segment, callOf(segment, `${RUNTIME}include`, reader.expression()), ';');
        return true;
      case 'use':
        this.write(segment, callOf(segment, `${RUNTIME}include`, reader.expression()), ';');
        return false;
      case 'include':
      case 'embed':
        return this.inclusion(name, reader, segment);
      case 'with':
        return this.scoped(reader, segment);
      case 'macro':
        return this.macro(reader, segment);
      case 'import':
      case 'from':
        return this.importing(name, reader);
      case 'trans':
        return this.translated(reader, segment);
      case 'endtrans':
        this.placeholders = undefined;
        return true;
      default:
        if (name.startsWith('end') && PAIRED.test(name.slice(3))) this.end(name.slice(3), segment);
        return false;
    }
  }

  private end(name: string, segment: Segment): void {
    const depth = this.open.findLastIndex((tag) => tag.name === name);
    if (depth < 0) return this.translation.fail(segment.start, `unexpected 'end${name}'`);
    this.closeDownTo(depth + 1);
    this.close();
  }

  private alternative(name: string, reader: TagReader, segment: Segment): boolean {
    const innermost = this.open.at(-1);
    // An extension's tag may have an `else` of its own.
    if (!innermost || !/^(?:if|guard|for)$/.test(innermost.name)) return false;
    const isFirst = innermost.name !== 'for' && innermost.closing.length === 1;
    if (name === 'elseif') this.write(segment, isFirst ? '}elseif(' : '}if(', reader.expression(), '){');
    else {
      this.write(segment, isFirst ? '}else{' : `}${APART.opening}`);
      this.open[this.open.length - 1] = { ...innermost, closing: [...innermost.closing, ';'] };
    }
    return true;
  }

  /** After a loop, its variables have their earlier values again. */
  private loop(reader: TagReader, segment: Segment): boolean {
    const targets = reader.several(() => reader.target()).slice(0, 2);
    reader.expect('in');
    const subject = reader.expression();
    const filter = reader.accept('if') ? ['if(!', reader.expression(), ')continue;'] : [];
    const saved = targets.map((target) => ({ target, copy: `$outer__${this.temporaries++}` }));
    const head = targets.flatMap((target, index) => (index === 0 ? [target] : ['=>', target]));
    this.begin(
      'for',
      segment,
      [...saved.flatMap(({ target, copy }) => [`${copy}=`, target, ';']), 'foreach(', subject, ' as ', ...head, '){'],
      ['}', ...saved.flatMap(({ target, copy }) => [target, `=${copy};`])],
    );
    this.write(segment, ...filter);
    return true;
  }

  private assignment(reader: TagReader, segment: Segment): boolean {
    const targets = reader.several(() => reader.target());
    if (reader.accept('=')) {
      const values = reader.several(() => stored(reader.expression()));
      if (targets.length === 1) this.write(segment, ...targets, '=', ...values.slice(0, 1), ';');
      else this.write(segment, '[', ...separated(targets), ']=[', ...separated(values), '];');
    } else this.begin('set', segment, ['\\ob_start();'], [...targets.slice(0, 1), `=${CAPTURED};`]);
    return true;
  }

  private autoescape(reader: TagReader, segment: Segment): boolean {
    const { kind, text } = reader.peek();
    this.begin('autoescape', segment, [], []);
    this.strategy = kind === 'string' ? quoted(text) : /^false$/i.test(text) ? 'false' : "'html'";
    return false;
  }

  private apply(name: string, reader: TagReader, segment: Segment): boolean {
    let keepsMarkup = true;
    let result = code(segment, CAPTURED);
    do {
      keepsMarkup &&= KEEPS_MARKUP.test(reader.peek().text);
      result = reader.filter(result);
    } while (reader.accept('|'));
    if (keepsMarkup) this.begin(name, segment, [], []);
    else this.begin(name, segment, ['\\ob_start();'], this.printing(result));
    return true;
  }

  /** A block that replaces another is printed somewhere else, so it does not continue the markup before it. */
  private block(reader: TagReader, segment: Segment): boolean {
    reader.take('name');
    const replaces = this.parent !== undefined && this.open.length === 0;
    if (reader.peek().kind !== 'end') this.write(segment, ...this.printing(reader.expression()));
    else this.begin('block', segment, replaces ? [APART.opening] : [], replaces ? [APART.closing] : []);
    return true;
  }

  private inclusion(name: string, reader: TagReader, segment: Segment): boolean {
    const template = reader.expression();
    if (reader.accept('ignore')) reader.expect('missing');
    const variables = reader.accept('with') ? reader.expression() : '[]';
    const withContext = String(!reader.accept('only'));
    this.write(segment, callOf(segment, `${RUNTIME}include`, template, variables, withContext), ';');
    if (name === 'embed') this.beginScope(name, segment, variables, withContext);
    return true;
  }

  private scoped(reader: TagReader, segment: Segment): boolean {
    const variables = reader.peek().kind === 'end' || reader.sees('only') ? '[]' : reader.expression();
    this.beginScope('with', segment, variables, String(!reader.accept('only')));
    return true;
  }

  private beginScope(name: string, segment: Segment, variables: Part, withContext: string): void {
    const entering = callOf(segment, `${RUNTIME}with`, variables, withContext);
    this.begin(name, segment, [APART.opening, entering, ';'], [APART.closing]);
    this.scope.visible = undefined;
  }

  /** A macro stays in the script, so that its findings stand on its own lines. */
  private macro(reader: TagReader, segment: Segment): boolean {
    const { text: macro } = reader.take('name');
    this.begin('macro', segment, [APART.opening], [APART.closing]);
    this.scope.visible = new Set();
    reader.expect('(');
    let position = 0;
    reader.until(')', () => {
      const given = [position++, reader.peek().text].map((key) => `$${macroArgument(macro, key)}`);
      const target = reader.target();
      const fallback = reader.accept('=') || reader.accept(':') ? reader.expression() : 'null';
      this.write(target.span, target, `=${given.join('??')}??`, fallback, ';');
    });
    if (this.translation.template.includes('varargs')) {
      const extra = Array.from({ length: MAX_VARARGS }, (_, index) => `$${macroArgument(macro, position + index)}`);
      this.scope.visible.add('varargs');
      this.write(segment, `$varargs=[${extra.join()}];`);
    }
    return true;
  }

  private importing(name: string, reader: TagReader): boolean {
    const template = reader.expression();
    reader.expect(name === 'import' ? 'as' : 'import');
    reader.several(() => {
      const { text } = reader.take('name');
      if (name === 'import') this.scope.imports.set(text, template);
      else this.scope.macros.set(reader.accept('as') ? reader.take('name').text : text, { template, name: text });
    });
    return true;
  }

  private translated(reader: TagReader, segment: Segment): boolean {
    if (reader.peek().kind === 'string') return false;
    this.placeholders = new Set(segment.tokens.filter(({ kind }) => kind === 'string').map(({ text }) => text));
    if (reader.accept('with')) {
      const values = reader.expression();
      this.write(values.span, 'echo ', callOf(values.span, '\\implode', values), ';');
    }
    return false;
  }
}
