/* Blade, as the PHP that it compiles to. Sections and slots are printed where they are written. */
import { type Span } from '../ir';
import { matchAt } from '../parser/words';
import { translateAttributeBag, translateComponent } from './blade-components';
import {
  CONDITION,
  DIRECTIVES,
  END_OF_CONDITION,
  OTHER_CONDITION,
  type Block,
  type Directive,
} from './blade-directives';
import { argumentsAt, endOfPhp, expressionIn, writeAround } from './blade-text';
import { type Translation } from './translation';

const START = /\{\{--|@?\{\{\{?|@?\{!!|<\?(?:php\b|=)|<\/?\s*x[-:][\w\-:.]*|\B@@?\w+(?:::\w+)?/g;
const ECHO_ENDS: Record<string, string | undefined> = { '{{': '}}', '{{{': '}}}', '{!!': '!!}' };
/** These helpers mean the same in any template, whether or not the project is known to use Laravel. */
const IMPORTS = 'use function Blade\\e, Blade\\old, Blade\\request, Blade\\route;';

/** A section that starts with a statement of JavaScript is one that its layout yields inside a script. */
const STARTS_SCRIPT =
  /\s*(?:\/\/.*\s+)*(?:(?:var|let|const) [\w$]+ ?=|function [\w$]+ ?\(|(?:\$|jQuery)[(.]\S|(?:window|document)(?:\.\w+|\[.+\])+ ?[=(])/y;

export function translateBlade(translation: Translation): void {
  new BladeReader(translation).read();
}

class BladeReader {
  private readonly text: string;
  private readonly blocks: Block[] = [];
  private readonly layouts: { readonly code: Span; readonly whole: Span }[] = [];
  /** Those that an application adds with `Blade::if` show themselves by their `@end...`. */
  private readonly ownConditions: ReadonlySet<string>;
  private printedTo = 0;
  private awaitsCase = false;
  private isInScript = false;

  constructor(private readonly translation: Translation) {
    this.text = translation.template;
    const ended = [...this.text.matchAll(/\B@end(\w+)/g)].map(([, name = '']) => name.toLowerCase());
    this.ownConditions = new Set(ended.filter((name) => !DIRECTIVES.has(`end${name}`) && name !== 'php'));
  }

  read(): void {
    const { text, translation } = this;
    translation.write(`${IMPORTS} \\Blade\\shared();`, { start: 0, end: 0 });
    for (let match = matchAt(START, text, 0); match;) {
      const mark = { start: match.index, end: match.index + match[0].length };
      this.printUpTo(mark.start);
      const end = this.construct(match[0], mark);
      if (end !== undefined) this.printedTo = end;
      match = matchAt(START, text, end ?? mark.end);
    }
    this.printUpTo(text.length);
    translation.write('}'.repeat(this.blocks.length), { start: text.length, end: text.length });
    for (const { code, whole } of this.layouts)
      writeAround(translation, '\\Blade\\view(get_defined_vars(), %);', code, whole);
  }

  private printUpTo(end: number): void {
    if (!this.awaitsCase) this.translation.print({ start: this.printedTo, end });
    this.printedTo = end;
  }

  /** Returns where the construct ends, or undefined if it is only text. */
  private construct(written: string, mark: Span): number | undefined {
    if (written === '{{--')
      return this.upTo('--}}', mark, ({ end }) =>
        this.translation.comment({ start: mark.start, end: end + '--}}'.length }),
      );
    if (written.startsWith('@{'))
      return this.upTo(ECHO_ENDS[written.slice(1)] ?? '', mark, (inner) => this.translation.print(inner));
    if (written.startsWith('{'))
      return this.upTo(ECHO_ENDS[written] ?? '', mark, (inner) => this.echo(inner, written === '{!!'));
    if (written.startsWith('<?')) {
      const end = endOfPhp(this.text, mark.end);
      this.php({ start: mark.end, end }, written === '<?=' ? 'echo ' : '');
      return Math.min(end + 2, this.text.length);
    }
    if (written.startsWith('</')) return this.upTo('>', mark, () => undefined);
    if (written.startsWith('<')) return translateComponent(this.translation, mark);
    return written.startsWith('@@') ? undefined : this.directive(written.slice(1).toLowerCase(), mark);
  }

  private upTo(closing: string, mark: Span, translate: (inner: Span) => void): number | undefined {
    const end = this.text.indexOf(closing, mark.end);
    if (end < 0) return undefined;
    translate({ start: mark.end, end });
    return end + closing.length;
  }

  private echo(inner: Span, isRaw: boolean): void {
    const code = expressionIn(this.text, inner);
    if (code.start === code.end || translateAttributeBag(this.translation, code, isRaw)) return;
    writeAround(this.translation, isRaw ? 'echo %;' : 'echo \\Blade\\escaped\\e(%);', code, code);
  }

  private php(code: Span, before = ''): void {
    this.translation.write(before, code);
    this.translation.copy(code);
    this.translation.write(' ?><?php ', { start: code.end, end: code.end });
  }

  private directive(name: string, mark: Span): number | undefined {
    const { text, translation } = this;
    const code = argumentsAt(text, mark.end);
    const whole = { start: mark.start, end: code ? code.end + 1 : mark.end };
    const written = code ? text.slice(code.start, code.end) : '';
    if (name === 'verbatim') return this.upTo('@endverbatim', mark, (inner) => translation.print(inner));
    if (name === 'php' && !code) return this.upTo('@endphp', mark, (inner) => this.php(inner));
    if (code && /^extends(?:first)?$/.test(name)) this.layouts.push({ code, whole });
    else if (code && name === 'use')
      translation.write(
        `use ${written
          .replace(/^([^{,]*),/, '$1 as ')
          .replace(/['"]/g, '')
          .replaceAll('\\\\', '\\')};`,
        whole,
      );
    // Blade takes whatever follows a comma for the flags.
    else if (name === 'json' && written.includes(',')) writeAround(translation, 'echo json_encode(%);', code, whole);
    else {
      const directive = DIRECTIVES.get(name) ?? this.ownCondition(name);
      // What an application's own directive prints is not known. Its arguments are not markup.
      if (!directive) return code?.start === mark.end + 1 && !/\{\{|\{!!/.test(written) ? whole.end : undefined;
      if (/^(?:case|default)$/.test(name) && this.blocks.at(-1) !== 'switch') return undefined;
      const chosen = code ? directive : (directive.bare ?? directive);
      this.apply(chosen, code, whole);
      this.followScript(name, written, whole);
      if (!chosen.code.includes('%')) return mark.end;
    }
    return whole.end;
  }

  private followScript(directive: string, written: string, whole: Span): void {
    if (this.isInScript && /^(?:end(?:section|push|prepend)|stop|show|append|overwrite)$/.test(directive)) {
      this.translation.write("echo '</script>';", whole);
      this.isInScript = false;
    } else if (
      /^(?:section|push|prepend)$/.test(directive) &&
      !written.includes(',') &&
      matchAt(STARTS_SCRIPT, this.text, whole.end)
    ) {
      this.translation.write("echo '<script>';", whole);
      this.isInScript = true;
    }
  }

  private ownCondition(name: string): Directive | undefined {
    const [, prefix, rest = ''] = /^(end|else|unless)?(.*)/.exec(name) ?? [];
    if (this.ownConditions.has(name)) return CONDITION;
    if (!this.ownConditions.has(rest)) return undefined;
    return prefix === 'end' ? END_OF_CONDITION : prefix === 'else' ? OTHER_CONDITION : CONDITION;
  }

  /** Braces stay balanced, so that a template which is being typed is still read. */
  private apply({ code: pattern, opens, closes }: Directive, code: Span | undefined, whole: Span): void {
    if (closes) {
      const depth = this.blocks.lastIndexOf(closes);
      if (depth < 0) return;
      this.translation.write('}'.repeat(this.blocks.splice(depth).length - 1), whole);
    }
    writeAround(this.translation, pattern, code, whole);
    if (opens) this.blocks.push(opens);
    this.awaitsCase = opens === 'switch';
  }
}
