/*
 * Follows statements through the calls that run them. A project's wrapper is treated like a driver: whatever is given the
 * text runs it. What the statement does, its plan, travels with the call's result to those that bind and fetch.
 */
import {
  constant,
  decoding,
  Guess,
  hiddenPart,
  joinAll,
  Kind,
  mapOf,
  modify,
  NOTHING,
  stringsOf,
  Type,
  UNKNOWN,
  withGuess,
  withHidden,
  withoutTaints,
  type Amendment,
  type Call,
  type KeyPattern,
  type Saving,
  type Value,
} from '../../plugin';
import { bind } from './bindings';
import type { Plan } from './plan';
import { formOf, plainCallee, resultOf } from './rows';
import { createdBy } from './schema';
import { statementOf, type Assigned } from './statements';
import { declareColumns, followsRows, tableKey, type Tables } from './tables';
import { textsOf, type Text } from './texts';
import { HOLES, holesIn, tokensOf } from './tokens';

const PLAN = 'statement';
const BY_MODEL = 'fetched by a model';
/** The server reads an escaped quote as a plain one. */
const SPLICED: Saving = { row: 'flat', flow: decoding(Kind.Sql) };
/** The statement may follow a connection or a name. */
const MAX_POSITION = 2;
const MAX_PLANS = 4;
const DRIVER =
  /query|exec|prepare|parse|^get|fetch|iterate|select|insert|update|statement|scalar|cursor|dbdelta|createtable|createcommand/;
const NO_WRAPPER =
  /log(?!in)|debug|print|echo|err|die|trace|dump|translat|^esc|^t?r?$|^[enx]$|format|replace|message|exception/;

export function withPlans(value: Value, plans: readonly Plan[]): Value {
  return withHidden(value, PLAN, joinAll(plans.map((plan) => constant(JSON.stringify(plan)))));
}

/** For the result of a query that a model fetches from. It gets the statement's rows, and later calls are left alone. */
export function fetchedByModel(result: Value): Value {
  return withHidden(result, BY_MODEL, UNKNOWN);
}

function plansIn(texts: Value | undefined): Plan[] {
  const all = stringsOf(texts ?? NOTHING);
  return all.length <= MAX_PLANS ? all.map((text) => JSON.parse(text) as Plan) : [];
}

/** A wrapper gets the results of all its callers, each of which knows its own statement. */
function plansOf(value: Value | undefined): Plan[] {
  if (value && hiddenPart(value, BY_MODEL)) return [];
  const plans = plansIn(value && hiddenPart(value, PLAN));
  const isPassed = value?.taints.some(({ origin }) => origin.kind !== 'node') === true;
  return isPassed && plans.length > 1 ? [] : plans;
}

export function tablesNamed(name: string, { holes }: Text): KeyPattern[] {
  const patterns = holesIn(name).reduce(
    (names, hole) =>
      names
        .flatMap((each) => (holes[hole]?.keys() ?? ['*']).map((key) => each.replace(new RegExp(HOLES, ''), () => key)))
        .slice(0, 16),
    [name.replace(/[{}]/g, '')],
  );
  return [...new Set(patterns.map(tableKey))];
}

/** Some layers have a function that gives the next placeholder. */
function withMarks({ text, holes }: Text): string {
  const isMark = (hole: string): boolean => {
    const piece = holes[holesIn(hole)[0] ?? 0];
    return /param\(\)$/i.test(piece?.label ?? '');
  };
  return text.replace(HOLES, (hole) => (isMark(hole) ? ' ? ' : hole));
}

