/* What checks have shown of a text, where it takes several to make it safe. A note counts only if every path has made it. */
import { modify } from './operations';
import { textWithNotes } from './text';
import { textOf, type Value } from './value';

export function notesOn({ text }: Value): number {
  return text?.notes ?? 0;
}

export function withNotes(value: Value, notes: number): Value {
  return notes & ~notesOn(value) ? modify(value, { text: textWithNotes(textOf(value), notes) }) : value;
}
