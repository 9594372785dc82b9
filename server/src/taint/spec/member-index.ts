/* Finds entries by names such as `function`, `Class::method`, `Class::$property` and `$variable`. */

export type Member = 'function' | 'method' | 'property' | 'variable';

interface Indexed<Entry> {
  /** In lower case: the class, or a function's whole name. */
  readonly owner: string;
  readonly entry: Entry;
}

/** A name without a namespace matches in any. */
export function isNamed(name: string, owner: string): boolean {
  return name === owner || (!owner.includes('\\') && name.endsWith(`\\${owner}`));
}

/** Stands for the class of an object of which none is known. */
export const UNKNOWN_CLASS = '?';

export function partsOf(written: string): [owner: string, member: string | undefined] {
  const [owner = '', member] = written.replace(/^\\|\(\)$/g, '').split('::');
  return [owner, member];
}

export class MemberIndex<Entry> {
  private readonly byMember = new Map<Member, Map<string, Indexed<Entry>[]>>();

  add(written: string, entry: Entry): void {
    const [owner, name] = partsOf(written);
    const isVariable = (name ?? owner).startsWith('$');
    const member = name === undefined ? (isVariable ? 'variable' : 'function') : isVariable ? 'property' : 'method';
    const key = keyOf(member, (name ?? owner).slice(Number(isVariable)));
    const entries = this.byMember.get(member) ?? new Map<string, Indexed<Entry>[]>();
    entries.set(key, [...(entries.get(key) ?? []), { owner: owner.toLowerCase(), entry }]);
    this.byMember.set(member, entries);
  }

  has(member: Member, name: string): boolean {
    return this.byMember.get(member)?.has(keyOf(member, name)) ?? false;
  }

  /** `owners` are classes or, for a function, the names that it may have. */
  find(member: Member, name: string, owners: readonly string[] = []): Entry[] {
    const matches = ({ owner }: Indexed<Entry>): boolean =>
      member === 'variable' || owners.some((each) => isNamed(each.toLowerCase(), owner));
    return (this.byMember.get(member)?.get(keyOf(member, name)) ?? []).filter(matches).map(({ entry }) => entry);
  }
}

function keyOf(member: Member, name: string): string {
  const isCaseSensitive = member === 'variable' || member === 'property';
  return isCaseSensitive ? name : name.slice(name.lastIndexOf('\\') + 1).toLowerCase();
}
