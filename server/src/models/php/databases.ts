/* Database extensions. A query's result is tainted like the rows that are fetched from it. */
import {
  AS_SQL_LITERAL,
  byMethod,
  CLEAN,
  constant,
  each,
  escapes,
  flows,
  Kind,
  source,
  startsLikeSql,
  Variant,
  type Binder,
  type CallModel,
  type Escaper,
  type Model,
  type Selector,
  type Sink,
} from '../../plugin';
import { DOUBLED_QUOTES } from './backslashes';
import { dialectOfConnection, opensDataSource, queryIn } from './dialects';
import { SLASHES } from './escapers';
import { MYSQLI_BINDER, PDO_EXEC, PDO_QUERY, POSTGRES_BINDER, SQLITE_EXEC, SQLITE_QUERY } from './prepared';

const fetches = source('database');
const CONNECTION_NAME = /(?:^|_|[a-z](?=[A-Z]))(?:db\w?|database|pdo|mysqli?|sqlite|conn|connection|link|wpdb)$/i;

function runs(query: Sink): (selector: Selector, escaper?: Escaper) => CallModel {
  return (selector, escaper) => ({ ...fetches, sinks: { [selector]: query }, escaper });
}

const STANDARD_QUERY = queryIn(() => Variant.StandardSql);
const standard = runs(STANDARD_QUERY);
const mysql = runs(queryIn(() => Variant.MySql));
const pdo = runs(queryIn(dialectOfConnection));

function byFunction(name: string, takesConnection: boolean): Escaper {
  return {
    quotes: 'needs',
    needsConnection: true,
    wrap({ asString: value, args }) {
      const connection = takesConnection && args.length > 1 ? args[0] : undefined;
      if (connection !== undefined) return `${name}(${connection}, ${value})`;
      return name.startsWith('mysqli') ? undefined : `${name}(${value})`;
    },
  };
}

/** The connection is optional in the `pg_` functions, so the query is counted from the end. */
function postgres(fromEnd: number, binder?: Binder): CallModel {
  return {
    ...fetches,
    escaper: { ...byFunction('pg_escape_string', fromEnd === 1), binder, variant: Variant.StandardSql },
    evaluate: (call) => void call.check(call.args.length - fromEnd, STANDARD_QUERY),
  };
}

/** On an object of unknown class, the receiver's name or the query's first word must show that it is SQL. */
const probableQuery: CallModel = {
  evaluate(call) {
    if (!startsLikeSql(call.arg(0)) && !CONNECTION_NAME.test(call.receiverName ?? '')) return undefined;
    call.check(0, Kind.Sql);
    return call.source('database');
  },
};

function bindsResult(first: number): CallModel {
  return {
    evaluate(call) {
      for (let position = first; position < call.args.length; position++)
        call.assign(position, call.source('database'));
      return undefined;
    },
  };
}

const PDO_QUOTE = byMethod('quote', 'adds');
const SQLITE_ESCAPE = {
  ...byFunction('\\SQLite3::escapeString', false),
  needsConnection: false,
  variant: Variant.StandardSql,
};
const connects = { __construct: CLEAN };

