/* What a call by name may run. */
import { createHash } from 'node:crypto';
import { shortName, type FunctionSymbol } from '../../../symbols/declarations';
import { nameOfClass, type ClassKey } from '../../../symbols/hierarchy';
import type { Signature } from '../../../syntax/ir';
import { Guess } from '../../domain/guesses';
import { classKey, type Value } from '../../domain/value';
import { MAX_NAMESAKES, MAX_SEPARATE_TARGETS } from '../../limits';
import type { CallModel } from '../../spec/model';
import type { Frame } from '../frame';
import type { LocalCallee } from '../wires/graph-builder';
import type { Program } from '../world';
import { declaredIn } from './declared';

/** With no model, no function and no signature, it is unknown code. */
export interface Target {
  readonly title: string;
  readonly signature?: Signature;
  readonly fn?: FunctionSymbol;
  readonly model?: CallModel;
  /** The declaration whose annotations apply: the function's own, or an abstract one that it implements. */
  readonly annotated?: FunctionSymbol;
  /** Unknown code whose name is computed, as in a router. It may be any of the project's own. */
  readonly isComputed?: true;
  /** Its signature is all that is known of its code. */
  readonly isUnseen?: true;
  /** It runs only if the receiver is of a subclass, or of one of the classes that implement an interface. */
  readonly isOverride?: true;
  /** The receiver is only known to have one of PHP's own types, such as `Iterator`, which unrelated classes share. */
  readonly isStranger?: true;
  /** See `CallSite`. */
  readonly guess?: Guess;

  /** It stands for many methods, of which `fn` is one. */
  readonly group?: { readonly callee: LocalCallee; readonly targets: readonly Target[] };
}

/** Without its class. */
export function nameOf({ title }: Target): string {
  return title.replace(/^.*::|\(\)$/g, '');
}

export function targetOf(fn: FunctionSymbol): Target {
  const { signature, title } = fn;
  return { title, signature, fn, annotated: signature.annotations.length > 0 ? fn : undefined };
}

/** `names` are candidates, in order. Returns nothing if none is known. */
export function functionTargets(frame: Frame, names: readonly string[]): readonly Target[] {
  return frame.ask('function', names[0] ?? '', names.length > 1 ? 'or global' : '', ({ symbols, models }) => {
    for (const written of names) {
      const name = written.toLowerCase();
      const model = models.functions.get(name);
      const builtIn = models.fromLibrary((library) => library.function(name));
      // PHP's own function wins over a polyfill.
      const declared = builtIn ? [] : symbols.functions(name);
      if (model ?? builtIn) {
        const signature = builtIn ?? declared[0]?.signature ?? models.declared((each) => each.function(name));
        return [{ title: `${shortName(written)}()`, signature, model }];
      }
      if (declared.length > 0) return declared.map(targetOf);
    }
    return [];
  });
}

/** The method that an object of the class has and, unless the class is exact, those that replace it. */
export function methodTargets(frame: Frame, key: ClassKey, isExact: boolean, name: string): readonly Target[] {
  return frame.ask(isExact ? 'exact method' : 'method', key, name, (program) =>
    findTargets(program, key, isExact, name),
  );
}

/** The same, with many of them as one. */
export function groupedMethodTargets(frame: Frame, key: ClassKey, isExact: boolean, name: string): readonly Target[] {
  if (isExact) return methodTargets(frame, key, isExact, name);
  return frame.ask('grouped method', key, name, (program) => grouped(findTargets(program, key, false, name)));
}

export function grouped(targets: readonly Target[], limit = MAX_SEPARATE_TARGETS): readonly Target[] {
  if (targets.length <= limit) return targets;
  const isPlain = ({ fn, model, annotated }: Target): boolean =>
    fn !== undefined && !fn.signature.isAbstract && !model && !annotated;
  const plain = targets.filter(isPlain);
  const members = plain.flatMap(({ fn }) => fn ?? []);
  const arity = ({ signature }: FunctionSymbol): number => signature.parameters.length;
  const fn = members.reduce((most, each) => (arity(each) > arity(most) ? each : most), members[0] as FunctionSymbol);
  if (members.length <= limit) return targets;
  const key = `any of ${createHash('sha256')
    .update(members.map(({ id }) => id).join('\0'))
    .digest('hex')}`;
  const { title, signature } = targets[0] as Target;
  const group = { callee: { key, fn, members }, targets: plain };
  const isOverride = true;
  return [
    {
      title,
      fn,
      group,
      isOverride,
      isStranger: plain[0]?.isStranger,
      signature: { ...fn.signature, returns: signature?.returns ?? {} },
    },
    ...targets.filter((target) => !isPlain(target)),
  ];
}

