/* Applies a model, or the defaults for a built-in function that has none. */
import { shortName } from '../../symbols/declarations';
import type { Expression, Signature, Site } from '../../syntax/ir';
import { parseType, Type } from '../../syntax/types';
import { expressionsIn } from '../../syntax/walk';
import { arrayOf, mapOf } from '../domain/arrays';
import { keeping, UNCHANGED, type Flow } from '../domain/flow';
import { Kind } from '../domain/kinds';
import { ALL_ARGUMENTS, ALL_VARIABLES, Origin } from '../domain/origin';
import { carry, joinTaints, mapTaints, NO_TAINTS, taintOf, type Taints } from '../domain/taint';
import { NEW_PAGE, OTHER_CONTENT } from '../domain/text';
import { loosen, mapAllTaints } from '../domain/traverse';
import { input, modify, ofType, partAt, UNKNOWN, UNSET, type Value } from '../domain/value';
import type { Call, CallModel, Selector, SourceName } from '../model';
import { type Sink, type WrittenCall } from '../model';
import { Use } from '../summary';
import type { Actual, Invocation, Positions } from './arguments';
import { boundTo, callValue, checkName } from './callables';
import { classesIn, construct } from './calls';
import { chainedLiterals } from './chains';
import { guardOf, test } from './conditions';
import { constantValue, defineConstant, returnedLiteral } from './constants';
import { applyType, instanceOf } from './declared-types';
import { callMethod, targetsIn } from './dispatch';
import type { Frame } from './frame';
import { renderTemplate } from './includes';
import { loosenArgument, passedTaints } from './invoke';
import { anchorOf, itemAt } from './literal-parts';
import { classesNamed, lineageOf } from './lookups';
import { iterate } from './loops';
import { readField, writeField } from './objects';
import { castToArray } from './operators';
import { assign, readVariable, setVariables } from './places';
import { advance, print, useBuffer, type BufferAction } from './printing';
import { attach, attached, enrol, publish, subscribe } from './roles';
import { checkSink } from './sinks';
import { declaredTaints, sourceValue } from './sources';
import { append, EMPTY_STRING, textTaints } from './strings';
import type { Target } from './targets';
import { writtenCalls } from './written-calls';

const RECEIVER = -1;
const NO_MODEL: CallModel = {};

export function applyModel(frame: Frame, target: Target, invocation: Invocation, positions: Positions): Value {
  const { model = NO_MODEL, signature } = target;
  const call = new ModelCall(frame, target, invocation, positions);
  for (const selector in model.sinks) {
    const sink = model.sinks[selector] ?? Kind.None;
    for (const position of select(selector, signature, positions)) {
      call.check(position, sink);
    }
  }
  const guard = model.guard?.(call);
  const expression = guard && positions[guard.position]?.expression;
  positions.forEach((actual, position) => {
    if (actual && signature?.parameters[position]?.byReference) loosenArgument(frame, actual);
  });
  const evaluated = model.evaluate?.(call);
  const result = evaluated ? call.traced(evaluated) : call.tabulatedResult(model);
  if (expression) frame.guard = { at: invocation.at, refinements: [{ ...guard, expression }] };
  const condition = model.continuesIf === undefined ? undefined : positions[0]?.expression;
  if (condition) frame.state.restore(test(frame, condition)[model.continuesIf ? 'whenTrue' : 'whenFalse']);
  if (model.exits) frame.terminate(true);
  return result;
}

/** Shows a model one expression as if it were the only argument of a call. */
export function showToModel(frame: Frame, target: Target, value: Value, expression: Expression): void {
  const at = anchorOf(expression);
  const actuals = [{ value, site: at, expression }];
  applyModel(frame, target, { at, actuals }, actuals);
}

export function select(selector: Selector, signature: Signature | undefined, positions: Positions): number[] {
  if (selector === 'this') return [RECEIVER];
  const named = signature?.parameters.findIndex(({ name }) => name === selector) ?? -1;
  const first = named < 0 ? parseInt(selector, 10) : named;
  if (!selector.endsWith('...') && !signature?.parameters[named]?.variadic)
    return first < positions.length ? [first] : [];
  return [...positions.keys()].slice(first);
}