export const databases: Model = {
  functions: {
    ...each(
      'mysqli_real_query mysqli_multi_query mysqli_prepare mysqli_execute_query',
      mysql('query', byFunction('mysqli_real_escape_string', true)),
    ),
    mysqli_query: mysql('query', { ...byFunction('mysqli_real_escape_string', true), binder: MYSQLI_BINDER }),
    mysqli_stmt_bind_result: bindsResult(1),
    mysqli_stmt_prepare: mysql('query'),
    ...each('mysql_query mysql_unbuffered_query', mysql('0', byFunction('mysql_real_escape_string', false))),
    mysql_db_query: mysql('1', byFunction('mysql_real_escape_string', false)),
    ...each('pg_query pg_exec', postgres(1, POSTGRES_BINDER)),
    ...each('pg_send_query pg_prepare pg_send_prepare', postgres(1)),
    ...each('pg_query_params pg_send_query_params', postgres(2)),
    ...each('odbc_exec odbc_do odbc_prepare oci_parse sqlsrv_query sqlsrv_prepare db2_exec db2_prepare', standard('1')),
    ...each('mssql_query sybase_query sybase_unbuffered_query', standard('0')),
    // The connection is optional, and bound values follow the query.
    ...each<CallModel>('ibase_query ibase_prepare fbird_query fbird_prepare', {
      ...fetches,
      evaluate: (call) => void call.check(call.args.length === 1 || startsLikeSql(call.arg(0)) ? 0 : 1, STANDARD_QUERY),
    }),
    // They take the connection and the query in either order.
    ...each(
      'sqlite_query sqlite_exec sqlite_array_query sqlite_single_query sqlite_unbuffered_query',
      standard('0...'),
    ),
    ...each('mysqli_real_escape_string mysqli_escape_string', flows(SLASHES, 'string')),
    ...each('mysql_real_escape_string mysql_escape_string', flows(SLASHES)),
    ...each('sqlite_escape_string db2_escape_string', flows(DOUBLED_QUOTES)),
    ...each('pg_escape_string pg_escape_bytea', flows(DOUBLED_QUOTES, '0...')),
    ...each('pg_escape_literal pg_escape_identifier', flows(AS_SQL_LITERAL, '0...')),
    ...each(
      `mysqli_fetch_assoc mysqli_fetch_array mysqli_fetch_row mysqli_fetch_object mysqli_fetch_all mysqli_fetch_column
       mysqli_stmt_get_result mysql_fetch_assoc mysql_fetch_array mysql_fetch_row mysql_fetch_object mysql_result
       pg_fetch_assoc pg_fetch_array pg_fetch_row pg_fetch_object pg_fetch_all pg_fetch_all_columns pg_fetch_result pg_execute`,
      fetches,
    ),
    // Since PHP 5.4, the request never has backslashes already.
    ...each<CallModel>('get_magic_quotes_gpc get_magic_quotes_runtime', {
      isFixed: true,
      evaluate: () => constant(false),
    }),
    ...each('mysqli_connect mysql_connect mysql_pconnect pg_connect pg_pconnect mysql_error', CLEAN),
    ...each(
      `mysql_num_rows mysql_insert_id mysql_affected_rows mysql_errno mysql_select_db mysqli_num_rows mysqli_affected_rows
      mysqli_insert_id`,
      { returns: 'int|bool' },
    ),
  },
  classes: {
    PDO: {
      methods: {
        __construct: opensDataSource,
        query: pdo('0', { ...PDO_QUOTE, binder: PDO_QUERY }),
        exec: pdo('0', { ...PDO_QUOTE, binder: PDO_EXEC }),
        prepare: pdo('0', PDO_QUOTE),
        quote: flows(AS_SQL_LITERAL),
        connect: { ...CLEAN, returns: 'PDO' },
      },
    },
    ...each(String.raw`Pdo\Mysql Pdo\Pgsql Pdo\Sqlite Pdo\Odbc Pdo\Firebird Pdo\Dblib`, { parents: ['PDO'] }),
    PDOStatement: { methods: each('fetch fetchAll fetchColumn fetchObject getIterator', fetches) },
    mysqli: {
      methods: {
        ...connects,
        query: mysql('query', { ...byMethod('real_escape_string', 'needs'), binder: MYSQLI_BINDER }),
        ...each(
          'real_query multi_query prepare execute_query',
          mysql('query', byMethod('real_escape_string', 'needs')),
        ),
        ...each('real_escape_string escape_string', flows(SLASHES)),
      },
    },
    mysqli_stmt: {
      methods: {
        prepare: mysql('query'),
        __construct: mysql('query'),
        get_result: fetches,
        bind_result: bindsResult(0),
      },
    },
    mysqli_result: {
      methods: each('fetch_assoc fetch_array fetch_row fetch_object fetch_all fetch_column getIterator', fetches),
      properties: each('num_rows field_count current_field lengths type', CLEAN),
    },
    SQLite3: {
      methods: {
        ...connects,
        query: standard('query', { ...SQLITE_ESCAPE, binder: SQLITE_QUERY }),
        exec: standard('query', { ...SQLITE_ESCAPE, binder: SQLITE_EXEC }),
        ...each('querySingle prepare', standard('query', SQLITE_ESCAPE)),
        escapeString: flows(DOUBLED_QUOTES),
      },
    },
    SQLite3Result: { methods: { fetchArray: fetches } },
  },
  unknownMethods: {
    ...each('query exec execute prepare real_query multi_query execute_query querySingle executeQuery', probableQuery),
    ...each('real_escape_string escape_string', flows(SLASHES)),
    // Some classes add the quotes and some do not.
    ...each('escapeString escapeSimple quote qstr quoteSmart', escapes(Kind.Sql)),
    ...each('fetch_assoc fetch_array fetch_row fetch_object fetch_all fetchAll fetchColumn fetchObject fetchArray', {
      source: 'database',
    } satisfies CallModel),
  },
};
