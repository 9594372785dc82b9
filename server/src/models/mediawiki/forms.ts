/* The arrays that describe HTMLForm's fields. */
import {
  isDefinite,
  keysOf,
  Kind,
  partAt,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type Model,
  type Value,
} from '../../plugin';

const TYPES = new Set(
  `api text textwithbutton textarea select combobox radio multiselect limitselect check toggle int file float info
   selectorother selectandother namespaceselect namespaceselectwithbutton tagfilter sizefilter submit hidden edittools
   checkmatrix cloner autocompleteselect language date time datetime expiry email password url title user
   tagmultiselect usersmultiselect titlesmultiselect namespacesmultiselect button`.split(/\s+/),
);

/** The types of field that the array may describe. A field of the project's own counts as those that it extends. */
function typesOf(call: Call, field: Value): string[] {
  const names = stringsOf(partAt(field, 'class')).flatMap((name) => call.lineage(name));
  const inherited = names.flatMap((name) => /(?:^|\\)html(\w+)field$/.exec(name)?.[1] ?? []);
  return [
    ...stringsOf(partAt(field, 'type')).filter((type) => TYPES.has(type)),
    ...inherited.filter((type) => type === 'form' || TYPES.has(type)),
  ];
}

function checkField(call: Call): Value {
  const field = call.arg(0);
  const types = typesOf(call, field);
  if (types.length === 0) return UNKNOWN;
  const check = (key: string, kinds: Kind, value = partAt(field, key)): void => call.check(0, kinds, value, [key]);
  for (const key of ['label-raw', 'help', 'help-raw', 'buttonlabel-raw']) check(key, Kind.Html);
  // Arrays that describe other things have messages as labels.
  for (const key of ['label', 'buttonlabel']) if (partAt(field, key).type !== Type.Object) check(key, Kind.Escaped);
  if (types.includes('info')) {
    const flags = ['raw', 'rawrow'].map((key) => partAt(field, key)).filter(({ type }) => type !== Type.Unset);
    if (flags.some((flag) => truthOf(flag) === true)) check('default', Kind.Html);
    else if (flags.every((flag) => isDefinite(flag) && truthOf(flag) === false)) check('default', Kind.Escaped);
  }
  // The keys are the labels.
  if (types.includes('radio') || types.includes('multiselect'))
    check('options', Kind.Html, keysOf(partAt(field, 'options')));
  return UNKNOWN;
}

export const forms: Model = { functions: { '{array}': { evaluate: checkField } } };
