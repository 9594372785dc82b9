/* A base model often hands its arguments on to the builder as an array, in which each must find its parameter. */
import { each, inClasses, parameterNames, type Model } from '../../plugin';
import { BUILDER, DATABASE, MODEL } from './database';

const CLAUSES = {
  'where or_where having or_having set': 'key value escape',
  'where_in or_where_in where_not_in or_where_not_in': 'key values escape',
  'like or_like not_like or_not_like': 'field match side escape insensitiveSearch',
  order_by: 'orderBy direction escape',
  join: 'table cond type escape',
};

const OLDER_STATEMENTS = {
  query: 'sql binds return_object',
  get: 'table limit offset',
  get_where: 'table where limit offset',
  'insert insert_batch replace': 'table set escape',
  update: 'table set where limit',
  delete: 'table where limit',
};

function namesIn(classes: readonly string[], table: Readonly<Record<string, string>>): [string, string][] {
  return Object.entries(table).flatMap(([methods, parameters]) =>
    Object.entries(each(inClasses(classes, `${methods} ${methods.replaceAll('_', '')}`), parameters)),
  );
}

export const signatures: Model = {
  library: parameterNames(
    Object.fromEntries([...namesIn([DATABASE, BUILDER, MODEL], CLAUSES), ...namesIn([DATABASE], OLDER_STATEMENTS)]),
  ),
};
