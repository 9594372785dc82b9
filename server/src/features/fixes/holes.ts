/* Finds the smallest tainted parts of a string, each with the text around it. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Expression } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { Context } from '../../taint/contexts/context';
import { contextsIn, placesOf, Variant } from '../../taint/contexts/variants';
import { contextsOf, landingsOf, startOf } from '../../taint/domain/flow';
import { Kind } from '../../taint/domain/kinds';
import type { Origin } from '../../taint/domain/origin';
import type { Taint } from '../../taint/domain/taint';
import { contextAfterText } from '../../taint/domain/text';
import { argumentsOf, calledName, type Assignment, type FunctionCode } from './function-code';
import { effectOf, frozen, piecesOf, plainText, type Operand, type Piece, type Surroundings } from './pieces';
import { glueOf, hasOwnText, isInLanguage, isJoining } from './own-text';

export interface Hole extends Surroundings {
  readonly code: FunctionCode;
  readonly operand: Operand;
  readonly context: Context;
  /** The contexts in which the value is dangerous as it is. */
  readonly unsafeIn: Context;
  /** It is in the string exactly once whenever the sink runs, and nothing else reads that string. */
  readonly isCertain: boolean;
  /** It is an array, whose elements are joined. */
  readonly isList: boolean;
  readonly isArray: boolean;
}

interface Place extends Surroundings {
  readonly isCertain: boolean;
  readonly isList?: boolean;
  readonly isArray?: boolean;
  /** Where a function that the value passes through puts it. */
  readonly context?: Context;
  /** Other code may use the value too, so it is escaped only where it joins text in the sink's language. */
  readonly isShared?: boolean;
}

const MAX_VISITS = 2000;
const MAX_SIMPLE_CALLS = 2;
const IN_QUOTES =
  Context.SqlSingleQuoted | Context.SqlDoubleQuoted | Context.ShellSingleQuoted | Context.ShellDoubleQuoted;
