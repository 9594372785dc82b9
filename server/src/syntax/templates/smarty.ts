/* Smarty's tags, as PHP. A template is one script, whose variables are those that it is rendered with. */
import { type Span } from '../ir';
import { callOf, code, emit, variableNamed, type Code, type Part } from './code';
import { Attributes } from './smarty-attributes';
import { IS_SHOWN, NAME, RUNTIME, SmartySyntaxError } from './smarty-cursor';
import { type Dialect } from './smarty-dialect';
import { capturedAs, ExpressionReader } from './smarty-expressions';
import { segmentsOf, type Segment } from './smarty-lexer';
import { EITHER, loopOf, type Enclosure } from './smarty-loops';
import { quoted, type Translation } from './translation';

interface OpenTag extends Enclosure {
  readonly name: string;
  readonly segment: Segment;
  readonly hasElse?: boolean;
}

const PAIRED = /^(?:if|for|foreach|section|while|block|capture|function|setfilter)$/;
const PASSED_OVER = /^(?:strip|nocache|config_load|debug|ldelim|rdelim)$/;
/** A name that starts a tag, and not a call or a constant. */
const TAG_NAME = /\s*(\/?)(?:((?:else\s*)?if|while)\b|([a-z_]\w*(?:->\w+)?)(?=\s+(?![\s(])|\s*$|\|))/iy;
const LOOKS_LIKE_TAG = /\s*(?:\$\w|(?:if|elseif|foreach|for|section|while|include|extends|assign|block|capture)\s)/y;

export function translateSmarty(translation: Translation, dialect: Dialect): void {
  new SmartyTranslator(translation, dialect).translate();
}

class SmartyTranslator {
  private readonly open: OpenTag[] = [];
  private readonly segments: readonly Segment[];
  private parent: Code | undefined;
  /** The modifiers of `{setfilter}`. */
  private filters: Span | undefined;

  constructor(
    private readonly translation: Translation,
    private readonly dialect: Dialect,
  ) {
    this.segments = segmentsOf(translation.template, dialect);
  }

  translate(): void {
    const { translation, dialect } = this;
    const hasMarkup = /<[a-z/!]/i.test(translation.template);
    this.write({ start: 0, end: 0 }, `${RUNTIME}assigned(${hasMarkup},${dialect.isSure});`);
    for (const segment of this.segments) {
      if (segment.isUnclosed) this.unclosed(segment);
      if (segment.kind === 'comment') translation.comment(segment);
      else if (segment.kind === 'php') this.php(segment);
      else if (segment.kind === 'tag' && !segment.isUnclosed) this.read(segment);
      else if (this.isShown) translation.print(segment.kind === 'text' ? segment.inside : segment);
    }
    this.closeDownTo(0);
    if (this.parent) this.write(this.parent.span, this.parent, ';');
  }

  /** Of a template that extends another, only the blocks are. */
  private get isShown(): boolean {
    return !this.parent || this.open.some(({ name }) => /^(?:block|capture|function)$/.test(name));
  }

  private readerOf(inside: Span): ExpressionReader {
    return new ExpressionReader(this.translation.template, inside, this.dialect);
  }

  private write(span: Span, ...parts: readonly Part[]): void {
    emit(this.translation, code(span, ...parts));
  }

  /** A file that only looks like Smarty may be right in its own language. */
  private fail(offset: number, what: string): void {
    if (this.dialect.isSure) this.translation.fail(offset, what);
  }

  private unclosed({ kind, start, inside }: Segment): void {
    const isMeant =
      kind !== 'tag' || this.readerOf({ start: inside.start, end: inside.start + 20 }).sees(LOOKS_LIKE_TAG);
    if (isMeant) this.fail(start, 'this is never closed');
  }

  /** It has no access to the template's variables by their names. */
  private php(segment: Segment): void {
    this.write(segment, '(function(){');
    this.translation.copy(segment.inside);
    this.write(segment, '\n;})();');
  }

  private read(segment: Segment): void {
    const reader = this.readerOf(segment.inside);
    const isMeant = reader.sees(LOOKS_LIKE_TAG) !== undefined;
    const [, slash, keyword, word] = reader.accept(TAG_NAME) ?? [];
    const name = word ?? keyword?.replace(/\s/g, '');
    const depth = this.open.length;
    try {
      if (name === undefined) this.statement(reader, segment);
      else if (slash) this.end(name, segment);
      else this.tag(name, reader, segment);
    } catch (error) {
      if (!(error instanceof SmartySyntaxError)) throw error;
      // Smarty 2 passes over much that is no tag, such as the braces of a style sheet.
      if (isMeant || name !== undefined) this.fail(error.offset, error.message);
      else this.translation.print(segment);
      if (PAIRED.test(name ?? '') && this.open.length === depth) this.begin(name ?? '', segment, EITHER);
    }
  }

  /** An assignment, or a value to print. */
  private statement(reader: ExpressionReader, segment: Segment): void {
    let value = reader.expression();
    const isVariable = this.translation.template[value.span.start] === '$' && !/\||\)$/.test(this.textOf(value.span));
    if (isVariable && reader.accept(/\s*=/y)) return this.write(segment, value, '=', reader.expression(), ';');
    if (reader.accept(/\+\+|--/y)) return;
    if (!reader.isDone && !reader.sees(/\s+\w/y)) reader.fail();
    const attributes = new Attributes(reader);
    const target = attributes.takeVariable('assign');
    if (target !== undefined) return this.write(segment, `${target}=`, value, ';');
    if (!attributes.flags.has('nofilter') && !attributes.take('nofilter') && reader.escaping !== 'raw') {
      const filters = this.filters && this.readerOf(this.filters);
      const filtered = filters ? filters.modifiers(filters.modifier(value)) : value;
      value = callOf(value.span, `${RUNTIME}autoescape`, filtered, '$escaping__', String(reader.escaping === 'final'));
    }
    this.output(segment, value);
  }

  private textOf({ start, end }: Span): string {
    return this.translation.template.slice(start, end);
  }

  private output(segment: Segment, value: Code, target?: string): void {
    this.write(segment, target === undefined ? (this.isShown ? 'echo ' : '') : `${target}=`, value, ';');
  }

  private begin(name: string, segment: Segment, enclosure: Enclosure): void {
    this.write(segment, ...enclosure.opening);
    this.open.push({ ...enclosure, name, segment });
  }

  private close(): void {
    const tag = this.open.pop();
    if (tag) this.write(tag.segment, ...tag.closing);
    if (tag?.name === 'setfilter') this.filters = undefined;
  }

  private closeDownTo(depth: number): void {
    for (const { name, segment } of this.open.slice(depth).reverse()) {
      this.fail(segment.start, `'${name}' has no '/${name}'`);
      this.close();
    }
  }

  /** The content of a plugin's block is printed where it stands, so that its findings stay on their lines. */
  private end(name: string, segment: Segment): void {
    if (!PAIRED.test(name)) return;
    const depth = this.open.findLastIndex((tag) => tag.name === name);
    if (depth < 0) return this.fail(segment.start, `unexpected '/${name}'`);
    this.closeDownTo(depth + 1);
    this.close();
  }

  private tag(name: string, reader: ExpressionReader, segment: Segment): void {
    const loop = loopOf(name, reader, segment.start);
    if (loop) return this.begin(name, segment, loop);
    switch (name) {
      case 'if':
        return this.begin(name, segment, { opening: ['if(', reader.expression(), '){'], closing: ['}'] });
      case 'elseif':
      case 'else':
      case 'foreachelse':
      case 'sectionelse':
      case 'forelse':
        return this.alternative(name, reader, segment);
      case 'break':
      case 'continue':
        return this.write(segment, this.isInLoop ? `${name};` : '');
      case 'assign':
      case 'append':
        return this.assignment(name, new Attributes(reader, ['var', 'value']), segment);
      case 'capture':
        return this.capture(new Attributes(reader, ['name']), segment);
      case 'include':
      case 'extends':
        return this.inclusion(name, new Attributes(reader, ['file']), segment);
      case 'block':
        return this.block(new Attributes(reader, ['name']), segment);
      case 'function':
        return this.definition(new Attributes(reader, ['name']), segment);
      case 'setfilter':
        this.filters = { start: reader.skipBlanks(), end: segment.inside.end };
        if (!reader.sees(NAME)) reader.fail();
        return this.begin(name, segment, { opening: [], closing: [] });
      default:
        if (!PASSED_OVER.test(name)) this.plugin(name, reader, segment);
    }
  }

  private get isInLoop(): boolean {
    const innermost = this.open.findLast(({ name }) => /^(?:for|foreach|section|while|function)$/.test(name));
    return innermost?.isLoop === true && !innermost.hasElse;
  }

  private alternative(name: string, reader: ExpressionReader, segment: Segment): void {
    const innermost = this.open.at(-1);
    // A plugin's block may have an `else` of its own.
    if (!innermost || (innermost.name !== 'if' && !innermost.isLoop)) return;
    const isFirst = innermost.name === 'if' && !innermost.hasElse;
    if (name === 'elseif') return this.write(segment, isFirst ? '}elseif(' : '}if(', reader.expression(), '){');
    this.write(segment, ...(isFirst ? ['}else{'] : ['}', ...EITHER.opening]));
    this.open[this.open.length - 1] = { ...innermost, hasElse: true };
  }

  private assignment(name: string, attributes: Attributes, segment: Segment): void {
    const [target, value, index] = [attributes.takeVariable('var'), attributes.take('value'), attributes.take('index')];
    const element = name === 'append' ? ['[', index ?? '', ']'] : [];
    if (target !== undefined && value) this.write(segment, target, ...element, '=', value, ';');
  }

  private capture(attributes: Attributes, segment: Segment): void {
    const [assigned, appended] = [attributes.takeVariable('assign'), attributes.takeVariable('append')];
    const targets = [capturedAs(attributes.takeName('name') ?? 'default'), assigned, appended && `${appended}[]`];
    const closing = [`${targets.filter(Boolean).join('=')}=\\ob_get_clean();`];
    this.begin('capture', segment, { opening: ['\\ob_start();'], closing });
  }

  /** Findings stand in the other template, so what `assign` gets is clean. */
  private inclusion(name: string, attributes: Attributes, segment: Segment): void {
    const [file, target] = [attributes.take('file'), attributes.takeVariable('assign')];
    if (!file) return;
    const call = callOf(segment, `${RUNTIME}include`, file, attributes.rest(segment));
    if (name === 'extends') this.parent = call;
    else if (this.isShown || target !== undefined) this.write(segment, target ? `${target}=` : '', call, ';');
  }

  /** A child's block is printed somewhere else, so it does not continue the markup before it. It tells the parent by a variable. */
  private block(attributes: Attributes, segment: Segment): void {
    const replaced = `$replaced__${attributes.takeName('name') ?? ''}`;
    const body = this.bodyOf(segment);
    const isKept = !body.includes('$') && !body.includes('include') ? true : body.includes('$smarty.block.child');
    const opening = isKept ? EITHER.opening : [`if(${IS_SHOWN}(${replaced})&&${RUNTIME}test()){`];
    if (this.isShown) return this.begin('block', segment, { opening: isKept ? ['{'] : opening, closing: ['}'] });
    const adds =
      attributes.flags.has('append') || attributes.flags.has('prepend') || /\$smarty\.block\.parent/.test(body);
    this.begin('block', segment, { opening, closing: ['return;}', adds ? '' : `${replaced}='yes';`] });
  }

  /** Up to the first end of a block. */
  private bodyOf({ end }: Segment): string {
    const { template } = this.translation;
    const closer = template.indexOf(`${this.dialect.open}/block`, end);
    return template.slice(end, closer < 0 ? undefined : closer);
  }

  /** Any template may call it, with its own variables in sight. */
  private definition(attributes: Attributes, segment: Segment): void {
    const head = `${RUNTIME}define(${quoted(attributes.takeName('name') ?? '')},function($given__){${RUNTIME}enter($given__);`;
    const named = attributes.entries.filter(([name]) => /^[a-z_]\w*$/i.test(name));
    const defaults = named.flatMap(([name, value]) => [`${variableNamed(name)}??=`, value, ';']);
    this.begin('function', segment, { opening: [head, ...defaults], closing: ['});'] });
  }

  private plugin(name: string, reader: ExpressionReader, segment: Segment): void {
    const attributes = new Attributes(reader, name === 'call' ? ['name'] : name === 'eval' ? ['var'] : []);
    const target = attributes.takeVariable('assign');
    const callee = (name === 'call' ? attributes.take('name') : undefined) ?? quoted(name);
    const hasEnd = this.translation.template.includes(`/${name}${this.dialect.close}`, segment.end);
    const call = callOf(segment, `${RUNTIME}plugin`, callee, attributes.rest(segment), String(hasEnd));
    this.output(segment, reader.modifiers(call), target);
  }
}
