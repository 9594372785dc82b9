/* mehr-it/html-cleaner. It keeps every tag and attribute until it is told otherwise, and checks no URL. */
import { Type, type CallModel, type Model } from '../../plugin';
import { admitsAttribute, admitsScript, isRisky, isScript } from './markup';
import { Policies, setting, stateful, type Policy } from './policy';
import { classConstants, entriesOf, namesIn } from './settings';

const CLEANER = 'MehrIt\\HtmlCleaner\\HtmlCleaner';
const FILTERS = ['ElementType', 'Tag', 'Attribute'] as const;
type Filter = (typeof FILTERS)[number];

/** Stands for names that the code does not show. */
const UNSEEN = '?';

/** A callback is trusted to be strict. */
function keptBy(policy: Policy, filter: Filter): readonly string[] {
  const denied = policy[`${filter}Blacklist`] ?? [];
  if (denied.includes('*')) return [];
  const allowed = policy[`${filter}Callback`]?.length ? undefined : policy[`${filter}Whitelist`];
  return (allowed ?? [UNSEEN]).filter((name) => !denied.includes(name));
}

function keepsAll(policy: Policy, filter: Filter, what: string): string {
  return policy[`${filter}Blacklist`]?.length
    ? `set${filter}Blacklist() is only a deny-list, and keeps all other ${what}.`
    : `Unless set${filter}Whitelist() lists some, all ${what} are kept.`;
}

function judge(policy: Policy): string | undefined {
  const types = keptBy(policy, 'ElementType');
  const removed = [...(policy.Replacements ?? []), ...(policy.Unwraps ?? [])];
  const keepsTags =
    types.some((type) => ['*', 'tag', UNSEEN].includes(type)) && !policy.ElementTypeBlacklist?.includes('tag');
  const tags = keptBy(policy, 'Tag').filter((tag) => !removed.includes(tag));
  if (!keepsTags || removed.includes('*') || tags.length === 0) return undefined;
  if (tags.includes('*')) return keepsAll(policy, 'Tag', 'elements');
  if (tags.some(isScript)) return admitsScript('setTagWhitelist()');
  const attributes = keptBy(policy, 'Attribute');
  if (attributes.includes('*')) return keepsAll(policy, 'Attribute', 'attributes');
  const risky = attributes.find(isRisky);
  return risky === undefined ? undefined : admitsAttribute('setAttributeWhitelist()', risky);
}

const policies = new Policies(judge, Object.fromEntries(FILTERS.map((filter) => [`${filter}Whitelist`, ['*']])));

function setsList(name: string): CallModel {
  return policies.changes((policy, call) => {
    const list = call.arg(0);
    const names = namesIn(list);
    const isEmpty = list.shape?.known.size === 0 && list.shape.listed.type === Type.None;
    return setting(policy, name, names.length > 0 || isEmpty ? names : [UNSEEN]);
  });
}

function setsCallback(name: string): CallModel {
  return policies.changes((policy, call) => setting(policy, name, call.arg(0).type === Type.Null ? [] : [UNSEEN]));
}

/** A tag is named by a key or, in a plain list, by an item. */
function removesTags(name: string): CallModel {
  return policies.changes((policy, call) => {
    const tags = entriesOf(call.arg(0)).flatMap(([key, item]) => (/^\d+$/.test(key) ? namesIn(item) : key));
    return setting(policy, name, tags);
  });
}

export const mehrIt: Model = {
  library: classConstants({
    [CLEANER]: {
      ELEMENT_TYPE_TAG: 'tag',
      ELEMENT_TYPE_TEXT: 'text',
      ELEMENT_TYPE_COMMENT: 'comment',
      ELEMENT_TYPE_CDATA: 'cdata',
    },
  }),
  classes: {
    [CLEANER]: stateful({
      __construct: policies.starts(),
      ...Object.fromEntries(
        FILTERS.flatMap((filter) => [
          [`set${filter}Whitelist`, setsList(`${filter}Whitelist`)],
          [`set${filter}Blacklist`, setsList(`${filter}Blacklist`)],
          [`set${filter}Callback`, setsCallback(`${filter}Callback`)],
        ]),
      ),
      setReplacements: removesTags('Replacements'),
      setUnwraps: removesTags('Unwraps'),
      cleanFragment: policies.sanitizes,
    }),
  },
};
