/*
 * Facts without the objects and properties that they describe. Nodes carry all the taint, so no flow is lost. What a caller
 * does to an object in them, it does to any of its class.
 */
import { elementsOf, mapOf } from '../../domain/arrays';
import { uncounted } from '../../domain/budget';
import { modify } from '../../domain/operations';
import type { Origin } from '../../domain/origin';
import { forEachPart } from '../../domain/parts';
import { joinTaints, NO_TAINTS } from '../../domain/taint';
import { mapParts } from '../../domain/traverse';
import { NOTHING, SHARED_OBJECT, UNKNOWN, weightOf, type Value } from '../../domain/value';
import { holdsCode, ANY_FIELD, textMarks, USUAL_FACTS, type CallFacts } from './facts';

const ANY_OBJECT = [SHARED_OBJECT];
const outlines = new WeakMap<CallFacts, CallFacts>();

/** How much a caller has to do for the objects in them. */
export function objectWeightOf({ fields, objects }: CallFacts): number {
  let weight = 0;
  for (const value of [...fields.values(), ...objects]) weight += weightOf(value);
  return weight;
}

export function outlineOf(facts: CallFacts): CallFacts {
  let outline = outlines.get(facts);
  if (!outline) outlines.set(facts, (outline = uncounted(() => withoutObjects(facts))));
  return outline;
}

function withoutObjects(facts: CallFacts): CallFacts {
  const fields = new Map<Origin, Value>();
  for (const [{ root }] of facts.fields)
    fields.set(root, modify(ANY_FIELD, { classes: facts.fields.get(root)?.classes }));
  return {
    ...facts,
    result: outlined(facts.result),
    assigned: new Map([...facts.assigned].map(([origin, value]) => [origin, outlined(value)])),
    fields,
    objects: USUAL_FACTS.objects,
  };
}

function outlined(value: Value): Value {
  if (!holdsCode(value)) return value;
  let taints = joinTaints(value.taints, USUAL_FACTS.result.taints);
  forEachPart(value, (part) => void (part !== value && (taints = joinTaints(taints, textMarks(part.taints)))));
  const { classes, callables } = value.shape ? elementsOf(modify(value, { taints: NO_TAINTS })) : NOTHING;
  const elements = modify(UNKNOWN, { classes, callables: withOutlinedCaptures(callables) });
  return modify(value, {
    taints,
    objects: value.objects.length > 0 ? ANY_OBJECT : value.objects,
    callables: withOutlinedCaptures(value.callables),
    shape: holdsCode(elements) ? mapOf(UNKNOWN, elements).shape : undefined,
  });
}

function withOutlinedCaptures(callables: Value['callables']): Value['callables'] {
  return callables.map(({ target, bound }) => ({ target, bound: outlinedParts(bound) }));
}

/** A closure finds what it has captured by name. */
function outlinedParts(bound: Value): Value {
  return bound.shape ? mapParts(bound, outlined) : outlined(bound);
}
