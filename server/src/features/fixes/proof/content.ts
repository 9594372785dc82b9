/*
 * Traces a value back to all that can arrive in it, tainted or not. Only what is understood counts as plain text:
 * anything else is a doubt.
 */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { Expression, ExpressionOf, Scalar } from '../../../syntax/ir';
import { hasSharedExtension } from '../../../syntax/languages';
import { Type } from '../../../syntax/types';
import { Kind } from '../../../taint/domain/kinds';
import { constant } from '../../../taint/domain/value';
import type { TextFact } from '../../../taint/spec/escaper';
import { argumentsOf, calledName, hasPlainArguments, type FunctionCode } from '../function-code';
import { accessesTo, type Access, type Variable } from './accesses';
import type { CallSite, ProjectIndex } from './project-index';
import { isBuiltIn, isExposed, nameOf, reaching } from './reaching';
import { valuesAssignedTo } from './assigned-variables';
import { valuesGivenTo } from './template-variables';

export interface Content {
  readonly types: Type;
  /** The program's own strings that the value may hold, in whole or in part. */
  readonly ownTexts: readonly string[];
  readonly hasInput: boolean;
  /** It may hold a URL, whose parts are encoded already. */
  readonly isAddress: boolean;
  readonly isEscapedForSql: boolean;
  /** Why the rest cannot be relied on. */
  readonly doubt: string | undefined;
}

/** A function, as one call runs it or, without `caller`, as any does. */
interface Scope {
  readonly code: FunctionCode;
  readonly caller?: { readonly scope: Scope; readonly call: Expression };
  /** What has been traced, with its type. */
  readonly traced: Map<Expression, Type>;
}

const MAX_STEPS = 2000;
const MAX_CALLS_DEEP = 6;
const ELEMENT = Type.Any & ~Type.Object;
const REQUEST_ARRAY = /^_(?:GET|POST|REQUEST|COOKIE|FILES|SERVER)$/;
const OTHER_GLOBAL_ARRAY = /^(?:_SESSION|_ENV|GLOBALS)$/;
const ADDRESS_KEY = /URI|URL|QUERY|REFERER|ORIGIN|SELF/;
const CAST_TYPES: Record<string, Type | undefined> = { string: Type.String, array: Type.Array };

export function contentOf(index: ProjectIndex, code: FunctionCode, expression: Expression): Content {
  const tracer = new ContentTracer(index);
  const types = tracer.trace(tracer.scopeOf(code), expression);
  const { ownTexts, hasInput, isAddress, isEscapedForSql, doubt } = tracer;
  return { types: doubt ? code.value(expression).type : types, ownTexts, hasInput, isAddress, isEscapedForSql, doubt };
}

class ContentTracer {
  readonly ownTexts: string[] = [];
  hasInput = false;
  isAddress = false;
  isEscapedForSql = false;
  doubt: string | undefined;
  private steps = 0;
  private readonly scopes = new Map<FunctionCode, Scope>();

  constructor(private readonly index: ProjectIndex) {}

  scopeOf(code: FunctionCode): Scope {
    const scope = this.scopes.get(code) ?? { code, traced: new Map<Expression, Type>() };
    this.scopes.set(code, scope);
    return scope;
  }

  private unknown(what: string): Type {
    this.doubt ??= `${what} may hold markup or encoded text`;
    return Type.Any;
  }

  trace(scope: Scope, expression: Expression): Type {
    if (this.doubt) return Type.Any;
    if (++this.steps > MAX_STEPS) return this.unknown('a value with so many origins');
    let type = scope.traced.get(expression);
    if (type === undefined) {
      // Around a loop, the type is not known yet.
      scope.traced.set(expression, ELEMENT);
      scope.traced.set(expression, (type = this.typeOf(scope, expression)));
    }
    return type;
  }

  private all(scope: Scope, expressions: readonly (Expression | undefined)[]): Type {
    return expressions.reduce((type, each) => type | (each ? this.trace(scope, each) : Type.None), Type.None);
  }

  private scalars(values: readonly Scalar[]): Type {
    this.ownTexts.push(...values.filter((each) => typeof each === 'string'));
    return values.reduce((type: Type, each) => type | constant(each).type, Type.None);
  }

  private typeOf(scope: Scope, expression: Expression): Type {
    const { code } = scope;
    switch (expression.op) {
      case 'literal':
        return this.scalars([expression.value]);
      case 'constant':
      case 'classConstant': {
        const { constants, type } = code.value(expression);
        const isKnown = constants?.length && !(type & (Type.Array | Type.Object));
        return isKnown ? this.scalars(constants) : this.unknown(shown(code, expression));
      }
      case 'concat':
        this.all(scope, expression.parts);
        return Type.String;
      case 'array':
        this.all(
          scope,
          expression.items.map(({ value }) => value),
        );
        return Type.Array;
      case 'ternary':
        return this.all(scope, [expression.then ?? expression.test, expression.otherwise]);
      case 'match':
        return this.all(
          scope,
          expression.arms.map(({ result }) => result),
        );
      case 'assign':
        return expression.operator === '' ? this.trace(scope, expression.value) : this.unknown(shown(code, expression));
      case 'binary':
        return this.operation(scope, expression);
      case 'unary': {
        const cast = CAST_TYPES[expression.operator.replace(/[()]/g, '')];
        if (cast !== undefined) this.trace(scope, expression.operand);
        return cast ?? this.numberOr(code, expression);
      }
      case 'variable':
        return this.variable(scope, expression);
      case 'index':
        return this.element(scope, expression);
      default:
        return 'args' in expression ? this.result(scope, expression) : this.unknown(shown(code, expression));
    }
  }

