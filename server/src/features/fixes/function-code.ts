/* One function as a fix sees it: its expressions, their values, and which of them run before which. */
import type { FunctionSymbol } from '../../symbols/declarations';
import {
  spanOf,
  type Block,
  type Expression,
  type ExpressionOf,
  type Site,
  type Span,
  type Statement,
} from '../../syntax/ir';
import type { SourceText } from '../../syntax/source-text';
import { Type } from '../../syntax/types';
import { expressionsIn, operandsOf } from '../../syntax/walk';
import type { Codebase } from '../../taint/codebase';
import type { Taint, Taints } from '../../taint/domain/taint';
import { UNKNOWN, type Value } from '../../taint/domain/value';
import type { Output } from '../../taint/local/by-products';
import type { Target } from '../../taint/local/calls/targets';
import type { CallModel } from '../../taint/spec/model';

export type Assignment = ExpressionOf<'assign'>;

/** The blocks around a piece of code, outermost first. */
type Nesting = readonly { readonly statement: Statement; readonly block: Block }[];

export class FunctionCode {
  readonly source: SourceText;
  readonly expressions: Expression[] = [];
  /** In the order of the text. */
  readonly statements: Statement[] = [];
  private readonly nestings = new Map<Expression | Statement, Nesting>();
  private readonly owners = new Map<Expression, Statement>();
  private parents: Map<Expression, Expression> | undefined;

  private constructor(
    private readonly codebase: Codebase,
    readonly fn: FunctionSymbol,
    private readonly includesLow: boolean,
  ) {
    this.source = codebase.source(fn.path);
    this.index(fn.body.statements, []);
  }

  /** Trying a fix replaces the symbols of its file, so those that a trace holds are looked up again. */
  static reader(codebase: Codebase, includesLow = false): (fn: FunctionSymbol) => FunctionCode {
    const known = new Map<string, FunctionCode>();
    return (fn) => {
      let code = known.get(fn.id);
      if (!code) {
        const current = [...(codebase.symbolsOf(fn.path)?.functions.values() ?? [])].find(({ id }) => id === fn.id);
        known.set(fn.id, (code = new FunctionCode(codebase, current ?? fn, includesLow)));
      }
      return code;
    };
  }

  private index(block: Block, nesting: Nesting): void {
    for (const statement of block) {
      this.statements.push(statement);
      this.nestings.set(statement, nesting);
      for (const inner of blocksOf(statement)) this.index(inner, [...nesting, { statement, block: inner }]);
      for (const expression of expressionsIn({ statements: [statement] })) {
        if (this.owners.has(expression)) continue;
        this.expressions.push(expression);
        this.owners.set(expression, statement);
        this.nestings.set(expression, nesting);
      }
    }
  }

  get output(): Output {
    return this.codebase.tracer.explain(this.fn).output;
  }

  /** A command in backticks shares its site with its text, and the text is what is returned. */
  at(site: Site | undefined): Expression | undefined {
    return this.expressions.findLast(({ at }) => at === site);
  }

  span({ at }: Expression): Span {
    return spanOf(this.fn.layout, at);
  }

  text(expression: Expression): string {
    return this.source.slice(this.span(expression));
  }

  value({ at }: Expression): Value {
    return this.output.values.get(at) ?? UNKNOWN;
  }

  taints({ at }: Expression): Taints {
    return this.codebase.tracer.taintsAt(this.fn, at, this.includesLow);
  }

  targets({ at }: Expression): readonly Target[] {
    return this.output.callees.get(at) ?? [];
  }

  callees(call: Expression): FunctionSymbol[] {
    return this.targets(call).flatMap(({ fn }) => fn ?? []);
  }

  modelOf(call: Expression): CallModel | undefined {
    return this.targets(call).find(({ model }) => model)?.model;
  }

  parentOf(expression: Expression): Expression | undefined {
    this.parents ??= new Map(this.expressions.flatMap((each) => operandsOf(each).map((operand) => [operand, each])));
    return this.parents.get(expression);
  }

  mentionsOf(slot: number): ExpressionOf<'variable'>[] {
    return this.expressions.filter((each) => each.op === 'variable').filter((each) => each.slot === slot);
  }

