/* voilab/htmlcleaner. It keeps no tag or attribute until it is told to. */
import { type Call, type ClassModel, type Model, type Value } from '../../plugin';
import { admitsAttribute, admitsScript, holdsUrl, isRisky, isScript } from './markup';
import { adding, Policies, policiesOf, setting, stateful, type Policy } from './policy';
import { itemsOf, namesIn } from './settings';

const NAMESPACE = 'voilab\\cleaner\\';

/** `Keep` and `Js` list attributes as `name` or `name:tag`, by the class that checks them. */
const CHECKS = ['Keep', 'Js'];

function nameOf(entry: string): string {
  return entry.replace(/:.*/, '');
}

const policies = new Policies(
  ({ tags, Keep = [], Js = [] }) => {
    if (tags?.length === 0) return undefined;
    if (tags?.some(isScript)) return admitsScript('addAllowedTags()');
    const risky = [...Keep, ...Js.filter((entry) => !holdsUrl(nameOf(entry)))].map(nameOf).find(isRisky);
    if (risky !== undefined) return admitsAttribute('addAllowedAttributes()', risky);
    const url = Js.map(nameOf).find(holdsUrl);
    return url && `The Js check of ${url} is only a deny-list: it refuses "javascript:" and admits "JavaScript:".`;
  },
  { tags: [] },
);

/** Tags that the code does not show still carry the allowed attributes. */
function tagsIn(list: Value): string[] {
  return itemsOf(list).flatMap((tag) => (namesIn(tag).some(isScript) ? 'script' : 'other'));
}

function entriesAt(call: Call): string[] {
  const [tag] = namesIn(call.arg(1));
  return namesIn(call.arg(0)).map((name) => (tag === undefined ? name : `${name}:${tag}`));
}

function without(policy: Policy, entries: readonly string[]): Policy {
  const isKept = (entry: string): boolean => !entries.includes(entry);
  return CHECKS.reduce((left, check) => setting(left, check, policy[check]?.filter(isKept) ?? []), policy);
}

/** An attribute replaces an earlier one of the same name and tag. */
function withAttribute(call: Call, policy: Policy, attribute: Value): Policy {
  return [{ Keep: namesIn(attribute) }, ...policiesOf(call, attribute)].reduce<Policy>((before, own: Policy) => {
    const replaced = Object.values(own).flatMap((entries) => entries ?? []);
    return CHECKS.reduce((all, check) => adding(all, check, own[check] ?? []), without(before, replaced));
  }, policy);
}

function attributeClass(check: string): ClassModel {
  return stateful({ __construct: policies.starts((_, call) => ({ tags: [], [check]: entriesAt(call) })) });
}

export const voilab: Model = {
  classes: {
    [`${NAMESPACE}HtmlCleaner`]: stateful({
      __construct: policies.starts(),
      setProcessor: policies.changes((policy) => policy),
      setAllowedTags: policies.changes((policy, call) => setting(policy, 'tags', tagsIn(call.arg(0)))),
      addAllowedTags: policies.changes((policy, call) => adding(policy, 'tags', tagsIn(call.arg(0)))),
      addAllowedAttributes: policies.changes((policy, call) =>
        itemsOf(call.arg(0)).reduce((before, attribute) => withAttribute(call, before, attribute), policy),
      ),
      setAllowedAttribute: policies.changes((policy, call) => withAttribute(call, policy, call.arg(0))),
      removeAllowedAttribute: policies.changes((policy, call) => without(policy, entriesAt(call))),
      clean: policies.sanitizes,
    }),
    ...Object.fromEntries(
      [...CHECKS, 'Remove'].map((check) => [`${NAMESPACE}attribute\\${check}`, attributeClass(check)]),
    ),
  },
};
