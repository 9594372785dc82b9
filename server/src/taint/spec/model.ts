/* How a model describes code that Phaint does not analyse: PHP's own functions, and frameworks. */
import type { SourceName } from '../../../../shared/choices';
import type { Severity } from '../../../../shared/rules';
import type { Attribute, FileIr, Parameter, Scalar, Signature } from '../../syntax/ir';
import type { Type } from '../../syntax/types';
import type { Call, Sources, Surroundings } from './call';
import type { Context } from '../contexts/context';
import type { Variant } from '../contexts/variants';
import type { Flow } from '../domain/flow';
import type { Kind } from '../domain/kinds';
import type { Value } from '../domain/value';
import type { Escaper, TextFact } from './escaper';
import type { Inspector } from './inspector';
import type { Store } from './stores';

export type { SourceName };

/** A parameter's name or position. `2...` is that position and all after it; `this` is the receiver. */
export type Selector = string;

export interface Sink {
  readonly kinds: Kind;
  /** The context in which the argument starts, if that is not the usual one for the kind. */
  readonly start?: Context;
  /** How the sink reads that context, such as in which dialect of SQL. */
  readonly variant?: Variant;
  /** The same, where it depends on the call. */
  readonly variantIn?: (call: Call, argument: Value) => Variant;
  /** The part of the argument that is used unescaped. By default, all of it. */
  readonly part?: (argument: Value) => Value;
}

export interface CallModel {
  readonly sinks?: Readonly<Record<Selector, Kind | Sink>>;
  /** The arguments that reach the result. By default, all that can hold text do, unchanged. */
  readonly passes?: Readonly<Record<Selector, Flow>>;
  /** The result is input, if this source is switched on. */
  readonly source?: SourceName;
  /** The result is dangerous for these whatever the arguments are. */
  readonly adds?: Kind;
  /** The result's type, as a docblock would write it. By default, the declared one. */
  readonly returns?: string;
  /** For what a table cannot say. A value that it returns replaces the result. */
  readonly evaluate?: (call: Call) => Value | undefined;
  /** What is known of the arguments once the result has been tested. */
  readonly guard?: (call: Call) => Guard | undefined;
  /** It changes too little to matter, so a check of its result holds for its only argument. */
  readonly keepsChecks?: boolean;
  /** Among `unknownMethods`: it does not apply if the project has a method of that name that the call may mean. */
  readonly isLastResort?: boolean;
  /** It always gives the constant that `evaluate` does, so a test of it picks its branch. */
  readonly isFixed?: boolean;
  readonly exits?: boolean;
  /** It returns only if its first argument is true, or only if that is false. */
  readonly continuesIf?: boolean;
  /** How a fix escapes an argument of it, where that is not the usual way for its kind. `null`: no way is right. */
  readonly escaper?: Escaper | null;
  /** Its result has tags that a fix must not escape: its own, around the input, or the input's that it lets through. */
  readonly markup?: 'adds' | 'admits';
}

export interface Guard {
  readonly position: number;
  readonly whenTrue?: (argument: Value) => Value;
  readonly whenFalse?: (argument: Value) => Value;
  /** For results that only `===` tells apart, such as those of `strpos`. */
  readonly whenExactly?: ReadonlyMap<Scalar, Guard['whenTrue']>;
  /** What it shows that the result is not exactly that. */
  readonly unlessExactly?: ReadonlyMap<Scalar, Guard['whenTrue']>;
  /** For a result that counts characters: what it shows if it equals the argument's length. */
  readonly whenWhole?: Guard['whenTrue'];
  /** For a result that is a part of the argument: what a later check of it, or of its element `key`, shows. */
  readonly whenChecked?: (argument: Value, checked: Value, key?: string) => Value;
  /** What `whenChecked` says of an argument that is put together holds for the pieces behind its first, too. */
  readonly holdsForPieces?: boolean;
  /** It tests whether the argument has this type. */
  readonly type?: Type;
  /** `false` means an error, and says nothing of the argument. */
  readonly failsWithFalse?: boolean;
}

/** Adds to what is known of a function, a method, a property or a variable, where a `CallModel` would replace it. */
export interface Amendment {
  /** Words as in `@param-taint` and `@return-taint`, by `$name`, by position from 1, or under `return`. */
  readonly taints?: Readonly<Record<string, string>>;
  /** Runs before the call. */
  readonly inspect?: (call: Call) => void;
  /** Runs after it. A value that it returns replaces the usual one. */
  readonly result?: (call: Call, usual: Value) => Value | undefined;
  readonly guards?: (call: Call) => readonly Guard[];
}

