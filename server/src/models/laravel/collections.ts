/* `Arr`, collections and paginators. A collection is held as its array, with the class added. */
import {
  appended,
  arrayMerge,
  arrayOf,
  arrayUnion,
  asArray,
  CLEAN,
  constant,
  each,
  elementAt,
  elementsOf,
  EMPTY_ARRAY,
  flows,
  gives,
  isDefinite,
  join,
  joinAll,
  keysOf,
  listOf,
  loosen,
  mapElements,
  mapOf,
  modify,
  ofType,
  rawConditions,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  UNSET,
  withElement,
  withUnknownKey,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { subset } from '../php/arrays';
import { ENCODING } from '../php/escapers';
import { modelOf, type Methods } from './classes';
import { atKey, except, only } from './keys';
import {
  BOOLEAN,
  isClosure,
  methodsOf,
  onArgument,
  RECEIVER,
  resolved,
  viaPhp,
  type Operation,
  type Operations,
} from './operations';

const COLLECTION = 'Illuminate\\Support\\Collection';
const PAGINATOR = 'Illuminate\\Pagination\\AbstractPaginator';
const ARR = 'Illuminate\\Support\\Arr';

/** Anything but an array or a collection becomes the only item. */
function itemsIn(value: Value): Value {
  if (value.type & (Type.Array | Type.Object)) return asArray(value);
  return isDefinite(value) ? listOf(value) : EMPTY_ARRAY;
}

function held(call: Call, items: Value, className: string): Value {
  return modify(itemsIn(items), { type: Type.Array | Type.Object, classes: call.instance(className).classes });
}

export const asCollection = (call: Call, items: Value): Value => held(call, items, COLLECTION);
export const asPaginator = (call: Call, items: Value): Value => held(call, items, PAGINATOR);

/** What a closure, or a key in its place, gives for an item. */
const retrieved: Operation = (call, items, by = UNSET) =>
  isClosure(by) ? call.invoke(by, [elementsOf(items), keysOf(items)]) : atKey(elementsOf(items), by);

const some: Operation = (call, items, ...args) => {
  for (const test of args.filter(isClosure)) retrieved(call, items, test);
  return subset(items);
};

const mapped: Operation = (call, items, callback = UNSET) =>
  mapElements(items, (item) => call.invoke(callback, [item, keysOf(items)]));

const flattened: Operation = (call, items) => listOf(modify(UNKNOWN, { taints: call.text(elementsOf(items)).taints }));
const filtered: Operation = (call, items, test) =>
  subset(test ? mapElements(items, (item) => call.approvedBy(test, item)) : items);
const prepended: Operation = (_, items, item = UNSET, key = ofType(Type.Int)) => withUnknownKey(items, key, item);
const merged: Operation = (_, items, other = UNSET) => loosen(arrayMerge(items, itemsIn(other)));

/** These give items again. */
const RESHAPING: Operations = {
  ...each(
    `each reject where whereIn whereNotNull sort sortDesc sortBy sortByDesc sortKeys sortRecursive take skip slice diff
    unique exceptValues`,
    some,
  ),
  filter: filtered,
  ...each<Operation>('intersect onlyValues', (_, items, allowed = UNSET) =>
    subset(mapElements(items, () => elementsOf(allowed))),
  ),
  only: (_, items, ...keys) => only(items, keys),
  except: (_, items, ...keys) => except(items, keys),
  ...each<Operation>('values reverse shuffle', (_, items) => listOf(elementsOf(items))),
  keys: (_, items) => listOf(keysOf(items)),
  flip: (_, items) => mapOf(elementsOf(items), keysOf(items)),
  combine: (_, items, values = UNSET) => mapOf(elementsOf(items), elementsOf(values)),
  ...each('map through', mapped),
  ...each<Operation>('flatMap mapWithKeys', (call, items, callback) =>
    loosen(itemsIn(elementsOf(mapped(call, items, callback ?? UNSET)))),
  ),
  ...each<Operation>('mapSpread eachSpread', (call, items, callback = UNSET) =>
    listOf(call.invoke(callback, itemsIn(elementsOf(items)))),
  ),
  mapInto: (call, items, className = UNSET) => listOf(call.construct(className, [elementsOf(items)])),
  pluck: (call, items, value = UNSET, key) =>
    mapOf(key ? retrieved(call, items, key) : ofType(Type.Int), retrieved(call, items, value)),
  keyBy: (call, items, by = UNSET) => mapOf(retrieved(call, items, by), elementsOf(items)),
  groupBy: (call, items, by = UNSET) => mapOf(retrieved(call, items, by), asCollection(call, subset(items))),
  countBy: (call, items, by = UNSET) => mapOf(retrieved(call, items, by), ofType(Type.Int)),
  ...each<Operation>('chunk chunkWhile partition split splitIn sliding', (call, items, ...args) =>
    listOf(asCollection(call, some(call, items, ...args))),
  ),
  ...each('flatten dot undot zip crossJoin', (call: Call, ...lists: Value[]) =>
    flattened(call, joinAll(lists.map(itemsIn))),
  ),
  collapse: (_, items) => loosen(itemsIn(elementsOf(items))),
  ...each('merge mergeRecursive concat replace replaceRecursive', merged),
  union: (_, items, other = UNSET) => arrayUnion(items, itemsIn(other)),
};

/** A collection's methods of these names change it. */
const CHANGING: Operations = {
  ...each<Operation>('push add unshift', (_, items, ...added) => added.reduce(appended, items)),
  prepend: prepended,
  put: (_, items, key = UNSET, item = UNSET) => withElement(items, key, item),
  transform: mapped,
};

const lookup: Operation = (call, items, key = UNSET, fallback = UNSET) => atKey(items, key, resolved(call, fallback));
const oneItem: Operation = (call, items, ...args) => join(elementsOf(some(call, items, ...args)), constant(null));

/** These give something else. */
const EXTRACTING: Operations = {
  ...each('get pull', lookup),
  ...each<Operation>('first last', (call, items, test = UNSET, fallback = constant(null)) =>
    join(oneItem(call, items, test), resolved(call, fallback)),
  ),
  ...each('firstWhere firstOrFail sole find findOrFail pop shift random before after', oneItem),
  ...each('min max value', retrieved),
  search: (call, items, ...args) => join(keysOf(some(call, items, ...args)), ofType(Type.Bool)),
  join: (call, items, glue = UNSET) => viaPhp(call, 'implode', glue, items),
  implode: (call, items, first = UNSET, glue) =>
    viaPhp(call, 'implode', glue ?? first, glue ? listOf(retrieved(call, items, first)) : items),
  reduce: (call, items, callback = UNSET, start = constant(null)) =>
    viaPhp(call, 'array_reduce', items, callback, start),
  ...each<Operation>('count sum avg average median percentage', () => ofType(Type.Number)),
  ...each<Operation>('all toArray items getIterator jsonSerialize', (_, items) => items),
  ...each<Operation>('toJson toPrettyJson __toString', (call, items, ...flags) =>
    viaPhp(call, 'json_encode', items, ...flags),
  ),
};

const itemsOf = (call: Call): Value => itemsIn(call.receiver ?? UNKNOWN);
const applied = (call: Call, operation: Operation): Value => operation(call, itemsOf(call), ...call.args);

/** The variable that holds the collection gets the new one. */
function changes(operation: Operation): CallModel {
  return {
    evaluate(call) {
      const changed = asCollection(call, applied(call, operation));
      const { receiverName: name } = call;
      if (name !== undefined && name !== 'this' && call.variable(name).classes === call.receiver?.classes)
        call.setVariables(arrayOf(new Map([[name, changed]])), true);
      return changed;
    },
  };
}

/** A value that is found in a list is as harmless as the list. */
function finds(position: number, list: (call: Call) => Value): CallModel {
  return {
    ...BOOLEAN,
    guard: (call) => (someTaint(call.arg(position)) ? { position, whenTrue: () => call.text(list(call)) } : undefined),
  };
}

const makes: CallModel = { evaluate: (call) => asCollection(call, call.arg(0)) };
const reshapes = (operation: Operation): CallModel => ({
  evaluate: (call) => asCollection(call, applied(call, operation)),
});

/** The closures get the collection, and what they return may take its place. */
const branches: CallModel = {
  evaluate(call) {
    const results = call.args.filter(isClosure).map((branch) => call.invoke(branch, [call.owner, call.arg(0)]));
    return joinAll([call.owner, ...results.filter(({ type }) => type & ~Type.Inert)]);
  },
};

const collection: Methods = {
  '{state}': {},
  ...methodsOf(RESHAPING, reshapes),
  ...methodsOf(CHANGING, changes),
  ...methodsOf(EXTRACTING, (operation) => ({ evaluate: (call) => applied(call, operation) })),
  ...each('__construct make wrap', makes),
  offsetGet: { evaluate: (call) => elementAt(itemsOf(call), call.arg(0)) },
  ...each(
    'contains containsStrict',
    finds(0, (call) => elementsOf(itemsOf(call))),
  ),
  has: finds(0, (call) => keysOf(itemsOf(call))),
  ...each(
    'isEmpty isNotEmpty doesntContain doesntContainStrict containsOneItem every some hasAny hasSole offsetExists',
    BOOLEAN,
  ),
  ...each('when unless whenEmpty whenNotEmpty tap', branches),
  pipe: { evaluate: (call) => call.invoke(call.arg(0), [call.owner]) },
  modelKeys: CLEAN,
  toQuery: gives('Illuminate\\Database\\Eloquent\\Builder'),
};

const paginator: Methods = {
  ...collection,
  ...each('appends withQueryString withPath setPath fragment onEachSide', RECEIVER),
  through: { evaluate: (call) => asPaginator(call, applied(call, mapped)) },
  // Its own views escape the addresses.
  ...each(
    `links render toHtml __toString url nextPageUrl previousPageUrl path total perPage currentPage lastPage firstItem
    lastItem hasPages hasMorePages onFirstPage onLastPage`,
    CLEAN,
  ),
};

const arr: Methods = {
  ...methodsOf({ ...RESHAPING, ...EXTRACTING, prepend: prepended }, (operation) =>
    onArgument((call, items, ...args) => operation(call, itemsIn(items), ...args)),
  ),
  ...each('string array', onArgument(lookup)),
  where: onArgument(filtered),
  ...each(
    'wrap from',
    onArgument((_, value) => itemsIn(value)),
  ),
  add: onArgument((_, items, key = UNSET, item = UNSET) => arrayUnion(items, withElement(EMPTY_ARRAY, key, item))),
  set: {
    evaluate(call) {
      const [array, key, item] = [call.arg(0), call.arg(1), call.arg(2)];
      const isPath = stringsOf(key).some((name) => name.includes('.'));
      const changed = withElement(array, isPath ? UNKNOWN : key, item);
      call.assign(0, changed);
      return changed;
    },
  },
  forget: { evaluate: (call) => (call.assign(0, except(call.arg(0), [call.arg(1)])), UNKNOWN) },
  ...each(
    'has exists',
    finds(1, (call) => keysOf(call.arg(0))),
  ),
  ...each('accessible hasAll hasAny isAssoc isList every some boolean', BOOLEAN),
  ...each('integer float', gives('int|float')),
  query: flows(ENCODING),
  ...each(
    'toCssClasses toCssStyles',
    onArgument((call, list) => call.text(rawConditions(list))),
  ),
};

const COLLECTIONS = [
  COLLECTION,
  'Illuminate\\Support\\LazyCollection',
  'Illuminate\\Support\\Enumerable',
  'Illuminate\\Database\\Eloquent\\Collection',
];
const PAGINATORS = ['Paginator', 'LengthAwarePaginator', 'CursorPaginator'].flatMap((name) => [
  `Illuminate\\Pagination\\${name}`,
  `Illuminate\\Contracts\\Pagination\\${name}`,
]);

export const collections: Model = {
  // A template does not know the classes of its variables.
  unknownMethods: each<CallModel>('count sum avg links total currentPage lastPage', { ...CLEAN, isLastResort: true }),
  functions: {
    collect: makes,
    ...each('data_get object_get', onArgument(lookup)),
    ...each('head last', onArgument(oneItem)),
  },
  ...modelOf(
    [
      { names: COLLECTIONS, methods: collection, otherwise: () => reshapes(some) },
      { names: [PAGINATOR, ...PAGINATORS], methods: paginator, otherwise: () => reshapes(some) },
      { names: [ARR], methods: arr, otherwise: () => onArgument(some) },
    ],
    {
      Arr: { parents: [ARR] },
      // `$posts->map->title` stands for each item.
      ...each(COLLECTIONS.join(' '), {
        properties: {
          items: { evaluate: itemsOf },
          '*': { evaluate: (call) => elementsOf(flattened(call, itemsOf(call))) },
        },
      }),
    },
  ),
};
