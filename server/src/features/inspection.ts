/* Shows the analysed code to the models that have hooks for it. One that has none costs nothing. */
import type { FunctionSymbol } from '../symbols/declarations';
import { shortName } from '../symbols/declarations';
import type { FileSymbols } from '../symbols/file-symbols';
import { nameOfClass } from '../symbols/hierarchy';
import { spanOf, type Expression, type Span } from '../syntax/ir';
import { expressionsIn } from '../syntax/walk';
import type { Codebase } from '../taint/codebase';
import { dangerOf } from '../taint/domain/taint';
import { classKey, UNKNOWN } from '../taint/domain/value';
import type { InspectedFile, InspectedFunction, InspectedValue, Inspector } from '../taint/spec/inspector';
import { MemberIndex } from '../taint/spec/member-index';
import type { Model } from '../taint/spec/model';
import type { Candidate } from './report';

const HOOKS = [
  'beforeAnalysis',
  'beforeFile',
  'onClass',
  'onProperty',
  'onFunction',
  'onMethod',
  'onExpression',
  'onCall',
  'afterFile',
  'afterAnalysis',
] as const;

type CallHook = NonNullable<Inspector['onCall']>[string];

/** The issues of files for which a model has asked for nothing but their own text. */
const remembered = new WeakMap<Model, WeakMap<FileSymbols, readonly Candidate[]>>();

export function inspectionIssues(codebase: Codebase): Candidate[] {
  const inspectors = codebase.program.models.models.filter((model) => HOOKS.some((hook) => model[hook]));
  return inspectors.flatMap((model) => {
    const keepsState = (model.beforeAnalysis ?? model.afterAnalysis) !== undefined;
    const known = remembered.get(model) ?? new WeakMap<FileSymbols, readonly Candidate[]>();
    remembered.set(model, known);
    const calls = new MemberIndex<CallHook>();
    for (const [name, hook] of Object.entries(model.onCall ?? {})) calls.add(name, hook);
    model.beforeAnalysis?.();
    const lists = codebase
      .ownPaths()
      .sort()
      .flatMap((path) => codebase.symbolsOf(path) ?? [])
      .map((symbols) => {
        const old = known.get(symbols);
        if (old) return old;
        const visit = new FileVisit(codebase, model, calls, symbols);
        visit.run();
        if (!keepsState && !visit.hasAsked) known.set(symbols, visit.issues);
        return visit.issues;
      });
    model.afterAnalysis?.();
    return lists.flat();
  });
}

class FileVisit {
  readonly issues: Candidate[] = [];
  /** Whether the model has learnt anything that other files decide. */
  hasAsked = false;
  private readonly file: InspectedFile;

  constructor(
    private readonly codebase: Codebase,
    private readonly model: Model,
    private readonly calls: MemberIndex<CallHook>,
    private readonly symbols: FileSymbols,
  ) {
    const { path } = symbols;
    const { text } = codebase.source(path);
    const report = (rule: string, { start, end }: Span, message: string): void => {
      if (!codebase.program.models.rules.has(rule)) throw new Error(`the rule ${rule} is not among its "rules"`);
      if (!(start >= 0 && start <= end && end <= text.length))
        throw new RangeError(`a span of ${rule} is not in ${path}`);
      const span = { start, end };
      this.issues.push({ rule, path, span, expression: span, message: String(message), steps: [] });
    };
    this.file = { path, text, report };
  }

  run(): void {
    const { model, file, symbols } = this;
    model.beforeFile?.(file);
    symbols.ir.classes.forEach((declaration, at) => {
      const whole = symbols.ir.classLayouts[at] ?? { start: 0, end: 0 };
      model.onClass?.(declaration, this.spanOfWord(whole, shortName(declaration.name)), file);
      for (const property of declaration.properties)
        model.onProperty?.(property, this.spanOfWord(whole, `$${property.name}`), declaration, file);
    });
    for (const fn of symbols.functions.values()) this.visitFunction(fn);
    model.afterFile?.(file);
  }

  /** Its first occurrence in a class, outside the methods but for a promoted property. */
  private spanOfWord({ start, end }: Span, word: string): Span {
    const methods = this.symbols.ir.functions.filter(
      ({ signature: { kind, name } }) => kind === 'method' && name !== '__construct',
    );
    for (const { 0: found, index } of this.file.text.slice(start, end).matchAll(/\$?[\w\x80-\uffff]+/g)) {
      const at = start + index;
      if (found === word && !methods.some(({ layout }) => layout.start <= at && at < layout.end))
        return { start: at, end: at + word.length };
    }
    return { start, end: start };
  }

  private visitFunction(symbol: FunctionSymbol): void {
    const { model, file } = this;
    const { signature, layout, body } = symbol;
    const fn: InspectedFunction = {
      file,
      signature,
      span: layout.name,
      spanOf: ({ at }) => spanOf(layout, at),
      textOf: ({ at }) => file.text.slice(spanOf(layout, at).start, spanOf(layout, at).end),
      valueOf: (expression) => this.valueOf(symbol, expression),
    };
    if (signature.kind === 'method') model.onMethod?.(fn);
    else if (signature.kind !== 'script') model.onFunction?.(fn);
    for (const expression of (model.onExpression ?? model.onCall) ? expressionsIn(body) : []) {
      (model.onExpression?.[expression.op] as ((seen: Expression, fn: InspectedFunction) => void) | undefined)?.(
        expression,
        fn,
      );
      for (const hook of this.hooksFor(symbol, expression)) {
        const args = 'args' in expression ? (expression.args ?? []).map(({ value }) => fn.valueOf(value)) : [];
        const receiver = expression.op === 'methodCall' ? fn.valueOf(expression.object) : undefined;
        hook({ span: fn.spanOf(expression), args, receiver }, fn);
      }
    }
  }

  private hooksFor(fn: FunctionSymbol, expression: Expression): CallHook[] {
    const { calls, codebase } = this;
    if (expression.op === 'call') return calls.find('function', expression.names[0] ?? '', expression.names);
    if (expression.op === 'construct') return calls.find('function', expression.name, [expression.name]);
    if (expression.op !== 'methodCall' && expression.op !== 'staticCall' && expression.op !== 'new') return [];
    const name = expression.op === 'new' ? '__construct' : expression.name;
    if (typeof name !== 'string' || !calls.has('method', name)) return [];
    const owner = expression.op === 'methodCall' ? expression.object : expression.owner;
    const { hierarchy } = codebase.program;
    const named =
      typeof owner !== 'string'
        ? this.valueOf(fn, owner).classes
        : [/^(?:self|static|parent)$/.test(owner) ? (fn.signature.className ?? '') : owner];
    this.hasAsked = true;
    const lineage = named.flatMap((each) => hierarchy.resolve(each, fn.path)).flatMap((key) => hierarchy.lineage(key));
    return calls.find('method', name, lineage.map(nameOfClass));
  }

  private valueOf(fn: FunctionSymbol, { at }: Expression): InspectedValue {
    const { tracer } = this.codebase;
    this.hasAsked = true;
    const { constants, classes } = tracer.explain(fn).output.values.get(at) ?? UNKNOWN;
    const taints = tracer.taintsAt(fn, at);
    return {
      span: spanOf(fn.layout, at),
      constants: constants?.length ? constants : undefined,
      classes: classes.map((entry) => nameOfClass(classKey(entry))),
      danger: dangerOf(taints),
      parameters: [...new Set(taints.map(({ origin }) => origin.position).filter((position) => position >= 0))],
    };
  }
}
