/* Plans the ways to escape a finding's value, best first. None of them is verified yet. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Expression } from '../../syntax/ir';
import { isTemplate } from '../../syntax/languages';
import type { Codebase } from '../../taint/codebase';
import { Context } from '../../taint/contexts/context';
import { Kind } from '../../taint/domain/kinds';
import { classKey } from '../../taint/domain/value';
import type { Escaper } from '../../taint/escaper';
import { isPlain } from '../../taint/interpret/narrowing';
import type { Event } from '../../taint/trace/cause';
import type { Trace } from '../../taint/trace/tracer';
import type { Finding } from '../report';
import { doubleEscapeFixes } from './double-escape';
import type { Edit, Fix } from './fix';
import { argumentsOf, calledName, FunctionCode } from './function-code';
import { HoleFinder, isArrayArgument, isSimple, type Hole } from './holes';
import { hasOwnText } from './own-text';
import { parameterFixes } from './parameters';
import { formatPieces, frozen, piecesOf, printedAround } from './pieces';
import { bindValues, quoteValues } from './queries';
import { place } from './quoting';
import { Rewriter } from './rewriter';
import { escapingFor, siteOf, type Connection } from './sites';
import { staysInPhp, tagFixes, withTemplateItem } from './templates';

/** A function with more callers is a general tool, and they are not all read. */
const MAX_CALLERS = 20;

/** Right until the codebase next changes. */
export class EscapePlanner {
  private readonly read: (fn: FunctionSymbol) => FunctionCode;
  private readonly callers = new Map<string, FunctionSymbol[]>();

  constructor(private readonly codebase: Codebase) {
    this.read = FunctionCode.reader(codebase);
  }

  plan({ flow }: Finding): Fix[] {
    const sink = flow?.trace.events.at(-1);
    if (!flow || !sink) return [];
    const { kind } = flow;
    const trace = isTemplate(sink.fn.path) ? withTemplateItem(this.read, flow.trace) : flow.trace;
    const escaper =
      sink.model?.escaper === undefined ? this.codebase.program.models.escapers.get(kind) : sink.model.escaper;
    if (!escaper || escaper.notIn?.test(this.read(sink.fn).whole)) return [];
    const fixes =
      kind === Kind.Escaped ? doubleEscapeFixes(this.read, trace, escaper) : this.escapes(kind, trace, sink, escaper);
    const isComposed = (): boolean =>
      trace.events.some((event) => !isTemplate(event.fn.path) && this.composes(event, kind));
    const inTag = kind === Kind.Html && isTemplate(sink.fn.path) && !isComposed() ? tagFixes(this.codebase, sink) : [];
    return [
      ...inTag,
      ...parameterFixes(this.read, trace),
      ...fixes.filter((fix) => staysInPhp(this.codebase, fix)),
    ].filter(({ path, edits }) => edits.length > 0 && this.codebase.roleOf(path) === 'own');
  }

  private escapes(kind: Kind, trace: Trace, sink: Event, escaper: Escaper): Fix[] {
    const code = this.read(sink.fn);
    const [root, call] = [code.at(sink.site), code.expressions.find(({ at }) => at === sink.call)];
    if (!root) return [];
    const finder = new HoleFinder(this.read, kind, trace.lastInput ? [trace.lastInput] : [], startAt(sink));
    const format = call && formatPieces(code, call);
    const first = (format && argumentsOf(call)[Number(calledName(call) === 'fprintf')]) ?? root;
    const position = code.output.printedBefore.get(first.at);
    const around = position ? printedAround(code, format ? call : root, position) : { before: [], after: [] };
    const isArray = call && !format && isArrayArgument(code, call, root);
    finder.inPieces(code, format ?? piecesOf(code, root), { ...around, isCertain: true, isArray });
    const { holes } = finder;
    if (finder.isIncomplete || holes.length === 0) return [];
    const elsewhere = trace.events.filter(
      ({ fn }) => fn.id !== sink.fn.id && !holes.some((hole) => hole.code.fn.id === fn.id),
    );
    const composer = elsewhere.findLast((event) => this.composes(event, kind));
    const isPlainHere =
      !composer && (kind !== Kind.Html || !trace.lastInput || !this.getsMarkup(sink.fn, trace.lastInput.position));
    const fixes = isPlainHere
      ? this.fixesAt(holes, kind, escaper, call && code === holes[0]?.code ? call : undefined)
      : [];
    const earlier = composer ?? (trace.at.action === 'passed' && kind === Kind.Html ? trace.at : undefined);
    if (earlier)
      fixes.push(
        ...this.fixesAt(
          this.holesBefore(earlier, holes, kind, trace),
          kind,
          escaper,
          undefined,
          call && { code, call },
        ),
      );
    return fixes.map((fix) => (fix.path === trace.at.fn.path ? fix : { ...fix, title: `${fix.title} in ${fix.path}` }));
  }

