/** A queue that gives the items of the lowest rank first, and those in the order in which they came. */
export class Agenda<Item> {
  private readonly ranks: { waiting: Item[]; due: Item[] }[];

  constructor(highestRank: number) {
    this.ranks = Array.from({ length: highestRank + 1 }, () => ({ waiting: [], due: [] }));
  }

  add(rank: number, item: Item): void {
    this.ranks[rank]?.waiting.push(item);
  }

  next(): Item | undefined {
    for (const rank of this.ranks) {
      if (rank.due.length === 0 && rank.waiting.length > 0)
        [rank.due, rank.waiting] = [rank.waiting.reverse(), rank.due];
      if (rank.due.length > 0) return rank.due.pop();
    }
    return undefined;
  }
}
