/* Where a tainted part of a value comes from: a source, or an access path into something that only the solver knows. */

/** A `cell` is state that outlives a call, and a `node` is a point in the function's own flow graph, such as a call's result. */
export type RootKind =
  'source' | 'cell' | 'node' | 'parameter' | 'this' | 'captured' | 'global' | 'variable' | 'superglobal' | 'output';
import { MAX_PATH_LENGTH } from '../limits';
import { hashOf } from './hash';
import { keysWith } from './keys';

/** An array key, or one of the steps below, which start with a character that keys in real code do not. */
export type Step = string;

export const ELEMENTS: Step = '\0*';
/** One element, under a name that is computed and not the client's choice. */
export const ANY_KEY: Step = '\0?';
export const KEYS: Step = '\0#';
/** The elements under integer keys. */
export const LISTED: Step = '\0+';
/** What a closure has captured. */
export const BOUND: Step = '\0^';
/** The value as the name of a function, method or class: a string, or the strings in a pair. */
export const NAME: Step = '\0@';
/** The value if it is a string, and nothing of it if it is an array. */
export const STRING: Step = '\0s';
/** The value if it is an object of a class, which input itself never is. */
export const INSTANCE: Step = '\0o';
/** The value as text, with everything in it. Nothing can follow this step. */
export const TEXT: Step = '\0!';
/** The same for a value that is known to be no array, so what a caller has put under a named key is not in it. */
export const OWN_TEXT: Step = '\0=';
export const isText = (step: Step): boolean => step === TEXT || step === OWN_TEXT;
/** In a shape, the values under unknown keys that are not integers. */
export const REST: Step = '\0rest';
const FIELD = '\0>';

/** The rest of an origin's hash is its root's, so that taking a part of a value seldom reorders its taints. */
const PATH_BITS = 0xfff;

/** The parameter that collects the arguments which no other takes. */
export const EXTRA_ARGUMENTS = -1;

export const fieldStep: (name: string) => Step = keysWith(FIELD);

export function fieldName(step: Step): string | undefined {
  return step.startsWith(FIELD) ? step.slice(FIELD.length) : undefined;
}

/** Interned: equal origins are the same object. */
export class Origin {
  private static readonly roots = new Map<RootKind, Map<string | number, Origin>>();

  readonly root: Origin;
  /** Its root, without the mark of `fresh`. */
  readonly base: Origin;
  readonly length: number;
  readonly fieldCount: number;
  readonly lastField: Step | undefined;
  /** The value is that input itself, with its keys and fields, and not something computed from it. */
  readonly isExact: boolean;
  /** A caller can say what it is, which it cannot for a source, a cell or a node. */
  readonly isInput: boolean;
  /** It is in a cell or a global. */
  readonly isShared: boolean;
  /** If it is an object, its fields are followed apart from those of its class. */
  readonly isFollowed: boolean;
  readonly position: number;
  /** The path as far as its last field. */
  readonly holder: Origin;
  /** It is below its holder, and not just the holder's text. */
  readonly isPart: boolean;
  /** A source, or a node or cell that is known to get its taint straight from one. */
  readonly isFresh: boolean;
  /** From the root on. */
  readonly steps: readonly Step[];
  private readonly hash: number;
  private asFresh: Origin | undefined;
  private asText: Origin | undefined;
  private children: Map<Step, Origin> | undefined;

  private constructor(
    readonly key: string,
    readonly kind: RootKind,
    readonly name: string,
    readonly parent?: Origin,
    readonly step: Step = '',
    unmarked?: Origin,
  ) {
    this.isFresh = parent?.isFresh ?? (kind === 'source' || unmarked !== undefined);
    this.base = parent?.base ?? unmarked ?? this;
    this.steps = parent ? [...parent.steps, step] : [];
    const isField = step.startsWith(FIELD);
    this.root = parent?.root ?? this;
    this.length = parent ? parent.length + 1 : 0;
    this.fieldCount = (parent?.fieldCount ?? 0) + (isField ? 1 : 0);
    this.lastField = isField ? step : parent?.lastField;
    this.holder = parent && !isField ? parent.holder : this;
    this.isExact = kind !== 'source' && kind !== 'output' && !isText(step);
    this.isInput = kind !== 'source' && kind !== 'cell' && kind !== 'node' && kind !== 'output';
    this.isShared = kind === 'cell' || kind === 'global';
    this.isFollowed = this.isExact && this.isInput && kind !== 'global';
    this.isPart = this.length > this.holder.length + (this.isExact ? 0 : 1);
    this.hash = parent ? (parent.hash & ~PATH_BITS) | (hashOf(step, parent.hash) & PATH_BITS) : hashOf(key);
    this.position = kind === 'parameter' ? Number(name) : NaN;
  }

  static of(kind: RootKind, name: string | number = ''): Origin {
    let named = Origin.roots.get(kind);
    if (!named) Origin.roots.set(kind, (named = new Map<string | number, Origin>()));
    let origin = named.get(name);
    if (!origin) named.set(name, (origin = new Origin(`${kind} ${name}`, kind, String(name))));
    return origin;
  }

  /** An order that is quick to compare, and the same whichever origin was made first. */
  precedes(other: Origin): boolean {
    return this.hash === other.hash ? this !== other && this.key < other.key : this.hash < other.hash;
  }

  /** The same root, marked as `isFresh`. */
  get fresh(): Origin {
    return this.isFresh
      ? this
      : (this.asFresh ??= new Origin(`fresh ${this.key}`, this.kind, this.name, undefined, '', this));
  }

  along(steps: readonly Step[]): Origin {
    return steps.reduce<Origin>((origin, step) => origin.extend(step), this);
  }

  get isSource(): boolean {
    return this.kind === 'source';
  }

  /** A part of this input. A path that grows too long stands for all the text below it. */
  extend(wanted: Step): Origin {
    if (!this.isExact) return this;
    const step = this.length >= MAX_PATH_LENGTH ? TEXT : wanted;
    if (step === TEXT) return (this.asText ??= new Origin(`${this.key}\n${TEXT}`, this.kind, this.name, this, TEXT));
    let child = (this.children ??= new Map<Step, Origin>()).get(step);
    if (!child) this.children.set(step, (child = new Origin(`${this.key}\n${step}`, this.kind, this.name, this, step)));
    return child;
  }
}

/** All that a script is given, as an array. */
export const ALL_VARIABLES = Origin.of('variable', '*');
/** All that a closure has captured, as an array. */
export const ALL_CAPTURED = Origin.of('captured', '*');
/** What an annotation or a model declares to be dangerous, from no source in particular. */
export const DECLARED = Origin.of('source', 'declared');
/** The output of an HTML escaper, which must not be escaped again. */
export const ESCAPER = Origin.of('source', 'escaper');
export const REQUEST = Origin.of('source', 'request');
/** The same, as an argument that a framework passes. */
export const PASSED_REQUEST = Origin.of('source', 'passed request');
export const THIS = Origin.of('this');