function findTargets(program: Program, key: ClassKey, isExact: boolean, name: string): readonly Target[] {
  const own = findMethod(program, key, name.toLowerCase(), name);
  if (isExact || own?.model !== undefined || own?.signature?.isSealed) return own ? [own] : [];
  const targets = new Map(own ? [[own.fn?.id ?? own.title, own]] : []);
  const isClass = program.hierarchy.declaration(key)?.ir.kind === 'class';
  const lowerName = name.toLowerCase();
  const isStranger = own && !own.fn ? true : undefined;
  for (const { key: descendant, symbol } of program.hierarchy.descendants(key)) {
    const onlyInherits = isClass && symbol && symbol.ir.traits.length === 0 && !symbol.methods.has(lowerName);
    const other = onlyInherits ? undefined : findMethod(program, descendant, lowerName, name);
    const id = other?.fn?.id ?? other?.title ?? '';
    if (other && !targets.has(id)) targets.set(id, { ...other, isOverride: true, isStranger });
  }
  const all = [...targets.values()];
  const isImplemented = all.some(({ signature }) => !signature?.isAbstract);
  return all.filter((target) => !isImplemented || !target.signature?.isAbstract || target === own);
}

/** For an abstract method that nothing in the project implements: the methods in its dependencies that do. */
export function implementationsOf(frame: Frame, className: string, name: string): readonly Target[] {
  return frame.ask('implementations', className, name, (program) => {
    const { symbols, hierarchy } = program;
    const heirs = symbols.heirsInDependencies(shortName(className).toLowerCase()).map((heir) => hierarchy.keyOf(heir));
    const methods = heirs
      .filter((key) => hierarchy.lineage(key).includes(className.toLowerCase()))
      .flatMap((key) => findMethod(program, key, name.toLowerCase(), name) ?? [])
      .filter(({ signature }) => !signature?.isAbstract);
    return grouped(methods.map((target) => ({ ...target, isOverride: true })));
  });
}

/** For a receiver whose class is not known. */
export function namesakeTargets(frame: Frame, name: string): readonly Target[] {
  return frame.ask('namesakes', name, '', (program) => {
    const lowerName = name.toLowerCase();
    const owners = program.symbols.classesWithMethod(lowerName);
    const concrete = owners.filter(({ methods }) => !methods.get(lowerName)?.signature.isAbstract);
    const targets = concrete.flatMap(
      (owner) => findMethod(program, program.hierarchy.keyOf(owner), lowerName, name) ?? [],
    );
    if (targets.length <= MAX_NAMESAKES) return targets.map((target) => ({ ...target, guess: Guess.Namesake }));
    const [any] = grouped(
      targets.flatMap(({ fn, model }) => (fn && !model ? [{ ...targetOf(fn), annotated: undefined }] : [])),
      0,
    );
    return any ? [{ ...any, title: `${name}()`, signature: undefined, guess: Guess.CommonName }] : [];
  });
}

function findMethod({ hierarchy, models }: Program, key: ClassKey, name: string, written: string): Target | undefined {
  const lineage = hierarchy.ancestry(key);
  const declarations = lineage.flatMap((owner) => hierarchy.ownMethod(owner, name) ?? []);
  for (const owner of lineage) {
    const className = nameOfClass(owner.key);
    const model = models.method(className, name);
    const builtIn = owner.symbol ? undefined : models.fromLibrary((library) => library.method(className, name));
    const fn = hierarchy.ownMethod(owner, name);
    if (model ?? builtIn) {
      const listed = (): Signature | undefined => models.fromLibrary((library) => library.method(className, name));
      const signature = builtIn ?? fn?.signature ?? declarations[0]?.signature ?? listed();
      const shown = signature?.className ?? owner.symbol?.ir.name;
      const title = shown === undefined ? `${written}()` : `${shortName(shown)}::${written}()`;
      return signature
        ? { title, signature, model }
        : { title, model, signature: declaredIn(models, lineage, name), isUnseen: true };
    }
    if (fn && !fn.signature.isAbstract) return inherit(fn, declarations);
  }
  return declarations[0] && inherit(declarations[0], declarations);
}

/** Annotations come down from abstract declarations, and a missing result type from any. */
function inherit(fn: FunctionSymbol, declarations: readonly FunctionSymbol[]): Target {
  const own = targetOf(fn);
  const annotated =
    own.annotated ?? declarations.find(({ signature }) => signature.isAbstract && signature.annotations.length > 0);
  const typed = declarations.find(({ signature: { returns } }) => returns.type ?? returns.docType);
  const inherits = typed && typed !== fn && !fn.signature.returns.type && !fn.signature.returns.docType;
  const signature = inherits
    ? { ...fn.signature, returns: { docType: typed.signature.returns.type ?? typed.signature.returns.docType } }
    : fn.signature;
  return { ...own, signature, annotated };
}

export function targetsIn(frame: Frame, classes: readonly string[], name: string): readonly Target[] {
  if (classes.length === 0) return [];
  const found = classes.map((entry) => methodTargets(frame, classKey(entry), entry.startsWith('='), name));
  if (found.length === 1) return found[0] ?? [];
  return [...new Map(found.flat().map((target) => [target.fn ?? target.title, target])).values()];
}

export function hasMethod(frame: Frame, object: Value, name: string): boolean {
  return targetsIn(frame, object.classes, name).some(({ fn, model }) => model ?? fn);
}
