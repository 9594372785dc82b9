/* How a model describes code that Phaint does not analyse: PHP's own functions, and frameworks. */
import type { SourceName } from '../../../shared/choices';
import type { Severity } from '../../../shared/rules';
import type { Scalar, Signature } from '../syntax/ir';
import { type Parameter } from '../syntax/ir';
import { Type } from '../syntax/types';
import { Context } from './contexts/context';
import type { Flow } from './domain/flow';
import type { Kind } from './domain/kinds';
import type { Value } from './domain/value';
import type { Inspector } from './inspector';
import { type BufferAction } from './interpret/printing';

export type { SourceName };

/** A parameter's name or position. `2...` is that position and all after it; `this` is the receiver. */
export type Selector = string;

export interface Sink {
  readonly kinds: Kind;
  /** The context in which the argument starts, if that is not the usual one for the kind. */
  readonly start?: Context;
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
  readonly exits?: boolean;
  /** It returns only if its first argument is true, or only if that is false. */
  readonly continuesIf?: boolean;
  /** How a fix escapes a value for this sink, where that is not the usual way for its kind. `null`: no way is right. */
  readonly escaper?: Escaper | null;
}

/** The source code around a value that a fix is to escape. */
export interface FixSite {
  readonly value: string;
  /** The same, with a cast unless it is known to be a string. */
  readonly asString: string;
  /** If the value is a call of a built-in, which may be an escaper to replace. The name is in lower case. */
  readonly call: { readonly name: string; readonly args: readonly string[] } | undefined;
  /** The value is an array, and each element is to be escaped. */
  readonly isList: boolean;
  /** Where it lands. In a handler or at the start of a link, that includes the kind of attribute. */
  readonly context: Context;
  /** The contexts in which it is dangerous as it is: all, unless it is escaped already. */
  readonly unsafeIn: Context;
  /** Of the sink's call. They are given only if they can be repeated without effect. */
  readonly receiver: string | undefined;
  readonly args: readonly (string | undefined)[];
  /** The text on either side of the value, with `x` for each part that is not known. */
  readonly before: string;
  readonly after: string;
}

export interface Escaping {
  readonly code: string;
  readonly quotes?: Escaper['quotes'];
}

/** The call of a query whose values have been replaced with placeholders. */
export interface QuerySite {
  /** All that stands before the parenthesis of its arguments. */
  readonly callee: string;
  readonly receiver: string | undefined;
  readonly args: readonly string[];
  readonly values: readonly string[];
  /** One that is free to use, with its `$`. */
  readonly variable: string;
  readonly isResultUsed: boolean;
  readonly phpVersion: number;
}

export interface Binder {
  /** It also takes a part of a statement, such as a condition. */
  readonly takesFragments?: boolean;
  /** For a value that has backslashes in it already. Without this, such a value is not bound. */
  readonly unescape?: (value: string) => string;
  /** They are numbered from 1. */
  readonly placeholder: (number: number) => string;
  /** An expression in place of the call. If it is more than one operand, it must start with a parenthesis. */
  readonly prepare: (site: QuerySite) => string | undefined;
}

export interface Escaper {
  readonly wrap: (site: FixSite) => string | Escaping | undefined;
  /** What a finding's message says to do, in place of the usual. */
  readonly advice?: string;
  /** For SQL. It is tried first. */
  readonly binder?: Binder;
  /** For a double escape: the functions whose calls may be replaced with their first argument. */
  readonly undoes?: readonly string[];
  /** Whether the result brings its own quotes or must stand between some. By default, neither. */
  readonly quotes?: 'adds' | 'needs';
}

export interface Guard {
  readonly position: number;
  readonly whenTrue?: (argument: Value) => Value;
  readonly whenFalse?: (argument: Value) => Value;
  /** For results that only `===` tells apart, such as those of `strpos`. */
  readonly whenExactly?: ReadonlyMap<Scalar, Guard['whenTrue']>;
  /** It tests whether the argument has this type. */
  readonly type?: Type;
  /** `false` means an error, and says nothing of the argument. */
  readonly failsWithFalse?: boolean;
}

export interface Sources {
  /** Input from a source, or a clean value if that source is switched off. */
  source(name: SourceName): Value;
  /** A value converted to a string, through `flow`. */
  text(value: Value, flow?: Flow): Value;
}

