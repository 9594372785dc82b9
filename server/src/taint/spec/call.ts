/* What a model can ask of one call, and do with it. */
import type { SourceName } from '../../../../shared/choices';
import type { Body, PropertyIr, Scalar, Signature } from '../../syntax/ir';
import type { Flow } from '../domain/flow';
import type { Kind } from '../domain/kinds';
import type { Value } from '../domain/value';
import type { BufferAction } from '../local/output/printing';
import type { Guard, Sink } from './model';
import type { KeyPattern, Saving, TextPiece } from './stores';

export type Property = Omit<PropertyIr, 'value'>;

export interface Sources {
  /** Input from a source, or a clean value if that source is switched off. */
  source(name: SourceName): Value;
  /** A value converted to a string, through `flow`. */
  text(value: Value, flow?: Flow): Value;
}

/** What a model can ask wherever it runs in a function. */
export interface Surroundings extends Sources {
  /** What has been saved in a store under any of the keys. */
  load(store: string, keys: readonly KeyPattern[]): Value;
  /** The lower-case names of a class and all that it inherits from. */
  lineage(className: string): readonly string[];
  /** A class's name with the capitals of its declaration. */
  declaredName(className: string): string;
  /** An object of a class. */
  instance(className: string): Value;
  /** The value that the object's class declares for a property, if it does. */
  declaredValue(object: Value, property: string): Value | undefined;
  /** Whether a callable names a function of the project or its dependencies. */
  hasCode(callable: Value): boolean;
  constant(name: string): Value;
  /** The project's class of this name or, if there is none, those that have it behind some namespace. */
  classesEndingIn(name: string): readonly string[];
  /** The code that an object's class has or inherits for a method, for one that is a table in all but name. */
  codeOf(object: Value, method: string): readonly MethodCode[];
  /** The methods that a class declares itself. */
  methodsOf(className: string): readonly Signature[];
  /** The properties that an object's class declares or inherits. */
  propertiesOf(object: Value): readonly Property[];
  /** The names of all the roles of the function that is analysed. */
  readonly roles: readonly string[];
  /** The file of that function. */
  readonly callerPath: string;
}