  private numberOr(code: FunctionCode, expression: Expression): Type {
    const { type } = code.value(expression);
    return type !== Type.None && !(type & ~Type.Inert) ? type & ~Type.Unset : this.unknown(shown(code, expression));
  }

  private operation(scope: Scope, expression: ExpressionOf<'binary'>): Type {
    const { operator, operands } = expression;
    if (operator !== '??') return this.numberOr(scope.code, expression);
    return (this.all(scope, operands.slice(0, -1)) & ~Type.Null) | this.all(scope, operands.slice(-1));
  }

  private element(scope: Scope, expression: ExpressionOf<'index'>): Type {
    const { base, key } = expression;
    const name = base.op === 'variable' ? nameOf(scope.code, base) : '';
    if (REQUEST_ARRAY.test(name)) return this.request(name, key?.op === 'literal' ? String(key.value) : undefined);
    // One byte of a string may be half a character.
    return this.trace(scope, base) === Type.String ? this.unknown(shown(scope.code, expression)) : ELEMENT;
  }

  /** The program may have put its own values among the request's. */
  private request(name: string, key: string | undefined): Type {
    this.hasInput = true;
    this.isAddress ||= name === '_SERVER' && (key === undefined || ADDRESS_KEY.test(key));
    for (const { code, call } of name === '_COOKIE' ? this.index.callsNamed('setcookie') : []) {
      const [cookie, value] = argumentsOf(call);
      if (key === undefined || cookie?.op !== 'literal' || cookie.value === key) this.all(this.scopeOf(code), [value]);
    }
    for (const code of this.index.functionsWith(new RegExp(`\\$${name}\\b`))) {
      for (const access of accessesTo(code, code.fn.body.variables.indexOf(name))) {
        const first = code.parentOf(access.variable);
        const written = first?.op === 'index' && first.key?.op === 'literal' ? String(first.key.value) : undefined;
        const isOtherKey = key !== undefined && written !== undefined && written !== key;
        // Unknown code is not taken to change the request, or no input would ever be plain.
        const isUnproven = access.does === 'overwrite' && !isKnownCall(code, code.parentOf(access.place));
        if (isOtherKey || isUnproven || access.does === 'read' || this.doubt) continue;
        this.written(this.scopeOf(code), access);
        if (this.doubt) this.doubt = `${code.fn.path} changes $${name}, so it may hold markup or encoded text`;
      }
    }
    return Type.String | Type.Array | Type.Null;
  }

  private variable(scope: Scope, variable: Variable): Type {
    const { code } = scope;
    const name = nameOf(code, variable);
    if (REQUEST_ARRAY.test(name)) return this.request(name, undefined) & Type.Array;
    const { writes, seesInitial, isOnTheWay } = reaching(code, variable, accessesTo(code, variable.slot));
    if (name === 'this' || OTHER_GLOBAL_ARRAY.test(name)) return this.unknown(`$${name}`);
    if (isExposed(this.index, code, variable, 'writing', isOnTheWay))
      return this.unknown(`$${name}, which other code can change,`);
    const initial = seesInitial ? this.initial(scope, variable) : Type.None;
    return writes.reduce((type, write) => type | this.written(scope, write), initial);
  }

  private written(scope: Scope, access: Access): Type {
    const { code } = scope;
    const whole = (type: Type): Type => (access.place === access.variable ? type : Type.Array);
    switch (access.does) {
      case 'assign': {
        const { operator, value } = access.assignment;
        if (!['', '.', '??', '+'].includes(operator)) return whole(Type.Number);
        const type = this.trace(scope, value);
        return whole(operator === '.' ? Type.String : operator === '+' ? type | Type.Number : type);
      }
      case 'take': {
        const isRequest = access.from.op === 'variable' && REQUEST_ARRAY.test(nameOf(code, access.from));
        if (access.isKey && !isRequest) return this.unknown(`a key of ${shown(code, access.from)}`);
        this.trace(scope, access.from);
        return whole(ELEMENT);
      }
      case 'count':
        return whole(Type.Number);
      case 'unset':
        return Type.Null;
      default:
        return this.unknown(`${shown(code, access.variable)}, which other code can change,`);
    }
  }