/** One call, as a model sees it. Named and spread arguments are already in their positions. */
export interface Call extends Sources {
  readonly args: readonly Value[];
  readonly receiver: Value | undefined;
  /** The receiver or, in a static call, an object of the class that is named. */
  readonly owner: Value;
  /** What is called, as messages show it. */
  readonly title: string;
  /** The variable or property that holds the receiver. */
  readonly receiverName: string | undefined;
  /** The oldest that the project runs on, such as 8.1. */
  readonly phpVersion: number;
  /** A text from no source in particular that is dangerous for `kinds`. */
  declared(kinds: Kind): Value;
  /** Adds a sentence to the message of any finding that the value leads to. */
  remark(value: Value, sentence: string): Value;
  /** Says that the value's constant would decide the result, so that a caller who knows it is asked. */
  dependsOn(value: Value): void;
  /** The same, for a value that names the code to run, such as a template or a class. */
  runsByName(value: Value): void;
  /** An argument, which is unset if the call has none there. */
  arg(position: number): Value;
  concat(parts: readonly Value[]): Value;
  /** Reports `value`, which comes from an argument, if it is dangerous for `kinds`. */
  check(position: number, sink: Kind | Sink, value?: Value, path?: readonly string[]): void;
  /** Adds a value, which comes from an argument, to the page. */
  print(position: number, value?: Value): void;
  /** Says whether what is printed from here on is read as HTML. */
  setContent(isHtml: boolean): void;
  /** Acts on the innermost output buffer, and returns the text that it had. */
  buffer(action: BufferAction): Value;
  /** The same, on the line of the item that the keys of `path` lead to, if the argument is written out as an array. */
  checkItem(position: number, kinds: Kind, value: Value, path: readonly string[]): void;
  /** The strings that are written in the arguments of the methods that are chained to this call. */
  chainedLiterals(): readonly string[];
  /** The names of the constants that are written in an argument, such as `A` and `B` in `A | Flags::B`. */
  constantNames(position: number): readonly string[];
  /** Whether an argument is written out as an array. */
  isLiteral(position: number): boolean;
  /** The lower-case names of a class and all that it inherits from. */
  lineage(className: string): readonly string[];
  /** Gives the functions that a callable may name one of the model's roles. */
  enrol(role: string, callable: Value): void;
  /** Keeps a callback under a name, for the functions that `owner` may name. */
  attach(owner: Value, name: string, callback: Value): void;
  /** What has been attached to the calling function, if anything. */
  attached(name: string): Value | undefined;
  /** A value as it is known to be once a callback has returned true for it. */
  approvedBy(callback: Value, value: Value): Value;
  subscribe(event: string, callable: Value): void;
  /** Calls an event's subscribers and `others` with an array of arguments, or this call's. Findings stand in them. */
  publish(event: string, others: readonly Value[], args?: Value): Value;
  /** Runs the template whose path ends in the first of `endings` that any has, with an array's elements as its variables. */
  render(endings: readonly string[], variables: Value): void;
  /** An object of a class. */
  instance(className: string): Value;
  /** What an object's method returns, if its code is one `return` of literals and constants. */
  returnedLiteral(object: Value, method: string): Value | undefined;
  /** Sets an argument that is passed by reference. */
  assign(position: number, value: Value): void;
  /** Calls any of PHP's forms of callable. `args` is a list, or an array of arguments. */
  invoke(callable: Value, args: readonly Value[] | Value): Value;
  /** Calls back with a first argument that may be taken by reference, and returns what that is afterwards. */
  invokeOn(callable: Value, first: Value, rest: readonly Value[]): Value;
  /** Calls a method that PHP calls by itself. Undefined if the object has none of that name. */
  invokeMagic(object: Value, name: string, args?: readonly Value[]): Value | undefined;
  /** Makes an object of the class that a value names. */
  construct(className: Value, args: readonly Value[] | Value): Value;
  /** A closure with another `$this`. */
  bind(closure: Value, object: Value): Value;
  /** As `(array)` does. */
  toArray(value: Value): Value;
  /** What `foreach` would see of a value, as an array. */
  iterate(value: Value): Value;
  field(object: Value, name: string): Value;
  setField(object: Value, name: string, value: Value): void;
  /** A variable of the calling function. */
  variable(name: string): Value;
  /** All its variables, as an array. */
  variables(): Value;
  constant(name: string): Value;
  /** Sets variables of the calling function from the keys and elements of an array. */
  setVariables(array: Value, overwrites: boolean, prefix?: string): void;
  /** The arguments of the calling function. */
  callerArguments(): Value;
  /** The function in which the call stands. */
  readonly caller: Signature;
  /** The calling function's method calls, as written: for what it does to an object after this call. */
  writtenCalls(): readonly WrittenCall[];
  /** Gives a constant its value. */
  define(name: string, value: Value): void;
}

