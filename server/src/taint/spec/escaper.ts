/* How a model says what a fix is to write. */
import type { Type } from '../../syntax/types';
import type { Context } from '../contexts/context';
import type { Variant } from '../contexts/variants';

/** The source code around a value that a fix is to escape. */
export interface FixSite {
  readonly value: string;
  /** The same, with a cast unless it is known to be a string. */
  readonly asString: string;
  /** If the value is a call of a built-in, which may be an escaper to replace. The name is in lower case. */
  readonly call: { readonly name: string; readonly args: readonly string[] } | undefined;
  /** The value is an array, and each element is to be escaped. */
  readonly isList: boolean;
  /** It is an array, which is no list of texts unless `isList` says so. */
  readonly isArray: boolean;
  /** Where it lands. In a handler or at the start of a link, that includes the kind of attribute. */
  readonly context: Context;
  /** The contexts in which it is dangerous as it is: all, unless it is escaped already. */
  readonly unsafeIn: Context;
  /** Of the sink's call. They are given only if they can be repeated without effect. */
  readonly receiver: string | undefined;
  readonly args: readonly (string | undefined)[];
  /** It may hold a URL, or the program's own parts of one, which must not be encoded as one parameter. */
  readonly isAddress: boolean;
  readonly mayBeEmpty: boolean;
  /** It is a variable or an element, and can be written twice. */
  readonly isRepeatable: boolean;
  /** The text on either side of the value, with `x` for each part that is not known. */
  readonly before: string;
  readonly after: string;
}

export interface Escaping {
  readonly code: string;
  readonly quotes?: Escaper['quotes'];
  readonly doubt?: Escaper['doubt'];
  /** The value is a call of an escaper, which stays and only gets more flags. */
  readonly addsFlags?: boolean;
}

/** The call of a query whose values have been replaced with placeholders. */
export interface QuerySite {
  /** All that stands before the parenthesis of its arguments. */
  readonly callee: string;
  readonly receiver: string | undefined;
  readonly args: readonly string[];
  readonly values: readonly string[];
  /** A name for each value, which no other placeholder in the function has. */
  readonly names: readonly string[];
  /** One that is free to use, with its `$`. */
  readonly variable: string;
  /** The source of the function around the call. */
  readonly functionCode: string;
  readonly isResultUsed: boolean;
  /** The result is not kept in a variable or returned. */
  readonly isResultTemporary: boolean;
  readonly isInLoop: boolean;
  readonly phpVersion: number;
}

/** A statement without its semicolon, or some that run under a condition. */
export type Step = string | { readonly when: string; readonly then: readonly string[] };

/** The call of a query that statements can be written before. */
export interface StepsSite extends QuerySite {
  /** All that stands between its parentheses, with the line breaks. */
  readonly argumentList: string;
  /** The values as an array, on several lines if they are many. */
  readonly array: string;
  readonly returnsRows: boolean;
  /** The variable that gets the result, if the steps may assign it before the query has run. */
  readonly target: string | undefined;
  /** The ` or die(…)` that follows the call or its assignment, if the statement is nothing more. */
  readonly orElse: string | undefined;
  /** The method that is called on the result at once, in lower case. */
  readonly method: string | undefined;
  /** That call as it is written, from its arrow on. */
  readonly methodCall: string;
  /** The code checks whether the result is false. */
  readonly isTested: boolean;
  /** A `foreach` reads the result to its end. */
  readonly isIterated: boolean;
  /** Later code may use the database while a new variable still holds its value. */
  readonly isOutlived: boolean;
  /** Steps can come after the statement, and before any such code. */
  readonly canBeFollowed: boolean;
  readonly freeVariable: (word: string) => string;
  /** Whether the text of one of the project's files matches. */
  readonly projectHas: (pattern: RegExp) => boolean;
}

export interface Steps {
  readonly before: readonly Step[];
  /** An expression in place of the call. Without one, the steps replace the whole statement. */
  readonly result?: string;
  /** The steps call the site's `method` too, and `result` stands for what that gives. */
  readonly callsMethod?: boolean;
  readonly after?: readonly Step[];
  /** How they may behave otherwise than the query did. */
  readonly doubt?: string;
}

export interface Binder {
  /** It also takes a part of a statement, such as a condition. */
  readonly takesFragments?: boolean;
  /** For a value that has backslashes in it already. Without this, such a value is not bound. */
  readonly unescape?: (value: string) => string;
  /** They are numbered from 1. The name is one of the site's `names`. */
  readonly placeholder: (number: number, name: string) => string;
  /** An expression in place of the call. If it is more than one operand, it must start with a parenthesis. */
  readonly prepare?: (site: QuerySite) => string | undefined;
  /** Statements before that of the call. They are tried first. */
  readonly inSteps?: (site: StepsSite) => Steps | undefined;
  /** How the prepared statement may behave otherwise than the query did. */
  readonly doubt?: (site: QuerySite) => string | undefined;
}

export interface Escaper {
  readonly wrap: (site: FixSite) => string | Escaping | undefined;
  /** What a finding's message says to do, in place of the usual. */
  readonly advice?: string;
  /** It does not work in a function whose code matches. */
  readonly notIn?: RegExp;
  /** For SQL. It is tried first. */
  readonly binder?: Binder;
  /** For a double escape: the functions whose calls may be replaced with their first argument. */
  readonly undoes?: readonly string[];
  /** Whether the result brings its own quotes or must stand between some. By default, neither. */
  readonly quotes?: 'adds' | 'needs';
  /** How it may change harmless input, as in "a path with folders loses them". It is then never applied unasked. */
  readonly doubt?: string;
  /** How its sink reads the text, where an escaper for another reader is wrong and is to be replaced. */
  readonly variant?: Variant;
  /** It fails unless the sink's connection is open. */
  readonly needsConnection?: boolean;
  /** It belongs to a framework, which not every file of the project loads. */
  readonly framework?: {
    /** Of its functions and classes, in lower case. Code that needs one of these has the framework. */
    readonly names: RegExp;
    /** The paths of its own source, where a project holds that. */
    readonly files: RegExp;
    /** The text by which a file stops unless the framework is loaded. */
    readonly guard?: RegExp;
    /** The paths of the files that only it runs. */
    readonly views?: RegExp;
    readonly otherwise: Escaper;
  };
}

/** A call whose result is plain text if its arguments are. A fix doubts the result of any other. */
export interface TextFact {
  /** It reads the request: a field as the user typed it, or a URL. */
  readonly reads?: 'field' | 'address';
  /** The arguments whose text may be in the result. A negative position counts from the end. */
  readonly keeps?: readonly number[] | 'all';
  /** By default, the type of those arguments. */
  readonly returns?: Type;
  /** With more arguments, it does something else. */
  readonly maxArguments?: number;
  readonly escapesSql?: boolean;
}
