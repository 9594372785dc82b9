/*
 * Questions to the symbol table. They are kept apart from the code that asks them so that the closures which the
 * table remembers hold names, and never a whole analysis.
 */
import { functionId, type FunctionSymbol } from '../../symbols/declarations';
import { nameOfClass, type ClassKey } from '../../symbols/hierarchy';
import { resolveInclude, resolveSuffix } from '../../symbols/includes';
import { SCRIPT_KEY, type Body, type Capture, type Signature, type Typed } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { propertyCell } from '../graph/cells';
import { propertyStep, type PathStep } from '../graph/paths';
import type { Property } from '../spec/call';
import type { CallModel } from '../spec/model';
import type { Frame } from './frame';

export function classesNamed(frame: Frame, name: string): readonly ClassKey[] {
  return frame.ask('class', name, '', ({ hierarchy }) => hierarchy.resolve(name, ''));
}

export function parentOf(frame: Frame, key: ClassKey): ClassKey | undefined {
  return frame.ask('parent', key, '', ({ hierarchy }) => hierarchy.parent(key));
}

export function lineageOf(frame: Frame, key: ClassKey): readonly string[] {
  return frame.ask('lineage', key, '', ({ hierarchy }) => hierarchy.lineage(key).map(nameOfClass));
}

export function isDeclared(frame: Frame, key: ClassKey): boolean {
  return frame.ask('declared', key, '', ({ hierarchy }) => hierarchy.declaration(key) !== undefined);
}

export function isEnum(frame: Frame, key: ClassKey): boolean {
  return frame.ask('enum', key, '', ({ hierarchy }) => hierarchy.declaration(key)?.ir.kind === 'enum');
}

export function isTrait(frame: Frame, key: ClassKey): boolean {
  return frame.ask('trait', key, '', ({ hierarchy }) => hierarchy.declaration(key)?.ir.kind === 'trait');
}

export function functionWithId(frame: Frame, id: string): FunctionSymbol | undefined {
  return frame.ask('id', id, '', ({ symbols }) => symbols.functionById(id));
}

/** Asking makes the caller depend on the callee's code, and not only on its facts. */
export function bodyOf(frame: Frame, id: string): Body | undefined {
  return frame.ask('body', id, '', ({ symbols }) => symbols.functionById(id)?.body);
}

export function capturesOf(frame: Frame, id: string): readonly Capture[] {
  return frame.ask('captures', id, '', ({ symbols }) => symbols.functionById(id)?.body.captures ?? []);
}

/** The classes whose cells hold the properties of an object of this one. */
export function propertyOwnersOf(frame: Frame, key: ClassKey): readonly ClassKey[] {
  return frame.ask('property owners', key, '', ({ hierarchy }) => {
    const declared = hierarchy.ancestry(key).filter(({ symbol }) => symbol && symbol.ir.kind !== 'interface');
    const eldest = declared.findLast(({ symbol }) => symbol?.ir.kind === 'class');
    return declared.filter((each) => each === eldest || each.symbol?.ir.properties.length).map((each) => each.key);
  });
}

export function scriptsAt(frame: Frame, target: string, from: string, isSuffix: boolean): readonly FunctionSymbol[] {
  return frame.ask(isSuffix ? 'suffix' : 'include', target, from, ({ symbols, includes }) => {
    const found = (isSuffix ? resolveSuffix : resolveInclude)(symbols, target, from);
    // Of several files of one name, a page that loads this file is not the library that is meant.
    const loaders = found.length > 1 ? [...includes.loaders(from)] : [];
    const others = found.filter((path) => !loaders.includes(path));
    const paths = others.length > 0 ? others : found;
    return paths.flatMap((path) => symbols.functionById(functionId(path, SCRIPT_KEY)) ?? []);
  });
}

export interface PropertyFacts {
  /** Names the value that all objects of the class share. Undefined if the class has no source, or is a container. */
  readonly cell: string | undefined;
  readonly step: PathStep;
  readonly declaration:
    (Typed & { readonly owner: ClassKey; readonly path: string; readonly isPublic: boolean }) | undefined;
  readonly initial: string | undefined;
  /** It never has another value than `initial`. */
  readonly isFixed: boolean;
  readonly model: CallModel | undefined;
  readonly onWrite: CallModel | undefined;
  /** The class of the object that a framework keeps in it, if it is static. */
  readonly holds: string | undefined;
  /** Whether the classes of what it holds must be learnt from those who write it. */
  readonly infersClasses: boolean;
  /** The methods that reading and writing call: hooks or, from where it is out of reach, `__get` and `__set`. */
  readonly getter: string | undefined;
  readonly setter: string | undefined;
}

