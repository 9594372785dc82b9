/* Plans the ways to escape a finding's value, best first. None of them is verified yet. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Expression } from '../../syntax/ir';
import type { Codebase } from '../../taint/codebase';
import { Context } from '../../taint/contexts/context';
import { Kind } from '../../taint/domain/kinds';
import { classKey } from '../../taint/domain/value';
import { isPlain } from '../../taint/local/eval/literal-parts';
import type { Escaper } from '../../taint/spec/escaper';
import { Guess } from '../../taint/domain/guesses';
import type { Event } from '../../taint/trace/cause';
import type { Trace } from '../../taint/trace/tracer';
import type { Finding } from '../report';
import { doubleEscapeFixes } from './double-escape';
import type { Edit, Fix } from './fix';
import { argumentsOf, calledName, type FunctionCode } from './function-code';
import { HoleFinder, isArrayArgument, isSimple, type Hole } from './holes';
import { hasOwnText } from './own-text';
import { parameterFixes } from './parameters';
import { formatPieces, frozen, piecesOf, printedAround } from './pieces';
import { doubtAboutConnection, doubtAboutNames, escaperAt } from './proof/availability';
import { doubtAboutHole } from './proof/doubts';
import { ProjectIndex, type CallSite } from './proof/project-index';
import type { Destination } from './proof/uses';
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
  private readonly index: ProjectIndex;

  private forLow: EscapePlanner | undefined;

  /** With `includesLow`, values that are tainted with low confidence are escaped too. */
  constructor(
    private readonly codebase: Codebase,
    private readonly includesLow = false,
  ) {
    this.index = new ProjectIndex(codebase, includesLow);
    this.read = this.index.read;
  }

  plan(finding: Finding): Fix[] {
    const { flow, confidence } = finding;
    if (confidence === 'low' && !this.includesLow)
      return (this.forLow ??= new EscapePlanner(this.codebase, true)).plan(finding);
    const sink = flow?.trace.events.at(-1);
    if (!flow || !sink) return [];
    const { kind } = flow;
    const trace = sinceLoaded(sink.fn.body.isTemplate ? withTemplateItem(this.read, flow.trace) : flow.trace);
    const stored =
      trace.guesses & Guess.Stored ? 'what has been saved may be meant as markup, or be encoded' : undefined;
    const escaper =
      sink.model?.escaper === undefined ? this.codebase.program.models.escapers.get(kind) : sink.model.escaper;
    if (!escaper || escaper.notIn?.test(this.read(sink.fn).whole)) return [];
    const fixes =
      kind === Kind.Escaped ? doubleEscapeFixes(this.index, trace, escaper) : this.escapes(kind, trace, sink, escaper);
    const isComposed = (): boolean =>
      trace.events.some((event) => !event.fn.body.isTemplate && this.composes(event, kind));
    const inTag = kind === Kind.Html && sink.fn.body.isTemplate && !isComposed() ? tagFixes(this.index, sink) : [];
    return [...inTag, ...parameterFixes(this.index, trace), ...fixes.filter((fix) => staysInPhp(this.codebase, fix))]
      .filter(({ path, edits }) => edits.length > 0 && this.codebase.roleOf(path) === 'own')
      .map((fix) => ({ ...fix, doubt: fix.doubt ?? stored ?? doubtAboutNames(this.index, fix.path, fix.edits) }));
  }

  private escapes(kind: Kind, trace: Trace, sink: Event, escaper: Escaper): Fix[] {
    const code = this.read(sink.fn);
    const [root, call] = [code.at(sink.site), code.expressions.find(({ at }) => at === sink.call)];
    if (!root) return [];
    const inputs = trace.lastInput ? [trace.lastInput] : [];
    const finder = new HoleFinder(this.read, kind, inputs, startAt(sink), escaper.variant);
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
    const destination = { code, root, call };
    const fixes = isPlainHere ? this.fixesAt(holes, kind, escaper, destination, code === holes[0]?.code) : [];
    const earlier = composer ?? (trace.at.action === 'passed' && kind === Kind.Html ? trace.at : undefined);
    if (earlier)
      fixes.push(...this.fixesAt(this.holesBefore(earlier, holes, kind, trace), kind, escaper, destination, false));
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
    const callers = this.index.callersNamed(name);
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

  /** `isAtSink` says that the holes are in the sink's own function, whose call can then be prepared. */
  private fixesAt(holes: readonly Hole[], kind: Kind, escaper: Escaper, to: Destination, isAtSink: boolean): Fix[] {
    const [first] = holes;
    if (!first || holes.some((hole) => hole.code.fn.path !== first.code.fn.path)) return [];
    const { path } = first.code.fn;
    const fixes: Fix[] = [];
    const bound =
      isAtSink && to.call && escaper.binder && bindValues(this.index, first.code, to.call, holes, escaper.binder);
    if (bound) {
      const doubt = holes.map((hole) => doubtAboutHole(this.index, hole, kind, to, false)).find(Boolean);
      fixes.push({ kind: 'escape', title: BIND, path, edits: bound.edits, doubt: doubt ?? bound.doubt });
    }
    const rewriters = [...new Set(holes.map((hole) => hole.code))].map((code) => new Rewriter(this.index, code));
    const isDone = rewriters.every((rewriter) => {
      const own = holes.filter((hole) => hole.code === rewriter.code);
      return this.rewrite(rewriter, own, kind, escaper, to) && !rewriter.isInconsistent;
    });
    if (!isDone) return fixes;
    const edits = rewriters.flatMap((rewriter) => rewriter.edits());
    const doubt = rewriters.find((rewriter) => rewriter.doubt)?.doubt;
    return [...fixes, { kind: 'escape', title: titleFor(edits, first.code), path, edits, doubt }];
  }

  /** Escapes the holes of one function, and returns whether it could. */
  private rewrite(rewriter: Rewriter, holes: readonly Hole[], kind: Kind, escaper: Escaper, to: Destination): boolean {
    const { index } = this;
    const { code } = rewriter;
    const sink = to.call && { code: to.code, call: to.call };
    const connection = connectionAt(holes[0], sink);
    if (kind === Kind.Sql) {
      for (const hole of holes) {
        const isEscaped = !(hole.unsafeIn & Context.SqlSingleQuoted);
        rewriter.doubt ??= doubtAboutHole(index, hole, kind, to, isEscaped);
        if (sink && escaper.needsConnection && !isEscaped)
          rewriter.doubt ??= doubtAboutConnection(index, code, hole.operand.expression, sink, connection);
      }
      return quoteValues(index, rewriter, holes, escaper, connection);
    }
    return holes.every((hole) => {
      const available = escaperAt(index, code, hole.operand.expression, escaper);
      const escaping =
        hole.isList && kind !== Kind.Html ? undefined : escapingFor(available, siteOf(index, hole, connection));
      if (!escaping) return false;
      rewriter.doubt ??= doubtAboutHole(index, hole, kind, to, escaping.addsFlags === true);
      return place(rewriter, hole, escaping);
    });
  }
}

function startAt({ model, position }: Event): Context | undefined {
  const sink = model?.sinks?.[position ?? 0];
  return typeof sink === 'object' && sink.kinds === Kind.Html ? sink.start : undefined;
}

const BIND = 'Escape by binding to a prepared statement';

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
function connectionAt(hole: Hole | undefined, sink: CallSite | undefined): Connection {
  if (!hole || !sink) return { receiver: undefined, args: [] };
  const { code, operand } = hole;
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

/** Saved text has other readers, so it is escaped where it is used and never before it is saved. */
function sinceLoaded(trace: Trace): Trace {
  const start = trace.events.findLastIndex(({ action }) => action === 'loaded');
  return start < 0 ? trace : { ...trace, events: trace.events.slice(start) };
}
