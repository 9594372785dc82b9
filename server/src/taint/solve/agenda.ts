/** A queue that gives the items of the lowest rank first, and those in the order in which they came. */
export class Agenda<Item> {
  private readonly ranks: { waiting: Item[]; due: Item[] }[];
  /** No rank below it has an item. */
  private lowest = 0;

  constructor(highestRank: number) {
    this.ranks = Array.from({ length: highestRank + 1 }, () => ({ waiting: [], due: [] }));
  }

  get isEmpty(): boolean {
    return this.ranks.every(({ waiting, due }) => waiting.length + due.length === 0);
  }

  add(rank: number, item: Item): void {
    this.ranks[rank]?.waiting.push(item);
    this.lowest = Math.min(this.lowest, rank);
  }

  next(belowRank = Infinity): Item | undefined {
    for (; this.lowest < belowRank; this.lowest++) {
      const rank = this.ranks[this.lowest];
      if (!rank) break;
      if (rank.due.length === 0 && rank.waiting.length > 0)
        [rank.due, rank.waiting] = [rank.waiting.reverse(), rank.due];
      if (rank.due.length > 0) return rank.due.pop();
    }
    return undefined;
  }
}
