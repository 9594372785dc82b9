/* The format strings of `sprintf` and its relatives. */
import { constant, elementsOf, joinAll, ofType, stringsOf, Type, type Call, type Value } from '../../plugin';

const CONVERSION = /%(?:(\d+)\$)?(?:[-+ 0]|'.)*(\d+|\*)?(?:\.(\d+|\*))?l?([a-zA-Z%])/gs;

/**
 * Formats the call's first argument with the others or, for `vsprintf`, with the array that follows it.
 * `onText` sees each value that is written as text, with the position of its argument.
 */
export function format(call: Call, takesArray: boolean, onText?: (position: number, value: Value) => void): Value {
  const template = call.arg(0);
  const take = (index: number): Value => {
    const value = takesArray ? elementsOf(call.arg(1)) : call.arg(index + 1);
    const listed =
      takesArray && stringsOf(template).length > 0 ? call.arg(1).shape?.known.get(String(index)) : undefined;
    onText?.(takesArray ? 1 : index + 1, listed ?? value);
    return listed ?? value;
  };
  const templates = stringsOf(template);
  if (templates.length > 0) return joinAll(templates.map((text) => call.concat(partsOf(text, take))));
  const indexes = call.args.slice(1).map((_, index) => index);
  return call.concat([template, ...indexes.map(take)]);
}

function partsOf(template: string, take: (index: number) => Value): Value[] {
  const parts: Value[] = [];
  let next = 0;
  let end = 0;
  for (const { 0: whole, 1: position, 2: width, 3: precision, 4: conversion, index } of template.matchAll(CONVERSION)) {
    parts.push(constant(template.slice(end, index)));
    end = index + whole.length;
    if (conversion === '%') {
      parts.push(constant('%'));
      continue;
    }
    next += [width, precision].filter((each) => each === '*').length;
    const argument = position === undefined ? next++ : Number(position) - 1;
    parts.push(conversion === 's' ? take(argument) : ofType(Type.Number));
  }
  return [...parts, constant(template.slice(end))];
}
