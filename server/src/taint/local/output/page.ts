/* What is known of the response, besides the printed text that the state holds. */
import type { Expression, Scalar } from '../../../syntax/ir';
import type { Origin } from '../../domain/origin';
import type { Value } from '../../domain/value';

export interface Choice {
  readonly subject: Expression;
  readonly scalar: Scalar;
}

export class Page {
  /** The variables that have decided on another content than HTML, with the values that they had. */
  contentSwitches: Map<number, Value> | undefined;
  /** By depth of buffer: the reports that are due if it is sent. */
  readonly heldOutput = new Map<number, readonly (() => void)[]>();
  /** The parameters that it prints as they are. */
  readonly printedRaw = new Set<Origin>();
  /** It says itself that its output is HTML. */
  startsPage = false;
  /** On some path, it has told the browser to save the response. */
  sendsDownload = false;
  /** The comparisons under which it has sent another content than HTML. */
  contentChoices: Choice[] | undefined;
}
