export const SEVERITIES = ['low', 'normal', 'critical'] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface RuleInfo {
  readonly title: string;
  readonly cwe?: number;
}

/** Each rule with its default, under phan-taint-check's name where it has one. `docs/rules` explains them. */
export const RULES = {
  'SecurityCheck-XSS': { severity: 'normal', cwe: 79, title: 'Cross-site scripting' },
  'SecurityCheck-SQLInjection': { severity: 'critical', cwe: 89, title: 'SQL injection' },
  'SecurityCheck-ShellInjection': { severity: 'critical', cwe: 78, title: 'Shell injection' },
  'SecurityCheck-PHPSerializeInjection': { severity: 'normal', cwe: 502, title: 'Unserializing untrusted data' },
  'SecurityCheck-RCE': { severity: 'critical', cwe: 94, title: 'Code injection' },
  'SecurityCheck-PathTraversal': { severity: 'critical', cwe: 22, title: 'Path traversal' },
  'SecurityCheck-ReDoS': { severity: 'normal', cwe: 1333, title: 'Untrusted regular expression' },
  'SecurityCheck-DoubleEscaped': { severity: 'normal', cwe: 116, title: 'Text that is escaped twice' },
  'SecurityCheck-CUSTOM1': { severity: 'normal', cwe: 74, title: "The project's first own danger" },
  'SecurityCheck-CUSTOM2': { severity: 'normal', cwe: 74, title: "The project's second own danger" },
  'SecurityCheck-OpenRedirect': { severity: 'normal', cwe: 601, title: 'Open redirect' },
  'SecurityCheck-HeaderInjection': { severity: 'normal', cwe: 113, title: 'Header injection' },
  'SecurityCheck-SSRF': { severity: 'normal', cwe: 918, title: 'Server-side request forgery' },
  'SecurityCheck-LDAPInjection': { severity: 'critical', cwe: 90, title: 'LDAP injection' },
  'SecurityCheck-XPathInjection': { severity: 'normal', cwe: 643, title: 'XPath injection' },
  'SecurityCheck-UnrestrictedUpload': { severity: 'critical', cwe: 434, title: 'Unrestricted upload' },
  'SecurityCheck-XXE': { severity: 'normal', cwe: 611, title: 'XML external entities' },
  'SecurityCheck-SettingInjection': { severity: 'normal', cwe: 15, title: 'Setting injection' },
  'SecurityCheck-LikelyFalsePositive': { severity: 'off', title: 'A flow that is likely to be harmless' },
  SecurityCheckDebugTaintedness: { severity: 'normal', title: 'The answer to a debug statement' },
  SecurityCheckInvalidAnnotation: { severity: 'low', title: 'An annotation that cannot be read' },
  SecurityCheckUnusedSuppression: { severity: 'off', title: 'A suppression that has no effect' },
} as const satisfies Record<string, RuleInfo & { severity: Severity | 'off' }>;

/** Specifications and plugins add their own. */
export type Rule = string;

export const UNUSED_SUPPRESSION = 'SecurityCheckUnusedSuppression';

/** Undefined for a rule that is not built in. */
export function ruleInfo(rule: Rule): (RuleInfo & { readonly severity: Severity | 'off' }) | undefined {
  return Object.hasOwn(RULES, rule) ? RULES[rule as keyof typeof RULES] : undefined;
}

/** Without the prefix that all share. */
export function shortRuleName(rule: Rule): string {
  return rule.replace(/^SecurityCheck-?/, '');
}

/** `true` switches a rule on at its usual severity, and `false` is `off`. */
export type RuleSettings = Readonly<Partial<Record<Rule, Severity | 'off' | boolean>>>;
