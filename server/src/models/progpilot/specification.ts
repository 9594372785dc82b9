/* Progpilot's specification files, with their keys in one spelling. */

export interface ParameterEntry {
  /** From 1. */
  readonly id: number;
  readonly conditions: readonly string[];
  readonly values?: readonly { readonly value: string | number | boolean; readonly prevent?: readonly string[] }[];
  readonly array_index?: string | number;
}

export interface Entry {
  readonly name: string;
  readonly instanceof?: string;
  readonly is_function?: boolean;
  readonly array_index?: string | number;
  readonly attack?: string;
  readonly cwe?: string | number;
  readonly prevent?: readonly string[];
  readonly conditions: readonly string[];
  readonly parameters: readonly ParameterEntry[];
}

export const SECTIONS = ['sources', 'sinks', 'sanitizers', 'validators'] as const;
export type Specification = Readonly<Record<(typeof SECTIONS)[number], readonly Entry[]>>;

export const CONDITIONS = [
  'taint',
  'equals',
  'notequals',
  'valid',
  'not_tainted',
  'array_not_tainted',
  'QUOTES',
  'QUOTES_HTML',
  'array_tainted',
  'variable_tainted',
  'object_tainted',
];
