/*
 * What a PHP file is lowered to: plain data that depends on the text alone.
 * Code holds no offsets, only sites: indexes into its function's table of spans. So moving or reformatting a
 * function changes its layout and leaves its signature and body equal.
 */
import type { DeclaredType } from './types';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export type Site = number;
export type Scalar = string | number | boolean | null;

/** A name as written, or the expression that computes it. Class names are resolved, bar `self`, `static` and `parent`. */
export type Name = string | Expression;

export interface Argument {
  readonly value: Expression;
  readonly name?: string;
  readonly spread?: boolean;
}

/** Undefined for `f(...)`, which makes a closure. */
export type Arguments = readonly Argument[] | undefined;

export interface ArrayItem {
  readonly key?: Expression;
  /** Undefined for a gap in a destructuring pattern. */
  readonly value?: Expression;
  readonly spread?: boolean;
  readonly byReference?: boolean;
}

export type Quote = '"' | '`' | 'heredoc';

interface ExpressionFields {
  literal: { value: Scalar };
  /** A large array with nothing but literals in it. */
  inertArray: object;
  location: { of: 'file' | 'directory' };
  variable: { slot: number };
  dynamicVariable: { name: Expression };
  /** `names` are the candidates, in the order that PHP tries them. */
  constant: { names: readonly string[] };
  classConstant: { owner: Name; name: Name };
  concat: { parts: readonly Expression[]; quote?: Quote };
  array: { items: readonly ArrayItem[] };
  index: { base: Expression; key?: Expression };
  property: { object: Expression; name: Name };
  staticProperty: { owner: Name; name: Name };
  call: { names: readonly string[]; args: Arguments };
  dynamicCall: { callee: Expression; args: Arguments };
  methodCall: { object: Expression; name: Name; args: Arguments };
  staticCall: { owner: Name; name: Name; args: Arguments };
  new: { owner: Name; args: Arguments };
  /** `echo`, `print`, `exit`, `eval` and the backtick, which models describe like functions. */
  construct: { name: string; args: readonly Argument[] };
  /** `suffix` is the literal end of the path, if that names a file. */
  include: { name: string; path: Expression; suffix?: string };
  /** `operator` is empty for plain assignment. */
  assign: { operator: string; target: Expression; value: Expression };
  bind: { target: Expression; source: Expression };
  binary: { operator: string; operands: readonly Expression[] };
  /** `@` and Psalm's taint types is `@psalm-taint-escape` on a statement. */
  unary: { operator: string; operand: Expression };
  clone: { object: Expression; changes?: Expression };
  instanceof: { object: Expression; owner: Name };
  ternary: { test: Expression; then?: Expression; otherwise: Expression };
  match: { subject: Expression; arms: readonly { tests?: readonly Expression[]; result: Expression }[] };
  closure: { key: string; captures: readonly Capture[] };
  yield: { key?: Expression; value?: Expression; delegates?: boolean };
}

export type Operation = keyof ExpressionFields;
export type ExpressionOf<Op extends Operation> = {
  [Each in Op]: Readonly<{ op: Each; at: Site } & ExpressionFields[Each]>;
}[Op];
export type Expression = ExpressionOf<Operation>;

export interface Capture {
  readonly name: string;
  readonly byReference: boolean;
}

export type Block = readonly Statement[];

interface StatementFields {
  expression: { value: Expression };
  html: { text: string };
  /** The last branch has no test if it is an `else`. */
  if: { branches: readonly { test?: Expression; body: Block }[] };
  loop: { test?: Expression; body: Block; step: Block; testsLast: boolean };
  foreach: { subject: Expression; key?: Expression; value: Expression; byReference: boolean; body: Block };
  switch: { subject: Expression; cases: readonly { test?: Expression; body: Block }[] };
  try: { body: Block; catches: readonly Catch[]; finally?: Block };
  /** A block whose heading could not be parsed, so that it may or may not run. */
  orphan: { body: Block };
  return: { at: Site; value?: Expression };
  break: { levels: number };
  continue: { levels: number };
  goto: { label: string };
  label: { label: string };
  global: { variable: Expression };
  static: { variable: ExpressionOf<'variable'>; initial?: Expression };
  unset: { target: Expression };
  /** From an inline `@var`. */
  assume: { slot: number; type: DeclaredType };
  /** `'@phan-debug-var-taintedness $x';` or `'@taint-check-debug-method-first-arg Class::method';` */
  debug: { at: Site; slots: readonly number[]; method?: string };
}

export type StatementOf<Op extends keyof StatementFields> = {
  [Each in Op]: Readonly<{ op: Each } & StatementFields[Each]>;
}[Op];
export type Statement = StatementOf<keyof StatementFields>;

export interface Catch {
  readonly classes: readonly string[];
  readonly variable?: Expression;
  readonly body: Block;
}

/** What the code declares, and what its docblock says. Only the first is enforced by PHP. */
export interface Typed {
  readonly type?: DeclaredType;
  readonly docType?: DeclaredType;
}