export function queries(tables: Tables): Amendment {
  function write(call: Call, keys: readonly KeyPattern[], assigned: readonly Assigned[], { holes }: Text): Plan {
    const bound: [string, string][] = [];
    for (const { column, holes: spliced, marks } of assigned) {
      const value = joinAll(spliced.map((hole) => call.text(holes[hole]?.value ?? NOTHING)));
      const name = typeof column === 'number' ? tables.columnsOf(call, keys[0] ?? '')[column]?.name : column;
      if (name !== undefined) {
        tables.saveColumn(call, keys, name, value, SPLICED);
        bound.push(...marks.map((mark): [string, string] => [mark, name]));
        continue;
      }
      // Columns that are computed mostly come from the keys of an array.
      const rows = column === undefined ? call.keyedArrays() : [];
      for (const row of rows.length > 0
        ? rows
        : [mapOf(modify(UNKNOWN, { type: Type.String }), withGuess(value, Guess.SharedKey))])
        tables.save(call, keys, row);
    }
    return { is: 'write', tables: keys, bound };
  }

  function planOf(call: Call, text: Text): Plan[] {
    const tokens = tokensOf(withMarks(text));
    const [created, columns = []] = createdBy(tokens) ?? [];
    for (const table of created === undefined ? [] : tablesNamed(created, text)) declareColumns(call, table, columns);
    const statement = statementOf(tokens);
    if (statement?.is === 'write') return [write(call, tablesNamed(statement.table, text), statement.assigned, text)];
    const selected = statement?.selected.map(({ name, from }) => ({
      name,
      from: from.map(([table, column]) => [tablesNamed(table, text).join('|'), column] as const),
    }));
    return selected ? [{ is: 'read', selected }] : [];
  }

  /** The plans, and the position of the first argument after the one that has them. */
  function plansFor(call: Call): [plans: Plan[], next: number, isGivenText: boolean] {
    const name = plainCallee(call);
    const mayRun = call.isModelled ? DRIVER.test(name) : !NO_WRAPPER.test(name);
    for (const [at, argument] of call.args.slice(0, MAX_POSITION + 1).entries()) {
      const carried = plansOf(argument);
      if (carried.length > 0) return [carried, at + 1, argument.type === Type.String];
      const texts = mayRun && argument.type & Type.String ? textsOf(call.piece(at)) : [];
      if (texts.length > 0) return [texts.flatMap((text) => planOf(call, text)), at + 1, true];
    }
    const own = plansOf(call.receiver);
    const isHeld = own.length === 0 && call.receiverName !== undefined;
    return [isHeld ? plansIn(call.remembered(`${PLAN} ${call.receiverName}`)) : own, 0, false];
  }

  return {
    result(call, usual) {
      const [plans, next, isGivenText] = plansFor(call);
      if (plans.length === 0) return undefined;
      const planned = withPlans(usual, plans);
      const form = formOf(call, isGivenText);
      // Some wrappers keep the statement, and bind and fetch in later calls.
      if (isGivenText && !call.isModelled && call.receiverName !== undefined)
        call.remember(`${PLAN} ${call.receiverName}`, hiddenPart(planned, PLAN) ?? NOTHING);
      for (const plan of plans) bind(call, tables, plan, next, isGivenText);
      if (form === undefined) return undefined;
      if (form === 'number') return isGivenText || !followsRows(call) ? undefined : withoutTaints(usual);
      const isPrepared = /prepare|parse/.test(plainCallee(call)) || usual.type === Type.String;
      const isObject = form !== 'row' && usual.classes.length > 0;
      // A driver's statement can be gone through in a loop.
      if (isObject ? !call.isModelled : form === 'handle' && isPrepared) return planned;
      if (!(usual.type & ~Type.Inert) || !followsRows(call)) return form === 'handle' ? planned : undefined;
      const rows = plans.flatMap((plan) => (plan.is === 'read' ? [resultOf(call, plan.selected, form)] : []));
      const carries = form === 'handle' || isObject || (isGivenText && form !== 'value' && !call.isModelled);
      // The plan says better what is fetched than does a wrapper, which passes on all the rows that it is given.
      return modify(joinAll([carries ? planned : isGivenText ? usual : withoutTaints(usual), ...rows]), {
        type: usual.type,
        constants: undefined,
      });
    },
  };
}
