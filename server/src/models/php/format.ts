/* The format strings of `sprintf` and its relatives. */
import {
  constant,
  elementsOf,
  joinAll,
  mapText,
  MOVED,
  ofType,
  onlyConstant,
  stringsOf,
  Type,
  type Call,
  type Value,
} from '../../plugin';
import { CUTTING } from './backslashes';

const CONVERSION = /%(?:(\d+)\$)?(?:[-+ 0]|'.)*(\d+|\*)?(?:\.(\d+|\*))?l?([a-zA-Z%])/gs;

/** A piece of the result, with the position of the argument that it comes from. */
interface Part {
  readonly position: number;
  readonly value: Value;
}

/** Formats the call's first argument with the others or, for `vsprintf`, with the array that follows it. */
export function format(call: Call, takesArray: boolean): Value {
  const concat = (parts: readonly Part[]): Value => call.concat(parts.map(({ value }) => value));
  const templates = stringsOf(call.arg(0));
  if (templates.length < 2) return concat(formatParts(call, takesArray, 0));
  return joinAll(
    templates.map((template) => concat(partsOf(template, 0, (index) => argument(call, takesArray, 0, index)))),
  );
}

/** `first` is the position of the format. */
export function formatParts(call: Call, takesArray: boolean, first: number): Part[] {
  const template = onlyConstant(call.arg(first));
  if (typeof template === 'string') {
    const parts = partsOf(template, first, (index) => argument(call, takesArray, first, index));
    // An attribute's name decides what its value may be.
    parts.forEach(({ value }, at) => {
      if (/^=["']$/.test(String(onlyConstant(parts[at + 1]?.value ?? value)))) call.dependsOn(value);
    });
    return parts;
  }
  call.dependsOn(call.arg(first));
  const others = call.args.slice(first + 1).map((value, index) => ({
    position: first + 1 + index,
    value: call.text(takesArray ? elementsOf(value) : value, MOVED),
  }));
  return [{ position: first, value: call.text(call.arg(first)) }, ...others];
}

export function argument(call: Call, takesArray: boolean, first: number, index: number): Part {
  if (!takesArray) return { position: first + 1 + index, value: call.arg(first + 1 + index) };
  const array = call.arg(first + 1);
  return { position: first + 1, value: array.shape?.known.get(String(index)) ?? elementsOf(array) };
}

function cutTo(precision: string | undefined, part: Part): Part {
  return precision === undefined ? part : { ...part, value: mapText(part.value, CUTTING) };
}

/** `own` is the position of the template. `take` gives the text for a `%s`, however that is written. */
export function partsOf(template: string, own: number, take: (index: number, written: string) => Part): Part[] {
  const parts: Part[] = [];
  const add = (value: Value): number => parts.push({ position: own, value });
  let next = 0;
  let end = 0;
  for (const { 0: whole, 1: position, 2: width, 3: precision, 4: conversion, index } of template.matchAll(CONVERSION)) {
    add(constant(template.slice(end, index) + (conversion === '%' ? '%' : '')));
    end = index + whole.length;
    if (conversion === '%') continue;
    next += [width, precision].filter((each) => each === '*').length;
    const taken = position === undefined ? next++ : Number(position) - 1;
    if (conversion === 's') parts.push(cutTo(precision, take(taken, whole)));
    else add(ofType(Type.Number));
  }
  add(constant(template.slice(end)));
  return parts;
}