  /** The IR has no operation for `@`. */
  isSilenced(expression: Expression): boolean {
    const { start } = this.span(expression);
    return /@[\s(]*$/.test(this.source.text.slice(Math.max(0, start - 20), start));
  }

  /** Whether a call takes the argument at a position for an array. */
  takesApart(call: Expression, position: number): boolean {
    const isPart = ({ origin }: Taint): boolean => origin.position === position && origin.isPart;
    return this.targets(call).some(({ fn, signature }) => {
      const declared = signature?.parameters[position]?.type?.bits ?? Type.Any;
      const behaviour = fn && this.codebase.tracer.values.behaviourOf(fn);
      return !(declared & Type.String) || (behaviour && [...behaviour.returned, ...behaviour.sinks].some(isPart));
    });
  }

  /** The source of the whole function. */
  get whole(): string {
    return this.fn.signature.kind === 'script' ? this.source.text : this.source.slice(this.fn.layout);
  }

  nestingOf(node: Expression | Statement): Nesting {
    return this.nestings.get(node) ?? [];
  }

  /** The test and the step of a loop count as inside it. */
  loopsAround(node: Expression | Statement): Statement[] {
    const owner = this.owners.get(node as Expression);
    const around = this.nestingOf(node).map(({ statement }) => statement);
    return [...around, ...(owner?.op === 'loop' ? [owner] : [])].filter(({ op }) => op === 'loop' || op === 'foreach');
  }

  /** Whether it runs whenever its statement does. */
  isUnconditional(expression: Expression): boolean {
    const parent = this.parentOf(expression);
    const statement = this.statementOf(expression);
    if (!parent) return statement?.op !== 'if' || statement.branches[0]?.test === expression;
    const chooses =
      parent.op === 'ternary' ||
      parent.op === 'match' ||
      ((parent.op === 'binary' || parent.op === 'assign') && /^(?:&&|\|\||\?\?|and|or)$/.test(parent.operator));
    return (!chooses || operandsOf(parent)[0] === expression) && this.isUnconditional(parent);
  }

  /** Unlike `areAlternatives`, it knows that a case of a `switch` may fall through to the next. */
  excludeEachOther(a: Expression, b: Expression): boolean {
    const other = this.nestingOf(b);
    return this.nestingOf(a).some(
      ({ statement, block }, depth) =>
        statement.op === 'if' && other[depth]?.statement === statement && other[depth].block !== block,
    );
  }

  statementOf(expression: Expression): Statement | undefined {
    return this.owners.get(expression);
  }

  isStatement(expression: Expression): boolean {
    const statement = this.statementOf(expression);
    return statement?.op === 'expression' && statement.value === expression;
  }

  /** Whether every way to `later` enters the block of `earlier`. */
  encloses(earlier: Expression | Statement, later: Expression | Statement): boolean {
    const inner = this.nestings.get(later) ?? [];
    return (this.nestings.get(earlier) ?? []).every(({ block }, depth) => inner[depth]?.block === block);
  }

  inSameBlock(a: Expression | Statement, b: Expression | Statement): boolean {
    return this.encloses(a, b) && this.encloses(b, a);
  }

  areAlternatives(a: Expression | Statement, b: Expression | Statement): boolean {
    const other = this.nestings.get(b) ?? [];
    return (this.nestings.get(a) ?? []).some(
      ({ statement, block }, depth) =>
        statement.op !== 'try' && other[depth]?.statement === statement && other[depth].block !== block,
    );
  }

  /** The assignments to a variable, or to its elements, that make up its value at `offset`. In the order of the text. */
  assignmentsTo(variable: Expression, offset = this.span(variable).start): Assignment[] {
    const name = this.text(variable);
    const earlier = this.expressions
      .filter((each) => each.op === 'assign')
      .filter((each) => this.span(each).end <= offset && !this.areAlternatives(each, variable))
      .filter(({ target }) => this.text(target) === name || this.text(target).startsWith(`${name}[`))
      .sort((a, b) => this.span(a).end - this.span(b).end);
    const first = earlier.findLastIndex(
      (each) => each.operator === '' && this.text(each.target) === name && this.encloses(each, variable),
    );
    return earlier.slice(Math.max(first, 0));
  }

  /** Other functions may read a property or a global, so only a variable can be. */
  isReadOnce(variable: Expression): boolean {
    if (variable.op !== 'variable') return false;
    const targets = new Set(this.expressions.flatMap((each) => (each.op === 'assign' ? [each.target] : [])));
    const reads = this.expressions.filter(
      (each) => each.op === 'variable' && each.slot === variable.slot && !targets.has(each),
    );
    const own = this.assignmentsTo(variable);
    return reads.every(
      (read) => read === variable || (own.length > 0 && !this.assignmentsTo(read).some((each) => own.includes(each))),
    );
  }

  /** Whether a variable that an expression reads is assigned between it and `offset`. */
  changesBefore(expression: Expression, offset: number, from = this.span(expression).end): boolean {
    const names: readonly string[] = this.text(expression).match(/\$\w+/g) ?? [];
    return this.expressions.some((each) => {
      const target =
        each.op === 'assign'
          ? each.target
          : each.op === 'unary' && each.operator.includes('++')
            ? each.operand
            : undefined;
      const { end } = this.span(each);
      return (
        target &&
        end >= from &&
        end <= offset &&
        this.text(target)
          .match(/\$\w+/g)
          ?.some((name) => names.includes(name))
      );
    });
  }
}

function blocksOf(statement: Statement): Block[] {
  if (statement.op === 'if') return statement.branches.map(({ body }) => body);
  if (statement.op === 'switch') return statement.cases.map(({ body }) => body);
  if (statement.op === 'try')
    return [statement.body, ...statement.catches.map(({ body }) => body), statement.finally ?? []];
  return 'body' in statement ? [statement.body] : [];
}

export function argumentsOf(expression: Expression | undefined): Expression[] {
  return expression && 'args' in expression ? (expression.args ?? []).map(({ value }) => value) : [];
}

/** Of a function or method, in lower case. */
export function calledName(expression: Expression | undefined): string | undefined {
  if (expression?.op === 'call') return expression.names.at(-1)?.toLowerCase();
  const isMethod = expression?.op === 'methodCall' || expression?.op === 'staticCall';
  return isMethod && typeof expression.name === 'string' ? expression.name.toLowerCase() : undefined;
}

export function hasPlainArguments(expression: Expression): boolean {
  return 'args' in expression && (expression.args ?? []).every(({ name, spread }) => name === undefined && !spread);
}
