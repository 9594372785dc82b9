/*
 * The result of a query is the list of its rows, without a class. So it keeps them apart from those of other queries on
 * its way through properties and views, where its methods are known by their names.
 */
import {
  each,
  elementsOf,
  joinAll,
  listOf,
  modify,
  ofType,
  onlyConstant,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { columnOf } from '../sql/tables';

/** For rows, or one of them, that may be arrays or objects. */
export function asResult(rows: Value): Value {
  return modify(rows, { type: Type.Any, constants: undefined });
}

const rowOf = (call: Call): Value => asResult(joinAll([UNKNOWN, elementsOf(call.receiver ?? UNKNOWN)]));

/** `row('name')` is one column. */
function rowOrColumn(call: Call): Value {
  const key = onlyConstant(call.arg(0));
  return typeof key === 'string' && !/^\d+$/.test(key) ? columnOf(rowOf(call), key) : rowOf(call);
}

/** An object of another class has its own method of that name. */
function onResult(read: (call: Call) => Value): CallModel {
  return {
    evaluate(call) {
      const isOther = call.receiver?.classes.some((name) => !/result(?:interface)?$/.test(name)) ?? true;
      return isOther ? call.asUnknownCode() : read(call);
    },
  };
}

const rows = onResult((call) => listOf(rowOf(call)));

const methods = {
  ...each('result result_array result_object custom_result_object', rows),
  ...each('getResult getResultArray getResultObject getCustomResultObject', rows),
  ...each('row getRow', onResult(rowOrColumn)),
  ...each(
    `row_array row_object custom_row_object first_row last_row next_row previous_row unbuffered_row getRowArray
    getRowObject getCustomRowObject getFirstRow getLastRow getNextRow getPreviousRow getUnbufferedRow`,
    onResult(rowOf),
  ),
  ...each(
    'num_rows num_fields getNumRows getFieldCount',
    onResult(() => ofType(Type.Int)),
  ),
  ...each(
    'list_fields field_data free_result data_seek getFieldNames getFieldData freeResult dataSeek',
    onResult(() => UNKNOWN),
  ),
};

export const results: Model = {
  classes: each('CI_DB_result CodeIgniter\\Database\\BaseResult CodeIgniter\\Database\\ResultInterface', { methods }),
  unknownMethods: methods,
};