export function propertyOf(frame: Frame, key: ClassKey, name: string): PropertyFacts {
  return frame.ask('property', key, name, ({ hierarchy, models }) => {
    const lineage = hierarchy.ancestry(key);
    const declarations = hierarchy.properties(key, name);
    const typed = declarations.find(({ item }) => item.type ?? item.docType) ?? declarations[0];
    const eldest = lineage.findLast(({ symbol }) => symbol?.ir.kind === 'class')?.key;
    const owner =
      declarations.at(-1)?.owner ?? eldest ?? (hierarchy.declaration(key)?.ir.kind === 'trait' ? key : undefined);
    const inherited = <Entry>(index: ReadonlyMap<string, Entry>, member: string): Entry | undefined =>
      lineage.map((each) => index.get(nameOfClass(each.key) + member)).find(Boolean);
    const modelNamed = (wanted: string): CallModel | undefined => inherited(models.properties, `::${wanted}`);
    const accessor = (access: string): string | undefined => {
      const methods = [
        ...(typed ? [`$${name.toLowerCase()}::${access}`] : []),
        ...(typed?.item.isPublic ? [] : [`__${access}`]),
      ];
      return methods.find((method) => lineage.some((each) => hierarchy.ownMethod(each, method)));
    };
    const cell =
      owner === undefined ||
      isModelState(name) ||
      models.genericClasses.has(nameOfClass(owner)) ||
      (!typed && modelNamed('*'))
        ? undefined
        : propertyCell(owner, name);
    return {
      cell,
      step: propertyStep(name, cell === undefined ? [] : [cell]),
      declaration: typed && {
        type: typed.item.type,
        docType: typed.item.docType,
        owner: typed.owner,
        path: typed.path,
        isPublic: typed.item.isPublic,
      },
      model:
        modelNamed(name.toLowerCase()) ??
        (/^[A-Z]/.test(name) && !(typed?.item.type ?? typed?.item.docType) ? modelNamed('capital *') : undefined) ??
        (typed ? (typed.item.isPublic ? modelNamed('public *') : undefined) : modelNamed('*')),
      onWrite:
        inherited(models.onWrite, `::${name.toLowerCase()}`) ?? (typed ? undefined : inherited(models.onWrite, '')),
      holds: inherited(models.statics, `::${name.toLowerCase()}`),
      initial: declarations[0]?.item.default,
      isFixed:
        declarations.length === 1 &&
        declarations[0]?.item.isFixed === true &&
        hierarchy.declaration(declarations[0].owner)?.ir.kind === 'class',
      infersClasses: infersClasses(typed?.item),
      getter: accessor('get'),
      setter: accessor('set'),
    };
  });
}

/** Of several declarations of one name, those that the file `from` is loaded with. */
export function inReach<Item>(
  frame: Frame,
  items: readonly Item[],
  from: string,
  pathOf: (item: Item) => string,
): readonly Item[] {
  if (items.length < 2) return items;
  const reached = pathsInReach(frame, items.map(pathOf), from);
  return items.filter((item) => reached.includes(pathOf(item)));
}

function pathsInReach(frame: Frame, paths: readonly string[], from: string): readonly string[] {
  return frame.ask('reach', from, paths.join('\n'), ({ includes }) => includes.inReach(paths, from));
}

export function loadersOf(frame: Frame, path: string): readonly string[] {
  return frame.ask('loaders', path, '', ({ includes }) => [...includes.loaders(path)].sort());
}

/** A field that a model names in braces belongs to one object. */
function isModelState(name: string): boolean {
  return name.startsWith('{');
}

/** That a property holds a closure does not say which. */
export const isClosureClass = (name: string): boolean => /^closure$/i.test(name);

function infersClasses({ type, docType }: Typed = {}): boolean {
  const declared = docType ?? type;
  if (!declared) return true;
  return (
    declared.classes.every(isClosureClass) && (declared.bits & (Type.Object | Type.Array)) !== 0 && !declared.element
  );
}

export function hasSubclasses(frame: Frame, key: ClassKey): boolean {
  return frame.ask('extended', key, '', ({ hierarchy }) => hierarchy.descendants(key).length > 0);
}

/** The subclasses that declare one of these constants anew. */
export function overridersOf(frame: Frame, key: ClassKey, names: readonly string[]): readonly ClassKey[] {
  return frame.ask('overriders', key, names.join(), ({ hierarchy }) =>
    hierarchy
      .descendants(key)
      .flatMap((each) => (each.symbol?.ir.constants.some(({ name }) => names.includes(name)) ? [each.key] : [])),
  );
}

function matcher(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/^\\/, '').replaceAll('\\', '\\\\').replaceAll('*', '\\w+')}$`, 'i');
}

/** The names of the project's functions that fit a pattern, in which `*` stands for any word. */
export function functionsMatching(frame: Frame, pattern: string): readonly string[] {
  return frame.ask('functions like', pattern, '', ({ symbols }) => {
    const fits = matcher(pattern);
    return symbols.projectFunctionNames().filter((name) => fits.test(name));
  });
}

export function methodsMatching(frame: Frame, key: ClassKey, pattern: string): readonly string[] {
  return frame.ask('methods like', key, pattern, ({ hierarchy }) => {
    const fits = matcher(pattern);
    const names = hierarchy.ancestry(key).flatMap(({ symbol }) => [...(symbol?.methods.keys() ?? [])]);
    return names.filter((name) => fits.test(name));
  });
}

/** `name` is in lower case. */
export function classesEndingIn(frame: Frame, name: string): readonly string[] {
  return frame.ask('classes ending in', name, '', ({ symbols }) => {
    const own = symbols.isOwnClass(name) ? symbols.classes(name) : [];
    const found =
      own.length > 0 ? own : symbols.projectClasses().filter(({ ir }) => ir.name.toLowerCase().endsWith(`\\${name}`));
    return [...new Set(found.map(({ ir }) => ir.name))].sort();
  });
}

export function signaturesIn(frame: Frame, key: ClassKey): readonly Signature[] {
  return frame.ask('signatures', key, '', ({ hierarchy }) =>
    [...(hierarchy.declaration(key)?.methods.values() ?? [])].map(({ signature }) => signature),
  );
}

/** With those that it inherits, the nearest first. */
export function propertiesIn(frame: Frame, key: ClassKey): readonly Property[] {
  return frame.ask('properties', key, '', ({ hierarchy }) =>
    hierarchy
      .ancestry(key)
      .flatMap(({ symbol }) => symbol?.ir.properties ?? [])
      .map((property) => ({ ...property, value: undefined })),
  );
}
