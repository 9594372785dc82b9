/* The typed face of php-parser's internals. Its own declarations cover none of the methods that we override. */
import phpParser from 'php-parser';

/** A node of php-parser's tree, with offsets in place of its line and column objects. */
export interface Node {
  kind: string;
  start: number;
  end: number;
  [field: string]: any;
}

/** A number for a named token, the character itself for punctuation. */
export type Token = number | string;

export interface NodeBuilder {
  (...fields: any[]): Node;
  destroy(): void;
}

export interface LibraryLexer {
  keywords: Record<string, number>;
  conditionStack: string[];
  offset: number;
  yytext: string;
  setInput(text: string): void;
  matchST_IN_SCRIPTING(): Token;
}

/** `[[visibility, write visibility], static, abstract (1) or final (2), readonly]` */
export type MemberFlags = [[number | null, number], number, number, number];

export declare class Parser {
  constructor(lexer: object, ast: object);
  token: Token;
  version: number;
  ast: Record<string, any>;
  next(): this;
  peek(): Token;
  peekSkipComments(): Token;
  text(): string;
  is(set: string): boolean;
  node(kind?: string): NodeBuilder;
  error(expected?: unknown): void;
  raiseError(message: string): void;
  expect(token: Token | Token[]): boolean;
  expectEndOfStatement(): boolean;
  read_expr(): Node;
  read_variable(withoutCalls?: boolean): Node;
  read_simple_variable(): Node;
  read_argument(): Node;
  read_argument_list(): Node[];
  read_array(): Node;
  read_array_pair_list(short: boolean): Node[];
  read_attr_list(): Node[];
  read_internal_functions_in_yacc(): Node;
  read_match_expression(): Node;
  read_match_arm_conds(): Node[] | null;
  read_inline_function(flags: number[] | undefined, attributes: Node[]): Node;
  read_new_expr(): Node;
  read_new_class_name(): Node;
  read_namespace(): Node;
  read_statement(): Node | null;
  read_top_statement(): Node | null;
  read_top_statements(stopAtNamespace?: boolean): Node[];
  read_inner_statement(): Node | null;
  read_code_block(): Node;
  read_function(closure: boolean, flags?: unknown, attributes?: Node[]): Node;
  read_promoted(): [number, number];
  read_parameter(inConstructor: boolean): Node;
  read_class_body(): Node[];
  read_interface_body(): Node[];
  read_member_flags(inInterface: boolean): MemberFlags;
  read_trait_use_statement(): Node;
  read_enum_case(attributes: Node[]): Node;
  read_constant_list(flags: MemberFlags, attributes: Node[]): Node;
  read_variable_list(flags: MemberFlags, attributes: Node[]): Node;
}

type TokenName = `T_${string}`;

const library: any = phpParser;

export const PHP_VERSION = 805;
export const EOF = 1;
export const LibraryParser: typeof Parser = library.parser;
export const nodeClasses: object = new library.AST(false, false);

export function token(name: TokenName): number {
  const id: number | undefined = library.tokens.names[name];
  if (id === undefined) throw new Error(`php-parser has no token ${name}`);
  return id;
}

export function createLexer(): LibraryLexer {
  const { lexer } = new library.Engine({ parser: { version: PHP_VERSION } });
  lexer.setInput('');
  return lexer;
}

export const tokenTable: object = library.tokens.names;
