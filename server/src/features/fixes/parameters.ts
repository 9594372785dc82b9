/* A query builder's expressions, such as `eq('title', $title)`, have a way of their own to take a value. */
import { Context } from '../../taint/contexts/context';
import type { Trace } from '../../taint/trace/tracer';
import type { Fix } from './fix';
import { argumentsOf } from './function-code';
import { doubtAboutParameter } from './proof/doubts';
import type { ProjectIndex } from './proof/project-index';
import { escapingFor, siteOf } from './sites';

export function parameterFixes(index: ProjectIndex, { events }: Trace): Fix[] {
  return events.flatMap(({ action, fn, site, position }): Fix[] => {
    const code = action === 'through' && position === 1 ? index.read(fn) : undefined;
    const call = code?.at(site);
    const escaper = code && call && code.modelOf(call)?.escaper;
    const expression = argumentsOf(call)[1];
    // A text that is put together has quotes or SQL of the program's own.
    if (!code || call?.op !== 'methodCall' || !escaper || !expression || code.value(expression).text) return [];
    if (escaper.notIn?.test(code.whole)) return [];
    const hole = {
      code,
      operand: { expression },
      context: Context.SqlBare,
      unsafeIn: Context.All,
      before: [],
      after: [],
    };
    const plain = { ...hole, isCertain: false, isList: false, isArray: false };
    const text = escapingFor(escaper, siteOf(index, plain, { receiver: code.text(call.object), args: [] }))?.code;
    if (text === undefined) return [];
    const edits = [{ span: code.span(expression), text }];
    return [
      {
        kind: 'escape',
        title: 'Escape by binding to a parameter',
        path: fn.path,
        edits,
        doubt: doubtAboutParameter(index, code, call, expression),
      },
    ];
  });
}
