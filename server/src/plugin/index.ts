/* The API through which models are written. A model imports nothing else. Users' plugins get `released.ts`. */
export type {
  Attribute,
  ClassIr,
  Expression,
  ExpressionOf,
  FileIr,
  Parameter,
  PropertyIr,
  Scalar,
  Signature,
  Span,
} from '../syntax/ir';
export { STATEMENT_START } from '../syntax/drafts';
export { parseType, Type } from '../syntax/types';
export { expressionsIn, expressionsUnder } from '../syntax/walk';
export { shortName } from '../symbols/declarations';
export type * from '../taint/spec/call';
export { Context } from '../taint/contexts/context';
export { NOWHERE, placesOf, Variant, type Places } from '../taint/contexts/variants';
export {
  appended,
  arrayMerge,
  arrayOf,
  arrayUnion,
  asArray,
  asInstance,
  asName,
  asString,
  definite,
  elementAt,
  elementsOf,
  EMPTY_ARRAY,
  isDefinite,
  keysOf,
  knownElements,
  listedElementsOf,
  listOf,
  mapElements,
  mapOf,
  rawConditions,
  tupleOf,
  withElement,
  withPart,
  withUnknownKey,
} from '../taint/domain/arrays';
export { ContextMap, onlyAt, onlyIn } from '../taint/domain/context-map';
export {
  AMONG_OTHERS,
  contextsOf,
  decoding,
  escaping,
  keeping,
  MOVED,
  THROUGH_UNKNOWN,
  UNCHANGED,
  type Flow,
} from '../taint/domain/flow';
export { beginningOf, endingsOf, withEnding } from '../taint/domain/endings';
export { decoded, encoded, hiddenPart, withHidden } from '../taint/domain/hidden';
export { notesOn, withNotes } from '../taint/domain/notes';
export { Guess } from '../taint/domain/guesses';
export { Kind } from '../taint/domain/kinds';
export { combine, directoryOf, onlyConstant, stringsOf, truthOf } from '../taint/domain/scalars';
export { isFreshInput } from '../taint/domain/taint';
export { asPrefix, contentAfter, literalText } from '../taint/domain/text';
export { flatten, loosen, someTaint, withGuess, withoutTaints } from '../taint/domain/traverse';
export {
  constant,
  isIntegerKey,
  NOTHING,
  ofType,
  scalarText,
  shapeOf,
  textOf,
  UNKNOWN,
  UNSET,
  type Value,
} from '../taint/domain/value';
export { join, joinAll, modify, partAt } from '../taint/domain/operations';
export type * from '../taint/spec/escaper';
export type * from '../taint/spec/inspector';
export type { BufferAction } from '../taint/local/output/printing';
export type * from '../taint/spec/model';
export type * from '../taint/spec/stores';
export * from './libraries';
export * from './vocabulary';
