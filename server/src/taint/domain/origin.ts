/* Where a tainted part of a value comes from: a source, or an access path into one of the function's inputs. */
import { keysWith } from './keys';

export type RootKind = 'source' | 'parameter' | 'this' | 'captured' | 'global' | 'variable';

/** An array key, or one of the steps below, which start with a character that keys in real code do not. */
export type Step = string;

export const ELEMENTS: Step = '\0*';
export const KEYS: Step = '\0#';
/** The elements under integer keys. */
export const LISTED: Step = '\0+';
/** What a closure has captured. */
export const BOUND: Step = '\0^';
/** The value as text, with everything in it. Nothing can follow this step. */
export const TEXT: Step = '\0!';
const FIELD = '\0>';

export const MAX_PATH_LENGTH = 3;
export const MAX_PATH_FIELDS = 2;
/** The parameter that stands for `func_get_args()`. */
export const ALL_ARGUMENTS = -1;

export const fieldStep: (name: string) => Step = keysWith(FIELD);

export function fieldName(step: Step): string | undefined {
  return step.startsWith(FIELD) ? step.slice(FIELD.length) : undefined;
}

/** Interned: equal origins are the same object. */
export class Origin {
  private static readonly roots = new Map<string, Origin>();

  readonly root: Origin;
  readonly length: number;
  readonly fieldCount: number;
  readonly lastField: Step | undefined;
  /** The value is that input itself, with its keys and fields, and not something computed from it. */
  readonly isExact: boolean;
  readonly position: number;
  /** The path as far as its last field. */
  readonly holder: Origin;
  private asText: Origin | undefined;
  private children: Map<Step, Origin> | undefined;

  private constructor(
    readonly key: string,
    readonly kind: RootKind,
    readonly name: string,
    readonly parent?: Origin,
    readonly step: Step = '',
  ) {
    const isField = step.startsWith(FIELD);
    this.root = parent?.root ?? this;
    this.length = parent ? parent.length + 1 : 0;
    this.fieldCount = (parent?.fieldCount ?? 0) + (isField ? 1 : 0);
    this.lastField = isField ? step : parent?.lastField;
    this.holder = parent && !isField ? parent.holder : this;
    this.isExact = kind !== 'source' && step !== TEXT;
    this.position = kind === 'parameter' ? Number(name) : NaN;
  }

  static of(kind: RootKind, name: string | number = ''): Origin {
    const key = `${kind} ${name}`;
    let origin = Origin.roots.get(key);
    if (!origin) Origin.roots.set(key, (origin = new Origin(key, kind, String(name))));
    return origin;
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

export const THIS = Origin.of('this');
