/* Whether a text in a path is a whole name of a folder, which `..` can be. */
import { Context } from './context';
import { forEachState, type Scanner } from './scanner';
import { NOWHERE, placesOf, Variant } from './variants';

export enum Segment {
  /** Where a name starts. An unknown text is taken to be a folder, with its slash. */
  Open,
  InName,
  InAddress,
  /** Where a name may end, and then what has followed it there. */
  End,
  Slash,
  NoSlash,
}

const STATES = 6;
export const FOLDER_NAME = placesOf(Context.LocalPath, Variant.FolderName);

/** Behind the start of a query, a text is no part of a file's name. */
export const QUERY = /\?\w+=/;

function readSegment(state: Segment, literal: string): Segment {
  if (state === Segment.End) return /^[/\\]/.test(literal) ? Segment.Slash : Segment.NoSlash;
  if (state > Segment.InName) return state;
  if (/^(?:https?:|ftps?:|s?:)?\/\//i.test(literal) || QUERY.test(literal)) return Segment.InAddress;
  return literal.endsWith('/') || literal.endsWith('\\') ? Segment.Open : Segment.InName;
}

export const SEGMENT: Scanner = {
  states: STATES,
  read: forEachState(STATES, (state: Segment, literal) => (literal === '' ? state : readSegment(state, literal))),
  skip: (state: Segment) => (state === Segment.End ? Segment.NoSlash : state === Segment.InName ? Segment.Open : state),
  join: Math.max,
  entries: [],
  varying: [[FOLDER_NAME, Segment.Open, (state: Segment) => (state === Segment.Open ? FOLDER_NAME : NOWHERE)]],
};
