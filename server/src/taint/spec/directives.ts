/* The words of annotations, such as `exec_html` and `array_ok`. */
import { closest } from 'fastest-levenshtein';
import { FLAG_MEANINGS, PREFIX_MEANINGS, TYPES } from './directive-words';
import { keeping, type Flow } from '../domain/flow';
import { Kind } from '../domain/kinds';

export interface Directives {
  /** The value must not be dangerous for these. */
  readonly sinks: Kind;
  /** It is used as MediaWiki's query conditions: raw under numeric keys, escaped under others. */
  readonly sinksConditions: boolean;
  /** For a parameter, how it reaches the result. For the result, what it is. */
  readonly flow: Flow;
  /** The result is dangerous for these whatever the argument is. */
  readonly adds: Kind;
  /** The argument is safe for these if the result is true. */
  readonly validates: Kind;
  /** The argument is safe for these if the function returns at all. */
  readonly asserts: Kind;
  readonly arrayOk: boolean;
  /** What the body shows counts as well. */
  readonly allowsOverride: boolean;
}

export class Vocabulary {
  readonly words: readonly string[];
  private readonly types: ReadonlyMap<string, Kind>;

  /** `meansEntities`: what makes a text safe for HTML is taken to write entities, which must happen only once. */
  constructor(
    added: readonly { readonly name: string; readonly kind: Kind }[] = [],
    private readonly meansEntities = false,
  ) {
    this.types = new Map([...added.map(({ name, kind }) => [name.toLowerCase(), kind] as const), ...TYPES]);
    this.words = [
      ...[...PREFIX_MEANINGS.keys()].flatMap((prefix) => [...this.types.keys()].map((type) => prefix + type)),
      ...FLAG_MEANINGS.keys(),
    ];
  }

  kindNamed(name: string): Kind | undefined {
    return this.types.get(name);
  }

  /** The valid words of a list, which ends at the first word that no comma follows: the rest is prose. */
  split(list: string, isResult: boolean, errors: string[]): string[] {
    const words =
      /^\w+(?:\s*,\s*\w+)*/
        .exec(list)?.[0]
        .toLowerCase()
        .split(/\s*,\s*/) ?? [];
    if (words.length === 0)
      errors.push(`@${isResult ? 'return' : 'param'}-taint needs a taint type, such as "none" or "tainted".`);
    return words.filter((word) => {
      if (!this.words.includes(word)) {
        errors.push(`"${word}" is not a taint type. Did you mean "${closest(word, this.words)}"?`);
      } else if (isResult && word.startsWith('exec_')) {
        errors.push(`A result cannot be a sink. Did you mean "${word.slice(5)}", or "@param-taint $name ${word}"?`);
      } else if (isResult && /^(?:validates|asserts)_/.test(word)) {
        errors.push(`"${word}" belongs to the parameter that is checked.`);
      } else return true;
      return false;
    });
  }

  read(words: readonly string[], isResult: boolean): Directives {
    const named = (prefix: string, ...except: readonly string[]): Kind =>
      words.reduce((kinds, word) => {
        const type = word.startsWith(prefix) ? word.slice(prefix.length) : '';
        return except.includes(type) ? kinds : kinds | (this.types.get(type) ?? Kind.None);
      }, Kind.None);
    const escaped = named('escapes_') | named('onlysafefor_');
    const escapesHtml = this.meansEntities && words.includes('escapes_html');
    const kept = (named('') | (escaped ? Kind.Tainted & ~escaped : Kind.None)) & (isResult ? ~Kind.Marked : Kind.All);
    // Text that passes unchanged is still escaped if it was before.
    const keepsEscaping = !isResult && kept & Kind.Html ? Kind.Escaped : Kind.None;
    return {
      // `exec_tainted` means what it does to phan-taint-check, so that its suppressions still suffice.
      sinks:
        named('exec_', 'sql_numkey', 'tainted') |
        (words.includes('exec_tainted') ? Kind.Classic : Kind.None) |
        (escapesHtml ? Kind.Escaped : Kind.None) |
        (words.includes('raw_param') ? named('') & ~Kind.Marked : Kind.None),
      sinksConditions: words.includes('exec_sql_numkey'),
      flow: { ...keeping(kept | keepsEscaping), escaped },
      adds: escapesHtml || (this.meansEntities && words.includes('onlysafefor_html')) ? Kind.Escaped : Kind.None,
      validates: named('validates_'),
      asserts: named('asserts_'),
      arrayOk: words.includes('array_ok'),
      allowsOverride: words.includes('allow_override'),
    };
  }
}
