/* Whether a callee reads a part of an argument at all. If not, the solver need not enter it. */
import { THIS, type Origin } from '../domain/origin';
import { propertyIn } from '../graph/cells';
import type { Callee } from '../graph/flow-graph';
import type { Path, PathStep } from '../graph/paths';
import { readAlong, without } from './matching';
import type { Linker, Routine } from './routine';

export class Reads {
  constructor(
    private readonly whole: Path,
    private readonly linker: Linker,
    private readonly routineOf: (callee: Callee) => Routine | undefined,
  ) {}

  /** False if the function, and all that it hands the input to, only read other parts of it. Most methods read few properties. */
  mayRead(start: Routine, startRoot: Origin, head: PathStep | undefined): boolean {
    if (head?.is !== 'field' && head?.is !== 'key') return start.edges.has(startRoot);
    return start.readsAt(startRoot).get(head) ?? this.searchForRead(start, startRoot, head);
  }

  /** A call that may run the methods of many classes passes its object to all of them. */
  private mayHave({ callee }: Routine, head: PathStep): boolean {
    const cells = head.is === 'field' ? head.cells : [];
    return cells.length === 0 || cells.some((cell) => this.linker.mayRunOn(callee, propertyIn(cell)?.owner ?? ''));
  }

  private searchForRead(start: Routine, startRoot: Origin, head: PathStep): boolean {
    const path = this.whole.under(head);
    const pending = [[start, startRoot] as const];
    const seen = new Set([start.readsAt(startRoot)]);
    const isRead = (): boolean => {
      for (const [routine, root] of pending) {
        if (root === THIS && !this.mayHave(routine, head)) continue;
        for (const { wire, read } of routine.edgesFor(root, head)) {
          const { to, write, only } = wire;
          if (!readAlong(path, read, this.whole, false) || (read.length === 0 && only && !without(path, only)))
            continue;
          if (read.length > 0 || write.length > 0 || to.is !== 'argument') return true;
          const callee = this.routineOf(to.call.callee);
          const reads = callee?.readsAt(to.root);
          if (reads?.get(head)) return true;
          if (callee && reads && !reads.has(head) && !seen.has(reads) && seen.add(reads))
            pending.push([callee, to.root]);
        }
      }
      return false;
    };
    const result = isRead();
    for (const reads of result ? [start.readsAt(startRoot)] : seen) reads.set(head, result);
    return result;
  }
}
