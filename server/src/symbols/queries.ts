/* Remembered look-ups. Each knows the index entries that it consulted, found or not, and is redone when one changes. */
import { sameData } from './same-data';

export class Query<Result> {
  value!: Result;
  /** Whenever the answer changes, it becomes higher than any query's has been. */
  revision = 0;

  constructor(readonly compute: () => Result) {}
}

/** A name in an index, or a query that another is built on. */
type Entry = string | Query<unknown>;

export class Queries {
  private readonly byKind = new Map<string, Map<string, Map<string, Query<unknown>>>>();
  private readonly byEntry = new Map<Entry, Set<Query<unknown>>>();
  private readonly stale = new Set<Query<unknown>>();
  private revisions = 0;
  private running: Query<unknown> | undefined;

  find(kind: string, subject: string, detail: string): Query<unknown> | undefined {
    return this.byKind.get(kind)?.get(detail)?.get(subject);
  }

  /** Equal keys must come with equivalent computations. A key is in parts, so that none need be concatenated. */
  get<Result>(kind: string, subject: string, detail: string, compute: () => Result): Query<Result> {
    const known = this.find(kind, subject, detail);
    if (known) return known as Query<Result>;
    const query = new Query(compute);
    query.value = this.run(query);
    const byDetail = this.byKind.get(kind) ?? new Map<string, Map<string, Query<unknown>>>();
    this.byKind.set(
      kind,
      byDetail.set(detail, (byDetail.get(detail) ?? new Map<string, Query<unknown>>()).set(subject, query)),
    );
    return query;
  }

  /** The answer as of now, without waiting for `refresh`. For a query that no analysis depends on directly. */
  current<Result>(kind: string, subject: string, compute: () => Result): Result {
    const query = this.get(kind, subject, '', compute);
    this.consulted(query);
    if (this.stale.delete(query)) query.value = this.run(query);
    return query.value;
  }

  consulted(entry: Entry): void {
    if (!this.running) return;
    const queries = this.byEntry.get(entry);
    if (queries) queries.add(this.running);
    else this.byEntry.set(entry, new Set([this.running]));
  }

  changed(entry: Entry): void {
    const queries = this.byEntry.get(entry);
    this.byEntry.delete(entry);
    for (const query of queries ?? []) {
      this.stale.add(query);
      this.changed(query);
    }
  }

  /** Returns the queries whose answers are now different. */
  refresh(): Query<unknown>[] {
    const different = [...this.stale].filter((query) => {
      if (!this.stale.delete(query)) return false;
      const value = this.run(query);
      if (sameData(value, query.value)) return false;
      query.value = value;
      query.revision = ++this.revisions;
      return true;
    });
    return different;
  }

  private run<Result>(query: Query<Result>): Result {
    const outer = this.running;
    this.running = query;
    try {
      return query.compute();
    } finally {
      this.running = outer;
    }
  }
}
