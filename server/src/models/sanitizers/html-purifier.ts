/* ezyang/htmlpurifier. Its own list of elements is safe, so a deny-list on top of it is no fault. */
import {
  asArray,
  CLEAN,
  constant,
  each,
  elementsOf,
  keysOf,
  mapOf,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { admitsAttribute, admitsScheme, admitsScript, isRisky, isScript, runsCode } from './markup';
import { adding, instance, Policies, policiesOf, setting, stateful, type Policy } from './policy';
import { entriesOf, mayBeOn, namesIn } from './settings';

const CONFIG = 'HTMLPurifier_Config';
const DEFINITION = 'HTMLPurifier_HTMLDefinition';
const TRUSTED_ELEMENTS = ['script', 'iframe', 'object', 'form'];

const policies = new Policies((policy) => {
  const isOn = (name: string): boolean => (policy[name]?.length ?? 0) > 0;
  const elements = policy['HTML.AllowedElements'] ?? policy['HTML.Allowed'] ?? TRUSTED_ELEMENTS;
  if (isOn('HTML.Trusted') && elements.length > 0) return 'HTML.Trusted admits scripts, frames and forms.';
  if (isOn('HTML.SafeIframe') && isOn('URI.SafeIframeRegexp') && elements.includes('iframe'))
    return 'URI.SafeIframeRegexp admits frames from any host.';
  const [scheme] = policy['URI.AllowedSchemes'] ?? [];
  return scheme === undefined ? policy.faults?.[0] : admitsScheme('URI.AllowedSchemes', scheme);
});

/** A list may also be written with its names as keys. */
function lookupOf(value: Value): string[] {
  return [...namesIn(value), ...entriesOf(value).flatMap(([name, isOn]) => (mayBeOn(isOn) ? [name] : []))];
}

function namesNoHost(pattern: string): boolean {
  return !/[a-z\d]/i.test(pattern.replace(/[a-z]*$/i, '').replace(/https?|www|\\[a-z]|\[[^\]]*\]/gi, ''));
}

function withDirective(policy: Policy, name: string, value: Value): Policy {
  switch (name) {
    case 'HTML.Trusted':
    case 'HTML.SafeIframe':
      return setting(policy, name, mayBeOn(value) ? ['on'] : []);
    case 'URI.SafeIframeRegexp':
      return setting(policy, name, stringsOf(value).filter(namesNoHost));
    case 'URI.AllowedSchemes':
      return setting(policy, name, lookupOf(value).filter(runsCode));
    case 'HTML.Allowed':
    case 'HTML.AllowedElements': {
      if (value.type === Type.Null) return { ...policy, [name]: undefined };
      const elements = lookupOf(value).map((element) => element.replace(/\[.*/, ''));
      const trusted = TRUSTED_ELEMENTS.filter((element) => elements.includes(element));
      return setting(policy, name, elements.length > 0 ? trusted : TRUSTED_ELEMENTS);
    }
    default:
      return policy;
  }
}

/** A key is a whole directive, or a namespace with an array of its directives. */
function withArray(policy: Policy, directives: Value, namespace = ''): Policy {
  return entriesOf(directives).reduce((changed, [key, value]) => {
    const name = namespace + key.replaceAll('_', '.');
    return name.includes('.') ? withDirective(changed, name, value) : withArray(changed, value, `${name}.`);
  }, policy);
}

function set(policy: Policy, call: Call): Policy {
  const [name = ''] = stringsOf(call.arg(0));
  if (name.includes('.')) return withDirective(policy, name, call.arg(1));
  return withDirective(policy, `${name}.${stringsOf(call.arg(1)).join()}`, call.arg(2));
}

function newConfig(call: Call, source: Value): Value {
  const config = instance(call, CONFIG);
  policies.derive(call, config, source, (policy) => withArray(policy, source));
  return config;
}

/** Wherever a configuration is taken, so is an array of directives. */
function asConfig(call: Call, given: Value): Value {
  return given.type & Type.Object ? given : newConfig(call, given);
}

function purify(call: Call, markup: Value): Value {
  if (call.arg(1).type & (Type.Object | Type.Array)) {
    const config = asConfig(call, call.arg(1));
    return policies.sanitize(call, markup, () => config);
  }
  // The configuration may be changed after the purifier is made.
  return policies.sanitize(call, markup, (purifier) => {
    const config = call.field(purifier, 'config');
    return policiesOf(call, config).length > 0 ? config : purifier;
  });
}

/** Only the type `URI` checks a URL, and `Enum` leaves no choice. */
function attributeFaults(method: string, names: readonly string[], type: Value): string[] {
  const isFree = stringsOf(type).some((name) => /^(?:Text|CDATA)$/.test(name));
  return names.filter((name) => isFree && isRisky(name)).map((name) => admitsAttribute(method, name));
}

function extendsDefinition(faultsOf: (call: Call) => string[]): CallModel {
  return {
    evaluate(call) {
      const config = call.field(call.receiver ?? UNKNOWN, '{config}');
      policies.derive(call, config, config, (policy) => adding(policy, 'faults', faultsOf(call)));
      return UNKNOWN;
    },
  };
}

export const htmlPurifier: Model = {
  functions: { HTMLPurifier: { evaluate: (call) => purify(call, call.arg(0)) } },
  classes: {
    HTMLPurifier: stateful({
      __construct: {
        evaluate(call) {
          const given = call.arg(0);
          if (call.receiver) call.setField(call.receiver, 'config', asConfig(call, given));
          return policies.adopt(call, given, (policy) => withArray(policy, given));
        },
      },
      ...each<CallModel>('instance getInstance', {
        evaluate: (call) => call.construct(constant('HTMLPurifier'), call.args),
      }),
      purify: { evaluate: (call) => purify(call, call.arg(0)) },
      purifyArray: {
        evaluate: (call) => mapOf(keysOf(asArray(call.arg(0))), purify(call, elementsOf(call.arg(0)))),
      },
    }),
    [CONFIG]: stateful({
      __construct: policies.starts(),
      createDefault: { evaluate: (call) => instance(call, CONFIG) },
      create: { evaluate: (call) => asConfig(call, call.arg(0)) },
      inherit: { evaluate: (call) => newConfig(call, call.arg(0)) },
      set: policies.changes(set),
      loadArray: policies.changes((policy, call) => withArray(policy, call.arg(0))),
      ...each('get getAll getBatch loadIni finalize autoFinalize', CLEAN),
      ...each<CallModel>('getHTMLDefinition maybeGetRawHTMLDefinition getDefinition maybeGetRawDefinition', {
        evaluate(call) {
          const definition = instance(call, DEFINITION);
          call.setField(definition, '{config}', call.receiver ?? UNKNOWN);
          return definition;
        },
      }),
    }),
    [DEFINITION]: stateful({
      __construct: CLEAN,
      addAttribute: extendsDefinition((call) => attributeFaults('addAttribute()', namesIn(call.arg(1)), call.arg(2))),
      addElement: extendsDefinition((call) => [
        ...(namesIn(call.arg(0)).some(isScript) ? [admitsScript('addElement()')] : []),
        ...entriesOf(call.arg(4)).flatMap(([name, type]) =>
          attributeFaults('addElement()', [name.replace('*', '')], type),
        ),
      ]),
    }),
  },
};
