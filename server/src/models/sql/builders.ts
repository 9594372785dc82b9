/* The methods of Doctrine's and TYPO3's connections and query builders, which name a table and its columns. */
import {
  amending,
  constant,
  elementsOf,
  hiddenPart,
  joinAll,
  modify,
  NOTHING,
  shapeOf,
  stringsOf,
  withHidden,
  type Amendments,
  type Call,
  type Value,
} from '../../plugin';
import { BUILDER, CONNECTION, FETCHES } from '../doctrine/dbal';
import type { Plan } from './plan';
import { withPlans } from './queries';
import { formOf, resultOf } from './rows';
import { statementOf } from './statements';
import { tablesAt, type Tables } from './tables';
import { tokensOf } from './tokens';

const TYPO3_CONNECTION = 'TYPO3\\CMS\\Core\\Database\\Connection';
const TYPO3_BUILDER = 'TYPO3\\CMS\\Core\\Database\\Query\\QueryBuilder';
/** A builder is changed in place, so what it was last told is remembered for the whole function. */
const TABLE = 'table of the builder';
const COLUMNS = 'columns of the builder';

export function reading(tables: readonly string[], columns: readonly string[]): Plan[] {
  const statement = statementOf(tokensOf(`SELECT ${columns.join() || '*'} FROM t`));
  if (statement?.is !== 'read' || tables.length === 0) return [];
  const selected = statement.selected.map(({ name, from }) => ({
    name,
    from: from.map(([, column]) => [tables.join('|'), column] as const),
  }));
  return [{ is: 'read', selected }];
}

function fetched(call: Call, usual: Value): Value | undefined {
  const plans = reading(stringsOf(call.remembered(TABLE)), stringsOf(call.remembered(COLUMNS)));
  const [plan] = plans;
  const form = formOf(call, false);
  if (plan?.is !== 'read' || form === undefined) return undefined;
  if (form === 'handle') return withPlans(usual, plans);
  return modify(joinAll([usual, resultOf(call, plan.selected, form)]), { type: usual.type });
}

export function builders(tables: Tables): Amendments[] {
  const both = [BUILDER, TYPO3_BUILDER];
  const save = (call: Call, column: string, value: Value): void =>
    tables.saveColumn(call, stringsOf(call.remembered(TABLE)), column, value);
  const assign = (call: Call, column: string, value: Value): void => {
    save(call, column, hiddenPart(value, 'bound') ?? value);
    for (const mark of stringsOf(value)) if (mark.startsWith(':')) call.remember(`column of ${mark}`, constant(column));
  };
  return [
    amending([CONNECTION, TYPO3_CONNECTION], 'insert update', {
      inspect: (call) => tables.save(call, tablesAt(call, 0), call.arg(1)),
    }),
    amending([TYPO3_CONNECTION], 'select', {
      result: (call, usual) => withPlans(usual, reading(tablesAt(call, 1), stringsOf(elementsOf(call.arg(0))))),
    }),
    amending(both, 'from insert update', {
      inspect: (call) => call.remember(TABLE, joinAll(tablesAt(call, 0).map(constant))),
    }),
    amending(both, 'select count', {
      inspect: (call) =>
        call.remember(
          COLUMNS,
          constant(/count/i.test(call.name) ? '1+1' : call.args.map((column) => stringsOf(column)[0] ?? '*').join()),
        ),
    }),
    amending(both, 'createNamedParameter createPositionalParameter', {
      result: (call, usual) => withHidden(usual, 'bound', call.arg(0)),
    }),
    amending(both, 'set setValue', {
      inspect: (call) =>
        stringsOf(call.arg(0)).forEach((column) => assign(call, column.replace(/^.*\./, ''), call.arg(1))),
    }),
    amending(both, 'values', {
      inspect: (call) => shapeOf(call.arg(0)).known.forEach((value, column) => assign(call, column, value)),
    }),
    amending(both, 'setParameter', {
      inspect(call) {
        const [mark] = stringsOf(call.arg(0));
        const columns = mark === undefined ? NOTHING : call.remembered(`column of :${mark.replace(':', '')}`);
        for (const column of stringsOf(columns)) save(call, column, call.arg(1));
      },
    }),
    amending(both, `execute executeQuery ${FETCHES}`, { result: fetched }),
  ];
}
