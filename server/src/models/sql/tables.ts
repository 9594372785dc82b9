/* The tables of a database as a store: its keys are their names, and its values their rows. */
import {
  arrayOf,
  constant,
  Guess,
  join,
  keeping,
  Kind,
  modify,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  withGuess,
  withPart,
  type Call,
  type KeyPattern,
  type Saving,
  type Sources,
  type Surroundings,
  type Value,
} from '../../plugin';
import { merged, plainName, type Column, type Schema } from './schema';

const STORE = 'table';
/** Without a schema, these are likely to be numbers or dates. */
export const NUMBER_NAME =
  /(?:^|_|[a-z](?=[A-Z]))(?:[a-z]?id|Id|ID|count|date|time|at|year|amount|price|qty|quantity|order|position)$/;

/** The table that a key names, whatever prefix stands before it. */
export function tableKey(pattern: KeyPattern): KeyPattern {
  const name = /^\{\w+\}$/.test(pattern)
    ? ''
    : plainName(pattern.replace(/^(?:\*|\{[^}]*\})+/, '').replace(/\{[^}]*\}/g, '*'));
  // A name that is only known by its property or constant stays so.
  return /[a-z]/.test(name) ? name.replace(/^.*\.|\s.*$|`/g, '') : (/\{[^}]*\}$/.exec(pattern)?.[0] ?? '*');
}

export function tablesAt(call: Call, position: number): KeyPattern[] {
  return [...new Set(call.keysAt(position).map(tableKey))];
}

/** The columns travel as a constant, which any function may define. */
export function declareColumns(call: Call, table: KeyPattern, columns: readonly Column[]): void {
  if (table === '*') return;
  const written = columns.map(({ name, holdsNoText }) => (holdsNoText ? `#${name}` : name));
  call.define(`columns of ${table}`, constant(written.join(' ')));
}

/** Input from every row is there already if `--sources database` is on. */
export function followsRows(sources: Surroundings): boolean {
  return !someTaint(sources.source('database'));
}

/** Text that a framework has saved for its users. They enter addresses and paths in order to have them used. */
export function typed(sources: Sources, guess = Guess.None): Value {
  const text = sources.text(sources.source('request'), keeping(Kind.Html | Kind.Sql | Kind.Shell | Kind.Code));
  return withGuess(text, Guess.Stored | guess);
}

/** For a framework's own table, which gets input without any write in the project. */
export function declareFilled(call: Call, table: KeyPattern, columns: readonly string[]): void {
  for (const column of columns) call.define(`filled columns of ${table}`, constant(column));
}

export function loadRow(surroundings: Surroundings, tables: readonly KeyPattern[]): Value {
  if (tables.length === 0 || !followsRows(surroundings)) return UNKNOWN;
  const saved = join(UNKNOWN, surroundings.load(STORE, tables));
  const filled = tables.flatMap((table) => stringsOf(surroundings.constant(`filled columns of ${table}`)));
  return filled.reduce((row, column) => withPart(row, column, join(partAt(saved, column), typed(surroundings))), saved);
}

export function columnOf(row: Value, name: string): Value {
  return modify(partAt(row, name), { type: Type.Any });
}

export class Tables {
  constructor(private readonly schema: Schema) {}

  columnsOf(call: Call, table: KeyPattern): readonly Column[] {
    const declared = stringsOf(call.constant(`columns of ${table}`)).map((list) =>
      list.split(' ').map((name) => ({ name: name.replace('#', ''), holdsNoText: name.startsWith('#') })),
    );
    return merged([Object.hasOwn(this.schema, table) ? (this.schema[table] ?? []) : [], ...declared]);
  }

  /** `row` is an array by column. */
  save(call: Call, tables: readonly KeyPattern[], row: Value, how: Saving = { row: 'flat' }): void {
    if (!someTaint(row)) return;
    for (const table of tables) {
      const columns = this.columnsOf(call, table);
      let left = row;
      for (const [name, part] of shapeOf(row).known)
        if (someTaint(part) && NUMBER_NAME.test(name) && !columns.some((column) => column.name === name))
          left = withPart(left, name, withGuess(part, Guess.TextColumn));
      for (const name of ['id', 'ID', ...columns.flatMap(({ name, holdsNoText }) => (holdsNoText ? [name] : []))])
        if (someTaint(partAt(left, name))) left = withPart(left, name, UNKNOWN);
      call.save(STORE, [table], left, how);
    }
  }

  saveColumn(call: Call, tables: readonly KeyPattern[], column: string, value: Value, how?: Saving): void {
    this.save(call, tables, arrayOf(new Map([[column, value]])), how);
  }
}
