/* The query builder. Its clauses are raw SQL. A query keeps the text of those that say what it reads and writes. */
import {
  AS_SQL_LITERAL,
  constant,
  decoding,
  each,
  elementsOf,
  gives,
  isDefinite,
  joinAll,
  Kind,
  knownElements,
  mapElements,
  mapText,
  NOTHING,
  ofType,
  onlyConstant,
  passes,
  someTaint,
  stringsOf,
  truthOf,
  tupleOf,
  Type,
  type Call,
  type CallModel,
  type Escaper,
  type TextPiece,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { SLASHES } from '../php/escapers';
import { tablesNamed } from '../sql/queries';
import { statementOf, type Selected } from '../sql/statements';
import { tableKey, type Tables } from '../sql/tables';
import { textsOf, type Text } from '../sql/texts';
import { holeFor, tokensOf } from '../sql/tokens';
import { QUOTED } from './fixes';
import { QUERY, type Family } from './names';

type Clause = '{select}' | '{from}' | '{into}' | '{columns}' | '{marks}';

/** Stands for a name that is not known. */
const ANY = holeFor(0);

const AS_TEXT = 'query that was made text';

/** For `(string) $query`, whose text says nothing of it. */
export const lastQuery = (call: Call): Value => call.remembered(AS_TEXT);

const textsIn = (call: Call, query: Value, clause: Clause): string[] => stringsOf(call.field(query, clause));

function note(call: Call, clause: Clause, texts: readonly string[]): void {
  call.setField(call.owner, clause, joinAll([...textsIn(call, call.owner, clause), ...texts].map(constant)));
}

/** What an argument is known to say, item by item. */
function written(call: Call, position: number): string[] {
  const given = call.arg(position);
  if (!given.shape) return call.keysAt(position).map((key) => (key === '*' && !given.constants ? ANY : key));
  return (knownElements(given) ?? [elementsOf(given)]).flatMap((item) => (item.constants ? stringsOf(item) : [ANY]));
}

function noteTable(call: Call, position: number): void {
  const tables = written(call, position).map((text) => text.replace(/\s+(?:on|using)\b[^]*/i, '').replace(/^\*/, ''));
  note(call, '{from}', tables);
}

/** The columns that a query selects. */
export function selectedBy(call: Call, query: Value): readonly Selected[] {
  const tables = textsIn(call, query, '{from}');
  const columns = textsIn(call, query, '{select}').map((text) => text.replace(/^\{.*\}$/, ANY));
  return tables.length > 0
    ? selectedOf({ text: `SELECT ${columns.join() || '*'} FROM ${tables.join()}`, holes: [] })
    : [];
}

export const selectedIn = (statement: TextPiece): readonly Selected[] => textsOf(statement).flatMap(selectedOf);

export function selectedOf(text: Text): Selected[] {
  const statement = statementOf(tokensOf(text.text));
  return (statement?.is === 'read' ? statement.selected : []).map(({ name, from }) => ({
    name,
    from: from.map(([table, column]) => [tablesNamed(table, text).join('|'), column] as const),
  }));
}

function pieceOf(value: Value, ...parts: readonly TextPiece[]): TextPiece {
  return {
    value,
    label: undefined,
    keys: () => [],
    listedKeys: () => [],
    items: () => [],
    drafts: () => (parts.length ? [parts] : []),
  };
}

const literal = (text: string): TextPiece => pieceOf(constant(text));

function nameQuoted(call: Call, name: Value, alias: Value): Value {
  if (name.shape) {
    const [names, aliases] = [knownElements(name), knownElements(alias)];
    if (!names) return mapElements(name, (item) => nameQuoted(call, item, NOTHING));
    return tupleOf(names.map((item, at) => nameQuoted(call, item, aliases?.[at] ?? NOTHING)));
  }
  const as = onlyConstant(alias);
  const quote = (text: string): string => text.replace(/[^.]+/g, '`$&`');
  if (!name.constants) return mapText(name, AS_SQL_LITERAL);
  return joinAll(stringsOf(name).map((text) => constant(quote(text) + (typeof as === 'string' ? ` AS ${as}` : ''))));
}

function valueQuoted(call: Call): Value {
  const [given, escapes] = [call.arg(0), call.arg(1)];
  const isRaw = isDefinite(escapes) && truthOf(escapes) === false;
  const quote = (text: Value): Value =>
    isRaw ? call.concat([constant("'"), text, constant("'")]) : call.text(text, AS_SQL_LITERAL);
  return given.type === Type.Array ? mapElements(given, quote) : quote(given);
}

/** The driver and its queries both have these. */
export const quoting: Methods = {
  ...each<CallModel>('quote q', { evaluate: valueQuoted }),
  ...each<CallModel>('quoteName qn nameQuote', { evaluate: (call) => nameQuoted(call, call.arg(0), call.arg(1)) }),
  ...each<CallModel>('escape e getEscaped', { passes: { 0: SLASHES } }),
  quoteBinary: gives('string'),
};

function adds(selector: string, also?: (call: Call) => void, escaper: Escaper = QUOTED): CallModel {
  return { sinks: { [selector]: Kind.Sql }, escaper, evaluate: (call) => (also?.(call), call.owner) };
}

const chains = (also?: (call: Call) => void): CallModel => ({ evaluate: (call) => (also?.(call), call.owner) });

export function queries(tables: Tables): Family {
  const targetOf = (call: Call): string[] => textsIn(call, call.owner, '{into}');

  /** Reads the first argument as the rest of a statement. */
  function assign(call: Call, start: string, end = ''): void {
    const given = call.piece(0);
    const pieces = given.value.shape ? given.items() : [given];
    const statements = pieces.flatMap((piece) => textsOf(pieceOf(NOTHING, literal(start), piece, literal(end))));
    for (const { text, holes } of statements) {
      const statement = statementOf(tokensOf(text));
      for (const { column, holes: spliced, marks } of statement?.is === 'write' ? statement.assigned : []) {
        if (typeof column !== 'string') continue;
        const value = joinAll(spliced.map((hole) => call.text(holes[hole]?.value ?? NOTHING)));
        tables.saveColumn(call, targetOf(call), column, value, { row: 'flat', flow: decoding(Kind.Sql) });
        if (marks.length > 0)
          note(
            call,
            '{marks}',
            marks.map((mark) => `${mark}=${column}`),
          );
      }
    }
  }

  function bind(call: Call): void {
    if (!someTaint(call.arg(1)) || call.constantNames(2).some((type) => /INT|BOOL/.test(type))) return;
    const names = stringsOf(call.arg(0)).map((name) => name.replace(':', ''));
    for (const [mark = '', column = ''] of textsIn(call, call.owner, '{marks}').map((pair) => pair.split('=')))
      if (names.includes(mark)) tables.saveColumn(call, targetOf(call), column, call.arg(1));
  }

  function clear(call: Call): void {
    const part = onlyConstant(call.arg(0));
    for (const clause of ['{select}', '{from}', '{into}', '{columns}', '{marks}'] as const)
      if (typeof part !== 'string' || clause === `{${part}}`) call.setField(call.owner, clause, constant(null));
  }

  const writesTo = (call: Call): void =>
    note(
      call,
      '{into}',
      written(call, 0).map((name) => tableKey(name.replaceAll('`', ''))),
    );
  return {
    names: QUERY,
    methods: {
      ...quoting,
      __construct: chains(clear),
      clear: chains(clear),
      select: adds('0', (call) => note(call, '{select}', written(call, 0))),
      from: adds('0', (call) => noteTable(call, 0)),
      join: adds('0...', (call) => noteTable(call, 1)),
      ...each(
        'innerJoin leftJoin rightJoin outerJoin',
        adds('0...', (call) => noteTable(call, 0)),
      ),
      ...each('where andWhere orWhere extendWhere having group order', adds('0...')),
      ...each('union unionAll unionDistinct delete call exec setQuery whereIn whereNotIn', adds('0')),
      ...each('insert update', adds('0', writesTo)),
      columns: adds('0', (call) => call.setField(call.owner, '{columns}', constant(written(call, 0).join()))),
      set: adds('0', (call) => assign(call, 'UPDATE t SET ')),
      values: adds('0', (call) =>
        assign(call, `INSERT INTO t (${textsIn(call, call.owner, '{columns}')[0] ?? ANY}) VALUES (`, ')'),
      ),
      bind: chains(bind),
      ...each('setLimit unbind alias querySet toQuerySet', chains()),
      ...each(
        `concatenate castAsChar castAs charLength length dateAdd year month day hour minute second findInSet groupConcat
        format regexp`,
        passes('0...'),
      ),
      __toString: { evaluate: (call) => (call.remember(AS_TEXT, call.owner), ofType(Type.String)) },
    },
    otherwise: () => ({ passes: {} }),
  };
}
