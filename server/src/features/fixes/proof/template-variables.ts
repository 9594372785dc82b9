/* What a template is given for one of its variables, wherever it is rendered. */
import { posix } from 'node:path';
import type { Expression } from '../../../syntax/ir';
import { argumentsOf, calledName, hasPlainArguments, type FunctionCode } from '../function-code';
import { literally, type CallSite, type ProjectIndex } from './project-index';

export interface Given {
  readonly code: FunctionCode;
  readonly value: Expression;
}

const textOf = (expression: Expression | undefined): string | undefined =>
  expression?.op === 'literal' && typeof expression.value === 'string' ? expression.value : undefined;

/** `admin.show`, `shop::admin.show` and `@Shop/admin/show.html.twig` all become `/admin/show`, and so does the file. */
function normalised(name: string): string {
  return `/${name.replace(/^.*::|^@[^/]*\/|(?:\.blade)?\.php$|(?:\.html)?\.twig$/g, '').replace(/[.:]/g, '/')}`;
}

/** Undefined unless each mention of the template is a call that lists the variable right after its name. */
export function valuesGivenTo(index: ProjectIndex, path: string, variable: string): Given[] | undefined {
  const own = normalised(path);
  // A component is named by a tag, and a view composer adds variables from afar.
  const isSetFromAfar = index.filesWith(new RegExp(`\\bwith\\(\\s*\\[?\\s*['"]${literally(variable)}['"]`)).length > 0;
  if (isSetFromAfar || /\/components\//i.test(own)) return undefined;
  const given: Given[] = [];
  const renderers = new Set<string>();
  for (const code of index.functionsWith(new RegExp(literally(posix.basename(own))))) {
    for (const mention of code.expressions) {
      const name = textOf(mention);
      if (!name || !own.endsWith(normalised(name))) continue;
      const call = code.parentOf(mention);
      // The same word is often a key of an array.
      if (call?.op === 'index' || (call?.op === 'array' && call.items.some(({ key }) => key === mention))) continue;
      const value = call && listedIn({ code, call }, mention, variable);
      if (!value) return undefined;
      given.push({ code, value });
      renderers.add(calledName(call) ?? '');
    }
  }
  const isComputed = [...renderers].some((name) => index.callsNamed(name).some(({ call }) => mayName(call, own)));
  return given.length > 0 && !isComputed ? given : undefined;
}

function listedIn({ code, call }: CallSite, name: Expression, variable: string): Expression | undefined {
  const args = argumentsOf(call);
  const data = args[args.indexOf(name) + 1];
  const isAddedTo = code.parentOf(call)?.op === 'methodCall' || code.parentOf(call)?.op === 'assign';
  if (!code.modelOf(call) || !hasPlainArguments(call) || isAddedTo || data?.op !== 'array') return undefined;
  if (!data.items.every(({ key }) => textOf(key) !== undefined)) return undefined;
  return data.items.findLast(({ key }) => textOf(key) === variable)?.value;
}

/** Whether a call computes the name of its template, in a way that may give this one. */
function mayName(call: Expression, own: string): boolean {
  const args = argumentsOf(call).slice(0, 2);
  if (args.length === 0 || args.some((each) => textOf(each) !== undefined)) return false;
  const [first] = args;
  const start = first?.op === 'concat' ? textOf(first.parts[0]) : undefined;
  return start === undefined || own.includes(normalised(start));
}
