/* Parts of a value that no key reaches and that are not in its text, such as a generator's result. They travel as callables do. */
import { MAX_DEPTH } from '../limits';
import { modify } from './operations';
import { ENCODED_TEXT } from './text';
import { truncate } from './traverse';
import type { Callable, Value } from './value';

const MARK = '{hidden}';

export function withHidden(value: Value, name: string, part: Value): Value {
  const others = value.callables.filter(({ target }) => target !== MARK + name);
  const callables = [...others, { target: MARK + name, bound: truncate(part, MAX_DEPTH - 1) }];
  return modify(value, { callables: callables.sort((a, b) => (a.target < b.target ? -1 : 1)) });
}

export function hiddenPart({ callables }: Value, name: string): Value | undefined {
  return callables.length > 0 ? callables.find(({ target }) => target === MARK + name)?.bound : undefined;
}

export function isHidden({ target }: Callable): boolean {
  return target.startsWith(MARK);
}

/** The text of `original` in a format that keeps its structure, such as JSON. */
export function encoded(text: Value, original: Value): Value {
  return withHidden(modify(text, { text: ENCODED_TEXT }), 'original', original);
}

/** What a text was encoded from, if it surely is such a text. */
export function decoded(text: Value): Value | undefined {
  return text.text === ENCODED_TEXT ? hiddenPart(text, 'original') : undefined;
}
