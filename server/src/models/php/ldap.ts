/* Directories. A filter and a distinguished name have different special characters. */
import {
  CLEAN,
  ContextMap,
  each,
  escaping,
  Kind,
  NOWHERE,
  onlyConstant,
  placesOf,
  source,
  Variant,
  type CallModel,
  type Flow,
  type Model,
  type Selector,
  type Sink,
} from '../../plugin';

export const LDAP_FILTER: Sink = { kinds: Kind.Ldap, variant: Variant.LdapFilter };
export const LDAP_NAME: Sink = { kinds: Kind.Ldap, variant: Variant.LdapName };

const ESCAPED = escaping(Kind.Ldap);

/** Where the escaping does not fit, the directory reads the text as it came. */
function uselessIn(place: Variant): Flow {
  const read = ContextMap.byVariant((context, variant) => {
    if (variant === place) return placesOf(context);
    return variant === Variant.LdapFilter || variant === Variant.LdapName ? NOWHERE : placesOf(context, variant);
  });
  return { ...ESCAPED, contexts: ESCAPED.contexts.after(read) };
}

/** For a text without `*` and parentheses. */
export const SAFE_IN_FILTER: Flow = uselessIn(Variant.LdapName);

const FLAGS = [
  { bit: 1, name: 'LDAP_ESCAPE_FILTER', flow: SAFE_IN_FILTER, left: 'the commas of a distinguished name' },
  {
    bit: 2,
    name: 'LDAP_ESCAPE_DN',
    flow: uselessIn(Variant.LdapFilter),
    left: 'the * and the parentheses of a filter',
  },
];

/** Without a flag, it escapes every character. */
export const escapesLdap: CallModel = {
  evaluate(call) {
    const [bits, names] = [onlyConstant(call.arg(2)), call.constantNames(2)];
    const [only, other] = FLAGS.filter(({ bit, name }) =>
      typeof bits === 'number' ? bits & bit : names.some((each) => each.endsWith(name.slice('LDAP_'.length))),
    );
    if (!only || other) return call.text(call.arg(0), ESCAPED);
    return call.remark(call.text(call.arg(0), only.flow), `${only.name} leaves ${only.left}.`);
  },
};

function takesNames(...selectors: readonly Selector[]): CallModel {
  return { ...CLEAN, sinks: Object.fromEntries(selectors.map((selector) => [selector, LDAP_NAME])) };
}

export const ldap: Model = {
  functions: {
    ...each<CallModel>('ldap_search ldap_list ldap_read', {
      ...source('database'),
      sinks: { 1: LDAP_NAME, 2: LDAP_FILTER },
    }),
    ...each(
      `ldap_add ldap_delete ldap_modify ldap_mod_add ldap_mod_del ldap_mod_replace ldap_compare ldap_modify_batch
       ldap_add_ext ldap_delete_ext ldap_mod_add_ext ldap_mod_del_ext ldap_mod_replace_ext`,
      takesNames('1'),
    ),
    ...each('ldap_rename ldap_rename_ext', takesNames('1', '2', '3')),
    ...each('ldap_get_entries ldap_get_values ldap_get_attributes', source('database')),
    ldap_escape: escapesLdap,
  },
  escapers: new Map([
    [
      Kind.Ldap,
      {
        doubt: 'a * that is meant as a wildcard stops being one',
        wrap: ({ asString: value, before }) =>
          /=[^()]*$/.test(before)
            ? `ldap_escape(${value}, '', ${before.includes('(') ? 'LDAP_ESCAPE_FILTER' : 'LDAP_ESCAPE_DN'})`
            : undefined,
      },
    ],
  ]),
};