const URL_WITH_QUERY = /^[\w.:/-]+\?\w+=[^\s"'<>]*$/;
/** A parameter of a URL needs the same encoding whatever a function goes on to do with that URL. */
const IN_LINK: Place = { before: [{ text: '<a href="' }], after: [], isCertain: false };

export class HoleFinder {
  readonly holes: Hole[] = [];
  /** Some taint is mixed with the program's own text in a place that was not found. */
  isIncomplete = false;
  private readonly visited = new Set<Expression>();

  /** `inputs` are those of the function's own that bring the taint. */
  constructor(
    private readonly read: (fn: FunctionSymbol) => FunctionCode,
    private readonly kind: Kind,
    private readonly inputs: readonly Origin[],
    private readonly start: Context = startOf(kind),
    private readonly variant = Variant.Usual,
  ) {}

  private contextAt({ before, context }: Place): Context {
    return context ?? contextAfterText(effectOf(before), this.start) & landingsOf(this.kind);
  }

  private taintsOf(code: FunctionCode, expression: Expression): Taint[] {
    return code
      .taints(expression)
      .filter(
        ({ origin, kinds, escaped }) =>
          (kinds | escaped) & this.kind && (origin.isSource || this.inputs.some(({ root }) => root === origin.root)),
      );
  }

  inPieces(code: FunctionCode, pieces: readonly Piece[], place: Place): void {
    const text = plainText(pieces);
    const isLink = URL_WITH_QUERY.test(text) && this.contextAt(place) & Context.UrlScheme;
    const isShared = place.isShared && !isLink && !isInLanguage(text, this.kind);
    pieces.forEach(({ operand }, at) => {
      if (!operand || this.taintsOf(code, operand.expression).length === 0) return;
      this.inOperand(code, operand, {
        ...place,
        isShared,
        before: [...place.before, ...pieces.slice(0, at)],
        after: [...pieces.slice(at + 1), ...place.after],
      });
    });
  }

  inExpression(code: FunctionCode, expression: Expression, place: Place): void {
    this.inPieces(code, piecesOf(code, expression), place);
  }

  private inOperand(code: FunctionCode, operand: Operand, place: Place): void {
    const { expression } = operand;
    const taints = this.taintsOf(code, expression);
    const context = this.contextAt(place);
    const isRaw = taints.some(({ kinds }) => kinds & this.kind);
    const places = placesOf(context, this.variant);
    const landing = taints.reduce((all, { contexts }) => all | contextsIn(contexts.landsAt(places)), Context.None);
    if (!isRaw && !landing) return;
    const shared = { ...place, before: frozen(place.before), after: frozen(place.after), isCertain: false };
    const branches = branchesOf(expression);
    // Between the quotes of SQL or a command, even a text with spaces in it is one value.
    const isOneValue =
      context & IN_QUOTES &&
      taints.every(({ kinds }) => kinds & this.kind) &&
      !code.assignmentsTo(expression).some(({ value }) => /['"]/.test(plainText(piecesOf(code, value))));
    const isComposed = !isOneValue && hasOwnText(code, expression, this.kind);
    if (branches && (isComposed || !isRaw))
      return branches.forEach((branch) => this.inExpression(code, branch, shared));
    if (isComposed && (expression.op === 'concat' || calledName(expression) === 'sprintf') && operand.isArgument)
      return this.inExpression(code, expression, shared);
    const steps = code.assignmentsTo(expression);
    // A wrong escaper is best replaced where it stands, unless its result is needed elsewhere too.
    const isWronglyEscaped =
      !isRaw && !(context & (Context.SqlBare | Context.UnquotedAttribute)) && code.isReadOnce(expression);
    if (steps.length > 0 && (isComposed || isWronglyEscaped || context & Context.UrlScheme)) {
      const isPrivate = code.isReadOnce(expression) && steps.every((step) => code.inSameBlock(step, expression));
      const isWhole = isPrivate && steps.length === 1 && !place.isList;
      return this.inSteps(code, steps, {
        ...(isWhole ? place : shared),
        isShared: place.isShared || !code.isReadOnce(expression),
        isCertain: place.isCertain && isPrivate && !place.isList,
      });
    }
    const isWrittenArray = expression.op === 'array' && !place.isList && this.kind === Kind.Html;
    if (isComposed || isWrittenArray) return this.inCall(code, expression, shared, landing);
    const isArray = place.isArray === true || !(code.value(expression).type & ~Type.Array);
    this.isIncomplete ||= place.isShared === true || (isArray && !place.isList && this.kind !== Kind.Html);
    this.isIncomplete ||= isSeveralValues(glueOf(code, expression), context);
    const exposed = taints.reduce((all, { contexts }) => all | contexts.dangerousIn, Context.None);
    // The page's own address is raw, and yet no danger at the start of a link.
    const unsafeIn = isRaw ? exposed | (Context.All & ~Context.UrlScheme) : exposed;
    this.holes.push({ ...place, code, operand, context, unsafeIn, isArray, isList: place.isList ?? false });
  }

  inSteps(code: FunctionCode, steps: readonly Assignment[], place: Place): void {
    const pieces = new Map(steps.map((step) => [step, piecesOf(code, step.value)]));
    steps.forEach((step, at) => {
      if (this.visited.has(step)) return;
      this.visited.add(step);
      this.isIncomplete ||= this.visited.size > MAX_VISITS;
      if (this.isIncomplete) return;
      const textOf = (others: readonly Assignment[]): Piece[] =>
        others.flatMap(
          (other) => (code.inSameBlock(other, step) ? pieces.get(other) : frozen(pieces.get(other) ?? [])) ?? [],
        );
      const earlier = oneWay(code, step, steps.slice(0, at));
      const later = oneWay(code, step, steps.slice(at + 1));
      const from = Math.max(
        0,
        earlier.findLastIndex(({ operator }) => operator !== '.'),
      );
      const to = later.findIndex(({ operator }) => operator !== '.');
      const isElement = step.target.op === 'index' && place.isList === true;
      this.inPieces(code, pieces.get(step) ?? [], {
        ...place,
        isShared: place.isShared && !(step.operator === '.' && isInLanguage(plainText(textOf(earlier)), this.kind)),
        isList: place.isList && !isElement,
        isArray: place.isArray && step.target.op !== 'index',
        before: [...place.before, ...textOf(step.operator === '.' ? earlier.slice(from) : [])],
        after: [...textOf(to < 0 ? later : later.slice(0, to)), ...(to < 0 ? place.after : frozen(place.after))],
        isCertain: place.isCertain && to < 0 && code.isStatement(step),
      });
    });
  }

  private inCall(code: FunctionCode, call: Expression, place: Place, landing: Context): void {
    const count = this.holes.length;
    this.isIncomplete ||= code.modelOf(call)?.markup === 'admits';
    const isTainted = (each: Expression): boolean => this.taintsOf(code, each).length > 0;
    const callees = code.callees(call);
    const tainted = argumentsOf(call).filter(isTainted);
    if (call.op === 'array')
      for (const { value } of call.items)
        if (value) this.inExpression(code, value, { ...place, isList: false, isArray: false });
    const isList = isJoining(call);
    // Outside HTML, an argument that is escaped early could be changed again, or be used for something else.
    const isFormat = /%(?:\d\$)?s/.test(
      argumentsOf(call)
        .slice(0, 1)
        .map((each) => code.text(each))
        .join(),
    );
    if (isList || (this.kind === Kind.Html && (isFormat || callees.every(isSimple))))
      for (const argument of tainted)
        this.inExpression(code, argument, {
          ...place,
          isList,
          isArray: isArrayArgument(code, call, argument),
          ...(callees.length > 0 && !hasOwnText(code, argument, this.kind)
            ? { context: landing & contextsOf(this.kind), before: [], after: [] }
            : {}),
        });
    else if (this.kind === Kind.Html)
      for (const pieces of tainted.map((argument) => piecesOf(code, argument)))
        if (URL_WITH_QUERY.test(plainText(pieces))) this.inPieces(code, pieces, IN_LINK);
    if (tainted.length === 0 && !this.visited.has(call)) {
      this.visited.add(call);
      for (const callee of callees.filter(({ isDependency }) => !isDependency).map(this.read))
        for (const statement of callee.statements)
          if (statement.op === 'return' && statement.value)
            this.inExpression(callee, statement.value, { ...place, isShared: true });
    }
    this.isIncomplete ||= this.holes.length === count;
  }
}

/** It does too little to use an argument for anything but the text that it makes. */
export function isSimple({ body }: FunctionSymbol): boolean {
  return body.callCount <= MAX_SIMPLE_CALLS;
}

export function isArrayArgument(code: FunctionCode, call: Expression, argument: Expression): boolean {
  const args = 'args' in call ? (call.args ?? []) : [];
  const position = args.findIndex(({ value }) => value === argument);
  const name = calledName(call) ?? '';
  const isTable = name.startsWith('array_') || (name === 'strtr' && position === 1 && args.length === 2);
  return position >= 0 && (isTable || args[position]?.spread === true || code.takesApart(call, position));
}

/** Whether the program's own commas or quotes make a joined list several values of a query or a script. */
function isSeveralValues(glue: string | undefined, context: Context): boolean {
  if (glue === undefined || !(context & (Context.Sql | Context.Script | Context.Handler))) return false;
  return /['"]/.test(glue) || (context & (Context.SqlBare | Context.ScriptCode | Context.HandlerCode)) !== 0;
}

function branchesOf(expression: Expression): Expression[] | undefined {
  if (expression.op === 'ternary' && expression.then) return [expression.then, expression.otherwise];
  return expression.op === 'match' ? expression.arms.map(({ result }) => result) : undefined;
}

/** Steps that can all run together with `step`. */
function oneWay(code: FunctionCode, step: Assignment, others: readonly Assignment[]): Assignment[] {
  const way: Assignment[] = [];
  for (const other of others) if (![step, ...way].some((each) => code.areAlternatives(each, other))) way.push(other);
  return way;
}
