/* Hands out the bits of `Kind.Added`. */
import { Kind } from '../taint/domain/kinds';
import type { AddedKind, DefineKind, Model, RuleModel } from '../taint/spec/model';

const FIRST: Kind = Kind.Added & -Kind.Added;
export const MAX_ADDED_KINDS = Math.log2(Kind.Added / FIRST + 1);

export class AddedKinds {
  private readonly kinds: (AddedKind & RuleModel)[] = [];

  readonly define: DefineKind = (definition) => {
    if (typeof definition.name !== 'string' || typeof definition.rule !== 'string')
      throw new TypeError('a kind needs a "name" and a "rule"');
    const known = this.kinds.find(({ name }) => name === definition.name);
    if (known) return known.kind;
    if (this.kinds.length === MAX_ADDED_KINDS) throw new RangeError(`at most ${MAX_ADDED_KINDS} kinds can be added`);
    const kind: Kind = FIRST << this.kinds.length;
    this.kinds.push({ ...definition, kind });
    return kind;
  };

  get model(): Model {
    return { kinds: this.kinds, rules: Object.fromEntries(this.kinds.map((each) => [each.rule, each])) };
  }
}
