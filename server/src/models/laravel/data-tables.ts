/* The package yajra/laravel-datatables. It escapes each cell, except in the columns that are declared raw. */
import {
  constant,
  each,
  elementsOf,
  EMPTY_ARRAY,
  hiddenPart,
  isDefinite,
  Kind,
  knownElements,
  partAt,
  shapeOf,
  stringsOf,
  tupleOf,
  UNKNOWN,
  withHidden,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf } from './classes';
import { isClosure, RECEIVER } from './operations';

const TABLE = 'Yajra\\DataTables\\DataTableAbstract';
/** A table is changed in place as often as in a chain. */
const CELLS = 'cells of the data table';

const starts: CallModel = {
  evaluate(call) {
    const rows = call.arg(0);
    call.remember(CELLS, EMPTY_ARRAY);
    return withHidden(call.instance(TABLE), 'row', hiddenPart(rows, 'model') ?? elementsOf(call.iterate(rows)));
  },
};

const rowOf = (call: Call): Value => hiddenPart(call.owner, 'row') ?? UNKNOWN;

function attributeOf(call: Call, name: string): Value {
  const row = rowOf(call);
  return row.classes.length > 0
    ? call.invoke(tupleOf([row, constant('getAttribute')]), [constant(name)])
    : partAt(row, name);
}

const setsCell: CallModel = {
  evaluate(call) {
    const cell = isClosure(call.arg(1)) ? call.text(call.invoke(call.arg(1), [rowOf(call)])) : UNKNOWN;
    for (const name of stringsOf(call.arg(0))) call.remember(CELLS, withPart(call.remembered(CELLS), name, cell));
    return call.owner;
  },
};

function shownRaw(namesOf: (call: Call) => readonly string[]): CallModel {
  return {
    escaper: null,
    evaluate(call) {
      for (const name of namesOf(call)) {
        const cell = partAt(call.remembered(CELLS), name);
        call.check(0, Kind.Html, isDefinite(cell) ? cell : attributeOf(call, name));
      }
      return call.owner;
    },
  };
}

export const dataTables: Model = {
  functions: { datatables: starts },
  ...modelOf([
    {
      names: [
        'Yajra\\DataTables\\Facades\\DataTables',
        'Yajra\\DataTables\\DataTables',
        'Illuminate\\Support\\Facades\\DataTables',
        'DataTables',
      ],
      methods: each('of make eloquent query collection', starts),
    },
    {
      names: [TABLE, 'Yajra\\DataTables\\EloquentDataTable', 'Yajra\\DataTables\\QueryDataTable'],
      methods: {
        ...each('__construct of eloquent query collection', starts),
        ...each('addColumn editColumn', setsCell),
        rawColumns: shownRaw((call) => stringsOf(elementsOf(call.arg(0)))),
        escapeColumns: shownRaw((call) =>
          knownElements(call.arg(0))?.length === 0 ? [...shapeOf(call.remembered(CELLS)).known.keys()] : [],
        ),
      },
      otherwise: () => RECEIVER,
    },
  ]),
};
