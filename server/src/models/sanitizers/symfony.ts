/* symfony/html-sanitizer. Its configuration is immutable: each method returns a changed copy. */
import { each, stringsOf, type Call, type CallModel, type Model } from '../../plugin';
import { admitsAttribute, admitsScheme, admitsScript, holdsCode, isScript, runsCode } from './markup';
import { adding, Policies, sanitized, setting, stateful, type Change, type Policy } from './policy';
import { classConstants, namesIn } from './settings';

const NAMESPACE = 'Symfony\\Component\\HtmlSanitizer\\';
const CONFIG = `${NAMESPACE}HtmlSanitizerConfig`;
const INTERFACE = `${NAMESPACE}HtmlSanitizerInterface`;

/** By element, the attributes that the library does not check as it does `href` and `src`. */
const UNCHECKED = new Map([
  ['form', 'action'],
  ['button', 'formaction'],
  ['input', 'formaction'],
  ['object', 'data'],
  ['iframe', 'srcdoc'],
]);

/** An entry of `admitted` is an element, an attribute and the method that allowed them. */
const policies = new Policies((policy) => {
  const [element, attribute = '', method = ''] = policy.admitted?.[0]?.split(' ') ?? [];
  if (element !== undefined) return attribute === '' ? admitsScript(method) : admitsAttribute(method, attribute);
  if (policy.defaultAction?.includes('allow'))
    return 'defaultAction() admits every element that is not on a deny-list.';
  return ['allowLinkSchemes', 'allowMediaSchemes'].flatMap(
    (name) => policy[name]?.map((scheme) => admitsScheme(`${name}()`, scheme)) ?? [],
  )[0];
});

function allow(policy: Policy, method: string, elements: readonly string[], attributes: readonly string[]): Policy {
  const entries = elements.flatMap((element) =>
    attributes
      .flatMap((name) => (name === '*' ? (UNCHECKED.get(element) ?? []) : name))
      .filter((name) => holdsCode(name) || [...UNCHECKED.values()].includes(name))
      .map((name) => `${element} ${name} ${method}`),
  );
  return adding(policy, 'admitted', entries);
}

function drop(policy: Policy, isDropped: (element: string, attribute: string) => boolean): Policy {
  const kept = policy.admitted?.filter((entry) => {
    const [element = '', attribute = ''] = entry.split(' ');
    return !isDropped(element, attribute);
  });
  return setting(policy, 'admitted', kept ?? []);
}

const dropElement: Change = (policy, call) => drop(policy, (element) => namesIn(call.arg(0)).includes(element));

const allowElement: Change = (policy, call) => {
  const elements = namesIn(call.arg(0));
  const scripts = elements.filter(isScript).map((element) => `${element}  allowElement()`);
  return allow(
    adding(dropElement(policy, call), 'admitted', scripts),
    'allowElement()',
    elements,
    namesIn(call.arg(1)),
  );
};

const dropAttribute: Change = (policy, call) =>
  drop(
    policy,
    (element, attribute) =>
      namesIn(call.arg(0)).includes(attribute) && namesIn(call.arg(1)).some((name) => name === '*' || name === element),
  );

function copies(change: Change): CallModel {
  return policies.copies(CONFIG, change);
}

function sets(name: string, matters: (item: string) => boolean): CallModel {
  return copies((policy, call) => setting(policy, name, namesIn(call.arg(0)).filter(matters)));
}

/** For these, the whole input is encoded whatever the policy. */
function isForText(call: Call): boolean {
  const elements = stringsOf(call.arg(0));
  return elements.length > 0 && elements.every((element) => /^(?:textarea|title)$/i.test(element));
}

const sanitizes: Record<string, CallModel> = {
  sanitize: policies.sanitizes,
  sanitizeFor: {
    evaluate: (call) =>
      isForText(call) ? sanitized(call, call.arg(1), undefined) : policies.sanitize(call, call.arg(1)),
  },
};

export const symfony: Model = {
  library: classConstants({ [`${NAMESPACE}HtmlSanitizerAction`]: { Allow: 'allow' } }),
  classes: {
    [INTERFACE]: stateful(sanitizes),
    [`${NAMESPACE}HtmlSanitizer`]: stateful(
      { ...sanitizes, __construct: { evaluate: (call) => policies.adopt(call, call.arg(0)) } },
      [INTERFACE],
    ),
    [CONFIG]: stateful({
      __construct: policies.starts(),
      allowElement: copies(allowElement),
      allowAttribute: copies((policy, call) => {
        const elements = namesIn(call.arg(1));
        return allow(policy, 'allowAttribute()', elements.length > 0 ? elements : ['*'], namesIn(call.arg(0)));
      }),
      allowStaticElements: copies((policy) => allow(policy, 'allowStaticElements()', ['form'], ['*'])),
      ...each('dropElement blockElement', copies(dropElement)),
      dropAttribute: copies(dropAttribute),
      allowLinkSchemes: sets('allowLinkSchemes', (scheme) => runsCode(scheme) || scheme === 'data'),
      allowMediaSchemes: sets('allowMediaSchemes', runsCode),
      defaultAction: sets('defaultAction', (action) => action === 'allow'),
      ...each(
        `allowSafeElements allowLinkHosts allowRelativeLinks allowMediaHosts allowRelativeMedias forceHttpsUrls
         forceAttribute withAttributeSanitizer withoutAttributeSanitizer withMaxInputLength`,
        copies((policy) => policy),
      ),
    }),
  },
};