  /** The value that a step of a trace hands on. */
  private valueAt({ fn, site, action }: Event): Expression | undefined {
    const code = this.read(fn);
    const returned = code.statements.find((each) => each.op === 'return' && each.at === site);
    if (action === 'returned' && returned?.op === 'return') return returned.value;
    const assignment =
      action === 'assigned'
        ? code.expressions.find((each) => each.op === 'assign' && each.target.at === site)
        : undefined;
    return action === 'parameter' || action === 'source' ? undefined : (assignment ?? code.at(site));
  }

  private composes(event: Event, kind: Kind): boolean {
    const value = this.valueAt(event);
    if (!value || event.action === 'through' || event.action === 'escaped') return false;
    return (value.op === 'assign' && value.operator === '.') || hasOwnText(this.read(event.fn), value, kind);
  }

  /** For a value that is put together, or is best escaped, before it reaches the function with the sink. */
  private holesBefore(event: Event, atSink: readonly Hole[], kind: Kind, { events }: Trace): Hole[] {
    const [outer] = atSink;
    const value = this.valueAt(event);
    const isAlone = events
      .slice(0, events.indexOf(event))
      .every((each) => each.fn.id === event.fn.id || !this.composes(each, kind));
    if (!outer || !value || !isAlone || atSink.some(({ context }) => context !== outer.context)) return [];
    const code = this.read(event.fn);
    const parameters = events.flatMap(({ fn, action, site }) =>
      fn.id === event.fn.id && action === 'parameter' ? [site] : [],
    );
    const inputs = code
      .taints(value)
      .map(({ origin }) => origin)
      .filter(({ position }) => parameters.includes(position));
    const finder = new HoleFinder(this.read, kind, inputs);
    const isOnlyPrinted = isSimple(outer.code.fn) || outer.code.isReadOnce(outer.operand.expression);
    const isDirect = event.action === 'passed' && event.callee?.id === outer.code.fn.id;
    const isShared = !(isDirect && isOnlyPrinted) || (outer.context & (Context.Script | Context.Handler)) !== 0;
    const call = code.expressions.find(({ at }) => at === event.call);
    const isArray = call && isArrayArgument(code, call, value);
    const around = { before: frozen(outer.before), after: frozen(outer.after), isCertain: false, isShared, isArray };
    if (value.op === 'assign') finder.inSteps(code, code.assignmentsTo(value.target, code.span(value).end), around);
    else finder.inExpression(code, value, around);
    return finder.isIncomplete ? [] : finder.holes;
  }

  /** Whether some caller may pass markup on purpose, which escaping inside the function would spoil. */
  private getsMarkup(fn: FunctionSymbol, position: number): boolean {
    if (position < 0) return false;
    const name = fn.signature.name.toLowerCase();
    const callers = this.callersOf(name);
    if (callers.length > MAX_CALLERS) return true;
    return callers.map(this.read).some((code) =>
      code.expressions.some((call) => {
        const argument =
          calledName(call)?.split('\\').at(-1) === name.split('\\').at(-1) ? argumentsOf(call)[position] : undefined;
        return (
          argument &&
          (hasOwnText(code, argument, Kind.Html) || code.taints(argument).some(({ escaped }) => escaped & Kind.Html))
        );
      }),
    );
  }

