/* Data providers, which run a query for a widget. */
import {
  CLEAN,
  definite,
  each,
  elementsOf,
  joinAll,
  Kind,
  listOf,
  modify,
  NOTHING,
  partAt,
  shapeOf,
  stringsOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { isA, modelOf, type Methods } from '../kit/classes';
import { ORDER } from './conditions';
import { BASE_RECORD } from './names';
import { classNameOf } from './objects';
import { recordsOf, rowOf } from './queries';

/** The fields in which a provider keeps its rows, and the name of their class. */
const ROWS = '{rows}';
const CLASS = '{class}';

function provide(call: Call, name: string, given: Value): undefined {
  const subject = name === 'query' ? recordsOf(call, given) : elementsOf(given);
  if (subject?.classes.length) call.setField(call.owner, CLASS, classNameOf(call, subject));
  call.setField(call.owner, ROWS, name === 'query' ? rowOf(call, given) : elementsOf(given));
  return undefined;
}

/** A view is told the class in a variable of its own, since it is analysed anew for a variable and not for a field. */
const classVariable = (variable: string): string => `{records}${variable}`;

function recordOf(call: Call, provider: Value): Value {
  const own = stringsOf(call.fieldsSet(provider).get(CLASS) ?? NOTHING).map((name) => call.instance(name));
  const passed = provider.taints.flatMap(({ origin }) =>
    origin.kind === 'variable' && origin.length === 0 ? call.variable(classVariable(origin.name)) : [],
  );
  return joinAll([...own, ...passed]);
}

/** The variables of a view, with the classes of their providers' records. */
export function withRecordClasses(call: Call, variables: Value): Value {
  return [...shapeOf(variables).known].reduce((all, [name, value]) => {
    const record = value.objects.length > 0 || /provider/i.test(name) ? recordOf(call, value) : NOTHING;
    return record.type === Type.None ? all : withPart(all, classVariable(name), record);
  }, variables);
}

/** One of a provider's models. `fallback` is an object of the class that they are likely to have. */
export function providedModel(call: Call, provider: Value, fallback: Value = NOTHING): Value {
  const known = recordOf(call, provider);
  if (known.classes.length === 0) call.runsByName(known);
  const record = known.classes.length > 0 ? known : fallback;
  return isA(call, record, BASE_RECORD)
    ? modify(call.instance(BASE_RECORD), { classes: record.classes })
    : call.field(provider, ROWS);
}

const models: CallModel = { evaluate: (call) => listOf(providedModel(call, call.owner)) };
const PROVIDERS = [
  'yii\\data\\DataProviderInterface',
  ...'Active Array Sql Base'.split(' ').map((name) => `yii\\data\\${name}DataProvider`),
];

const providing: Methods = {
  __construct: {
    evaluate(call) {
      const config = call.arg(0);
      for (const name of ['query', 'allModels', 'models'])
        if (config.shape?.known.has(name)) provide(call, name, partAt(config, name));
      call.check(0, Kind.Sql, definite(partAt(config, 'sql')), ['sql']);
      call.check(0, ORDER, definite(partAt(partAt(config, 'sort'), 'defaultOrder')), ['sort', 'defaultOrder']);
      call.setField(call.owner, 'query', definite(partAt(config, 'query')));
      return UNKNOWN;
    },
  },
  getModels: models,
  setModels: { evaluate: (call) => provide(call, 'models', call.arg(0)) ?? UNKNOWN },
  ...each('getPagination setPagination getSort setSort getCount getTotalCount getKeys prepare refresh', CLEAN),
};

export const providers: Model = modelOf(
  [
    { names: PROVIDERS, methods: providing },
    // They take from the request only numbers, and the names of attributes that they have been given.
    { names: ['yii\\data\\Pagination', 'yii\\data\\Sort'], methods: { __construct: CLEAN }, otherwise: () => CLEAN },
  ],
  each(PROVIDERS.join(' '), {
    properties: { ...each('models allModels', models), ...each('pagination sort count totalCount keys', CLEAN) },
    writes: each<CallModel>('query allModels models', {
      evaluate: (call) => provide(call, stringsOf(call.arg(0)).join(), call.arg(1)),
    }),
  }),
);