export interface WrittenCall {
  readonly name: string;
  /** Those that are not literals are undefined. */
  readonly args: readonly (Scalar | undefined)[];
  /** Its chain starts at the variable that receives this call's result, or at which this call's own chain starts. */
  readonly isOnSameVariable: boolean;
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
  /** What reading a property gives. The call's argument is its name. `*` is any that no class in the project declares. */
  readonly properties?: Readonly<Record<string, CallModel>>;
}

export type Classes = Readonly<Record<string, ClassModel>>;

export interface Superglobal {
  readonly initial: (sources: Sources) => Value;
  /** For keys that cannot all be listed: the value under one, unless `initial` or the code sets it. */
  readonly element?: (key: string, sources: Sources) => Value;
  /** What one page stores in it, another reads. */
  readonly persists?: boolean;
}

/** Signatures and constants of code without source. Names of functions, classes and methods are lower-case. */
export interface Library {
  function(name: string): Signature | undefined;
  method(className: string, name: string): Signature | undefined;
  parents(className: string): readonly string[] | undefined;
  constant(name: string): Scalar | undefined;
}

/** One parameter of a function that a framework calls. */
export interface Passing extends Sources {
  readonly parameter: Parameter;
  /** The names of all the function's roles. */
  readonly roles: readonly string[];
  readonly signature: Signature;
  /** An object of a class. */
  instance(className: string): Value;
}

/** What a framework does with a function that it calls. */
export interface Role {
  /** The input or other value that it passes at a position. */
  readonly parameter?: (position: number, passing: Passing) => SourceName | Value | undefined;
  /** Checks each returned value, which is the call's only argument. */
  readonly returns?: (call: Call) => void;
  /** In the function, these dangers are likely to be none, and are reported as that. */
  readonly mutes?: Kind;
}

export interface FunctionOutline {
  readonly path: string;
  readonly name: string;
  readonly signature: Signature;
  /** Of its class, in lower case. */
  readonly lineage: readonly string[];
}

export interface Model extends Inspector {
  /**
   * By `function`, `Class::method`, `Class::$property` or `$variable`. A name without a namespace matches in any. In a
   * list, one name may have several entries.
   */
  readonly amendments?: Amendments | readonly Amendments[];
  readonly rules?: Readonly<Record<string, RuleModel>>;
  readonly kinds?: readonly AddedKind[];
  readonly phpVersion?: number;
  /** Sources that the model switches on. */
  readonly sources?: readonly SourceName[];
  /** What input from other sources than the request is dangerous for. By default, everything. */
  readonly storedDanger?: Kind;
  /** A docblock's type that admits no text rules taint out, as a declared one does. */
  readonly trustsDocblocks?: boolean;
  /**
   * Properties and globals may be read or changed by code that is not seen. So a write to one never makes it safe, each
   * object counts for all methods of its class, and a finding stands at the setter if the sink comes earlier in the file.
   */
  readonly distrustsState?: boolean;
  readonly roles?: Readonly<Record<string, Role>>;
  /** The roles that follow from what a function is called and where it stands. */
  readonly rolesOf?: (fn: FunctionOutline) => readonly string[];
  /** For methods that follow a pattern. Both names are in lower case. */
  readonly methodNamed?: (className: string, name: string) => CallModel | undefined;
  /**
   * Also `echo`, `print`, `exit`, `die`, `eval`, `include` and its relatives. `{array}` sees each array with named
   * items that is written out, and `{append name}` gets the key and value of `$name[key][] = value`. `{call}` and
   * `{new}` get a name that is computed, and `{uncaught}` an exception that leaves a script.
   */
  readonly functions?: Readonly<Record<string, CallModel>>;
  /** In a list, one class may have several entries. */
  readonly classes?: Classes | readonly Classes[];
  /** For methods of objects whose class is not known. */
  readonly unknownMethods?: Readonly<Record<string, CallModel>>;
  /** The classes of global variables. */
  readonly globals?: Readonly<Record<string, string>>;
  readonly superglobals?: Readonly<Record<string, Superglobal>>;
  readonly escapers?: ReadonlyMap<Kind, Escaper>;
  readonly library?: Library;
}