  private callersOf(name: string): FunctionSymbol[] {
    const { codebase } = this;
    let callers = this.callers.get(name);
    if (!callers) {
      const all = codebase.ownFunctions();
      callers = all.filter(({ body }) =>
        body.callees.some((callee) => callee === name || callee.endsWith(`::${name}`)),
      );
      this.callers.set(name, callers);
    }
    return callers;
  }

  /** `call` is the sink's, if it is in the same function. Otherwise it is `distant`. */
  private fixesAt(holes: readonly Hole[], kind: Kind, escaper: Escaper, call?: Expression, distant?: SinkCall): Fix[] {
    const [first] = holes;
    if (!first || holes.some((hole) => hole.code.fn.path !== first.code.fn.path)) return [];
    const fix = (title: string, edits: Edit[] | undefined): Fix[] =>
      edits ? [{ kind: 'escape', title, path: first.code.fn.path, edits }] : [];
    const { phpVersion } = this.codebase.program.models;
    const bound = call && escaper.binder && bindValues(first.code, call, holes, escaper.binder, phpVersion);
    const edits: Edit[] = [];
    for (const code of new Set(holes.map((hole) => hole.code))) {
      const own = holes.filter((hole) => hole.code === code);
      const connection = connectionAt(own[0] ?? first, call ? { code: first.code, call } : distant);
      const rewriter = new Rewriter(code);
      const isDone =
        kind === Kind.Sql
          ? quoteValues(rewriter, own, escaper, connection)
          : own.every((hole) => {
              const escaping =
                hole.isList && kind !== Kind.Html ? undefined : escapingFor(escaper, siteOf(hole, connection));
              return escaping && place(rewriter, hole, escaping);
            });
      if (!isDone || rewriter.isInconsistent) return fix(BIND, bound);
      edits.push(...rewriter.edits());
    }
    return [...fix(BIND, bound), ...fix(titleFor(edits, first.code), edits)];
  }
}

function startAt({ model, position }: Event): Context | undefined {
  const sink = model?.sinks?.[position ?? 0];
  return typeof sink === 'object' && sink.kinds === Kind.Html ? sink.start : undefined;
}

const BIND = 'Escape by binding to a prepared statement';

interface SinkCall {
  readonly code: FunctionCode;
  readonly call: Expression;
}

function titleFor(edits: readonly Edit[], { source }: FunctionCode): string {
  const calls = (text: string): string[] => text.match(/\w+\(/g) ?? [];
  const added = edits.flatMap(({ span, text }) =>
    calls(text).filter((call) => call !== 'shell_exec(' && !calls(source.slice(span)).includes(call)),
  );
  return added.length > 0
    ? `Escape with ${[...new Set(added)].join(') and ')})`
    : 'Escape for the place where it is used';
}

/** The sink's receiver and arguments, as far as they can be named where the value is put in. */
function connectionAt({ code, operand }: Hole, sink: SinkCall | undefined): Connection {
  if (!sink) return { receiver: undefined, args: [] };
  const offset = code.span(operand.expression).start;
  const inScope = (expression: Expression): string | undefined => {
    if (code === sink.code)
      return isPlain(expression) && !code.changesBefore(expression, code.span(sink.call).start, offset)
        ? code.text(expression)
        : undefined;
    const classes = sink.code.value(expression).classes.map(classKey).join();
    const same = code.expressions.filter(
      (each) =>
        classes !== '' &&
        isPlain(each) &&
        code.span(each).end < offset &&
        code.encloses(each, operand.expression) &&
        code.value(each).classes.map(classKey).join() === classes,
    );
    const names = new Set(same.map((each) => code.text(each)));
    return names.size === 1 ? [...names][0] : undefined;
  };
  return {
    receiver: sink.call.op === 'methodCall' ? inScope(sink.call.object) : undefined,
    args: argumentsOf(sink.call).map(inScope),
  };
}
