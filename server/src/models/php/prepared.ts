/* How each database extension runs a query with bound values. Each form gives false on failure, as the call did. */
import type { Binder, Escaper, QuerySite } from '../../plugin';

function withQuestionMarks(prepare: Binder['prepare']): Binder {
  return { placeholder: () => '?', prepare };
}

function chain(
  { variable, isResultUsed }: QuerySite,
  prepare: string,
  steps: readonly string[],
  result: string,
): string {
  const succeeds = [`(${variable} = ${prepare})`, ...steps.map((step) => `${variable}->${step}`)].join(' && ');
  return isResultUsed ? `${succeeds} ? ${result} : false` : succeeds;
}

const execute = ({ values }: QuerySite): string => `execute([${values.join(', ')}])`;

/** `result` is asked of the statement. */
export function pdoBinder(result: string): Binder {
  const binder = withQuestionMarks((site) => {
    const {
      receiver,
      variable,
      args: [query, ...mode],
    } = site;
    const steps = [execute(site), ...(mode.length > 0 ? [`setFetchMode(${mode.join(', ')})`] : [])];
    return receiver && chain(site, `${receiver}->prepare(${query})`, steps, variable + result);
  });
  return {
    ...binder,
    doubt({ isResultTemporary, functionCode }) {
      if (/->(?:errorInfo|errorCode|queryString)\b/i.test(functionCode))
        return 'the error and the text of the query change';
      return isResultTemporary && result === '' ? 'the statement stays open after its rows are read' : undefined;
    },
  };
}

/** `execute` takes values since PHP 8.1. */
const preparedByMysqli = withQuestionMarks((site) => {
  const { receiver, args, variable, phpVersion } = site;
  if (phpVersion < 8.1 || args.length !== (receiver === undefined ? 2 : 1)) return undefined;
  const prepare = `${receiver === undefined ? 'mysqli_prepare' : `${receiver}->prepare`}(${args.join(', ')})`;
  return chain(site, prepare, [execute(site)], `(${variable}->get_result() ?: true)`);
});

export const MYSQLI_BINDER: Binder = {
  ...preparedByMysqli,
  doubt: () => 'mysqli then returns numbers where it returned strings, and reports errors on the statement',
};

export function sqliteBinder(returnsRows: boolean): Binder {
  return withQuestionMarks((site) => {
    const { receiver, args, values, variable, isResultUsed } = site;
    const steps = values.map((value, at) => `bindValue(${at + 1}, ${value})`);
    const result = `${variable}->execute()${returnsRows ? '' : ' !== false'}`;
    return (
      receiver &&
      chain(site, `${receiver}->prepare(${args[0]})`, isResultUsed ? steps : [...steps, 'execute()'], result)
    );
  });
}

export const POSTGRES_BINDER: Binder = {
  placeholder: (number) => `$${number}`,
  prepare: ({ args, values }) => `pg_query_params(${args.join(', ')}, [${values.join(', ')}])`,
};

/** For a method that takes its bound values as a second argument, and has no other way to quote. */
export const WITH_BINDINGS: Escaper = {
  wrap: () => undefined,
  binder: {
    ...withQuestionMarks(({ callee, args, values }) =>
      args.length === 1 ? `${callee}(${args.join()}, [${values.join(', ')}])` : undefined,
    ),
    takesFragments: true,
  },
};
