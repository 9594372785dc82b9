/* Wraps the smallest tainted parts of a value in the escaper that its sink needs. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { spanOf, type Expression, type ExpressionOf, type Span } from '../../syntax/ir';
import { expressionsIn } from '../../syntax/walk';
import type { Codebase } from '../../taint/codebase';
import { Kind } from '../../taint/domain/kinds';
import type { Origin } from '../../taint/domain/origin';
import { isPlain } from '../../taint/interpret/conditions';
import type { Escaper } from '../../taint/model';
import type { Event } from '../../taint/trace/cause';
import type { Finding } from '../report';
import type { Edit, Fix } from './fix';
import { rewriteInterpolated, rewriteOperand, standaloneCode, type Wrapping } from './string-rewrite';

export function escapeFixes(codebase: Codebase, { flow }: Finding): Fix[] {
  const sink = flow?.trace.events.at(-1);
  if (!flow || !sink) return [];
  const { kind, trace } = flow;
  const escaper = sink.model?.escaper === undefined ? codebase.program.models.escapers.get(kind) : sink.model.escaper;
  // Only where a query, command, path or pattern is put together can its quotes and its connection be seen.
  const event = kind === Kind.Html ? trace.at : sink;
  if (!escaper || event.fn.isDependency) return [];
  const planner = new Planner(codebase, event, kind, escaper, event === trace.at ? undefined : trace.lastInput);
  const edits = planner.plan();
  const where = event.fn === trace.at.fn ? '' : ` in ${event.fn.title}`;
  return edits
    ? [{ kind: 'escape', title: `Escape with ${planner.escaperName}()${where}`, path: event.fn.path, edits }]
    : [];
}

/** The quote that is open at the end of some SQL or a command, if any. */
function openQuote(text: string): string {
  let open = '';
  for (const [token] of text.matchAll(/\\.|['"`]/gs)) {
    if (token.length === 1 && (open === '' || open === token)) open = open === '' ? token : '';
  }
  return open;
}

class Planner {
  escaperName = '';
  private readonly fn: FunctionSymbol;
  private readonly expressions: Expression[];
  private readonly visited = new Set<Expression>();
  private readonly edits: Edit[] = [];
  private isPossible = true;

  /** `input` is what brings the taint, if the function has it from a caller. */
  constructor(
    private readonly codebase: Codebase,
    private readonly event: Event,
    private readonly kind: Kind,
    private readonly escaper: Escaper,
    private readonly input: Origin | undefined,
  ) {
    this.fn = event.fn;
    this.expressions = expressionsIn(event.fn.body);
  }

  plan(): Edit[] | undefined {
    const root = this.expressions.find(({ at }) => at === this.event.site);
    if (root) this.visit(root, '');
    return this.isPossible && this.edits.length > 0 ? this.edits : undefined;
  }

  private spanOf({ at }: Expression): Span {
    return spanOf(this.fn.layout, at);
  }

  private codeOf(expression: Expression): string {
    return this.codebase.source(this.fn.path).slice(this.spanOf(expression));
  }

  private isDangerous({ at }: Expression): boolean {
    const taints = this.codebase.tracer.taintsAt(this.fn, at);
    return taints.some(
      ({ origin, kinds }) => kinds & this.kind && (origin.isSource || origin.root === this.input?.root),
    );
  }

  /** Whether the value has text of the program's own in it, which escaping would spoil. */
  private isComposed({ at }: Expression): boolean {
    return this.codebase.tracer.explain(this.fn).output.values.get(at)?.text !== undefined;
  }

  private visit(expression: Expression, before: string): void {
    if (this.visited.has(expression) || !this.isDangerous(expression)) return;
    this.visited.add(expression);
    if (expression.op === 'concat') return this.visitConcatenation(expression, before);
    const inner = this.partsOf(expression);
    for (const part of inner ?? []) this.visit(part, before);
    const wrapping = inner ? undefined : this.wrap(this.codeOf(expression), before, false);
    if (wrapping)
      this.edits.push(...rewriteOperand(this.codebase.source(this.fn.path), this.spanOf(expression), wrapping));
  }

  /** The expressions to escape in place of this one, if it cannot be escaped whole. */
  private partsOf(expression: Expression): readonly Expression[] | undefined {
    if (expression.op === 'ternary' && expression.then) return [expression.then, expression.otherwise];
    if (expression.op === 'match') return expression.arms.map(({ result }) => result);
    if (expression.op === 'array') return expression.items.flatMap(({ value }) => value ?? []);
    if (!this.isComposed(expression)) return undefined;
    const parts =
      'args' in expression ? (expression.args ?? []).map(({ value }) => value) : this.assignedTo(expression);
    this.isPossible &&= parts.some((part) => this.isDangerous(part));
    return parts;
  }

  private assignedTo(variable: Expression): Expression[] {
    const isEarlier = (assignment: Expression): boolean =>
      this.spanOf(assignment).start < spanOf(this.fn.layout, this.event.site).start;
    return this.expressions.flatMap((each) =>
      each.op === 'assign' && this.codeOf(each.target) === this.codeOf(variable) && isEarlier(each) ? [each.value] : [],
    );
  }

  private visitConcatenation(string: ExpressionOf<'concat'>, outer: string): void {
    const source = this.codebase.source(this.fn.path);
    const literalAt = (index: number): ExpressionOf<'literal'> | undefined => {
      const part = string.parts[index];
      return part?.op === 'literal' && typeof part.value === 'string' ? part : undefined;
    };
    const wrappings = new Map<Expression, Wrapping>();
    let before = outer;
    string.parts.forEach((part, index) => {
      const [previous, next] = [literalAt(index - 1), literalAt(index + 1)];
      if (part.op === 'concat' || this.isComposed(part) || (part.op === 'ternary' && part.then))
        this.visit(part, before);
      else if (this.isDangerous(part)) {
        const quote = openQuote(before);
        const fillsQuotes =
          quote !== '' && String(previous?.value).endsWith(quote) && String(next?.value).startsWith(quote);
        const wrapping = this.wrap(
          string.quote ? standaloneCode(this.codeOf(part)) : this.codeOf(part),
          before,
          fillsQuotes,
        );
        if (wrapping && string.quote) wrappings.set(part, wrapping);
        else if (wrapping)
          this.edits.push(
            ...rewriteOperand(
              source,
              this.spanOf(part),
              wrapping,
              previous && this.spanOf(previous),
              next && this.spanOf(next),
            ),
          );
      }
      before += literalTextOf(part);
    });
    if (wrappings.size > 0) this.edits.push(rewriteInterpolated(source, this.fn.layout, string, wrappings));
  }

  /** `fillsQuotes`: the value is all that stands between a pair of quotes. */
  private wrap(value: string, before: string, fillsQuotes: boolean): Wrapping | undefined {
    const call = this.expressions.find(({ at }) => at === this.event.call);
    const repeatable = (expression: Expression): string | undefined =>
      isPlain(expression) ? this.codeOf(expression) : undefined;
    const receiver = call?.op === 'methodCall' ? repeatable(call.object) : undefined;
    const args = call && 'args' in call ? (call.args ?? []).map((argument) => repeatable(argument.value)) : [];
    const code = this.escaper.wrap({ value, receiver, args, before });
    const wrapping = code === undefined ? undefined : this.withQuotes(code, before, fillsQuotes);
    this.isPossible &&= wrapping !== undefined;
    this.escaperName = /(\w+)\(/.exec(code ?? '')?.[1] ?? '';
    return wrapping;
  }

  private withQuotes(code: string, before: string, fillsQuotes: boolean): Wrapping | undefined {
    const { quotes } = this.escaper;
    const quote = openQuote(before);
    if (!quotes) return { code, quotes: 'keep', quote };
    if (quote === '') {
      // Anywhere else it is a whole command or query, a name or a keyword, which quotes would turn into a string.
      const isValue =
        this.kind === Kind.Sql
          ? /(?:[=<>]|\blike|\b(?:in|values)\s*\((?:[^()]*,)?)\s*$/i.test(before)
          : before.trim() !== '';
      return isValue ? { code, quotes: quotes === 'needs' ? 'add' : 'keep', quote } : undefined;
    }
    if (quote === '`') return undefined;
    if (quotes === 'needs' || fillsQuotes) return { code, quotes: quotes === 'needs' ? 'keep' : 'remove', quote };
    if (this.kind === Kind.Sql) return undefined;
    // A shell joins neighbouring words, so the quotes can be closed before the value and opened again after it.
    const literal = quote === "'" ? `"'"` : `'"'`;
    return { code: `${literal} . ${code} . ${literal}`, quotes: 'keep', quote };
  }
}

/** With a placeholder for what is not literal. */
function literalTextOf(expression: Expression): string {
  if (expression.op === 'concat') return expression.parts.map(literalTextOf).join('');
  return expression.op === 'literal' ? String(expression.value) : 'x';
}