export class ModelCall implements Call {
  constructor(
    private readonly frame: Frame,
    private readonly target: Target,
    private readonly invocation: Invocation,
    private readonly positions: Positions,
  ) {}

  get args(): readonly Value[] {
    return this.positions.map((actual) => actual?.value ?? UNSET);
  }

  get receiver(): Value | undefined {
    return this.invocation.receiver;
  }

  get owner(): Value {
    return this.invocation.receiver ?? instanceOf(this.invocation.lateClasses ?? []);
  }

  get title(): string {
    return this.target.title;
  }

  get receiverName(): string | undefined {
    return this.invocation.receiverName;
  }

  get phpVersion(): number {
    return this.frame.program.models.phpVersion;
  }

  declared(kinds: Kind): Value {
    return ofType(Type.String, declaredTaints(this.frame, keeping(kinds), this.invocation.at, this.target.title));
  }

  remark(value: Value, remark: string): Value {
    this.frame.output.remarks.add(remark);
    return this.frame.note(value, { action: 'through', site: this.invocation.at, subject: this.target.title, remark });
  }

  dependsOn(value: Value): void {
    if (!value.constants) this.frame.dependsOn(value, Use.Mode);
  }

  runsByName(value: Value): void {
    if (!value.constants) this.frame.dependsOn(value, Use.Code);
  }

  private actual(position: number): Actual | undefined {
    const { receiver, at } = this.invocation;
    return position === RECEIVER && receiver ? { value: receiver, site: at } : this.positions[position];
  }

  arg(position: number): Value {
    return this.actual(position)?.value ?? UNSET;
  }

  source(name: SourceName): Value {
    return this.frame.note(sourceValue(this.frame, name), {
      action: 'source',
      site: this.invocation.at,
      subject: this.target.title,
    });
  }

  text(value: Value, flow: Flow = UNCHANGED): Value {
    const { frame, invocation, target } = this;
    const taints = carry(textTaints(frame, value, invocation.at), flow);
    return ofType(
      Type.String,
      flow.escaped
        ? frame.noteTaints(taints, { action: 'escaped', site: invocation.at, subject: target.title })
        : taints,
    );
  }

  concat(parts: readonly Value[]): Value {
    return parts.reduce((text, part) => append(this.frame, text, part, this.invocation.at), EMPTY_STRING);
  }

  check(position: number, sink: Kind | Sink, value = this.arg(position), path: readonly string[] = []): void {
    const { at, isConstruct } = this.invocation;
    const actual = this.actual(position);
    const item = path.length > 0 ? itemAt(actual?.expression, path) : undefined;
    this.checkAt(item?.at ?? actual?.site ?? at, isConstruct ? undefined : at, position, sink, value);
  }

  print(position: number, value = this.arg(position)): void {
    const { at, isConstruct } = this.invocation;
    const { title: subject, model } = this.target;
    print(this.frame, value, {
      site: this.actual(position)?.site ?? at,
      call: isConstruct ? undefined : at,
      subject,
      position,
      model,
    });
  }

  setContent(isHtml: boolean): void {
    advance(this.frame, isHtml ? NEW_PAGE : OTHER_CONTENT);
  }

  buffer(action: BufferAction): Value {
    return useBuffer(this.frame, action);
  }

  checkItem(position: number, kinds: Kind, value: Value, path: readonly string[]): void {
    const item = itemAt(this.actual(position)?.expression, path);
    if (item) this.checkAt(anchorOf(item), undefined, position, kinds, value);
    else this.check(position, kinds, value);
  }

  private checkAt(site: Site, call: Site | undefined, position: number, sink: Kind | Sink, value: Value): void {
    const { title: subject, model } = this.target;
    const { kinds, part, start }: Sink = typeof sink === 'number' ? { kinds: sink } : sink;
    checkSink(this.frame, part?.(value) ?? value, kinds, { site, call, subject, position, model }, start);
  }

  chainedLiterals(): readonly string[] {
    return chainedLiterals(this.frame.fn.body, this.invocation.at);
  }

  constantNames(position: number): readonly string[] {
    const value = this.actual(position)?.expression;
    return expressionsIn({ statements: value ? [{ op: 'expression', value }] : [] }).flatMap((each) => {
      if (each.op === 'constant') return each.names.map(shortName);
      return each.op === 'classConstant' && typeof each.name === 'string' ? [each.name] : [];
    });
  }

