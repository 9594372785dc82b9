import type { Queries } from './queries';

const NONE: readonly never[] = [];

/** Items by name, kept in the order of their files' paths so that no answer depends on the order of loading. */
export class NameIndex<Item extends { readonly path: string }> {
  private readonly items = new Map<string, Item[]>();

  constructor(
    private readonly prefix: string,
    private readonly queries: Queries,
  ) {}

  get(name: string): readonly Item[] {
    this.queries.consulted(this.prefix + name);
    return this.items.get(name) ?? NONE;
  }

  add(name: string, item: Item): void {
    const items = this.items.get(name) ?? [];
    let position = items.length;
    while (position > 0 && (items[position - 1]?.path ?? '') > item.path) position--;
    items.splice(position, 0, item);
    this.items.set(name, items);
    this.queries.changed(this.prefix + name);
  }

  remove(name: string, path: string): void {
    const rest = this.items.get(name)?.filter((item) => item.path !== path) ?? [];
    if (rest.length > 0) this.items.set(name, rest);
    else this.items.delete(name);
    this.queries.changed(this.prefix + name);
  }
}
