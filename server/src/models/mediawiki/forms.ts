/* HTMLForm, and the arrays that describe its fields. */
import {
  CLEAN,
  each,
  isDefinite,
  keysOf,
  Kind,
  partAt,
  sink,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { extending, inNamespace } from './names';

const TYPES = new Set(
  `api text textwithbutton textarea select combobox radio multiselect limitselect check toggle int file float info
   selectorother selectandother namespaceselect namespaceselectwithbutton tagfilter sizefilter submit hidden edittools
   checkmatrix cloner autocompleteselect language date time datetime expiry email password url title user
   tagmultiselect usersmultiselect titlesmultiselect namespacesmultiselect orderedmultiselect button`.split(/\s+/),
);

/** The types of field that the array may describe. A field of the project's own counts as those that it extends. */
export function typesOf(call: Call, field: Value): string[] {
  const names = stringsOf(partAt(field, 'class')).flatMap((name) => call.lineage(name));
  const inherited = names.flatMap(
    (name) => /(?:^|\\)html(\w+?)(?:field|(?<=checkmatrix|tagfilter|edittools))$/.exec(name)?.[1] ?? [],
  );
  return [
    ...stringsOf(partAt(field, 'type')).filter((type) => TYPES.has(type)),
    ...inherited.filter((type) => type === 'form' || TYPES.has(type)),
  ];
}

function checkField(call: Call): Value {
  const field = call.arg(0);
  const types = typesOf(call, field);
  // An authentication request describes its fields in a like way, but with messages.
  if (types.length === 0 || call.caller.name === 'getFieldInfo') return UNKNOWN;
  const check = (key: string, kinds: Kind, value = partAt(field, key)): void => call.check(0, kinds, value, [key]);
  for (const key of ['label-raw', 'help', 'help-raw', 'buttonlabel-raw']) check(key, Kind.Html);
  for (const key of ['validation-callback', 'filter-callback']) call.enrol('field callback', partAt(field, key));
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
  if (types.includes('checkmatrix'))
    for (const key of ['rows', 'columns']) check(key, Kind.Html, keysOf(partAt(field, key)));
  return UNKNOWN;
}

const chained: CallModel = { ...CLEAN, returns: 'static' };

/** Those that end in `Text` are the older names, and take HTML too. */
const surroundings = each(
  `setPreHtml addPreHtml setHeaderHtml addHeaderHtml setFooterHtml addFooterHtml setPostHtml addPostHtml
   setPreText addPreText setHeaderText addHeaderText setFooterText addFooterText setPostText addPostText`,
  { ...sink(Kind.Html, '0'), returns: 'static' },
);

const form: Record<string, CallModel> = {
  ...surroundings,
  ...each('setSubmitText setWrapperLegend', { ...sink(Kind.Escaped, '0'), returns: 'static' }),
  addButton: {
    ...chained,
    sinks: { 0: { kinds: Kind.Html, part: (button) => button.shape?.known.get('label-raw') ?? UNKNOWN } },
  },
  ...each(
    `addFields addHiddenField addHiddenFields setAction setAutocomplete setCancelTarget setCollapsibleOptions
     setDisplayFormat setFormIdentifier setId setMessagePrefix setMethod setName setSubmitDestructive setSubmitID
     setSubmitName setSubmitTextMsg setSubmitTooltip setTableId setTitle setTokenSalt setWrapperAttributes
     setWrapperLegendMsg showCancel suppressDefaultSubmit`,
    chained,
  ),
  // Its descriptor is checked where that is written.
  loadInputFromParameters: { ...CLEAN, returns: 'HTMLFormField' },
  getHTML: { ...CLEAN, adds: Kind.Escaped },
};

export const forms: Model = {
  functions: { '{array}': { evaluate: checkField } },
  roles: { 'field callback': { parameter: (position) => (position === 0 ? 'request' : undefined) } },
  classes: [
    inNamespace('MediaWiki\\HTMLForm', 'HTMLForm', form),
    // An unknown validation callback would seem to return the value that it is given. Options are checked in the descriptor.
    inNamespace('MediaWiki\\HTMLForm', 'HTMLFormField', each('getErrorsRaw getOptions', CLEAN)),
    extending('HTMLForm', 'MediaWiki\\HTMLForm', 'OOUIHTMLForm CodexHTMLForm VFormHTMLForm'),
  ],
  unknownMethods: { ...surroundings, ...each('setSubmitCallback prepareForm', chained) },
};