export interface Parameter extends Typed {
  readonly name: string;
  readonly byReference: boolean;
  readonly variadic: boolean;
  readonly attributes?: readonly Attribute[];
  /** Present if the default is a literal. */
  readonly default?: Scalar;
  /** Present if it is a constant: the candidates for its name. */
  readonly defaultNames?: readonly string[];
  /** Present if it is the constant of a class. */
  readonly defaultMember?: readonly [owner: string, name: string];
  /** Present if it is `[]`. */
  readonly isEmptyByDefault?: true;
}

/** `#[Name(...)]`, with its name resolved and its arguments as they are written. */
export interface Attribute {
  readonly name: string;
  readonly text: string;
}

export interface Annotation {
  /** `param-taint`, `return-taint`, `psalm-flow` or `psalm-taint-` and a word. */
  readonly tag: string;
  readonly text: string;
}

/** All that a caller knows of a function without its summary. */
export interface Signature {
  readonly kind: 'function' | 'method' | 'closure' | 'script';
  readonly name: string;
  readonly className?: string;
  readonly parameters: readonly Parameter[];
  readonly returns: Typed;
  readonly annotations: readonly Annotation[];
  readonly isStatic: boolean;
  readonly isAbstract: boolean;
  readonly isPublic?: boolean;
  /** Also `@Route(...)` and the like in the docblock. */
  readonly attributes?: readonly Attribute[];
  /** Those of a method's class. */
  readonly classAttributes?: readonly Attribute[];
  /** Private or final: no subclass replaces it. */
  readonly isSealed: boolean;
}

export interface Body {
  /** Names by slot. Parameters come first, and the site of each is its position too. */
  readonly variables: readonly string[];
  readonly captures: readonly Capture[];
  readonly statements: Block;
  readonly callCount: number;
  /** Lower-case: `function`, `class::method` or `::method`. A closure is listed by its key. */
  readonly callees: readonly string[];
  readonly isGenerator: boolean;
  /** A string in it starts like a statement of SQL. */
  readonly hasStatements: boolean;
  readonly returnsReference?: boolean;
  /** Its file starts with `#!`. */
  readonly isCommand: boolean;
  /** It has been translated from a template. */
  readonly isTemplate?: true;
}

export interface Layout extends Span {
  /** The start and end of each site in turn. */
  readonly spans: readonly number[];
  readonly name: Span;
  readonly docblock?: Span;
}

export interface Documented extends Span {
  readonly docblock?: Span;
}

export interface FunctionIr {
  /** Unique in the file, and the same after edits elsewhere. */
  readonly key: string;
  readonly signature: Signature;
  readonly body: Body;
  readonly layout: Layout;
}

export interface PropertyIr extends Typed {
  readonly name: string;
  readonly isStatic: boolean;
  readonly isPublic: boolean;
  /** Present if the default is a literal string. */
  readonly default?: string;
  /** Present if the default is an array, a constant or a concatenation. Its sites mean nothing. */
  readonly value?: Expression;
  /** It is private, and its class never replaces that default. */
  readonly isFixed?: boolean;
  readonly attributes?: readonly Attribute[];
}

/** Its sites mean nothing: a constant's value is no place for a finding. */
export interface ConstantIr {
  readonly name: string;
  readonly value: Expression;
}

export interface TraitAlias {
  readonly trait?: string;
  readonly method: string;
  readonly alias: string;
}

export interface ClassIr {
  readonly name: string;
  readonly kind: 'class' | 'interface' | 'trait' | 'enum';
  readonly parent?: string;
  readonly interfaces: readonly string[];
  readonly traits: readonly string[];
  readonly aliases: readonly TraitAlias[];
  readonly properties: readonly PropertyIr[];
  readonly constants: readonly ConstantIr[];
  /** Pairs of a lower-case name and a function's key. Property hooks are named `$property::get` and `::set`. */
  readonly methods: readonly (readonly [string, string])[];
}

/** What the text shows of an included file's path: all of it, relative to the file, or only its end. */
export interface WrittenPath {
  readonly text: string;
  readonly isWhole: boolean;
}

export interface SyntaxProblem {
  readonly offset: number;
  readonly message: string;
}

export interface FileIr {
  /** The file's top-level code comes first. */
  readonly functions: readonly FunctionIr[];
  readonly classes: readonly ClassIr[];
  readonly constants: readonly ConstantIr[];
  /** From `class_alias`: pairs of an alias and its class. */
  readonly classAliases: readonly (readonly [string, string])[];
  readonly includes: readonly WrittenPath[];
  /** The keys of the functions that have an include. */
  readonly includers: readonly string[];
  /** One for each of `classes`. */
  readonly classLayouts: readonly Documented[];
  /** The statements whose docblocks mention a suppression. */
  readonly statementLayouts: readonly Documented[];
  /** Comments that mention a suppression. */
  readonly suppressions: readonly Span[];
  readonly problems: readonly SyntaxProblem[];
}

export const SCRIPT_KEY = '{main}';

export function siteCountOf({ spans }: Layout): number {
  return spans.length / 2;
}

export function spanOf({ spans, name }: Layout, site: Site): Span {
  return { start: spans[site * 2] ?? name.start, end: spans[site * 2 + 1] ?? name.end };
}
