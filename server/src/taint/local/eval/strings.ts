/* Values as text. */
import type { Site } from '../../../syntax/ir';
import { Type, type DeclaredType } from '../../../syntax/types';
import { Context } from '../../contexts/context';
import { Closing, CLOSING } from '../../contexts/quotes';
import { NOWHERE, placesOf, Variant } from '../../contexts/variants';
import { spend } from '../../domain/budget';
import { ContextMap } from '../../domain/context-map';
import { keeping } from '../../domain/flow';
import { Kind } from '../../domain/kinds';
import { modify } from '../../domain/operations';
import { OWN_TEXT, TEXT } from '../../domain/origin';
import { ownText } from '../../domain/parts';
import { concatenate } from '../../domain/scalars';
import { endedWith } from '../../domain/suffixes';
import { behind, carry, filterTaints, joinTaints, mapTaints, project, Taint, type Taints } from '../../domain/taint';
import { appendText, asPrefix, EMPTY_TEXT, stateAfter, type Text } from '../../domain/text';
import { flatten } from '../../domain/traverse';
import { classKey, constant, ofType, scalarText, SHARED_OBJECT, textOf, type Value } from '../../domain/value';
import { callMethod } from '../calls/dispatch';
import { hasMethod } from '../calls/targets';
import type { Frame } from '../frame';
import { isDeclared } from '../lookups';
import { objectSlot } from '../state/object-slots';

/** Objects can hold each other in a circle. */
const MAX_CONVERSION_DEPTH = 2;

export const EMPTY_STRING = constant('');

export function textTaints(frame: Frame, value: Value, site: Site): Taints {
  if (!value.shape && value.classes.length === 0 && value.objects.length === 0)
    return project(value.taints, value.type & Type.Array ? TEXT : OWN_TEXT);
  return deepText(frame, value, site, []);
}

/** The text of objects' fields, by depth of conversion and by object. Many parts of a value may hold the same object. */
type FieldTexts = Map<number, Taints>[];

function deepText(frame: Frame, value: Value, site: Site, known: FieldTexts): Taints {
  return flatten(value, (part) =>
    part.classes.length + part.objects.length === 0
      ? ownText(part)
      : objectText(frame, part, site, part === value, known),
  );
}

function fieldText(frame: Frame, id: number, site: Site, known: FieldTexts): Taints {
  const texts = (known[frame.control.conversionDepth] ??= new Map<number, Taints>());
  let text = texts.get(id);
  if (!text) {
    const object = frame.state.get(objectSlot(frame, id));
    const fields = modify(object, {
      classes: [],
      taints: filterTaints(object.taints, ({ origin }) => !origin.isInput),
    });
    texts.set(id, (text = deepText(frame, fields, site, known)));
  }
  return text;
}

/** PHP converts an object where a string is declared. */
export function coerced(frame: Frame, value: Value, type: DeclaredType | undefined, site: Site): Value {
  const isConverted =
    value.type === Type.Object &&
    type !== undefined &&
    (type.bits & (Type.String | Type.Object)) === Type.String.valueOf() &&
    hasMethod(frame, value, '__toString');
  return isConverted ? ofType(Type.String, textTaints(frame, value, site)) : value;
}

function objectText(frame: Frame, object: Value, site: Site, isWhole: boolean, known: FieldTexts): Taints {
  const isKnownObject = (object.type & ~Type.Inert) === Type.Object && object.classes.length > 0;
  const describesItself = isKnownObject && object.classes.every((entry) => isDeclared(frame, classKey(entry)));
  let taints = describesItself ? filterTaints(object.taints, ({ origin }) => !origin.isExact) : ownText(object);
  if (frame.control.conversionDepth >= MAX_CONVERSION_DEPTH) return taints;
  frame.control.conversionDepth++;
  if (hasMethod(frame, object, '__toString')) {
    const text = flatten(callMethod(frame, object, '__toString', [], site));
    // In an array, or where a string is possible too, it is most likely never converted.
    taints = joinTaints(
      taints,
      isWhole && isKnownObject && object.classes.length === 1 ? text : carry(text, keeping(Kind.Tainted)),
    );
  } else if (!describesItself || frame.control.conversionDepth === 1) {
    spend(object.objects.length);
    for (const id of object.objects)
      if (id !== SHARED_OBJECT) taints = joinTaints(taints, fieldText(frame, id, site, known));
  }
  frame.control.conversionDepth--;
  return taints;
}

export function append(frame: Frame, left: Value, right: Value, site: Site): Value {
  const known = concatenate(left, right);
  if (known.constants) return known;
  const before = textOf(left);
  const added = without(textTaints(frame, right, site), before === EMPTY_TEXT ? Kind.None : Kind.Setting);
  const own = textTaints(frame, left, site);
  const isFollowed = own.length > 0 && followsString(before, textOf(right), added);
  const taints = joinTaints(
    own.length > 0 ? endedWith(textOf(right), without(isFollowed ? behind(FOLLOWED, own) : own, endedBy(right))) : own,
    added.length > 0 ? behind(asPrefix(before), added) : added,
  );
  return modify(ofType(Type.String), { taints, text: appendText(before, textOf(right)) });
}

/** In standard SQL, no backslash leaves a string open. */
const FOLLOWED = ContextMap.byVariant((context, variant) => {
  const isOpen = context & Context.Sql && variant !== Variant.StandardSql;
  return placesOf(context, variant) | (isOpen ? placesOf(context, Variant.Followed) : NOWHERE);
});

/** Whether input is appended behind a string of the text, which has ended in something unknown. */
function followsString(before: Text, after: Text, added: Taints): boolean {
  const state: Closing = stateAfter(before, CLOSING);
  const closing: Closing = state === Closing.AfterUnknown ? stateAfter(after, CLOSING, Closing.Deciding) : state;
  return closing === Closing.Closed && added.some(({ kinds, escaped }) => (kinds | escaped) & Kind.Sql);
}

/** What stands before a slash, a last dot or an extension that no server runs does not pick the extension. */
const EXTENSION = /\/|\.(?!ph(?:p|tml|ar))\w*$/i;

/** The dangers of a name that a fixed end takes away. Any start takes away that of a setting's name. */
function endedBy({ constants }: Value): Kind {
  const ends = (pattern: RegExp): boolean => constants?.every((each) => pattern.test(scalarText(each))) === true;
  return (ends(EXTENSION) ? Kind.Upload : Kind.None) | (ends(/^[\w.:-]+$/) ? Kind.Setting : Kind.None);
}

function without(taints: Taints, kinds: Kind): Taints {
  if (!taints.some((taint) => (taint.kinds | taint.escaped) & kinds)) return taints;
  return mapTaints(taints, (taint) => {
    const { origin, restored, contexts, guesses, cause } = taint;
    const [left, escaped] = [taint.kinds & ~kinds, taint.escaped & ~kinds];
    return left | escaped ? new Taint(origin, left, escaped, restored & ~kinds, contexts, guesses, cause) : undefined;
  });
}
