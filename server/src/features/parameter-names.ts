/* Which parameter of the request an expression reads, and from what. */
import type { FunctionSymbol } from '../symbols/declarations';
import { spanOf, type Argument, type Expression } from '../syntax/ir';
import type { Codebase } from '../taint/codebase';
import { excerpt } from './wording';

export function namesOf(codebase: Codebase, fn: FunctionSymbol, read: Expression): { name: string; source: string } {
  const code = ({ at }: Expression): string => excerpt(codebase, { path: fn.path, span: spanOf(fn.layout, at) });
  if (read.op === 'index') {
    const inner = read.base.op === 'index' ? namesOf(codebase, fn, read.base) : undefined;
    return inner
      ? { ...inner, name: `${inner.name}[${literal(read.key)}]` }
      : { name: literal(read.key), source: code(read.base) };
  }
  if (read.op === 'property')
    return { name: typeof read.name === 'string' ? read.name : '*', source: code(read.object) };
  const parameter = read.at < fn.signature.parameters.length ? fn.signature.parameters[read.at] : undefined;
  if (parameter) return { name: parameter.name, source: fn.title };
  if (!('args' in read)) return { name: '*', source: code(read) };
  const called = calledName(read);
  if (called === undefined) return { name: nameArgument(read.args), source: code(read) };
  if (!fn.body.isTemplate || code(read).includes(called))
    return { name: nameArgument(read.args), source: `${called}()` };
  // The call is one that a template was translated to, so only the template's own text tells the names.
  const [, callee, name = '*'] = /^([^(]*)\((?:\s*['"]([^'"]+))?/.exec(code(read)) ?? [];
  return { name, source: callee === undefined ? code(read) : `${callee}()` };
}

export function calledName(call: Expression): string | undefined {
  if (call.op === 'call') return call.names.at(-1);
  return 'args' in call && 'name' in call && typeof call.name === 'string' ? call.name : undefined;
}

/** The key that `around` looks for, as in `array_key_exists('a', $_GET)`. */
export function testedKey(read: Expression, around: Expression | undefined): string | undefined {
  if (around?.op !== 'call' || !/^(?:array_)?key_exists$/i.test(calledName(around) ?? '')) return undefined;
  const [key, array] = around.args ?? [];
  return array?.value === read && read.op !== 'index' ? literal(key?.value) : undefined;
}

/** The name comes first, or after a flag such as `INPUT_GET`. A later text is a default or a mode. */
function nameArgument(args: readonly Argument[] = []): string {
  const first = args.find(({ value }) => value.op !== 'constant' || !value.names.at(-1)?.startsWith('INPUT_'))?.value;
  return first?.op === 'literal' && typeof first.value === 'string' && first.value !== '' ? first.value : '*';
}

function literal(expression: Expression | undefined): string {
  return expression?.op === 'literal' ? String(expression.value) : '*';
}
