/*
 * How each database extension runs a query with bound values. A connection that throws needs only the plain steps.
 * With any other, a failure must still end in false, as the call did.
 */
import type { Binder, Escaper, QuerySite, Step, Steps, StepsSite } from '../../plugin';

const placeholder = (): string => '?';

/** Matches a file that makes a connection and lacks a setting. */
const without = (connects: RegExp, setting: RegExp): RegExp =>
  new RegExp(`^(?![^]*${setting.source})[^]*(?:${connects.source})`, 'i');

const OPENS_PDO = /\b(?:new|extends)\s+\\?PDO(?:\\\w+)?\b|\bPDO::connect\b/i;
const OPENS_DEFAULT_PDO = without(OPENS_PDO, /ERRMODE_EXCEPTION/);
/** `ATTR_ERRMODE` is 3. */
const QUIETS_PDO =
  /ERRMODE_(?:SILENT|WARNING)|ATTR_ERRMODE(?![\s\]]*(?:,|=>?)\s*[\w\\]+::ERRMODE_EXCEPTION)|setAttribute\(\s*3\s*,|PDO\s*\([^;]*\b3\s*=>/;

/** PDO throws by default since PHP 8, but code that checks for false was written for a version that did not. */
function pdoThrows({ projectHas, phpVersion, isTested }: StepsSite): boolean {
  if (projectHas(QUIETS_PDO) || !projectHas(OPENS_PDO)) return false;
  return !projectHas(OPENS_DEFAULT_PDO) || (phpVersion >= 8 && !isTested);
}

/** The error is then the statement's, and no longer the connection's. */
function doubtAboutErrors(site: StepsSite): string | undefined {
  const asks = /->(?:errorInfo|errorCode)\s*\(|->queryString\b/i;
  const isAsked = asks.test(site.functionCode) || (!pdoThrows(site) && site.projectHas(asks));
  return isAsked ? 'the error and the text of the query change' : undefined;
}

/** Rows that are left unread keep a table locked, or the connection busy, for as long as a variable holds them. */
function released(site: StepsSite, steps: Steps): Steps {
  const { variable, method, target } = site;
  if (target !== undefined || !site.returnsRows || !site.isOutlived || site.isIterated || method === 'fetchall')
    return steps;
  const fetches = method?.startsWith('fetch') === true;
  const close = fetches ? `${variable}->closeCursor()` : `unset(${variable})`;
  if (site.canBeFollowed) return { ...steps, after: [close] };
  if (!fetches) return { ...steps, doubt: steps.doubt ?? 'the statement stays open after its rows are read' };
  const result = site.freeVariable(method === 'fetchcolumn' ? 'value' : 'row');
  const before = [...steps.before, `${result} = ${variable}${site.methodCall}`, close];
  return { ...steps, before, result, callsMethod: true };
}

/** Arguments that have lines of their own are indented to suit the lines of the call. */
function preparing({ receiver, callee, argumentList }: StepsSite): string {
  const head = /[\r\n]/.test(argumentList) ? callee.replace(/\w+\s*$/, '') : `${receiver}->`;
  return `${head}prepare(${argumentList})`;
}

function pdoQuery(site: StepsSite): Steps {
  const { receiver, args, values, target, orElse = '', isResultUsed } = site;
  const name = target ?? site.variable;
  const [query, ...mode] = args;
  const prepare = `${name} = ${mode.length > 0 ? `${receiver}->prepare(${query})` : preparing(site)}`;
  const setsMode = mode.length > 0 ? [`${name}->setFetchMode(${mode.join(', ')})`] : [];
  const doubt = doubtAboutErrors(site);
  const isDone = !isResultUsed || (orElse !== '' && (target !== undefined || site.isResultTemporary));
  const result = isDone ? undefined : name;
  if (orElse !== '' || pdoThrows(site))
    return { before: [prepare + orElse, `${name}->execute(${site.array})${orElse}`, ...setsMode], result, doubt };
  const execute = `${name}->execute([${values.join(', ')}])`;
  const steps: Step[] = isResultUsed
    ? [{ when: `${name} && !${execute}`, then: [`${name} = false`] }]
    : [{ when: name, then: [execute] }];
  if (setsMode.length > 0) steps.push({ when: name, then: setsMode });
  return { before: [prepare, ...steps], result, doubt };
}

function pdoExec(site: StepsSite): Steps {
  const { variable, values, isResultUsed } = site;
  const prepare = `${variable} = ${preparing(site)}`;
  const count = `${variable}->rowCount()`;
  const doubt = doubtAboutErrors(site) ?? (site.returnsRows ? 'the statement stays open with its rows' : undefined);
  if (pdoThrows(site))
    return {
      before: [prepare, `${variable}->execute(${site.array})`],
      result: isResultUsed ? count : undefined,
      doubt,
    };
  const execute = `${variable}->execute([${values.join(', ')}])`;
  if (!isResultUsed) return { before: [prepare, { when: variable, then: [execute] }], doubt };
  const outcome = `${variable} && ${execute} ? ${count} : false`;
  const name = site.target ?? (site.isResultTemporary ? site.freeVariable('count') : undefined);
  return { before: name ? [prepare, `${name} = ${outcome}`] : [prepare], result: name ?? outcome, doubt };
}

export const PDO_QUERY: Binder = { placeholder, inSteps: (site) => released(site, pdoQuery(site)) };
export const PDO_EXEC: Binder = { placeholder, inSteps: pdoExec };

/** It takes an array of values since PHP 8.1, and throws by default since then too. */
function byMysqli(site: StepsSite): Steps | undefined {
  const { receiver, args, variable, values, orElse = '', isResultUsed, returnsRows } = site;
  if (site.phpVersion < 8.1 || args.length !== (receiver === undefined ? 2 : 1)) return undefined;
  const call = (name: string, ...rest: string[]): string =>
    receiver === undefined
      ? `mysqli_stmt_${name}(${[variable, ...rest].join(', ')})`
      : `${variable}->${name}(${rest.join(', ')})`;
  const prepare = `${variable} = ${receiver === undefined ? `mysqli_prepare(${site.argumentList})` : preparing(site)}`;
  const rows = call('get_result');
  const throws = !site.isTested && !site.projectHas(/\bmysqli_report\s*\((?![^;]*MYSQLI_REPORT_(?:STRICT|ALL))/i);
  if (throws || orElse !== '') {
    const execute = call('execute', site.array);
    if (returnsRows) return { before: [prepare + orElse, execute + orElse], result: rows };
    return { before: [prepare + orElse], result: execute };
  }
  const execute = call('execute', `[${values.join(', ')}]`);
  if (returnsRows) return { before: [prepare], result: `${variable} && ${execute} ? ${rows} : false` };
  return isResultUsed
    ? { before: [prepare], result: `${variable} && ${execute}` }
    : { before: [prepare, { when: variable, then: [execute] }] };
}

export const MYSQLI_BINDER: Binder = {
  placeholder,
  inSteps: byMysqli,
  doubt: () => 'mysqli then returns numbers where it returned strings, and reports errors on the statement',
};

const OPENS_SQLITE = /\b(?:new|extends)\s+\\?SQLite3\b/i;
const OPENS_QUIET_SQLITE = without(OPENS_SQLITE, /enableExceptions\(\s*true/);

function sqliteThrows({ projectHas }: StepsSite): boolean {
  return projectHas(OPENS_SQLITE) && !projectHas(OPENS_QUIET_SQLITE) && !projectHas(/enableExceptions\((?!\s*true)/i);
}

/** `givesRows` says that the call gave a result to read, and not just true. */
function bySqlite(site: StepsSite, givesRows: boolean): Steps {
  const { values, variable, orElse = '', isResultUsed } = site;
  const prepare = `${variable} = ${preparing(site)}`;
  const binds = values.map((value, at) => `${variable}->bindValue(${at + 1}, ${value})`);
  const execute = `${variable}->execute()`;
  // A method of false ends the program, whether it is the result's or the statement's.
  if (orElse !== '' || site.method !== undefined || sqliteThrows(site)) {
    const isExact = givesRows || !isResultUsed || (orElse !== '' && site.isResultTemporary);
    return { before: [prepare + orElse, ...binds], result: isExact ? execute : `(bool) ${execute}` };
  }
  if (!isResultUsed) return { before: [prepare, { when: variable, then: [...binds, execute] }] };
  const result = givesRows ? `${variable} ? ${execute} : false` : `${variable} && ${execute}`;
  return { before: [prepare, { when: variable, then: binds }], result };
}

export const SQLITE_QUERY: Binder = { placeholder, inSteps: (site) => bySqlite(site, true) };
export const SQLITE_EXEC: Binder = { placeholder, inSteps: (site) => bySqlite(site, false) };

export const POSTGRES_BINDER: Binder = {
  placeholder: (number) => `$${number}`,
  prepare: ({ args, values }) => `pg_query_params(${args.join(', ')}, [${values.join(', ')}])`,
};

/** For a method that takes its bound values as a second argument, and has no other way to quote. */
export const WITH_BINDINGS: Escaper = {
  wrap: () => undefined,
  binder: {
    placeholder,
    prepare: ({ callee, args, values }) =>
      args.length === 1 ? `${callee}(${args.join()}, [${values.join(', ')}])` : undefined,
    takesFragments: true,
  },
};

/** The items of an array that binds values by name. */
export function itemsByName({ names, values }: QuerySite): string {
  return values.map((value, at) => `':${names[at]}' => ${value}`).join(', ');
}
