/* Entities leave backslashes, so input in one string of a script can turn input in the next into code. It takes both. */
import { spanOf, type Span } from '../syntax/ir';
import type { Codebase } from '../taint/codebase';
import { Context } from '../taint/contexts/context';
import { NOWHERE, placesOf, Variant } from '../taint/contexts/variants';
import { Kind } from '../taint/domain/kinds';
import type { Taint } from '../taint/domain/taint';
import { flatten } from '../taint/domain/traverse';
import type { Event } from '../taint/trace/cause';
import type { Trace } from '../taint/trace/tracer';

/** What follows a value that ends a string: the quote, after the end of a tag or the start of a literal, or the next argument. */
const AFTER_VALUE = /\s*(?:,|(?:;?\s*\?>|-?\}\}|\})?(?:\s*\.\s*["'])?\\?["'])/y;

/** A text is dangerous there just if it can end in a backslash of its own. */
const LAST_BACKSLASH = placesOf(Context.SqlSingleQuoted, Variant.Followed);

interface Input extends Span {
  readonly mayEndInBackslash: boolean;
}

/** Whether some step of the trace has one input at the end of a string, and another after it. */
export function hasEarlierString(codebase: Codebase, trace: Trace): boolean {
  return trace.events.some((event) => {
    const { text } = codebase.source(event.fn.path);
    const inputs = inputsAround(codebase, event, trace);
    return inputs.some(({ end, mayEndInBackslash }) => {
      AFTER_VALUE.lastIndex = end;
      return mayEndInBackslash && AFTER_VALUE.test(text) && inputs.some(({ start }) => start >= end);
    });
  });
}

/** The expressions on a step's lines whose input is escaped, but not for a script. */
function inputsAround(codebase: Codebase, { fn, site }: Event, trace: Trace): Input[] {
  const { tracer } = codebase;
  const source = codebase.source(fn.path);
  const step = spanOf(fn.layout, site);
  const [first, last] = [source.lineAt(step.start), source.lineAt(step.end)];
  const isEscapedInput = ({ origin, escaped, contexts }: Taint): boolean =>
    (escaped & Kind.Html) !== 0 &&
    contexts.landsIn(Context.ScriptCode) !== Context.None &&
    (origin.isSource || (origin.kind === 'variable' && isGivenInput(codebase, trace, origin.root.name)));
  return [...tracer.explain(fn).output.values.keys()].flatMap((each) => {
    const span = spanOf(fn.layout, each);
    const isNear = source.lineAt(span.end) >= first && source.lineAt(span.start) <= last;
    const taints = isNear ? tracer.taintsAt(fn, each).filter(isEscapedInput) : [];
    const mayEndInBackslash = taints.some(({ contexts }) => contexts.landsAt(LAST_BACKSLASH) !== NOWHERE);
    return taints.length > 0 ? [{ ...span, mayEndInBackslash }] : [];
  });
}

/** The solver does not enter a template with a variable that is harmless by itself, so this asks those who render it. */
function isGivenInput({ tracer }: Codebase, { events }: Trace, variable: string): boolean {
  return [...new Set(events.map(({ fn }) => fn))].some((fn) =>
    [...tracer.explain(fn).output.values.values()].some(({ shape }) => {
      const item = shape?.known.get(variable);
      return (
        item &&
        tracer.values.resolved(fn, flatten(item)).some(({ origin, kinds }) => origin.isSource && kinds & Kind.Html)
      );
    }),
  );
}
