/* The engine's side of the `Call` that models are given. */
import { shortName } from '../../../symbols/declarations';
import { loopedByKey } from '../../../syntax/drafts';
import type { Expression, Signature, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn } from '../../../syntax/walk';
import { arrayOf, elementsOf, mapOf, tupleOf, withUnknownKey } from '../../domain/arrays';
import { keeping, UNCHANGED, type Flow } from '../../domain/flow';
import { Kind } from '../../domain/kinds';
import { modify, partAt } from '../../domain/operations';
import { ALL_VARIABLES, EXTRA_ARGUMENTS, fieldName, Origin } from '../../domain/origin';
import { carry, mapTaints, taintOf } from '../../domain/taint';
import { loosen, mapAllTaints } from '../../domain/traverse';
import { input, NOTHING, ofType, scalarText, UNSET, type Value } from '../../domain/value';
import { carriedName } from '../../graph/cells';
import type { Call, WrittenCall } from '../../spec/call';
import type { Guard, Sink, SourceName } from '../../spec/model';
import type { KeyPattern, Saving } from '../../spec/stores';
import type { Actual, Invocation, Positions } from '../calls/arguments';
import { boundTo, callValue, functionsOf } from '../calls/callables';
import { construct } from '../calls/calls';
import { checkName } from '../calls/constructs';
import { callMethod } from '../calls/dispatch';
import { attach, attached, enrol, publish, subscribe } from '../calls/events';
import { classesIn } from '../calls/names';
import { registered } from '../calls/registration';
import { nameOf, targetsIn, type Target } from '../calls/targets';
import { defineConstant, returnedLiteral } from '../eval/constants';
import { instanceOf } from '../eval/declared-types';
import { renderTemplate } from '../eval/includes';
import { anchorOf, itemAt } from '../eval/literal-parts';
import { iterate } from '../eval/loops';
import { append, EMPTY_STRING, textTaints } from '../eval/strings';
import { throwQuoting } from '../eval/throwing';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { guardOf } from '../guards/refinements';
import { noteSwitchBehind } from '../guards/switches';
import { noteInspected, unjudged } from '../guards/unjudged';
import { invoke } from '../interpreter';
import { bodyOf } from '../lookups';
import { print, setContent, useBuffer, type BufferAction } from '../output/printing';
import { checkSink } from '../output/sinks';
import { addCarried, carried, hasCaller, leftBehind } from '../state/carried';
import { isRequestVariable, withoutHistory } from '../state/known-request';
import { castToArray, fieldsOf, readField, writeField } from '../state/objects';
import { variablePlace } from '../state/places';
import { readVariable } from '../state/reads';
import { markEscaped } from '../state/shared-state';
import { save } from '../state/stores';
import { assign, setVariables, write } from '../state/writes';
import { declaredTaints, sourceValue } from '../wires/sources';
import { checkedBy } from './callback-checks';
import { chainedLiterals } from './chains';
import { mentionsBefore } from './mentions';
import { FrameSurroundings } from './surroundings';
import { Piece } from './text-pieces';
import { triedArguments } from './tried-arguments';
import { writtenCalls } from './written-calls';

export const RECEIVER_POSITION = -1;

export class ModelCall extends FrameSurroundings implements Call {
  constructor(
    frame: Frame,
    readonly target: Target,
    readonly invocation: Invocation,
    readonly positions: Positions,
  ) {
    super(frame, invocation.at);
  }

  get name(): string {
    return nameOf(this.target);
  }

  get isModelled(): boolean {
    const { model, signature, fn, isUnseen } = this.target;
    return model !== undefined || (signature !== undefined && !fn && !isUnseen);
  }

  piece(position: number): Piece {
    return new Piece(this.frame, this.arg(position), this.actual(position)?.expression);
  }

  variableAt(position: number): string | undefined {
    const written = this.actual(position)?.expression;
    return written?.op === 'variable' ? this.frame.state.nameOf(written.slot) : undefined;
  }

  keysAt(position: number): readonly KeyPattern[] {
    return this.piece(position).keys();
  }

  save(store: string, keys: readonly KeyPattern[], value: Value, how?: Saving): void {
    save(this.frame, store, keys, value, this.invocation.at, how);
  }

  share(object: Value): void {
    markEscaped(this.frame, object);
  }