export interface RuleModel {
  /** By default `normal`. */
  readonly severity?: Severity | 'off';
  readonly cwe?: number;
  readonly description?: string;
}

/** A kind of danger that is not built in. */
export interface AddedKind {
  readonly kind: Kind;
  /** Its word in annotations. */
  readonly name: string;
  readonly rule: string;
  /** What a finding's message says to do. */
  readonly advice?: string;
}

/** Adds a kind of danger with a rule of its own. All input is dangerous for it. */
export type DefineKind = (definition: Omit<AddedKind, 'kind'> & RuleModel) => Kind;

export type Amendments = Readonly<Record<string, Amendment>>;

export interface ClassModel {
  readonly parents?: readonly string[];
  /** Its objects are made everywhere for any purpose, so what one holds says nothing of the others. */
  readonly isGeneric?: boolean;
  readonly methods?: Readonly<Record<string, CallModel>>;
  /**
   * What reading a property gives. The call's argument is its name. `*` is any that no class in the project declares,
   * `public *` any that one declares as public, and `capital *` any without a type whose name starts with a capital.
   */
  readonly properties?: Readonly<Record<string, CallModel>>;
  /** Sees each write of a property that no class in the project declares. The arguments are its name and the value. */
  readonly onWrite?: CallModel;
  /** The same for a property of this name, whoever declares it. */
  readonly writes?: Readonly<Record<string, CallModel>>;
  /** The classes of the objects that the framework keeps in static properties. */
  readonly statics?: Readonly<Record<string, string>>;
}

export type Classes = Readonly<Record<string, ClassModel>>;

export interface Superglobal {
  readonly initial: (sources: Sources) => Value;
  /** For keys that cannot all be listed: the value under one, unless `initial` or the code sets it. */
  readonly element?: (key: string, sources: Sources) => Value;
  /** What one page stores in it, another reads. */
  readonly persists?: boolean;
  /** The key of an element that is written is a sink for these. */
  readonly keyDanger?: Kind;
}

/** Signatures and constants of code without source. Names of functions, classes and methods are lower-case. */
export interface Library {
  function(name: string): Signature | undefined;
  method(className: string, name: string): Signature | undefined;
  parents(className: string): readonly string[] | undefined;
  constant(name: string): Scalar | undefined;
}

/** The signatures of a framework whose source may be absent. Unlike a library's, its code may still do anything. */
export interface Declarations extends Omit<Library, 'constant'> {
  /** What the code behind one of its signatures does, if that is known too. Any other model, and the code itself, win. */
  modelOf?(signature: Signature): CallModel | undefined;
}

/** One parameter of a function that a framework calls. */
export interface Passing extends Surroundings {
  readonly parameter: Parameter;
  readonly signature: Signature;
}

/** What a framework does with a function that it calls. */
export interface Role {
  /** The input or other value that it passes at a position. */
  readonly parameter?: (position: number, passing: Passing) => SourceName | Value | undefined;
  /** Checks each returned value, which is the call's only argument. */
  readonly returns?: (call: Call) => void;
  /** Runs wherever the function returns, and can read what it has left in a parameter that it takes by reference. */
  readonly leaves?: (call: Call) => void;
  /** In the function, these dangers are likely to be none, and are reported as that. */
  readonly mutes?: Kind;
}

/** A file that a framework runs with variables of its own, and not with the globals. */
export interface View {
  /** What a variable holds besides what the file is rendered with, such as the object that `this` is. */
  readonly variable: (name: string, surroundings: Surroundings) => Value | undefined;
}

/** An array that goes along with every call and return. See `Call.carry`. */
export interface Carried {
  /** Of what a function has added: what it leaves for code that it is not known to run before. */
  readonly left: (added: Value) => Value;
  /** Under these it is also kept apart from what others leave. */
  readonly topicsOf: (path: string, signature: Signature) => readonly string[];
}

export interface FunctionOutline {
  readonly path: string;
  readonly name: string;
  readonly signature: Signature;
  /** Of its class, in lower case. */
  readonly lineage: readonly string[];
}

/** What a function is for, as far as its name says. It counts only where the function's code cannot be judged. */
export interface Purpose {
  /** The dangers that it is meant to take out of its result. */
  readonly cleans?: Kind;
  /** Those that it is meant to look for in its arguments. */
  readonly checks?: Kind;
  /** It returns true for a value that is bad. */
  readonly isTrueIfBad?: boolean;
  /** Its result is a count or a status, or else what it finds under its first argument. */
  readonly gives?: 'status' | 'entry';
  /** It also finds its result under an argument that has such a name. */
  readonly keyNames?: RegExp;
}

