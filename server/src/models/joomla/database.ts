/* The database driver. It runs the query that it was last given. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  expressionsIn,
  join,
  joinAll,
  Kind,
  listOf,
  mapOf,
  modify,
  NOTHING,
  ofType,
  partAt,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { resultOf, type Form } from '../sql/rows';
import type { Selected } from '../sql/statements';
import { tablesAt, type Tables } from '../sql/tables';
import { userName } from './application';
import { QUOTED } from './fixes';
import { DATABASE, families, QUERY } from './names';
import { lastQuery, queries, quoting, selectedBy, selectedIn, selectedOf } from './queries';

/** As in `_buildQuery()`. */
const BUILDS_TEXT = /^_*(?:build|get|make|create)(?:\w+Query|Sql)$|^_+(?:build|get)Query$|^buildQuery$/i;
const SELECTED = 'columns that the driver selects';

/** What the text or the query object in an argument selects. */
export function selectedAt(call: Call, position: number): readonly Selected[] {
  const query = call.arg(position);
  if (query.classes.length > 0) return selectedBy(call, query);
  const written = selectedIn(call.piece(position));
  if (written.length > 0 || query.constants) return written;
  const builder = call.writtenBefore().callees.findLast((name) => BUILDS_TEXT.test(name));
  return builder === undefined
    ? selectedBy(call, lastQuery(call))
    : selectedByMethod(call, call.variable('this'), builder);
}

/** The text that one of an object's methods puts together, as far as its literals show it. */
export function selectedByMethod(call: Call, object: Value, method: string): readonly Selected[] {
  const [code] = call.codeOf(object, method);
  const texts = (code ? expressionsIn(code.body) : [])
    .toSorted((a, b) => a.at - b.at)
    .flatMap((each) => (each.op === 'literal' && typeof each.value === 'string' ? [each.value] : []));
  const start = texts.findIndex((text) => /^\s*select\s/i.test(text));
  return start < 0 ? [] : selectedOf({ text: texts.slice(start).join(' '), holes: [] });
}

/** Joomla itself saves the names of users. */
function namesIn(call: Call, selected: readonly Selected[], form: Form): Value {
  const keys = selected.flatMap(({ name = 'name', from }) =>
    from.some(([table, column]) => table === 'users' && (column === 'name' || column === '*')) ? [name] : [],
  );
  if (keys.length === 0) return NOTHING;
  const row = arrayOf(new Map(keys.map((key) => [key, userName(call)])));
  if (form === 'row' || form === 'rows') return form === 'row' ? row : listOf(row);
  const first = selected[0]?.from.some(([, column]) => column === 'name')
    ? partAt(row, selected[0].name ?? '')
    : NOTHING;
  return form === 'value' ? first : listOf(first);
}

export function rowsOf(call: Call, selected: readonly Selected[], form: Form): Value {
  const found = selected.length > 0 ? resultOf(call, selected, form) : NOTHING;
  return modify(joinAll([UNKNOWN, call.source('database'), found, namesIn(call, selected, form)]), { type: Type.Any });
}

/** A constant holds only a short text, so each column has one. */
function setQuery(call: Call): Value {
  const columns = selectedAt(call, 0).map((column, at) => constant(JSON.stringify([at, column])));
  call.remember(SELECTED, columns.reduce(join, NOTHING));
  return call.instance(DATABASE[0]);
}

function lastSelected(call: Call): Selected[] {
  return stringsOf(call.remembered(SELECTED))
    .map((text) => JSON.parse(text) as [number, Selected])
    .sort(([a], [b]) => a - b)
    .map(([, column]) => column);
}

const loads = (form: Form): CallModel => ({ evaluate: (call) => rowsOf(call, lastSelected(call), form) });

/** `loadAssocList('id', 'title')` gives one column by another. */
const loadsList: CallModel = {
  evaluate(call) {
    const row = rowsOf(call, lastSelected(call), 'row');
    const [column] = /assoc/i.test(call.name) ? stringsOf(call.arg(1)) : [];
    const item = column === undefined ? row : partAt(row, column);
    return modify(call.args.length > 0 ? mapOf(ofType(Type.String), item) : listOf(item), { type: Type.Any });
  },
};

/** Their names are enough to know the driver by. */
const distinctive: Methods = {
  setQuery: { sinks: { 0: Kind.Sql }, escaper: QUOTED, evaluate: setQuery },
  ...each('loadObject loadAssoc loadRow', loads('row')),
  ...each('loadObjectList loadAssocList loadRowList', loadsList),
  loadResult: loads('value'),
  ...each('loadColumn loadResultArray', loads('column')),
};

const makesQuery: CallModel = { evaluate: (call) => call.construct(constant(QUERY[0]), []) };

export function database(tables: Tables): Model {
  const savesObject: CallModel = {
    evaluate: (call) => (tables.save(call, tablesAt(call, 0), call.toArray(call.arg(1))), ofType(Type.Bool)),
  };
  const objects = each('insertObject updateObject', savesObject);
  const onDriver = (model: CallModel | undefined): CallModel => ({
    evaluate: (call) => (/db|database/i.test(call.receiverName ?? '') ? model?.evaluate?.(call) : call.asUnknownCode()),
  });
  const lastResort = (methods: Methods): Methods =>
    Object.fromEntries(Object.entries(methods).map(([name, model]) => [name, { ...model, isLastResort: true }]));
  return {
    ...families(
      {
        names: DATABASE,
        methods: {
          ...distinctive,
          ...quoting,
          ...objects,
          ...each('getQuery createQuery', makesQuery),
          getIterator: loads('rows'),
          getInstance: { ...CLEAN, returns: DATABASE[0] },
          replacePrefix: { evaluate: (call) => call.arg(0) },
        },
        otherwise: () => CLEAN,
      },
      queries(tables),
    ),
    unknownMethods: {
      ...lastResort({ ...distinctive, ...objects }),
      ...each('getQuery createQuery', onDriver(makesQuery)),
      ...Object.fromEntries(['q', 'qn', 'quoteName'].map((name) => [name, onDriver(quoting[name])])),
    },
  };
}
