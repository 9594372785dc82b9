/* Finds code by its text and its names. The taint analysis leaves out what input does not reach, so it cannot do this. */
import { shortName, type FunctionSymbol } from '../../../symbols/declarations';
import type { Expression } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';
import type { Codebase } from '../../../taint/codebase';
import type { TextFact } from '../../../taint/spec/escaper';
import { calledName, FunctionCode } from '../function-code';

export interface CallSite {
  readonly code: FunctionCode;
  readonly call: Expression;
}

export const literally = (text: string): string =>
  text.replace(/[^\w]/g, (each) => (each < '\x80' ? `\\${each}` : each));

const lastName = (name: string): string => shortName(name.slice(name.lastIndexOf(':') + 1)).toLowerCase();

/** A name in a string: all of it, or its first or last words beside a variable, as in `"show_$kind"`. */
function asString(name: string): RegExp {
  const cuts = [...name.matchAll(/(?<=_)|(?=[A-Z_])/g)]
    .map(({ index }) => index)
    .filter((at) => at > 0 && at < name.length);
  const forms = cuts.flatMap((at) => [
    `['"]${literally(name.slice(0, at))}(?:['"]\\s*\\.|\\{?\\$)`,
    `(?:\\.\\s*['"]|\\})${literally(name.slice(at))}['"]`,
  ]);
  return new RegExp([`['"@\\\\:]${literally(name)}['"]`, ...forms].join('|'), 'i');
}

/** Right until the codebase next changes. */
export class ProjectIndex {
  readonly read: (fn: FunctionSymbol) => FunctionCode;
  private readonly matching = new Map<string, string[]>();
  private byName: { callers: Map<string, FunctionSymbol[]>; declared: Map<string, FunctionSymbol[]> } | undefined;
  private captured: Set<FunctionSymbol> | undefined;
  private facts: Map<string, TextFact> | undefined;

  constructor(
    readonly codebase: Codebase,
    includesLow = false,
  ) {
    this.read = FunctionCode.reader(codebase, includesLow);
  }

  /** Of the project's files and those that it includes, such as a configuration that git ignores. Packages are left out. */
  filesWith(pattern: RegExp): readonly string[] {
    const { codebase } = this;
    let paths = this.matching.get(String(pattern));
    if (!paths) {
      paths = codebase.paths().filter((path) => !this.isInPackage(path) && pattern.test(codebase.source(path).text));
      this.matching.set(String(pattern), paths);
    }
    return paths;
  }

  private isInPackage(path: string): boolean {
    return this.codebase.roleOf(path) !== 'own' && /(?:^|\/)vendor\//.test(path);
  }

  functionsWith(pattern: RegExp): FunctionCode[] {
    return this.filesWith(pattern).flatMap((path) => {
      const source = this.codebase.source(path);
      return [...(this.codebase.symbolsOf(path)?.functions.values() ?? [])]
        .filter(({ signature, layout }) => signature.kind === 'script' || pattern.test(source.slice(layout)))
        .map(this.read);
    });
  }

  private get names(): NonNullable<ProjectIndex['byName']> {
    if (!this.byName) {
      const [callers, declared] = [new Map<string, FunctionSymbol[]>(), new Map<string, FunctionSymbol[]>()];
      const add = (map: typeof callers, name: string, fn: FunctionSymbol): unknown =>
        map.get(name)?.push(fn) ?? map.set(name, [fn]);
      for (const fn of this.codebase.ownFunctions()) {
        for (const name of new Set(fn.body.callees.map(lastName))) add(callers, name, fn);
        add(declared, lastName(fn.signature.name), fn);
      }
      this.byName = { callers, declared };
    }
    return this.byName;
  }

  /** The project's functions and methods of that name, in any namespace or class. */
  declaredAs(name: string): readonly FunctionSymbol[] {
    return this.names.declared.get(lastName(name)) ?? [];
  }

  callersNamed(name: string): readonly FunctionSymbol[] {
    return this.names.callers.get(lastName(name)) ?? [];
  }

  /** Of any function or method of that name. */
  callsNamed(name: string): CallSite[] {
    return this.callersNamed(name)
      .map(this.read)
      .flatMap((code) =>
        code.expressions.flatMap((call) =>
          lastName(calledName(call) ?? '') === lastName(name) ? [{ code, call }] : [],
        ),
      );
  }

  /** Undefined if code that is not seen may call it: a framework, a library, or whatever gets its name as a string. */
  allCallsOf(fn: FunctionSymbol): CallSite[] | undefined {
    const { kind, name, attributes } = fn.signature;
    if ((kind !== 'function' && kind !== 'method') || name.startsWith('__') || attributes) return undefined;
    if (this.filesWith(asString(shortName(name))).length > 0 || this.mayOverrideUnseen(fn)) return undefined;
    const mentions = this.filesWith(new RegExp(`\\b${literally(shortName(name))}\\s*\\(`, 'i'));
    if (mentions.some((path) => this.codebase.roleOf(path) !== 'own')) return undefined;
    const calls = this.callsNamed(name).filter(({ call }) => (call.op === 'call') === (kind === 'function'));
    return calls.length > 0 ? calls : undefined;
  }

  private mayOverrideUnseen({ path, signature: { className, isPublic, isSealed } }: FunctionSymbol): boolean {
    const { hierarchy } = this.codebase.program;
    if (className === undefined || (isSealed && !isPublic)) return false;
    return hierarchy
      .resolve(className, path)
      .flatMap((key) => hierarchy.ancestry(key))
      .some(({ symbol }) => !symbol || this.codebase.roleOf(symbol.path) !== 'own');
  }

  /** Whether a function may run while a caller collects its output, which may then go into a mail or a file. */
  mayBeCaptured(fn: FunctionSymbol): boolean {
    if (!this.captured) {
      const found = new Set([...this.callersNamed('ob_get_clean'), ...this.callersNamed('ob_get_contents')]);
      const { includes } = this.codebase.program;
      const scripts = this.codebase.ownFunctions().filter(({ signature }) => signature.kind === 'script');
      const includers = new Set<string>();
      for (const { body, path } of found) {
        for (const callee of body.callees.flatMap((name) => this.declaredAs(name))) found.add(callee);
        if (includers.has(path) || !expressionsIn(body).some(({ op }) => op === 'include')) continue;
        includers.add(path);
        for (const script of scripts) if (includes.includersOf(script.path).includes(path)) found.add(script);
      }
      this.captured = found;
    }
    return this.captured.has(fn);
  }

  /** What the models say of the text that a call gives. A project's own function of that name is not meant. */
  factOf(code: FunctionCode, call: Expression): TextFact | undefined {
    const name = calledName(call);
    if (name === undefined || !code.targets(call).every(({ fn, model }) => model || !fn || fn.isDependency))
      return undefined;
    this.facts ??= new Map(
      this.codebase.program.models.models.flatMap(({ texts = {} }) =>
        Object.entries(texts).map(([key, fact]) => [key.toLowerCase(), fact] as const),
      ),
    );
    if (call.op === 'call') return this.facts.get(name);
    const owner = call.op === 'staticCall' && typeof call.owner === 'string' ? call.owner.toLowerCase() : '';
    return code.modelOf(call) && (this.facts.get(`${owner}::${name}`) ?? this.facts.get(`::${name}`));
  }
}