export interface Model extends Inspector {
  /**
   * By `function`, `Class::method`, `Class::$property` or `$variable`. A name without a namespace matches in any, and
   * `?::method` where the object's class is not known. In a list, one name may have several entries.
   */
  readonly amendments?: Amendments | readonly Amendments[];
  readonly stores?: readonly Store[];
  readonly carried?: Readonly<Record<string, Carried>>;
  /** What it shows that a text, or its character at an offset, equals a constant or does not. */
  readonly compared?: (constant: string, offset?: number) => Pick<Guard, 'whenTrue' | 'whenFalse'> | undefined;
  /** The name is a function's, or a method's without its class. */
  readonly purposeOf?: (name: string) => Purpose | undefined;
  /** Whether the objects of a class are kept in a database, so that any of them may hold what one was given. */
  readonly isEntity?: (className: string, attributes: readonly Attribute[]) => boolean;
  /** Some class reads its properties from a table, so it pays to know the class of any object that is read. */
  readonly hasRecords?: boolean;
  /** Sees every call in a function that has SQL in it or has remembered something, and every call on a hidden part. */
  readonly onStatements?: Amendment;
  /** The functions that put a text together from a format and values, from a list, or from an array's keys. */
  readonly composers?: Readonly<Record<string, 'format' | 'list' | 'keys'>>;
  readonly rules?: Readonly<Record<string, RuleModel>>;
  readonly kinds?: readonly AddedKind[];
  readonly phpVersion?: number;
  /** Sources that the model switches on. */
  readonly sources?: readonly SourceName[];
  /** What input from other sources than the request is dangerous for. By default, everything. */
  readonly storedDanger?: Kind;
  /** A docblock's type that admits no text rules taint out, as a declared one does. */
  readonly trustsDocblocks?: boolean;
  /** A function that is declared to make text safe for HTML writes entities, so that to do it twice is reported. */
  readonly declaresEntities?: boolean;
  /** Where findings stand, for code whose suppressions expect that. It changes nothing of what is found. */
  readonly placement?: {
    /** A flow through a property or global within one file stands at its write or its use, whichever comes later. */
    readonly atLaterEnd?: boolean;
    /** A finding in a function that got the input as an argument, as a hook's handler does, starts at its head. */
    readonly fromHead?: boolean;
  };
  /** @deprecated It has no effect. */
  readonly distrustsState?: boolean;
  /** An array's item that is put together keeps its literal start, if that matches. See `beginningOf`. */
  readonly beginnings?: RegExp;
  readonly roles?: Readonly<Record<string, Role>>;
  /** The roles that follow from what a function is called and where it stands. */
  readonly rolesOf?: (fn: FunctionOutline) => readonly string[];
  readonly viewAt?: (path: string) => View | undefined;
  /** For methods that follow a pattern. Both names are in lower case. */
  readonly methodNamed?: (className: string, name: string) => CallModel | undefined;
  /**
   * Also `echo`, `print`, `exit`, `die`, `eval`, `include` and its relatives. `{array}` sees each array with named
   * items that is written out, and `{append name}` gets the key and value of `$name[key][] = value`. `{call}` and
   * `{new}` get a name that is computed, and `{uncaught}` an exception that leaves a script. `{item}` gets the key,
   * the value and, if it is a plain place, the array of `$array['key'] = value`, or of the same with `.=`.
   * `{set property}` gets the name and the value of `$object->name = value`, also where that sets an element of the property.
   * `{property}` is called on an object with the name of a property that is read, and `declared`, `magic` or `unknown`.
   * An object that it gives is what the framework keeps there.
   */
  readonly functions?: Readonly<Record<string, CallModel>>;
  /** By key: sees each array that is written out with such an item, wherever it goes from there. */
  readonly items?: Readonly<Record<string, CallModel>>;
  /** In a list, one class may have several entries. */
  readonly classes?: Classes | readonly Classes[];
  /** For methods of objects whose class is not known. */
  readonly unknownMethods?: Readonly<Record<string, CallModel>>;
  /** The classes of global variables. */
  readonly globals?: Readonly<Record<string, string>>;
  readonly superglobals?: Readonly<Record<string, Superglobal>>;
  readonly escapers?: ReadonlyMap<Kind, Escaper>;
  /** By `function`, `Class::method`, or `::method` for that of any class with a model. */
  readonly texts?: Readonly<Record<string, TextFact>>;
  readonly library?: Library;
  readonly declarations?: Declarations;
  /** The pairs of an alias and its class that one of the project's files sets up, as `class_alias` would. */
  readonly aliasesIn?: (path: string, file: FileIr) => FileIr['classAliases'];
}
