/* Which dialect of SQL a driver speaks. A backslash escapes a quote only in MySQL, and there it also undoes a doubled one. */
import { constant, Kind, startsLikeSql, stringsOf, Variant, type Call, type CallModel, type Sink } from '../../plugin';

const OTHER_DRIVERS =
  'pg|pgsql|postgres(?:ql)?|sqlite3?|mssql|sqlsrv|dblib|sybase|oci8?|oracle|odbc|db2|ibm|ibase|firebird';
const MYSQL_DRIVERS = 'mysqli?|mariadb';
const NAMES_DRIVER = new RegExp(`(?<![a-z])(?:${MYSQL_DRIVERS}|${OTHER_DRIVERS})(?![a-z])`);
/** The start of a data source's name, of a driver's function, or the name of a driver alone. */
const STARTS = new Map([
  [Variant.MySql, new RegExp(`^(?:${MYSQL_DRIVERS})(?:[:_]|$)`, 'i')],
  [Variant.StandardSql, new RegExp(`^(?:${OTHER_DRIVERS})(?:[:_]|$)`, 'i')],
]);

function dialectNamed(text: string): Variant {
  return [...STARTS].find(([, start]) => start.test(text))?.[0] ?? Variant.Usual;
}

/**
 * A layer for several databases picks an escaper and a driver by the same setting, so each escaper seems to reach each
 * driver. Its functions are given the query, and are named for their driver, implement a method, or choose among drivers.
 */
function isOneOfSeveralDrivers(call: Call, dialect: Variant): boolean {
  const { className, name } = call.caller;
  const file = call.callerPath.split(/[\\/]/).slice(-2).join(' ');
  const place = `${file} ${className ?? ''} ${name}`.replace(/(?<=[a-z])(?<!My|Ms|Postgre)(?=[A-Z])/g, ' ');
  return (
    NAMES_DRIVER.test(place.toLowerCase()) ||
    (className !== undefined && call.lineage(className).length > 1) ||
    call.writtenBefore().strings.some((text) => dialectNamed(text) !== Variant.Usual) ||
    call.writtenCallees().some((callee) => ![Variant.Usual, dialect].includes(dialectNamed(callee)))
  );
}

/** The query of a driver that speaks this dialect. */
export function queryIn(dialectOf: (call: Call) => Variant): Sink {
  return {
    kinds: Kind.Sql,
    variantIn(call, query) {
      const dialect = dialectOf(call);
      const isGiven = !startsLikeSql(query) && query.taints.some(({ origin }) => !origin.isSource);
      return dialect !== Variant.Usual && isGiven && isOneOfSeveralDrivers(call, dialect) ? Variant.Usual : dialect;
    },
  };
}

const SOURCE_NAME = 'data source';

/** PDO's constructor notes the driver that its first argument names. */
export const opensDataSource: CallModel = {
  passes: {},
  evaluate(call) {
    const drivers = new Set(call.keysAt(0).map((name) => name.split(':')[0] ?? ''));
    if (call.receiver)
      call.setField(call.receiver, SOURCE_NAME, constant(drivers.size === 1 ? [...drivers].join() : ''));
    return undefined;
  },
};

export function dialectOfConnection(call: Call): Variant {
  const [driver = '', ...others] = call.receiver?.objects.length
    ? stringsOf(call.field(call.receiver, SOURCE_NAME))
    : [];
  return others.length === 0 ? dialectNamed(driver) : Variant.Usual;
}
