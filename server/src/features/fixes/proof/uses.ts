/* Follows an escaped value forwards: it must go to its sink unchanged, and nowhere else. */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { stringsOf } from '../../../taint/domain/scalars';
import { argumentsOf, calledName, hasPlainArguments, type FunctionCode } from '../function-code';
import { accessesTo, type Variable } from './accesses';
import { shown } from './content';
import { hasText } from './emptiness';
import type { CallSite, ProjectIndex } from './project-index';
import { isBuiltIn, isExposed, nameOf, reaching } from './reaching';

/** Where the value is meant to arrive. */
export interface Destination {
  readonly code: FunctionCode;
  readonly root: Expression;
  readonly call: Expression | undefined;
}

interface Journey {
  readonly code: FunctionCode;
  /** The calls that the value has gone into, innermost last. */
  readonly stack: readonly CallSite[];
  /** PHP would have made it a string by now, so escaping does not change its type. */
  readonly isString: boolean;
  /** It is joined with other text, so it is as empty as it was before. */
  readonly isJoined: boolean;
}

const MAX_STEPS = 2000;
const FORMATS: Record<string, number | undefined> = { sprintf: 0, printf: 0, vsprintf: 0, vprintf: 0, fprintf: 1 };
/** A width or a precision counts the characters of the escaped text. */
const COUNTING_CONVERSION = /%(?:\d+\$)?(?:[-+ 0]|'.)*(?:\d+|\d*\.\d+|\*)s/;

/** `isString` says that the value is a string as it is. */
export function doubtAboutUses(
  index: ProjectIndex,
  code: FunctionCode,
  expression: Expression,
  destination: Destination,
  isString: boolean,
): string | undefined {
  return new UseTracer(index, destination).follow({ code, stack: [], isString, isJoined: false }, expression);
}

class UseTracer {
  private steps = 0;
  private readonly followed = new Set<string>();
  /** For each expression that the value has entered, the operand by which it did. */
  private readonly entrances = new Map<string, Expression>();

  constructor(
    private readonly index: ProjectIndex,
    private readonly destination: Destination,
  ) {}

  follow(journey: Journey, expression: Expression): string | undefined {
    const { code, stack, isString, isJoined } = journey;
    const keyOf = ({ at }: Expression): string => [code.fn.id, at, ...stack.map(({ call }) => call.at)].join();
    const key = `${keyOf(expression)} ${expression.op} ${isString} ${isJoined}`;
    if (this.followed.has(key)) return undefined;
    this.followed.add(key);
    if (++this.steps > MAX_STEPS) return 'the value has too many uses to check';
    const parent = code.parentOf(expression);
    const { root, call } = this.destination;
    if (code === this.destination.code && (expression === root || (call && parent === call && formatOf(call))))
      return this.arrive(journey, expression, parent);
    if (!parent) return this.inStatement(journey, expression);
    if (parent.op === 'concat' || formatOf(parent)) {
      // Its two places in the text may need different escapers.
      if ((this.entrances.get(keyOf(parent)) ?? expression) !== expression) return usedTwice(code, expression);
      this.entrances.set(keyOf(parent), expression);
    }
    return this.inExpression(journey, expression, parent);
  }

  private arrive(
    { code, isString }: Journey,
    expression: Expression,
    call: Expression | undefined,
  ): string | undefined {
    if (call && formatOf(call)) return doubtAboutFormat(code, call, expression);
    const prints = call?.op === 'construct' && /^(?:echo|print)$/.test(call.name);
    return isString || prints ? undefined : `${shown(code, expression)} may be something other than a string`;
  }

  private inStatement(journey: Journey, expression: Expression): string | undefined {
    const { code, stack } = journey;
    const statement = code.statementOf(expression);
    if (statement?.op === 'expression' || (statement?.op === 'if' && journey.isJoined)) return undefined;
    if (statement?.op !== 'return') return usedTwice(code, expression);
    const callers = stack.length > 0 ? stack.slice(-1) : this.index.allCallsOf(code.fn);
    if (!callers) return `not all callers of ${code.fn.title} are known`;
    return first(callers, (caller) =>
      this.follow({ ...journey, code: caller.code, stack: stack.slice(0, -1) }, caller.call),
    );
  }

  private inExpression(journey: Journey, expression: Expression, parent: Expression): string | undefined {
    const { code, isJoined } = journey;
    const onwards = (changes: Partial<Journey> = {}): string | undefined =>
      this.follow({ ...journey, ...changes }, parent);
    const other = usedTwice(code, expression);
    switch (parent.op) {
      case 'concat':
        return onwards({ isString: true, isJoined: isJoined || hasText(parent) });
      case 'ternary':
        if (parent.test !== expression) return onwards();
        return !isJoined ? other : parent.then ? undefined : onwards();
      case 'match':
        return parent.arms.some(({ result }) => result === expression) ? onwards() : other;
      case 'binary':
        return parent.operator === '??' && (journey.isString || parent.operands.at(-1) === expression)
          ? onwards()
          : other;
      case 'unary':
        return isJoined && ['!', 'empty'].includes(parent.operator) ? undefined : other;
      case 'array':
        return parent.items.some(({ value, spread }) => value === expression && !spread) ? onwards() : other;
      case 'index':
        return parent.base === expression && !(code.value(expression).type & ~Type.Array) ? onwards() : other;
      case 'assign': {
        let target = parent.target;
        while (target.op === 'index') target = target.base;
        if (parent.value !== expression || !['', '.'].includes(parent.operator)) return other;
        if (target.op !== 'variable') return `other code may read ${shown(code, parent.target)}`;
        const next = { ...journey, isString: journey.isString || parent.operator === '.' };
        return this.inVariable(next, target, parent) ?? this.follow(next, parent);
      }
      default:
        return argumentsOf(parent).includes(expression) && hasPlainArguments(parent)
          ? this.inCall(journey, expression, parent)
          : other;
    }
  }

  /** Without `assignment`, the value is the one that a parameter starts with. */
  private inVariable(journey: Journey, variable: Variable, assignment?: Expression): string | undefined {
    const { code } = journey;
    const name = nameOf(code, variable);
    const isLater = (each: Expression): boolean =>
      !assignment || code.span(each).end > code.span(assignment).end || code.loopsAround(each).length > 0;
    if (/^(?:_[A-Z]+|GLOBALS)$/.test(name) || isExposed(this.index, code, variable, 'reading', isLater))
      return `other code may read $${name}`;
    const accesses = accessesTo(code, variable.slot);
    const reads = accesses.filter((access) => {
      const passesOn = access.does === 'assign' && ['', '.'].includes(access.assignment.operator);
      if ((passesOn && code.isStatement(access.assignment)) || (access.variable === variable && assignment))
        return false;
      if (access.does === 'take' || access.does === 'unset') return false;
      const { writes, seesInitial } = reaching(code, access.variable, accesses);
      return assignment ? writes.some((each) => each.variable === variable) : seesInitial;
    });
    return first(reads, (read) => this.follow(journey, read.variable));
  }

  private inCall(journey: Journey, argument: Expression, call: Expression): string | undefined {
    const { code, stack } = journey;
    const position = argumentsOf(call).indexOf(argument);
    const asString = (): string | undefined => this.follow({ ...journey, isString: true }, call);
    if (isBuiltIn(code, call)) {
      const name = calledName(call) ?? '';
      if (/^v?sprintf$/.test(name)) return doubtAboutFormat(code, call, argument) ?? asString();
      if (/^(?:implode|join|nl2br)$/.test(name) || (name === 'strtr' && position === 1)) return asString();
      if (name === 'count') return undefined;
    }
    const targets = code.targets(call);
    const callees = code.callees(call);
    const isKnown = callees.length > 0 && targets.every(({ fn, model }) => fn && !model) && call.op !== 'new';
    if (!isKnown || stack.some((each) => each.call === call)) return `the value is also passed to ${calledTitle(call)}`;
    return first(callees, (fn) => {
      const callee = this.index.read(fn);
      const { type, variadic } = fn.signature.parameters[position] ?? { variadic: true };
      if (variadic || fn.signature.isAbstract || !((type?.bits ?? Type.Any) & Type.String))
        return `the value is also passed to ${fn.title}`;
      const [variable] = callee.mentionsOf(position);
      return variable && this.inVariable({ ...journey, code: callee, stack: [...stack, { code, call }] }, variable);
    });
  }
}

function first<Item>(items: readonly Item[], doubtOf: (item: Item) => string | undefined): string | undefined {
  for (const item of items) {
    const doubt = doubtOf(item);
    if (doubt !== undefined) return doubt;
  }
  return undefined;
}

function calledTitle(call: Expression): string {
  return call.op === 'construct' ? call.name : `${calledName(call) ?? 'a call'}()`;
}

function usedTwice(code: FunctionCode, expression: Expression): string {
  return `${shown(code, expression)} has another use, which would change too`;
}

function formatOf(call: Expression): Expression | undefined {
  const position = call.op === 'call' ? FORMATS[calledName(call) ?? ''] : undefined;
  return position === undefined ? undefined : argumentsOf(call)[position];
}

function doubtAboutFormat(code: FunctionCode, call: Expression, argument: Expression): string | undefined {
  const format = formatOf(call);
  if (!format || format === argument) return 'the value is part of a format';
  const texts = stringsOf(code.value(format));
  if (texts.length === 0) return 'the format is not known';
  return texts.some((text) => COUNTING_CONVERSION.test(text)) ? 'the format pads or cuts the value' : undefined;
}
