/* typo3/html-sanitizer. Attributes go into tags, tags into a behavior, and that into a visitor and the sanitizer. */
import { CLEAN, each, UNKNOWN, type Call, type CallModel, type Model, type Value } from '../../plugin';
import { admitsAttribute, admitsScript, isRisky, isScript } from './markup';
import { adding, Policies, policiesOf, setting, stateful, type Change, type Policy } from './policy';
import { classConstants, hasBit, namesIn } from './settings';

const NAMESPACE = 'TYPO3\\HtmlSanitizer\\';
const SANITIZER = `${NAMESPACE}Sanitizer`;
const BEHAVIOR = `${NAMESPACE}Behavior`;
const TAG = `${BEHAVIOR}\\Tag`;
const ATTR = `${BEHAVIOR}\\Attr`;
const BUILDER = `${NAMESPACE}Builder\\BuilderInterface`;
const ALLOW_CUSTOM_ELEMENTS = 8;
const ALLOW_INSECURE_RAW_TEXT = 16;

/** Each setting holds sentences: those of one tag or attribute, or of the flags. */
const policies = new Policies((policy) => Object.values(policy).flatMap((faults) => faults ?? [])[0]);

function settingsIn(call: Call, parts: readonly Value[]): [string, readonly string[]][] {
  return parts
    .flatMap((part) => policiesOf(call, part))
    .flatMap((policy) => Object.entries(policy))
    .map(([name, faults = []]) => [name, faults]);
}

const withParts: Change = (policy, call) =>
  settingsIn(call, call.args).reduce((all, [name, faults]) => adding(all, name, faults), policy);

const withoutParts: Change = (policy, call) =>
  settingsIn(call, call.args).reduce((all, [name]) => setting(all, name, []), policy);

const unchanged: Change = (policy) => policy;

/** An attribute whose values are restricted is trusted. */
const withValues: Change = (policy, call) => (call.args.length > 0 ? {} : policy);

function newTag(_: Policy, call: Call): Policy {
  const names = namesIn(call.arg(0));
  return {
    [`<${names.join()}>`]: [
      ...(names.some(isScript) ? [admitsScript('new Tag()')] : []),
      ...(hasBit(call.arg(1), ALLOW_INSECURE_RAW_TEXT) ? ['Tag::ALLOW_INSECURE_RAW_TEXT leaves text unencoded.'] : []),
    ],
  };
}

function addAttrs(policy: Policy, call: Call): Policy {
  const faults = settingsIn(call, call.args).flatMap(([, own]) => own);
  return adding(policy, Object.keys(policy)[0] ?? '<>', faults);
}

function withFlags(policy: Policy, call: Call): Policy {
  const fault = 'Behavior::ALLOW_CUSTOM_ELEMENTS admits custom elements with all their attributes.';
  return setting(policy, 'flags', hasBit(call.arg(0), ALLOW_CUSTOM_ELEMENTS) ? [fault] : []);
}

function newSanitizer(policy: Policy, call: Call): Policy {
  const isBehavior = ({ classes }: Value): boolean =>
    classes.length > 0 && classes.every((name) => name.toLowerCase().includes(BEHAVIOR.toLowerCase()));
  return call.args.every(isBehavior)
    ? { visitors: ['A Sanitizer without a visitor, such as CommonVisitor, removes nothing.'] }
    : withParts(policy, call);
}

/** What a builder returns is configured out of sight. */
const builds: CallModel = { ...CLEAN, returns: SANITIZER };

export const typo3Sanitizer: Model = {
  library: classConstants({
    [BEHAVIOR]: {
      BLUNT: 0,
      ENCODE_INVALID_TAG: 1,
      ENCODE_INVALID_ATTR: 2,
      REMOVE_UNEXPECTED_CHILDREN: 4,
      ALLOW_CUSTOM_ELEMENTS,
      ENCODE_INVALID_COMMENT: 16,
      ENCODE_INVALID_CDATA_SECTION: 32,
      ENCODE_INVALID_PROCESSING_INSTRUCTION: 64,
    },
    [TAG]: { BLUNT: 0, PURGE_WITHOUT_ATTRS: 1, PURGE_WITHOUT_CHILDREN: 2, ALLOW_CHILDREN: 8, ALLOW_INSECURE_RAW_TEXT },
  }),
  classes: {
    [ATTR]: stateful({
      __construct: policies.starts((_, call) => ({
        attribute: namesIn(call.arg(0))
          .filter(isRisky)
          .map((name) => admitsAttribute('new Attr() without addValues()', name)),
      })),
      addValues: policies.changes(withValues),
      withValues: policies.copies(ATTR, withValues),
      withFlags: policies.copies(ATTR, unchanged),
    }),
    [TAG]: stateful({ __construct: policies.starts(newTag), addAttrs: policies.changes(addAttrs) }),
    [BEHAVIOR]: stateful({
      __construct: policies.starts(),
      ...each('withTags withNodes', policies.copies(BEHAVIOR, withParts)),
      ...each('withoutTags withoutNodes', policies.copies(BEHAVIOR, withoutParts)),
      withFlags: policies.copies(BEHAVIOR, withFlags),
      withName: policies.copies(BEHAVIOR, unchanged),
    }),
    [`${NAMESPACE}Visitor\\CommonVisitor`]: stateful({ __construct: policies.starts(withParts) }),
    [SANITIZER]: stateful({
      __construct: { evaluate: (call) => policies.adopt(call, UNKNOWN, newSanitizer) },
      sanitize: policies.sanitizes,
    }),
    ...each(`${BUILDER} ${NAMESPACE}Builder\\CommonBuilder TYPO3\\CMS\\Core\\Html\\DefaultSanitizerBuilder`, {
      methods: { build: builds },
    }),
    'TYPO3\\CMS\\Core\\Html\\SanitizerBuilderFactory': { methods: { build: { ...CLEAN, returns: BUILDER } } },
  },
};
