/* The database layer. Its methods are the same in all versions, and version 7 has a function for each entrance. */
import {
  CLEAN,
  constant,
  each,
  elementsOf,
  gives,
  hiddenPart,
  joinAll,
  Kind,
  modify,
  NOTHING,
  partAt,
  passes,
  shapeOf,
  source,
  stringsOf,
  Type,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { adds, notedTables, noteTableAt } from '../kit/builders';
import { modelOf, type Methods } from '../kit/classes';
import { reading } from '../sql/builders';
import { withPlans } from '../sql/queries';
import { resultOf } from '../sql/rows';
import { declareColumns, declareFilled, tableKey, tablesAt, type Tables } from '../sql/tables';
import { BINDS } from './fixes';
import { implementsHook } from './hooks';
import type { Site } from './site';
import { asString, core, namesIn, stringAt } from './values';

export const CONNECTION = core('Database\\Connection');
const STATEMENT = core('Database\\StatementInterface');
const SELECT = core('Database\\Query\\SelectInterface');
const WRITE = core('Database\\Query\\Merge');
const COLUMNS = 'columns of the select';
const SCHEMA = 'hook_schema';

/** The columns of core's tables that users fill. */
const FILLED = new Map(
  Object.entries({
    ...each('node node_revision node_field_data node_field_revision', 'title'),
    ...each('users users_field_data taxonomy_term_field_data', 'name'),
    taxonomy_term_data: 'name description',
    ...each('comment comment_field_data', 'subject name'),
    file_managed: 'filename',
  }),
);

/** A string is SQL. An object is a query or a condition, which is checked as it is built. */
const raw = (position: number): CallModel['sinks'] => ({ [position]: { kinds: Kind.Sql, part: sqlIn } });
const sqlIn = (value: Value): Value => (value.type === Type.String ? value : asString(value));
const runs = (escaper?: CallModel['escaper']): CallModel => ({
  ...gives(STATEMENT, { 0: Kind.Sql }),
  escaper,
  evaluate: declareCore,
});

function declareCore(call: Call): undefined {
  for (const [table, columns] of FILLED) declareFilled(call, table, namesIn(columns));
  return undefined;
}

function noteColumns(call: Call, columns: readonly string[]): void {
  call.remember(COLUMNS, joinAll([call.remembered(COLUMNS), ...columns.map(constant)]));
}

const selects: CallModel = {
  evaluate(call) {
    declareCore(call);
    noteTableAt(call, 0);
    call.remember(COLUMNS, NOTHING);
    return call.instance(SELECT);
  },
};
const writes: CallModel = {
  evaluate: (call) => withHidden(call.instance(WRITE), 'table', joinAll(tablesAt(call, 0).map(constant))),
};

/** Names of tables and fields are stripped to what a name may have, but for these. */
function conditions({ isOld }: Site): Methods {
  return {
    ...each('where having', adds(raw(0))),
    ...each('condition havingCondition', adds(isOld ? raw(2) : undefined)),
  };
}

function selecting(site: Site): Methods {
  const joins = (conditionAt: number): CallModel => ({
    ...gives('string', raw(conditionAt)),
    evaluate: (call) => void noteTableAt(call, conditionAt - 2, true),
  });
  return {
    ...conditions(site),
    ...each('join innerJoin leftJoin rightJoin', joins(2)),
    addJoin: joins(3),
    addExpression: gives('string', raw(0)),
    groupBy: adds(raw(0)),
    orderBy: adds(site.isOld ? raw(0) : undefined),
    fields: adds(undefined, (call) =>
      noteColumns(call, call.args.length > 1 ? stringsOf(elementsOf(call.arg(1))) : ['*']),
    ),
    addField: {
      ...gives('string'),
      evaluate(call) {
        const [alias] = stringsOf(call.arg(2));
        return void noteColumns(
          call,
          stringsOf(call.arg(1)).map((name) => (alias ? `${name} AS ${alias}` : name)),
        );
      },
    },
    countQuery: adds(undefined, (call) => call.remember(COLUMNS, constant('1+1'))),
    execute: {
      evaluate(call) {
        const columns = stringsOf(call.remembered(COLUMNS));
        const plans = columns.length > 0 ? reading(notedTables(call), columns) : [];
        const rows = plans.flatMap((plan) => (plan.is === 'read' ? [resultOf(call, plan.selected, 'handle')] : []));
        return modify(joinAll([withPlans(call.instance(STATEMENT), plans), ...rows]), { type: Type.Object });
      },
    },
  };
}

function writing(site: Site, tables: Tables): Methods {
  const save = (call: Call): void =>
    tables.save(call, stringsOf(hiddenPart(call.owner, 'table') ?? NOTHING), call.arg(0));
  return {
    ...conditions(site),
    ...each('fields values insertFields updateFields key keys', adds(undefined, save)),
    expression: adds(raw(1)),
    execute: gives('int'),
  };
}

/** `hook_schema()` says which columns take no text. */
function declareSchema(call: Call): void {
  for (const [table, description] of shapeOf(call.arg(0)).known)
    for (const [name, column] of shapeOf(partAt(description, 'fields')).known) {
      const holdsNoText = /^(?:int|serial|float|numeric)$/.test(stringAt(column, 'type') ?? '');
      declareColumns(call, tableKey(table), [{ name, holdsNoText }]);
    }
}

/** The query of a Views handler takes snippets of SQL. Version 7 spells its methods with underscores. */
const VIEWS: Methods = {
  ...each('addWhereExpression add_where_expression addHavingExpression add_having_expression', gives('mixed', raw(1))),
};

export function database(site: Site, tables: Tables): Model {
  const entrances: Methods = {
    query: runs(BINDS),
    ...each('queryRange queryTemporary prepareStatement prepare', runs()),
    select: selects,
    ...each('insert update merge upsert delete truncate', writes),
    condition: gives(WRITE),
    escapeLike: passes('0'),
    ...each('escapeTable escapeField escapeAlias escapeDatabase', CLEAN),
  };
  const chained = (name: string): CallModel => (/^(?:get|has|is$)/.test(name) ? CLEAN : adds());
  return {
    functions: {
      db_query: runs(BINDS),
      ...each('db_query_range db_query_temporary', runs()),
      db_select: selects,
      ...each('db_insert db_update db_merge db_delete db_truncate', writes),
      ...each('db_and db_or db_xor db_condition', gives(WRITE)),
      db_like: passes('0'),
      ...each('db_escape_table db_escape_field db_table_exists db_field_exists db_transaction db_next_id', CLEAN),
      drupal_write_record: {
        ...gives('int|false'),
        evaluate: (call) => void tables.save(call, tablesAt(call, 0), call.toArray(call.arg(1))),
      },
    },
    unknownMethods: VIEWS,
    rolesOf: (fn) => (implementsHook(site, fn, 'schema') ? [SCHEMA] : []),
    roles: { [SCHEMA]: { returns: declareSchema } },
    ...modelOf([
      { names: [CONNECTION, ...(site.isOld ? ['DatabaseConnection'] : [])], methods: entrances },
      { names: [site.isOld ? 'Database' : core('Database\\Database')], methods: { getConnection: gives(CONNECTION) } },
      {
        names: namesIn(
          `${SELECT} ${core('Database\\Query\\Select Database\\Query\\AlterableInterface')} SelectQuery SelectQueryInterface QueryAlterableInterface`,
        ),
        methods: selecting(site),
        otherwise: chained,
      },
      {
        names: namesIn(
          core(
            'Database\\Query\\Merge Database\\Query\\Update Database\\Query\\Delete Database\\Query\\Condition Database\\Query\\ConditionInterface',
          ),
        ),
        methods: writing(site, tables),
        otherwise: chained,
      },
      { names: [STATEMENT], otherwise: () => source('database') },
      { names: ['EntityFieldQuery'], methods: { execute: CLEAN }, otherwise: () => gives('static') },
      { names: ['Drupal\\views\\Plugin\\views\\query\\Sql', 'views_plugin_query_default'], methods: VIEWS },
    ]),
  };
}
