/* Replacing plain text, which may escape it, filter it or fill in a template. */
import {
  constant,
  each,
  elementsOf,
  escaping,
  isDefinite,
  join,
  Kind,
  knownElements,
  mapElements,
  MOVED,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  tupleOf,
  Type,
  type Call,
  type Guard,
  type Model,
  type Value,
} from '../../plugin';
import { literalList, positional } from './arrays';
import { afterReplacing, asTextOf, through, withoutParts } from './characters';
import { formLacking, withForm } from './forms';

/** Replaces in a string, or in each string of an array. */
export function replaceIn(call: Call, subject: Value, replacement: Value): Value {
  const replaced = (text: Value): Value => join(call.text(text), call.text(replacement, MOVED));
  if (subject.type === Type.Array) return mapElements(subject, replaced);
  return asTextOf(subject, replaced(subject));
}

function filtered(
  call: Call,
  subject: Value,
  searched: readonly string[] | undefined,
  replacements: readonly string[] | undefined,
): Value {
  // A replacement that is not known is taken not to put back what it replaces.
  const flows = !searched ? [] : replacements ? afterReplacing(searched, replacements) : withoutParts(searched);
  const isRemoved = searched?.includes('\\') === true && replacements?.every((text) => !text.includes('\\')) === true;
  const change = (text: Value): Value => withForm(through(call, ...flows)(text), formLacking(isRemoved ? ['\\'] : []));
  return subject.type === Type.Array && flows.length > 0 ? mapElements(subject, change) : change(subject);
}

/** A known text with each placeholder replaced by the value at its index, so that each value has its own place. */
function filledIn(
  call: Call,
  subject: Value,
  placeholders: readonly string[] | undefined,
  values: readonly Value[] | undefined,
): Value | undefined {
  const template = onlyConstant(subject);
  if (
    typeof template !== 'string' ||
    !placeholders ||
    placeholders.length !== values?.length ||
    placeholders.includes('')
  )
    return undefined;
  const fill = (text: string, index: number): Value[] => {
    const [placeholder, value] = [placeholders[index], values[index]];
    if (placeholder === undefined || !value) return [constant(text)];
    return text.split(placeholder).flatMap((piece, at) => [...(at > 0 ? [value] : []), ...fill(piece, index + 1)]);
  };
  return call.concat(fill(template, 0));
}

function strReplace(call: Call): Value {
  const [search, replacement, subject] = [call.arg(0), call.arg(1), call.arg(2)];
  const values = replacement.type === Type.Array ? positional(replacement) : [replacement];
  const whole = filledIn(call, subject, literalList(search), values);
  if (whole) return whole;
  // One of several quotes, each with its escape: which it is, the text around it decides too.
  const quotes = stringsOf(search);
  if (
    quotes.length > 1 &&
    quotes.every(
      (quote) =>
        /^['"`]$/.test(quote) && stringsOf(replacement).some((text) => text.length === 2 && text.endsWith(quote)),
    )
  )
    return call.text(subject, escaping(Kind.Sql));
  const listed = literalList(replacement);
  // Past the end of a list of replacements, PHP puts nothing.
  const replacements = listed && replacement.type === Type.Array ? [...listed, ''] : listed;
  // What replaces the start of an attribute stands in a tag.
  const isInTag = replacement.type === Type.String && /^\s*[\w-]+=["']/.test(String(onlyConstant(search)));
  const placed = isInTag && someTaint(replacement) ? call.concat([constant('<p '), replacement]) : replacement;
  return replaceIn(call, filtered(call, subject, literalList(search), replacements), placed);
}

function strtr(call: Call): Value {
  if (call.args.length > 2) {
    const [from, to] = [call.arg(1), call.arg(2)].map((value) => literalList(value)?.flatMap((text) => [...text]));
    return replaceIn(call, filtered(call, call.arg(0), from?.slice(0, to?.length), to), call.arg(2));
  }
  const pairs = call.arg(1);
  // All are replaced at once, which is as if the backslashes came first.
  const searched = [...shapeOf(pairs).known]
    .flatMap(([key, part]) => (isDefinite(part) ? [key] : []))
    .sort((a, b) => Number(b === '\\') - Number(a === '\\'));
  const replacements = literalList(tupleOf(searched.map((key) => partAt(pairs, key))));
  // The longest key wins.
  const keys = [...searched].sort((a, b) => b.length - a.length);
  const whole =
    knownElements(pairs) &&
    filledIn(
      call,
      call.arg(0),
      keys,
      keys.map((key) => partAt(pairs, key)),
    );
  return whole ?? replaceIn(call, filtered(call, call.arg(0), searched, replacements), elementsOf(pairs));
}

/** `ctype_alnum(str_replace('-', '', $id))` shows as much of `$id`, if what was taken out is harmless. */
function removalGuard(call: Call): Guard | undefined {
  const isHarmless =
    onlyConstant(call.arg(1)) === '' && literalList(call.arg(0))?.every((text) => /^[\w.-]*$/.test(text));
  if (!isHarmless || !someTaint(call.arg(2))) return undefined;
  return { position: 2, whenChecked: (_, checked) => call.text(checked) };
}

export const replacing: Model = {
  functions: {
    ...each('str_replace str_ireplace', { evaluate: strReplace, guard: removalGuard }),
    strtr: { evaluate: strtr },
  },
};
