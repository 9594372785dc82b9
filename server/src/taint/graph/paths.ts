/*
 * Which part of a value is tainted. All that lies below the end of a path is, and is data: text, arrays and plain objects.
 * An object with methods is tainted only in the properties that a path names, or by an `object` step.
 */
import { isIntegerKey } from '../domain/value';

export type PathStep =
  /** An element or a property. `cells` hold that property for all objects of its class. */
  | { readonly is: 'key'; readonly name: string }
  | { readonly is: 'field'; readonly name: string; readonly cells: readonly string[]; readonly isCopy?: true }
  /**
   * Parts without a name, apart from those that are known to be something else. `all` has every key and element, as
   * `$_GET` does. A `chosen` key is the client's choice or an input's own, a `computed` one is not, and a `listed` one is an integer. A `shared` one is
   * computed, and has been in a cell. An `object`, or a list of them, has input in every property, as a row that is read into a class does.
   */
  | { readonly is: Unnamed; readonly except: ReadonlySet<string> }
  /** The keys of an array, what a closure has captured, and a value that is surely a string. */
  | { readonly is: 'keys' | 'bound' | 'string'; readonly mayBeString?: true }
  /** The first step of what is thrown: an exception's class, and all that it inherits from. */
  | { readonly is: 'class'; readonly lineage: readonly string[] };

export type Unnamed = 'all' | 'chosen' | 'computed' | 'shared' | 'listed' | 'object';

export const KEYS_STEP: PathStep = { is: 'keys' };
/** Where a string is possible too, code that takes the value for text is about the string. */
export const KEYS_OR_STRING_STEP: PathStep = { is: 'keys', mayBeString: true };
export const BOUND_STEP: PathStep = { is: 'bound' };
export const STRING_STEP: PathStep = { is: 'string' };

/** Whether it goes into an object, which is no part of the data around it. */
export function entersObject(step: PathStep): boolean {
  return step.is === 'field' || step.is === 'object';
}

const keySteps = new Map<string, PathStep>();
const plainFieldSteps = new Map<string, PathStep>();
const otherSteps = new Map<string, PathStep>();

function interned(steps: Map<string, PathStep>, id: string, step: PathStep): PathStep {
  return steps.get(id) ?? (steps.set(id, step), step);
}

export function keyStep(name: string): PathStep {
  return keySteps.get(name) ?? interned(keySteps, name, { is: 'key', name });
}

export function propertyStep(name: string, cells: readonly string[]): PathStep {
  if (cells.length === 0) return interned(plainFieldSteps, name, { is: 'field', name, cells });
  return interned(otherSteps, `field ${name}\0${cells.join('\0')}`, { is: 'field', name, cells });
}

/** For a property whose taint has been taken from its cell, and so need not be stored anywhere else. */
export function copiedStep(name: string): PathStep {
  return interned(otherSteps, `copy ${name}`, { is: 'field', name, cells: [], isCopy: true });
}

export function unnamedStep(is: Unnamed, except: readonly string[] = []): PathStep {
  if (except.length === 0) return otherSteps.get(is) ?? interned(otherSteps, is, { is, except: new Set() });
  const names = new Set(except);
  return interned(otherSteps, `${is} ${names.size} ${[...names].sort().join('\0')}`, { is, except: names });
}

export const OBJECT_STEP = unnamedStep('object');

export function classStep(lineage: readonly string[]): PathStep {
  return interned(otherSteps, `class ${lineage.join(' ')}`, { is: 'class', lineage });
}

/** A list of steps. Paths that are made from the same empty one are interned. */
export class Path {
  readonly length: number;
  readonly fieldCount: number;
  readonly hasObject: boolean;
  private longer: Map<PathStep, Path> | undefined;

  constructor(
    readonly head?: PathStep,
    readonly tail?: Path,
  ) {
    this.length = tail ? tail.length + 1 : 0;
    this.fieldCount = (tail?.fieldCount ?? 0) + Number(head?.is === 'field');
    this.hasObject = head !== undefined && (entersObject(head) || tail?.hasObject === true);
  }

  /** The same part, seen from one step further out. */
  under(step: PathStep): Path {
    let path = (this.longer ??= new Map<PathStep, Path>()).get(step);
    if (!path) this.longer.set(step, (path = new Path(step, this)));
    return path;
  }

  underAll(steps: readonly PathStep[]): Path {
    let path: Path | undefined;
    for (let at = steps.length - 1; at >= 0; at--) path = (path ?? this).under(steps[at] as PathStep);
    return path ?? this;
  }

  get steps(): PathStep[] {
    return this.head && this.tail ? [this.head, ...this.tail.steps] : [];
  }
}

/** The rest of a path from the last property on that has a cell, or has come from one. */
export function innermostProperty(path: Path): Path | undefined {
  const { head, tail } = path;
  if (!head || !tail || head.is === 'bound') return undefined;
  return innermostProperty(tail) ?? (head.is === 'field' && (head.cells.length > 0 || head.isCopy) ? path : undefined);
}

const SOME_NAME = unnamedStep('chosen');
const SOME_NUMBER = unnamedStep('listed');

/** What a step becomes where keys are merged. It still tells a named element from a listed one, and both from a key. */
export function mergedStep(step: PathStep): PathStep | undefined {
  if (step.is === 'key') return isIntegerKey(step.name) ? undefined : SOME_NAME;
  if (step.is === 'listed') return SOME_NUMBER;
  return step.is === 'chosen' || step.is === 'computed' || step.is === 'shared' ? SOME_NAME : undefined;
}
