/* Follows the content of a script element: its strings, its comments, and the places that take an address. */
import { Context } from './context';
import {
  contextsOfContent,
  find,
  scriptState,
  tagState,
  type InScript,
  type Note,
  type Opening,
  type Step,
} from './html-places';
import { contextAfter } from './scanner';
import { ADDRESS } from './url';

const TOKEN = /<\/script|\\[^]|["'`\n]|\/[/*]?/gi;
/** After an operator, a slash starts a regular expression, whose quotes open no string. */
const REGEX_LITERAL = /(?<=[(=,:!&|?]\s{0,8})\/(?:\\.|[^\n/\\])+(?<!<)\//y;
/** Any other object's `location`, and a variable of that name, is just a place. */
const AFTER_NAVIGATION =
  /(?<=(?:\blocation\.(?:href\s*=|(?:assign|replace)\s*\()|(?:\b(?:window|document|top|parent|self|opener)\.|(?<![\w$.]|\b(?:var|let|const)\s+|,\s*))location\s*=|\b(?:window|top|parent|self)\.open\s*\()\s{0,8})/y;
const AFTER_IMPORT =
  /(?<=(?:\b(?:import|importScripts|getScript)\s*\(|\bimport\s(?:[\w$\s{},*]{1,80}\bfrom)?)\s{0,8})/y;

/** Whether the value that follows `end` is an address to go to. */
export function endsInNavigation(text: string, end: number): boolean {
  return find(AFTER_NAVIGATION, text, end) !== null;
}

/** For the value that starts at `end`, in code that has been read from `at`. */
function noteOfValue(note: Note, text: string, at: number, end: number): Note {
  if (note === 'data') return note;
  if (note === 'target' || note === 'source') {
    if (text.slice(at, end).trim() === '') return note;
  }
  if (endsInNavigation(text, end)) return 'target';
  if (find(AFTER_IMPORT, text, end)) return 'source';
  return note === 'target' || note === 'source' ? '' : note;
}

/** For the rest of a text, which leaves the string open. */
function noteInString(note: Note, rest: string): Note {
  if (note !== 'source' && note !== 'host') return note === 'target' || note === 'end' ? '' : note;
  return contextAfter(ADDRESS, contextsOfContent(note), rest) & Context.UrlHost ? 'host' : '';
}

/** What outlasts a string, or the start of a value. */
function lasting(note: Note): Note {
  return note === 'data' || note === 'flipped"' || note === "flipped'" ? note : '';
}

export function stepInScript({ open, note }: InScript, text: string, at: number): Step {
  for (let found = find(TOKEN, text, at); found; found = TOKEN.exec(text)) {
    const { 0: token, index } = found;
    const next = TOKEN.lastIndex;
    if (token.startsWith('<')) return [tagState('plain'), next];
    if (token === '\n') {
      // No string spans lines, which also mends a quote that was misread.
      if (open !== '`' && (open !== '' || note.startsWith('flipped')))
        return [scriptState('', note === 'data' ? note : ''), next];
    } else if (open !== '') {
      if (token !== open || open === '//') continue;
      const isFlipped = note === 'end' && index === at && open !== '`';
      return [scriptState('', isFlipped ? `flipped${open}` : lasting(note)), next];
    } else if (token === '/') {
      if (find(REGEX_LITERAL, text, index)) TOKEN.lastIndex = REGEX_LITERAL.lastIndex;
    } else if (token === '/*') {
      const end = text.indexOf('*/', next);
      return end < 0 ? [scriptState('//'), next] : [scriptState('', lasting(note)), end + 2];
    } else if (!token.startsWith('\\')) {
      return [scriptState(token as Opening, noteOfValue(note, text, at, index)), next];
    }
  }
  const last = open === '' ? noteOfValue(note, text, at, text.length) : noteInString(note, text.slice(at));
  return [scriptState(open, last), text.length];
}

export function afterUnknownInScript({ open, note }: InScript): number {
  return scriptState(open, lasting(note) || 'end');
}