  isLiteral(position: number): boolean {
    return this.actual(position)?.expression?.op === 'array';
  }

  lineage(className: string): readonly string[] {
    return classesNamed(this.frame, className.replace(/^\\/, '')).flatMap((key) => lineageOf(this.frame, key));
  }

  enrol(role: string, callable: Value): void {
    enrol(this.frame, role, callable);
  }

  attach(owner: Value, name: string, callback: Value): void {
    attach(this.frame, owner, name, callback);
  }

  attached(name: string): Value | undefined {
    return attached(this.frame, name);
  }

  approvedBy(callback: Value, value: Value): Value {
    const { frame, invocation } = this;
    frame.guard = undefined;
    const argument = this.invokeOn(callback, value, []);
    const [refinement] = guardOf(frame, { op: 'literal', at: invocation.at, value: null });
    frame.guard = undefined;
    return refinement?.whenTrue?.(argument) ?? argument;
  }

  subscribe(event: string, callable: Value): void {
    subscribe(this.frame, event, callable);
  }

  publish(event: string, others: readonly Value[], args?: Value): Value {
    const { at, actuals } = this.invocation;
    return publish(this.frame, event, others, {
      at,
      actuals: args ? [{ value: args, site: at, spread: true }] : actuals,
    });
  }

  render(endings: readonly string[], variables: Value): void {
    renderTemplate(this.frame, endings, this.traced(variables), this.invocation.at);
  }

  instance(className: string): Value {
    return instanceOf(classesNamed(this.frame, className.replace(/^\\/, '')));
  }

  returnedLiteral(object: Value, method: string): Value | undefined {
    const [only, ...others] = targetsIn(this.frame, object.classes, method).flatMap(({ fn }) => fn ?? []);
    return only && others.length === 0 ? returnedLiteral(this.frame, only) : undefined;
  }

  assign(position: number, value: Value): void {
    const expression = this.positions[position]?.expression;
    if (expression) assign(this.frame, expression, this.traced(value));
  }

  invoke(callable: Value, args: readonly Value[] | Value): Value {
    return callValue(
      this.frame,
      callable,
      { at: this.invocation.at, actuals: this.actualsOf(args) },
      this.siteOf(callable),
    );
  }

  private siteOf(value: Value): Site {
    return this.positions.find((actual) => actual?.value === value)?.site ?? this.invocation.at;
  }

  private actualsOf(args: readonly Value[] | Value): Actual[] {
    if (!('type' in args)) return args.map((value) => ({ value, site: this.siteOf(value) }));
    const written = this.positions.find((actual) => actual?.value === args)?.expression;
    const items = written?.op === 'array' ? written.items : [];
    const site = this.siteOf(args);
    if (!items.some(({ byReference }) => byReference) || items.some(({ key, spread }) => key ?? spread))
      return [{ value: args, site, spread: true }];
    return items.map(({ value, byReference }, at) => ({
      value: partAt(args, String(at)),
      site,
      expression: byReference ? value : undefined,
    }));
  }

  invokeMagic(object: Value, name: string, args: readonly Value[] = []): Value | undefined {
    const isDeclared = targetsIn(this.frame, object.classes, name).some(({ fn }) => fn);
    return isDeclared ? callMethod(this.frame, object, name, args, this.invocation.at) : undefined;
  }

  construct(className: Value, args: readonly Value[] | Value): Value {
    const { frame, invocation } = this;
    checkName(frame, '{new}', className, invocation.at);
    return construct(frame, classesIn(frame, className), 'a constructor', {
      at: invocation.at,
      actuals: this.actualsOf(args),
    });
  }

  bind(closure: Value, object: Value): Value {
    return boundTo(closure, object);
  }

  toArray(value: Value): Value {
    return castToArray(this.frame, value);
  }

  invokeOn(callable: Value, first: Value, rest: readonly Value[]): Value {
    const { frame, invocation } = this;
    const { at } = invocation;
    const slot = frame.state.slot('callback argument');
    frame.state.set(slot, first);
    const reference = { value: first, site: at, expression: { op: 'variable', at, slot } } as const;
    callValue(frame, callable, { at, actuals: [reference, ...rest.map((value) => ({ value, site: at }))] }, at);
    return frame.state.get(slot);
  }

