/* Whatever can be assigned to: variables, elements, properties. */
import type { Expression, ExpressionOf } from '../../../syntax/ir';
import { onlyConstant, stringsOf } from '../../domain/scalars';
import { isFreshInput } from '../../domain/taint';
import { classKey, NOTHING, UNKNOWN, type Value } from '../../domain/value';
import { propertyCell } from '../../graph/cells';
import { evaluateName, evaluateOwner } from '../calls/names';
import { applyType, instanceOf } from '../eval/declared-types';
import { isSamePlace } from '../eval/literal-parts';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { classesNamed, propertyOf } from '../lookups';
import { globalSlot } from './globals';
import { isUniformRequest } from './known-request';
import { openKeyOf } from './open-elements';
import { EXTRACTED, observed, read } from './reads';

export type Place =
  | { readonly is: 'slot'; readonly slot: number }
  /** Without a key, it is the next element. */
  | { readonly is: 'element'; readonly array: Place; readonly key: Value | undefined; readonly base?: Expression }
  /** Without names, it is any property. */
  | {
      readonly is: 'property';
      readonly holder: Place;
      readonly object: Value;
      readonly names: readonly string[];
      readonly name?: Value;
    }
  /** One of several, or any variable at all. */
  | { readonly is: 'some'; readonly places: readonly Place[] }
  | { readonly is: 'temporary'; readonly value: Value };

export function sharedPlace(frame: Frame, key: string): Place {
  const slot = frame.state.slot(`shared ${key}`);
  frame.heap.sharedSlots.add(slot);
  return { is: 'slot', slot };
}

export function variablePlace(frame: Frame, slot: number): Place {
  return frame.heap.aliases.get(slot) ?? { is: 'slot', slot };
}

function anyVariable(frame: Frame): Place {
  const { state, fn, program } = frame;
  const named = fn.body.variables.flatMap((name, slot) =>
    name === 'this' || program.models.superglobals.has(name) ? [] : [slot],
  );
  const others: Place = { is: 'element', array: { is: 'slot', slot: state.slot(EXTRACTED) }, key: UNKNOWN };
  return { is: 'some', places: [...named.map((slot) => variablePlace(frame, slot)), others] };
}

function oneOf(places: readonly Place[]): Place {
  return places.length === 1 && places[0] ? places[0] : { is: 'some', places };
}

export function placeOf(frame: Frame, expression: Expression): Place {
  switch (expression.op) {
    case 'variable':
      return variablePlace(frame, expression.slot);
    case 'dynamicVariable': {
      const names = evaluateName(frame, expression.name);
      return names.length > 0
        ? oneOf(names.map((name) => variablePlace(frame, frame.state.slot(name))))
        : anyVariable(frame);
    }
    case 'index':
      return elementPlace(frame, expression);
    case 'property': {
      const holder = placeOf(frame, expression.object);
      const object = observed(frame, expression.object, read(frame, holder, expression.object.at));
      if (typeof expression.name === 'string') return { is: 'property', holder, object, names: [expression.name] };
      const name = evaluate(frame, expression.name);
      // Without the name, nothing says which cell stands in for the property.
      const isFollowed = object.classes.length > 0 && object.taints.some(({ origin }) => origin.isFollowed);
      frame.dependsOn(name, isFollowed ? Use.Code : Use.Key);
      return { is: 'property', holder, object, names: stringsOf(name), name };
    }
    case 'staticProperty':
      return staticPlace(frame, expression);
    default:
      return { is: 'temporary', value: evaluate(frame, expression) };
  }
}

function elementPlace(frame: Frame, { base, key }: ExpressionOf<'index'>): Place {
  const current =
    key?.op === 'variable' &&
    frame.control.currentElements.findLast((each) => each.keySlot === key.slot && isSamePlace(each.array, base));
  if (current) return { is: 'slot', slot: current.slot };
  const array = placeOf(frame, base);
  const keyValue = key && evaluate(frame, key);
  const isOfRequest = array.is === 'slot' && isUniformRequest(frame, array.slot);
  if (keyValue && !keyValue.constants) frame.dependsOn(keyValue, isOfRequest ? Use.RequestKey : Use.Key);

  const variable = array.is === 'slot' ? frame.state.nameOf(array.slot) : '';
  const isLasting = key?.op === 'concat' && frame.program.models.superglobals.get(variable)?.persists;
  const open = isLasting && keyValue && openKeyOf(key, keyValue);
  // The unknown part may differ from one write to the next, so none replaces the old element.
  if (open)
    return oneOf([
      { is: 'element', array, key: open, base },
      { is: 'temporary', value: NOTHING },
    ]);
  if (variable !== 'GLOBALS') return { is: 'element', array, key: keyValue, base };
  const name = keyValue && onlyConstant(keyValue);
  if (typeof name !== 'string') {
    if (keyValue) frame.dependsOn(keyValue, Use.Code);
    return frame.isScript && keyValue?.taints.some(isFreshInput)
      ? anyVariable(frame)
      : { is: 'temporary', value: UNKNOWN };
  }
  return variablePlace(frame, globalSlot(frame, name));
}

function staticPlace(frame: Frame, { owner, name }: ExpressionOf<'staticProperty'>): Place {
  const classes = evaluateOwner(frame, owner).map(classKey);
  const places = evaluateName(frame, name).flatMap((property) =>
    classes.map((key): Place => {
      const { cell = propertyCell(key, property), declaration, holds } = propertyOf(frame, key, property);
      if (holds !== undefined) return { is: 'temporary', value: instanceOf(classesNamed(frame, holds)) };
      const place = sharedPlace(frame, cell);
      if (declaration && place.is === 'slot') {
        const scope = { path: declaration.path, className: declaration.owner };
        frame.state.setInitial(place.slot, applyType(frame, frame.state.initial(place.slot), declaration, scope));
      }
      return place;
    }),
  );
  return places.length > 0 ? oneOf(places) : { is: 'temporary', value: UNKNOWN };
}
