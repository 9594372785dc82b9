import type { Kind } from '../domain/kinds';
import type { Taint } from '../domain/taint';

/** Remembers an answer about a taint, since many traces share their way. */
export class Memo<Answer> {
  private readonly answers = new Map<Kind, Map<Taint, Answer>>();

  constructor(private readonly compute: (taint: Taint, kind: Kind) => Answer) {}

  get(taint: Taint, kind: Kind): Answer {
    let ofKind = this.answers.get(kind);
    if (!ofKind) this.answers.set(kind, (ofKind = new Map<Taint, Answer>()));
    let answer = ofKind.get(taint);
    if (answer === undefined) ofKind.set(taint, (answer = this.compute(taint, kind)));
    return answer;
  }

  clear(): void {
    this.answers.clear();
  }
}