  iterate(value: Value): Value {
    return mapOf(...iterate(this.frame, value, this.invocation.at));
  }

  field(object: Value, name: string): Value {
    return readField(this.frame, object, name);
  }

  setField(object: Value, name: string, value: Value): void {
    writeField(this.frame, object, name, this.traced(value));
  }

  variable(name: string): Value {
    return readVariable(this.frame, this.frame.state.slot(name), this.invocation.at);
  }

  variables(): Value {
    const names = this.frame.fn.body.variables.filter(
      (name) => name !== 'this' && !this.frame.program.models.superglobals.has(name),
    );
    const named = arrayOf(new Map(names.map((name) => [name, this.variable(name)])));
    // A script also has the variables that it has been given and does not name.
    return this.frame.isScript ? modify(named, { taints: input(ALL_VARIABLES).taints }) : loosen(named);
  }

  constant(name: string): Value {
    return constantValue(this.frame, [name.replace(/^\\/, '')]);
  }

  setVariables(array: Value, overwrites: boolean, prefix?: string): void {
    const { frame } = this;
    const named = frame.fn.body.variables.flatMap((name) =>
      prefix !== undefined && name.startsWith(prefix)
        ? [[name, partAt(array, name.slice(prefix.length))] as const]
        : [],
    );
    setVariables(
      frame,
      this.traced(prefix === undefined ? array : arrayOf(new Map(named))),
      overwrites,
      this.invocation.at,
    );
  }

  callerArguments(): Value {
    return modify(input(Origin.of('parameter', ALL_ARGUMENTS)), { type: Type.Array });
  }

  get caller(): Signature {
    return this.frame.fn.signature;
  }

  writtenCalls(): readonly WrittenCall[] {
    return writtenCalls(this.frame.fn.body, this.invocation.at);
  }

  define(name: string, value: Value): void {
    defineConstant(this.frame, name, this.traced(value));
  }

  /** Adds this call to the history of taints that passed through it. */
  traced(value: Value): Value {
    const { frame, invocation, target } = this;
    if (!frame.tracing) return value;
    const event = { fn: frame.fn, action: 'through', site: invocation.at, subject: target.title } as const;
    return mapAllTaints(value, (taints) =>
      mapTaints(taints, (taint) =>
        taint.cause?.event?.site === invocation.at ? taint : taintOf(taint.origin, taint, { from: [taint], event }),
      ),
    );
  }

  tabulatedResult(model: CallModel): Value {
    const { frame, target, invocation } = this;
    const type =
      model.returns === undefined ? target.signature?.returns.type : parseType(model.returns, (name) => name);
    if (type && (type.bits & ~Type.Inert) === 0) return ofType(type.bits || Type.Null);
    if (type?.classes.includes('static') && invocation.receiver) return invocation.receiver;
    let taints = model.source ? this.source(model.source).taints : NO_TAINTS;
    if (model.adds)
      taints = joinTaints(taints, declaredTaints(frame, keeping(model.adds), invocation.at, target.title));
    taints = joinTaints(taints, this.passed(model));
    const returns = { type, docType: model.returns === undefined ? target.signature?.returns.docType : type };
    const scope = {
      path: frame.fn.path,
      className: target.signature?.className,
      lateClasses: invocation.receiver?.classes,
    };
    return applyType(frame, ofType(UNKNOWN.type, taints), returns, scope);
  }

  private passed({ passes }: CallModel): Taints {
    const { frame, target, invocation, positions } = this;
    let taints = NO_TAINTS;
    const pass = (position: number, flow: Flow): void => {
      const actual = this.actual(position);
      if (actual) taints = joinTaints(taints, passedTaints(frame, target, invocation, actual, flow, position));
    };
    if (passes) {
      for (const [selector, flow] of Object.entries(passes))
        for (const position of select(selector, target.signature, positions)) pass(position, flow);
      return taints;
    }
    for (let position = RECEIVER; position < positions.length; position++) {
      const declared = target.signature?.parameters[position]?.type?.bits ?? Type.Any;
      if (declared & ~Type.Inert) pass(position, UNCHANGED);
    }
    return taints;
  }
}
