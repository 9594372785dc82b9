/* String functions. Those that are not listed pass on all their text, or return a number or a boolean. */
import {
  AMONG_OTHERS,
  CLEAN,
  combine,
  constant,
  decoding,
  each,
  elementsOf,
  isDefinite,
  join,
  Kind,
  listOf,
  mapElements,
  mapText,
  modify,
  NOTHING,
  ofType,
  onlyConstant,
  passes,
  scalarText,
  someTaint,
  textOf,
  truthOf,
  tupleOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  type Call,
  type CallModel,
  type Guard,
  type Model,
  type Value,
} from '../../plugin';
import { positional } from './arrays';
import { CUTTING } from './backslashes';
import { splitting } from './cutting';
import { format } from './format';
import { PATH_PIECE, byNames, splitsPath } from './paths';

/** Known strings stay known, since they may name a file, a function or a key. */
function onConstants(change: (text: string) => string): CallModel {
  return {
    ...passes('0'),
    evaluate(call) {
      const result = combine(call.arg(0), constant(''), Type.String, (text) => change(scalarText(text)));
      return result.constants && call.args.length === 1 ? result : undefined;
    },
  };
}

/** What a whole text is free of, its pieces are too. How it starts says nothing of them. */
function withCheckedPieces(pieces: Value, text: Value): Value {
  return someTaint(text) || text.constants
    ? pieces
    : modify(
        mapElements(pieces, () => text),
        { type: pieces.type },
      );
}

const LISTS_VALUES = /^(['"]?)\s*(?:,|and|or)\s*\1$/i;

const implode: CallModel = {
  guard: (call) =>
    call.args.length === 2 && call.arg(0).type === Type.String && someTaint(call.arg(1))
      ? {
          position: 1,
          whenChecked: (pieces, text, key) => (key === undefined ? withCheckedPieces(pieces, text) : pieces),
        }
      : undefined,
  evaluate(call) {
    const [first, second] = [call.arg(0), call.arg(1)];
    const [glue, pieces] = call.args.length === 1 || first.type === Type.Array ? [second, first] : [first, second];
    const parts = positional(pieces);
    if (parts && parts.length > 1) {
      const between = isDefinite(glue) ? [glue] : [];
      return call.concat(parts.flatMap((part, at) => (at > 0 ? [...between, part] : [part])));
    }
    const between = onlyConstant(glue) === '/' ? glue : call.text(glue);
    const elements = elementsOf(pieces);
    const element = call.text(elements, { ...UNCHANGED, contexts: AMONG_OTHERS });
    // In a list of SQL, one value stands behind another.
    const isList = LISTS_VALUES.test(String(onlyConstant(glue))) && someTaint(element);
    const pair = isList ? call.concat([modify(element, { text: textOf(elements) }), glue, element]) : NOTHING;
    return modify(join(call.concat([element, between]), pair), { text: undefined });
  },
};

export const parseQuery: CallModel = {
  evaluate(call) {
    const fields = modify(call.text(call.arg(0), decoding(Kind.Tainted)), { type: Type.Array });
    if (call.args.length > 1) call.assign(1, fields);
    else call.setVariables(fields, true);
    return UNKNOWN;
  },
};

/** Given only the delimiters, it goes on in the text of its last call. */
const strtok: CallModel = {
  evaluate(call) {
    if (call.args.length > 1) call.remember('tokens', call.text(call.arg(0)));
    return call.text(call.remembered('tokens'));
  },
};

const HARMLESS_GLUE = /^[,._-]$/;

/** A check of all the pieces of a text holds for the text. */
function byPieces(call: Call, position: number): Guard | undefined {
  const whenChecked = (text: Value, pieces: Value, key?: string): Value =>
    key === undefined && pieces.type === Type.Array ? call.text(elementsOf(pieces)) : text;
  return someTaint(call.arg(position)) ? { position, whenChecked } : undefined;
}

const explode: CallModel = {
  evaluate(call) {
    const pieces = call.text(call.arg(1), splitting(call.arg(0)));
    return listOf(splitsPath(call) ? mapText(pieces, PATH_PIECE) : pieces);
  },
  guard(call) {
    if (splitsPath(call)) return byNames(call);
    const isHarmless = call.args.length === 2 && HARMLESS_GLUE.test(String(onlyConstant(call.arg(0)) ?? '?'));
    return isHarmless ? byPieces(call, 1) : undefined;
  },
};

function changesCase(change: (text: string) => string): CallModel {
  return { ...onConstants(change), keepsChecks: true };
}

export const strings: Model = {
  functions: {
    ...each(
      'get_debug_type get_class get_parent_class get_resource_type spl_object_hash ini_get setlocale session_id',
      CLEAN,
    ),
    json_validate: { returns: 'bool' },
    str_word_count: { evaluate: (call) => (truthOf(call.arg(1)) === false ? ofType(Type.Int) : undefined) },
    strtok,
    ...each('mb_strtolower mb_strtoupper', { ...passes('0'), keepsChecks: true }),
    strtolower: changesCase((text) => text.toLowerCase()),
    strtoupper: changesCase((text) => text.toUpperCase()),
    ucfirst: changesCase((text) => text.charAt(0).toUpperCase() + text.slice(1)),
    ...each('strrchr mb_strstr mb_stristr strchr mb_strrchr mb_strrichr', passes('0')),
    explode,
    ...each<CallModel>('str_split mb_str_split', {
      evaluate: (call) => listOf(call.text(call.arg(0), CUTTING)),
      guard: (call) => byPieces(call, 0),
    }),
    str_getcsv: { evaluate: (call) => listOf(call.text(call.arg(0))) },
    ...each('implode join', implode),
    sprintf: { evaluate: (call) => format(call, false) },
    vsprintf: { evaluate: (call) => format(call, true) },
    strval: { evaluate: (call) => call.concat([call.arg(0)]) },
    ...each('parse_str mb_parse_str', parseQuery),
    sscanf: {
      evaluate(call) {
        const text = call.text(call.arg(0));
        const format = onlyConstant(call.arg(1));
        const conversions = typeof format === 'string' ? [...format.matchAll(/%\d*l?([a-z[])/gi)] : [];
        const fields = conversions.map(([, type = '']) => ('sc['.includes(type) ? text : ofType(Type.Number)));
        for (let position = 2; position < call.args.length; position++)
          call.assign(position, fields[position - 2] ?? text);
        return fields.length > 0 ? tupleOf(fields) : listOf(text);
      },
    },
  },
};
