export const SEVERITIES = ['low', 'normal', 'critical'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** The default of each rule, under phan-taint-check's name where it has one. */
export const RULES = {
  'SecurityCheck-XSS': 'normal',
  'SecurityCheck-SQLInjection': 'critical',
  'SecurityCheck-ShellInjection': 'critical',
  'SecurityCheck-PHPSerializeInjection': 'normal',
  'SecurityCheck-RCE': 'critical',
  'SecurityCheck-PathTraversal': 'critical',
  'SecurityCheck-ReDoS': 'normal',
  'SecurityCheck-DoubleEscaped': 'normal',
  'SecurityCheck-CUSTOM1': 'normal',
  'SecurityCheck-CUSTOM2': 'normal',
  'SecurityCheck-OpenRedirect': 'normal',
  'SecurityCheck-HeaderInjection': 'normal',
  'SecurityCheck-SSRF': 'normal',
  'SecurityCheck-LDAPInjection': 'critical',
  'SecurityCheck-XPathInjection': 'normal',
  'SecurityCheck-LikelyFalsePositive': 'off',
  SecurityCheckDebugTaintedness: 'normal',
  SecurityCheckInvalidAnnotation: 'low',
} as const satisfies Record<string, Severity | 'off'>;

export type Rule = keyof typeof RULES;

/** `true` switches a rule on at its usual severity, and `false` is `off`. */
export type RuleSettings = Readonly<Partial<Record<Rule, Severity | 'off' | boolean>>>;
