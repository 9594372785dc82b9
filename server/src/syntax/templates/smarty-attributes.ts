/* The attributes of a tag of Smarty. */
import { type Span } from '../ir';
import { code, separated, variableNamed, type Code } from './code';
import { literalOf, type ExpressionReader } from './smarty-expressions';
import { quoted } from './translation';

const FLAG = /\s+(nocache|nofilter|inline|caching|append|prepend|hide)(?=\s|$)(?!\s*=)/y;
/** Smarty 2 takes a word without quotes, such as a path. */
const BARE = /(?!(?:true|false|null)\b)[a-z_][\w./-]*(?=\s|$)/iy;

export class Attributes {
  readonly flags = new Set<string>();
  private readonly values = new Map<string, Code>();

  /** `shorthand` names those that may be given by position. */
  constructor(reader: ExpressionReader, shorthand: readonly string[] = []) {
    for (let position = 0; !reader.isDone && !reader.sees(/\s*\|/y);) {
      const [, flag] = reader.accept(FLAG) ?? [];
      if (flag !== undefined) {
        this.flags.add(flag);
        continue;
      }
      const [, name = shorthand[position++] ?? String(position)] = reader.accept(/\s*([\w:-]+)\s*=(?!=)/y) ?? [];
      const start = reader.skipBlanks();
      const [bare] = reader.accept(BARE) ?? [];
      this.values.set(name, bare === undefined ? reader.expression() : code(reader.since(start), quoted(bare)));
    }
  }

  /** Leaves it out of `rest`. */
  take(name: string): Code | undefined {
    const value = this.values.get(name);
    this.values.delete(name);
    return value;
  }

  /** For one that names a variable or a block. */
  takeName(name: string): string | undefined {
    const value = this.take(name);
    // Smarty 2 also takes `item=$row`.
    const [first] = value?.parts ?? [];
    const written = literalOf(value) ?? (name === 'item' && typeof first === 'string' ? first.slice(1) : undefined);
    return written?.replace(/\W|^(?=\d)/g, '_');
  }

  takeVariable(name: string): string | undefined {
    const variable = this.takeName(name);
    return variable ? variableNamed(variable) : undefined;
  }

  get entries(): [string, Code][] {
    return [...this.values];
  }

  /** As an array. */
  rest(span: Span): Code {
    const items = this.entries.map(([name, value]) => code(value.span, `${quoted(name)}=>`, value));
    return code(span, '[', ...separated(items), ']');
  }
}
