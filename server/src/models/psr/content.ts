/* The bodies and headers of responses, which several libraries treat alike. */
import {
  contentAfter,
  decoded,
  elementsOf,
  hiddenPart,
  Kind,
  literalText,
  modify,
  shapeOf,
  stringsOf,
  Type,
  UNSET,
  withHidden,
  type Call,
  type Value,
  type WrittenCall,
} from '../../plugin';

function isOtherType(type: unknown): boolean {
  return typeof type === 'string' && contentAfter(literalText(`Content-Type: ${type}`)) === 'other';
}

function isHeader(name: unknown, wanted: string): boolean {
  return typeof name === 'string' && name.toLowerCase() === wanted;
}

function headerIn(headers: Value, wanted: string): Value {
  const value = [...shapeOf(headers).known].find(([name]) => isHeader(name, wanted))?.[1] ?? UNSET;
  return value.type === Type.Array ? elementsOf(value) : value;
}

function declaresOtherType({ args: [name, value] }: WrittenCall): boolean {
  if (isHeader(name, 'content-type')) return value === undefined || isOtherType(value);
  return isHeader(name, 'content-disposition') && !/^inline/i.test(String(value));
}

/** The type is often set after the body. */
export function setsOtherType(call: Call): boolean {
  return call.writtenCalls().some((written) => written.isOnSameVariable && declaresOtherType(written));
}

/** A stream that holds a text. It is a page only once it becomes a response's body. */
export function streamOf(call: Call, className: string): Value {
  const stream = modify(call.instance(className), { taints: call.text(call.arg(0)).taints });
  return decoded(call.arg(0)) ? stream : withHidden(stream, 'text', call.arg(0));
}

/** An immutable response goes by several variables, or by none, so a type that the function sets on any counts. */
export function checkStream(call: Call): void {
  const text = hiddenPart(call.arg(0), 'text');
  if (text && !call.writtenCalls().some(declaresOtherType)) call.check(0, Kind.Html, text);
}

/** Checks an argument that is sent as a page, unless it is JSON or the response says that it is no HTML. */
export function checkBody(call: Call, position: number, headers: Value = UNSET): void {
  const types = stringsOf(headerIn(headers, 'content-type'));
  const isHtml = types.length > 0 ? !types.every(isOtherType) : !decoded(call.arg(position)) && !setsOtherType(call);
  if (isHtml) call.check(position, Kind.Html);
}

export function checkHeaders(call: Call, position: number): void {
  call.check(position, Kind.Redirect, headerIn(call.arg(position), 'location'));
}

/** For a call that sets one header, by name and value. */
export function checkHeader(call: Call): void {
  if (stringsOf(call.arg(0)).some((name) => isHeader(name, 'location'))) call.check(1, Kind.Redirect);
}
