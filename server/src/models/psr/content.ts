/* The bodies and headers of responses, which several libraries treat alike. */
import {
  contentAfter,
  definite,
  elementsOf,
  isDefinite,
  isFreshInput,
  Kind,
  literalText,
  shapeOf,
  someTaint,
  stringsOf,
  Type,
  UNSET,
  type Call,
  type Value,
  type WrittenCall,
} from '../../plugin';
import { sendsFile } from '../php/sent-files';

const MEDIA_TYPE = /^(?:text|application|image|audio|video)\/[\w.+-]+\s*(?:;|$)/i;

/** Code that works out one of these headers does so to send something other than a page. */
function rulesOutPage(name: unknown, value: unknown): boolean {
  const header = String(name).toLowerCase();
  if (header === 'content-disposition') return !/^inline/i.test(String(value));
  if (header !== 'content-type') return false;
  return typeof value !== 'string' || contentAfter(literalText(`Content-Type: ${value}`)) === 'other';
}

/** For the texts that are written in calls which set headers, whichever of them are names. */
export function nameOtherType(texts: readonly string[]): boolean {
  const types = texts.filter((text) => MEDIA_TYPE.test(text));
  if (texts.some((text) => /^attachment\s*(?:;|$)/i.test(text))) return true;
  return types.length > 0
    ? types.every((type) => rulesOutPage('content-type', type))
    : texts.some((text) => /^content-type$/i.test(text));
}

function headersIn(headers: Value): [name: string, value: Value][] {
  return [...shapeOf(headers).known].map(([name, value]) => [
    name,
    value.type === Type.Array ? elementsOf(value) : value,
  ]);
}

export function hasOtherType(headers: Value): boolean {
  return headersIn(headers).some(([name, value]) => {
    if (!isDefinite(value) || someTaint(value, isFreshInput)) return false;
    const texts = stringsOf(value);
    return (texts.length > 0 ? texts : [undefined]).every((text) => rulesOutPage(name, text));
  });
}

function declaresOtherType({ args: [name, value] }: WrittenCall): boolean {
  return rulesOutPage(name, value);
}

/** The type is often set after the body. An array of headers cannot be seen into, and mostly has the type in it. */
export function setsOtherType(call: Call): boolean {
  const addsSeveral = ({ name, args }: WrittenCall): boolean => /^(?:add|replace)$/.test(name) && args.length === 1;
  return call.writtenCalls().some((each) => each.isOnSameVariable && (declaresOtherType(each) || addsSeveral(each)));
}

/** An immutable response goes by several variables, or by none, so a type that the function sets on any counts. */
export function setsOtherTypeAnywhere(call: Call): boolean {
  return call.writtenCalls().some(declaresOtherType);
}

/** Checks an argument that is sent as a page, unless the response says that it is no HTML. JSON has tags like any other text. */
export function checkBody(call: Call, position: number, headers: Value = UNSET, body = call.arg(position)): void {
  if (hasOtherType(headers)) return;
  const saysHtml = headersIn(headers).some(([name]) => name.toLowerCase() === 'content-type');
  if (saysHtml || !setsOtherType(call)) call.check(position, Kind.Html, body);
}

function checkNamed(call: Call, position: number, name: string, value: Value): void {
  if (/^location$/i.test(name)) call.check(position, Kind.Redirect, definite(value));
  if (sendsFile(name)) call.check(position, Kind.FileAccess, definite(value));
}

export function checkHeaders(call: Call, position: number): void {
  for (const [name, value] of headersIn(call.arg(position))) checkNamed(call, position, name, value);
}

/** For a call that sets one header, by name and value. */
export function checkHeader(call: Call): void {
  for (const name of stringsOf(call.arg(0))) checkNamed(call, 1, name, call.arg(1));
}