  keyedArrays(): readonly Value[] {
    const { fn, program, values } = this.frame;
    const takesKeys = (each: Expression): Expression[] =>
      each.op === 'call' && program.models.composers.get(each.names.at(-1) ?? '') === 'keys'
        ? (each.args ?? []).slice(0, 1).map(({ value }) => value)
        : [];
    return [...loopedByKey(fn.body), ...expressionsIn(fn.body).flatMap(takesKeys)].flatMap(
      ({ at }) => values[at] ?? [],
    );
  }

  remember(name: string, value: Value): void {
    const { frame } = this;
    frame.remembers = true;
    frame.state.set(frame.state.slot(`remembered ${name}`), value);
  }

  remembered(name: string): Value {
    const { state, remembers } = this.frame;
    return remembers ? state.get(state.slot(`remembered ${name}`)) : NOTHING;
  }

  carry(name: string, elements: Value): void {
    addCarried(this.frame, carriedName(name), this.traced(elements));
  }

  carried(name: string): Value {
    return carried(this.frame, carriedName(name));
  }

  leftBehind(name: string, topic?: string): Value {
    return leftBehind(carriedName(name), topic);
  }

  get isGivenCarried(): boolean {
    return hasCaller(this.frame);
  }

  writtenBefore(): { strings: string[]; callees: string[] } {
    return mentionsBefore(this.frame.fn.body, this.invocation.at);
  }

  writtenCallees(): readonly string[] {
    return mentionsBefore(this.frame.fn.body, Infinity).callees;
  }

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

  unjudged(value: Value, kinds = Kind.Input, name = this.title): Value {
    return unjudged(this.frame, value, kinds, this.invocation.at, name);
  }

  inspects(value: Value): void {
    noteInspected(this.frame, value, Kind.Input);
  }

  remark(value: Value, remark: string): Value {
    this.frame.output.remarks.add(remark);
    return this.frame.note(value, { action: 'through', site: this.invocation.at, subject: this.target.title, remark });
  }

  dependsOn(value: Value): void {
    if (!value.constants) this.frame.dependsOn(value, Use.Pattern);
  }

  switchesOn(option: Value): void {
    for (const { origin } of option.taints) noteSwitchBehind(this.frame, origin, Use.Switch);
  }

  runsByName(value: Value): void {
    if (!value.constants) this.frame.dependsOn(value, Use.Code);
  }

  actual(position: number): Actual | undefined {
    const { receiver, at } = this.invocation;
    return position === RECEIVER_POSITION && receiver ? { value: receiver, site: at } : this.positions[position];
  }

  arg(position: number): Value {
    return this.actual(position)?.value ?? UNSET;
  }

  namedArguments(): ReadonlyMap<string, Value> {
    return new Map(this.invocation.actuals.flatMap(({ name, value }) => (name === undefined ? [] : [[name, value]])));
  }

  override source(name: SourceName): Value {
    return this.frame.note(sourceValue(this.frame, name), {
      action: 'source',
      site: this.invocation.at,
      subject: this.target.title,
    });
  }

