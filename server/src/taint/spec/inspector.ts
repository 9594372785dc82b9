/* The hooks through which a model looks at analysed code, and reports on it in its own words. */
import type {
  ClassIr,
  Expression,
  ExpressionOf,
  Operation,
  PropertyIr,
  Scalar,
  Signature,
  Span,
} from '../../syntax/ir';
import type { Kind } from '../domain/kinds';

export interface InspectedFile {
  /** Relative to the project's root, with `/`. */
  readonly path: string;
  readonly text: string;
  /** The rule must be among the model's `rules`. */
  report(rule: string, span: Span, message: string): void;
}

/** What the whole analysis knows of an expression. */
export interface InspectedValue {
  readonly span: Span;
  /** All that it may be, if that is known. */
  readonly constants: readonly Scalar[] | undefined;
  /** In lower case. */
  readonly classes: readonly string[];
  /** What the input that reaches it is dangerous for. A parameter counts for what a framework passes. */
  readonly danger: Kind;
  /** The positions of the function's parameters that reach it. */
  readonly parameters: readonly number[];
}

/** A function, a method, a closure or a file's top-level code. */
export interface InspectedFunction {
  readonly file: InspectedFile;
  readonly signature: Signature;
  /** Of its name. */
  readonly span: Span;
  spanOf(expression: Expression): Span;
  textOf(expression: Expression): string;
  /** The first use analyses the function once more. */
  valueOf(expression: Expression): InspectedValue;
}

export interface InspectedCall {
  readonly span: Span;
  readonly args: readonly InspectedValue[];
  readonly receiver: InspectedValue | undefined;
}

export interface Issue {
  readonly rule: string;
  readonly message: string;
  readonly path: string;
  readonly span: Span;
}

export interface IssueFix {
  readonly title: string;
  /** In the issue's file. They do not overlap. */
  readonly edits: readonly { readonly span: Span; readonly text: string }[];
}

export interface Inspector {
  /** With this or `afterAnalysis`, the model sees every file again after each change. Otherwise it sees those that changed. */
  readonly beforeAnalysis?: () => void;
  readonly beforeFile?: (file: InspectedFile) => void;
  readonly onClass?: (declaration: ClassIr, span: Span, file: InspectedFile) => void;
  readonly onProperty?: (property: PropertyIr, span: Span, owner: ClassIr, file: InspectedFile) => void;
  /** Also for closures. */
  readonly onFunction?: (fn: InspectedFunction) => void;
  readonly onMethod?: (method: InspectedFunction) => void;
  /** Outer expressions come first. */
  readonly onExpression?: {
    readonly [Op in Operation]?: (expression: ExpressionOf<Op>, fn: InspectedFunction) => void;
  };
  /** By `function` or `Class::method`. */
  readonly onCall?: Readonly<Record<string, (call: InspectedCall, fn: InspectedFunction) => void>>;
  readonly afterFile?: (file: InspectedFile) => void;
  /** The files that it has seen can still be reported on. */
  readonly afterAnalysis?: () => void;
  /** For any finding, of any rule. `text` is that of its file. */
  readonly suppresses?: (issue: Issue, text: string) => boolean;
  /** By rule. */
  readonly fixes?: Readonly<Record<string, (issue: Issue, text: string) => IssueFix | undefined>>;
}
