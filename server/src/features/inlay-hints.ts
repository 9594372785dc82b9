/* Marks each variable at the place where it is given untrusted input. */
import { spanOf, type Span } from '../syntax/ir';
import { expressionsIn } from '../syntax/walk';
import type { Codebase } from '../taint/codebase';
import { Kind } from '../taint/domain/kinds';
import { dangerOf } from '../taint/domain/taint';
import { usesOf } from './wording';

export interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
}

const COMMON = Kind.Html | Kind.Sql | Kind.Shell;

export function hintsIn(codebase: Codebase, path: string, { start, end }: Span): Hint[] {
  const functions = codebase.roleOf(path) === 'own' ? [...(codebase.symbolsOf(path)?.functions.values() ?? [])] : [];
  return functions
    .filter(({ layout }) => layout.start <= end && start <= layout.end)
    .flatMap((fn) => {
      const assigned = expressionsIn(fn.body).flatMap((each) => (each.op === 'assign' ? each.target.at : []));
      return [...fn.signature.parameters.keys(), ...assigned].flatMap((site) => {
        const offset = spanOf(fn.layout, site).end;
        const danger =
          offset < start || offset > end ? Kind.None : dangerOf(codebase.tracer.taintsAt(fn, site)) & COMMON;
        const label = danger === COMMON ? 'tainted' : `tainted for ${usesOf(danger)}`;
        return danger ? [{ offset, label, tooltip: `Untrusted input that is dangerous for ${usesOf(danger)}` }] : [];
      });
    });
}