  private initial(scope: Scope, variable: Variable): Type {
    const { fn } = scope.code;
    const name = nameOf(scope.code, variable);
    if (variable.slot < fn.signature.parameters.length) return this.parameter(scope, variable.slot);
    if (fn.body.isTemplate) {
      const given = hasSharedExtension(fn.path)
        ? valuesAssignedTo(this.index, name)
        : valuesGivenTo(this.index, fn.path, name);
      if (!given) return this.unknown(`the template's variable ${name}`);
      return given.reduce((type, { code, value }) => type | this.trace(this.scopeOf(code), value), Type.None);
    }
    const isGiven =
      fn.signature.kind === 'script'
        ? this.index.filesWith(/\b(?:include|require)(?:_once)?\b/).some((path) => path !== fn.path)
        : fn.body.captures.some((each) => each.name === name);
    return isGiven ? this.unknown(`$${name}, which other code can set,`) : Type.Null;
  }

  private parameter({ code: { fn }, caller }: Scope, position: number): Type {
    const parameter = fn.signature.parameters[position];
    const what = `$${parameter?.name} of ${fn.title}`;
    const inScope = ({ code, call }: CallSite): NonNullable<Scope['caller']> => ({ scope: this.scopeOf(code), call });
    const calls = caller ? [caller] : this.index.allCallsOf(fn)?.map(inScope);
    if (!calls || !parameter || parameter.variadic) return this.unknown(`${what}, whose callers are not all known,`);
    let type = Type.None;
    for (const { scope, call } of calls) {
      if (!('args' in call) || !call.args || !hasPlainArguments(call)) return this.unknown(what);
      const argument = call.args[position]?.value;
      if (argument) type |= this.trace(scope, argument);
      else type |= parameter.default === undefined ? this.unknown(what) : this.scalars([parameter.default]);
    }
    return parameter.type?.bits ?? type;
  }

  private result(scope: Scope, call: Expression): Type {
    const { code } = scope;
    const fact = this.index.factOf(code, call);
    if (!hasPlainArguments(call)) return this.unknown(shown(code, call));
    if (fact) return this.modelled(scope, call, fact);
    if (isBuiltIn(code, call)) return this.numberOr(code, call);
    const callees = code.callees(call);
    const namesakes = this.index.declaredAs(calledName(call) ?? '');
    const isKnown =
      callees.length > 0 &&
      code.targets(call).every(({ fn, model }) => fn && !model && !fn.body.isGenerator) &&
      call.op !== 'new' &&
      namesakes.every((fn) => callees.includes(fn) || (fn.signature.kind === 'function') !== (call.op === 'call'));
    if (!isKnown || calledName(call) === undefined || depthOf(scope) >= MAX_CALLS_DEEP)
      return this.unknown(shown(code, call));
    return callees.reduce((type, fn) => type | this.returned(fn, { scope, call }), Type.None);
  }

  private returned(fn: FunctionSymbol, caller: Scope['caller']): Type {
    const code = this.index.read(fn);
    const values = code.statements.flatMap((each) => (each.op === 'return' ? [each.value] : []));
    const mayBeNull = values.includes(undefined) || fn.body.statements.at(-1)?.op !== 'return';
    if (fn.signature.isAbstract) return this.unknown(fn.title);
    const type = this.all({ code, caller, traced: new Map() }, values) | (mayBeNull ? Type.Null : Type.None);
    return fn.signature.returns.type?.bits ?? type;
  }

  private modelled(scope: Scope, call: Expression, fact: TextFact): Type {
    const { code } = scope;
    const args = argumentsOf(call);
    const isInput = (): boolean => {
      const taints = code.taints(call).filter(({ origin }) => origin.isSource);
      return (
        taints.length > 0 &&
        taints.every(({ origin, kinds }) => origin.name.endsWith('request') && !(kinds & Kind.Escaped))
      );
    };
    if (args.length > (fact.maxArguments ?? Infinity) || (fact.reads && !isInput()))
      return this.unknown(shown(code, call));
    this.hasInput ||= fact.reads !== undefined;
    this.isAddress ||= fact.reads === 'address';
    this.isEscapedForSql ||= fact.escapesSql === true;
    const { keeps = [] } = fact;
    const kept = this.all(scope, keeps === 'all' ? args : keeps.map((position) => args.at(position)));
    return fact.returns ?? kept;
  }
}

function depthOf({ caller }: Scope): number {
  return caller ? 1 + depthOf(caller.scope) : 0;
}

function isKnownCall(code: FunctionCode, call: Expression | undefined): boolean {
  return call !== undefined && code.targets(call).some(({ signature }) => signature);
}

/** Short enough for a title. */
export function shown(code: FunctionCode, expression: Expression): string {
  const name = 'args' in expression ? calledName(expression) : undefined;
  const text = code.text(expression).replace(/\s+/g, ' ');
  if (name === undefined) return text.length > 40 ? `${text.slice(0, 39)}…` : text;
  const at = text.toLowerCase().lastIndexOf(`${name}(`);
  return `the result of ${at < 0 ? name : text.slice(at, at + name.length)}()`;
}
