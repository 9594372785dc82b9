/* What a statement does, as plain data. */
import type { KeyPattern } from '../../plugin';
import type { Selected } from './statements';

export type Plan =
  /** A table that may be one of several has `|` between their keys. */
  | { readonly is: 'read'; readonly selected: readonly Selected[] }
  | {
      readonly is: 'write';
      readonly tables: readonly KeyPattern[];
      readonly bound: readonly (readonly [mark: string, column: string])[];
    };
