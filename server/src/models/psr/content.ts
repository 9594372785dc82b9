/* The bodies and headers of responses, which several libraries treat alike. */
import {
  contentAfter,
  decoded,
  elementsOf,
  Kind,
  literalText,
  shapeOf,
  stringsOf,
  Type,
  UNSET,
  type Call,
  type Value,
} from '../../plugin';

function isOtherType(type: unknown): boolean {
  return typeof type === 'string' && contentAfter(literalText(`Content-Type: ${type}`)) === 'other';
}

export function isHeader(name: unknown, wanted: string): boolean {
  return typeof name === 'string' && name.toLowerCase() === wanted;
}

function headerIn(headers: Value, wanted: string): Value {
  const value = [...shapeOf(headers).known].find(([name]) => isHeader(name, wanted))?.[1] ?? UNSET;
  return value.type === Type.Array ? elementsOf(value) : value;
}

/** The type is often set after the body. */
function setsOtherType(call: Call): boolean {
  return call
    .writtenCalls()
    .some(
      ({ args: [name, value], isOnSameVariable }) =>
        isOnSameVariable &&
        ((isHeader(name, 'content-type') && (value === undefined || isOtherType(value))) ||
          (isHeader(name, 'content-disposition') && !/^inline/i.test(String(value)))),
    );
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