  override text(value: Value, flow: Flow = UNCHANGED): Value {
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

  setContent(isHtml: boolean, isDownload = false): void {
    setContent(this.frame, isHtml, isDownload);
  }

  exit(): void {
    this.frame.terminate(true);
  }

  mayThrow(className: string, quoted: Value): void {
    throwQuoting(this.frame, className, this.traced(this.text(quoted, keeping(Kind.Tainted))));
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
    const { kinds, start, part, ...reading }: Sink = typeof sink === 'number' ? { kinds: sink } : sink;
    const variant = reading.variantIn?.(this, value) ?? reading.variant;
    checkSink(this.frame, part?.(value) ?? value, kinds, { site, call, subject, position, model }, { start, variant });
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

  writtenParts(position: number): readonly (string | undefined)[] {
    const written = this.actual(position)?.expression;
    return written?.op === 'concat'
      ? written.parts.map((part) => (part.op === 'literal' ? scalarText(part.value) : undefined))
      : [];
  }

  isLiteral(position: number): boolean {
    return this.actual(position)?.expression?.op === 'array';
  }

  enrol(role: string, callable: Value): void {
    enrol(this.frame, role, this.registered(callable));
  }

  attach(owner: Value, name: string, callback: Value): void {
    attach(this.frame, this.registered(owner), name, callback);
  }

  attached(name: string): Value | undefined {
    return attached(this.frame, name);
  }

  approvedBy(callback: Value, value: Value, outcome = true): Value {
    const { frame, invocation } = this;
    frame.equalities.guard = undefined;
    const argument = this.invokeOn(callback, value, []);
    const [refinement] = guardOf(frame, { op: 'literal', at: invocation.at, value: null });
    frame.equalities.guard = undefined;
    return refinement?.[outcome ? 'whenTrue' : 'whenFalse']?.(argument) ?? argument;
  }

  checkedBy(callback: Value, args: readonly Value[], position: number, outcome?: boolean): Value {
    return checkedBy(this.frame, this.invocation.at, callback, args, position, outcome);
  }

  asUnknownCode(): Value {
    return invoke(this.frame, { ...this.target, model: undefined, isUnseen: true }, this.invocation);
  }

  subscribe(event: string, callable: Value): void {
    subscribe(this.frame, event, this.registered(callable));
  }

  private registered(callable: Value): Value {
    return registered(this.frame, this.name, this.positions, callable);
  }

  publish(event: string, others: readonly Value[], args?: Value): Value {
    const { at, actuals } = this.invocation;
    return publish(this.frame, event, others, {
      at,
      actuals: args ? [{ value: args, site: at, spread: true }] : actuals,
    });
  }

  render(endings: readonly string[], variables: Value): boolean {
    return renderTemplate(this.frame, endings, this.traced(variables), this.invocation.at);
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
    writeField(this.frame, object, name, this.traced(value), this.invocation.at);
  }

  fieldsSet(object: Value): ReadonlyMap<string, Value> {
    const known = [...(fieldsOf(this.frame, object).shape?.known ?? [])];
    return new Map(known.map(([step, field]) => [fieldName(step) ?? step, field]));
  }

  variable(name: string): Value {
    return readVariable(this.frame, this.frame.state.slot(name), this.invocation.at);
  }

  setElement(variable: string, key: Value, value: Value): void {
    const { frame, invocation } = this;
    const array = variablePlace(frame, frame.state.slot(variable));
    const stored = isRequestVariable(frame, variable)
      ? withoutHistory(value)
      : frame.note(value, { action: 'stored', site: invocation.at, subject: this.title });
    write(frame, { is: 'element', array, key }, stored, invocation.at);
  }

  variables(): Value {
    const given = [...(this.frame.specialisation?.values.keys() ?? [])].filter(({ kind }) => kind === 'variable');
    const names = [...this.frame.fn.body.variables, ...given.map(({ name }) => name)].filter(
      (name) => name !== 'this' && !this.frame.program.models.superglobals.has(name),
    );
    const named = arrayOf(new Map(names.map((name) => [name, this.variable(name)])));
    // A script also has the variables that it has been given and does not name.
    return this.frame.isScript ? modify(named, { taints: input(ALL_VARIABLES).taints }) : loosen(named);
  }

  guardVariable(name: string, guard: Pick<Guard, 'whenTrue' | 'whenFalse'>): void {
    const { frame, invocation } = this;
    const expression = { op: 'variable', at: invocation.at, slot: frame.state.slot(name) } as const;
    const { guard: known } = frame.equalities;
    const others = known?.at === invocation.at ? known.refinements : [];
    frame.equalities.guard = { at: invocation.at, refinements: [...others, { ...guard, expression }] };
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
    const { parameters } = this.frame.fn.signature;
    const inputAt = (position: number): Value => input(Origin.of('parameter', position));
    const named = tupleOf(parameters.flatMap(({ variadic }, at) => (variadic ? [] : [inputAt(at)])));
    const rest = parameters.at(-1)?.variadic ? parameters.length - 1 : EXTRA_ARGUMENTS;
    // What a variadic parameter collects is numbered from 0.
    if (rest > 0) return withUnknownKey(named, ofType(Type.Int), elementsOf(inputAt(rest)));
    return modify(named, { taints: inputAt(rest).taints });
  }

  triedArguments(): readonly Value[] {
    const { fn, values } = this.frame;
    return triedArguments(fn.body, this.invocation.at).flatMap(({ at }) => values[at] ?? []);
  }

  get caller(): Signature {
    return this.frame.fn.signature;
  }

  writtenCalls(callback?: Value): readonly WrittenCall[] {
    const { frame, invocation } = this;
    if (!callback) return writtenCalls(frame.fn.body, invocation.at);
    return functionsOf(frame, callback).flatMap(({ id }) => {
      const body = bodyOf(frame, id);
      return body ? writtenCalls(body, -1) : [];
    });
  }

  define(name: string, value: Value): void {
    defineConstant(this.frame, name, this.traced(value), this.invocation.at);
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
}
