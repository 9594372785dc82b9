/* Functions that cut a text or move its parts. That matters to a text that is escaped with backslashes. */
import {
  each,
  isDefinite,
  join,
  onlyConstant,
  truthOf,
  UNCHANGED,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { CUTTING, PARTING } from './backslashes';
import { withoutLeading } from './forms';
import { pieceGuard } from './starts';

/** A piece that is shorter, such as a month in a date, has no room for an attack of its own. */
const SHORTEST_ATTACK = 5;

/** For the piece from `start` on. A negative length mostly takes off what the program has put there, such as a last comma. */
function slicing(start: Value, length: Value): Flow {
  const [from, count] = [onlyConstant(start), isDefinite(length) ? onlyConstant(length) : null];
  if (typeof from === 'number' && (from > 0 || from <= -SHORTEST_ATTACK) && !isShort(length)) return PARTING;
  return count === null || Number(count) < 0 ? UNCHANGED : CUTTING;
}

function changing(flowOf: (call: Call) => Flow): CallModel {
  return { evaluate: (call) => call.text(call.arg(0), flowOf(call)) };
}

/** The same, for one that puts another argument into the text. */
function inserting(position: number, flowOf: (call: Call) => Flow): CallModel {
  return { evaluate: (call) => join(call.text(call.arg(0), flowOf(call)), call.text(call.arg(position))) };
}

function isShort(length: Value): boolean {
  const count = onlyConstant(length);
  return typeof count === 'number' && count >= 0 && count < SHORTEST_ATTACK;
}

const slices: CallModel = {
  evaluate(call) {
    const [start, length] = [call.arg(1), call.arg(2)];
    const piece = call.text(call.arg(0), slicing(start, length));
    // From a start that varies, a loop may copy the whole text.
    return isShort(length) && onlyConstant(start) !== undefined ? call.unjudged(piece) : piece;
  },
};

function trims(ends: 'start' | 'end' | 'both'): CallModel {
  const flowOf = (call: Call): Flow => {
    const characters = String(onlyConstant(call.arg(1)) ?? '');
    const [hasBackslash, hasQuote] = [characters.includes('\\'), /['"0]/.test(characters)];
    // With both, a backslash goes with its quote.
    if (hasBackslash) return ends !== 'end' && !characters.includes("'") ? PARTING : UNCHANGED;
    return hasQuote && ends !== 'start' ? CUTTING : UNCHANGED;
  };
  const evaluate = (call: Call): Value => {
    const text = call.text(call.arg(0), flowOf(call));
    return ends === 'end' ? text : withoutLeading(text, String(onlyConstant(call.arg(1)) ?? ''));
  };
  return { evaluate, keepsChecks: true };
}

/** A mark for what is left out takes the place of the closing quote behind a backslash. */
const isMarked = (mark: Value): boolean => isDefinite(mark) && onlyConstant(mark) !== '';

/** For the pieces between the separators. */
export function splitting(separator: Value): Flow {
  const text = onlyConstant(separator);
  return text === '\\' ? PARTING : text === "'" || text === '"' ? CUTTING : UNCHANGED;
}

export const cutting: Model = {
  functions: {
    ...each<CallModel>('substr mb_substr', { ...slices, guard: pieceGuard }),
    ...each('mb_strcut iconv_substr grapheme_substr', slices),
    mb_strimwidth: inserting(3, (call) => (isMarked(call.arg(3)) ? UNCHANGED : CUTTING)),
    substr_replace: inserting(1, (call) => {
      const offset = onlyConstant(call.arg(2));
      if (typeof offset !== 'number' || offset < 0) return UNCHANGED;
      if (!isDefinite(call.arg(3))) return isMarked(call.arg(1)) ? UNCHANGED : CUTTING;
      return offset === 0 && onlyConstant(call.arg(3)) === 0 ? UNCHANGED : PARTING;
    }),
    ...each('trim mb_trim', trims('both')),
    ...each('ltrim mb_ltrim', trims('start')),
    ...each('rtrim chop mb_rtrim', trims('end')),
    wordwrap: inserting(2, (call) => (truthOf(call.arg(3)) === true ? PARTING : UNCHANGED)),
    chunk_split: inserting(2, () => PARTING),
    ...each(
      'strrev str_shuffle',
      changing(() => PARTING),
    ),
  },
};
