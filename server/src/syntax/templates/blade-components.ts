/* A component's tag, `<x-name ...>`, is a call with its attributes as an array. So is what is done with `$attributes`. */
import { type Span } from '../ir';
import { matchAt } from '../parser/words';
import { argumentsAt, expressionIn, writeAround } from './blade-text';
import { quoted, type Translation } from './translation';

const ATTRIBUTE = /([\w\-:.@%$]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s'"=<>]+?)(?=\s|\/?>)))?/y;
const ECHO = /\{\{(?!--)([^]+?)\}\}|\{!!([^]+?)!!\}/g;

const BAG = /\$attributes\b/y;
const BAG_METHOD = /\s*->\s*(\w+)/y;

interface Attribute {
  readonly name: string;
  readonly value: Span;
  readonly isBound: boolean;
}

/** `name` is the span of `<x-name`. Returns where the tag ends, or undefined if it is no whole tag. */
export function translateComponent(translation: Translation, name: Span): number | undefined {
  const tag = readTag(translation.template, name.end);
  if (!tag) return undefined;
  const whole = { start: name.start, end: tag.end };
  const component = translation.template.slice(name.start, name.end).replace(/^<\s*x[-:]/, '');
  translation.write(`\\Blade\\component(${quoted(component)}, [`, whole);
  for (const { name: key, value, isBound } of tag.attributes) {
    translation.write(`${quoted(key)} => `, value);
    if (isBound) writeAround(translation, '(%)', value, value);
    else writeText(translation, value);
    translation.write(',', value);
  }
  const unescaped = tag.attributes.filter(({ isBound }) => !isBound).map(({ name: key }) => quoted(key));
  translation.write(`], [${unescaped.join(', ')}], `, whole);
  const forwarded = /\{\{\s*(?=\$attributes\b)|:attributes=["'](?=\$attributes\b)/.exec(
    translation.template.slice(name.end, tag.end),
  );
  const bag = forwarded && readBag(translation.template, name.end + forwarded.index + forwarded[0].length);
  if (bag) writeBag(translation, bag);
  translation.write(');', whole);
  return tag.end;
}

interface Bag {
  readonly span: Span;
  readonly calls: readonly { readonly method: string; readonly args: Span }[];
}

/** `$attributes` at `start`, with the methods that are chained to it. */
function readBag(text: string, start: number): Bag | undefined {
  const variable = matchAt(BAG, text, start);
  if (!variable) return undefined;
  const calls: Bag['calls'][number][] = [];
  for (let end = start + variable[0].length; ;) {
    const [written, method] = matchAt(BAG_METHOD, text, end) ?? [];
    const args = written === undefined ? undefined : argumentsAt(text, end + written.length);
    if (method === undefined || !args) return { span: { start, end }, calls };
    calls.push({ method, args });
    end = args.end + 1;
  }
}

function writeBag(translation: Translation, { span, calls }: Bag): void {
  translation.write(`${'\\Blade\\bag('.repeat(calls.length)}$attributes`, span);
  for (const { method, args } of calls) writeAround(translation, `, ${quoted(method)}, %)`, args, span);
}

/** Translates an echo that prints a component's attributes, or one of them. False if it prints something else. */
export function translateAttributeBag(translation: Translation, code: Span, isRaw: boolean): boolean {
  const bag = readBag(translation.template, code.start);
  if (bag?.span.end !== code.end) return false;
  const isValue = /^(?:get|first)$/.test(bag.calls.at(-1)?.method ?? '');
  translation.write(isValue ? (isRaw ? 'echo (' : 'echo \\Blade\\escaped\\e(') : '\\Blade\\attributes(', code);
  writeBag(translation, bag);
  translation.write(');', code);
  return true;
}

function readTag(text: string, offset: number): { attributes: Attribute[]; end: number } | undefined {
  const attributes: Attribute[] = [];
  for (let at = offset; ;) {
    at += matchAt(/(?:\s|\{\{[^]*?\}\})*/y, text, at)?.[0].length ?? 0;
    const closing = matchAt(/\/?>/y, text, at);
    if (closing) return { attributes, end: at + closing[0].length };
    const match = matchAt(ATTRIBUTE, text, at);
    if (!match) return undefined;
    const [written, name = '', double, single, bare] = match;
    const start = at;
    at += written.length;
    const value = double ?? single ?? bare;
    const end = bare === undefined ? at - 1 : at;
    if (name.startsWith(':$'))
      attributes.push({ name: name.slice(2), value: { start: start + 1, end: at }, isBound: true });
    else if (value) {
      const isBound = /^:[^:]/.test(name);
      attributes.push({ name: name.slice(isBound ? 1 : 0), value: { start: end - value.length, end }, isBound });
    } else if (name.startsWith('@')) at = (argumentsAt(text, at)?.end ?? at - 1) + 1;
  }
}

/** An attribute's text, with the echoes in it, as one expression. */
function writeText(translation: Translation, value: Span): void {
  const { template } = translation;
  let from = value.start;
  for (const { 0: echo, 1: escaped, index } of template.slice(value.start, value.end).matchAll(ECHO)) {
    const start = value.start + index;
    const mark = escaped === undefined ? 3 : 2;
    const code = expressionIn(template, { start: start + mark, end: start + echo.length - mark });
    translation.write(`${quoted(template.slice(from, start))} . `, value);
    writeAround(translation, escaped === undefined ? '(%) . ' : '\\Blade\\escaped\\e(%) . ', code, code);
    from = start + echo.length;
  }
  translation.write(quoted(template.slice(from, value.end)), value);
}