/** One call, as a model sees it. Named and spread arguments are already in their positions. */
export interface Call extends Surroundings {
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
  /** The value once this call has checked or cleaned it in a way that cannot be judged. Findings of `kinds` are then low. */
  unjudged(value: Value, kinds?: Kind, name?: string): Value;
  /** Says that this call looks at the value's content in such a way. That counts if the calling function is a check or a cleaner. */
  inspects(value: Value): void;
  /** Adds a sentence to the message of any finding that the value leads to. */
  remark(value: Value, sentence: string): Value;
  /** Says that the value's constant would decide the result, so that a caller who knows it is asked. */
  dependsOn(value: Value): void;
  /** The same, for a value that names the code to run or the kind of output, such as a template, a class or a content type. */
  runsByName(value: Value): void;
  /** The same as `dependsOn`, for a switch that may be an element of a caller's array of options. */
  switchesOn(option: Value): void;
  /** An argument, which is unset if the call has none there. */
  arg(position: number): Value;
  /** The arguments that are passed by name, for a callee that collects them as options. */
  namedArguments(): ReadonlyMap<string, Value>;
  concat(parts: readonly Value[]): Value;
  /** Reports `value`, which comes from an argument, if it is dangerous for `kinds`. */
  check(position: number, sink: Kind | Sink, value?: Value, path?: readonly string[]): void;
  /** Adds a value, which comes from an argument, to the page. */
  print(position: number, value?: Value): void;
  /** Says whether what is printed from here on is read as HTML. A download stays one, whatever type it is given. */
  setContent(isHtml: boolean, isDownload?: boolean): void;
  /** Ends the script. */
  exit(): void;
  /** The call may throw an exception of a class, whose message quotes a value. */
  mayThrow(className: string, quoted: Value): void;
  /** Acts on the innermost output buffer, and returns the text that it had. */
  buffer(action: BufferAction): Value;
  /** The same, on the line of the item that the keys of `path` lead to, if the argument is written out as an array. */
  checkItem(position: number, kinds: Kind, value: Value, path: readonly string[]): void;
  /** The strings that are written in the arguments of the methods that are chained to this call. */
  chainedLiterals(): readonly string[];
  /** The names of the constants that are written in an argument, such as `A` and `B` in `A | Flags::B`. */
  constantNames(position: number): readonly string[];
  /** The pieces of an argument that is written as a concatenation. Those that are not literals are undefined. */
  writtenParts(position: number): readonly (string | undefined)[];
  /** Whether an argument is written out as an array. */
  isLiteral(position: number): boolean;
  /** Gives the functions that a callable may name one of the model's roles. */
  enrol(role: string, callable: Value): void;
  /** Keeps a callback under a name, for the functions that `owner` may name. */
  attach(owner: Value, name: string, callback: Value): void;
  /** What has been attached to the calling function, if anything. */
  attached(name: string): Value | undefined;
  /** A value as it is known to be once a callback has returned true for it, or else `outcome`. */
  approvedBy(callback: Value, value: Value, outcome?: boolean): Value;
  /** One of a callback's arguments, as it is known to be once the callback has returned, or has returned `outcome`. */
  checkedBy(callback: Value, args: readonly Value[], position: number, outcome?: boolean): Value;
  /** The result that the call would have without this model, for one that applies only to some calls of its name. */
  asUnknownCode(): Value;
  subscribe(event: string, callable: Value): void;
  /** Calls an event's subscribers and `others` with an array of arguments, or this call's. Findings stand in them. */
  publish(event: string, others: readonly Value[], args?: Value): Value;
  /** Runs the template whose path ends in the first of `endings` that any has, with an array's elements as its variables. False if none has. */
  render(endings: readonly string[], variables: Value): boolean;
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
  /** The fields that the function and its callees have set by now. One that only some paths set may be unset. */
  fieldsSet(object: Value): ReadonlyMap<string, Value>;
  /** A variable of the calling function. */
  variable(name: string): Value;
  /** Sets one element of a variable, such as `_SESSION`. */
  setElement(variable: string, key: Value, value: Value): void;
  /** All its variables, as an array. */
  variables(): Value;
  /** Says what a variable of the calling function holds once this call's result has been tested. */
  guardVariable(name: string, guard: Pick<Guard, 'whenTrue' | 'whenFalse'>): void;
  /** Sets variables of the calling function from the keys and elements of an array. */
  setVariables(array: Value, overwrites: boolean, prefix?: string): void;
  /** The arguments of the calling function. */
  callerArguments(): Value;
  /** In a `catch`: the arguments of the calls in its `try`. */
  triedArguments(): readonly Value[];
  /** The function in which the call stands. */
  readonly caller: Signature;
  /** The calling function's method calls, as written: for what it does to an object after this call. Or a callback's. */
  writtenCalls(callback?: Value): readonly WrittenCall[];
  /** Gives a constant its value. */
  define(name: string, value: Value): void;
  /** An argument, with what the code shows of how it is put together. */
  piece(position: number): TextPiece;
  /** The name of the variable that an argument is, if it is one. */
  variableAt(position: number): string | undefined;
  /** What an argument is known to be, as a key of a store. */
  keysAt(position: number): readonly KeyPattern[];
  /** Keeps a value for whoever loads one of the keys from the store, in any request. */
  save(store: string, keys: readonly KeyPattern[], value: Value, how?: Saving): void;
  /** Lets any code that gets an object of the same class see this one's properties. */
  share(object: Value): void;
  /** The arrays whose keys the calling function has gone through by now. */
  keyedArrays(): readonly Value[];
  /** Keeps a value for later calls in the same function, on the paths that pass this one. */
  remember(name: string, value: Value): void;
  remembered(name: string): Value;
  /** Adds elements to one of the model's `carried` arrays, for all code that runs later in the same request. */
  carry(name: string, elements: Value): void;
  /** That array, as this function, its callers and its callees have filled it by now. */
  carried(name: string): Value;
  /** Whether a call of this function or template is known, which gives it those arrays. */
  readonly isGivenCarried: boolean;
  /** What the functions without such a call have left in one, or all those of a topic. */
  leftBehind(name: string, topic?: string): Value;
  /** The strings that are written in the calling function before this call, and the names of what it has called. */
  writtenBefore(): { readonly strings: readonly string[]; readonly callees: readonly string[] };
  /** The names of all that the calling function calls, before this call or after it. */
  writtenCallees(): readonly string[];
  /** The callee's name, without its class. */
  readonly name: string;
  /** The callee is one of PHP's own, or has a model. */
  readonly isModelled: boolean;
}

/** Each is followed by the method that it replaces, if it calls that. */
export interface MethodCode {
  readonly className: string;
  readonly body: Body;
}

export interface WrittenCall {
  readonly name: string;
  /** Those that are not literals are undefined. */
  readonly args: readonly (Scalar | undefined)[];
  /** Its chain starts at the variable that receives this call's result, or at which this call's own chain starts. */
  readonly isOnSameVariable: boolean;
}
